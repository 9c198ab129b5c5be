/* SPDX-License-Identifier: MIT */
#include "infer/identity/variant.h"
#include "value/value_code.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

enum {
    ALPHABET = 26,
    MAX_DIGITS = 9
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *with_suffix(hr_pool *pool, const char *value, unsigned n)
{
    if (value[strspn(value, "0123456789+-.")] == '\0' && *value)
        return NULL;
    hr_text text = {.pool = pool};
    hr_text_add(&text, value);
    for (; n > 0; n = (n - 1) / ALPHABET)
        hr_text_char(&text, (char)('a' + (n - 1) % ALPHABET));
    return hr_text_string(&text);
}

static const char *with_number(hr_pool *pool, const char *value, long step)
{
    size_t end = strlen(value);
    while (end > 0 && !is_digit(value[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && end - start < MAX_DIGITS && is_digit(value[start - 1]))
        start--;
    long number = strtol(hr_strndup(pool, value + start, end - start), NULL, 10) + step;
    if (start == end || number < 0)
        return NULL;
    return hr_format(pool, "%.*s%0*ld%s", (int)start, value, (int)(end - start), number,
                     value + end);
}

/* Counts in the letters, as an odometer does, so that the length and the case stay. */
static const char *with_letters(hr_pool *pool, const char *value, unsigned n)
{
    char *text = hr_strdup(pool, value);
    for (size_t i = strlen(text); i-- > 0 && n > 0;) {
        int first = text[i] >= 'a' ? 'a' : 'A';
        if (text[i] < first || text[i] >= first + ALPHABET)
            continue;
        text[i] = (char)(first + (text[i] - first + (int)(n % ALPHABET)) % ALPHABET);
        n /= ALPHABET;
    }
    return n == 0 ? text : NULL;
}

const char *hr_id_variant(hr_pool *pool, const char *value, hr_id_style style, unsigned n)
{
    switch (style) {
    case HR_ID_SUFFIX:
        return with_suffix(pool, value, n);
    case HR_ID_COUNT_UP:
        return with_number(pool, value, (long)n);
    case HR_ID_LETTERS:
        return with_letters(pool, value, n);
    case HR_ID_COUNT_DOWN:
        return with_number(pool, value, -(long)n);
    default:
        return NULL;
    }
}

const char *hr_id_unused_variant(hr_pool *pool, const char *value, hr_id_style style,
                                 const hr_strings *used)
{
    for (unsigned n = 1;; n++) {
        const char *text = hr_id_variant(pool, value, style, n);
        if (!text || !hr_strings_contain(used, text))
            return text;
    }
}

size_t hr_id_word(const char **text)
{
    *text += strspn(*text, BLANKS);
    return strcspn(*text, BLANKS);
}

const char *hr_id_collapse(hr_pool *pool, const char *text)
{
    if (!strpbrk(text, BLANKS))
        return text;
    char *out = hr_strdup(pool, text);
    out[hr_space_apply(HR_SPACE_COLLAPSE, text, strlen(text), out)] = '\0';
    return out;
}
