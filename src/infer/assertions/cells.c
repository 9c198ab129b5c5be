/* SPDX-License-Identifier: MIT */
/* A decision tree, grown greedily by Gini impurity as in CART (Breiman and others, 1984). */
#include "infer/assertions/probes.h"

#include <string.h>

enum {
    DEEPEST_TREE = 24
};

struct grower {
    const hr_probes *probes;
    const uint32_t *states;
    hr_values tests;
};

/* The impurity of a set of letters, times their number. */
static double impurity(const size_t *by_state)
{
    double all = 0, squares = 0;
    for (size_t i = 0; i < HR_MOST_STATE_BITS; i++) {
        all += (double)by_state[i];
        squares += (double)by_state[i] * (double)by_state[i];
    }
    return all > 0 ? all - squares / all : 0;
}

/* NULL if no test makes the letters purer. */
static const hr_value *best_test(const struct grower *grower, const hr_index_list *letters)
{
    size_t unsplit[HR_MOST_STATE_BITS] = {0};
    HR_EACH (i, letters)
        unsplit[grower->states[letters->at[i]]]++;
    const hr_value *best = NULL;
    double least = impurity(unsplit);
    for (size_t t = 0; t < grower->tests.count && least > 0; t++) {
        size_t sides[2][HR_MOST_STATE_BITS] = {{0}};
        HR_EACH (i, letters)
            sides[hr_value_has(grower->tests.at[t], grower->probes->letters.at[letters->at[i]])]
                 [grower->states[letters->at[i]]]++;
        double left = impurity(sides[0]) + impurity(sides[1]);
        if (left < least - 1e-9) {
            least = left;
            best = grower->tests.at[t];
        }
    }
    return best;
}

static const hr_cell *grow(const struct grower *grower, const hr_index_list *letters, size_t depth)
{
    hr_pool *pool = grower->probes->pool;
    hr_cell *cell = HR_NEW(pool, hr_cell);
    HR_EACH (i, letters)
        cell->states |= (hr_state_bits)1 << grower->states[letters->at[i]];
    cell->test = depth < DEEPEST_TREE ? best_test(grower, letters) : NULL;
    if (!cell->test)
        return cell;
    hr_index_list sides[2] = {{0}};
    HR_EACH (i, letters) {
        hr_index_list *side =
            &sides[hr_value_has(cell->test, grower->probes->letters.at[letters->at[i]])];
        HR_PUSH(pool, side, letters->at[i]);
    }
    for (int inside = 0; inside < 2; inside++)
        cell->sides[inside] = grow(grower, &sides[inside], depth + 1);
    return cell;
}

const hr_cell *hr_cells_make(const hr_probes *probes, const uint32_t *states)
{
    hr_pool *pool = probes->pool;
    struct grower grower = {probes, states, probes->tests};
    grower.tests.capacity = grower.tests.count; /* so that a push makes a copy */
    hr_strings words[HR_MOST_STATE_BITS] = {{0}};
    HR_EACH (i, &probes->words)
        HR_PUSH(pool, &words[states[probes->words.at[i]]], probes->letters.at[probes->words.at[i]]);
    for (size_t state = 0; state < HR_MOST_STATE_BITS; state++)
        if (words[state].count)
            hr_tests_of_words(pool, &words[state], probes->reads, &grower.tests);
    /* Two accesses may treat their words differently, and still lead to one state. */
    for (size_t i = 0; probes->spot->accesses.count > 1 && i < probes->spot->accesses.count; i++) {
        const hr_access *access = probes->spot->accesses.at[i];
        if (access->strings.count && !(access->reads & (HR_READS_REGEX | HR_READS_PIECE)))
            hr_tests_of_words(pool, &access->strings, access->reads, &grower.tests);
    }
    hr_index_list letters = {0};
    HR_EACH (i, &probes->letters)
        HR_PUSH(pool, &letters, i);
    return grow(&grower, &letters, 0);
}

const hr_cell *hr_cell_of(const hr_cell *tree, const char *text)
{
    while (tree->test)
        tree = tree->sides[hr_value_has(tree->test, text)];
    return tree;
}
