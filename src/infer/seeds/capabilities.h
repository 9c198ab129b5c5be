/* SPDX-License-Identifier: MIT */
/* How a teacher treats what XML leaves to each application. */
#ifndef HR_INFER_SEEDS_CAPABILITIES_H
#define HR_INFER_SEEDS_CAPABILITIES_H

#include "teacher/oracle.h"

/* Whether the teacher reads names as they are written, prefixes and all. It accepts `literal`;
 * `named` is the same document read with namespaces, or NULL if it cannot be. */
bool hr_reads_literally(hr_oracle *oracle, const hr_node *literal, const hr_node *named);
/* The attributes for locating schemas that the teacher lets every element of these accepted
 * documents have, though it does not let them have just any. */
hr_names hr_ignored_attributes(hr_pool *pool, hr_oracle *oracle, const hr_nodes *documents);

#endif
