/* SPDX-License-Identifier: MIT */
/* The generic learner: the minimal automaton of any shape, from membership and equivalence
 * queries. docs/algorithm.md describes it. */
#ifndef HR_LEARN_LEARNER_H
#define HR_LEARN_LEARNER_H

#include "automaton/automaton.h"
#include "base/context.h"

/* The most cells of a table, which bounds the membership queries of one run. */
#define HR_MAX_CELLS 6000000

/* The functions may raise. They may add to the forest, but its numbers last for one call. */
typedef struct hr_tree_teacher {
    void (*member)(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                   hr_output *outputs);
    /* Appends nothing to accept the hypothesis. Otherwise the trees and their subtrees are the
     * counterexample, and the hypothesis is wrong on one of the trees. `pool` lasts for the call.
     */
    void (*refute)(void *user, hr_pool *pool, hr_forest *forest, const hr_automaton *hypothesis,
                   hr_ids *counterexample);
    /* Optional. False promises the output 0 for every tree that has the symbol `child` at index
     * `at` below `parent`, or at any index for HR_NO_ID. That spares the queries, and in a
     * discrimination tree the rows too. Over an unordered shape, the index must not matter. */
    bool (*nests)(void *user, uint32_t parent, uint32_t at, uint32_t child);
    void *user;
} hr_tree_teacher;

typedef struct hr_learner_task {
    const hr_shape *shape;
    hr_tree_teacher teacher;
    hr_variant variant;
    size_t max_states;  /* with the dead state; 0 for no bound */
    size_t max_queries; /* 0 for HR_MAX_CELLS */
    hr_context *trace;  /* logs each step, if it wants HR_LOG_TRACE; may be NULL */

    /* Results, kept current so that they also hold after a raise. */
    uint64_t queries, rounds;
    bool gave_up; /* the error is the learner's own, not one of the teacher's functions' */
} hr_learner_task;

/* The hypothesis that the teacher accepted. It is minimal, but may store its dead state. Raises
 * HR_ERR_LIMIT past `max_states`, `max_queries`, HR_MAX_CELLS or HR_MAX_TRANSITIONS, and
 * HR_ERR_TEACHER for a counterexample that the teacher's own answers do not bear out. */
hr_automaton *hr_learn_automaton(hr_pool *pool, hr_learner_task *task);

/* A teacher that knows the automaton, and gives smallest counterexamples. For one task. */
hr_tree_teacher hr_exact_teacher(hr_pool *pool, const hr_automaton *target);

#endif
