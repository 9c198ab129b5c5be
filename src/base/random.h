/* SPDX-License-Identifier: MIT */
/* Seeded pseudo-random numbers, the same on every machine. */
#ifndef HR_BASE_RANDOM_H
#define HR_BASE_RANDOM_H

#include "base/hash.h"

#include <stdbool.h>

/* Start one as (hr_random){seed, 0}. */
typedef struct hr_random {
    uint64_t seed, drawn;
} hr_random;

static inline uint64_t hr_random_next(hr_random *random)
{
    return hr_hash_mix(random->seed, ++random->drawn * 0x9e3779b97f4a7c15U);
}

/* A number below `bound`, or 0 if that is 0. */
static inline size_t hr_random_below(hr_random *random, size_t bound)
{
    return bound ? (size_t)(hr_random_next(random) % bound) : 0;
}

static inline bool hr_random_percent(hr_random *random, unsigned percent)
{
    return hr_random_below(random, 100) < percent;
}

#endif
