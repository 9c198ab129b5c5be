/* SPDX-License-Identifier: MIT */
/* The observation table as the paper has it: Algorithm 3, with the contextual wrappers of its
 * section 6. The upper rows S are subtree-closed, so each is also one of the rows F(S). */
#include "learn/membership.h"

#include "base/hash.h"

typedef struct table_row {
    hr_tree tree;
    uint32_t upper;  /* its index in S, or HR_NO_ID */
    uint32_t filled; /* how many columns `signature` covers */
    uint64_t
        signature; /* a hash of its cells; the membership oracle remembers the cells themselves */
} table_row;

typedef struct paper_table {
    hr_membership *membership;
    hr_layers layers;            /* F(S), over indices into S */
    HR_VEC(table_row) rows;      /* by layer */
    hr_ids upper, trees;         /* S: the rows, and their trees */
    HR_VEC(hr_column *) columns; /* E */
    hr_layer_walk walk;
    hr_ids buffer;
    hr_cells cells;
} paper_table;

static void add_successors(paper_table *table)
{
    hr_membership *membership = table->membership;
    for (hr_walk_layers(&table->walk, table->upper.count); hr_next_layer(&table->walk);) {
        size_t rows = table->rows.count + 1;
        hr_membership_limit(membership, 0, rows, rows * table->columns.count);
        hr_layers_add(&table->layers, table->walk.layer);
        hr_tree tree = hr_forest_add_over(membership->forest, table->walk.layer, table->trees.at);
        HR_PUSH(membership->pool, &table->rows, (table_row){.tree = tree, .upper = HR_NO_ID});
    }
}

/* Moves the row into S, if it is not there, and returns its index. */
static uint32_t raise_row(paper_table *table, size_t row)
{
    if (table->rows.at[row].upper == HR_NO_ID) {
        table->rows.at[row].upper = (uint32_t)table->upper.count;
        hr_ids_push(table->membership->pool, &table->upper, (uint32_t)row);
        hr_ids_push(table->membership->pool, &table->trees, table->rows.at[row].tree);
        add_successors(table);
    }
    return table->rows.at[row].upper;
}

static void fill_column(paper_table *table, size_t column)
{
    table->cells.count = 0;
    HR_EACH (i, &table->rows)
        if (table->rows.at[i].filled == column)
            HR_PUSH(table->membership->pool, &table->cells,
                    (hr_cell){table->columns.at[column], table->rows.at[i].tree, 0});
    hr_membership_fill(table->membership, table->cells.at, table->cells.count);
    const hr_cell *cell = table->cells.at;
    HR_EACH (i, &table->rows) {
        table_row *row = &table->rows.at[i];
        if (row->filled == column) {
            row->signature = hr_hash_mix(row->signature, cell++->output);
            row->filled++;
        }
    }
}

static void trace_paper_table(const paper_table *table)
{
    hr_pool *pool = table->membership->scratch;
    hr_ids trees = {0};
    HR_EACH (i, &table->trees)
        hr_ids_push(pool, &trees, table->trees.at[i]);
    HR_EACH (i, &table->rows)
        if (table->rows.at[i].upper == HR_NO_ID)
            hr_ids_push(pool, &trees, table->rows.at[i].tree);
    hr_trace_table(table->membership, &trees, table->upper.count, table->columns.at,
                   table->columns.count);
}

/* Local closedness: raises one row for each content that S lacks. Returns whether any did. */
static bool fix_closedness(paper_table *table)
{
    hr_membership *membership = table->membership;
    hr_map contents = {0};
    HR_EACH (i, &table->upper)
        hr_map_add(membership->scratch, &contents, table->rows.at[table->upper.at[i]].signature);
    size_t before = table->upper.count;
    for (size_t i = 0, filled = table->rows.count; i < filled; i++) {
        if (hr_map_add(membership->scratch, &contents, table->rows.at[i].signature)) {
            HR_TRACE(membership, "not closed: new row %s",
                     hr_trace_tree(membership, table->rows.at[i].tree));
            hr_membership_limit(membership, contents.count, 0, 0);
            raise_row(table, i);
        }
    }
    return table->upper.count > before;
}

/* By member of S: the first member with the same signature. */
static uint32_t *first_alike(hr_pool *pool, const uint64_t *signatures, size_t count)
{
    uint32_t *first = HR_ARRAY(pool, uint32_t, count);
    hr_map seen = {0};
    for (size_t i = 0; i < count; i++) {
        hr_slot *slot = hr_map_slot(pool, &seen, signatures[i]);
        if (!slot->number)
            slot->number = i + 1;
        first[i] = (uint32_t)slot->number - 1;
    }
    return first;
}

/* The layer's row with `by` in every place of its child `member`. */
static const table_row *replaced_row(paper_table *table, hr_layer layer, uint32_t member,
                                     uint32_t by)
{
    table->buffer.count = 0;
    HR_EACH (i, &layer)
        hr_ids_push(table->membership->pool, &table->buffer,
                    layer.children[i] == member ? by : layer.children[i]);
    hr_layer replaced =
        hr_shape_layer(table->membership->task->shape, layer.symbol, &table->buffer);
    return &table->rows.at[hr_layers_find(&table->layers, replaced)];
}

/* The column that tells the two rows apart, around their layer with holes in place of `member`. */
static hr_tree separating_context(paper_table *table, size_t row, const table_row *other,
                                  uint32_t member)
{
    hr_membership *membership = table->membership;
    hr_tree *trees =
        hr_copy(membership->scratch, table->trees.at, table->trees.count, sizeof *trees);
    trees[member] = HR_HOLE;
    hr_tree level =
        hr_forest_add_over(membership->forest, hr_layers_get(&table->layers, row), trees);
    hr_column *const *column = table->columns.at;
    while (hr_membership_ask(membership, *column, table->rows.at[row].tree) ==
           hr_membership_ask(membership, *column, other->tree))
        column++;
    return hr_column_plug(membership->forest, *column, level);
}

/* A context that separates two members of S that `first` takes for alike, or HR_NO_TREE. If no row
 * changes when one child is replaced by its `first`, none does when all are. */
static hr_tree find_inconsistency(paper_table *table, const uint32_t *first)
{
    hr_membership *membership = table->membership;
    HR_EACH (row, &table->rows) {
        hr_layer layer = hr_layers_get(&table->layers, row);
        size_t at = 0;
        while (at < layer.count && first[layer.children[at]] == layer.children[at])
            at++;
        if (at == layer.count)
            continue;
        uint32_t member = layer.children[at];
        const table_row *other = replaced_row(table, layer, member, first[member]);
        if (other->signature == table->rows.at[row].signature)
            continue;
        hr_tree context = separating_context(table, row, other, member);
        HR_TRACE(membership,
                 "not consistent: %s and %s are alike, but %s and %s are not: new column %s",
                 hr_trace_tree(membership, table->trees.at[first[member]]),
                 hr_trace_tree(membership, table->trees.at[member]),
                 hr_trace_tree(membership, other->tree),
                 hr_trace_tree(membership, table->rows.at[row].tree),
                 hr_trace_tree(membership, context));
        return context;
    }
    return HR_NO_TREE;
}

/* Local consistency: adds columns, each of which separates two more members of S, until members
 * that are still alike have alike successors in the old columns. Returns whether it added any. */
static bool fix_consistency(paper_table *table)
{
    hr_membership *membership = table->membership;
    size_t count = table->upper.count, before = table->columns.count;
    uint64_t *signatures = HR_ARRAY(membership->scratch, uint64_t, count);
    for (size_t i = 0; i < count; i++)
        signatures[i] = table->rows.at[table->upper.at[i]].signature;
    hr_cell *cells = HR_ARRAY(membership->scratch, hr_cell, count);
    for (;;) {
        hr_tree context =
            find_inconsistency(table, first_alike(membership->scratch, signatures, count));
        if (context == HR_NO_TREE)
            return table->columns.count > before;
        hr_column *column = hr_column_new(membership->forest, membership->pool, context);
        HR_PUSH(membership->pool, &table->columns, column);
        hr_membership_limit(membership, 0, 0, table->rows.count * table->columns.count);
        for (size_t i = 0; i < count; i++)
            cells[i] = (hr_cell){column, table->trees.at[i], 0};
        hr_membership_fill(membership, cells, count);
        for (size_t i = 0; i < count; i++)
            signatures[i] = hr_hash_mix(signatures[i], cells[i].output);
    }
}

/* The states are the distinct contents of the upper rows. */
static const hr_automaton *paper_hypothesis(paper_table *table)
{
    hr_membership *membership = table->membership;
    hr_automaton *hypothesis = hr_ta_new(membership->scratch, membership->task->shape);
    hr_state *states = HR_ARRAY(membership->scratch, hr_state, table->upper.count);
    hr_map numbers = {0};
    HR_EACH (i, &table->upper) {
        const table_row *row = &table->rows.at[table->upper.at[i]];
        hr_slot *slot = hr_map_slot(membership->scratch, &numbers, row->signature);
        if (!slot->number)
            slot->number =
                hr_ta_add_state(hypothesis, hr_membership_ask(membership, NULL, row->tree)) + 1;
        states[i] = (hr_state)slot->number - 1;
    }
    HR_EACH (row, &table->rows) {
        hr_layer layer = hr_shape_map(hypothesis->shape, hr_layers_get(&table->layers, row), states,
                                      membership->pool, &table->buffer);
        hr_ta_set(hypothesis, layer,
                  (hr_state)hr_map_find(&numbers, table->rows.at[row].signature)->number - 1);
    }
    return hypothesis;
}

static const hr_automaton *fix_paper_table(void *self)
{
    paper_table *table = self;
    do {
        HR_EACH (column, &table->columns)
            fill_column(table, column);
        if (table->membership->tracing)
            trace_paper_table(table);
    } while (fix_closedness(table) || fix_consistency(table));
    return paper_hypothesis(table);
}

static void add_subtrees(void *self, hr_tree tree)
{
    paper_table *table = self;
    hr_membership *membership = table->membership;
    hr_subtrees set = hr_forest_subtrees(membership->forest, membership->scratch, tree);
    uint32_t *members = HR_ARRAY(membership->scratch, uint32_t, set.count);
    HR_EACH (i, &set) {
        hr_layer layer = hr_shape_map(membership->task->shape, set.layers[i], members,
                                      membership->pool, &table->buffer);
        members[i] = raise_row(table, hr_layers_find(&table->layers, layer));
    }
}

/* E starts with the bare hole, as in L*, so that alike rows always have one output. */
static void *open_paper_table(hr_membership *membership)
{
    paper_table *table = HR_NEW(membership->pool, paper_table);
    *table = (paper_table){.membership = membership,
                           .layers = {.pool = membership->pool},
                           .walk = {.shape = membership->task->shape, .pool = membership->pool}};
    hr_column *hole = hr_column_new(membership->forest, membership->pool, HR_HOLE);
    HR_PUSH(membership->pool, &table->columns, hole);
    add_successors(table);
    return table;
}

const hr_table_kind hr_paper_table = {open_paper_table, fix_paper_table, add_subtrees};
