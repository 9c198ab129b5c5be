/* SPDX-License-Identifier: MIT */
/* Judging a string that comes in pieces, in memory that does not grow with its length. */
#ifndef HR_VALUE_VALUE_STREAM_H
#define HR_VALUE_VALUE_STREAM_H

#include "value/value_code.h"

/* The items of a list are judged whole. */
#define HR_MAX_ITEM_SIZE ((size_t)16 << 20)

typedef struct hr_value_stream hr_value_stream;

/* NULL if the class needs the whole string: a QName, or a float, a moment or a duration that has
 * bounds or literals. A list of any of those will do. */
hr_value_stream *hr_value_stream_new(hr_pool *pool, const hr_value *value,
                                     const hr_prefix_scope *scope);
/* The next piece, in whole characters. Raises HR_ERR_LIMIT for an item past the limit. */
void hr_value_stream_add(hr_value_stream *stream, const char *text, size_t length);
/* Once, after the last piece: what hr_value_accepts_in would say of them all. */
bool hr_value_stream_end(hr_value_stream *stream);

typedef struct hr_watched_pattern {
    hr_regex_stream *stream;
    bool wanted; /* it must match, or else must not */
} hr_watched_pattern;

typedef HR_VEC(hr_watched_pattern) hr_watched_patterns;

/* Appends automata that each string of the form passes, once the rule on white space is applied.
 * Returns whether that is all of the form but its lengths, its items and its exclusion. */
bool hr_form_watch(hr_pool *pool, const hr_value_code *code, hr_watched_patterns *patterns);

#endif
