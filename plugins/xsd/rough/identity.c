/* SPDX-License-Identifier: MIT */
/* xs:unique, xs:key and xs:keyref, with their small subset of XPath. Prefixes are ignored. */
#include "read.h"

#include <string.h>

static name_path read_path(arena *memory, const char *text, size_t length)
{
    name_path path = {.anywhere = strncmp(text, ".//", 3) == 0};
    for (size_t at = 0, size; at < length; at += size + 1) {
        size = strcspn(text + at, "/|");
        const char *name = arena_text(memory, text + at, size);
        path.attribute |= name[0] == '@' || strncmp(name, "attribute::", 11) == 0;
        const char *colon = strrchr(name, ':');
        name = colon ? colon + 1 : name + (name[0] == '@');
        if (name[0] && strcmp(name, ".") != 0)
            APPEND(memory, &path.names, name);
    }
    return path;
}

static name_paths read_paths(arena *memory, xmlNode *node)
{
    string_list words = markup_words(memory, markup_value(memory, node, "xpath"));
    buffer joined = {.memory = memory};
    for (size_t i = 0; i < words.count; i++)
        buffer_add(&joined, words.at[i]);
    name_paths paths = {0};
    for (const char *text = buffer_text(&joined); *text; text += *text == '|') {
        size_t length = strcspn(text, "|");
        APPEND(memory, &paths, read_path(memory, text, length));
        text += length;
    }
    return paths;
}

static const constraint *read_constraint(rough_reader *self, component *source)
{
    if (source->identity)
        return source->identity;
    constraint *rule = source->identity = NEW(self->memory, constraint);
    rule->required = markup_is(source->node, "key");
    for (xmlNode *child = markup_first(source->node); child; child = markup_next(child))
        if (markup_is(child, "selector"))
            rule->selector = read_paths(self->memory, child);
        else if (markup_is(child, "field"))
            APPEND(self->memory, &rule->fields, read_paths(self->memory, child));
    component *key = rough_follow(self, source->node, "refer", "key");
    rule->refers = key ? read_constraint(self, key) : NULL;
    return rule;
}

void rough_add_constraints(rough_reader *self, pattern *element, xmlNode *node)
{
    for (xmlNode *child = markup_first(node); child; child = markup_next(child))
        if (markup_child(child, "selector"))
            APPEND(self->memory, &element->constraints,
                   read_constraint(self, rough_component(self, child)));
}
