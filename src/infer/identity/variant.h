/* SPDX-License-Identifier: MIT */
/* Strings that differ from a value and are likely to be of its kind, and the words of a value. */
#ifndef HR_INFER_IDENTITY_VARIANT_H
#define HR_INFER_IDENTITY_VARIANT_H

#include "base/text.h"

typedef enum hr_id_style {
    HR_ID_SUFFIX,     /* "a7" becomes "a7a", "a7b" */
    HR_ID_COUNT_UP,   /* "a8", "a9" */
    HR_ID_LETTERS,    /* "b7", "c7" */
    HR_ID_COUNT_DOWN, /* "a6", "a5" */
    HR_ID_STYLES
} hr_id_style;

/* Variant number `n`, from 1, or NULL if the style has no such variant of this value. */
const char *hr_id_variant(hr_pool *pool, const char *value, hr_id_style style, unsigned n);
/* The first variant that is not one of `used`, or NULL. */
const char *hr_id_unused_variant(hr_pool *pool, const char *value, hr_id_style style,
                                 const hr_strings *used);

/* Moves `*text` to its next blank-separated word and returns that word's length; 0 at the end. */
size_t hr_id_word(const char **text);
/* The words with one space between them. */
const char *hr_id_collapse(hr_pool *pool, const char *text);

#endif
