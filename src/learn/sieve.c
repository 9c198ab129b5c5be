/* SPDX-License-Identifier: MIT */
#include "learn/sieve.h"

struct hr_falling_row {
    uint32_t layer;
    hr_sieve_node *node;
};

void hr_sieve_witness(hr_sieve *sieve, hr_tree tree, hr_output output)
{
    HR_PUSH(sieve->study->pool, &sieve->evidence, (hr_cell){NULL, tree, output});
}

static hr_sieve_node *add_leaf(hr_sieve *sieve, hr_sieve_node *parent, hr_output answer,
                               hr_state state)
{
    hr_sieve_node *leaf = HR_NEW(sieve->study->pool, hr_sieve_node);
    *leaf = (hr_sieve_node){
        .parent = parent, .sibling = parent->child, .answer = answer, .state = state};
    parent->child = leaf;
    if (state == HR_DEAD)
        sieve->dead = leaf;
    else
        sieve->leaves.at[state] = leaf;
    return leaf;
}

static void witness_branch(hr_sieve *sieve, const hr_sieve_node *node, hr_tree access)
{
    hr_sieve_witness(sieve, hr_column_plug(sieve->study->forest, node->parent->column, access),
                     node->answer);
}

/* A row gave an answer that no other has given at this node: the table was not closed. */
static hr_sieve_node *add_state(hr_sieve *sieve, hr_sieve_node *parent, hr_output answer,
                                hr_tree access)
{
    hr_study *study = sieve->study;
    hr_state state = hr_ta_add_state(sieve->hypothesis, 0);
    hr_study_limit(study, (size_t)state + 1, 0, 0);
    HR_TRACE(study, "not closed: new row %s", hr_trace_tree(study, access));
    hr_ids_push(study->pool, &sieve->access, access);
    HR_PUSH(study->pool, &sieve->leaves, NULL);
    hr_sieve_node *leaf = add_leaf(sieve, parent, answer, state);
    for (const hr_sieve_node *node = leaf; node->parent; node = node->parent) {
        if (hr_study_fits(study, node->parent->column, access))
            witness_branch(sieve, node, access);
        sieve->hypothesis->outputs.at[state] = node->answer; /* the root's column is the hole */
    }
    return leaf;
}

static hr_sieve_node *follow_answer(hr_sieve *sieve, hr_sieve_node *node, const hr_cell *cell)
{
    for (hr_sieve_node *child = node->child; child; child = child->sibling)
        if (child->answer == cell->output)
            return child;
    return add_state(sieve, node, cell->output, cell->tree);
}

/* Lets all the falling rows drop a level at a time, so that the teacher gets large batches. */
static void sift_rows(hr_sieve *sieve)
{
    hr_pool *pool = sieve->study->pool;
    while (sieve->falling.count > 0) {
        sieve->cells.count = 0;
        HR_EACH (i, &sieve->falling) {
            const struct hr_falling_row *row = &sieve->falling.at[i];
            HR_PUSH(pool, &sieve->cells,
                    (hr_cell){row->node->column, sieve->trees.at[row->layer], 0});
        }
        hr_study_fill(sieve->study, sieve->cells.at, sieve->cells.count);
        size_t kept = 0;
        HR_EACH (i, &sieve->falling) {
            struct hr_falling_row row = sieve->falling.at[i];
            row.node = follow_answer(sieve, row.node, &sieve->cells.at[i]);
            if (row.node->column) {
                sieve->falling.at[kept++] = row;
            } else {
                hr_ids_push(pool, &row.node->rows, row.layer);
                sieve->hypothesis->targets.at[row.layer] = row.node->state;
            }
        }
        sieve->falling.count = kept;
    }
}

/* Adds the symbol's rows over its newest operand, or its row without children if it has none. */
static void add_rows(hr_sieve *sieve, size_t symbol)
{
    hr_study *study = sieve->study;
    const hr_ids *operands = &sieve->operands[symbol];
    for (hr_walk_symbol(&sieve->walk, operands->count, symbol); hr_next_layer(&sieve->walk);) {
        hr_layer layer = hr_shape_map(study->lesson->shape, sieve->walk.layer, operands->at,
                                      study->pool, &sieve->buffer);
        if (!hr_study_allows(study, layer, sieve->access.at))
            continue;
        /* Each row takes a query at least, so a table that is too large is refused unasked. */
        hr_study_limit(study, 0, sieve->trees.count + 1, 0);
        hr_study_limit_queries(study, sieve->trees.count + 1);
        uint32_t id = hr_ta_set(sieve->hypothesis, layer, HR_DEAD);
        hr_ids_push(study->pool, &sieve->trees,
                    hr_forest_add_over(study->forest, layer, sieve->access.at));
        HR_PUSH(study->pool, &sieve->falling, (struct hr_falling_row){id, sieve->root});
    }
}

static void expand_state(hr_sieve *sieve, hr_state state)
{
    const hr_shape *shape = sieve->study->lesson->shape;
    HR_EACH (symbol, shape) {
        if (shape->symbols[symbol].arity > 0 &&
            hr_study_nests(sieve->study, (uint32_t)symbol, HR_NO_ID, sieve->access.at[state])) {
            hr_ids_push(sieve->study->pool, &sieve->operands[symbol], state);
            add_rows(sieve, symbol);
        }
    }
}

static void close_sieve(hr_sieve *sieve)
{
    for (sift_rows(sieve); sieve->expanded < sieve->access.count; sift_rows(sieve))
        while (sieve->expanded < sieve->access.count)
            expand_state(sieve, (hr_state)sieve->expanded++);
}

void hr_sieve_split(hr_sieve *sieve, hr_state state, hr_tree context)
{
    hr_study *study = sieve->study;
    hr_sieve_node *node = state == HR_DEAD ? sieve->dead : sieve->leaves.at[state];
    node->column = hr_column_new(study->forest, study->pool, context);
    hr_sieve_node *leaf;
    if (state == HR_DEAD) {
        leaf = add_leaf(sieve, node, 0, HR_DEAD);
    } else {
        hr_tree access = sieve->access.at[state];
        leaf = add_leaf(sieve, node, hr_study_ask(study, node->column, access), state);
        witness_branch(sieve, leaf, access);
    }
    HR_EACH (i, &node->rows)
        HR_PUSH(study->pool, &sieve->falling, (struct hr_falling_row){node->rows.at[i], node});
    /* Most rows stay with the old state, so its leaf takes over the list's room. */
    leaf->rows = (hr_ids){node->rows.at, 0, node->rows.capacity};
    node->rows = (hr_ids){0};
    close_sieve(sieve);
}

hr_sieve *hr_sieve_new(hr_study *study)
{
    const hr_shape *shape = study->lesson->shape;
    hr_sieve *sieve = HR_NEW(study->pool, hr_sieve);
    *sieve = (hr_sieve){.study = study,
                        .hypothesis = hr_ta_new(study->pool, shape),
                        .root = HR_NEW(study->pool, hr_sieve_node),
                        .operands = HR_ARRAY(study->pool, hr_ids, shape->count),
                        .walk = {.shape = shape, .pool = study->pool}};
    sieve->root->column = hr_column_new(study->forest, study->pool, HR_HOLE);
    add_leaf(sieve, sieve->root, 0, HR_DEAD);
    HR_EACH (symbol, shape)
        add_rows(sieve, symbol);
    close_sieve(sieve);
    return sieve;
}

void hr_sieve_trace(const hr_sieve *sieve)
{
    hr_study *study = sieve->study;
    HR_TRACE(study, "table: %zu rows, of which %zu are dead", sieve->trees.count,
             sieve->dead->rows.count);
    for (size_t state = 0; state < sieve->access.count && state < HR_TRACED_LINES; state++) {
        /* A long way down is mostly zeros; the last answers are those that set the state apart. */
        const char *path = "";
        const hr_sieve_node *node = sieve->leaves.at[state];
        for (size_t shown = 0; node->parent && shown < 6; node = node->parent, shown++)
            path = hr_format(study->scratch, "  %s: %u%s",
                             hr_trace_tree(study, node->parent->column->context),
                             (unsigned)node->answer, path);
        HR_TRACE(study, "  q%zu = %s |%s%s", state, hr_trace_tree(study, sieve->access.at[state]),
                 node->parent ? "  ..." : "", path);
    }
    if (sieve->access.count > HR_TRACED_LINES)
        HR_TRACE(study, "  ... and %zu more states", sieve->access.count - HR_TRACED_LINES);
}
