/* SPDX-License-Identifier: MIT */
/* A RELAX NG grammar, ready to be printed in either syntax. */
#ifndef HR_EXPORT_RELAXNG_RELAX_H
#define HR_EXPORT_RELAXNG_RELAX_H

#include "export/remarks.h"

#define HR_ANNOTATIONS_URI "http://relaxng.org/ns/compatibility/annotations/1.0"

typedef enum hr_rng_kind {
    HR_RNG_NOT_ALLOWED,
    HR_RNG_EMPTY,
    HR_RNG_TEXT,
    HR_RNG_REF,
    HR_RNG_VALUE,
    HR_RNG_DATA, /* its parts are the exceptions */
    HR_RNG_ELEMENT,
    HR_RNG_ATTRIBUTE,
    HR_RNG_LIST,
    HR_RNG_OPTIONAL,
    HR_RNG_ZERO_OR_MORE,
    HR_RNG_ONE_OR_MORE,
    HR_RNG_CHOICE,
    HR_RNG_GROUP,
    HR_RNG_INTERLEAVE
} hr_rng_kind;

/* From HR_RNG_ELEMENT to HR_RNG_ONE_OR_MORE there is one part. Parts may be shared. */
typedef struct hr_rng {
    hr_rng_kind kind;
    const char *text; /* what a reference names, or a value */
    const char *type; /* of XML Schema */
    const char *uri;  /* of a value of the type QName */
    const hr_name_class *names;
    hr_facets params;
    HR_VEC(const struct hr_rng *) parts;
    const char *documentation;
    const char *default_value; /* of an attribute, as an annotation */
    const char *remark;        /* a few words for a comment beside it */
} hr_rng;

/* A grammar has its definitions in this order. */
typedef enum hr_rng_section {
    HR_RNG_ELEMENTS, /* and types */
    HR_RNG_TYPINGS,  /* the choices that xsi:type and xsi:nil make */
    HR_RNG_GROUPS,
    HR_RNG_VALUES
} hr_rng_section;

typedef struct hr_rng_define {
    const char *name, *documentation;
    hr_strings comments;
    const hr_rng *body;
    hr_rng_section section;
    size_t rank;           /* within the section */
    size_t index;          /* of the rule or the value class that it is made from */
    const hr_piece *group; /* or else this */
    bool casts; /* only xsi:type or a wildcard can give an ID to the elements that hold it */
} hr_rng_define;

typedef struct hr_grammar {
    hr_pool *pool;
    hr_export_tree *tree;
    const hr_rng *start;
    HR_VEC(hr_rng_define *) defines; /* only those that the start needs */

    /* While it is built. */
    hr_labels labels;
    hr_map named, defined; /* by section, and what a definition is made from */
    const hr_rule_remarks *remarks;
    bool has_ids;           /* the model's own value classes have the types ID and IDREF */
    bool *open;             /* by rule: its wildcard allows the model's ignored attributes */
    const hr_rng **values;  /* by value class: how a use is written */
    const hr_rng *anywhere; /* a reference to the ignored attributes, or the empty pattern */
} hr_grammar;

/* With `only`, its start is that element, type or definition. */
hr_grammar *hr_grammar_new(hr_export *job, hr_export_target target, const char *only);
/* A reference to the definition that `key` stands for. If it is new, it is made from `define`,
 * whose name is a wish. */
const hr_rng *hr_grammar_refer(hr_grammar *grammar, uint64_t key, hr_rng_define define);
/* As hr_rng_done, for what may be long. */
const hr_rng *hr_grammar_done(const hr_grammar *grammar, const hr_rng *whole);
/* How the piece is written where it is used. */
const hr_rng *hr_grammar_piece(hr_grammar *grammar, const hr_piece *piece);
/* The same for the content of a carrier. */
const hr_rng *hr_grammar_type(hr_grammar *grammar, size_t carrier);

/* relax_typing.c */
/* Leaves to its base what a type inherits, where it can be written as the base and then the rest.
 */
void hr_grammar_split_extensions(hr_grammar *grammar);
/* The content of a typed rule, written out, or where it has several branches as a reference. */
const hr_rng *hr_grammar_branches(hr_grammar *grammar, size_t rule);
const hr_rng *hr_grammar_typing(hr_grammar *grammar, size_t rule);

/* relax_ids.c: the last step, for a grammar whose values have the types ID and IDREF. */
void hr_grammar_fit_ids(hr_grammar *grammar);

/* relax_fit.c: brings the tree within RELAX NG's restrictions. */
void hr_export_tree_fit_relax(hr_export_tree *tree);

/* relax_value.c */
hr_rng *hr_rng_new(hr_pool *pool, hr_rng_kind kind, const hr_rng *part);
const hr_rng *hr_rng_pair(hr_pool *pool, hr_rng_kind kind, const hr_rng *first,
                          const hr_rng *second);
/* The pattern with one more remark, which may be NULL. */
const hr_rng *hr_rng_remark(hr_pool *pool, const hr_rng *node, const char *remark);
/* Whether it is a choice, group or interleave whose brackets nothing refers to. */
bool hr_rng_opens(const hr_rng *node);
/* Adds a part to a choice, group or interleave, opening one of the same kind. */
void hr_rng_add(hr_pool *pool, hr_rng *whole, const hr_rng *part);
/* The choice, group or interleave itself, or what it amounts to with fewer than two parts. */
const hr_rng *hr_rng_done(hr_pool *pool, const hr_rng *whole);
const hr_rng *hr_rng_repeat(hr_pool *pool, const hr_rng *part, uint32_t min, uint32_t max);
/* The class must be in the dialect. With `reading`, keywords forgive white space around them. */
const hr_rng *hr_rng_value(hr_pool *pool, const hr_value *value, bool reading);
/* The QName, which is "{uri}local" or "local", or NULL if it is none. */
const hr_rng *hr_rng_qname(hr_pool *pool, const char *name);
/* For xsi:type. */
const hr_rng *hr_rng_type_names(hr_pool *pool, const hr_value *value);

#endif
