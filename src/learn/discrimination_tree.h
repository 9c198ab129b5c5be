/* SPDX-License-Identifier: MIT */
/* The Kearns-Vazirani variant's table: a discrimination tree, always closed, with its hypothesis.
 *
 * An inner node holds a column and branches on the output; a leaf is a state. A row is asked only
 * the columns on its way down. The rows that answer 0 all the way share one leaf, HR_DEAD, and no
 * row is ever built on top of them. Each other state has one *access tree*, the row that found it,
 * and there is a row for each layer of access trees. */
#ifndef HR_LEARN_DISCRIMINATION_TREE_H
#define HR_LEARN_DISCRIMINATION_TREE_H

#include "learn/membership.h"

typedef struct hr_dtree_node {
    hr_column *column; /* NULL at a leaf */
    struct hr_dtree_node *parent, *child, *sibling;
    hr_output answer; /* to the parent's column */
    hr_state state;   /* at a leaf */
    hr_ids rows;      /* at a leaf: the hypothesis's layers that lead here */
} hr_dtree_node;

typedef struct hr_dtree {
    hr_membership *membership;
    hr_automaton *hypothesis;
    hr_ids trees;  /* by layer of the hypothesis: its row */
    hr_ids access; /* by state */
    /* Trees with known outputs. A hypothesis that agrees with them tells its states apart. */
    hr_cells evidence;
    hr_dtree_node *root, *dead;
    HR_VEC(hr_dtree_node *) leaves; /* by state */

    hr_ids *operands; /* by symbol: the states that may stand below it */
    size_t expanded;  /* how many states have their rows */
    HR_VEC(struct hr_falling_row) falling;
    hr_cells cells;
    hr_layer_walk walk;
    hr_ids buffer;
} hr_dtree;

hr_dtree *hr_dtree_new(hr_membership *membership);
/* Divides the state, which may be HR_DEAD, by a context that tells two of its rows apart, or in
 * which a dead row has an output other than 0. */
void hr_dtree_split(hr_dtree *dtree, hr_state state, hr_tree context);
/* Notes the output of a tree as evidence. */
void hr_dtree_witness(hr_dtree *dtree, hr_tree tree, hr_output output);
/* Writes each state's access tree and answers to the trace. */
void hr_dtree_trace(const hr_dtree *dtree);

#endif
