/* SPDX-License-Identifier: MIT */
/* Sets of Unicode characters, as patterns name them, and UTF-8. Sets are immutable. */
#ifndef HR_VALUE_REGEX_CHAR_SET_H
#define HR_VALUE_REGEX_CHAR_SET_H

#include "base/text.h"

#include <stdint.h>

#define HR_LAST_CHAR 0x10FFFFU
#define HR_ALL_CATEGORIES ((1U << 29) - 1)

/* From `first` up to the next span: the characters whose general category is in the mask. */
typedef struct hr_char_span {
    uint32_t first, categories;
} hr_char_span;

typedef struct hr_char_set {
    uint64_t ascii[2];
    const hr_char_span *spans; /* the rest of Unicode; none of it before the first span */
    size_t count;
    const struct hr_pcre *lookup; /* see hr_char_set_prepare */
} hr_char_set;

hr_char_set hr_char_range(hr_pool *pool, uint32_t first, uint32_t last);
hr_char_set hr_char_union(hr_pool *pool, hr_char_set a, hr_char_set b);
hr_char_set hr_char_minus(hr_pool *pool, hr_char_set a, hr_char_set b);
hr_char_set hr_char_others(hr_pool *pool, hr_char_set set);
/* A general category ("L", "Nd") or a block ("IsGreek"). False if there is none of that name. */
bool hr_char_property(hr_pool *pool, const char *name, hr_char_set *out);
/* The characters that may start an XML name or, with `later`, go on with one. */
hr_char_set hr_char_names(hr_pool *pool, bool later);
bool hr_char_in_names(uint32_t c, bool later);

/* Whether membership beyond ASCII depends on a character's category. */
bool hr_char_set_by_category(const hr_char_set *set);
/* Makes the set ready for hr_char_set_has. */
void hr_char_set_prepare(hr_pool *pool, hr_char_set *set);
bool hr_char_set_has(const hr_char_set *set, uint32_t c);
/* Appends one PCRE2 atom that matches the set. */
void hr_char_set_write_pcre2(hr_text *out, const hr_char_set *set);

/* Decodes the character at *at, which is before `end`, and moves past it. A stray byte counts as
 * U+FFFD. */
uint32_t hr_char_next(const char **at, const char *end);
/* Encodes `c` and returns the number of bytes. */
size_t hr_char_encode(char bytes[4], uint32_t c);
void hr_char_append(hr_text *out, uint32_t c);
size_t hr_char_count(const char *text, size_t length);
/* Whether an XML document can hold the character. */
bool hr_char_is_xml(uint32_t c);

static inline bool hr_char_is_space(uint32_t c)
{
    return c <= ' ' && (c == ' ' || c == '\n' || c == '\t' || c == '\r');
}

static inline bool hr_char_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

#endif
