/* SPDX-License-Identifier: MIT */
/* What follows from facets alone, with no automaton and so at any size. */
#ifndef HR_VALUE_VALUE_FACETS_H
#define HR_VALUE_VALUE_FACETS_H

#include "value/value.h"

/* `b` without the facets that every string of `a` meets, so that it judges those strings as `b`
 * does. It shares the rest with `b`. */
const struct hr_value_code *hr_form_relative_to(hr_pool *pool, const struct hr_value_code *b,
                                                const struct hr_value_code *a);
/* Appends strings like the members of the form `index` of `a` that are just too long, too short or
 * too precise for a form of `b`. */
void hr_form_past_limits(hr_pool *pool, const hr_value *a, size_t index, const hr_value *b,
                         hr_strings *out);
/* In words, a string that only `a` has and that is too long to make; NULL if none is known. */
const char *hr_value_too_long(hr_pool *pool, const hr_value *a, const hr_value *b);

#endif
