/* SPDX-License-Identifier: MIT */
#include "infer/dependency/numeral.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum {
    UNIT_DECIMALS = 3
};

hr_amount hr_amount_add(hr_amount a, long long times, hr_amount b)
{
    if (times && llabs(b) > 2 * HR_MOST_AMOUNT / llabs(times))
        return (times < 0) == (b < 0) ? HR_MOST_AMOUNT : -HR_MOST_AMOUNT;
    a += times * b;
    return a > HR_MOST_AMOUNT ? HR_MOST_AMOUNT : a < -HR_MOST_AMOUNT ? -HR_MOST_AMOUNT : a;
}

hr_numeral hr_numeral_read(const char *text)
{
    if (!text)
        return (hr_numeral){0};
    hr_numeral numeral = {.start = strspn(text, " \t\r\n"), .width = 1};
    const char *sign = text + numeral.start, *at = sign + (*sign == '-' || *sign == '+');
    size_t digits = strspn(at, DIGITS);
    size_t decimals = at[digits] == '.' ? strspn(at + digits + 1, DIGITS) : 0;
    const char *after = at + digits + (decimals ? decimals + 1 : 0);
    /* Of "1.2.3" only the 1 counts. */
    decimals = *after == '.' ? 0 : decimals;
    numeral.found = digits + decimals > 0;
    numeral.plain = numeral.found && !*after;
    if (digits > 1 && !decimals && (*at == '0' || *after == '-' || *after == ':'))
        numeral.width = digits < 20 ? digits : 1;
    for (; digits > 0; digits--)
        numeral.amount = hr_amount_add((*at++ - '0') * HR_UNIT, 10, numeral.amount);
    at += decimals > 0;
    for (hr_amount step = HR_UNIT / 10; step && numeral.decimals < decimals; step /= 10) {
        numeral.amount = hr_amount_add(numeral.amount, *at++ - '0', step);
        numeral.decimals++;
    }
    numeral.amount *= *sign == '-' ? -1 : 1;
    numeral.end = (size_t)(at - text);
    return numeral;
}

const char *hr_numeral_write(hr_pool *pool, const char *text, hr_amount amount)
{
    hr_numeral old = hr_numeral_read(text);
    char *fraction = hr_format(pool, ".%03lld", llabs(amount) % HR_UNIT);
    size_t decimals = UNIT_DECIMALS;
    while (decimals > old.decimals && fraction[decimals] == '0')
        decimals--;
    fraction[decimals ? decimals + 1 : 0] = '\0';
    const char *sign = amount < 0 ? "-" : text[old.start] == '+' ? "+" : "";
    return hr_format(pool, "%.*s%s%0*lld%s%s", (int)old.start, text, sign, (int)old.width,
                     llabs(amount) / HR_UNIT, fraction, text + old.end);
}
