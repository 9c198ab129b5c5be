/* SPDX-License-Identifier: MIT */
/* Identity constraints: values that must be unique or must name another. They are beyond a tree
 * automaton, so they are found first, and then kept true in every query that learns the rules. */
#ifndef HR_INFER_IDENTITY_IDENTITY_H
#define HR_INFER_IDENTITY_IDENTITY_H

#include "teacher/oracle.h"

typedef struct hr_identity hr_identity;

/* Knows no constraint yet. */
hr_identity *hr_identity_new(hr_pool *pool, hr_oracle *oracle);
/* Examines by queries each path (parent, element, attribute or text) of the documents that it has
 * not examined before. The teacher accepts the documents. Returns whether the keys changed. */
bool hr_identity_learn(hr_identity *identity, const hr_nodes *documents);

/* The document with duplicates replaced by fresh values and dangling references resolved, if need
 * be by giving an element its optional key attribute; the document itself if the keys hold. A value
 * that is not lexically one of its kind is left as it is, so that value classes can be learned
 * through the repair. Deterministic. Any thread may call it, but not during a pass. */
const hr_node *hr_identity_repair(const hr_identity *identity, hr_pool *pool, const hr_node *root);

/* Whether the path holds references. `attribute` is NULL for text, `parent` for the root. */
bool hr_identity_is_reference(const hr_identity *identity, const hr_name *parent,
                              const hr_name *element, const hr_name *attribute);
/* Adds the keys to the model. */
void hr_identity_export(const hr_identity *identity, hr_model *model);

#endif
