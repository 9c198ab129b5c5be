/* SPDX-License-Identifier: MIT */
/* A learned language: a regular tree grammar, read bottom-up, with identity constraints beside it.
 *
 * An element matches a rule if its name is in the rule's class and its content matches the rule's
 * pattern; the set of rules that it matches is its state. Rules may overlap, and patterns may be
 * ambiguous. A document is valid if its root matches a rule of `start` and the keys hold.
 *
 * Text is read as in RELAX NG. Comments and processing instructions are dropped, and neighbouring
 * text and CDATA sections join into one run. Beside child elements, a blank run is dropped. An
 * element without child elements has exactly one run, perhaps empty: if blank, it may be either
 * matched or dropped. A rule's `refuses` makes exceptions. */
#ifndef HR_MODEL_MODEL_H
#define HR_MODEL_MODEL_H

#include "base/map.h"
#include "model/name_class.h"
#include "pattern/pattern.h"

typedef struct hr_value hr_value;

/* What most elements may hold without it counting as content, and a rule may refuse. */
enum {
    HR_REFUSES_SPACE = 1 << 0,   /* a blank run that is not empty cannot be dropped */
    HR_REFUSES_COMMENT = 1 << 1, /* no comment as a child */
    HR_REFUSES_PI = 1 << 2,      /* no processing instruction as a child */
    HR_REFUSES_CDATA = 1 << 3    /* no CDATA section as a child, even a blank one */
};

typedef struct hr_rule {
    hr_name_class names;
    const hr_pattern *content;
    unsigned refuses;
} hr_rule;

/* An attribute with a wildcard name stands inside a repeat. The values of xsi:type are compared
 * as "{uri}local", or "local" in no namespace. */
typedef struct hr_attribute {
    hr_name_class names;
    uint32_t value;
} hr_attribute;

/* The places, chosen by name alone, where a key's values or references stand. */
typedef struct hr_field {
    const hr_name *parent;    /* the element's parent; NULL for any */
    const hr_name *element;   /* NULL for any */
    const hr_name *attribute; /* NULL for the element's text */
    bool list;                /* each blank-separated word is a value of its own */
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
} hr_key;

/* A place where the teacher does something that the model cannot express. */
typedef struct hr_caveat {
    const char *place;               /* a path of names, such as "/order/item" */
    const char *accepted, *rejected; /* two like documents, as XML text, with the teacher's word */
} hr_caveat;

typedef enum hr_claim {
    HR_CLAIM_TESTED,    /* `tests` fresh tests passed after the last change */
    HR_CLAIM_EXACT,     /* the teacher answered an equivalence query */
    HR_CLAIM_INCOMPLETE /* a budget ran out */
} hr_claim;

/* How the model was obtained. Nothing here may depend on the machine, the time or a cache. */
typedef struct hr_origin {
    hr_strings teachers;   /* such as "xsd order.xsd" */
    const char *algorithm; /* "auto", "table ranked" or "table unordered"; NULL if not learned */
    hr_claim claim;
    uint64_t seed, queries, tests;
} hr_origin;

struct hr_model {
    hr_pool *pool; /* owns everything here, the model too */
    hr_patterns *patterns;
    const hr_pattern *start; /* a choice of HR_SYMBOL leaves */
    HR_VEC(hr_rule) rules;
    HR_VEC(hr_attribute) attributes;
    HR_VEC(const hr_value *) values;
    bool literal_names; /* documents are read as literal ones: see hr_name */
    hr_names ignored;   /* attributes that any element may have, with any value */
    HR_VEC(hr_key) keys;
    HR_VEC(hr_caveat) caveats;
    hr_origin origin;
    hr_map attribute_index, value_index; /* by hash, for the functions below */
};

/* A model that accepts nothing, in a new pool below `parent` (see hr_pool_new). To hand it to a
 * caller of the public interface, hr_pool_move(model->pool, NULL). */
hr_model *hr_model_new(hr_pool *parent);
/* Adds a rule that matches nothing yet, and returns its index. Copies `names`. */
size_t hr_model_add_rule(hr_model *model, const hr_name_class *names);
/* The index of the value class, which is copied in if it is new. */
size_t hr_model_add_value(hr_model *model, const hr_value *value);
/* The index of the attribute declaration, which is copied in if it is new. */
size_t hr_model_add_attribute(hr_model *model, const hr_name_class *names, const hr_value *value);
/* Copies in the key. */
void hr_model_add_key(hr_model *model, const hr_key *key);
/* A model that shares nothing with `model` and has all of it but its rules and its start. */
hr_model *hr_model_new_like(hr_pool *parent, const hr_model *model);

#endif
