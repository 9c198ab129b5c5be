/* SPDX-License-Identifier: MIT */
/* Getting a new item accepted, when it needs an attribute, a child or a value that is not known.
 *
 * This is a uniform-cost search over edits. It is kept small as a coverage-guided fuzzer's is, with
 * the program's complaints for coverage: an edit is built upon only if it has answered a complaint,
 * and the set that is left has not been seen before. Most wrong edits change nothing or add a
 * complaint, and cost one query. */
#include "base/hash.h"
#include "infer/vocabulary/frontier.h"
#include "xml/shrink.h"

enum {
    MOST_INSTANCES = 2,
    MOST_GAPS = 8,
    MORE_COMPLAINTS = 6, /* the cost of having added to them */
    ANSWERED = 2         /* the cost of going back to one that has been answered */
};

struct state {
    const hr_node *document;
    hr_complaints complaints;
    size_t cost, next;
    bool expanded;
    hr_repair_edits edits;
};

struct search {
    const hr_frontier *frontier;
    hr_pool *pool;
    hr_crawl_goal *goal;
    size_t queries; /* that are left */
    hr_map tried, heard;
    HR_VEC(struct state *) states;
    const hr_node *found;
};

static bool meets_goal(const struct search *search, const hr_node *document)
{
    hr_preorder nodes = hr_preorder_of(search->pool, document);
    return hr_find_goal(&nodes, search->goal) != SIZE_MAX;
}

static void try_document(struct search *search, const hr_node *document, const struct state *from,
                         size_t cost)
{
    hr_pool *pool = search->pool;
    if (search->found || !search->queries || !hr_map_add(pool, &search->tried, document->hash) ||
        !meets_goal(search, document))
        return;
    search->queries--;
    hr_complaints said = hr_complaints_about(search->frontier->job->oracle, pool, document);
    if (said.accepted) {
        search->found = document;
        return;
    }
    /* A program that says nothing gets its starts expanded, and no more. */
    if ((from && !hr_complaints_without(pool, &from->complaints, &said).lines.count) ||
        !hr_map_add(pool, &search->heard, said.hash))
        return;
    if (from && said.lines.count > from->complaints.lines.count)
        cost += MORE_COMPLAINTS;
    struct state *state = HR_NEW(pool, struct state);
    *state = (struct state){.document = document, .complaints = said, .cost = cost};
    HR_PUSH(pool, &search->states, state);
}

/* The item as the samples have it, and as bare as it can be. */
static hr_nodes first_items(const struct search *search)
{
    hr_pool *pool = search->pool;
    const hr_crawl_goal *goal = search->goal;
    const hr_corpus_index *samples = search->frontier->samples;
    hr_nodes items = {0};
    if (goal->kind == HR_NODE_ELEMENT) {
        hr_nodes instances = hr_corpus_instances(samples, goal->name);
        for (size_t i = 0; i < instances.count && i < MOST_INSTANCES; i++)
            HR_PUSH(pool, &items, instances.at[i]);
        HR_PUSH(pool, &items, hr_element(pool, goal->name, NULL, 0));
        return items;
    }
    hr_strings seen = hr_corpus_strings(samples, hr_value_key(goal->context->name, goal->name));
    const char *value = goal->keyword ? goal->keyword : seen.count ? seen.at[0] : HR_FILLER;
    HR_PUSH(pool, &items, hr_leaf(pool, goal->kind, goal->name, value));
    return items;
}

/* Every item at the end of the plainest document; then one in each gap, and in each other document.
 */
static void start(struct search *search)
{
    hr_pool *pool = search->pool;
    const hr_crawl_context *context = search->goal->context;
    hr_nodes items = first_items(search);
    bool thorough = search->goal->attempts > 0;
    for (size_t i = 0; i < (thorough ? context->documents.count : 1); i++) {
        hr_preorder nodes = hr_preorder_of(pool, context->documents.at[i]);
        size_t at = hr_find_context(&nodes, context->parent, context->name);
        const hr_node *element = nodes.at[at].node;
        if (i == 0 && hr_find_goal(&nodes, search->goal) != SIZE_MAX)
            search->found = context->documents.at[0];
        for (size_t j = 0; j < (i ? 1 : items.count); j++)
            try_document(search, hr_put_item(pool, &nodes, at, items.at[j]), NULL, i ? 2 : 0);
        for (size_t gap = element->attributes;
             !i && !items.at[0]->text && gap < element->count && gap < MOST_GAPS; gap++)
            try_document(search, hr_preorder_insert(pool, &nodes, at, gap, items.at[0]), NULL, 2);
    }
}

/* A state is expanded only when its turn may have come, since that takes queries too. */
static size_t next_cost(const struct state *state)
{
    return !state->expanded                   ? state->cost
           : state->next < state->edits.count ? state->cost + state->edits.at[state->next].cost
                                              : SIZE_MAX;
}

static bool step(struct search *search)
{
    struct state *best = NULL;
    HR_EACH (i, &search->states)
        if (!best || next_cost(search->states.at[i]) <= next_cost(best))
            best = search->states.at[i];
    if (!best || next_cost(best) == SIZE_MAX)
        return false;
    if (!best->expanded) {
        best->edits = hr_edits_of(search->frontier, search->pool, search->goal, best->document,
                                  &best->complaints);
        best->expanded = true;
        return true;
    }
    const hr_repair_edit *edit = &best->edits.at[best->next++];
    size_t states = search->states.count;
    try_document(search, edit->document, best, best->cost + (edit->answers ? 0 : edit->cost / 2));
    if (edit->answers && search->states.count > states)
        best->cost += ANSWERED;
    return true;
}

static bool is_still_reached(void *user, const hr_node *document)
{
    const struct search *search = user;
    return meets_goal(search, document) &&
           hr_oracle_accepts(search->frontier->job->oracle, document);
}

const hr_node *hr_reach_goal(const hr_frontier *frontier, hr_pool *pool, hr_crawl_goal *goal,
                             size_t queries)
{
    struct search search = {.frontier = frontier, .pool = pool, .goal = goal};
    search.queries = SIZE_MAX;
    start(&search);
    if (!goal->attempts && search.states.count)
        goal->obstacle =
            hr_hash_mix(goal->name ? goal->name->hash : 0, search.states.at[0]->complaints.hash);
    goal->documents_tried = goal->context->documents.count;
    search.queries = queries;
    while (!search.found && search.queries && step(&search))
        continue;
    bool grown = search.found && search.found->size > goal->context->documents.at[0]->size + 2;
    return grown ? hr_shrink(pool, search.found, is_still_reached, &search) : search.found;
}
