/* SPDX-License-Identifier: MIT */
/* Learning one rule's content: a language of words over letters, as a composition of small parts.
 *
 * A letter stands for one concrete attribute, text or child. In the resulting pattern, an ordered
 * letter is an HR_SYMBOL leaf and an unordered one an HR_ATTRIBUTE leaf, with the letter as index.
 */
#ifndef HR_INFER_CONTENT_CONTENT_H
#define HR_INFER_CONTENT_CONTENT_H

#include "base/map.h"
#include "infer/content/word.h"
#include "infer/job/effort.h"
#include "pattern/pattern.h"

typedef struct hr_content_task {
    const hr_content_alphabet *alphabet;
    /* The teacher's verdict on a normal word. It is asked the same word often. May raise. */
    bool (*ask)(void *user, const hr_word *word);
    void *user;
    /* What lasts from one call to the next, in `pool`. The learner adds to both. */
    hr_pool *pool;
    hr_words *evidence; /* at least one accepted word; a letter in none of those is left out */
    hr_map *tested;
    bool *erratic; /* the teacher minds the order of children in ways too intricate to follow */
    const hr_effort *effort;
    uint64_t seed;
} hr_content_task;

/* A pattern in `store` that has passed the learner's tests. It accepts all accepted evidence, if
 * need be at the cost of accepting too much. If it misjudges a word, `doubt` gets one. */
const hr_pattern *hr_learn_content(hr_patterns *store, const hr_content_task *task,
                                   const hr_word **doubt);

#endif
