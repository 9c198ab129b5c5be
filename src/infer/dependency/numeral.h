/* SPDX-License-Identifier: MIT */
/* The number that a value begins with, as a decimal, a date or "12px" does. */
#ifndef HR_INFER_DEPENDENCY_NUMERAL_H
#define HR_INFER_DEPENDENCY_NUMERAL_H

#include "base/text.h"

/* Amounts count thousandths, and stay within HR_MOST_AMOUNT of zero. */
typedef long long hr_amount;
#define HR_UNIT 1000LL
#define HR_MOST_AMOUNT (1000000000000000LL * HR_UNIT)

typedef struct hr_numeral {
    bool found;
    bool plain; /* a decimal, and nothing else */
    hr_amount amount;
    size_t start, end; /* of the sign, digits and any fraction that count */
    size_t width;      /* of the digits, if zeros pad them; otherwise 1 */
    size_t decimals;
} hr_numeral;

/* The text may be NULL. */
hr_numeral hr_numeral_read(const char *text);
/* The text, which has a numeral, with another amount in its place. */
const char *hr_numeral_write(hr_pool *pool, const char *text, hr_amount amount);

/* a + times * b, or the nearest amount to that. */
hr_amount hr_amount_add(hr_amount a, long long times, hr_amount b);

#endif
