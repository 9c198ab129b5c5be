/* SPDX-License-Identifier: MIT */
/* A value class for one thread that tests it very often. After a while it gets a table that accepts
 * the usual values with one look-up for each byte, whatever the class's types and facets. All that
 * the table does not accept is judged in full. */
#ifndef HR_VALUE_VALUE_TESTER_H
#define HR_VALUE_VALUE_TESTER_H

#include "value/value.h"

/* The first two states lead only to themselves. */
enum {
    HR_TESTER_UNKNOWN, /* a move on the way has not been worked out */
    HR_TESTER_BEYOND,  /* a byte on the way is not printable ASCII */
    HR_TESTER_START
};

/* What the testers of one thread share. */
typedef struct hr_tester_budget {
    size_t patience; /* so many tests come before a table */
    size_t states;   /* that may yet be added, at half a KiB each */
} hr_tester_budget;

#define HR_TESTER_BUDGET                                                                           \
    {                                                                                              \
        1000, 4096                                                                                 \
    }

/* Start one as (hr_value_tester){.value = ..., .pool = ..., .budget = ...}. */
typedef struct hr_value_tester {
    size_t reach;      /* the table takes shorter strings; 0 if there is none */
    uint16_t *moves;   /* 256 for each state */
    uint64_t *lengths; /* by state: a bit for each length that is accepted there */
    const hr_value *value;
    hr_pool *pool;
    hr_tester_budget *budget;
    size_t tests;
    struct hr_tester_product *product;
} hr_value_tester;

/* The rest of hr_tester_accepts, whose table has ended in `state`. */
bool hr_tester_judge(hr_value_tester *tester, size_t state, const char *text, size_t length,
                     const hr_prefix_scope *scope);

/* As hr_value_accepts_in. */
static inline bool hr_tester_accepts(hr_value_tester *tester, const char *text, size_t length,
                                     const hr_prefix_scope *scope)
{
    size_t state = HR_TESTER_BEYOND;
    if (length < tester->reach) {
        const uint16_t *moves = tester->moves;
        const unsigned char *at = (const unsigned char *)text, *end = at + length;
        state = length & 1 ? moves[HR_TESTER_START * 256 + *at++] : HR_TESTER_START;
        /* The byte's part of the address does not wait for the state. */
        for (; at < end; at += 2) {
            state = (moves + at[0])[state * 256];
            state = (moves + at[1])[state * 256];
        }
        if (tester->lengths[state] >> length & 1)
            return true;
    }
    return hr_tester_judge(tester, state, text, length, scope);
}

#endif
