/* SPDX-License-Identifier: MIT */
/* Cutting a graph into a sequence. A *position* is a letter together with the state that it leads
 * to, as in Glushkov's automaton. The positions are ranked so that none is followed by a lower one.
 * A rank is a cut if every state that can go on to the positions above it, or stop, can do so in
 * all the same ways. */
#include "pattern/express/graph.h"

struct ranking {
    const hr_graph *graph;
    uint32_t *rank;    /* by cell, as `next`; 0 where there is no transition */
    uint32_t *lowest;  /* by state: the lowest rank that enters it */
    uint32_t *highest; /* by state: the highest rank that leaves it */
    bool *taken;       /* by rank */
    uint32_t top;
};

static struct ranking rank_positions(const hr_graph *graph)
{
    size_t letters = graph->letters, cells = graph->states * letters;
    const uint32_t *component = hr_graph_components(graph);
    bool *in_loop = HR_ARRAY(graph->pool, bool, cells); /* by target and letter */
    struct ranking ranking = {.graph = graph,
                              .rank = HR_ARRAY(graph->pool, uint32_t, cells),
                              .lowest = HR_ARRAY(graph->pool, uint32_t, graph->states),
                              .highest = HR_ARRAY(graph->pool, uint32_t, graph->states),
                              .taken = HR_ARRAY(graph->pool, bool, 2 * (size_t)graph->states + 2)};
    for (size_t state = 0; state < graph->states; state++) {
        ranking.lowest[state] = UINT32_MAX;
        for (size_t letter = 0; letter < letters; letter++) {
            uint32_t to = hr_graph_row(graph, state)[letter];
            if (to != HR_NO_STATE && component[to] == component[state])
                in_loop[to * letters + letter] = true;
        }
    }
    for (size_t state = 0; state < graph->states; state++) {
        for (size_t letter = 0; letter < letters; letter++) {
            uint32_t to = hr_graph_row(graph, state)[letter];
            if (to == HR_NO_STATE)
                continue;
            uint32_t rank = 2 * component[to] + in_loop[to * letters + letter];
            ranking.rank[state * letters + letter] = rank;
            ranking.taken[rank] = true;
            ranking.lowest[to] = rank < ranking.lowest[to] ? rank : ranking.lowest[to];
            ranking.highest[state] = rank > ranking.highest[state] ? rank : ranking.highest[state];
            ranking.top = rank > ranking.top ? rank : ranking.top;
        }
    }
    return ranking;
}

static uint32_t target_above(const struct ranking *ranking, uint32_t cut, size_t state,
                             size_t letter)
{
    size_t cell = state * ranking->graph->letters + letter;
    return ranking->rank[cell] > cut ? ranking->graph->next[cell] : HR_NO_STATE;
}

static bool same_above(const struct ranking *ranking, uint32_t cut, size_t a, size_t b)
{
    if (ranking->highest[a] != ranking->highest[b] || ranking->highest[a] <= cut)
        return false;
    for (size_t letter = 0; letter < ranking->graph->letters; letter++)
        if (target_above(ranking, cut, a, letter) != target_above(ranking, cut, b, letter))
            return false;
    return true;
}

/* If the rank is a cut, a state at which the second half can begin. */
static uint32_t state_at_cut(const struct ranking *ranking, uint32_t cut)
{
    const hr_graph *graph = ranking->graph;
    uint32_t found = HR_NO_STATE;
    for (uint32_t state = 0; state < graph->states; state++) {
        if (ranking->lowest[state] > cut ||
            (ranking->highest[state] <= cut && !graph->accepting[state]))
            continue;
        if (found == HR_NO_STATE)
            found = state;
        if (graph->accepting[state] != graph->accepting[found] ||
            !same_above(ranking, cut, state, found))
            return HR_NO_STATE;
    }
    /* The start alone may accept more: that makes the whole sequence optional. */
    if (found != HR_NO_STATE && ranking->highest[0] > cut &&
        (!same_above(ranking, cut, 0, found) || graph->accepting[found] > graph->accepting[0]))
        return HR_NO_STATE;
    return found;
}

static const hr_pattern *cut_at(hr_expresser *expresser, const struct ranking *ranking,
                                uint32_t cut, uint32_t middle)
{
    const hr_graph *graph = ranking->graph;
    hr_graph front = hr_graph_draft(graph, 0), back = hr_graph_draft(graph, middle);
    front.start = 0;
    for (size_t state = 0; state < graph->states; state++) {
        front.accepting[state] = ranking->highest[state] > cut;
        for (size_t letter = 0; letter < graph->letters; letter++)
            if (target_above(ranking, cut, state, letter) != HR_NO_STATE)
                hr_graph_row(&front, state)[letter] = HR_NO_STATE;
    }
    for (size_t letter = 0; letter < graph->letters; letter++)
        hr_graph_row(&back, back.start)[letter] = target_above(ranking, cut, middle, letter);
    const hr_pattern *first = hr_express(expresser, &front);
    const hr_pattern *both =
        first ? hr_algebra_then(&expresser->algebra, first, hr_express(expresser, &back)) : NULL;
    return hr_algebra_repeat(&expresser->algebra, both, !graph->accepting[0], 1);
}

bool hr_express_sequence(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    struct ranking ranking = rank_positions(graph);
    uint32_t *ranks = HR_ARRAY(graph->pool, uint32_t, ranking.top), count = 0;
    for (uint32_t rank = 0; rank < ranking.top; rank++)
        if (ranking.taken[rank])
            ranks[count++] = rank;
    /* From the middle outwards, so that long sequences are halved. */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t cut = ranks[i % 2 ? count / 2 - (i + 1) / 2 : count / 2 + i / 2];
        uint32_t middle = state_at_cut(&ranking, cut);
        if (middle != HR_NO_STATE) {
            *result = cut_at(expresser, &ranking, cut, middle);
            return true;
        }
    }
    return false;
}
