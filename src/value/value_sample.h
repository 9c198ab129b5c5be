/* SPDX-License-Identifier: MIT */
/* Making strings from a single form. Each function returns NULL if it finds nothing. */
#ifndef HR_VALUE_VALUE_SAMPLE_H
#define HR_VALUE_VALUE_SAMPLE_H

#include "value/value_code.h"

/* Longer strings are not made. */
#define HR_LONGEST_SAMPLE 100000

/* The namespace of made-up QNames. */
#define HR_EXAMPLE_URI "urn:example:names"

/* A random member of the class's form of that index or, without `random`, a plain one. */
const char *hr_form_sample(hr_pool *pool, const hr_value *value, size_t index, hr_random *random);
/* A string like `member` whose length, as the form counts it, is `length`. It meets the form's type
 * and pattern if repeating or dropping characters can achieve that. */
const char *hr_form_stretch(hr_pool *pool, const hr_value_code *code, const char *member,
                            size_t length);

#endif
