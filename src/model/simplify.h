/* SPDX-License-Identifier: MIT */
/* Shorter patterns for the same language. */
#ifndef HR_MODEL_SIMPLIFY_H
#define HR_MODEL_SIMPLIFY_H

#include "model/rewrite.h"

/* Builds patterns in the model's store, and may add value classes and attributes to the model. */
typedef struct hr_simplifier {
    hr_pool *pool; /* for scratch */
    hr_model *model;
    unsigned depth; /* of choices being factored; start at 0 */
} hr_simplifier;

/* As hr_pattern_arrange and hr_repeat, but simplified if the parts are. */
const hr_pattern *hr_simple_join(hr_simplifier *simplifier, hr_pattern_kind kind,
                                 const hr_pattern_list *parts);
const hr_pattern *hr_simple_repeat(hr_simplifier *simplifier, const hr_pattern *part, uint32_t min,
                                   uint32_t max);
/* An hr_rebuild_fn whose `user` is a simplifier. It keeps the leaves. */
const hr_pattern *hr_simple_rebuild(void *user, const hr_pattern *pattern,
                                    const hr_pattern *const *parts);

/* A choice with what its branches have in common written once. */
const hr_pattern *hr_factor_choice(hr_simplifier *simplifier, const hr_pattern_list *branches);

/* The strings of either class. */
const hr_value *hr_values_united(hr_pool *pool, const hr_value *a, const hr_value *b);

#endif
