/* SPDX-License-Identifier: MIT */
#include "infer/table/shuffle.h"

#include "pattern/from_dfa.h"

#include <string.h>

typedef struct letter_groups {
    hr_pool *pool;
    const hr_dfa *dfa;
    uint32_t *group; /* by letter: the name of its group, which is one of the letters */
} letter_groups;

static uint32_t after_letter(const hr_dfa *dfa, size_t state, size_t letter)
{
    return dfa->next[state * dfa->letters + letter];
}

static bool letters_commute(const hr_dfa *dfa, size_t a, size_t b)
{
    for (size_t state = 0; state < dfa->states; state++)
        if (after_letter(dfa, after_letter(dfa, state, a), b) !=
            after_letter(dfa, after_letter(dfa, state, b), a))
            return false;
    return true;
}

/* Letters whose order ever matters belong together. */
static void group_letters(letter_groups *self)
{
    uint32_t *group = self->group;
    for (size_t a = 0; a < self->dfa->letters; a++) {
        group[a] = (uint32_t)a;
        for (size_t b = 0; b < a; b++) {
            if (group[a] == group[b] || letters_commute(self->dfa, a, b))
                continue;
            uint32_t joined = group[a];
            for (size_t letter = 0; letter <= a; letter++)
                group[letter] = group[letter] == joined ? group[b] : group[letter];
        }
    }
}

/* The words over one group, or over all the other letters, that are accepted after the rest of a
 * shortest accepted word. If the language is a shuffle, that is its factor. */
static hr_dfa *factor_of(const letter_groups *self, const hr_dfa *dfa, uint32_t group, bool others)
{
    const hr_word *shortest = hr_dfa_completions(self->pool, dfa)[0];
    size_t start = 0, dead = dfa->states + 1;
    HR_EACH (i, shortest)
        if ((self->group[shortest->at[i]] == group) == others)
            start = after_letter(dfa, start, shortest->at[i]);
    /* State 0 is a copy of the start, and the others move up by one. */
    hr_dfa *factor = hr_dfa_new(self->pool, dead + 1, dfa->letters);
    for (size_t state = 0; state <= dead; state++) {
        size_t source = state ? state - 1 : start;
        factor->accepting[state] = state < dead && dfa->accepting[source];
        for (size_t letter = 0; letter < dfa->letters; letter++)
            factor->next[state * dfa->letters + letter] =
                state < dead && (self->group[letter] == group) != others
                    ? after_letter(dfa, source, letter) + 1
                    : (uint32_t)dead;
    }
    return hr_dfa_minimise(self->pool, factor);
}

static size_t live_states(hr_pool *pool, const hr_dfa *dfa)
{
    const hr_word **completions = hr_dfa_completions(pool, dfa);
    size_t live = 0;
    for (size_t state = 0; state < dfa->states; state++)
        live += completions[state] != NULL;
    return live;
}

/* Whether running `own` on the group's letters and `rest` on the others is running `dfa`. Minimal
 * factors have a minimal product, so each pair of live states must be one state of `dfa`. */
static bool is_shuffle(const letter_groups *self, const hr_dfa *dfa, uint32_t group,
                       const hr_dfa *own, const hr_dfa *rest)
{
    size_t live = live_states(self->pool, dfa);
    if (live_states(self->pool, own) * live_states(self->pool, rest) != live)
        return false;
    hr_dfa *product = hr_dfa_new(self->pool, own->states * rest->states, dfa->letters);
    for (size_t pair = 0; pair < product->states; pair++) {
        size_t p = pair / rest->states, q = pair % rest->states;
        product->accepting[pair] = own->accepting[p] && rest->accepting[q];
        for (size_t letter = 0; letter < dfa->letters; letter++)
            product->next[pair * dfa->letters + letter] =
                (uint32_t)(self->group[letter] == group
                               ? after_letter(own, p, letter) * rest->states + q
                               : p * rest->states + after_letter(rest, q, letter));
    }
    /* Both are numbered breadth first, so equal languages are equal tables. */
    product = hr_dfa_minimise(self->pool, product);
    return product->states == dfa->states &&
           memcmp(product->accepting, dfa->accepting, dfa->states * sizeof(bool)) == 0 &&
           memcmp(product->next, dfa->next, dfa->states * dfa->letters * sizeof(uint32_t)) == 0;
}

const hr_pattern *hr_shuffle_from_dfa(hr_pool *pool, hr_patterns *store, const hr_dfa *dfa,
                                      size_t max_leaves)
{
    letter_groups self = {pool, dfa, HR_ARRAY(pool, uint32_t, dfa->letters)};
    group_letters(&self);
    hr_pattern_list parts = {0};
    for (uint32_t group = 0; group < dfa->letters && live_states(pool, dfa) > 1; group++) {
        if (self.group[group] != group)
            continue;
        const hr_dfa *own = factor_of(&self, dfa, group, false);
        const hr_dfa *rest = factor_of(&self, dfa, group, true);
        /* Letters that may come at any time stay together, as one repeated choice. */
        if (live_states(pool, own) > 1 && is_shuffle(&self, dfa, group, own, rest)) {
            HR_PUSH(pool, &parts, hr_pattern_from_dfa(store, own, max_leaves));
            dfa = rest;
        }
    }
    HR_PUSH(pool, &parts, hr_pattern_from_dfa(store, dfa, max_leaves));
    HR_EACH (i, &parts)
        if (!parts.at[i])
            return NULL;
    return hr_pattern_join(store, HR_INTERLEAVE, parts.at, parts.count);
}
