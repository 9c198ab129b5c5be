/* SPDX-License-Identifier: MIT */
/* Nondeterministic automata on ranked trees, and Timbuk, their text format. docs/timbuk.md has the
 * syntax and the limits. */
#ifndef HR_AUTOMATON_TIMBUK_H
#define HR_AUTOMATON_TIMBUK_H

#include "automaton/automaton.h"

#define HR_TIMBUK_MAX_BYTES ((size_t)32 << 20)
/* Determinising gives up past this many states, or after looking at this many children. */
#define HR_MAX_SUBSETS 100000
#define HR_MAX_SUBSET_STEPS 40000000

typedef struct hr_nta_transition {
    hr_layer layer;
    hr_state target;
} hr_nta_transition;

typedef struct hr_nta {
    const hr_shape *shape;
    HR_VEC(bool) final; /* by state */
    HR_VEC(hr_nta_transition) transitions;
} hr_nta;

/* Raises an error with the label, line and column. */
hr_nta *hr_timbuk_parse(hr_pool *pool, const char *label, const char *bytes, size_t length);
hr_nta *hr_timbuk_read(hr_pool *pool, const char *path);
/* Whether the byte may be part of a name. */
bool hr_timbuk_is_name_byte(char byte);
/* Names the states q0, q1 and so on. Raises HR_ERR_INEXACT for a symbol that would not read back.
 */
void hr_timbuk_write(hr_text *out, const hr_nta *nta);

/* The reachable subsets, with the output 1 for those that hold a final state. Raises HR_ERR_LIMIT,
 * naming `label`. */
hr_automaton *hr_nta_determinise(hr_pool *pool, const hr_nta *nta, const char *label);
/* Shares the automaton's memory. Raises HR_ERR_INEXACT unless it is on ranked trees, with the
 * outputs 0 and 1. */
hr_nta *hr_nta_from_automaton(hr_pool *pool, const hr_automaton *automaton);

#endif
