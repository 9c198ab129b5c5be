/* SPDX-License-Identifier: MIT */
/* What the main loop and the two variants of the learner share. */
#ifndef HR_LEARN_MEMBERSHIP_H
#define HR_LEARN_MEMBERSHIP_H

#include "base/map.h"
#include "learn/learner.h"

/* One cell of a table. A NULL column is the bare hole. */
typedef struct hr_cell {
    hr_column *column;
    hr_tree tree;
    hr_output output;
} hr_cell;

typedef HR_VEC(hr_cell) hr_cells;

typedef struct hr_membership {
    hr_learner_task *task;
    hr_pool *pool;
    hr_pool *scratch; /* cleared before each hypothesis */
    hr_forest *forest;
    bool tracing;
    hr_map answers; /* by the hash of a tree: its output plus one, or 0 while it is being asked */
    hr_ids batch, outputs;
    HR_VEC(uint64_t) hashes;
} hr_membership;

/* How a variant keeps its observations. */
typedef struct hr_table_kind {
    void *(*open)(hr_membership *membership);
    /* Makes the table closed and consistent. Its hypothesis lasts until the next call. */
    const hr_automaton *(*fix)(void *table);
    /* Takes in one tree of a counterexample. */
    void (*add)(void *table, hr_tree tree);
} hr_table_kind;

extern const hr_table_kind hr_paper_table, hr_kearns_vazirani;

/* Fills in the outputs, asking the teacher in batches for those that it has not given before. */
void hr_membership_fill(hr_membership *membership, hr_cell *cells, size_t count);
hr_output hr_membership_ask(hr_membership *membership, hr_column *column, hr_tree tree);
/* Whether the teacher leaves any hope for the tree at that place: see hr_tree_teacher.nests. */
bool hr_membership_nests(const hr_membership *membership, uint32_t symbol, uint32_t at,
                         hr_tree tree);
/* The same for a column's hole, and for the children of a layer over `trees`, or over the forest
 * itself if that is NULL. */
bool hr_membership_fits(const hr_membership *membership, const hr_column *column, hr_tree tree);
bool hr_membership_allows(const hr_membership *membership, hr_layer layer, const hr_tree *trees);
/* Gives up if the run would take more queries than it may. */
void hr_membership_limit_queries(hr_membership *membership, size_t queries);
/* Gives up if one of the numbers is past its limit. */
void hr_membership_limit(hr_membership *membership, size_t states, size_t transitions,
                         size_t cells);

/* These write to the trace; call them only while `tracing`. */
const char *hr_trace_tree(hr_membership *membership, hr_tree tree);
void hr_trace_hypothesis(hr_membership *membership, const hr_automaton *hypothesis);
/* The first `top` of the rows are the table's upper part. Asks only what has been asked. */
void hr_trace_table(hr_membership *membership, const hr_ids *rows, size_t top,
                    hr_column *const *columns, size_t column_count);

#define HR_TRACE(membership, ...)                                                                  \
    ((membership)->tracing ? hr_log((membership)->task->trace, HR_LOG_TRACE, __VA_ARGS__) : (void)0)

/* A table or hypothesis is traced up to this many lines. */
#define HR_TRACED_LINES 64

#endif
