/* SPDX-License-Identifier: MIT */
/* Speculative tests of one rule, for a teacher without full hints. */
#ifndef HR_INFER_EQUIVALENCE_SPECULATE_H
#define HR_INFER_EQUIVALENCE_SPECULATE_H

#include "infer/equivalence/prior.h"
#include "infer/equivalence/strategies.h"

typedef struct hr_speculator {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    const hr_prior *prior; /* NULL for tests of keywords */
    double least;          /* the prior that makes a test worth its query */
    hr_pool *pool;         /* for one test */
    const hr_node *base;   /* the rule's smallest element */
    size_t tries, most_tries, diagnoses;

} hr_speculator;

/* False once there are enough diagnoses or tries for one round. */
bool hr_speculator_goes_on(const hr_speculator *speculator);
/* Whether the teacher accepts the element and the model does not. Clears speculator->pool. */
bool hr_speculate_element(hr_speculator *speculator, const hr_node *element);
/* The element with this value for an attribute of that name; without the attribute for NULL. */
const hr_node *hr_with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                               const char *keyword);

/* The rule's smallest element, with each keyword that it, or a part that it needs down to that
 * depth, can have. */
hr_nodes hr_keyword_variants(hr_pool *pool, const hr_hypothesis_rule *rule, size_t depth);

typedef void hr_speculation_fn(hr_speculator *speculator);
/* Runs the function for each rule, on a copy of `model`, and adds up model->tries.  */
hr_refutation hr_speculate(hr_learner *learner, hr_speculation_fn *speculate, hr_speculator *model);

#endif
