/* SPDX-License-Identifier: MIT */
/* A model as two constant arrays, holding only what checking needs.
 *
 * The numbers are, in order: whether names are literal; the value classes; the attributes; the
 * patterns, parts first; the rules; the start; the ignored attributes; the keys; the keys by path;
 * the assertions. A list begins with its length, and a value class with one more than that, or 0
 * for none. A string is its index plus one, or 0 for none, and a name is two strings. */
#ifndef HR_EXPORT_C_PACKED_H
#define HR_EXPORT_C_PACKED_H

#include "model/model.h"

typedef struct hr_packed {
    const uint32_t *numbers;
    const char *const *strings;
} hr_packed;

/* The model of an exported validator, which the export defines. */
hr_packed hr_packed_model(void);
hr_model *hr_unpack_model(hr_pool *parent, hr_packed packed);

#endif
