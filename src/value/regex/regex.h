/* SPDX-License-Identifier: MIT */
/* XML Schema patterns. A pattern matches whole strings. Any number of threads may use one. */
#ifndef HR_VALUE_REGEX_REGEX_H
#define HR_VALUE_REGEX_REGEX_H

#include "base/text.h"

#include <stdint.h>

/* A pattern's size with its counted repeats written out, and the nesting of its brackets. */
#define HR_REGEX_MAX_STEPS 30000
#define HR_REGEX_MAX_DEPTH 100

typedef struct hr_regex hr_regex;

/* Raises HR_ERR_SYNTAX for a bad pattern and HR_ERR_LIMIT for one past the limits above. Forgives
 * what common validators forgive, such as "\/". */
const hr_regex *hr_regex_new(hr_pool *pool, const char *pattern);

/* Always decides, in time linear in `length`. A pattern that is used often gets a table, or PCRE2's
 * machine code; where PCRE2 reaches its limit on backtracking, the pattern's automaton answers. */
bool hr_regex_matches(const hr_regex *regex, const char *text, size_t length);

/* Matching a text that comes in pieces of whole characters, in bounded memory. For one thread. */
typedef struct hr_regex_stream hr_regex_stream;
hr_regex_stream *hr_regex_stream_new(hr_pool *pool, const hr_regex *regex);
void hr_regex_stream_add(hr_regex_stream *stream, const char *text, size_t length);
bool hr_regex_stream_matches(const hr_regex_stream *stream);
/* In place of those two, for a product of automata: the states as numbers, of which 0 is the start.
 * None is forgotten, so the caller must bound them. */
uint32_t hr_regex_state_after(hr_regex_stream *stream, uint32_t state, uint32_t c);
bool hr_regex_state_matches(const hr_regex_stream *stream, uint32_t state);

/* The pattern in strict XML Schema syntax, as close to how it was given as can be. */
const char *hr_regex_source(const hr_regex *regex);
/* Appends the pattern in PCRE2's syntax, anchored, for use with PCRE2_UTF. */
void hr_regex_write_pcre2(hr_text *out, const hr_regex *regex);

/* Append the XML Schema pattern for exactly this text, or for one character inside [ ]. */
void hr_regex_quote(hr_text *out, const char *text);
void hr_regex_quote_in_class(hr_text *out, uint32_t c);

#endif
