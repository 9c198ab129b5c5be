/* SPDX-License-Identifier: MIT */
/* Hints from a model: a reference, or one that was learned earlier. They share nothing with it. */
#ifndef HR_TEACHER_REFERENCE_H
#define HR_TEACHER_REFERENCE_H

#include "teacher/oracle.h"

/* Adds its names and value classes, and at `most` so many documents that cover it. */
void hr_hint_from_model(hr_pool *pool, hr_hints *hints, const hr_model *model, size_t most);
/* Adds just its value classes. */
void hr_hint_types(hr_pool *pool, hr_hints *hints, const hr_model *model);
/* Each xsi:type is one more branch to learn. In this copy it can name only the types that add to
 * the format: not an element's own, nor a simple one. Sets `changed` if there were others. */
hr_model *hr_without_idle_casts(hr_pool *pool, const hr_model *model, bool *changed);

#endif
