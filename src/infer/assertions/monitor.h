/* SPDX-License-Identifier: MIT */
/* A *monitor* is a deterministic bottom-up automaton that reads just what stands at the spots of
 * one footprint, and accepts an element at the anchor if one assertion holds within it.
 *
 * It is stepwise (Carme, Niehren and Tommasi, 2004): the items at one spot are folded into a *list*
 * state, and the lists of an element's spots, one after the other, into a *prefix* state. The last
 * prefix is the state of the element. */
#ifndef HR_INFER_ASSERTIONS_MONITOR_H
#define HR_INFER_ASSERTIONS_MONITOR_H

#include "infer/assertions/probes.h"
#include "teacher/oracle.h"

#define HR_MOST_LIST_STATES 128

/* The transitions of one spot. The empty list and the empty prefix are state 0. */
typedef struct hr_stage {
    size_t items, lists;    /* numbers of states */
    const uint32_t *append; /* at list * items + item */
    const uint32_t *extend; /* at prefix * lists + list, for the parent's prefix before this spot */
    const hr_cell *cells;   /* the states of an attribute's or a text's values */
} hr_stage;

typedef struct hr_monitor {
    const hr_footprint *footprint;
    hr_stage *stages; /* by spot */
    hr_state_bits accepting;
    bool violated;        /* by some test */
    uint64_t tests;       /* that it passed after its last change */
    const char *obstacle; /* NULL, or why it was not learned */
} hr_monitor;

typedef struct hr_monitor_task {
    hr_oracle *oracle;
    size_t member, assertion;
    const hr_footprint *footprint;
    uint64_t seed;
} hr_monitor_task;

hr_monitor hr_monitor_learn(hr_pool *pool, const hr_monitor_task *task);

#endif
