/* SPDX-License-Identifier: MIT */
#include "pattern/express/graph.h"

#include "automaton/dfa.h"

#include <string.h>

hr_graph hr_graph_new(hr_pool *pool, size_t states, size_t letters)
{
    hr_graph graph = {.pool = pool,
                      .states = (uint32_t)states,
                      .letters = (uint32_t)letters,
                      .next = HR_ARRAY(pool, uint32_t, (states * letters)),
                      .accepting = HR_ARRAY(pool, bool, states),
                      .labels = HR_ARRAY(pool, const hr_pattern *, letters)};
    memset(graph.next, 0xff, states * letters * sizeof *graph.next);
    return graph;
}

hr_graph hr_graph_draft(const hr_graph *graph, uint32_t from)
{
    size_t row_size = graph->letters * sizeof *graph->next;
    hr_graph draft = hr_graph_new(graph->pool, (size_t)graph->states + 2, graph->letters);
    draft.start = graph->states;
    memcpy(draft.labels, graph->labels, graph->letters * sizeof *graph->labels);
    memcpy(draft.next, graph->next, graph->states * row_size);
    memcpy(draft.accepting, graph->accepting, graph->states * sizeof *graph->accepting);
    memcpy(hr_graph_row(&draft, draft.start), hr_graph_row(graph, from), row_size);
    draft.accepting[draft.start] = graph->accepting[from];
    draft.accepting[draft.start + 1] = true;
    return draft;
}

/* The reachable states, on the letters that those use. Appends these letters to `used`. */
static hr_dfa *reachable_part(hr_pool *pool, const hr_graph *graph, hr_word *used)
{
    uint32_t *number = HR_ARRAY(pool, uint32_t, graph->states); /* one more than the new number */
    bool *is_used = HR_ARRAY(pool, bool, graph->letters);
    hr_word order = {0};
    HR_PUSH(pool, &order, graph->start);
    number[graph->start] = 1;
    HR_EACH (i, &order) {
        const uint32_t *row = hr_graph_row(graph, order.at[i]);
        for (uint32_t letter = 0; letter < graph->letters; letter++) {
            is_used[letter] |= row[letter] != HR_NO_STATE;
            if (row[letter] != HR_NO_STATE && !number[row[letter]]) {
                HR_PUSH(pool, &order, row[letter]);
                number[row[letter]] = (uint32_t)order.count;
            }
        }
    }
    for (uint32_t letter = 0; letter < graph->letters; letter++)
        if (is_used[letter])
            HR_PUSH(pool, used, letter);
    hr_dfa *dfa = hr_dfa_new(pool, order.count + 1, used->count);
    uint32_t dead = (uint32_t)order.count;
    for (size_t i = 0; i <= dead; i++) {
        dfa->accepting[i] = i < dead && graph->accepting[order.at[i]];
        HR_EACH (j, used) {
            uint32_t to = i < dead ? hr_graph_row(graph, order.at[i])[used->at[j]] : HR_NO_STATE;
            dfa->next[i * used->count + j] = to == HR_NO_STATE ? dead : number[to] - 1;
        }
    }
    return dfa;
}

static uint32_t dead_state(const hr_dfa *minimal)
{
    for (uint32_t state = 0; state < minimal->states; state++) {
        size_t letter = 0;
        while (letter < minimal->letters &&
               minimal->next[state * minimal->letters + letter] == state)
            letter++;
        if (letter == minimal->letters && !minimal->accepting[state])
            return state;
    }
    return HR_NO_STATE;
}

static bool same_column(const hr_dfa *dfa, size_t a, size_t b)
{
    for (size_t state = 0; state < dfa->states; state++)
        if (dfa->next[state * dfa->letters + a] != dfa->next[state * dfa->letters + b])
            return false;
    return true;
}

struct letter_class {
    uint32_t letter;
    uint64_t hash;
    hr_pattern_list labels;
};

hr_graph hr_graph_reduce(hr_pool *pool, hr_algebra *algebra, const hr_graph *graph)
{
    hr_pool *scratch = hr_pool_new(pool);
    hr_word used = {HR_ARRAY(scratch, uint32_t, graph->letters), 0, graph->letters};
    const hr_dfa *dfa = hr_dfa_minimise(scratch, reachable_part(scratch, graph, &used));
    uint32_t dead = dead_state(dfa);
    HR_VEC(struct letter_class) classes = {0};
    for (uint32_t letter = 0; letter < dfa->letters; letter++) {
        uint64_t hash = 0;
        bool alive = false;
        for (size_t state = 0; state < dfa->states; state++) {
            hash = hash * 1000003 + dfa->next[state * dfa->letters + letter];
            alive |= dfa->next[state * dfa->letters + letter] != dead;
        }
        if (!alive)
            continue;
        size_t at = 0;
        while (at < classes.count &&
               (classes.at[at].hash != hash || !same_column(dfa, classes.at[at].letter, letter)))
            at++;
        if (at == classes.count)
            HR_PUSH(scratch, &classes, (struct letter_class){.letter = letter, .hash = hash});
        HR_PUSH(scratch, &classes.at[at].labels, graph->labels[used.at[letter]]);
    }

    hr_graph reduced = hr_graph_new(pool, dfa->states - (dead != HR_NO_STATE), classes.count);
    HR_EACH (i, &classes) {
        const hr_pattern_list *labels = &classes.at[i].labels;
        reduced.labels[i] = labels->count == 1
                                ? labels->at[0]
                                : hr_algebra_choice(algebra, labels->at, labels->count);
    }
    for (uint32_t state = 0; state < reduced.states; state++) {
        size_t old = state + (state >= dead);
        reduced.accepting[state] = dfa->accepting[old];
        HR_EACH (i, &classes) {
            uint32_t to = dfa->next[old * dfa->letters + classes.at[i].letter];
            hr_graph_row(&reduced, state)[i] = to == dead ? HR_NO_STATE : to - (to > dead);
        }
    }
    hr_pool_free(scratch);
    return reduced;
}

/* Tarjan's algorithm, with the path on a stack of its own. */
uint32_t *hr_graph_components(const hr_graph *graph)
{
    hr_pool *pool = graph->pool;
    uint32_t *component = HR_ARRAY(pool, uint32_t, graph->states);
    struct visit {
        uint32_t index, low, letter;
    } *visits = HR_ARRAY(pool, struct visit, graph->states);
    hr_word path = {0}, open = {HR_ARRAY(pool, uint32_t, graph->states), 0, graph->states};
    uint32_t seen = 0, number = graph->states;
    HR_PUSH(pool, &path, graph->start);
    while (path.count) {
        uint32_t state = path.at[path.count - 1];
        struct visit *visit = &visits[state];
        if (!visit->index) {
            visit->index = visit->low = ++seen;
            HR_PUSH(pool, &open, state);
        }
        if (visit->letter < graph->letters) {
            uint32_t to = hr_graph_row(graph, state)[visit->letter];
            if (to != HR_NO_STATE && !visits[to].index) {
                HR_PUSH(pool, &path, to);
                continue;
            }
            if (to != HR_NO_STATE && !component[to] && visits[to].low < visit->low)
                visit->low = visits[to].low;
            visit->letter++;
            continue;
        }
        path.count--;
        if (visit->low == visit->index) {
            while (!component[state])
                component[open.at[--open.count]] = number;
            number--;
        }
    }
    return component;
}

bool hr_graph_enters(const hr_graph *graph, uint32_t state)
{
    for (size_t i = 0; i < (size_t)graph->states * graph->letters; i++)
        if (graph->next[i] == state)
            return true;
    return false;
}

size_t hr_graph_transitions(const hr_graph *graph)
{
    size_t count = 0;
    for (size_t i = 0; i < (size_t)graph->states * graph->letters; i++)
        count += graph->next[i] != HR_NO_STATE;
    return count;
}
