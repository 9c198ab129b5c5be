/* SPDX-License-Identifier: MIT */
/* Bringing a model up to date: it proposes, as a schema would, and the teacher decides. */
#ifndef HR_INFER_SEEDS_EARLIER_MODEL_H
#define HR_INFER_SEEDS_EARLIER_MODEL_H

#include "teacher/oracle.h"

/* Adds the model's names, value classes and up to `most` covering documents. The model must outlive
 * them. */
void hr_hint_from_model(hr_pool *pool, hr_hints *hints, const hr_model *model, size_t most);

#endif
