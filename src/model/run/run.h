/* SPDX-License-Identifier: MIT */
/* Running a model's automaton over the events of a document, with the keys left aside. A step that
 * returns false has changed nothing, so that the caller can look for the cause. The steps are
 * inline because they are nearly all that checking costs. */
#ifndef HR_MODEL_RUN_RUN_H
#define HR_MODEL_RUN_RUN_H

#include "model/run/states.h"
#include "value/value.h"

/* When the states fill this much memory, all but those of the open elements are forgotten. */
#define HR_STATE_CACHE_SIZE ((size_t)4 << 20)
/* What the open elements' states may need by themselves. */
#define HR_MAX_STATE_SIZE ((size_t)32 << 20)

typedef struct hr_frame {
    hr_run_state *state;
    hr_run_state *first; /* before the attributes */
    uint64_t serial;
    size_t counted; /* the height of the run's `counted` when the element began */
    bool has_children;
} hr_frame;

/* A child that an open element has counted, and the `seen_in` to give back when that ends. */
typedef struct hr_counted {
    hr_name_symbol *symbol;
    uint64_t seen_in;
} hr_counted;

typedef struct hr_run {
    hr_pool *pool;
    hr_symbols *symbols;
    hr_states *states;
    hr_run_state *start;           /* before a root of the model's own choosing; NULL until known */
    hr_frame *frames, *top, *last; /* the first frame is the document's */
    HR_VEC(hr_counted) counted;
    HR_VEC(hr_run_state *) kept; /* the caller's: states that must not be forgotten */
    uint64_t serial;
    size_t cache_size;
    uint32_t states_weighed; /* how many states there were when the cache was last weighed */
    uint32_t generation;     /* changes when states are forgotten */
} hr_run;

/* The model must outlive the run, unchanged. */
hr_run *hr_run_new(hr_pool *pool, const hr_model *model);
/* Starts a document, whose root must match `start`, or the model's start if that is NULL. */
void hr_run_begin(hr_run *run, const hr_pattern *start);
/* Keeps the cache within its bound. Afterwards only `frames` and `kept` hold valid states. */
void hr_run_weigh(hr_run *run);
void hr_run_grow(hr_run *run);
/* Notes that the current element has a child with this symbol. */
void hr_run_count(hr_run *run, hr_name_symbol *symbol);
/* hr_run_first for a child that a plan counts. */
hr_run_state *hr_run_first_counted(hr_run *run, hr_name_symbol *symbol, hr_run_state *first);
/* Of the rules in `matched`, those whose required children have all come. */
hr_run_state *hr_run_complete(hr_run *run, hr_run_state *matched);

/* Announces a child, and returns its first state; NULL if the child is not allowed. */
static inline hr_run_state *hr_run_first(hr_run *run, hr_name_symbol *symbol)
{
    if (run->states->count != run->states_weighed)
        hr_run_weigh(run);
    hr_edge *edge = hr_edge_of(run->states, run->top->state, HR_MOVE_OPEN, symbol->id, symbol);
    if (!edge->outcome.target->count)
        return NULL;
    return edge->counted ? hr_run_first_counted(run, symbol, edge->outcome.target)
                         : edge->outcome.target;
}

/* Makes the child the current element. */
static inline void hr_run_push(hr_run *run, hr_run_state *first)
{
    if (run->top == run->last)
        hr_run_grow(run);
    run->top->has_children = true;
    *++run->top = (hr_frame){first, first, ++run->serial, run->counted.count, false};
}

static inline bool hr_run_move_to(hr_run *run, hr_run_state *state)
{
    if (state->count)
        run->top->state = state;
    return state->count != 0;
}

static inline __attribute__((always_inline)) hr_run_state *
hr_run_target(hr_run *run, hr_run_state *from, hr_edge *edge, const hr_name_symbol *symbol,
              const char *value, size_t length)
{
    if (edge->sole_target && hr_tester_accepts(edge->sole_test, value, length, run->symbols->scope))
        return edge->sole_target;
    return edge->tests.count ? hr_edge_follow(run->states, from, edge, symbol, value, length)
                             : edge->outcome.target;
}

/* The state after an attribute. */
static inline __attribute__((always_inline)) hr_run_state *
hr_run_after(hr_run *run, hr_run_state *from, const hr_name_symbol *symbol, const char *value,
             size_t length)
{
    if (symbol->ignored)
        return from;
    hr_edge *edge = hr_edge_of(run->states, from, HR_MOVE_ATTRIBUTE, symbol->id, symbol);
    return hr_run_target(run, from, edge, symbol, value, length);
}

static inline bool hr_run_attribute(hr_run *run, const hr_name_symbol *symbol, const char *value,
                                    size_t length)
{
    return hr_run_move_to(run, hr_run_after(run, run->top->state, symbol, value, length));
}

/* After the last attribute. */
static inline bool hr_run_close_tag(hr_run *run)
{
    hr_run_state *state = run->top->state;
    return hr_run_move_to(run, state->closed ? state->closed : hr_state_close(run->states, state));
}

static inline hr_edge *hr_run_solid_edge(hr_run *run, hr_run_state *state)
{
    return state->solid ? state->solid
                        : hr_edge_add(run->states, state, HR_MOVE_TEXT, HR_RUN_SOLID, NULL);
}

/* The edge for the text before a child or, if `last`, before the end; NULL if it moves nothing. */
static inline hr_edge *hr_run_text_edge(hr_run *run, size_t length, bool blank, bool last)
{
    hr_run_state *state = run->top->state;
    if (!blank)
        return hr_run_solid_edge(run, state);
    hr_run_kind kind = HR_RUN_BESIDE;
    if (last && !run->top->has_children)
        kind = length ? HR_RUN_BLANK : HR_RUN_EMPTY;
    else if (!(state->refuses & HR_REFUSES_SPACE) || !length)
        return NULL;
    return hr_edge_of(run->states, state, HR_MOVE_TEXT, kind, NULL);
}

static inline bool hr_run_text(hr_run *run, hr_edge *edge, const char *text, size_t length)
{
    return hr_run_move_to(run, hr_run_target(run, run->top->state, edge, NULL, text, length));
}

/* A comment, a processing instruction or a CDATA section. */
static inline bool hr_run_markup(hr_run *run, hr_node_kind kind)
{
    unsigned flag = kind == HR_NODE_COMMENT ? HR_REFUSES_COMMENT
                    : kind == HR_NODE_PI    ? HR_REFUSES_PI
                                            : HR_REFUSES_CDATA;
    hr_run_state *state = run->top->state;
    return !(state->refuses & flag) ||
           hr_run_move_to(
               run, hr_edge_of(run->states, state, HR_MOVE_MARKUP, flag, NULL)->outcome.target);
}

/* The rules that the current element matches if it ends here. */
static inline hr_run_state *hr_run_matched(hr_run *run)
{
    hr_run_state *state = run->top->state;
    hr_run_state *ended = state->ended ? state->ended : hr_state_end(run->states, state);
    return ended->has_required ? hr_run_complete(run, ended) : ended;
}

/* Makes the parent the current element again. */
static inline void hr_run_pop(hr_run *run)
{
    while (run->counted.count > run->top->counted) {
        const hr_counted *counted = &run->counted.at[--run->counted.count];
        counted->symbol->seen_in = counted->seen_in;
    }
    run->top--;
}

/* Steps over an announced child that matched the rules of that state. */
static inline bool hr_run_child(hr_run *run, const hr_run_state *matched)
{
    hr_edge *edge = hr_edge_of(run->states, run->top->state, HR_MOVE_CHILD, matched->id, matched);
    return hr_run_move_to(run, edge->outcome.target);
}

#endif
