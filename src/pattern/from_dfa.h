/* SPDX-License-Identifier: MIT */
/* From a word automaton to the expression that a person would write for it. */
#ifndef HR_PATTERN_FROM_DFA_H
#define HR_PATTERN_FROM_DFA_H

#include "automaton/dfa.h"
#include "pattern/pattern.h"

/* A pattern for exactly the automaton's language, with letter n as the HR_SYMBOL leaf of index n,
 * and without interleaves. NULL if it would have more than `max_leaves` leaves. */
const hr_pattern *hr_pattern_from_dfa(hr_patterns *store, const hr_dfa *dfa, size_t max_leaves);
/* The same for a regular expression on text, in which a choice of letters reads as one class. */
const hr_pattern *hr_pattern_from_character_dfa(hr_patterns *store, const hr_dfa *dfa,
                                                size_t max_leaves);

#endif
