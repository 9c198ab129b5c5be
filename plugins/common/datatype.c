/* SPDX-License-Identifier: MIT */
#include "datatype.h"

#include <stdlib.h>
#include <string.h>

datatype *datatype_builtin(arena *memory, const char *base)
{
    datatype *type = NEW(memory, datatype);
    type->base = base;
    if (strcmp(base, "ID") == 0)
        type->role = ROLE_ID;
    else if (strncmp(base, "IDREF", 5) == 0)
        type->role = ROLE_REFERENCE;
    return type;
}

datatype *datatype_literal(arena *memory, const char *base, const char *value)
{
    datatype *type = datatype_builtin(memory, base);
    datatype_add_facet(memory, type, "enumeration", value);
    return type;
}

datatype *datatype_list_of(arena *memory, datatype *item)
{
    datatype *type = NEW(memory, datatype);
    type->item = item;
    type->role = item->role;
    return type;
}

datatype *datatype_derive(arena *memory, const datatype *type)
{
    datatype *copy = NEW(memory, datatype);
    *copy = (datatype){.base = type->base,
                       .item = type->item,
                       .members = type->members,
                       .except = type->except,
                       .sequence = type->sequence,
                       .role = type->role};
    for (size_t i = 0; i < type->facets.count; i++)
        APPEND(memory, &copy->facets, type->facets.at[i]);
    return copy;
}

static bool is_plain_enumeration(const datatype *type)
{
    for (size_t i = 0; i < type->facets.count; i++)
        if (strcmp(type->facets.at[i].name, "enumeration") != 0)
            return false;
    return type->base && type->facets.count && !type->except;
}

static void add_member(arena *memory, datatype_list *members, datatype *member)
{
    bool enumeration = is_plain_enumeration(member);
    for (size_t i = 0; i < members->count; i++) {
        datatype *known = members->at[i];
        if (known == member)
            return;
        if (!enumeration || !is_plain_enumeration(known) || strcmp(known->base, member->base) != 0)
            continue;
        for (size_t k = 0; k < member->facets.count; k++)
            APPEND(memory, &known->facets, member->facets.at[k]);
        return;
    }
    APPEND(memory, members, enumeration ? datatype_derive(memory, member) : member);
}

datatype *datatype_union(arena *memory, const datatype_list *members)
{
    if (members->count < 2)
        return members->count ? members->at[0] : NULL;
    datatype *type = NEW(memory, datatype);
    for (size_t i = 0; i < members->count; i++) {
        datatype *member = members->at[i];
        if (!member->members.count || member->facets.count)
            add_member(memory, &type->members, member);
        else
            for (size_t k = 0; k < member->members.count; k++)
                add_member(memory, &type->members, member->members.at[k]);
    }
    return type->members.count == 1 ? type->members.at[0] : type;
}

void datatype_add_facet(arena *memory, datatype *type, const char *name, const char *value)
{
    APPEND(memory, &type->facets, (hr_setting){name, value});
}

void datatype_drop_facet(datatype *type, const char *name)
{
    size_t kept = 0;
    for (size_t i = 0; i < type->facets.count; i++)
        if (strcmp(type->facets.at[i].name, name) != 0)
            type->facets.at[kept++] = type->facets.at[i];
    type->facets.count = kept;
}

const char *datatype_facet(const datatype *type, const char *name)
{
    for (size_t i = 0; i < type->facets.count; i++)
        if (strcmp(type->facets.at[i].name, name) == 0)
            return type->facets.at[i].value;
    return NULL;
}

size_t datatype_count(const datatype *type, const char *name, size_t otherwise)
{
    const char *value = datatype_facet(type, name);
    return value ? strtoul(value, NULL, 10) : otherwise;
}

const hr_hint_type *datatype_hint(arena *memory, datatype *type)
{
    if (type->hint)
        return type->hint;
    size_t count = type->members.count;
    const hr_hint_type **members = arena_take(memory, count * sizeof *members);
    for (size_t i = 0; i < count; i++)
        members[i] = datatype_hint(memory, type->members.at[i]);
    /* In a hint, patterns are alternatives. The last is the most derived, so likely the narrowest.
     */
    datatype *shown = datatype_derive(memory, type);
    datatype_drop_facet(shown, "pattern");
    for (size_t i = type->facets.count; i-- > 0 && !datatype_facet(shown, "pattern");)
        if (strcmp(type->facets.at[i].name, "pattern") == 0)
            APPEND(memory, &shown->facets, type->facets.at[i]);
    hr_hint_type *hint = NEW(memory, hr_hint_type);
    *hint = (hr_hint_type){.base = type->base,
                           .facets = shown->facets.at,
                           .facet_count = shown->facets.count,
                           .item = type->item ? datatype_hint(memory, type->item) : NULL,
                           .members = count ? members : NULL,
                           .member_count = count};
    return type->hint = hint;
}
