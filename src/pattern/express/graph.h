/* SPDX-License-Identifier: MIT */
/* A partial deterministic automaton whose letters stand for patterns, and the ways to write one as
 * a pattern. Each way cuts the automaton into smaller ones, and puts their patterns together. */
#ifndef HR_PATTERN_EXPRESS_GRAPH_H
#define HR_PATTERN_EXPRESS_GRAPH_H

#include "pattern/express/algebra.h"

#define HR_NO_STATE UINT32_MAX

typedef struct hr_graph {
    hr_pool *pool; /* holds the graph, and what is made while working on it */
    uint32_t states, letters, start;
    uint32_t *next; /* a state, or HR_NO_STATE */
    bool *accepting;
    const hr_pattern **labels; /* by letter */
} hr_graph;

static inline uint32_t *hr_graph_row(const hr_graph *graph, size_t state)
{
    return graph->next + state * graph->letters;
}

/* Without transitions, accepting states or labels. */
hr_graph hr_graph_new(hr_pool *pool, size_t states, size_t letters);
/* A copy to be changed, with two more states. State `graph->states` is its start, and behaves as
 * `from` does; the one after it accepts, and has no transitions. */
hr_graph hr_graph_draft(const hr_graph *graph, uint32_t from);
/* The minimal graph, numbered breadth first from its start, without dead states, unused letters
 * or letters that behave alike. It has no states at all if it accepts nothing. */
hr_graph hr_graph_reduce(hr_pool *pool, hr_algebra *algebra, const hr_graph *graph);
/* By state, a number for its strongly connected component. Transitions never lead to lower ones. */
uint32_t *hr_graph_components(const hr_graph *graph);
bool hr_graph_enters(const hr_graph *graph, uint32_t state);
size_t hr_graph_transitions(const hr_graph *graph);

typedef struct hr_expresser {
    hr_algebra algebra;
    hr_map known;    /* by the hash of a reduced graph */
    bool characters; /* the letters are characters, not elements */
    size_t max_leaves, depth;
    uint64_t work; /* the cells of all the graphs so far */
} hr_expresser;

/* The pattern for any graph, or NULL if it is too large. */
const hr_pattern *hr_express(hr_expresser *expresser, const hr_graph *graph);

/* Each way takes a reduced graph with a transition. It returns false if it does not apply, and
 * otherwise sets `*result` as hr_express would. */
typedef bool hr_way(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result);

/* These repeat no letter, and suffice for every expression in which each letter occurs once. */
hr_way hr_express_count, hr_express_sequence, hr_express_loop, hr_express_choice, hr_express_step;
/* Splits the words by their first letter. It applies if no transition leads to the start. */
hr_way hr_express_branches;
/* Splits the words at each visit to `state`. */
const hr_pattern *hr_express_around(hr_expresser *expresser, const hr_graph *graph, uint32_t state);
/* These find shorter patterns for some languages. */
hr_way hr_express_tails, hr_express_fields, hr_express_lengths, hr_express_backwards;

#endif
