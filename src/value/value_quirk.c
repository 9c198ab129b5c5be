/* SPDX-License-Identifier: MIT */
#include "value/value_quirk.h"

#include "value/regex/char_set.h"
#include "value/regex/regex_code.h"
#include "value/value_code.h"

#include <stdlib.h>
#include <string.h>

enum {
    MANY_COUNTS = 3,
    MANY_STEPS = 100,
    SAFE_FIELD_DIGITS = 9,
    SAFE_NUMBER_DIGITS = 18,
    ZONE_SECONDS = 28 * 3600
};

static size_t longest_number(const char *text, size_t length, bool across_point)
{
    size_t longest = 0, run = 0;
    for (size_t i = 0; i < length; i++) {
        run = hr_char_is_digit(text[i]) ? run + 1 : across_point && text[i] == '.' ? run : 0;
        longest = run > longest ? run : longest;
    }
    return longest;
}

/* Moments with and without a zone have no agreed order when they are close. */
static bool is_near(const hr_time *moment, const hr_literal *bound)
{
    return bound->text && moment->zoned != bound->datum.time.zoned &&
           llabs(moment->seconds - bound->datum.time.seconds) <= ZONE_SECONDS;
}

static bool is_odd_time(const hr_value_code *code, const char *text, size_t length,
                        const hr_time *time)
{
    if (longest_number(text, length, false) > SAFE_FIELD_DIGITS)
        return true;
    if (code->type->family == HR_TYPE_DURATION || !(code->min.text || code->max.text))
        return false;
    return is_near(time, &code->min) || is_near(time, &code->max) ||
           (time->zoned && text[length - 1] != 'Z');
}

/* An exponent without digits can be added to a type as a pattern, but not within bounds. */
static bool is_odd_real(const hr_value_code *code, const char *text, size_t length)
{
    size_t end = length - (length && (text[length - 1] == '+' || text[length - 1] == '-'));
    hr_decimal number;
    return (code->min.text || code->max.text) &&
           ((end && (text[end - 1] | 32) == 'e' &&
             hr_decimal_read(text, end - 1, false, &number)) ||
            (length == 3 && memcmp(text, "NaN", 3) == 0));
}

/* Some decoders skip whatever is not of the alphabet. */
static bool is_odd_base64(const hr_value_code *code, const char *text, size_t length)
{
    size_t plain =
        strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/ ");
    return (code->min_length || code->max_length != SIZE_MAX) &&
           plain + strspn(text + plain, "= ") < length;
}

static size_t counts_within_counts(const hr_regex_node *node, bool counted)
{
    bool counts = node->kind == HR_REGEX_REPEAT && node->max > 1 && node->max != HR_REGEX_ENDLESS;
    size_t found = counts && counted;
    HR_EACH (i, &node->parts)
        found += counts_within_counts(node->parts.at[i], counted || counts);
    return found;
}

/* libxml2 loses count in a pattern with many counts within counts, and lets a run of letters and
 * digits be too long. */
static bool is_overrun(const hr_value_code *code, const char *text, size_t length)
{
    char clipped[256];
    if (length > sizeof clipped || code->pattern->steps.count < MANY_STEPS ||
        hr_form_accepts(code, text, length))
        return false;
    for (size_t longest = 2; longest <= 8; longest++) {
        size_t used = 0;
        for (size_t i = 0, run = 0; i < length; i++) {
            run = hr_char_is_digit(text[i]) || ((text[i] | 32) >= 'a' && (text[i] | 32) <= 'z')
                      ? run + 1
                      : 0;
            if (run <= longest)
                clipped[used++] = text[i];
        }
        if (used < length && hr_form_accepts(code, clipped, used))
            return counts_within_counts(code->pattern->tree, false) >= MANY_COUNTS;
    }
    return false;
}

static bool is_odd_item(const hr_value *item, const char *text, size_t length)
{
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && !hr_char_is_space((unsigned char)text[end]))
            end++;
        if (end > start && hr_value_quirk(item, text + start, end - start))
            return true;
    }
    return false;
}

static bool is_odd(const hr_value_code *code, const char *text, size_t length)
{
    hr_family family = code->type->family;
    if (code->item)
        return is_odd_item(code->item, text, length);
    if (code->pattern && family == HR_TYPE_STRING)
        return is_overrun(code, text, length);
    if (family == HR_TYPE_BASE64)
        return is_odd_base64(code, text, length);
    if (!hr_datatype_is_ordered(code->type))
        return false;
    size_t before = 0, after = 0;
    for (; length && hr_char_is_space((unsigned char)text[length - 1]); after++)
        length--;
    for (; length && hr_char_is_space((unsigned char)*text); before++, text++)
        length--;
    hr_datum datum;
    bool real = family == HR_TYPE_FLOAT || family == HR_TYPE_DOUBLE;
    if (real && is_odd_real(code, text, length))
        return true;
    if (!hr_datatype_read(code->type, text, length, &datum))
        return family == HR_TYPE_DECIMAL && after && length == 1 && strchr("+-", *text);
    if (!before != !after && code->space == HR_SPACE_KEEP)
        return true;
    if (real)
        return after && !hr_char_is_digit(text[length - 1]);
    if (family >= HR_TYPE_MOMENT)
        return is_odd_time(code, text, length, &datum.time);
    return family == HR_TYPE_DECIMAL && memchr(text, '.', length) &&
           strchr("0.", text[length - 1]) &&
           longest_number(text, length, true) > SAFE_NUMBER_DIGITS;
}

bool hr_value_quirk(const hr_value *value, const char *text, size_t length)
{
    HR_EACH (i, value)
        if (is_odd(&value->code[i], text, length))
            return true;
    return false;
}

bool hr_value_overrun(const hr_value *value, const char *text, size_t length)
{
    HR_EACH (i, value)
        if (value->code[i].pattern && is_overrun(&value->code[i], text, length))
            return true;
    return false;
}
