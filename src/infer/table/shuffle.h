/* SPDX-License-Identifier: MIT */
/* Children in any order, found again in the automaton that spells all their orders out. */
#ifndef HR_INFER_TABLE_SHUFFLE_H
#define HR_INFER_TABLE_SHUFFLE_H

#include "automaton/dfa.h"
#include "pattern/pattern.h"

/* As hr_pattern_from_dfa, but an interleave where the language is a shuffle of languages over
 * separate letters. The automaton must come from hr_dfa_minimise. */
const hr_pattern *hr_shuffle_from_dfa(hr_pool *pool, hr_patterns *store, const hr_dfa *dfa,
                                      size_t max_leaves);

#endif
