/* SPDX-License-Identifier: MIT */
/* Putting rules of a learned model into a base model, in place of their counterparts. */
#ifndef HR_INFER_REFERENCE_GRAFT_H
#define HR_INFER_REFERENCE_GRAFT_H

#include "model/model.h"

/* Why the base model is wrong where it is. */
typedef enum hr_graft_reason {
    HR_GRAFT_NARROWED, /* other teachers allow less than its schema */
    HR_GRAFT_DEPARTED, /* the validator departs from its schema */
    HR_GRAFT_OUTDATED  /* it is an earlier model */
} hr_graft_reason;

static inline uint64_t hr_rule_pair(size_t base, size_t learned)
{
    return ((uint64_t)base + 1) << 32 | (learned + 1);
}

/* The pair of the two models' starts. */
#define HR_START_PAIR 0

/* A copy of `base`, with its rule indexes, in which each pair of rules that `wrong` has as a key
 * takes its content from `learned`. */
hr_model *hr_graft_rules(hr_pool *pool, const hr_model *base, const hr_model *learned,
                         const hr_map *wrong, hr_graft_reason reason);

#endif
