/* SPDX-License-Identifier: MIT */
/* The built-in teacher that answers from a model, or from an automaton in Timbuk format. */
#ifndef HR_TEACHER_MODEL_TEACHER_H
#define HR_TEACHER_MODEL_TEACHER_H

#include "model/model.h"

/* Its argument is the file. */
const hr_plugin *hr_model_teacher(void);
/* The model of an open instance. */
const hr_model *hr_model_teacher_model(void *instance);

#endif
