/* SPDX-License-Identifier: MIT */
/* Value classes as automata, over an alphabet with one character for each kind that they tell
 * apart. */
#ifndef HR_VALUE_VALUE_DFA_H
#define HR_VALUE_VALUE_DFA_H

#include "value/value.h"

/* Looks for a string that has the form `index` of `a` and none of the `count` others.
 * HR_INCLUDED is a proof that there is none. With HR_NOT_INCLUDED, `witness` gets a shortest. */
hr_inclusion hr_form_search(hr_pool *pool, const hr_value *a, size_t index,
                            const struct hr_value_code *const *others, size_t count,
                            const char **witness);
/* A shortest member of the form, or NULL if none is found. */
const char *hr_form_shortest(hr_pool *pool, const hr_value *value, size_t index);

#endif
