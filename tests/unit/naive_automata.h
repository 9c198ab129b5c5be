/* SPDX-License-Identifier: MIT */
/* Random automata, and slow but plain algorithms to check the library's against. They list layers
 * by themselves, and reach automata through the public interface only. */
#ifndef HR_TESTS_NAIVE_AUTOMATA_H
#define HR_TESTS_NAIVE_AUTOMATA_H

#include "base/pool.h"
#include "base/random.h"

#include <hedgerow/automaton.h>

enum {
    MOST_STATES = 24, /* with the dead state */
    MOST_CHILDREN = 40
};

typedef struct test_layer {
    size_t symbol, count;
    hr_state children[MOST_CHILDREN];
} test_layer;

typedef HR_VEC(test_layer) test_layers;

/* A shape, and what the tests know of it. Everything made in it is freed with the pool. */
typedef struct world {
    hr_pool *pool;
    hr_context *context;
    const hr_shape *shape;
    size_t bound; /* for symbols of any arity */
} world;

/* Every layer over 0 .. n-1. */
test_layers all_layers(const world *in, size_t n);
/* Has the automaton freed with the pool. */
hr_automaton *kept(const world *in, hr_automaton *automaton);
hr_automaton *random_automaton(const world *in, hr_random *random, size_t states, size_t outputs,
                               unsigned dead_percent);
/* The number of states of the minimal complete automaton, by filling a table of pairs. */
size_t naive_size(const world *in, const hr_automaton *automaton);
/* The fewest nodes of a tree on which the two differ, or 0 if there is none. */
size_t naive_difference(const world *in, const hr_automaton *a, const hr_automaton *b);

#endif
