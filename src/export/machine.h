/* SPDX-License-Identifier: MIT */
/* The minimal automaton of a pattern's children, and back to a deterministic pattern. */
#ifndef HR_EXPORT_MACHINE_H
#define HR_EXPORT_MACHINE_H

#include "pattern/pattern.h"

#define HR_NO_STATE UINT32_MAX

/* Without a dead state. State 0 is the start. */
typedef struct hr_machine {
    size_t states;
    hr_pattern_list letters; /* the pattern's leaves */
    uint32_t *next;          /* next[state * letters.count + letter], or HR_NO_STATE */
    bool *accepting;
} hr_machine;

/* The pattern is of `store`, matches something and has no attributes. NULL past `max_states`. */
const hr_machine *hr_machine_new(hr_pool *pool, hr_patterns *store, const hr_pattern *pattern,
                                 size_t max_states);
/* A pattern that needs no look-ahead. NULL if there is none, or only one past `max_leaves`. */
const hr_pattern *hr_machine_pattern(hr_pool *pool, hr_patterns *store, const hr_machine *machine,
                                     size_t max_leaves);

#endif
