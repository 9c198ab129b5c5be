/* SPDX-License-Identifier: MIT */
#include "automaton/dfa.h"

#include "base/hash.h"
#include "base/map.h"

#include <string.h>

#define UNSEEN UINT32_MAX

hr_dfa *hr_dfa_new(hr_pool *pool, size_t states, size_t letters)
{
    hr_dfa *dfa = HR_NEW(pool, hr_dfa);
    *dfa = (hr_dfa){states, letters, hr_alloc(pool, states, letters * sizeof(uint32_t)),
                    HR_ARRAY(pool, bool, states)};
    return dfa;
}

bool hr_dfa_accepts(const hr_dfa *dfa, const hr_word *word)
{
    uint32_t state = 0;
    HR_EACH (i, word)
        state = dfa->next[state * dfa->letters + word->at[i]];
    return dfa->accepting[state];
}

/* One round of Moore's refinement. Returns the number of blocks in `finer`. */
static size_t refine_blocks(hr_pool *pool, const hr_dfa *dfa, const uint32_t *block,
                            uint32_t *finer)
{
    hr_map numbers = {0};
    for (size_t state = 0; state < dfa->states; state++) {
        uint64_t signature = hr_hash_mix(0, block[state]);
        for (size_t letter = 0; letter < dfa->letters; letter++)
            signature = hr_hash_mix(signature, block[dfa->next[state * dfa->letters + letter]]);
        hr_slot *slot = hr_map_slot(pool, &numbers, signature);
        if (!slot->number)
            slot->number = numbers.count;
        finer[state] = (uint32_t)slot->number - 1;
    }
    return numbers.count;
}

/* By state: a number that it shares with just the states of the same language. */
static uint32_t *language_blocks(hr_pool *pool, const hr_dfa *dfa)
{
    uint32_t *block = HR_ARRAY(pool, uint32_t, dfa->states);
    uint32_t *finer = HR_ARRAY(pool, uint32_t, dfa->states);
    for (size_t state = 0; state < dfa->states; state++)
        block[state] = dfa->accepting[state];
    hr_pool *round = hr_pool_new(pool);
    for (size_t before = 0, now; (now = refine_blocks(round, dfa, block, finer)) > before;) {
        before = now;
        memcpy(block, finer, dfa->states * sizeof *block);
        hr_pool_clear(round);
    }
    return block;
}

hr_dfa *hr_dfa_minimise(hr_pool *pool, const hr_dfa *dfa)
{
    hr_pool *scratch = hr_pool_new(pool);
    const uint32_t *block = language_blocks(scratch, dfa);
    uint32_t *number = HR_ARRAY(scratch, uint32_t, dfa->states);
    uint32_t *order = HR_ARRAY(scratch, uint32_t, dfa->states);
    memset(number, 0xff, dfa->states * sizeof *number);
    number[block[0]] = 0;
    size_t count = 1, letters = dfa->letters;
    for (size_t i = 0; i < count; i++) {
        for (size_t letter = 0; letter < letters; letter++) {
            uint32_t next = dfa->next[order[i] * letters + letter];
            if (number[block[next]] == UNSEEN) {
                number[block[next]] = (uint32_t)count;
                order[count++] = next;
            }
        }
    }
    hr_dfa *minimal = hr_dfa_new(pool, count, letters);
    for (size_t i = 0; i < count; i++) {
        minimal->accepting[i] = dfa->accepting[order[i]];
        for (size_t letter = 0; letter < letters; letter++)
            minimal->next[i * letters + letter] =
                number[block[dfa->next[order[i] * letters + letter]]];
    }
    hr_pool_free(scratch);
    return minimal;
}

/* The word with one more letter at `at`. */
static hr_word with_letter(hr_pool *pool, const hr_word *word, size_t at, size_t letter)
{
    hr_word longer = {HR_ARRAY(pool, uint32_t, word->count + 1), word->count + 1, word->count + 1};
    HR_EACH (i, word)
        longer.at[i + (i >= at)] = word->at[i];
    longer.at[at] = (uint32_t)letter;
    return longer;
}

hr_word *hr_dfa_access(hr_pool *pool, const hr_dfa *dfa)
{
    hr_word *words = HR_ARRAY(pool, hr_word, dfa->states);
    uint32_t *queue = HR_ARRAY(pool, uint32_t, dfa->states);
    for (size_t i = 0, count = 1; i < count; i++) {
        const hr_word *word = &words[queue[i]];
        for (size_t letter = 0; letter < dfa->letters; letter++) {
            uint32_t next = dfa->next[queue[i] * dfa->letters + letter];
            if (next != 0 && words[next].count == 0) {
                words[next] = with_letter(pool, word, word->count, letter);
                queue[count++] = next;
            }
        }
    }
    return words;
}

const hr_word **hr_dfa_completions(hr_pool *pool, const hr_dfa *dfa)
{
    const hr_word **words = HR_ARRAY(pool, const hr_word *, dfa->states);
    hr_pool *scratch = hr_pool_new(pool);
    /* Lists, by target, of the transitions' indices plus one, with the lowest first. */
    size_t transitions = dfa->states * dfa->letters;
    size_t *first = HR_ARRAY(scratch, size_t, dfa->states);
    size_t *later = HR_ARRAY(scratch, size_t, transitions);
    for (size_t i = transitions; i-- > 0;) {
        later[i] = first[dfa->next[i]];
        first[dfa->next[i]] = i + 1;
    }
    size_t *queue = HR_ARRAY(scratch, size_t, dfa->states), count = 0;
    for (size_t state = 0; state < dfa->states; state++) {
        if (dfa->accepting[state]) {
            words[state] = HR_NEW(pool, hr_word);
            queue[count++] = state;
        }
    }
    for (size_t i = 0; i < count && dfa->letters > 0; i++) {
        for (size_t link = first[queue[i]]; link; link = later[link - 1]) {
            size_t source = (link - 1) / dfa->letters;
            if (!words[source]) {
                hr_word word = with_letter(pool, words[queue[i]], 0, (link - 1) % dfa->letters);
                words[source] = hr_copy(pool, &word, 1, sizeof word);
                queue[count++] = source;
            }
        }
    }
    hr_pool_free(scratch);
    return words;
}
