/* SPDX-License-Identifier: MIT */
/* Names that stand for xs:any and xs:anyAttribute. */
#include "read.h"

#include <string.h>

enum {
    MAX_LAX_NAMES = 64 /* a lax wildcard takes the others anyway */
};

static pattern *any_element(rough_reader *self, const char *uri)
{
    label *name = label_invented(self->rules, uri);
    pattern *element = table_get(self->alike, name->name.local, name->name.uri, "wildcard");
    if (!element) {
        element = pattern_element(self->rules, name);
        table_put(self->memory, self->alike, name->name.local, name->name.uri, "wildcard", element);
        element->parts.at[0] = self->anything;
    }
    return element;
}

/* The namespace that a word of a wildcard's list stands for; NULL for ##any and ##other. */
static const char *listed_namespace(const xmlNode *node, const char *word)
{
    if (strcmp(word, "##any") == 0 || strcmp(word, "##other") == 0)
        return NULL;
    if (strcmp(word, "##targetNamespace") == 0)
        return rough_target(node);
    return strcmp(word, "##local") == 0 ? "" : word;
}

static bool is_listed(const xmlNode *node, const char *word, const char *uri)
{
    if (strcmp(word, "##other") == 0)
        return uri[0] && strcmp(uri, rough_target(node)) != 0;
    const char *listed = listed_namespace(node, word);
    return !listed || strcmp(listed, uri) == 0;
}

static pattern *global_attribute(rough_reader *self, component *attribute)
{
    datatype *type = rough_simple_type(self, attribute->node, "type");
    return pattern_attribute(self->rules, attribute->name, rough_fix(self, type, attribute->node));
}

/* A declared name is validated under a wildcard that does not skip, so it is shown there too. */
static void add_declared(rough_reader *self, xmlNode *node, const char *word, size_t most,
                         pattern_list *names)
{
    bool element = markup_is(node, "any");
    for (size_t i = 0; i < self->all.count && names->count < most; i++) {
        component *global = self->all.at[i];
        if (markup_is(global->node, element ? "element" : "attribute") &&
            is_listed(node, word, global->name->name.uri))
            APPEND(self->memory, names,
                   element ? rough_element(self, global->node) : global_attribute(self, global));
    }
}

pattern *rough_wildcard(rough_reader *self, xmlNode *node)
{
    arena *memory = self->memory;
    const char *listed = markup_value(memory, node, "namespace");
    string_list words = markup_words(memory, listed ? listed : "##any");
    bool skip = markup_has(memory, node, "processContents", "skip");
    bool lax = markup_has(memory, node, "processContents", "lax");
    pattern_list names = {0};
    for (size_t i = 0; i < words.count; i++) {
        const char *uri = listed_namespace(node, words.at[i]);
        if (uri && (skip || lax))
            label_note_edge(self->rules, label_invented(self->rules, uri), markup_is(node, "any"));
        if (skip || lax)
            APPEND(memory, &names,
                   markup_is(node, "any")
                       ? any_element(self, uri)
                       : pattern_attribute(self->rules, label_invented(self->rules, uri),
                                           datatype_builtin(memory, "string")));
        if (!skip)
            add_declared(self, node, words.at[i], lax ? MAX_LAX_NAMES : SIZE_MAX, &names);
    }
    return pattern_choice(self->rules, &names);
}
