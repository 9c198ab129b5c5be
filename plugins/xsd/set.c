/* SPDX-License-Identifier: MIT */
#include "set.h"

#include "../common/reading.h"

#include <libxml/parser.h>
#include <libxml/uri.h>
#include <string.h>

typedef struct sorter {
    arena *memory;
    xmlHashTable *seen, *given; /* `given` has the main files' roots, by namespace */
    xsd_set sorted;
    unsigned depth;
} sorter;

static const char *namespace_in(arena *memory, xmlNode *node, const char *attribute)
{
    const char *uri = markup_token(memory, node, attribute);
    return uri ? uri : "";
}

static void visit_namespace(sorter *self, const char *target, const char *location);

static void visit_file(sorter *self, xmlNode *schema)
{
    arena *memory = self->memory;
    if (self->depth >= MAX_NESTING)
        return;
    self->depth++;
    for (xmlNode *child = markup_first(schema); child; child = markup_next(child)) {
        const char *location =
            markup_locate(memory, child, markup_token(memory, child, "schemaLocation"));
        if (markup_is(child, "import"))
            visit_namespace(self, namespace_in(memory, child, "namespace"), location);
        else if (location && table_add(memory, self->seen, location, "file", NULL))
            visit_file(self, markup_load(memory, NULL, location));
    }
    self->depth--;
}

static void visit_namespace(sorter *self, const char *target, const char *location)
{
    xmlNode *given = table_get(self->given, target, NULL, NULL);
    if ((!given && !location) || !table_add(self->memory, self->seen, target, "namespace", NULL))
        return;
    visit_file(self, given ? given : markup_load(self->memory, NULL, location));
    if (given)
        APPEND(self->memory, &self->sorted, (hr_setting){target, given->_private});
}

xsd_set xsd_order_set(arena *memory, const string_list *uris)
{
    sorter self = {.memory = memory, .seen = own_table(memory), .given = own_table(memory)};
    string_list targets = {0};
    if (uris->count == 1) {
        APPEND(memory, &self.sorted, (hr_setting){NULL, uris->at[0]});
        return self.sorted;
    }
    for (size_t i = 0; i < uris->count; i++) {
        /* As a reference from another file would spell it, so that the two are seen to be one. */
        char *uri = arena_format(memory, "%s", uris->at[i]);
        xmlNormalizeURIPath(uri);
        xmlNode *schema = markup_load(memory, NULL, uri);
        const char *target = schema ? namespace_in(memory, schema, "targetNamespace") : "";
        if (!schema || table_get(self.given, target, NULL, NULL)) {
            APPEND(memory, &self.sorted, (hr_setting){target, uri});
            continue;
        }
        schema->_private = uri;
        table_put(memory, self.given, target, NULL, NULL, schema);
        APPEND(memory, &targets, target);
    }
    for (size_t i = 0; i < targets.count; i++)
        visit_namespace(&self, targets.at[i], NULL);
    return self.sorted;
}

xmlDoc *xsd_wrap_set(arena *memory, const xsd_set *files)
{
    buffer out = {.memory = memory};
    buffer_add(&out, "<schema xmlns='" XSD_URI "' targetNamespace='urn:hedgerow:schema-set'>");
    for (size_t i = 0; i < files->count; i++) {
        buffer_add(&out, "<import");
        buffer_add_attribute(&out, "namespace", *files->at[i].name ? files->at[i].name : NULL);
        buffer_add_attribute(&out, "schemaLocation", files->at[i].value);
        buffer_add(&out, "/>");
    }
    buffer_add(&out, "</schema>");
    return own_document(memory, xmlReadDoc(BAD_CAST out.bytes, NULL, "UTF-8", 0));
}
