/* SPDX-License-Identifier: MIT */
/* The assertions of an XML Schema 1.1, as the host sees them. One belongs to a type, so its context
 * is the names of all that is declared with that type, or with one that is derived from it. Names
 * are followed by their local parts: a context that takes too much costs only a few questions. */
#include "../common/listener.h"
#include "../common/markup.h"
#include "version11.h"

#include <string.h>

typedef LIST(xmlNode *) node_list;

struct lister {
    arena *memory;
    const char *path;
    string_list files;
    node_list assertions;
    xmlHashTable *users; /* by local name: a node_list of the declarations that refer to it */
};

static bool is_declaration(arena *memory, xmlNode *node)
{
    return node->type == XML_ELEMENT_NODE && markup_value(memory, node, "name") &&
           (markup_is(node, "element") || markup_is(node, "attribute") ||
            markup_is(node, "complexType") || markup_is(node, "simpleType"));
}

/* The nearest named element, attribute or type that is, or holds, the node; or NULL. */
static xmlNode *declaration_of(arena *memory, xmlNode *node)
{
    while (node && !is_declaration(memory, node))
        node = node->parent;
    return node;
}

static void note_uses(struct lister *self, xmlNode *node)
{
    static const char *const attributes[] = {"type", "base", "itemType", "memberTypes",
                                             "substitutionGroup"};
    arena *memory = self->memory;
    for (size_t a = 0; a < LENGTH_OF(attributes); a++) {
        string_list names = markup_words(memory, markup_value(memory, node, attributes[a]));
        for (size_t i = 0; i < names.count; i++) {
            const char *colon = strchr(names.at[i], ':'), *local = colon ? colon + 1 : names.at[i];
            node_list *users = table_get(self->users, local, NULL, NULL);
            if (!users)
                table_put(memory, self->users, local, NULL, NULL, users = NEW(memory, node_list));
            APPEND(memory, users, declaration_of(memory, node));
        }
    }
}

static void note_file(struct lister *self, const char *uri)
{
    for (size_t i = 0; uri && i < self->files.count; i++)
        if (strcmp(uri, self->files.at[i]) == 0)
            return;
    if (uri)
        APPEND(self->memory, &self->files, uri);
}

/* The parser bounds the depth. */
static void survey(struct lister *self, xmlNode *node)
{
    if (markup_is(node, "annotation"))
        return;
    if ((markup_is(node, "assert") || markup_is(node, "assertion")) &&
        xmlHasProp(node, BAD_CAST "test"))
        APPEND(self->memory, &self->assertions, node);
    const char *location = markup_token(self->memory, node, "schemaLocation");
    if (location)
        note_file(self, markup_locate(self->memory, node, location));
    note_uses(self, node);
    for (xmlNode *child = markup_first(node); child; child = markup_next(child))
        survey(self, child);
}

/* Whether it applies to an element depends on the tests of the element's alternatives. */
static void add_to_context(arena *memory, buffer *context, xmlNode *declaration)
{
    const char *name = markup_token(memory, declaration, "name");
    bool is_element = markup_is(declaration, "element");
    if (is_element || markup_is(declaration, "attribute"))
        buffer_add(context, arena_format(memory, "%s%s*:%s", context->length ? " | " : "",
                                         is_element ? "" : "@", name));
    for (xmlNode *child = markup_first(declaration); child; child = markup_next(child))
        if (markup_is(child, "alternative") && xmlHasProp(child, BAD_CAST "test"))
            buffer_add(context, arena_format(memory, " | *:%s[%s]", name,
                                             markup_value(memory, child, "test")));
}

static const char *context_of(const struct lister *self, xmlNode *assertion)
{
    arena *memory = self->memory;
    buffer context = {.memory = memory};
    node_list reached = {0};
    APPEND(memory, &reached, declaration_of(memory, assertion));
    for (size_t i = 0; i < reached.count; i++) {
        xmlNode *next = reached.at[i];
        if (!next || next->_private == assertion)
            continue;
        next->_private = assertion;
        add_to_context(memory, &context, next);
        const node_list *users =
            table_get(self->users, markup_token(memory, next, "name"), NULL, NULL);
        for (size_t k = 0; users && k < users->count; k++)
            APPEND(memory, &reached, users->at[k]);
    }
    return buffer_text(&context);
}

/* The prefix "" is for the names of elements that have none. */
static const hr_namespace *namespaces_at(arena *memory, xmlNode *assertion)
{
    xmlNode *root = xmlDocGetRootElement(assertion->doc);
    const char *usual = markup_token(memory, assertion, "xpathDefaultNamespace");
    usual = usual ? usual : markup_token(memory, root, "xpathDefaultNamespace");
    const xmlNs *unprefixed = xmlSearchNs(assertion->doc, assertion, NULL);
    if (usual && strcmp(usual, "##targetNamespace") == 0)
        usual = markup_token(memory, root, "targetNamespace");
    else if (usual && strcmp(usual, "##defaultNamespace") == 0)
        usual = unprefixed ? (const char *)unprefixed->href : NULL;
    hr_namespace *first = NEW(memory, hr_namespace), *last = first;
    *first = (hr_namespace){"", usual && *usual != '#' ? usual : "", NULL};
    for (const xmlNode *at = assertion; at && at->type == XML_ELEMENT_NODE; at = at->parent) {
        for (const xmlNs *space = at->nsDef; space; space = space->next) {
            if (!space->prefix)
                continue;
            hr_namespace *made = NEW(memory, hr_namespace);
            *made = (hr_namespace){(const char *)space->prefix, (const char *)space->href, NULL};
            last->next = made;
            last = made;
        }
    }
    return first;
}

static const char *message_of(arena *memory, xmlNode *assertion)
{
    xmlNode *annotation = markup_child(assertion, "annotation");
    xmlNode *documentation = annotation ? markup_child(annotation, "documentation") : NULL;
    return documentation ? markup_token(memory, documentation, NULL) : NULL;
}

static hr_plugin_assertion describe(const struct lister *self, xmlNode *node)
{
    static const hr_setting value = {"value", "data(.)"};
    arena *memory = self->memory;
    const char *file = arena_own(memory, libxml_path_of((const char *)node->doc->URL), xmlFree);
    const char *slash = strrchr(self->path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - self->path) : 0;
    return (hr_plugin_assertion){.id = markup_token(memory, node, "id"),
                                 .message = message_of(memory, node),
                                 .file =
                                     strncmp(file, self->path, folder) == 0 ? file + folder : file,
                                 .line = (unsigned long)xmlGetLineNo(node),
                                 .context = context_of(self, node),
                                 .test = markup_value(memory, node, "test"),
                                 .variables = &value,
                                 .variable_count = 1,
                                 .namespaces = namespaces_at(memory, node),
                                 .of_type = true};
}

assertion_listing xsd_list_assertions(arena *memory, const string_list *paths)
{
    struct lister self = {.memory = memory, .path = paths->at[0], .users = own_table(memory)};
    for (size_t i = 0; i < paths->count; i++)
        note_file(&self, arena_own(memory, libxml_name_of(paths->at[i]), xmlFree));
    for (size_t i = 0; i < self.files.count; i++) {
        xmlNode *root = markup_load(memory, NULL, self.files.at[i]);
        if (root)
            survey(&self, root);
    }
    assertion_listing listing = {0};
    for (size_t i = 0; i < self.assertions.count; i++)
        APPEND(memory, &listing, describe(&self, self.assertions.at[i]));
    return listing;
}
