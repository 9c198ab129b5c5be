/* SPDX-License-Identifier: MIT */
/* Copies of a model with changes. Each keeps the types, groups and annotations that it still uses,
 * and shares nothing with the original. */
#ifndef HR_MODEL_COPY_H
#define HR_MODEL_COPY_H

#include "model/model.h"

#define HR_DROPPED SIZE_MAX

/* A zeroed one makes a plain copy. */
typedef struct hr_copy_options {
    /* By rule: its index in the copy, or HR_DROPPED. Of the rules that get one index, the first
     * gives the content. NULL keeps every index. */
    const size_t *numbers;
    bool simplify;
    bool as_declared; /* undo the validator's departures */
    bool bare;        /* leave out types, groups, and the notes on rules and values */
    /* If set, each value class is replaced by what this returns for it. */
    const hr_value *(*map_value)(void *user, const hr_value *value);
    void *user;
} hr_copy_options;

hr_model *hr_model_copy(hr_pool *parent, const hr_model *from, const hr_copy_options *options);
/* The language that the schema states, with the same rule indexes. The departures stay listed. */
hr_model *hr_model_as_declared(hr_pool *parent, const hr_model *model);

#endif
