/* SPDX-License-Identifier: MIT */
/* Deterministic bottom-up automata over a shape, with an output for each state.
 *
 * A layer of states that has no transition leads to HR_DEAD, a state that is not stored: its output
 * is 0, and every layer that holds it leads back to it. So sparse automata stay small. */
#ifndef HR_AUTOMATON_AUTOMATON_H
#define HR_AUTOMATON_AUTOMATON_H

#include "automaton/forest.h"

/* The most layers that an operation or a learner goes through. */
#define HR_MAX_TRANSITIONS 4000000

struct hr_automaton {
    hr_pool *pool;
    const hr_shape *shape;
    hr_ids outputs;   /* by state */
    hr_layers layers; /* normalised, over states */
    hr_ids targets;   /* by layer; may be HR_DEAD */
};

/* An automaton without states. The shape must outlive it, and all that is made from it. */
hr_automaton *hr_ta_new(hr_pool *pool, const hr_shape *shape);
hr_automaton *hr_ta_copy(hr_pool *pool, const hr_automaton *automaton);
hr_state hr_ta_add_state(hr_automaton *automaton, hr_output output);
/* Sets the transition of a normalised layer, and returns the layer's number. */
uint32_t hr_ta_set(hr_automaton *automaton, hr_layer layer, hr_state target);
/* Where a normalised layer leads. */
hr_state hr_ta_step(const hr_automaton *automaton, hr_layer layer);

static inline hr_output hr_ta_output(const hr_automaton *automaton, hr_state state)
{
    return state == HR_DEAD ? 0 : automaton->outputs.at[state];
}

/* The number of states, with HR_DEAD if some layer leads to it. */
size_t hr_ta_size(const hr_automaton *automaton, hr_pool *scratch);
/* The state of each member of the set. */
hr_state *hr_ta_run_all(hr_pool *pool, const hr_automaton *automaton, const hr_subtrees *set);

/* Runs one automaton on many trees of a forest, remembering the states of shared subtrees. Start
 * one as (hr_runner){.pool = pool, .automaton = automaton, .forest = forest}, and again when the
 * automaton has changed. The forest may grow and be cut. */
typedef struct hr_runner {
    hr_pool *pool;
    const hr_automaton *automaton;
    const hr_forest *forest;
    HR_VEC(struct hr_run_memo) memos; /* by tree */
    hr_ids stack, buffer;
} hr_runner;

hr_state hr_ta_run(hr_runner *runner, hr_tree tree);

/* Without the states that no tree reaches, and those from which no context leads to an output
 * other than 0. Every transition that is left leads to a stored state. */
hr_automaton *hr_ta_trim(hr_pool *pool, const hr_automaton *automaton);
/* The trimmed automaton with the fewest states that gives every tree the same output. */
hr_automaton *hr_ta_minimise(hr_pool *pool, const hr_automaton *automaton);
/* The automaton on `count` states in which state q is renamed[q]. A state renamed HR_DEAD loses its
 * transitions. States that get one name must behave alike. */
hr_automaton *hr_ta_rename(hr_pool *pool, const hr_automaton *automaton, const hr_state *renamed,
                           size_t count);

/* These two need equal shapes, and raise HR_ERR_LIMIT if the product is too large. */

/* The reachable part of the product, whose output is `combine` of the two outputs. */
hr_automaton *hr_ta_product(hr_pool *pool, const hr_automaton *a, const hr_automaton *b,
                            hr_combine_fn *combine, void *user);
/* A tree with the fewest nodes on which the outputs differ, or HR_NO_TREE. */
hr_tree hr_ta_difference(const hr_automaton *a, const hr_automaton *b, hr_forest *forest,
                         hr_pool *scratch);

#endif
