/* SPDX-License-Identifier: MIT */
/* One character of each kind that some sets tell apart. */
#ifndef HR_VALUE_VALUE_ALPHABET_H
#define HR_VALUE_VALUE_ALPHABET_H

#include "value/regex/char_set.h"

typedef HR_VEC(const hr_char_set *) hr_char_sets;

typedef struct hr_char_classes {
    HR_VEC(uint32_t) letters; /* the most natural first; each kind of white space is its own */
    bool exact;               /* no kind is missing */
} hr_char_classes;

/* With `thorough` it is exact, which may take a pass through all of Unicode. */
hr_char_classes hr_alphabet_for(hr_pool *pool, const hr_char_sets *sets, bool thorough);

#endif
