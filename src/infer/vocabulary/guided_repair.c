/* SPDX-License-Identifier: MIT */
/* Getting a new item accepted, when it needs an attribute, a child or a value that is not known.
 *
 * This is a uniform-cost search over edits. It is kept small as a coverage-guided fuzzer's is, with
 * the program's complaints for coverage: an edit is built upon only if it has answered a complaint,
 * and the set that is left has not been seen before. Most wrong edits change nothing or add a
 * complaint, and cost one query. */
#include "base/hash.h"
#include "infer/vocabulary/frontier.h"
#include "testgen/mutate.h"
#include "xml/shrink.h"

enum {
    MOST_INSTANCES = 2,
    MOST_VALUES = 4,
    MORE_COMPLAINTS = 6, /* the cost of having added to them */
    OTHER_VALUE = 5,     /* of a value that brings another complaint, more likely a new fault */
    MOST_ABOVE = 24,
    MOST_SPREAD = 3,
    OWN_FAULT = 3, /* of a complaint that stays when the goal is taken out */
    ANSWERED = 2   /* the cost of going back to one that has been answered */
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
    size_t spread;  /* items that have been tried in all the documents */
    hr_map tried, heard;
    HR_VEC(struct state *) states;
    const hr_node *found;
    hr_complaints
        stranger;    /* what is said of a made-up name in the goal's place, under the goal's */
    bool is_telling; /* that names it, or the item is known to be right in itself */
    bool is_at_home; /* something else has been said of the item */
};

static bool meets_goal(const struct search *search, const hr_node *document)
{
    hr_preorder nodes = hr_preorder_of(search->pool, document);
    return hr_find_goal(&nodes, search->goal) != SIZE_MAX;
}

/* A program that stops at the first fault says something new of any edit that breaks the rest. */
static bool is_beside_the_goal(const struct search *search, const hr_node *document,
                               const hr_complaints *said)
{
    hr_preorder nodes = hr_preorder_of(search->pool, document);
    const hr_node *rest =
        hr_preorder_replace(search->pool, &nodes, hr_find_goal(&nodes, search->goal), NULL);
    return search->goal->kind == HR_NODE_ELEMENT && search->goal->attempts &&
           hr_complaints_about(search->frontier->job->oracle, search->pool, rest).hash ==
               said->hash;
}

/* What is also said of a made-up name is about the place, and is worded anew for each. It is only
 * counted, so that all the wrong places for an item are one obstacle, and the right ones another.
 */
static void note_obstacle(const struct search *search, const hr_complaints *said)
{
    hr_crawl_goal *goal = search->goal;
    hr_complaints own = hr_complaints_without(search->pool, said, &search->stranger);
    goal->shared = said->lines.count - own.lines.count;
    uint64_t item = hr_hash_mix(goal->name ? goal->name->hash : 0, goal->shared);
    goal->obstacle[0] = hr_hash_mix(item, own.hash);
    goal->obstacle[1] = hr_hash_mix(
        item, hr_complaints_renamed(search->pool, &own, goal->context->name->local, " ").hash);
}

static bool is_known_item(const struct search *search)
{
    const hr_crawl_goal *goal = search->goal;
    return goal->kind == HR_NODE_ELEMENT &&
           (hr_map_get(&search->frontier->plainest, goal->name->hash) ||
            hr_corpus_instances(search->frontier->samples, goal->name).count);
}

/* Whether the program says no more of the goal than of a made-up name. An item that may be wrong in
 * itself can be refused in the same few words, but then for another reason: some are missing. */
static bool is_taken_for_stranger(const struct search *search, const hr_complaints *said)
{
    hr_pool *pool = search->pool;
    const hr_complaints *stranger = &search->stranger;
    return search->is_telling && hr_complaints_repeat(pool, stranger, said) &&
           (is_known_item(search) || hr_complaints_repeat(pool, said, stranger) ||
            !hr_complaints_without(pool, said, stranger).lines.count);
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
    if (!from && is_taken_for_stranger(search, &said))
        return;
    search->is_at_home = true;
    /* A program that says nothing gets its starts expanded, and no more. */
    if ((from && !hr_complaints_without(pool, &from->complaints, &said).lines.count) ||
        !hr_map_add(pool, &search->heard, said.hash))
        return;
    if (!search->goal->obstacle[0])
        note_obstacle(search, &said);
    if (from && said.lines.count > from->complaints.lines.count)
        cost += MORE_COMPLAINTS;
    else if (from && is_beside_the_goal(search, document, &said))
        cost += OWN_FAULT;
    struct state *state = HR_NEW(pool, struct state);
    *state = (struct state){.document = document, .complaints = said, .cost = cost};
    HR_PUSH(pool, &search->states, state);
}

/* The item as it is accepted elsewhere, as the samples have it, and as bare as it can be. */
static hr_nodes first_items(const struct search *search)
{
    hr_pool *pool = search->pool;
    const hr_crawl_goal *goal = search->goal;
    const hr_corpus_index *samples = search->frontier->samples;
    hr_nodes items = {0};
    if (goal->kind == HR_NODE_ELEMENT) {
        const hr_node *known = hr_map_get(&search->frontier->plainest, goal->name->hash);
        if (known)
            HR_PUSH(pool, &items, known);
        hr_nodes instances = hr_corpus_instances(samples, goal->name);
        for (size_t i = 0; i < instances.count && items.count < MOST_INSTANCES; i++)
            HR_PUSH(pool, &items, instances.at[i]);
        HR_PUSH(pool, &items, hr_element(pool, goal->name, NULL, 0));
        return items;
    }
    hr_strings seen = hr_corpus_strings(samples, hr_value_key(goal->context->name, goal->name));
    for (size_t i = 0; !goal->keyword && i < seen.count && i < MOST_VALUES; i++)
        HR_PUSH(pool, &items, hr_leaf(pool, goal->kind, goal->name, seen.at[i]));
    if (!items.count)
        HR_PUSH(pool, &items,
                hr_leaf(pool, goal->kind, goal->name, goal->keyword ? goal->keyword : HR_FILLER));
    return items;
}

/* Whether the same complaints have stopped the same name elsewhere. */
static bool is_known_obstacle(const struct search *search)
{
    return !search->goal->keyword &&
           (hr_map_find(&search->frontier->obstacles, search->goal->obstacle[0]) ||
            hr_map_find(&search->frontier->obstacles, search->goal->obstacle[1]));
}

/* The document with each attribute that its ancestors are known to take, as a keyword of the root
 * may allow an item far below. It is not built upon. */
static void vary_ancestors(struct search *search, const hr_node *document)
{
    hr_pool *pool = search->pool;
    hr_preorder nodes = hr_preorder_of(pool, document);
    const hr_crawl_context *own = search->goal->context;
    size_t tries = 0;
    for (size_t at = hr_find_context(&nodes, own->parent, own->name); at && at != SIZE_MAX;) {
        at = nodes.at[at].parent;
        const hr_crawl_context *context = hr_context_at(search->frontier, &nodes, at);
        for (size_t i = 1; context && i < context->documents.count && tries < MOST_ABOVE; i++) {
            hr_preorder other = hr_preorder_of(pool, context->documents.at[i]);
            const hr_node *like =
                other.at[hr_find_context(&other, context->parent, context->name)].node;
            const hr_node *element = nodes.at[at].node;
            for (size_t j = 0; j < like->attributes; j++)
                element = hr_with_item(pool, element, 0, like->items[j]);
            const hr_node *varied = hr_preorder_replace(pool, &nodes, at, element);
            if (search->found || !hr_map_add(pool, &search->tried, varied->hash))
                continue;
            tries++;
            if (hr_oracle_accepts(search->frontier->job->oracle, varied))
                search->found = varied;
        }
    }
}

/* No edit helps an item of which the program says no more than of a made-up one. */
static void hear_of_stranger(struct search *search)
{
    hr_pool *pool = search->pool;
    const hr_crawl_goal *goal = search->goal;
    if (!goal->name || goal->keyword)
        return;
    hr_complaints said = hr_said_of_stranger(search->frontier, pool, goal->context, goal->kind);
    search->is_telling =
        !said.accepted && (is_known_item(search) || hr_complaints_mention(&said, HR_UNKNOWN_NAME));
    search->stranger = hr_complaints_renamed(pool, &said, HR_UNKNOWN_NAME, goal->name->local);
}

/* Where order matters, what is said of an item at the end says nothing of the other places. Each
 * is judged by what is said of a made-up name there. */
static void try_gaps(struct search *search, const hr_preorder *nodes, size_t element,
                     const hr_node *item)
{
    hr_pool *pool = search->pool;
    hr_complaints at_end = search->stranger;
    size_t gaps = search->found ? 0 : hr_gaps_in(search->frontier, pool, nodes, element);
    for (size_t gap = 0; gap < gaps && !search->found; gap++) {
        hr_complaints said = hr_complaints_about(search->frontier->job->oracle, pool,
                                                 hr_with_stranger_at(pool, nodes, element, gap));
        search->stranger = hr_complaints_renamed(pool, &said, HR_UNKNOWN_NAME, item->name->local);
        try_document(search,
                     hr_preorder_insert(pool, nodes, element,
                                        nodes->at[element].node->attributes + gap, item),
                     NULL, 2);
    }
    search->stranger = at_end;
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
        if (i == 0 && hr_find_goal(&nodes, search->goal) != SIZE_MAX)
            search->found = context->documents.at[0];
        try_document(search, hr_put_item(pool, &nodes, at, items.at[0]), NULL, i ? 2 : 0);
        if (!i && !items.at[0]->text)
            try_gaps(search, &nodes, at, items.at[0]);
        if (!thorough && is_known_obstacle(search))
            return;
        for (size_t j = 1; !i && j < items.count && (search->is_at_home || !is_known_item(search));
             j++)
            try_document(search, hr_put_item(pool, &nodes, at, items.at[j]), NULL, 0);
        if (thorough && !i)
            vary_ancestors(search, hr_put_item(pool, &nodes, at, items.at[0]));
    }
}

/* An item that has got further than the first may get further still in another document. */
static void spread_item(struct search *search, const struct state *state)
{
    hr_pool *pool = search->pool;
    const hr_crawl_context *context = search->goal->context;
    hr_preorder own = hr_preorder_of(pool, state->document);
    const hr_node *item = own.at[hr_find_goal(&own, search->goal)].node;
    if (!item->count || !search->goal->attempts || !hr_map_add(pool, &search->tried, item->hash) ||
        search->spread++ >= MOST_SPREAD)
        return;
    HR_EACH (i, &context->documents) {
        hr_preorder nodes = hr_preorder_of(pool, context->documents.at[i]);
        size_t at = hr_find_context(&nodes, context->parent, context->name);
        try_document(search, hr_put_item(pool, &nodes, at, item), NULL, state->cost);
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
                                  &best->complaints, &search->queries);
        best->expanded = true;
        spread_item(search, best);
        return true;
    }
    const hr_repair_edit *edit = &best->edits.at[best->next++];
    size_t states = search->states.count;
    size_t cost =
        best->cost + (edit->answers ? 0 : edit->cost / 2) + (edit->revalues ? OTHER_VALUE : 0);
    try_document(search, edit->document, best, cost);
    if (edit->answers && !edit->revalues && search->states.count > states)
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
    hear_of_stranger(&search);
    start(&search);
    search.queries = goal->attempts || !is_known_obstacle(&search) ? queries : 0;
    while (!search.found && search.queries && step(&search))
        continue;
    bool grown = search.found && search.found->size > goal->context->documents.at[0]->size + 2;
    return grown ? hr_shrink(pool, search.found, is_still_reached, &search) : search.found;
}
