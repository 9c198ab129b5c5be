/* SPDX-License-Identifier: MIT */
/* A complete deterministic automaton on words, as a dense table. State 0 is the start. */
#ifndef HR_AUTOMATON_DFA_H
#define HR_AUTOMATON_DFA_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

typedef HR_VEC(uint32_t) hr_word;

typedef struct hr_dfa {
    size_t states, letters;
    uint32_t *next; /* next[state * letters + letter] */
    bool *accepting;
} hr_dfa;

/* Every transition leads to state 0, and no state accepts. */
hr_dfa *hr_dfa_new(hr_pool *pool, size_t states, size_t letters);
bool hr_dfa_accepts(const hr_dfa *dfa, const hr_word *word);
/* The minimal automaton, with its states numbered breadth first. */
hr_dfa *hr_dfa_minimise(hr_pool *pool, const hr_dfa *dfa);
/* By state: a shortest word that reaches it. Every state must be reachable. */
hr_word *hr_dfa_access(hr_pool *pool, const hr_dfa *dfa);
/* By state: a shortest word from it to acceptance, or NULL if the state is dead. */
const hr_word **hr_dfa_completions(hr_pool *pool, const hr_dfa *dfa);

#endif
