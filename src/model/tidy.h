/* SPDX-License-Identifier: MIT */
/* A model's normal form. */
#ifndef HR_MODEL_TIDY_H
#define HR_MODEL_TIDY_H

#include "model/copy.h"

/* A model of the same language, below `parent`: without unreachable, unsatisfiable or duplicate
 * rules, with its patterns simplified, and numbered in document order from the start. Rules that
 * only a base type or a rule's `declared` content uses come last. */
hr_model *hr_model_tidy(hr_pool *parent, const hr_model *model);

/* The same, and sets `fates`, by rule of `model`, to the rule that it became, or HR_DROPPED. */
hr_model *hr_model_tidy_traced(hr_pool *parent, const hr_model *model, size_t *fates);

#endif
