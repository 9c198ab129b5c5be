/* SPDX-License-Identifier: MIT */
/* Comparing the languages of two models, one direction at a time. docs/compare.md has the method.
 */
#ifndef HR_COMPARE_COMPARE_H
#define HR_COMPARE_COMPARE_H

#include "model/model.h"
#include "value/value.h"

typedef struct hr_compare_options {
    /* Leave aside comments, PIs, CDATA sections and xsi:schemaLocation, as schema languages do. */
    bool skip_markup;
    size_t max_differences; /* stop after so many; 0 for no limit */
    const char *other;      /* what descriptions call the second model; may be NULL */
} hr_compare_options;

typedef struct hr_difference {
    const char *place; /* a path of names, such as "/order/item" */
    const char *what;  /* in words */
    /* A document that the first model accepts and the second rejects, checked against both. It is
     * a literal one if either model reads names literally. NULL where nothing was decided. */
    const hr_node *witness;
} hr_difference;

typedef HR_VEC(hr_difference) hr_differences;

typedef struct hr_inclusion_result {
    hr_inclusion inclusion;     /* HR_INCLUDED only if that is proved */
    hr_differences differences; /* smallest first; not empty if HR_NOT_INCLUDED */
    hr_differences undecided;
} hr_inclusion_result;

/* As hr_model_parse, but the bytes may also be a tree automaton in Timbuk format. */
hr_model *hr_model_parse_any(hr_pool *parent, const char *label, const char *bytes, size_t length);

/* What `a` accepts and `b` does not. The models need not be tidy. The result lives in `pool`, and
 * shares nothing with them. `options` may be NULL. */
hr_inclusion_result hr_model_included(hr_pool *pool, const hr_model *a, const hr_model *b,
                                      const hr_compare_options *options);

#endif
