/* SPDX-License-Identifier: MIT */
#include "infer/content/split.h"

uint32_t hr_split_leader(const hr_split *split, uint32_t letter)
{
    while (split->leader[letter] != letter)
        letter = split->leader[letter] = split->leader[split->leader[letter]];
    return letter;
}

void hr_split_merge(hr_split *split, uint32_t a, uint32_t b)
{
    a = hr_split_leader(split, a);
    b = hr_split_leader(split, b);
    split->merges += a != b;
    split->leader[a > b ? a : b] = a > b ? b : a;
}

hr_word hr_split_project(const hr_split *split, const hr_word *word, uint32_t leader, bool inside)
{
    hr_word part = {0};
    HR_EACH (i, word)
        if ((hr_split_leader(split, word->at[i]) == leader) == inside)
            HR_PUSH(split->pool, &part, word->at[i]);
    return part;
}

hr_word hr_split_differences(const hr_split *split, const hr_word *word)
{
    hr_word met = {0}, differing = {0};
    for (size_t i = 0; i < word->count + split->base.count; i++) {
        uint32_t letter = i < word->count ? word->at[i] : split->base.at[i - word->count];
        uint32_t leader = hr_split_leader(split, letter);
        if (hr_word_has(&met, leader))
            continue;
        HR_PUSH(split->pool, &met, leader);
        hr_word own = hr_split_project(split, word, leader, true);
        hr_word usual = hr_split_project(split, &split->base, leader, true);
        if (!hr_word_equal(&own, &usual))
            HR_PUSH(split->pool, &differing, leader);
    }
    return differing;
}

/* Looks for an accepted word that is `word` with the group's letters taken from `donor`, in one
 * piece. If there is one, it replaces `word`. */
static bool transplant(const hr_split *split, hr_word *word, uint32_t leader, const hr_word *donor)
{
    hr_word rest = hr_split_project(split, word, leader, false);
    hr_word piece = hr_split_project(split, donor, leader, true);
    bool placeless = hr_word_first_gap(split->alphabet, &piece) == piece.count;
    size_t first = placeless ? rest.count : hr_word_first_gap(split->alphabet, &rest);
    hr_word trial = {0};
    for (size_t gap = rest.count + 1; gap-- > first;) {
        trial.count = 0;
        hr_word_add_range(split->pool, &trial, &rest, 0, gap);
        hr_word_add(split->pool, &trial, &piece);
        hr_word_add_range(split->pool, &trial, &rest, gap, rest.count);
        if (hr_problem_ask(split->problem, &trial)) {
            hr_word_normalise(split->alphabet, &trial);
            *word = trial;
            return true;
        }
    }
    return false;
}

/* The group cannot do what it does in `word` by itself: merges it with those that it needs. */
static void merge_with_needs(hr_split *split, hr_word word, uint32_t leader)
{
    hr_word others;
    for (bool changed = true; changed;) {
        changed = false;
        others = hr_split_differences(split, &word);
        HR_EACH (i, &others)
            changed |=
                others.at[i] != leader && transplant(split, &word, others.at[i], &split->base);
    }
    if (others.count == 1) {
        /* It needs nothing new, so it must wrap around a part of the base. */
        size_t from = hr_word_first_gap(split->alphabet, &word), to = word.count;
        while (from < to && hr_split_leader(split, word.at[from]) != leader)
            from++;
        while (from < to && hr_split_leader(split, word.at[to - 1]) != leader)
            to--;
        hr_word_add_range(split->pool, &others, &word, from, to);
    }
    size_t merges = split->merges;
    HR_EACH (i, &others)
        hr_split_merge(split, leader, others.at[i]);
    for (size_t i = 0; split->merges == merges && i < word.count; i++)
        hr_split_merge(split, leader, word.at[i]);
}

static void merge_by_word(hr_split *split, const hr_word *word)
{
    size_t merges;
    do {
        merges = split->merges;
        hr_word differing = hr_split_differences(split, word);
        for (size_t i = 0; i < differing.count && split->merges == merges; i++) {
            hr_word alone = split->base;
            if (!transplant(split, &alone, differing.at[i], word))
                merge_with_needs(split, *word, differing.at[i]);
        }
    } while (split->merges > merges);
}

static hr_word shortest_word(hr_problem *problem)
{
    hr_word word = problem->yes.at[0];
    for (size_t at = word.count; at-- > 0;) {
        hr_word shorter = hr_word_edit(problem->solver->pool, &word, at, 1, HR_NO_LETTER);
        if (hr_problem_ask(problem, &shorter))
            word = shorter;
    }
    return word;
}

hr_split *hr_split_new(hr_problem *problem)
{
    hr_pool *pool = problem->solver->pool;
    hr_split *split = HR_NEW(pool, hr_split);
    *split = (hr_split){.problem = problem,
                        .pool = pool,
                        .alphabet = problem->solver->alphabet,
                        .base = shortest_word(problem),
                        .leader = HR_ARRAY(pool, uint32_t, problem->solver->alphabet->count)};
    hr_map first_of_slot = {0};
    HR_EACH (i, &problem->letters) {
        uint32_t letter = problem->letters.at[i];
        hr_slot *first = hr_map_slot(pool, &first_of_slot, split->alphabet->at[letter].slot);
        if (!first->number)
            first->number = (uint64_t)letter + 1;
        split->leader[letter] = (uint32_t)(first->number - 1);
    }
    HR_EACH (i, &problem->yes)
        merge_by_word(split, &problem->yes.at[i]);
    return split;
}
