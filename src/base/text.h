/* SPDX-License-Identifier: MIT */
/* Building strings. */
#ifndef HR_BASE_TEXT_H
#define HR_BASE_TEXT_H

#include "base/error.h"
#include "base/pool.h"

typedef HR_VEC(const char *) hr_strings;

/* Start one as (hr_text){.pool = pool}. `bytes` ends in a NUL once anything was added. */
typedef struct hr_text {
    hr_pool *pool;
    char *bytes;
    size_t length, capacity;
} hr_text;

void hr_text_append(hr_text *text, const char *bytes, size_t length);
void hr_text_add(hr_text *text, const char *string);
void hr_text_char(hr_text *text, char byte);
void hr_text_printf(hr_text *text, const char *format, ...) HR_PRINTF(2, 3);
/* Shortens the text to `length` bytes. */
void hr_text_cut(hr_text *text, size_t length);
/* The text so far; never NULL. */
const char *hr_text_string(const hr_text *text);

char *hr_format(hr_pool *pool, const char *format, ...) HR_PRINTF(2, 3);
char *hr_strdup_or_null(hr_pool *pool, const char *text);
/* A copy that shares nothing with the original. */
hr_strings hr_strings_copy(hr_pool *pool, const hr_strings *strings);
/* Orders an array of strings for hr_sort. */
int hr_compare_strings(const void *a, const void *b);
bool hr_strings_contain(const hr_strings *strings, const char *string);

#endif
