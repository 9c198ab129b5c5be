/* SPDX-License-Identifier: MIT */
/* Membership queries: batched, asked once, and within the limits. */
#include "learn/membership.h"

enum {
    LARGEST_BATCH = 2048
};

static void check_limit(hr_membership *membership, size_t count, size_t limit, const char *what)
{
    if (count <= limit)
        return;
    membership->task->gave_up = true;
    hr_raise(HR_ERR_LIMIT, "the table would outgrow its limit of %zu %s", limit, what);
}

void hr_membership_limit(hr_membership *membership, size_t states, size_t transitions, size_t cells)
{
    if (membership->task->max_states)
        check_limit(membership, states, membership->task->max_states, "states");
    check_limit(membership, transitions, HR_MAX_TRANSITIONS, "rows");
    check_limit(membership, cells, HR_MAX_CELLS, "cells");
}

void hr_membership_limit_queries(hr_membership *membership, size_t queries)
{
    size_t limit = membership->task->max_queries;
    check_limit(membership, queries, limit ? limit : HR_MAX_CELLS, "queries");
}

bool hr_membership_nests(const hr_membership *membership, uint32_t symbol, uint32_t at,
                         hr_tree tree)
{
    const hr_tree_teacher *teacher = &membership->task->teacher;
    return !teacher->nests || teacher->nests(teacher->user, symbol, at,
                                             hr_forest_layer(membership->forest, tree).symbol);
}

bool hr_membership_fits(const hr_membership *membership, const hr_column *column, hr_tree tree)
{
    return !column || column->above == HR_NO_ID ||
           hr_membership_nests(membership, column->above, column->at, tree);
}

bool hr_membership_allows(const hr_membership *membership, hr_layer layer, const hr_tree *trees)
{
    HR_EACH (i, &layer)
        if (!hr_membership_nests(membership, layer.symbol, (uint32_t)i,
                                 trees ? trees[layer.children[i]] : layer.children[i]))
            return false;
    return true;
}

static bool is_hopeless(const hr_membership *membership, const hr_cell *cell)
{
    return membership->task->teacher.nests &&
           !(hr_membership_fits(membership, cell->column, cell->tree) &&
             hr_membership_allows(membership, hr_forest_layer(membership->forest, cell->tree),
                                  NULL));
}

static void ask_teacher(hr_membership *membership)
{
    hr_learner_task *task = membership->task;
    hr_membership_limit_queries(membership, membership->answers.count);
    membership->outputs.count = 0;
    HR_EACH (i, &membership->batch)
        hr_ids_push(membership->pool, &membership->outputs, 0);
    task->teacher.member(task->teacher.user, membership->forest, membership->batch.at,
                         membership->batch.count, membership->outputs.at);
    task->queries += membership->batch.count;
    HR_EACH (i, &membership->batch) {
        uint64_t hash = membership->forest->facts.at[membership->batch.at[i]].hash;
        hr_map_find(&membership->answers, hash)->number = (uint64_t)membership->outputs.at[i] + 1;
    }
}

/* The plugged trees are dropped again, so memory grows with the queries, not with their size. */
static void fill_batch(hr_membership *membership, hr_cell *cells, size_t count)
{
    hr_forest *forest = membership->forest;
    size_t mark = forest->layers.count;
    membership->batch.count = membership->hashes.count = 0;
    for (size_t i = 0; i < count; i++) {
        hr_cell *cell = &cells[i];
        cell->output = !is_hopeless(membership, cell);
        if (!cell->output)
            continue;
        hr_tree tree = cell->column ? hr_column_plug(forest, cell->column, cell->tree) : cell->tree;
        uint64_t hash = forest->facts.at[tree].hash;
        HR_PUSH(membership->pool, &membership->hashes, hash);
        if (hr_map_add(membership->pool, &membership->answers, hash))
            hr_ids_push(membership->pool, &membership->batch, tree);
    }
    if (membership->batch.count > 0)
        ask_teacher(membership);
    for (size_t i = 0, asked = 0; i < count; i++)
        if (cells[i].output)
            cells[i].output =
                (hr_output)(hr_map_find(&membership->answers, membership->hashes.at[asked++])
                                ->number -
                            1);
    hr_forest_cut(forest, mark);
}

void hr_membership_fill(hr_membership *membership, hr_cell *cells, size_t count)
{
    for (size_t done = 0; done < count; done += LARGEST_BATCH)
        fill_batch(membership, cells + done,
                   count - done < LARGEST_BATCH ? count - done : LARGEST_BATCH);
}

hr_output hr_membership_ask(hr_membership *membership, hr_column *column, hr_tree tree)
{
    hr_cell cell = {column, tree, 0};
    fill_batch(membership, &cell, 1);
    return cell.output;
}
