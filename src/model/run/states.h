/* SPDX-License-Identifier: MIT */
/* A model's deterministic automaton, built as far as documents reach.
 *
 * A state belongs to an open element: it lists the rules that the element may yet match, each with
 * what is left of its content. Only rules that the parent can use are tried. */
#ifndef HR_MODEL_RUN_STATES_H
#define HR_MODEL_RUN_STATES_H

#include "model/run/plan.h"

typedef struct hr_run_state hr_run_state;

typedef struct hr_candidate {
    uint32_t rule; /* one past the model's last stands for the document */
    const hr_pattern *rest;
} hr_candidate;

/* What moves an automaton, and the number that tells which of its kind. */
typedef enum hr_move {
    HR_MOVE_OPEN,      /* to a child's first state; its symbol */
    HR_MOVE_CHILD,     /* over a child; the state with the rules that it matched */
    HR_MOVE_ATTRIBUTE, /* its symbol */
    HR_MOVE_TEXT,      /* an hr_run_kind */
    HR_MOVE_AGAIN,     /* a counted child comes a second time; its symbol */
    HR_MOVE_MARKUP,    /* an HR_REFUSES_ flag */
    HR_MOVE_DROP       /* a rule lacks a required child; the rule */
} hr_move;

typedef enum hr_run_kind {
    HR_RUN_SOLID,  /* not blank */
    HR_RUN_BESIDE, /* blank, beside child elements */
    HR_RUN_BLANK,  /* blank, and all that the element holds */
    HR_RUN_EMPTY   /* the element holds nothing */
} hr_run_kind;

/* A tree of the answers that an edge's value classes have given so far. */
typedef struct hr_answer_tree {
    hr_run_state *target;
    struct hr_answer_tree *after[2];
} hr_answer_tree;

typedef struct hr_edge {
    uint64_t key;
    bool counted;           /* HR_MOVE_OPEN: some candidate's plan counts this child */
    HR_VEC(uint32_t) tests; /* the value classes that decide where an attribute or text leads */
    hr_answer_tree outcome;
    /* A short cut, once known: the only test, and where passing it leads. */
    hr_value_tester *sole_test;
    hr_run_state *sole_target;
    /* The user's, for HR_MOVE_OPEN: the rules that such a child last matched, and where that led.
     */
    hr_run_state *last_matched, *last_after;
} hr_edge;

struct hr_run_state {
    uint32_t count; /* of candidates; none is the dead state */
    uint32_t id;
    const hr_candidate *at; /* by rule */
    unsigned refuses;       /* what any of them refuses */
    bool has_required;      /* some candidate's plan requires children */
    bool attributes_decide; /* among the candidates, or in the plan of one */
    hr_run_state *closed;   /* after the last attribute; NULL until known */
    hr_run_state *ended;    /* the rules that match if the element ends here; NULL until known */
    hr_edge *solid;         /* the edge for text that is not blank; NULL until known */
    hr_edge **edges;        /* an open hash table */
    uint32_t edge_mask, edge_count;
    hr_run_state *same_hash;
};

typedef struct hr_states {
    hr_pool *pool; /* holds everything here; a cache is bounded by starting a new one */
    hr_symbols *symbols;
    hr_patterns *store;
    hr_plan *plans;
    hr_map by_hash;
    uint32_t count;
    HR_VEC(hr_candidate) building;
    hr_pattern_list leaves;
    bool *verdicts; /* by value class: its answer to the latest value */
} hr_states;

hr_states *hr_states_new(hr_pool *parent, hr_symbols *symbols);
const hr_plan *hr_states_plan(hr_states *states, uint32_t rule);
/* The state before the root, which must match `start`, a pattern of any store. */
hr_run_state *hr_state_of_document(hr_states *states, const hr_pattern *start);
/* The first state of an element that may match the rules of those leaves that take the symbol. */
hr_run_state *hr_state_of_element(hr_states *states, const hr_pattern_list *leaves,
                                  const hr_name_symbol *symbol);

typedef const hr_pattern *hr_candidate_map(hr_states *states, const hr_candidate *candidate,
                                           const void *argument);
/* The state with what `map` makes of each rest. `state` may belong to other states. */
hr_run_state *hr_state_map(hr_states *states, const hr_run_state *state, hr_candidate_map *map,
                           const void *argument);

/* These fill in `closed` and `ended`. */
hr_run_state *hr_state_close(hr_states *states, hr_run_state *state);
hr_run_state *hr_state_end(hr_states *states, hr_run_state *state);

/* `subject` is the move's symbol or state, if it has one. */
hr_edge *hr_edge_add(hr_states *states, hr_run_state *state, hr_move move, uint32_t number,
                     const void *subject);
/* Where an attribute's or a text's edge leads with this value. */
hr_run_state *hr_edge_follow(hr_states *states, const hr_run_state *state, hr_edge *edge,
                             const hr_name_symbol *symbol, const char *value, size_t length);

/* The same where the caller has put the answers of the edge's tests into `verdicts`. */
hr_run_state *hr_edge_follow_verdicts(hr_states *states, const hr_run_state *state, hr_edge *edge,
                                      const hr_name_symbol *symbol);

static inline uint64_t hr_edge_key(hr_move move, uint32_t number)
{
    return (uint64_t)number << 3 | move;
}

static inline hr_edge **hr_edge_slot(const hr_run_state *state, uint64_t key)
{
    uint32_t at = (uint32_t)(key * 0x9e3779b97f4a7c15U >> 40) & state->edge_mask;
    while (state->edges[at] && state->edges[at]->key != key)
        at = (at + 1) & state->edge_mask;
    return &state->edges[at];
}

static inline hr_edge *hr_edge_of(hr_states *states, hr_run_state *state, hr_move move,
                                  uint32_t number, const void *subject)
{
    hr_edge *edge = *hr_edge_slot(state, hr_edge_key(move, number));
    return edge ? edge : hr_edge_add(states, state, move, number, subject);
}

#endif
