/* SPDX-License-Identifier: MIT */
/* Reasons for rejecting an element that no rules of any use can express. Following them would add
 * rules without end. Each function takes an element that its context rejects. */
#ifndef HR_INFER_RULES_IRREGULAR_H
#define HR_INFER_RULES_IRREGULAR_H

#include "infer/rules/learner.h"

/* Whether the fault is that two values are equal, whatever they are, or lies in a reference. */
bool hr_is_about_identity(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                          const hr_node *element);
/* Whether the context and the rule's context differ on the element, and not for such a reason. This
 * one takes any element. */
bool hr_tells_apart(const hr_learner *learner, hr_pool *pool, const hr_tree_context *context,
                    const hr_hypothesis_rule *rule, const hr_node *element);
/* Whether the element is spelled with known letters, and moving one of several children mends it.
 */
bool hr_is_tangle(const hr_learner *learner, hr_pool *pool, const hr_hypothesis_rule *rule,
                  const hr_node *element);

#endif
