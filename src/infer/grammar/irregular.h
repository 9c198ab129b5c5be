/* SPDX-License-Identifier: MIT */
/* Reasons for rejecting an element that no rules of any use can express. Following them would add
 * rules without end. Each function takes an element that the draft's place rejects. */
#ifndef HR_INFER_GRAMMAR_IRREGULAR_H
#define HR_INFER_GRAMMAR_IRREGULAR_H

#include "infer/grammar/learner.h"

/* Whether the fault is that two values are equal, whatever they are, or lies in a reference. */
bool hr_is_about_identity(const hr_learner *learner, hr_pool *pool, const hr_draft *draft,
                          const hr_node *element);
/* Whether the element is spelled with known letters, and moving one of several children mends it.
 */
bool hr_is_tangle(const hr_learner *learner, hr_pool *pool, const hr_draft *draft,
                  const hr_node *element);

#endif
