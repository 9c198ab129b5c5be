/* SPDX-License-Identifier: MIT */
/* One number that must not exceed another, such as a start and an end. No tree automaton can say
 * that, and chasing it would add a rule for every number. So the lower of the two is *pinned*:
 * every query has its least value in place of any that some upper value allows. The rules then let
 * both be anything in their range, and a caveat names the context. */
#ifndef HR_INFER_RULES_INEQUALITY_H
#define HR_INFER_RULES_INEQUALITY_H

#include "infer/rules/learner.h"

/* Two positions in an element (see hr_preorder), and a number at which they were seen to be
 * compared.
 */
typedef struct hr_inequality {
    size_t lower, upper;
    long long near;
} hr_inequality;

/* Whether the element, in the rule's context, has two values that the teacher compares. */
bool hr_find_inequality(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                        const hr_node *element, hr_inequality *found);
/* Pins the lower value, unless that is done already. Everything learned is then out of date. */
void hr_pin(hr_learner *learner, const hr_hypothesis_rule *rule, const hr_node *element,
            const hr_inequality *inequality);
/* The element with every pinned value in place. */
const hr_node *hr_apply_pins(const hr_learner *learner, hr_pool *pool, const hr_node *element);

#endif
