/* SPDX-License-Identifier: MIT */
#include "value/datatype.h"
#include "value/regex/char_set.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool hr_decimal_read(const char *text, size_t length, bool integer, hr_decimal *out)
{
    const char *end = text + length;
    bool negative = length && *text == '-';
    text += negative || (length && *text == '+');
    const char *start = text;
    while (text < end && *text == '0')
        text++;
    const char *whole = text;
    while (text < end && hr_char_is_digit(*text))
        text++;
    *out = (hr_decimal){whole, end, (size_t)(text - whole), 0, false};
    if (text < end) {
        if (integer || *text != '.' || end - start == 1)
            return false;
        out->fraction = ++text;
        while (end > text && end[-1] == '0')
            end--;
        out->fraction_length = (size_t)(end - text);
        for (; text < end; text++)
            if (!hr_char_is_digit(*text))
                return false;
    }
    out->negative = negative && (out->whole_length || out->fraction_length);
    return text > start;
}

static int compare_magnitudes(const hr_decimal *a, const hr_decimal *b)
{
    if (a->whole_length != b->whole_length)
        return a->whole_length < b->whole_length ? -1 : 1;
    for (size_t i = 0; i < a->whole_length; i++)
        if (a->whole[i] != b->whole[i])
            return a->whole[i] - b->whole[i];
    for (size_t i = 0; i < a->fraction_length && i < b->fraction_length; i++)
        if (a->fraction[i] != b->fraction[i])
            return a->fraction[i] - b->fraction[i];
    return (a->fraction_length > b->fraction_length) - (a->fraction_length < b->fraction_length);
}

hr_order hr_decimal_compare(const hr_decimal *a, const hr_decimal *b)
{
    int order = a->negative != b->negative ? 1 : compare_magnitudes(a, b);
    return !order ? HR_SAME : (order < 0) != a->negative ? HR_LESS : HR_MORE;
}

/* strtod() reads the locale's decimal point, so it is given digits and an exponent only. No more
 * than 767 digits can matter to the rounding, but for whether any more follow. */
static double round_decimal(const hr_decimal *number, long long exponent, bool single)
{
    char digits[832] = "0";
    size_t used = 1, total = number->whole_length + number->fraction_length, i = 0;
    for (; i < total && used < 800; i++) {
        const char *digit = i < number->whole_length ? &number->whole[i]
                                                     : &number->fraction[i - number->whole_length];
        if (used > 1 || *digit != '0')
            digits[used++] = *digit;
    }
    if (i < total && number->fraction_length)
        digits[used - 1] = '1';
    exponent += (long long)(total - i) - (long long)number->fraction_length;
    snprintf(digits + used, sizeof digits - used, "e%lld", exponent);
    double value = single ? strtof(digits, NULL) : strtod(digits, NULL);
    return number->negative ? -value : value;
}

/* With at most 15 digits both numbers are exact, so their quotient is rounded correctly. */
static double divide_decimal(const hr_decimal *number)
{
    int64_t digits = 0, scale = 1;
    for (size_t i = 0; i < number->whole_length; i++)
        digits = digits * 10 + (number->whole[i] - '0');
    for (size_t i = 0; i < number->fraction_length; i++, scale *= 10)
        digits = digits * 10 + (number->fraction[i] - '0');
    return (double)(number->negative ? -digits : digits) / (double)scale;
}

static bool read_special_real(const char *text, size_t length, double *out)
{
    bool negative = length == 4 && *text == '-';
    if (length != 3U + negative)
        return false;
    *out = *text == 'N' ? NAN : negative ? -INFINITY : INFINITY;
    return memcmp(text, "NaN", 3) == 0 || memcmp(text + negative, "INF", 3) == 0;
}

bool hr_real_read(const char *text, size_t length, bool single, double *out)
{
    size_t mark = 0;
    while (mark < length && (text[mark] | 32) != 'e')
        mark++;
    hr_decimal number, power = {0};
    if (!hr_decimal_read(text, mark, false, &number))
        return read_special_real(text, length, out);
    if (mark < length && !hr_decimal_read(text + mark + 1, length - mark - 1, true, &power))
        return false;
    long long exponent = 0;
    for (size_t i = 0; i < power.whole_length && i < 15; i++)
        exponent = exponent * 10 + (power.whole[i] - '0');
    if (!exponent && number.whole_length + number.fraction_length <= (single ? 7U : 15U))
        *out = single ? (float)divide_decimal(&number) : divide_decimal(&number);
    else
        *out = round_decimal(&number, power.negative ? -exponent : exponent, single);
    return true;
}
