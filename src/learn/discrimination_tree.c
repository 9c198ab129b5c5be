/* SPDX-License-Identifier: MIT */
#include "learn/discrimination_tree.h"

struct hr_falling_row {
    uint32_t layer;
    hr_dtree_node *node;
};

void hr_dtree_witness(hr_dtree *dtree, hr_tree tree, hr_output output)
{
    HR_PUSH(dtree->membership->pool, &dtree->evidence, (hr_cell){NULL, tree, output});
}

static hr_dtree_node *add_leaf(hr_dtree *dtree, hr_dtree_node *parent, hr_output answer,
                               hr_state state)
{
    hr_dtree_node *leaf = HR_NEW(dtree->membership->pool, hr_dtree_node);
    *leaf = (hr_dtree_node){
        .parent = parent, .sibling = parent->child, .answer = answer, .state = state};
    parent->child = leaf;
    if (state == HR_DEAD)
        dtree->dead = leaf;
    else
        dtree->leaves.at[state] = leaf;
    return leaf;
}

static void witness_branch(hr_dtree *dtree, const hr_dtree_node *node, hr_tree access)
{
    hr_dtree_witness(dtree, hr_column_plug(dtree->membership->forest, node->parent->column, access),
                     node->answer);
}

/* A row gave an answer that no other has given at this node: the table was not closed. */
static hr_dtree_node *add_state(hr_dtree *dtree, hr_dtree_node *parent, hr_output answer,
                                hr_tree access)
{
    hr_membership *membership = dtree->membership;
    hr_state state = hr_ta_add_state(dtree->hypothesis, 0);
    hr_membership_limit(membership, (size_t)state + 1, 0, 0);
    HR_TRACE(membership, "not closed: new row %s", hr_trace_tree(membership, access));
    hr_ids_push(membership->pool, &dtree->access, access);
    HR_PUSH(membership->pool, &dtree->leaves, NULL);
    hr_dtree_node *leaf = add_leaf(dtree, parent, answer, state);
    for (const hr_dtree_node *node = leaf; node->parent; node = node->parent) {
        if (hr_membership_fits(membership, node->parent->column, access))
            witness_branch(dtree, node, access);
        dtree->hypothesis->outputs.at[state] = node->answer; /* the root's column is the hole */
    }
    return leaf;
}

static hr_dtree_node *follow_answer(hr_dtree *dtree, hr_dtree_node *node, const hr_cell *cell)
{
    for (hr_dtree_node *child = node->child; child; child = child->sibling)
        if (child->answer == cell->output)
            return child;
    return add_state(dtree, node, cell->output, cell->tree);
}

/* Lets all the falling rows drop a level at a time, so that the teacher gets large batches. */
static void sift_rows(hr_dtree *dtree)
{
    hr_pool *pool = dtree->membership->pool;
    while (dtree->falling.count > 0) {
        dtree->cells.count = 0;
        HR_EACH (i, &dtree->falling) {
            const struct hr_falling_row *row = &dtree->falling.at[i];
            HR_PUSH(pool, &dtree->cells,
                    (hr_cell){row->node->column, dtree->trees.at[row->layer], 0});
        }
        hr_membership_fill(dtree->membership, dtree->cells.at, dtree->cells.count);
        size_t kept = 0;
        HR_EACH (i, &dtree->falling) {
            struct hr_falling_row row = dtree->falling.at[i];
            row.node = follow_answer(dtree, row.node, &dtree->cells.at[i]);
            if (row.node->column) {
                dtree->falling.at[kept++] = row;
            } else {
                hr_ids_push(pool, &row.node->rows, row.layer);
                dtree->hypothesis->targets.at[row.layer] = row.node->state;
            }
        }
        dtree->falling.count = kept;
    }
}

/* Adds the symbol's rows over its newest operand, or its row without children if it has none. */
static void add_rows(hr_dtree *dtree, size_t symbol)
{
    hr_membership *membership = dtree->membership;
    const hr_ids *operands = &dtree->operands[symbol];
    for (hr_walk_symbol(&dtree->walk, operands->count, symbol); hr_next_layer(&dtree->walk);) {
        hr_layer layer = hr_shape_map(membership->task->shape, dtree->walk.layer, operands->at,
                                      membership->pool, &dtree->buffer);
        if (!hr_membership_allows(membership, layer, dtree->access.at))
            continue;
        /* Each row takes a query at least, so a table that is too large is refused unasked. */
        hr_membership_limit(membership, 0, dtree->trees.count + 1, 0);
        hr_membership_limit_queries(membership, dtree->trees.count + 1);
        uint32_t id = hr_ta_set(dtree->hypothesis, layer, HR_DEAD);
        hr_ids_push(membership->pool, &dtree->trees,
                    hr_forest_add_over(membership->forest, layer, dtree->access.at));
        HR_PUSH(membership->pool, &dtree->falling, (struct hr_falling_row){id, dtree->root});
    }
}

static void expand_state(hr_dtree *dtree, hr_state state)
{
    const hr_shape *shape = dtree->membership->task->shape;
    HR_EACH (symbol, shape) {
        if (shape->symbols[symbol].arity > 0 &&
            hr_membership_nests(dtree->membership, (uint32_t)symbol, HR_NO_ID,
                                dtree->access.at[state])) {
            hr_ids_push(dtree->membership->pool, &dtree->operands[symbol], state);
            add_rows(dtree, symbol);
        }
    }
}

static void close_dtree(hr_dtree *dtree)
{
    for (sift_rows(dtree); dtree->expanded < dtree->access.count; sift_rows(dtree))
        while (dtree->expanded < dtree->access.count)
            expand_state(dtree, (hr_state)dtree->expanded++);
}

void hr_dtree_split(hr_dtree *dtree, hr_state state, hr_tree context)
{
    hr_membership *membership = dtree->membership;
    hr_dtree_node *node = state == HR_DEAD ? dtree->dead : dtree->leaves.at[state];
    node->column = hr_column_new(membership->forest, membership->pool, context);
    hr_dtree_node *leaf;
    if (state == HR_DEAD) {
        leaf = add_leaf(dtree, node, 0, HR_DEAD);
    } else {
        hr_tree access = dtree->access.at[state];
        leaf = add_leaf(dtree, node, hr_membership_ask(membership, node->column, access), state);
        witness_branch(dtree, leaf, access);
    }
    HR_EACH (i, &node->rows)
        HR_PUSH(membership->pool, &dtree->falling, (struct hr_falling_row){node->rows.at[i], node});
    /* Most rows stay with the old state, so its leaf takes over the list's room. */
    leaf->rows = (hr_ids){node->rows.at, 0, node->rows.capacity};
    node->rows = (hr_ids){0};
    close_dtree(dtree);
}

hr_dtree *hr_dtree_new(hr_membership *membership)
{
    const hr_shape *shape = membership->task->shape;
    hr_dtree *dtree = HR_NEW(membership->pool, hr_dtree);
    *dtree = (hr_dtree){.membership = membership,
                        .hypothesis = hr_ta_new(membership->pool, shape),
                        .root = HR_NEW(membership->pool, hr_dtree_node),
                        .operands = HR_ARRAY(membership->pool, hr_ids, shape->count),
                        .walk = {.shape = shape, .pool = membership->pool}};
    dtree->root->column = hr_column_new(membership->forest, membership->pool, HR_HOLE);
    add_leaf(dtree, dtree->root, 0, HR_DEAD);
    HR_EACH (symbol, shape)
        add_rows(dtree, symbol);
    close_dtree(dtree);
    return dtree;
}

void hr_dtree_trace(const hr_dtree *dtree)
{
    hr_membership *membership = dtree->membership;
    HR_TRACE(membership, "table: %zu rows, of which %zu are dead", dtree->trees.count,
             dtree->dead->rows.count);
    for (size_t state = 0; state < dtree->access.count && state < HR_TRACED_LINES; state++) {
        /* A long way down is mostly zeros; the last answers are those that set the state apart. */
        const char *path = "";
        const hr_dtree_node *node = dtree->leaves.at[state];
        for (size_t shown = 0; node->parent && shown < 6; node = node->parent, shown++)
            path = hr_format(membership->scratch, "  %s: %u%s",
                             hr_trace_tree(membership, node->parent->column->context),
                             (unsigned)node->answer, path);
        HR_TRACE(membership, "  q%zu = %s |%s%s", state,
                 hr_trace_tree(membership, dtree->access.at[state]), node->parent ? "  ..." : "",
                 path);
    }
    if (dtree->access.count > HR_TRACED_LINES)
        HR_TRACE(membership, "  ... and %zu more states", dtree->access.count - HR_TRACED_LINES);
}
