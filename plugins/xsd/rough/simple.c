/* SPDX-License-Identifier: MIT */
/* Simple types, each flattened onto its built-in base. */
#include "read.h"

#include <string.h>

static datatype *read_simple(rough_reader *self, component *type);

static datatype *named_type(rough_reader *self, xmlNode *from, const char *qname)
{
    const char *builtin = rough_builtin(self, from, qname);
    if (builtin && strcmp(builtin, "anyType") != 0 && strcmp(builtin, "anySimpleType") != 0) {
        datatype *type = table_get(self->globals, builtin, XSD_URI, "built-in");
        if (!type) {
            type = datatype_builtin(self->memory, builtin);
            table_put(self->memory, self->globals, builtin, XSD_URI, "built-in", type);
        }
        return type;
    }
    return read_simple(self, builtin ? NULL : rough_find(self, from, qname, "type"));
}

datatype *rough_simple_type(rough_reader *self, xmlNode *node, const char *attribute)
{
    const char *qname = markup_token(self->memory, node, attribute);
    if (qname)
        return named_type(self, node, qname);
    xmlNode *inner = markup_child(node, "simpleType");
    return read_simple(self, inner ? rough_component(self, inner) : NULL);
}

/* A facet replaces the base's, and a bound also replaces the other kind of bound on its side. */
static void drop_inherited(datatype *type, const char *name)
{
    static const char *const sides[][2] = {{"minInclusive", "minExclusive"},
                                           {"maxInclusive", "maxExclusive"}};
    datatype_drop_facet(type, name);
    for (size_t i = 0; i < LENGTH_OF(sides); i++)
        for (size_t k = 0; k < 2; k++)
            if (strcmp(name, sides[i][k]) == 0)
                datatype_drop_facet(type, sides[i][1 - k]);
}

static bool is_facet(xmlNode *node)
{
    return xmlHasProp(node, BAD_CAST "value") != NULL;
}

datatype *rough_restrict(rough_reader *self, datatype *base, xmlNode *restriction)
{
    arena *memory = self->memory;
    datatype *type = datatype_derive(memory, base);
    for (xmlNode *child = markup_first(restriction); child; child = markup_next(child))
        if (is_facet(child) && !markup_is(child, "pattern"))
            drop_inherited(type, (const char *)child->name);
    bool spaced = !type->base || strcmp(type->base, "string") == 0;
    buffer patterns = {.memory = memory};
    for (xmlNode *child = markup_first(restriction); child; child = markup_next(child)) {
        if (!is_facet(child))
            continue;
        const char *value = markup_value(memory, child, "value");
        if (markup_is(child, "pattern")) {
            /* Those of one step are alternatives. */
            buffer_add(&patterns, patterns.bytes ? "|" : "");
            buffer_add(&patterns, value);
        } else {
            bool raw = spaced && markup_is(child, "enumeration");
            datatype_add_facet(memory, type, (const char *)child->name,
                               raw ? value : markup_token(memory, child, "value"));
        }
    }
    if (patterns.bytes)
        datatype_add_facet(memory, type, "pattern", patterns.bytes);
    return type;
}

datatype *rough_fix(rough_reader *self, datatype *type, xmlNode *node)
{
    const char *value = markup_value(self->memory, node, "fixed");
    if (!value)
        return type;
    type = datatype_derive(self->memory, type);
    datatype_drop_facet(type, "enumeration");
    datatype_add_facet(self->memory, type, "enumeration", value);
    return type;
}

static datatype *read_union(rough_reader *self, xmlNode *node)
{
    arena *memory = self->memory;
    datatype_list members = {0};
    string_list named = markup_words(memory, markup_value(memory, node, "memberTypes"));
    for (size_t i = 0; i < named.count; i++)
        APPEND(memory, &members, named_type(self, node, named.at[i]));
    for (xmlNode *child = markup_first(node); child; child = markup_next(child))
        if (markup_is(child, "simpleType"))
            APPEND(memory, &members, read_simple(self, rough_component(self, child)));
    return members.count ? datatype_union(memory, &members) : read_simple(self, NULL);
}

static datatype *read_simple(rough_reader *self, component *type)
{
    if (!type || self->depth >= MAX_PATTERN_DEPTH)
        return datatype_builtin(self->memory, "string");
    if (type->simple)
        return type->simple;
    self->depth++;
    xmlNode *how;
    if ((how = markup_child(type->node, "restriction")))
        type->simple = rough_restrict(self, rough_simple_type(self, how, "base"), how);
    else if ((how = markup_child(type->node, "list")))
        type->simple = datatype_list_of(self->memory, rough_simple_type(self, how, "itemType"));
    else if ((how = markup_child(type->node, "union")))
        type->simple = read_union(self, how);
    else
        type->simple = read_simple(self, NULL);
    self->depth--;
    return type->simple;
}
