/* SPDX-License-Identifier: MIT */
/* Cutting a graph into loops and choices. */
#include "pattern/express/graph.h"

/* Whether the letter leads from every accepting state to `to`. */
static bool all_ends_go(const hr_graph *graph, size_t letter, uint32_t to)
{
    for (size_t state = 0; state < graph->states; state++)
        if (graph->accepting[state] && hr_graph_row(graph, state)[letter] != to)
            return false;
    return true;
}

static void cut_from_ends(const hr_graph *graph, hr_graph *draft, size_t letter)
{
    for (size_t state = 0; state < graph->states; state++)
        if (graph->accepting[state])
            hr_graph_row(draft, state)[letter] = HR_NO_STATE;
}

bool hr_express_count(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    uint32_t min = 0, last = graph->states - 1;
    if (graph->letters != 1 || graph->next[last] < last)
        return false;
    while (!graph->accepting[min])
        min++;
    /* A fixed count is left to hr_algebra_fold, which sees the whole sequence. */
    if (min == last && graph->next[last] != last)
        return false;
    for (uint32_t state = min; state <= last; state++)
        if (!graph->accepting[state])
            return false;
    *result = hr_repeat(expresser->algebra.store, graph->labels[0], min,
                        graph->next[last] == last ? HR_UNBOUNDED : last);
    return true;
}

bool hr_express_loop(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    const uint32_t *first = hr_graph_row(graph, 0);
    for (size_t letter = 0; letter < graph->letters; letter++)
        if (first[letter] != HR_NO_STATE && !all_ends_go(graph, letter, first[letter]))
            return false;
    hr_graph body = hr_graph_draft(graph, 0);
    body.accepting[body.start] = false;
    for (size_t letter = 0; letter < graph->letters; letter++)
        if (first[letter] != HR_NO_STATE)
            cut_from_ends(graph, &body, letter);
    *result = hr_algebra_repeat(&expresser->algebra, hr_express(expresser, &body),
                                !graph->accepting[0], HR_UNBOUNDED);
    return true;
}

/* The cut of Brüggemann-Klein and Wood: what every word can go on with is a loop at the end. */
bool hr_express_tails(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    uint32_t end = 0;
    while (!graph->accepting[end])
        end++;
    hr_graph head = hr_graph_draft(graph, end);
    uint32_t *tails = hr_graph_row(&head, head.start);
    bool any = false;
    for (size_t letter = 0; letter < graph->letters; letter++) {
        if (tails[letter] != HR_NO_STATE && all_ends_go(graph, letter, tails[letter])) {
            cut_from_ends(graph, &head, letter);
            any = true;
        } else {
            tails[letter] = HR_NO_STATE;
        }
    }
    if (!any)
        return false;
    head.accepting[head.start] = false;
    const hr_pattern *loop =
        hr_algebra_repeat(&expresser->algebra, hr_express(expresser, &head), 0, HR_UNBOUNDED);
    head.start = 0;
    *result =
        loop ? hr_algebra_then(&expresser->algebra, hr_express(expresser, &head), loop) : NULL;
    return true;
}

/* A choice with a part for each group of first letters, if there are two or more. `group` is by
 * letter, and is used up. */
static bool choose_among(hr_expresser *expresser, const hr_graph *graph, uint32_t *group,
                         const hr_pattern **result)
{
    const uint32_t *first = hr_graph_row(graph, 0);
    hr_pattern_list parts = {0};
    hr_graph part = hr_graph_draft(graph, 0);
    for (size_t leader = 0; leader < graph->letters; leader++) {
        uint32_t chosen = group[leader];
        if (first[leader] == HR_NO_STATE || chosen == HR_NO_STATE)
            continue;
        bool whole = true;
        for (size_t letter = 0; letter < graph->letters; letter++) {
            bool member = group[letter] == chosen;
            hr_graph_row(&part, part.start)[letter] = member ? first[letter] : HR_NO_STATE;
            group[letter] = member ? HR_NO_STATE : group[letter];
            whole &= member || first[letter] == HR_NO_STATE;
        }
        if (whole)
            return false;
        HR_PUSH(graph->pool, &parts, hr_express(expresser, &part));
        if (!parts.at[parts.count - 1])
            break;
    }
    *result = hr_algebra_choice(&expresser->algebra, parts.at, parts.count);
    return true;
}

static uint32_t leader_of(uint32_t *leader, uint32_t state)
{
    while (leader[state] != state)
        state = leader[state] = leader[leader[state]];
    return state;
}

static bool is_terminal(const hr_graph *graph, uint32_t state)
{
    for (size_t letter = 0; letter < graph->letters; letter++)
        if (hr_graph_row(graph, state)[letter] != HR_NO_STATE)
            return false;
    return true;
}

bool hr_express_choice(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    if (hr_graph_enters(graph, 0))
        return false;
    /* The end is shared by all branches, so each letter that leads to it stands in for it. */
    uint32_t nodes = graph->states + graph->letters, terminal = HR_NO_STATE;
    uint32_t *leader = HR_ARRAY(graph->pool, uint32_t, nodes);
    for (uint32_t node = 0; node < nodes; node++) {
        leader[node] = node;
        terminal = node < graph->states && is_terminal(graph, node) ? node : terminal;
    }
    uint32_t *group = HR_ARRAY(graph->pool, uint32_t, graph->letters);
    for (uint32_t state = graph->states; state-- > 0;) {
        for (uint32_t letter = 0; letter < graph->letters; letter++) {
            uint32_t to = hr_graph_row(graph, state)[letter];
            if (to == HR_NO_STATE)
                continue;
            uint32_t reached = leader_of(leader, to == terminal ? graph->states + letter : to);
            if (state == 0)
                group[letter] = reached;
            else
                leader[reached] = leader_of(leader, state);
        }
    }
    return choose_among(expresser, graph, group, result);
}

bool hr_express_step(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    const uint32_t *first = hr_graph_row(graph, 0);
    hr_graph rest = *graph;
    hr_pattern_list labels = {0};
    for (size_t letter = 0; letter < graph->letters; letter++) {
        if (first[letter] == HR_NO_STATE)
            continue;
        if (labels.count && first[letter] != rest.start)
            return false;
        rest.start = first[letter];
        HR_PUSH(graph->pool, &labels, graph->labels[letter]);
    }
    if (hr_graph_enters(graph, 0))
        return false;
    hr_algebra *algebra = &expresser->algebra;
    const hr_pattern *step = hr_algebra_choice(algebra, labels.at, labels.count);
    *result =
        hr_algebra_repeat(algebra, hr_algebra_then(algebra, step, hr_express(expresser, &rest)),
                          !graph->accepting[0], 1);
    return true;
}

bool hr_express_branches(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    if (hr_graph_enters(graph, 0))
        return false;
    /* First letters that another state shares stay together: they are a run of optional parts. */
    const uint32_t *first = hr_graph_row(graph, 0), *closest = NULL;
    size_t most = 1;
    for (size_t state = 1; state < graph->states; state++) {
        const uint32_t *row = hr_graph_row(graph, state);
        size_t shared = 0, others = 0;
        for (size_t letter = 0; letter < graph->letters; letter++) {
            shared += first[letter] != HR_NO_STATE && row[letter] == first[letter];
            others += first[letter] != HR_NO_STATE && row[letter] != first[letter];
        }
        if (others && shared > most) {
            most = shared;
            closest = row;
        }
    }
    uint32_t *group = hr_copy(graph->pool, first, graph->letters, sizeof *group);
    for (size_t letter = 0; closest && letter < graph->letters; letter++)
        group[letter] = closest[letter] == first[letter];
    return choose_among(expresser, graph, group, result);
}

/* The words from `from` that keep out of `state`, or else those that end on first entering it. */
static const hr_pattern *up_to(hr_expresser *expresser, const hr_graph *graph, uint32_t from,
                               uint32_t state, bool entering)
{
    hr_graph draft = hr_graph_draft(graph, from);
    for (size_t i = 0; i < (size_t)draft.states * draft.letters; i++)
        if (draft.next[i] == state)
            draft.next[i] = entering ? draft.start + 1 : HR_NO_STATE;
    for (size_t i = 0; entering && i <= draft.start; i++)
        draft.accepting[i] = false;
    return hr_express(expresser, &draft);
}

const hr_pattern *hr_express_around(hr_expresser *expresser, const hr_graph *graph, uint32_t state)
{
    hr_algebra *algebra = &expresser->algebra;
    const hr_pattern *loop = up_to(expresser, graph, state, state, true);
    if (!loop)
        return NULL;
    const hr_pattern *onward =
        hr_algebra_then(algebra, hr_repeat(algebra->store, loop, 0, HR_UNBOUNDED),
                        up_to(expresser, graph, state, state, false));
    if (!onward || state == 0)
        return onward;
    const hr_pattern *through =
        hr_algebra_then(algebra, up_to(expresser, graph, 0, state, true), onward);
    return through ? hr_algebra_either(algebra, through, up_to(expresser, graph, 0, state, false))
                   : NULL;
}
