/* SPDX-License-Identifier: MIT */
/* Patterns that match strings, as datatypes. */
#include "read.h"

#include <string.h>

enum {
    MAX_LIST_PARTS = 1000
};

datatype *rough_type_of(grammar *rules, pattern *value)
{
    arena *memory = rules->memory;
    if (value->kind == PATTERN_DATA)
        return value->type;
    if (value->as_type)
        return value->as_type;
    datatype_list members = {0};
    for (size_t i = 0; i < value->parts.count && value->kind != PATTERN_ELEMENT; i++) {
        datatype *member = rough_type_of(rules, value->parts.at[i]);
        if (member)
            APPEND(memory, &members, member);
    }
    if (value->kind == PATTERN_TEXT)
        APPEND(memory, &members, datatype_builtin(memory, "string"));
    if (value->kind == PATTERN_EMPTY || (value->kind == PATTERN_REPEAT && value->min == 0))
        APPEND(memory, &members, datatype_literal(memory, "token", ""));
    return value->as_type = datatype_union(memory, &members);
}

typedef struct list_shape {
    size_t min, max;
    datatype_list shortest; /* the item types of a short list, empty only if all are */
} list_shape;

typedef struct list_reader {
    arena *memory;
    datatype_list items;
    size_t effort;
} list_reader;

static void add_to_group(arena *memory, list_shape *whole, const list_shape *part)
{
    if (part->min && !whole->min)
        whole->shortest = (datatype_list){0};
    if (part->min || !whole->shortest.count)
        for (size_t i = 0; i < part->shortest.count; i++)
            APPEND(memory, &whole->shortest, part->shortest.at[i]);
    whole->min += part->min;
    whole->max = whole->max + part->max < UNBOUNDED ? whole->max + part->max : UNBOUNDED;
}

static list_shape shape_of(list_reader *self, const pattern *at)
{
    list_shape whole = {0};
    if (at->kind == PATTERN_DATA) {
        APPEND(self->memory, &self->items, at->type);
        APPEND(self->memory, &whole.shortest, at->type);
        whole.min = whole.max = 1;
    }
    for (size_t i = 0; i < at->parts.count && ++self->effort < MAX_LIST_PARTS; i++) {
        list_shape part = shape_of(self, at->parts.at[i]);
        if (at->kind != PATTERN_CHOICE || i == 0) {
            add_to_group(self->memory, &whole, &part);
            continue;
        }
        whole.shortest = whole.shortest.count ? whole.shortest : part.shortest;
        whole.min = part.min < whole.min ? part.min : whole.min;
        whole.max = part.max > whole.max ? part.max : whole.max;
    }
    if (at->kind == PATTERN_REPEAT) {
        whole.min *= at->min;
        whole.max = at->max > 1 ? UNBOUNDED : whole.max;
    }
    return whole;
}

datatype *rough_list_of(grammar *rules, pattern *content)
{
    arena *memory = rules->memory;
    list_reader self = {.memory = memory};
    list_shape shape = shape_of(&self, content);
    if (!self.items.count)
        return rough_type_of(rules, content);
    datatype *list = datatype_list_of(memory, datatype_union(memory, &self.items));
    if (self.items.count > 1)
        list->sequence = shape.shortest;
    if (shape.min)
        datatype_add_facet(memory, list, "minLength", arena_format(memory, "%zu", shape.min));
    if (shape.max < UNBOUNDED)
        datatype_add_facet(memory, list, "maxLength", arena_format(memory, "%zu", shape.max));
    return list;
}

static void add_exceptions(arena *memory, datatype *type, const datatype *except)
{
    for (size_t i = 0; i < except->facets.count; i++)
        if (strcmp(except->facets.at[i].name, "enumeration") == 0)
            datatype_add_facet(memory, type, "except", except->facets.at[i].value);
    for (size_t i = 0; i < except->members.count; i++)
        add_exceptions(memory, type, except->members.at[i]);
}

datatype *rough_data(arena *memory, xmlNode *node, datatype *except)
{
    const char *base = markup_token(memory, node, "type");
    datatype *type = datatype_builtin(memory, base ? base : "token");
    for (xmlNode *child = markup_first(node); child; child = markup_next(child)) {
        const char *name = markup_token(memory, child, "name");
        if (!name || !markup_is(child, "param"))
            continue;
        const char *value = strcmp(name, "pattern") == 0 ? markup_value(memory, child, NULL)
                                                         : markup_token(memory, child, NULL);
        datatype_add_facet(memory, type, name, value ? value : "");
    }
    if (except)
        add_exceptions(memory, type, except);
    type->except = except;
    return type;
}
