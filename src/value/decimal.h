/* SPDX-License-Identifier: MIT */
/* Exact arithmetic on decimal numbers of any size, as text. Arguments must be valid decimals.
 * Results have no sign, point or zero that they can do without. */
#ifndef HR_VALUE_DECIMAL_H
#define HR_VALUE_DECIMAL_H

#include "base/pool.h"
#include "value/datatype.h"

hr_decimal hr_decimal_of(const char *text);
const char *hr_decimal_text(hr_pool *pool, hr_decimal number);
hr_order hr_decimal_order(const char *a, const char *b);
/* a + sign * b, where `sign` is 1 or -1. */
const char *hr_decimal_add(hr_pool *pool, const char *a, int sign, const char *b);
/* Halfway between the two, cut off after `places` digits of fraction. */
const char *hr_decimal_middle(hr_pool *pool, const char *a, const char *b, size_t places);
/* 10 to the power of `exponent`. */
const char *hr_decimal_power(hr_pool *pool, int exponent);

#endif
