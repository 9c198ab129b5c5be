/* SPDX-License-Identifier: MIT */
/* The inside of hr_narrow: the product of one monitor with patterns.
 *
 * While the monitor reads an element's content, its state is a *tuple* with a list state for each
 * child spot, as digits of one number. A digit can also say that the list is unknown. */
#ifndef HR_INFER_ASSERTIONS_PRODUCT_H
#define HR_INFER_ASSERTIONS_PRODUCT_H

#include "infer/assertions/narrow.h"

/* Sorted, without repeats. */
typedef HR_VEC(uint64_t) hr_tuples;

typedef struct hr_product {
    hr_pool *pool;
    hr_narrowing *narrowing;
    hr_model *model;
    const hr_monitor *monitor;
    size_t assertion;
    uint64_t *weights; /* by spot: of its digit */
    hr_map relevant, reached, restricted, images, variants;
    uint64_t work;
    bool may_branch;
    size_t branches;     /* choices made so far */
    hr_narrowed outcome; /* from HR_NARROWED_BRANCHES on, results no longer mean anything */
} hr_product;

static inline bool hr_product_failed(const hr_product *product)
{
    return product->outcome >= HR_NARROWED_BRANCHES;
}

void hr_product_note(hr_product *product, hr_narrowed outcome);
void hr_tuples_add(hr_pool *pool, hr_tuples *set, uint64_t tuple);
bool hr_tuples_have(const hr_tuples *set, uint64_t tuple);

/* product_patterns.c. The pattern is part of the content of an element at `spot`. */

/* The tuples to which its words lead from that one. */
const hr_tuples *hr_product_reach(hr_product *product, const hr_spot *spot,
                                  const hr_pattern *pattern, uint64_t from);
/* Its words that lead from there into `goal`. */
const hr_pattern *hr_product_restrict(hr_product *product, const hr_spot *spot,
                                      const hr_pattern *pattern, uint64_t from,
                                      const hr_tuples *goal);
/* Notes that the result needs a choice that the pattern lacks. */
void hr_product_branch(hr_product *product);

/* product_repeats.c */

const hr_pattern *hr_product_restrict_repeat(hr_product *product, const hr_spot *spot,
                                             const hr_pattern *repeat, uint64_t from,
                                             const hr_tuples *goal);

/* children.c */

/* The pattern's words that have no child element, and those that have one. */
const hr_pattern *hr_pattern_childless(hr_patterns *store, const hr_pattern *pattern);
const hr_pattern *hr_pattern_with_child(hr_patterns *store, const hr_pattern *pattern);

/* product_leaves.c */

/* Returns false if the tuples would be too many to number. */
bool hr_product_begin(hr_product *product);
bool hr_product_sees(const hr_product *product, const hr_spot *spot, const hr_pattern *leaf);
void hr_product_reach_leaf(hr_product *product, const hr_spot *spot, const hr_pattern *leaf,
                           uint64_t from, hr_tuples *reached);
const hr_pattern *hr_product_restrict_leaf(hr_product *product, const hr_spot *spot,
                                           const hr_pattern *leaf, uint64_t from,
                                           const hr_tuples *goal);
/* The rule, for an element at the spot, with just the content that may give one of those states. */
hr_rule hr_product_restrict_rule(hr_product *product, const hr_spot *spot, size_t rule,
                                 hr_state_bits states);

#endif
