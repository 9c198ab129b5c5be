/* SPDX-License-Identifier: MIT */
/* The automaton is taken apart from the top, in the ways of express/graph.h. Where a way repeats no
 * letter it is taken; where none does, several are tried and the shortest result is kept. */
#include "pattern/from_dfa.h"

#include "base/hash.h"
#include "pattern/express/graph.h"

enum {
    MAX_DEPTH = 2500,
    /* Work, in cells of graphs: up to here ways are compared, and past the limit it is given up. */
    WORK_FOR_COMPARING = 400 * 1000,
    WORK_LIMIT = 60 * 1000 * 1000,
    WORK_PER_GRAPH = 100,
    FEW_STATES = 6,
    MANY_STATES = 40
};

struct known_graph {
    uint64_t check; /* a second hash, since the graph itself is not kept */
    const hr_pattern *pattern;
};

struct contest {
    hr_expresser *expresser;
    const hr_pattern *best;
    uint64_t cost;
};

/* The pattern's cost counts by `percent`. */
static void enter(struct contest *contest, const hr_pattern *pattern, unsigned percent)
{
    if (!pattern)
        return;
    hr_algebra *algebra = &contest->expresser->algebra;
    uint64_t cost = hr_algebra_measure(algebra, hr_algebra_fold(algebra, pattern))->cost * percent;
    if (!contest->best || cost < contest->cost) {
        contest->best = pattern;
        contest->cost = cost;
    }
}

static bool has_time(const struct contest *contest)
{
    return contest->expresser->work < WORK_FOR_COMPARING;
}

static void try_way(struct contest *contest, hr_way *way, const hr_graph *graph, unsigned percent)
{
    const hr_pattern *pattern;
    if (way(contest->expresser, graph, &pattern))
        enter(contest, pattern, percent);
}

/* For ways whose results need looking ahead, which a DTD or an XML Schema cannot do. */
static unsigned lookahead_percent(const struct contest *contest)
{
    return contest->expresser->characters ? 110 : 250;
}

static void try_recasting(struct contest *contest, const hr_graph *graph)
{
    unsigned percent = lookahead_percent(contest);
    if (has_time(contest))
        try_way(contest, hr_express_backwards, graph, percent);
    if (has_time(contest))
        try_way(contest, hr_express_lengths, graph, percent);
}

/* By state, how many ways there are through it that lie on a loop. */
static size_t *loop_traffic(const hr_graph *graph)
{
    const uint32_t *component = hr_graph_components(graph);
    size_t *in = HR_ARRAY(graph->pool, size_t, graph->states);
    size_t *out = HR_ARRAY(graph->pool, size_t, graph->states);
    for (size_t state = 0; state < graph->states; state++) {
        for (size_t letter = 0; letter < graph->letters; letter++) {
            uint32_t to = hr_graph_row(graph, state)[letter];
            if (to != HR_NO_STATE && component[to] == component[state]) {
                in[to]++;
                out[state]++;
            }
        }
    }
    for (size_t state = 0; state < graph->states; state++)
        in[state] *= out[state];
    return in;
}

/* State elimination, with the start or a busy state left for last. */
static void try_loops(struct contest *contest, const hr_graph *graph)
{
    size_t *traffic = loop_traffic(graph);
    traffic[0] = traffic[0] ? SIZE_MAX : 0;
    for (size_t tries = graph->states <= FEW_STATES ? FEW_STATES : 2; tries > 0; tries--) {
        uint32_t busiest = 0;
        for (uint32_t state = 0; state < graph->states; state++)
            busiest = traffic[state] > traffic[busiest] ? state : busiest;
        if (!traffic[busiest] || !(has_time(contest) || (traffic[0] && !contest->best)))
            return;
        enter(contest, hr_express_around(contest->expresser, graph, busiest),
              busiest ? lookahead_percent(contest) : 100);
        traffic[busiest] = 0;
    }
}

static const hr_pattern *shortest_of_all(hr_expresser *expresser, const hr_graph *graph)
{
    struct contest contest = {.expresser = expresser};
    try_way(&contest, hr_express_fields, graph, 100);
    if (contest.best && (graph->states > MANY_STATES || !has_time(&contest)))
        return contest.best;
    try_recasting(&contest, graph);
    try_way(&contest, hr_express_step, graph, 100);
    if (!contest.best || has_time(&contest))
        try_way(&contest, hr_express_branches, graph, 100);
    try_loops(&contest, graph);
    if (has_time(&contest))
        try_way(&contest, hr_express_tails, graph, 100);
    return contest.best;
}

static bool repeats_letters(hr_algebra *algebra, const hr_graph *graph, const hr_pattern *pattern)
{
    uint64_t once = 0;
    for (size_t letter = 0; letter < graph->letters; letter++)
        once += hr_algebra_measure(algebra, graph->labels[letter])->leaves;
    return hr_algebra_measure(algebra, pattern)->leaves > once;
}

static const hr_pattern *take_apart(hr_expresser *expresser, const hr_graph *graph)
{
    const hr_pattern *pattern;
    if (hr_express_count(expresser, graph, &pattern) ||
        hr_express_sequence(expresser, graph, &pattern))
        return pattern;
    bool loop = hr_express_loop(expresser, graph, &pattern);
    if (!loop && !hr_express_choice(expresser, graph, &pattern))
        return shortest_of_all(expresser, graph);
    struct contest contest = {.expresser = expresser};
    enter(&contest, pattern, loop ? 115 : 100);
    /* Two classes of characters read better than a loop in a loop: [a-z][a-z0-9]*. */
    if (pattern && expresser->characters && has_time(&contest))
        try_way(&contest, hr_express_step, graph, graph->states == 2 ? 0 : 100);
    if (pattern && repeats_letters(&expresser->algebra, graph, pattern)) {
        try_recasting(&contest, graph);
        if (loop)
            try_loops(&contest, graph);
    }
    return contest.best;
}

static const hr_pattern *recall_or_take_apart(hr_expresser *expresser, const hr_graph *graph)
{
    size_t cells = (size_t)graph->states * graph->letters;
    uint64_t table = hr_hash_bytes(graph->next, cells * sizeof *graph->next);
    uint64_t rest = hr_hash_bytes(graph->accepting, graph->states * sizeof *graph->accepting);
    for (size_t letter = 0; letter < graph->letters; letter++)
        rest = hr_hash_mix(rest, graph->labels[letter]->id);
    hr_algebra *algebra = &expresser->algebra;
    struct known_graph *known = hr_map_get(&expresser->known, hr_hash_mix(table, rest));
    if (known && known->check == table)
        return known->pattern;
    /* Until it is done, a way that comes round to the same graph fails. */
    known = HR_NEW(algebra->pool, struct known_graph);
    known->check = table;
    hr_map_slot(algebra->pool, &expresser->known, hr_hash_mix(table, rest))->pointer = known;
    const hr_pattern *pattern = take_apart(expresser, graph);
    if (pattern && hr_algebra_measure(algebra, hr_algebra_fold(algebra, pattern))->leaves <=
                       expresser->max_leaves)
        known->pattern = pattern;
    return known->pattern;
}

const hr_pattern *hr_express(hr_expresser *expresser, const hr_graph *graph)
{
    expresser->work += (uint64_t)graph->states * graph->letters + WORK_PER_GRAPH;
    if (expresser->depth == MAX_DEPTH || expresser->work > WORK_LIMIT)
        return NULL;
    hr_pool *pool = hr_pool_new(graph->pool);
    hr_graph reduced = hr_graph_reduce(pool, &expresser->algebra, graph);
    hr_patterns *store = expresser->algebra.store;
    const hr_pattern *pattern = reduced.states ? hr_empty(store) : hr_nothing(store);
    expresser->depth++;
    if (reduced.letters)
        pattern = recall_or_take_apart(expresser, &reduced);
    expresser->depth--;
    hr_pool_free(pool);
    return pattern;
}

static const hr_pattern *express_dfa(hr_patterns *store, const hr_dfa *dfa, size_t max_leaves,
                                     bool characters)
{
    hr_pool *pool = hr_pool_new(NULL);
    /* A part can be longer than the whole, which may fold several copies of it into a count. */
    size_t for_parts = max_leaves < UINT32_MAX ? 2 * max_leaves + 16 : UINT32_MAX;
    hr_expresser expresser = {.algebra = {.pool = pool, .store = hr_patterns_new(pool)},
                              .characters = characters,
                              .max_leaves = for_parts};
    hr_algebra *algebra = &expresser.algebra;
    hr_graph graph = hr_graph_new(pool, dfa->states, dfa->letters);
    graph.next = dfa->next;
    graph.accepting = dfa->accepting;
    for (size_t letter = 0; letter < dfa->letters; letter++)
        graph.labels[letter] = hr_pattern_leaf(algebra->store, HR_SYMBOL, letter);
    const hr_pattern *pattern = hr_express(&expresser, &graph);
    if (pattern) {
        pattern = hr_algebra_fold(algebra, pattern);
        pattern = hr_algebra_measure(algebra, pattern)->leaves <= max_leaves
                      ? hr_pattern_map(store, pattern, NULL, NULL)
                      : NULL;
    }
    hr_pool_free(pool);
    return pattern;
}

const hr_pattern *hr_pattern_from_dfa(hr_patterns *store, const hr_dfa *dfa, size_t max_leaves)
{
    return express_dfa(store, dfa, max_leaves, false);
}

const hr_pattern *hr_pattern_from_character_dfa(hr_patterns *store, const hr_dfa *dfa,
                                                size_t max_leaves)
{
    return express_dfa(store, dfa, max_leaves, true);
}
