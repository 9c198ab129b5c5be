/* SPDX-License-Identifier: MIT */
/* Learning the class of values that one attribute, or one element's text, may hold. */
#ifndef HR_INFER_VALUE_LEARN_H
#define HR_INFER_VALUE_LEARN_H

#include "infer/job/effort.h"
#include "infer/value/catalogue.h"

typedef struct hr_value_task {
    /* Puts each text in its context in an accepted document and asks the teacher. May raise. */
    void (*ask)(void *user, const char *const *texts, size_t count, bool *accepted);
    void *user;
    hr_strings accepted;   /* known to be accepted here: at least one */
    hr_strings rejected;   /* known to be rejected here */
    hr_values hinted;      /* the teacher's candidates for this name, likeliest first */
    hr_values likely;      /* classes verified in other contexts with this name, likeliest first */
    hr_values known;       /* every class verified so far */
    hr_strings near;       /* values seen under this name elsewhere, likeliest first */
    hr_strings words;      /* the format's other known strings, likeliest first */
    hr_strings user_words; /* each of these is asked, whatever the budget */
    const hr_catalogue *catalogue; /* the user's own, or NULL */
    const hr_effort *effort;
    uint64_t seed;
    struct hr_value_caveat *caveat; /* for the result, or NULL */
} hr_value_task;

/* Two like texts of a class that is too wide. Both are NULL if the class agrees with every answer.
 */
typedef struct hr_value_caveat {
    const char *accepted, *rejected;
} hr_value_caveat;

/* A class with every string that the teacher accepted, but for the quirks of value_quirk.h, and
 * with none of `rejected`. If no class fits all the answers it is too wide, and the caveat says so.
 * It is one of the task's classes, or new in `pool`, as the caveat's texts are. The result depends
 * only on the task and the answers. */
const hr_value *hr_value_learn(hr_pool *pool, const hr_value_task *task);

#endif
