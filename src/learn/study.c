/* SPDX-License-Identifier: MIT */
/* Membership queries: batched, asked once, and within the limits. */
#include "learn/study.h"

enum {
    LARGEST_BATCH = 2048
};

static void check_limit(hr_study *study, size_t count, size_t limit, const char *what)
{
    if (count <= limit)
        return;
    study->lesson->gave_up = true;
    hr_raise(HR_ERR_LIMIT, "the table would outgrow its limit of %zu %s", limit, what);
}

void hr_study_limit(hr_study *study, size_t states, size_t transitions, size_t cells)
{
    if (study->lesson->max_states)
        check_limit(study, states, study->lesson->max_states, "states");
    check_limit(study, transitions, HR_MAX_TRANSITIONS, "rows");
    check_limit(study, cells, HR_MAX_CELLS, "cells");
}

void hr_study_limit_queries(hr_study *study, size_t queries)
{
    size_t limit = study->lesson->max_queries;
    check_limit(study, queries, limit ? limit : HR_MAX_CELLS, "queries");
}

bool hr_study_nests(const hr_study *study, uint32_t symbol, uint32_t at, hr_tree tree)
{
    const hr_tree_teacher *teacher = &study->lesson->teacher;
    return !teacher->nests ||
           teacher->nests(teacher->user, symbol, at, hr_forest_layer(study->forest, tree).symbol);
}

bool hr_study_fits(const hr_study *study, const hr_column *column, hr_tree tree)
{
    return !column || column->above == HR_NO_ID ||
           hr_study_nests(study, column->above, column->at, tree);
}

bool hr_study_allows(const hr_study *study, hr_layer layer, const hr_tree *trees)
{
    HR_EACH (i, &layer)
        if (!hr_study_nests(study, layer.symbol, (uint32_t)i,
                            trees ? trees[layer.children[i]] : layer.children[i]))
            return false;
    return true;
}

static bool is_hopeless(const hr_study *study, const hr_cell *cell)
{
    return study->lesson->teacher.nests &&
           !(hr_study_fits(study, cell->column, cell->tree) &&
             hr_study_allows(study, hr_forest_layer(study->forest, cell->tree), NULL));
}

static void ask_teacher(hr_study *study)
{
    hr_lesson *lesson = study->lesson;
    hr_study_limit_queries(study, study->answers.count);
    study->outputs.count = 0;
    HR_EACH (i, &study->batch)
        hr_ids_push(study->pool, &study->outputs, 0);
    lesson->teacher.member(lesson->teacher.user, study->forest, study->batch.at, study->batch.count,
                           study->outputs.at);
    lesson->queries += study->batch.count;
    HR_EACH (i, &study->batch) {
        uint64_t hash = study->forest->facts.at[study->batch.at[i]].hash;
        hr_map_find(&study->answers, hash)->number = (uint64_t)study->outputs.at[i] + 1;
    }
}

/* The plugged trees are dropped again, so memory grows with the queries, not with their size. */
static void fill_batch(hr_study *study, hr_cell *cells, size_t count)
{
    hr_forest *forest = study->forest;
    size_t mark = forest->layers.count;
    study->batch.count = study->hashes.count = 0;
    for (size_t i = 0; i < count; i++) {
        hr_cell *cell = &cells[i];
        cell->output = !is_hopeless(study, cell);
        if (!cell->output)
            continue;
        hr_tree tree = cell->column ? hr_column_plug(forest, cell->column, cell->tree) : cell->tree;
        uint64_t hash = forest->facts.at[tree].hash;
        HR_PUSH(study->pool, &study->hashes, hash);
        if (hr_map_add(study->pool, &study->answers, hash))
            hr_ids_push(study->pool, &study->batch, tree);
    }
    if (study->batch.count > 0)
        ask_teacher(study);
    for (size_t i = 0, asked = 0; i < count; i++)
        if (cells[i].output)
            cells[i].output =
                (hr_output)(hr_map_find(&study->answers, study->hashes.at[asked++])->number - 1);
    hr_forest_cut(forest, mark);
}

void hr_study_fill(hr_study *study, hr_cell *cells, size_t count)
{
    for (size_t done = 0; done < count; done += LARGEST_BATCH)
        fill_batch(study, cells + done,
                   count - done < LARGEST_BATCH ? count - done : LARGEST_BATCH);
}

hr_output hr_study_ask(hr_study *study, hr_column *column, hr_tree tree)
{
    hr_cell cell = {column, tree, 0};
    fill_batch(study, &cell, 1);
    return cell.output;
}
