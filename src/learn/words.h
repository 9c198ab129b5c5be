/* SPDX-License-Identifier: MIT */
/* The generic learner on the word shape, for callers that want a DFA. */
#ifndef HR_LEARN_WORDS_H
#define HR_LEARN_WORDS_H

#include "automaton/dfa.h"

typedef struct hr_word_teacher {
    size_t letters;
    /* Answers a batch of membership queries; no word comes twice. May raise. */
    void (*member)(void *user, const hr_word *words, size_t count, bool *accepted);
    /* Fills the empty `counterexample`, in `pool`, and returns true; or returns false to accept
     * the hypothesis. Hypothesis and pool last for this call. May raise. */
    bool (*refute)(void *user, hr_pool *pool, const hr_dfa *hypothesis, hr_word *counterexample);
    void *user;
    size_t max_states; /* with the dead state; 0 for no bound */
} hr_word_teacher;

/* The accepted hypothesis, which is minimal and numbered breadth first. NULL if it would have more
 * than `max_states` or outgrow the table, or if `member` does not bear out a counterexample.
 *
 * Each hypothesis is minimal and agrees with all the earlier counterexamples. A word counts as dead
 * until a counterexample or a known suffix completes it, so `refute` should offer the words that it
 * knows to be accepted. Short counterexamples make for short queries. */
hr_dfa *hr_learn_words(hr_pool *pool, const hr_word_teacher *teacher);

#endif
