/* SPDX-License-Identifier: MIT */
/* Words that a pattern matches, written as the indexes of its leaves. */
#ifndef HR_TESTGEN_SPELL_H
#define HR_TESTGEN_SPELL_H

#include "automaton/dfa.h"
#include "base/random.h"
#include "pattern/pattern.h"

#define HR_ANY_LEAF SIZE_MAX

/* A pattern unfolded into a tree, so that each of its leaves has a number, from left to right. */
typedef struct hr_unfolded {
    const hr_pattern *pattern;
    const struct hr_unfolded *parts;
    size_t leaves;
    size_t shortest;             /* the length of its shortest word */
    size_t attributes, children; /* how many of each a word can have, repeats aside */
    uint64_t hash;               /* the same in any store */
} hr_unfolded;

const hr_unfolded *hr_unfold(hr_pool *pool, const hr_pattern *pattern);

/* A shortest word that uses leaf number `through`, or any with HR_ANY_LEAF. Attributes come first.
 * `at`, unless NULL, gets that leaf's position. */
hr_word hr_spell_shortest(hr_pool *pool, const hr_unfolded *outline, size_t through, size_t *at);
/* The same, but random: it takes each optional part with a chance of `percent`, or less where the
 * word would get long or have many attributes, on which some validators take exponential time.
 * Unless `shuffled`, the parts of an interleave come one after another. */
hr_word hr_spell_random(hr_pool *pool, const hr_unfolded *outline, size_t through, size_t *at,
                        hr_random *random, unsigned percent, bool shuffled);

#endif
