/* SPDX-License-Identifier: MIT */
/* A form's type, literals, bounds and digits, restated as patterns. */
#ifndef HR_VALUE_VALUE_REGULAR_H
#define HR_VALUE_VALUE_REGULAR_H

#include "value/value_code.h"

/* A normalised string meets those facets if it matches all of `required` and none of `excluded`. */
typedef struct hr_regular {
    hr_strings required, excluded;
    bool exact; /* otherwise something was left out, and more strings pass */
} hr_regular;

hr_regular hr_form_regular(hr_pool *pool, const hr_value_code *code);
/* Appends a pattern for the literal with its ASCII letters in either case. */
void hr_quote_any_case(hr_text *out, const char *literal);

#endif
