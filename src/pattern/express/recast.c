/* SPDX-License-Identifier: MIT */
/* Looking at a language in another way than its automaton does: as fields between separators, one
 * length at a time, or backwards. */
#include "automaton/dfa.h"
#include "pattern/express/graph.h"

#include <string.h>

enum {
    FEWEST_STATES_FOR_FIELDS = 8,
    MOST_STATES_FOR_LENGTHS = 64,
    LONGEST_WORD_FOR_LENGTHS = 20
};

/* The start, and the states that the separator leads to. */
static hr_word hubs_of(const hr_graph *graph, size_t separator)
{
    bool *seen = HR_ARRAY(graph->pool, bool, graph->states);
    hr_word hubs = {0};
    HR_PUSH(graph->pool, &hubs, 0);
    seen[0] = true;
    for (size_t state = 0; state < graph->states; state++) {
        uint32_t to = hr_graph_row(graph, state)[separator];
        if (to != HR_NO_STATE && !seen[to]) {
            seen[to] = true;
            HR_PUSH(graph->pool, &hubs, to);
        }
    }
    return hubs;
}

/* Of the letters that lead to few states, the one that can follow the most. */
static uint32_t choose_separator(const hr_graph *graph)
{
    uint32_t best = HR_NO_STATE;
    size_t most = 0;
    for (uint32_t letter = 0; letter < graph->letters; letter++) {
        size_t sources = 0, hubs = hubs_of(graph, letter).count;
        for (size_t state = 0; state < graph->states; state++)
            sources += hr_graph_row(graph, state)[letter] != HR_NO_STATE;
        if (3 * hubs <= graph->states && sources >= 2 * (hubs - 1) && sources > hubs + most) {
            most = sources - hubs;
            best = letter;
        }
    }
    return best;
}

struct field {
    uint32_t from, to; /* hubs by their index; one more than the last is the end */
    uint32_t letter;
};

struct outline {
    HR_VEC(struct field) fields;
    hr_pattern_list labels;
};

static void add_field(hr_pool *pool, struct outline *outline, size_t from, size_t to,
                      const hr_pattern *label)
{
    uint32_t letter = 0;
    if (label->kind == HR_NOTHING)
        return;
    while (letter < outline->labels.count && outline->labels.at[letter] != label)
        letter++;
    if (letter == outline->labels.count)
        HR_PUSH(pool, &outline->labels, label);
    HR_PUSH(pool, &outline->fields, (struct field){(uint32_t)from, (uint32_t)to, letter});
}

/* Adds the fields that begin at one hub. The empty field is a letter of its own. */
static bool add_fields(hr_expresser *expresser, const hr_graph *graph, uint32_t separator,
                       const hr_word *hubs, size_t from, struct outline *outline)
{
    hr_graph within = *graph;
    within.pool = hr_pool_new(graph->pool);
    hr_graph field = hr_graph_draft(&within, hubs->at[from]);
    for (size_t state = 0; state < field.states; state++)
        hr_graph_row(&field, state)[separator] = HR_NO_STATE;
    field.accepting[field.start] = false;
    const uint32_t *reached = hr_graph_components(&field);
    const hr_pattern *mark = graph->labels[separator];
    for (size_t to = 0; to <= hubs->count; to++) {
        bool last = to == hubs->count, any = false;
        for (size_t state = 0; state < graph->states; state++) {
            field.accepting[state] = last ? graph->accepting[state]
                                          : hr_graph_row(graph, state)[separator] == hubs->at[to];
            any |= field.accepting[state] && reached[state];
        }
        if (!last && field.accepting[hubs->at[from]])
            add_field(graph->pool, outline, from, to, mark);
        if (!any)
            continue;
        const hr_pattern *label = hr_express(expresser, &field);
        if (!label)
            return false;
        add_field(graph->pool, outline, from, to,
                  last ? label : hr_algebra_then(&expresser->algebra, label, mark));
    }
    hr_pool_free(within.pool);
    return true;
}

bool hr_express_fields(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    uint32_t separator =
        graph->states < FEWEST_STATES_FOR_FIELDS ? HR_NO_STATE : choose_separator(graph);
    if (separator == HR_NO_STATE)
        return false;
    hr_word hubs = hubs_of(graph, separator);
    struct outline outline = {0};
    HR_EACH (i, &hubs)
        if (!add_fields(expresser, graph, separator, &hubs, i, &outline))
            return false;
    hr_graph coarse = hr_graph_new(graph->pool, hubs.count + 1, outline.labels.count);
    coarse.labels = outline.labels.at;
    coarse.accepting[hubs.count] = true;
    HR_EACH (i, &hubs)
        coarse.accepting[i] = graph->accepting[hubs.at[i]];
    HR_EACH (i, &outline.fields) {
        const struct field *field = &outline.fields.at[i];
        uint32_t *cell = &hr_graph_row(&coarse, field->from)[field->letter];
        /* Letters that stand for patterns may overlap, and then two fields can look the same. */
        if (*cell != HR_NO_STATE)
            return false;
        *cell = field->to;
    }
    *result = hr_express(expresser, &coarse);
    return true;
}

/* The graph with a copy of each state for each number of letters read, and no accepting state. */
static hr_graph unroll(const hr_graph *graph, size_t longest)
{
    hr_graph unrolled = hr_graph_new(graph->pool, graph->states * (longest + 1), graph->letters);
    size_t cells = (size_t)graph->states * graph->letters;
    unrolled.labels = graph->labels;
    for (uint32_t read = 0; read < longest; read++)
        for (size_t i = 0; i < cells; i++)
            if (graph->next[i] != HR_NO_STATE)
                unrolled.next[read * cells + i] = (read + 1) * graph->states + graph->next[i];
    return unrolled;
}

/* A bit for each length that a word has, or 0 if some word is too long. */
static uint32_t word_lengths(const hr_graph *graph)
{
    uint64_t current = 1;
    uint32_t lengths = 0;
    for (uint32_t read = 0; current && read <= LONGEST_WORD_FOR_LENGTHS; read++) {
        uint64_t following = 0;
        for (size_t state = 0; state < graph->states; state++) {
            if (!(current >> state & 1))
                continue;
            lengths |= (uint32_t)graph->accepting[state] << read;
            for (size_t letter = 0; letter < graph->letters; letter++)
                if (hr_graph_row(graph, state)[letter] != HR_NO_STATE)
                    following |= (uint64_t)1 << hr_graph_row(graph, state)[letter];
        }
        current = following;
    }
    return current ? 0 : lengths;
}

/* Sets the longest words apart from the others, which is how ranges of numbers are written. */
bool hr_express_lengths(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    uint32_t lengths = graph->states <= MOST_STATES_FOR_LENGTHS ? word_lengths(graph) : 0;
    if ((lengths & (lengths - 1)) == 0)
        return false;
    size_t longest = 31 - (size_t)__builtin_clz(lengths);
    hr_graph unrolled = unroll(graph, longest);
    const hr_pattern *parts[2];
    for (size_t part = 0; part < 2; part++) {
        for (size_t state = 0; state < unrolled.states; state++)
            unrolled.accepting[state] = graph->accepting[state % graph->states] &&
                                        (state / graph->states == longest) == part;
        parts[part] = hr_express(expresser, &unrolled);
    }
    *result = hr_algebra_choice(&expresser->algebra, parts, 2);
    return true;
}

/* The subset construction, given up when it needs more states than the graph has. */
static bool reverse_graph(const hr_graph *graph, hr_graph *reversed)
{
    size_t states = graph->states, count = 1;
    bool *sets = HR_ARRAY(graph->pool, bool, (states + 1) * states);
    memcpy(sets, graph->accepting, states);
    for (size_t from = 0; from < count; from++) {
        reversed->accepting[from] = sets[from * states];
        for (size_t letter = 0; letter < graph->letters; letter++) {
            bool *set = sets + count * states, any = false;
            for (size_t state = 0; state < states; state++) {
                uint32_t to = hr_graph_row(graph, state)[letter];
                set[state] = to != HR_NO_STATE && sets[from * states + to];
                any |= set[state];
            }
            if (!any)
                continue;
            uint32_t found = 0;
            while (memcmp(sets + found * states, set, states) != 0)
                found++;
            if (found == count && count++ == states)
                return false;
            hr_graph_row(reversed, from)[letter] = found;
        }
    }
    return true;
}

bool hr_express_backwards(hr_expresser *expresser, const hr_graph *graph, const hr_pattern **result)
{
    hr_graph reversed = hr_graph_new(graph->pool, graph->states, graph->letters);
    if (!reverse_graph(graph, &reversed) ||
        hr_graph_transitions(&reversed) >= hr_graph_transitions(graph))
        return false;
    for (size_t letter = 0; letter < graph->letters; letter++)
        reversed.labels[letter] = hr_algebra_reverse(&expresser->algebra, graph->labels[letter]);
    *result = hr_algebra_reverse(&expresser->algebra, hr_express(expresser, &reversed));
    return true;
}
