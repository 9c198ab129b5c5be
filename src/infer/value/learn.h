/* SPDX-License-Identifier: MIT */
/* Learning the class of values that one attribute, or one element's text, may hold. */
#ifndef HR_INFER_VALUE_LEARN_H
#define HR_INFER_VALUE_LEARN_H

#include "infer/job/effort.h"
#include "value/value.h"

typedef struct hr_value_task {
    /* Puts each text in its context in an accepted document and asks the teacher. May raise. */
    void (*ask)(void *user, const char *const *texts, size_t count, bool *accepted);
    void *user;
    hr_strings accepted; /* known to be accepted here: at least one */
    hr_strings rejected; /* known to be rejected here */
    hr_values hinted;    /* the teacher's candidates for this name, likeliest first */
    hr_values likely;    /* classes verified in other contexts with this name, likeliest first */
    hr_values known;     /* every class verified so far */
    hr_strings near;     /* values seen under this name elsewhere, likeliest first */
    hr_strings words;    /* the format's other known strings, likeliest first */
    const hr_effort *effort;
    uint64_t seed;
} hr_value_task;

/* A class with every string of `accepted`, that agrees with every answer if a class can. It is one
 * of the task's classes, or new in `pool`. The result depends only on the task and the answers. */
const hr_value *hr_value_learn(hr_pool *pool, const hr_value_task *task);

#endif
