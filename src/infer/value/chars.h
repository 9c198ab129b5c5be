/* SPDX-License-Identifier: MIT */
/* The characters that patterns are learned over: those of ASCII, and one of each kind of the rest.
 * Also, writing patterns over sets of them. */
#ifndef HR_INFER_VALUE_CHARS_H
#define HR_INFER_VALUE_CHARS_H

#include "base/text.h"

#include <stdint.h>

#define HR_TEST_CHARS 106

/* A set of test characters, by their numbers. */
typedef struct hr_chars {
    uint64_t bits[2];
} hr_chars;

uint32_t hr_test_char(size_t number);
/* The character's number, or that of the test character most like it. */
size_t hr_test_char_number(uint32_t c);

static inline bool hr_chars_have(hr_chars chars, size_t number)
{
    return chars.bits[number >> 6] >> (number & 63) & 1;
}

static inline void hr_chars_add(hr_chars *chars, size_t number)
{
    chars->bits[number >> 6] |= (uint64_t)1 << (number & 63);
}

static inline bool hr_chars_equal(hr_chars a, hr_chars b)
{
    return a.bits[0] == b.bits[0] && a.bits[1] == b.bits[1];
}

void hr_chars_add_range(hr_chars *chars, uint32_t first, uint32_t last);
size_t hr_chars_count(hr_chars chars);

/* The shortest atom for the set, taking a test character beyond ASCII for all of its kind. */
const char *hr_chars_atom(hr_pool *pool, hr_chars chars);
/* Appends the atom with its count. A `max` of SIZE_MAX is no limit. */
void hr_write_counted(hr_text *out, const char *atom, size_t min, size_t max);

#endif
