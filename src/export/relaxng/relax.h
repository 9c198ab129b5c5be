/* SPDX-License-Identifier: MIT */
/* A RELAX NG grammar, ready to be printed in either syntax. */
#ifndef HR_EXPORT_RELAXNG_RELAX_H
#define HR_EXPORT_RELAXNG_RELAX_H

#include "export/export_tree.h"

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
} hr_rng;

typedef struct hr_rng_define {
    const char *name;
    hr_strings comments;
    const hr_rng *body;
} hr_rng_define;

typedef struct hr_grammar {
    hr_export_tree *tree;
    const hr_rng *start;
    HR_VEC(hr_rng_define) defines;
    size_t rules; /* how many of the defines, at the front, are elements */
} hr_grammar;

hr_grammar *hr_grammar_new(hr_export *job, bool reading);

/* relax_fit.c: brings the tree within RELAX NG's restrictions. */
void hr_export_tree_fit_relax(hr_export_tree *tree);

/* relax_value.c */
hr_rng *hr_rng_new(hr_pool *pool, hr_rng_kind kind, const hr_rng *part);
/* Adds a part to a choice, group or interleave, opening one of the same kind. */
void hr_rng_add(hr_pool *pool, hr_rng *whole, const hr_rng *part);
/* The choice, group or interleave itself, or what it amounts to with fewer than two parts. */
const hr_rng *hr_rng_done(hr_pool *pool, const hr_rng *whole);
const hr_rng *hr_rng_repeat(hr_pool *pool, const hr_rng *part, uint32_t min, uint32_t max);
/* The class must be in the dialect. With `reading`, keywords forgive white space around them. */
const hr_rng *hr_rng_value(hr_pool *pool, const hr_value *value, bool reading);
/* For xsi:type. */
const hr_rng *hr_rng_type_names(hr_pool *pool, const hr_value *value);

#endif
