/* SPDX-License-Identifier: MIT */
/* Kearns and Vazirani's learner (HR_VARIANT_FRUGAL). A counterexample is not added to the table but
 * searched for one wrong transition, as Rivest and Schapire do for words, and yields one column. */
#include "learn/discrimination_tree.h"

#include <assert.h>

enum {
    /* The queries that try, before each hypothesis, whether a dead row leads anywhere. */
    DEAD_PROBES = 24
};

/* A counterexample whose subtrees are replaced, one by one from the leaves up, by the access trees
 * of their states. The teacher's output starts as the true one and ends as the hypothesis's, so
 * some single replacement changes it. */
typedef struct descent {
    hr_dtree *dtree;
    hr_subtrees set;
    const hr_state *states; /* by subtree */
    hr_ids order;           /* the live subtrees, then the first dead one, if there is any */
    hr_tree *trees;
} descent;

/* The tree after `done` replacements; with `hole`, the next subtree is left open. */
static hr_tree rebuild_after(descent *search, size_t done, bool hole)
{
    HR_EACH (i, &search->set)
        search->trees[i] = HR_NO_TREE;
    for (size_t i = 0; i < done; i++)
        search->trees[search->order.at[i]] =
            search->dtree->access.at[search->states[search->order.at[i]]];
    if (hole)
        search->trees[search->order.at[done]] = HR_HOLE;
    HR_EACH (i, &search->set)
        if (search->trees[i] == HR_NO_TREE)
            search->trees[i] = hr_forest_add_over(search->dtree->membership->forest,
                                                  search->set.layers[i], search->trees);
    return search->trees[search->set.count - 1];
}

static descent start_descent(hr_dtree *dtree, hr_pool *pool, hr_tree tree)
{
    descent search = {.dtree = dtree,
                      .set = hr_forest_subtrees(dtree->membership->forest, pool, tree)};
    search.states = hr_ta_run_all(pool, dtree->hypothesis, &search.set);
    search.trees = HR_ARRAY(pool, hr_tree, search.set.count);
    search.order = (hr_ids){HR_ARRAY(pool, uint32_t, search.set.count), 0, search.set.count};
    uint32_t first_dead = HR_NO_ID;
    HR_EACH (i, &search.set) {
        if (search.states[i] != HR_DEAD)
            search.order.at[search.order.count++] = (uint32_t)i;
        else if (first_dead == HR_NO_ID)
            first_dead = (uint32_t)i;
    }
    if (first_dead != HR_NO_ID)
        search.order.at[search.order.count++] = first_dead;
    return search;
}

/* How many replacements come before one that changes the output. */
static size_t find_wrong_step(descent *search, hr_output truth)
{
    hr_membership *membership = search->dtree->membership;
    size_t mark = membership->forest->layers.count, low = 0, high = search->order.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (hr_membership_ask(membership, NULL, rebuild_after(search, middle, false)) == truth)
            low = middle;
        else
            high = middle;
        hr_forest_cut(membership->forest, mark);
    }
    return low;
}

static void mend_transition(hr_dtree *dtree, hr_pool *pool, const hr_cell *wrong)
{
    hr_membership *membership = dtree->membership;
    descent search = start_descent(dtree, pool, wrong->tree);
    size_t step = find_wrong_step(&search, wrong->output);
    assert(step < search.order.count);
    uint32_t subtree = search.order.at[step];
    hr_state state = search.states[subtree];
    hr_tree context = rebuild_after(&search, step, true);
    hr_tree row = hr_forest_add_over(membership->forest, search.set.layers[subtree], search.trees);
    HR_TRACE(membership, "not consistent: %s is not %s%s: new column %s",
             hr_trace_tree(membership, row), state == HR_DEAD ? "dead" : "like ",
             state == HR_DEAD ? "" : hr_trace_tree(membership, dtree->access.at[state]),
             hr_trace_tree(membership, context));
    size_t before = dtree->access.count;
    hr_dtree_split(dtree, state, context);
    if (dtree->access.count == before) {
        membership->task->gave_up = true;
        hr_raise(HR_ERR_TEACHER, "the teacher accepts a tree around %s, which it had ruled out",
                 hr_forest_string(membership->forest, pool, row));
    }
}

/* Mends the hypothesis until it agrees with all the evidence, which costs no equivalence query. */
static void heed_evidence(hr_dtree *dtree)
{
    hr_membership *membership = dtree->membership;
    hr_pool *pool = hr_pool_new(membership->scratch);
    const hr_runner fresh = {
        .pool = pool, .automaton = dtree->hypothesis, .forest = membership->forest};
    hr_runner runner = fresh;
    /* Going round the list, rather than starting again, meets the newest evidence first. */
    for (size_t at = dtree->evidence.count, agreed = 0; agreed < dtree->evidence.count;) {
        at = at > 0 ? at : dtree->evidence.count;
        hr_cell cell = dtree->evidence.at[at - 1];
        if (hr_ta_output(dtree->hypothesis, hr_ta_run(&runner, cell.tree)) == cell.output) {
            agreed++;
            at--;
        } else {
            mend_transition(dtree, pool, &cell);
            hr_pool_clear(pool);
            runner = fresh;
            agreed = 0;
        }
    }
    hr_pool_free(pool);
}

/* The first few cells that the table would have if its first dead row were a state. */
static hr_cells dead_probes(hr_dtree *dtree)
{
    hr_membership *membership = dtree->membership;
    hr_ids trees = {0};
    HR_EACH (i, &dtree->access)
        hr_ids_push(membership->scratch, &trees, dtree->access.at[i]);
    hr_ids_push(membership->scratch, &trees, dtree->trees.at[dtree->dead->rows.at[0]]);
    hr_cells cells = {0};
    for (hr_walk_layers(&dtree->walk, trees.count);
         cells.count < DEAD_PROBES && hr_next_layer(&dtree->walk);) {
        hr_tree row = hr_forest_add_over(membership->forest, dtree->walk.layer, trees.at);
        for (const hr_dtree_node *node = dtree->dead->parent; node && cells.count < DEAD_PROBES;
             node = node->parent)
            HR_PUSH(membership->scratch, &cells, (hr_cell){node->column, row, 0});
    }
    return cells;
}

/* Returns whether a dead row turned out to lead somewhere, which is then evidence. */
static bool probe_dead_rows(hr_dtree *dtree)
{
    if (dtree->dead->rows.count == 0)
        return false;
    hr_cells cells = dead_probes(dtree);
    hr_membership_fill(dtree->membership, cells.at, cells.count);
    HR_EACH (i, &cells) {
        const hr_cell *cell = &cells.at[i];
        if (cell->output != 0) {
            hr_dtree_witness(dtree,
                             hr_column_plug(dtree->membership->forest, cell->column, cell->tree),
                             cell->output);
            return true;
        }
    }
    return false;
}

static void *open_tree(hr_membership *membership)
{
    return hr_dtree_new(membership);
}

static const hr_automaton *fix_tree(void *self)
{
    hr_dtree *dtree = self;
    do
        heed_evidence(dtree);
    while (probe_dead_rows(dtree));
    if (dtree->membership->tracing)
        hr_dtree_trace(dtree);
    return dtree->hypothesis;
}

static void add_evidence(void *self, hr_tree tree)
{
    hr_dtree *dtree = self;
    hr_dtree_witness(dtree, tree, hr_membership_ask(dtree->membership, NULL, tree));
}

const hr_table_kind hr_kearns_vazirani = {open_tree, fix_tree, add_evidence};
