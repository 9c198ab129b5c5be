/* SPDX-License-Identifier: MIT */
/* Strings made from a pattern's tree. A pattern with an empty class may not match them. */
#ifndef HR_VALUE_REGEX_REGEX_SAMPLE_H
#define HR_VALUE_REGEX_REGEX_SAMPLE_H

#include "base/random.h"
#include "value/regex/regex.h"

/* The ASCII characters of XML, the most natural first. */
extern const char hr_ascii_chars[99];

/* A random match or, without `random`, a plain one that is empty only if it must be. */
const char *hr_regex_sample(hr_pool *pool, const hr_regex *regex, hr_random *random);
/* Appends, for each class and each repeat, strings that just fit it and strings that just miss. */
void hr_regex_edges(hr_pool *pool, const hr_regex *regex, hr_strings *out);
/* Appends a match that goes through each branch of each choice. */
void hr_regex_branches(hr_pool *pool, const hr_regex *regex, hr_strings *out);
/* Appends every match, and returns true, if they are all ASCII and at most `most`. */
bool hr_regex_spell_out(hr_pool *pool, const hr_regex *regex, size_t most, hr_strings *out);

#endif
