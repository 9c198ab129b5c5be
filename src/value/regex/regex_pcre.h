/* SPDX-License-Identifier: MIT */
/* PCRE2, kept within a limit on backtracking. */
#ifndef HR_VALUE_REGEX_REGEX_PCRE_H
#define HR_VALUE_REGEX_REGEX_PCRE_H

#include "base/pool.h"

#include <stdbool.h>

/* Steps that one match may take. */
#define HR_BACKTRACK_LIMIT 100000

typedef struct hr_pcre hr_pcre;

typedef enum hr_pcre_result {
    HR_PCRE_NO_MATCH,
    HR_PCRE_MATCH,
    HR_PCRE_GAVE_UP
} hr_pcre_result;

/* NULL if PCRE2 refuses the source. With `jit`, machine code where the platform has it. */
const hr_pcre *hr_pcre_new(hr_pool *pool, const char *source, bool jit);
/* Any number of threads may match at once. Machine code runs without allocating. */
hr_pcre_result hr_pcre_match(const hr_pcre *pcre, const char *text, size_t length);

#endif
