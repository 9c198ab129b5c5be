/* SPDX-License-Identifier: MIT */
#include "infer/content/partition.h"

uint32_t hr_partition_leader(const hr_partition *partition, uint32_t letter)
{
    while (partition->leader[letter] != letter)
        letter = partition->leader[letter] = partition->leader[partition->leader[letter]];
    return letter;
}

void hr_partition_merge(hr_partition *partition, uint32_t a, uint32_t b)
{
    a = hr_partition_leader(partition, a);
    b = hr_partition_leader(partition, b);
    partition->merges += a != b;
    partition->leader[a > b ? a : b] = a > b ? b : a;
}

hr_word hr_partition_project(const hr_partition *partition, const hr_word *word, uint32_t leader,
                             bool inside)
{
    hr_word part = {0};
    HR_EACH (i, word)
        if ((hr_partition_leader(partition, word->at[i]) == leader) == inside)
            HR_PUSH(partition->pool, &part, word->at[i]);
    return part;
}

hr_word hr_partition_differences(const hr_partition *partition, const hr_word *word)
{
    hr_word met = {0}, differing = {0};
    for (size_t i = 0; i < word->count + partition->base.count; i++) {
        uint32_t letter = i < word->count ? word->at[i] : partition->base.at[i - word->count];
        uint32_t leader = hr_partition_leader(partition, letter);
        if (hr_word_has(&met, leader))
            continue;
        HR_PUSH(partition->pool, &met, leader);
        hr_word own = hr_partition_project(partition, word, leader, true);
        hr_word usual = hr_partition_project(partition, &partition->base, leader, true);
        if (!hr_word_equal(&own, &usual))
            HR_PUSH(partition->pool, &differing, leader);
    }
    return differing;
}

/* Looks for an accepted word that is `word` with the group's letters taken from `donor`, in one
 * piece. If there is one, it replaces `word`. */
static bool transplant(const hr_partition *partition, hr_word *word, uint32_t leader,
                       const hr_word *donor)
{
    hr_word rest = hr_partition_project(partition, word, leader, false);
    hr_word piece = hr_partition_project(partition, donor, leader, true);
    bool placeless = hr_word_first_gap(partition->alphabet, &piece) == piece.count;
    size_t first = placeless ? rest.count : hr_word_first_gap(partition->alphabet, &rest);
    hr_word candidate = {0};
    for (size_t gap = rest.count + 1; gap-- > first;) {
        candidate.count = 0;
        hr_word_add_range(partition->pool, &candidate, &rest, 0, gap);
        hr_word_add(partition->pool, &candidate, &piece);
        hr_word_add_range(partition->pool, &candidate, &rest, gap, rest.count);
        if (hr_problem_ask(partition->problem, &candidate)) {
            hr_word_normalise(partition->alphabet, &candidate);
            *word = candidate;
            return true;
        }
    }
    return false;
}

/* The group cannot do what it does in `word` by itself: merges it with those that it needs. */
static void merge_with_needs(hr_partition *partition, hr_word word, uint32_t leader)
{
    hr_word others;
    for (bool changed = true; changed;) {
        changed = false;
        others = hr_partition_differences(partition, &word);
        HR_EACH (i, &others)
            changed |= others.at[i] != leader &&
                       transplant(partition, &word, others.at[i], &partition->base);
    }
    if (others.count == 1) {
        /* It needs nothing new, so it must wrap around a part of the base. */
        size_t from = hr_word_first_gap(partition->alphabet, &word), to = word.count;
        while (from < to && hr_partition_leader(partition, word.at[from]) != leader)
            from++;
        while (from < to && hr_partition_leader(partition, word.at[to - 1]) != leader)
            to--;
        hr_word_add_range(partition->pool, &others, &word, from, to);
    }
    size_t merges = partition->merges;
    HR_EACH (i, &others)
        hr_partition_merge(partition, leader, others.at[i]);
    for (size_t i = 0; partition->merges == merges && i < word.count; i++)
        hr_partition_merge(partition, leader, word.at[i]);
}

static void merge_by_word(hr_partition *partition, const hr_word *word)
{
    size_t merges;
    do {
        merges = partition->merges;
        hr_word differing = hr_partition_differences(partition, word);
        for (size_t i = 0; i < differing.count && partition->merges == merges; i++) {
            hr_word alone = partition->base;
            if (!transplant(partition, &alone, differing.at[i], word))
                merge_with_needs(partition, *word, differing.at[i]);
        }
    } while (partition->merges > merges);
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

hr_partition *hr_partition_new(hr_problem *problem)
{
    hr_pool *pool = problem->solver->pool;
    hr_partition *partition = HR_NEW(pool, hr_partition);
    *partition =
        (hr_partition){.problem = problem,
                       .pool = pool,
                       .alphabet = problem->solver->alphabet,
                       .base = shortest_word(problem),
                       .leader = HR_ARRAY(pool, uint32_t, problem->solver->alphabet->count)};
    hr_map first_of_slot = {0};
    HR_EACH (i, &problem->letters) {
        uint32_t letter = problem->letters.at[i];
        hr_slot *first = hr_map_slot(pool, &first_of_slot, partition->alphabet->at[letter].slot);
        if (!first->number)
            first->number = (uint64_t)letter + 1;
        partition->leader[letter] = (uint32_t)(first->number - 1);
    }
    HR_EACH (i, &problem->yes)
        merge_by_word(partition, &problem->yes.at[i]);
    return partition;
}
