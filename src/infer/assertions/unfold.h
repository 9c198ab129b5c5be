/* SPDX-License-Identifier: MIT */
/* A grammar whose rules know where they stand: its product with a deterministic automaton that
 * reads the names on the way down from the root, and tells which patterns' steps they match. */
#ifndef HR_INFER_ASSERTIONS_UNFOLD_H
#define HR_INFER_ASSERTIONS_UNFOLD_H

#include "infer/assertions/xpath.h"
#include "model/model.h"

typedef HR_VEC(size_t) hr_index_list;
typedef HR_VEC(const hr_alternative *) hr_alternatives;

/* One rule of the product. */
typedef struct hr_placement {
    size_t origin; /* the grammar's rule */
    bool is_root;
    bool is_open; /* a child has the grammar's own rule, so it is not known what is below */
    hr_index_list parents;   /* the first is on a shortest way from the root */
    hr_alternatives matched; /* those whose steps end here; their predicates are not known */
} hr_placement;

/* The model keeps the grammar's rules, which still serve below wildcards. The product's follow. */
typedef struct hr_unfolding {
    hr_pool *pool;
    hr_model *model;
    HR_VEC(hr_placement) placements; /* by rule */
    size_t first;                    /* of the product's rules */
    bool cut_short;                  /* it grew too large, so deeper elements have the grammar's */
    hr_map unseen; /* by address: alternatives that may match below an open rule */
    hr_map distances;
} hr_unfolding;

hr_unfolding hr_unfolding_make(hr_pool *pool, const hr_model *grammar,
                               const hr_alternatives *alternatives);
/* Adds a copy of the rule, and returns its index. */
size_t hr_add_rule_like(hr_model *model, size_t rule);

#define HR_UNREACHABLE UINT32_MAX
#define HR_BEHIND_WILDCARD (UINT32_MAX - 1)

/* By rule: how many levels below it the nearest element of that name is, or one of the above. */
const uint32_t *hr_distances_to(hr_unfolding *unfolding, const hr_name *name);

#endif
