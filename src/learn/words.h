/* SPDX-License-Identifier: MIT */
/* The generic learner on the word shape, for callers that want a DFA. */
#ifndef HR_LEARN_WORDS_H
#define HR_LEARN_WORDS_H

#include "automaton/dfa.h"

typedef struct hr_word_teacher {
    size_t letters;
    /* Answers a batch of membership queries. May raise. */
    void (*member)(void *user, const hr_word *words, size_t count, bool *accepted);
    /* Fills the empty `counterexample`, in `pool`, and returns true; or returns false to accept
     * the hypothesis. Hypothesis and pool last for this call. May raise. */
    bool (*refute)(void *user, hr_pool *pool, const hr_dfa *hypothesis, hr_word *counterexample);
    void *user;
    size_t max_states;
} hr_word_teacher;

/* The accepted hypothesis, which is minimal; NULL if it would have more than `max_states`. */
hr_dfa *hr_learn_words(hr_pool *pool, const hr_word_teacher *teacher);

#endif
