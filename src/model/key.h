/* SPDX-License-Identifier: MIT */
/* Identity constraints, which are beyond a tree automaton and so stand beside a model's rules. */
#ifndef HR_MODEL_KEY_H
#define HR_MODEL_KEY_H

#include "base/annotation.h"
#include "xml/tree.h"

/* The places, chosen by name alone, where a key's values or references stand. */
typedef struct hr_field {
    const hr_name *parent;    /* the element's parent; NULL for any */
    const hr_name *element;   /* NULL for any */
    const hr_name *attribute; /* NULL for the element's text */
    bool list;                /* each blank-separated word is a value of its own */
    const char *type;         /* if set, only where the value passes as this built-in type */
} hr_field;

typedef HR_VEC(hr_field) hr_fields;

typedef enum hr_key_scope {
    HR_SCOPE_DOCUMENT,
    HR_SCOPE_SIBLINGS, /* the elements that share a parent */
    HR_SCOPE_ELEMENT   /* below the nearest ancestor named `within`; fields outside one are free */
} hr_key_scope;

/* Within each scope, the values of `fields` differ if `unique`, and each value of `references` is
 * one of them. */
typedef struct hr_key {
    hr_key_scope scope;
    const hr_name *within;
    bool unique;
    bool collapse;       /* values are compared after collapsing white space */
    bool declared_first; /* a reference must come after the value that it names */
    hr_fields fields, references;
    hr_fields unchecked; /* references by the schema, which the validator lets dangle */
} hr_key;

/* A test of a name. A NULL member passes anything; a `local` has a `uri`. */
typedef struct hr_step {
    const char *uri, *local;
} hr_step;

/* A way down from an element, in the XPath that XML Schema allows for keys. */
typedef struct hr_path {
    bool deep;             /* ".//": it may begin at any descendant too */
    HR_VEC(hr_step) steps; /* to children; none stays at the element */
    bool to_attribute;     /* the last step is to an attribute */
} hr_path;

/* The nodes that any of them reaches. */
typedef HR_VEC(hr_path) hr_paths;

typedef enum hr_path_key_kind {
    HR_PATH_UNIQUE, /* the selected elements that have all the fields differ in them */
    HR_PATH_KEY,    /* the same, and each has all the fields */
    HR_PATH_KEYREF  /* those that have all the fields equal an element of another key */
} hr_path_key_kind;

/* xs:unique, xs:key or xs:keyref (XML Schema 1.0 part 1, 3.11). It holds within each element for
 * which a rule that lists it is tried. A field may reach one node at most, and that node's value,
 * or its default, is compared as a value of its datatype: 1.0 equals 1 if both are decimals.
 * An element that only a wildcard admits is neither selected nor a field. */
typedef struct hr_path_key {
    hr_path_key_kind kind;
    hr_annotation about;
    hr_paths selector;
    HR_VEC(hr_paths) fields;
    size_t refers; /* for a keyref: the index of its key, whose scope is the same or lies inside */
} hr_path_key;

hr_key hr_key_copy(hr_pool *pool, const hr_key *key);
hr_path_key hr_path_key_copy(hr_pool *pool, const hr_path_key *key);
bool hr_step_passes(const hr_step *step, const hr_name *name);
/* As XPath, such as ".//item/@id | part". `usual_uri` is the namespace of elements that are written
 * without "{uri}"; with NULL, every name is written by its local part, for people. */
const char *hr_paths_string(hr_pool *pool, const hr_paths *paths, const char *usual_uri);

#endif
