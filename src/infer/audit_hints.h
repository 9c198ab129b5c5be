/* SPDX-License-Identifier: MIT */
/* Valid documents changed as a teacher's hints suggest: they find what a model has never seen. */
#ifndef HR_INFER_AUDIT_HINTS_H
#define HR_INFER_AUDIT_HINTS_H

#include "teacher/oracle.h"

/* For each hinted type, the first document with that element, with each of the type's literals or
 * else an example of it. */
hr_nodes hr_try_hinted_types(hr_pool *pool, const hr_hints *hints, const hr_nodes *documents);
/* The document with one mutation, which draws on the hinted names and words. */
const hr_node *hr_mutate_with_hints(hr_pool *pool, const hr_hints *hints, const hr_node *root,
                                    hr_random *random);

#endif
