/* SPDX-License-Identifier: MIT */
#include "naive_automata.h"

#include "pool_test.h"

/* A layer's digits are its children in order, or else how often it has each of them. */
static test_layer layer_of(size_t symbol, const size_t *digits, size_t length, bool counted)
{
    test_layer layer = {.symbol = symbol};
    for (size_t i = 0; i < length; i++) {
        for (size_t copy = 0; copy < (counted ? digits[i] : 1); copy++) {
            assert_true(layer.count + 1 < MOST_CHILDREN);
            layer.children[layer.count++] = (hr_state)(counted ? i : digits[i]);
        }
    }
    return layer;
}

test_layers all_layers(const world *in, size_t n)
{
    test_layers layers = {0};
    for (size_t symbol = 0; symbol < hr_shape_symbol_count(in->shape); symbol++) {
        size_t arity = hr_shape_symbol(in->shape, symbol)->arity;
        bool counted = arity == HR_ANY_ARITY;
        size_t length = counted ? n : arity, base = counted ? in->bound + 1 : n;
        size_t *digits = HR_ARRAY(in->pool, size_t, length);
        for (bool more = base > 0 || length == 0; more;) {
            HR_PUSH(in->pool, &layers, layer_of(symbol, digits, length, counted));
            size_t at = 0;
            while (at < length && ++digits[at] == base)
                digits[at++] = 0;
            more = at < length;
        }
    }
    return layers;
}

static void free_automaton(void *automaton)
{
    hr_automaton_free(automaton);
}

hr_automaton *kept(const world *in, hr_automaton *automaton)
{
    assert_non_null(automaton);
    hr_pool_defer(in->pool, free_automaton, automaton);
    return automaton;
}

hr_automaton *random_automaton(const world *in, hr_random *random, size_t states, size_t outputs,
                               unsigned dead_percent)
{
    hr_output output[MOST_STATES];
    for (size_t i = 0; i < states; i++)
        output[i] = (hr_output)hr_random_below(random, outputs);
    hr_automaton *automaton = NULL;
    assert_int_equal(hr_automaton_new(in->context, in->shape, output, states, &automaton), HR_OK);
    test_layers layers = all_layers(in, states);
    HR_EACH (i, &layers) {
        const test_layer *layer = &layers.at[i];
        if (layer->count == 0 || !hr_random_percent(random, dead_percent))
            assert_int_equal(hr_automaton_set_transition(in->context, automaton, layer->symbol,
                                                         layer->children, layer->count,
                                                         (hr_state)hr_random_below(random, states)),
                             HR_OK);
    }
    return kept(in, automaton);
}

/* Here the dead state has the number after the last state. */
static size_t step_over(const world *in, const hr_automaton *automaton, test_layer layer,
                        const size_t *states)
{
    size_t dead = hr_automaton_state_count(automaton);
    HR_EACH (i, &layer) {
        size_t state = states[layer.children[i]];
        layer.children[i] = state == dead ? HR_DEAD : (hr_state)state;
    }
    hr_state target = 0;
    assert_int_equal(hr_automaton_step(in->context, automaton, layer.symbol, layer.children,
                                       layer.count, &target),
                     HR_OK);
    return target == HR_DEAD ? dead : target;
}

static size_t list_reachable(const world *in, const hr_automaton *automaton, size_t *states)
{
    bool seen[MOST_STATES] = {0};
    for (size_t count = 0;;) {
        size_t before = count;
        test_layers layers = all_layers(in, before);
        HR_EACH (i, &layers) {
            size_t target = step_over(in, automaton, layers.at[i], states);
            if (!seen[target])
                states[count++] = target;
            seen[target] = true;
        }
        if (count == before)
            return count;
    }
}

/* Whether some one-level context takes members p and q to states that are known to differ. */
static bool leads_apart(const world *in, const hr_automaton *automaton, const test_layers *layers,
                        const size_t *states, size_t p, size_t q, bool apart[][MOST_STATES])
{
    HR_EACH (i, layers) {
        bool counted = hr_shape_symbol(in->shape, layers->at[i].symbol)->arity == HR_ANY_ARITY;
        for (size_t hole = 0; hole < (counted ? 1 : layers->at[i].count); hole++) {
            test_layer layer = layers->at[i];
            hr_state *child = &layer.children[counted ? layer.count++ : hole];
            *child = (hr_state)p;
            size_t first = step_over(in, automaton, layer, states);
            *child = (hr_state)q;
            if (apart[first][step_over(in, automaton, layer, states)])
                return true;
        }
    }
    return false;
}

size_t naive_size(const world *in, const hr_automaton *automaton)
{
    size_t states[MOST_STATES] = {0}, count = list_reachable(in, automaton, states);
    test_layers layers = all_layers(in, count);
    bool apart[MOST_STATES][MOST_STATES] = {0};
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t p = 0; p < count; p++) {
            for (size_t q = 0; q < p; q++) {
                size_t x = states[p], y = states[q];
                if (!apart[x][y] && (hr_automaton_output(automaton, (hr_state)x) !=
                                         hr_automaton_output(automaton, (hr_state)y) ||
                                     leads_apart(in, automaton, &layers, states, p, q, apart)))
                    changed = apart[x][y] = apart[y][x] = true;
            }
        }
    }
    size_t classes = 0;
    for (size_t p = 0; p < count; p++) {
        size_t q = 0;
        while (q < p && apart[states[p]][states[q]])
            q++;
        classes += q == p;
    }
    return classes;
}

/* The pairs of states that trees reach, with the smallest size known for each. */
typedef struct pair_sizes {
    size_t count;
    size_t firsts[MOST_STATES * MOST_STATES], seconds[MOST_STATES * MOST_STATES];
    size_t sizes[MOST_STATES * MOST_STATES];
} pair_sizes;

static bool lower_size(pair_sizes *pairs, size_t first, size_t second, size_t size)
{
    size_t at = 0;
    while (at < pairs->count && (pairs->firsts[at] != first || pairs->seconds[at] != second))
        at++;
    if (at < pairs->count && pairs->sizes[at] <= size)
        return false;
    pairs->count += at == pairs->count;
    pairs->firsts[at] = first;
    pairs->seconds[at] = second;
    pairs->sizes[at] = size;
    return true;
}

size_t naive_difference(const world *in, const hr_automaton *a, const hr_automaton *b)
{
    pair_sizes *pairs = HR_NEW(in->pool, pair_sizes);
    for (bool changed = true; changed;) {
        changed = false;
        test_layers layers = all_layers(in, pairs->count);
        HR_EACH (i, &layers) {
            size_t size = 1;
            HR_EACH (j, &layers.at[i])
                size += pairs->sizes[layers.at[i].children[j]];
            changed |= lower_size(pairs, step_over(in, a, layers.at[i], pairs->firsts),
                                  step_over(in, b, layers.at[i], pairs->seconds), size);
        }
    }
    size_t least = 0;
    HR_EACH (i, pairs)
        if (hr_automaton_output(a, (hr_state)pairs->firsts[i]) !=
                hr_automaton_output(b, (hr_state)pairs->seconds[i]) &&
            (least == 0 || pairs->sizes[i] < least))
            least = pairs->sizes[i];
    return least;
}
