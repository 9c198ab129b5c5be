/* SPDX-License-Identifier: MIT */
/* Learning a value's language as a word automaton, whose letters are classes of characters. */
#ifndef HR_INFER_VALUE_VALUE_AUTOMATON_H
#define HR_INFER_VALUE_VALUE_AUTOMATON_H

#include "automaton/dfa.h"
#include "infer/value/chars.h"
#include "infer/value/probe.h"

typedef struct hr_spelling {
    hr_probe *probe;
    hr_whitespace space; /* if it is collapsed, only normal texts are asked */
    size_t longest;      /* characters; longer texts do not count */
    HR_VEC(hr_chars) letters;
    uint32_t letter_of[HR_TEST_CHARS];
} hr_spelling;

/* The word as text: with the first character of each letter or, with `random`, any. */
const char *hr_spelling_text(const hr_spelling *spelling, const hr_word *word, hr_random *random);
/* Asks about the texts that the spelling lets count, and drops the others. */
void hr_spelling_ask(const hr_spelling *spelling, hr_strings *texts);

/* Appends texts that test the automaton. Later passes are larger. False if there is no such pass.
 */
bool hr_spelling_tests(hr_pool *pool, const hr_spelling *spelling, const hr_dfa *dfa, unsigned pass,
                       hr_strings *texts);
/* The automaton as a pattern, or NULL if that would be long. */
const char *hr_spelling_pattern(const hr_spelling *spelling, const hr_dfa *dfa);

#endif
