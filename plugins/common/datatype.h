/* SPDX-License-Identifier: MIT */
/* Simple types in XML Schema's terms, and values that have them. A type does not change once it is
 * part of another or of a pattern. Its strings must last as long as it does. */
#ifndef PLUGINS_DATATYPE_H
#define PLUGINS_DATATYPE_H

#include "arena.h"

#include <hedgerow/plugin.h>

#define XSD_URI "http://www.w3.org/2001/XMLSchema"

typedef enum identity_role {
    ROLE_NONE,
    ROLE_ID,
    ROLE_REFERENCE
} identity_role;

typedef LIST(struct datatype *) datatype_list;

/* It has one of `base`, `item` and `members`. */
typedef struct datatype {
    const char *base;
    struct datatype *item;
    datatype_list members;
    LIST(hr_setting) facets; /* every "pattern" must match, and one "enumeration" */
    struct datatype *except; /* values that it does not have */
    datatype_list sequence;  /* for a list whose items differ: the types of a shortest one */
    const char *usual;       /* a value to try first, or NULL */
    identity_role role;

    /* Filled on demand. */
    struct compiled_facets *compiled;
    const hr_hint_type *hint;
    bool explored, exhausted;
    string_list values;
    size_t kinds;
} datatype;

datatype *datatype_builtin(arena *memory, const char *base);
datatype *datatype_literal(arena *memory, const char *base, const char *value);
datatype *datatype_list_of(arena *memory, datatype *item);
/* Flattens unions and joins enumerations. NULL if there are no members. */
datatype *datatype_union(arena *memory, const datatype_list *members);
/* A copy to which facets may be added. */
datatype *datatype_derive(arena *memory, const datatype *type);
void datatype_add_facet(arena *memory, datatype *type, const char *name, const char *value);
void datatype_drop_facet(datatype *type, const char *name);
/* The first facet of that name, or NULL. */
const char *datatype_facet(const datatype *type, const char *name);
/* The facet as a count, or `otherwise` if the type has none. */
size_t datatype_count(const datatype *type, const char *name, size_t otherwise);
const hr_hint_type *datatype_hint(arena *memory, datatype *type);

/* Asks libxml2's datatypes and regular expressions. */
bool datatype_accepts(arena *memory, datatype *type, const char *text);

/* Distinct values, plainest first; none if none was found. The first `kinds` of them show each
 * literal and each member of a union. */
const string_list *datatype_values(arena *memory, datatype *type);
/* The value of that number. Where the type runs out of values, they repeat. */
const char *datatype_value(arena *memory, datatype *type, size_t number);

#endif
