/* SPDX-License-Identifier: MIT */
/* Running a model on document trees. One thread uses a matcher at a time. */
#ifndef HR_MODEL_RUN_MATCH_H
#define HR_MODEL_RUN_MATCH_H

#include "model/model.h"

typedef struct hr_matcher hr_matcher;

/* The model must outlive the matcher, unchanged. */
hr_matcher *hr_matcher_new(hr_pool *pool, const hr_model *model);
/* Whether the document is valid, keys included. */
bool hr_matcher_accepts(hr_matcher *matcher, const hr_node *root);
/* Whether the document is valid if the keys are left aside. */
bool hr_matcher_accepts_shape(hr_matcher *matcher, const hr_node *root);
/* Whether the element matches the rule. */
bool hr_matcher_fits(hr_matcher *matcher, const hr_node *element, size_t rule);

#endif
