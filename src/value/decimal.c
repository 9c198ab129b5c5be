/* SPDX-License-Identifier: MIT */
#include "value/decimal.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

hr_decimal hr_decimal_of(const char *text)
{
    hr_decimal number;
    hr_decimal_read(text, strlen(text), false, &number);
    return number;
}

const char *hr_decimal_text(hr_pool *pool, hr_decimal number)
{
    while (number.fraction_length && number.fraction[number.fraction_length - 1] == '0')
        number.fraction_length--;
    for (; number.whole_length && *number.whole == '0'; number.whole++)
        number.whole_length--;
    hr_text text = {.pool = pool};
    hr_text_add(&text, number.negative && number.whole_length + number.fraction_length ? "-" : "");
    hr_text_add(&text, number.whole_length ? "" : "0");
    hr_text_append(&text, number.whole, number.whole_length);
    hr_text_add(&text, number.fraction_length ? "." : "");
    hr_text_append(&text, number.fraction, number.fraction_length);
    return text.bytes;
}

hr_order hr_decimal_order(const char *a, const char *b)
{
    hr_decimal first = hr_decimal_of(a), second = hr_decimal_of(b);
    return hr_decimal_compare(&first, &second);
}

/* The digit at `index` of the number written with `whole` digits before the point. */
static int digit_at(const hr_decimal *number, size_t whole, size_t index)
{
    if (index >= whole)
        return index - whole < number->fraction_length ? number->fraction[index - whole] - '0' : 0;
    size_t padding = whole - number->whole_length;
    return index < padding ? 0 : number->whole[index - padding] - '0';
}

static size_t larger_size(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* The digits of the result are in one piece, with a spare zero at the end. */
static hr_decimal add_decimals(hr_pool *pool, hr_decimal a, hr_decimal b, char **digits)
{
    bool subtract = a.negative != b.negative, negative = a.negative;
    a.negative = b.negative = false;
    if (hr_decimal_compare(&a, &b) == HR_LESS) {
        hr_decimal smaller = a;
        a = b;
        b = smaller;
        negative ^= subtract;
    }
    size_t whole = a.whole_length + 1;
    size_t fraction = larger_size(a.fraction_length, b.fraction_length) + 1;
    *digits = hr_alloc(pool, whole + fraction, 1);
    int carry = 0;
    for (size_t i = whole + fraction; i-- > 0;) {
        int sum = digit_at(&a, whole, i) + (subtract ? -1 : 1) * digit_at(&b, whole, i) + carry;
        carry = sum < 0 ? -1 : sum / 10;
        (*digits)[i] = (char)('0' + sum - 10 * carry);
    }
    return (hr_decimal){*digits, *digits + whole, whole, fraction, negative};
}

const char *hr_decimal_add(hr_pool *pool, const char *a, int sign, const char *b)
{
    hr_decimal second = hr_decimal_of(b);
    second.negative ^= sign < 0;
    char *digits;
    return hr_decimal_text(pool, add_decimals(pool, hr_decimal_of(a), second, &digits));
}

const char *hr_decimal_middle(hr_pool *pool, const char *a, const char *b, size_t places)
{
    char *digits;
    hr_decimal sum = add_decimals(pool, hr_decimal_of(a), hr_decimal_of(b), &digits);
    int rest = 0;
    for (size_t i = 0; i < sum.whole_length + sum.fraction_length; i++) {
        rest = rest * 10 + digits[i] - '0';
        digits[i] = (char)('0' + rest / 2);
        rest %= 2;
    }
    if (sum.fraction_length > places)
        sum.fraction_length = places;
    return hr_decimal_text(pool, sum);
}

const char *hr_decimal_power(hr_pool *pool, int exponent)
{
    size_t length = (size_t)abs(exponent) + (exponent < 0 ? 2 : 1);
    char *text = hr_format(pool, "%0*d", (int)length, 0);
    text[exponent < 0 ? length - 1 : 0] = '1';
    if (exponent < 0)
        text[1] = '.';
    return text;
}
