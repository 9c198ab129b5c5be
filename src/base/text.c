/* SPDX-License-Identifier: MIT */
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Lengthens the text and returns the new part, for the caller to fill. */
static char *extend_text(hr_text *text, size_t more)
{
    size_t length = text->length + more;
    if (!text->bytes || length >= text->capacity) {
        size_t capacity = length + 1 + (text->capacity > 31 ? text->capacity : 31);
        char *bytes = hr_alloc(text->pool, capacity, 1);
        if (text->bytes)
            memcpy(bytes, text->bytes, text->length);
        text->bytes = bytes;
        text->capacity = capacity;
    }
    text->length = length;
    text->bytes[length] = '\0';
    return text->bytes + length - more;
}

void hr_text_append(hr_text *text, const char *bytes, size_t length)
{
    char *room = extend_text(text, length);
    if (length)
        memcpy(room, bytes, length);
}

void hr_text_add(hr_text *text, const char *string)
{
    hr_text_append(text, string, strlen(string));
}

void hr_text_char(hr_text *text, char byte)
{
    *extend_text(text, 1) = byte;
}

/* Growing may raise, which must not happen between va_start and va_end: so measure first. */
#define APPEND_FORMATTED(text, format)                                                             \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        int length = vsnprintf(NULL, 0, format, arguments);                                        \
        va_end(arguments);                                                                         \
        if (length < 0)                                                                            \
            hr_raise(HR_ERR_LIMIT, "a text is too long to format");                                \
        char *room = extend_text(text, (size_t)length);                                            \
        va_start(arguments, format);                                                               \
        vsnprintf(room, (size_t)length + 1, format, arguments);                                    \
        va_end(arguments);                                                                         \
    } while (0)

void hr_text_printf(hr_text *text, const char *format, ...)
{
    APPEND_FORMATTED(text, format);
}

char *hr_format(hr_pool *pool, const char *format, ...)
{
    hr_text text = {.pool = pool};
    APPEND_FORMATTED(&text, format);
    return text.bytes;
}

void hr_text_cut(hr_text *text, size_t length)
{
    if (length < text->length) {
        text->length = length;
        text->bytes[length] = '\0';
    }
}

const char *hr_text_string(const hr_text *text)
{
    return text->bytes ? text->bytes : "";
}

int hr_compare_strings(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool hr_strings_contain(const hr_strings *strings, const char *string)
{
    HR_EACH (i, strings)
        if (strcmp(strings->at[i], string) == 0)
            return true;
    return false;
}

char *hr_strdup_or_null(hr_pool *pool, const char *text)
{
    return text ? hr_strdup(pool, text) : NULL;
}

hr_strings hr_strings_copy(hr_pool *pool, const hr_strings *strings)
{
    hr_strings copy = {0};
    HR_EACH (i, strings)
        HR_PUSH(pool, &copy, hr_strdup(pool, strings->at[i]));
    return copy;
}
