/* SPDX-License-Identifier: MIT */
/* Pattern constructors that use the laws of regular expressions to keep their results short. The
 * patterns hold HR_SYMBOL leaves only, and no interleaves. NULL stands for a pattern that could not
 * be had, and a constructor that is given one returns NULL. */
#ifndef HR_PATTERN_EXPRESS_ALGEBRA_H
#define HR_PATTERN_EXPRESS_ALGEBRA_H

#include "base/map.h"
#include "pattern/pattern.h"

/* Start one with a pool and a store in that pool. */
typedef struct hr_algebra {
    hr_pool *pool;
    hr_patterns *store;
    hr_map measures, folded; /* by id */
} hr_algebra;

typedef struct hr_measure {
    uint64_t leaves;
    uint64_t cost; /* about what it takes to read the pattern */
    uint32_t first_letter;
} hr_measure;

const hr_measure *hr_algebra_measure(hr_algebra *algebra, const hr_pattern *pattern);

/* Takes out common prefixes and suffixes, and joins neighbouring counts. */
const hr_pattern *hr_algebra_choice(hr_algebra *algebra, const hr_pattern *const *parts,
                                    size_t count);
/* Takes copies of a repeat's body into the repeat, and writes (x y)* x as x (y x)*. */
const hr_pattern *hr_algebra_sequence(hr_algebra *algebra, const hr_pattern *const *parts,
                                      size_t count);
const hr_pattern *hr_algebra_either(hr_algebra *algebra, const hr_pattern *a, const hr_pattern *b);
const hr_pattern *hr_algebra_then(hr_algebra *algebra, const hr_pattern *a, const hr_pattern *b);
const hr_pattern *hr_algebra_repeat(hr_algebra *algebra, const hr_pattern *part, uint32_t min,
                                    uint32_t max);
/* The pattern for the same words, read backwards. */
const hr_pattern *hr_algebra_reverse(hr_algebra *algebra, const hr_pattern *pattern);
/* Writes x y x y x y as (x y){3}. This hides prefixes and suffixes, so it comes last. */
const hr_pattern *hr_algebra_fold(hr_algebra *algebra, const hr_pattern *pattern);

#endif
