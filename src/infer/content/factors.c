/* SPDX-License-Identifier: MIT */
/* Content as a product: sequences and interleaves of groups that are learned one at a time, by
 * series-parallel decomposition of their order. Each contradiction merges groups, so this ends. */
#include "base/random.h"
#include "infer/content/partition.h"

#include <assert.h>

static bool precedes(const hr_partition *partition, size_t a, size_t b)
{
    return partition->precedes[a * partition->groups.count + b];
}

static size_t group_of(const hr_partition *partition, uint32_t letter)
{
    uint32_t leader = hr_partition_leader(partition, letter);
    size_t i = 0;
    while (i < partition->groups.count && partition->groups.at[i].leader != leader)
        i++;
    assert(i < partition->groups.count);
    return i;
}

static void make_problems(hr_partition *partition)
{
    hr_word before = {0}, all = {0};
    HR_EACH (i, &partition->groups)
        hr_word_add(partition->pool, &all, &partition->groups.at[i].base);
    HR_EACH (i, &partition->groups) {
        hr_letter_group *group = &partition->groups.at[i];
        hr_word after =
            hr_word_edit(partition->pool, &all, 0, before.count + group->base.count, HR_NO_LETTER);
        group->problem = hr_problem_part(partition->problem, &before, &after);
        hr_problem_note(group->problem, &group->base);
        hr_word_add(partition->pool, &before, &group->base);
    }
}

/* Whether each group accepts its part of the word, which becomes evidence there. */
static bool parts_accepted(hr_partition *partition, const hr_word *word)
{
    hr_word differing = hr_partition_differences(partition, word);
    bool accepted = true;
    HR_EACH (i, &differing) {
        hr_word part = hr_partition_project(partition, word, differing.at[i], true);
        accepted &= hr_problem_note(
            partition->groups.at[group_of(partition, differing.at[i])].problem, &part);
    }
    return accepted;
}

/* The word with the groups before `from` pulled to the front, and those from `to` on to the back,
 * each in one piece and in the partition's order. */
static hr_word untangle(const hr_partition *partition, const hr_word *word, size_t from, size_t to)
{
    hr_word sorted = hr_word_copy(partition->pool, word);
    size_t *ranks = HR_ARRAY(partition->pool, size_t, word->count);
    HR_EACH (i, word) {
        size_t rank = group_of(partition, word->at[i]), at = i;
        rank = rank >= from && rank < to ? from : rank;
        for (; at > 0 && ranks[at - 1] > rank; at--) {
            ranks[at] = ranks[at - 1];
            sorted.at[at] = sorted.at[at - 1];
        }
        ranks[at] = rank;
        sorted.at[at] = word->at[i];
    }
    return sorted;
}

/* Whether the word is accepted with each group in one piece: in the partition's order or, where
 * tangles are passed over, in one of a few others that it allows. */
static bool accepted_untangled(const hr_partition *partition, const hr_word *word)
{
    enum {
        ORDERS = 10
    };
    hr_word plain = untangle(partition, word, 0, 0), groups = {0};
    if (hr_problem_ask(partition->problem, &plain))
        return true;
    size_t first_gap = hr_word_first_gap(partition->alphabet, word);
    for (size_t i = 0; i < plain.count; i++)
        if (partition->alphabet->at[plain.at[i]].ordered &&
            !hr_word_has(&groups, (uint32_t)group_of(partition, plain.at[i])))
            HR_PUSH(partition->pool, &groups, (uint32_t)group_of(partition, plain.at[i]));
    hr_random random = {hr_word_hash(&plain), 0};
    for (int tries = 0;
         !partition->problem->solver->follows_tangles && groups.count > 2 && tries < ORDERS;
         tries++) {
        for (size_t swaps = groups.count * groups.count + (size_t)tries; swaps > 0; swaps--) {
            uint32_t *pair = &groups.at[hr_random_below(&random, groups.count - 1)],
                     first = pair[0];
            if (!precedes(partition, first, pair[1])) {
                pair[0] = pair[1];
                pair[1] = first;
            }
        }
        hr_word other = {0};
        hr_word_add_range(partition->pool, &other, word, 0, first_gap);
        HR_EACH (i, &groups)
            for (size_t j = first_gap; j < word->count; j++)
                if (group_of(partition, word->at[j]) == groups.at[i])
                    HR_PUSH(partition->pool, &other, word->at[j]);
        if (hr_problem_ask(partition->problem, &other))
            return true;
    }
    return false;
}

static bool contradicts(hr_partition *partition, const hr_word *word)
{
    if (parts_accepted(partition, word))
        return !accepted_untangled(partition, word);
    hr_word plain = untangle(partition, word, 0, 0);
    return hr_problem_ask(partition->problem, &plain);
}

/* The verdict on the whole is not that on the parts: merges the fewest groups that show it. */
static void merge_dependent(hr_partition *partition, hr_word word)
{
    hr_word differing = hr_partition_differences(partition, &word);
    HR_EACH (i, &differing) {
        hr_word simpler = hr_partition_project(partition, &word, differing.at[i], false);
        hr_word_add(partition->pool, &simpler,
                    &partition->groups.at[group_of(partition, differing.at[i])].base);
        hr_word_normalise(partition->alphabet, &simpler);
        if (contradicts(partition, &simpler))
            word = simpler;
    }
    differing = hr_partition_differences(partition, &word);
    HR_EACH (i, &differing)
        hr_partition_merge(partition, differing.at[0], differing.at[i]);
}

/* The verdict changes when the groups are untangled: merges the two outermost that matter. */
static void merge_tangled(hr_partition *partition, const hr_word *word, bool accepted)
{
    size_t from = 0, to = partition->groups.count;
    for (int end = 0; end < 2; end++) {
        while (from + 2 < to) {
            hr_word candidate = untangle(partition, word, from + (end == 0), to - (end == 1));
            if (hr_problem_ask(partition->problem, &candidate) != accepted)
                break;
            from += end == 0;
            to -= end == 1;
        }
    }
    hr_partition_merge(partition, partition->groups.at[from].leader,
                       partition->groups.at[to - 1].leader);
}

/* Whether the rejected word is simply two groups in an order that is wrong for these letters of
 * theirs, wherever the rest of the base stands. */
static bool is_plain_disorder(const hr_partition *partition, const hr_word *word)
{
    hr_word differing = hr_partition_differences(partition, word), own = {0}, rest = {0};
    size_t first = hr_word_first_gap(partition->alphabet, word), runs = 0, own_runs = 0;
    for (size_t i = first; i < word->count; i++) {
        uint32_t leader = hr_partition_leader(partition, word->at[i]);
        runs += i == first || leader != hr_partition_leader(partition, word->at[i - 1]);
        if (hr_word_has(&differing, leader)) {
            own_runs +=
                !own.count || leader != hr_partition_leader(partition, own.at[own.count - 1]);
            HR_PUSH(partition->pool, &own, word->at[i]);
        } else {
            HR_PUSH(partition->pool, &rest, word->at[i]);
        }
    }
    if (runs == 2 || own_runs != 2)
        return runs == 2;
    for (size_t gap = 0; gap <= rest.count; gap++) {
        hr_word moved = {0};
        hr_word_add_range(partition->pool, &moved, word, 0, first);
        hr_word_add_range(partition->pool, &moved, &rest, 0, gap);
        hr_word_add(partition->pool, &moved, &own);
        hr_word_add_range(partition->pool, &moved, &rest, gap, rest.count);
        if (hr_problem_ask(partition->problem, &moved))
            return false;
    }
    return true;
}

/* Hands the word's parts to the groups, or merges groups and returns false. */
static bool share_out(hr_partition *partition, const hr_word *word, bool accepted)
{
    size_t *groups = HR_ARRAY(partition->pool, size_t, word->count);
    size_t first = hr_word_first_gap(partition->alphabet, word);
    for (size_t i = first; i < word->count; i++) {
        groups[i] = group_of(partition, word->at[i]);
        for (size_t j = first; j < i; j++) {
            if (!precedes(partition, groups[i], groups[j]))
                continue;
            if (accepted)
                hr_partition_merge(partition, word->at[i], word->at[j]);
            return !accepted;
        }
    }
    if (parts_accepted(partition, word) == accepted)
        return true;
    hr_solver *solver = partition->problem->solver;
    if (contradicts(partition, word)) {
        merge_dependent(partition, *word);
    } else if (accepted || solver->follows_tangles || is_plain_disorder(partition, word)) {
        merge_tangled(partition, word, accepted);
    } else {
        solver->met_tangle = true;
        return true;
    }
    return false;
}

/* The members that are linked to the first by a chain of order constraints, or those that are not.
 */
static hr_word linked_members(const hr_partition *partition, const hr_word *members, bool linked)
{
    bool *reached = HR_ARRAY(partition->pool, bool, members->count);
    hr_word queue = {0}, found = {0};
    HR_PUSH(partition->pool, &queue, members->at[0]);
    reached[0] = true;
    HR_EACH (i, &queue) {
        HR_EACH (j, members) {
            uint32_t a = queue.at[i], b = members->at[j];
            if (!reached[j] && (precedes(partition, a, b) || precedes(partition, b, a))) {
                reached[j] = true;
                HR_PUSH(partition->pool, &queue, b);
            }
        }
    }
    HR_EACH (j, members)
        if (reached[j] == linked)
            HR_PUSH(partition->pool, &found, members->at[j]);
    return found;
}

/* The length of the shortest beginning that precedes all the other members. */
static size_t first_cut(const hr_partition *partition, const hr_word *members)
{
    size_t cut = 1;
    for (size_t i = 0; i < cut; i++)
        for (size_t j = cut; j < members->count; j++)
            if (!precedes(partition, members->at[i], members->at[j]))
                cut = j + 1;
    return cut;
}

/* The groups' order as sequences and interleaves, with group n as HR_SYMBOL n. Where the order is
 * of neither kind, the groups are merged. */
static const hr_pattern *skeleton(hr_partition *partition, hr_word members)
{
    hr_patterns *store = partition->problem->solver->store;
    if (members.count < 2)
        return members.count ? hr_pattern_leaf(store, HR_SYMBOL, members.at[0]) : hr_empty(store);
    hr_pattern_list parts = {0};
    bool loose = linked_members(partition, &members, false).count > 0;
    if (!loose && first_cut(partition, &members) == members.count) {
        HR_EACH (i, &members)
            hr_partition_merge(partition, partition->groups.at[members.at[0]].leader,
                               partition->groups.at[members.at[i]].leader);
        return hr_empty(store);
    }
    while (members.count) {
        hr_word part = members;
        if (loose) {
            part = linked_members(partition, &members, true);
            members = linked_members(partition, &members, false);
        } else {
            part.count = first_cut(partition, &members);
            members = hr_word_edit(partition->pool, &members, 0, part.count, HR_NO_LETTER);
        }
        const hr_pattern *inner = skeleton(partition, part);
        HR_PUSH(partition->pool, &parts, inner);
    }
    return hr_pattern_join(store, loose ? HR_INTERLEAVE : HR_SEQUENCE, parts.at, parts.count);
}

static bool is_star_of_letters(const hr_pattern *pattern)
{
    if (pattern->kind != HR_REPEAT || pattern->min > 0 || pattern->max != HR_UNBOUNDED)
        return false;
    const hr_pattern *body = pattern->parts[0];
    bool letters = body->kind == HR_SYMBOL || body->kind == HR_CHOICE;
    HR_EACH (i, body)
        letters &= body->parts[i]->kind == HR_SYMBOL;
    return letters;
}

/* The skeleton with each group solved, and with a* & b* written as (a | b)*. */
static const hr_pattern *fill(hr_partition *partition, const hr_pattern *frame)
{
    hr_patterns *store = partition->problem->solver->store;
    if (frame->kind == HR_SYMBOL)
        return hr_solve(partition->groups.at[frame->index].problem);
    hr_pattern_list parts = {0}, starred = {0};
    HR_EACH (i, frame) {
        const hr_pattern *part = fill(partition, frame->parts[i]);
        if (frame->kind == HR_INTERLEAVE && is_star_of_letters(part))
            HR_PUSH(partition->pool, &starred, part->parts[0]);
        else
            HR_PUSH(partition->pool, &parts, part);
    }
    const hr_pattern *any = hr_pattern_join(store, HR_CHOICE, starred.at, starred.count);
    HR_PUSH(partition->pool, &parts, hr_repeat(store, any, 0, HR_UNBOUNDED));
    return hr_pattern_join(store, frame->kind, parts.at, parts.count);
}

/* The skeleton of a partition that agrees with all the evidence; NULL after merging groups. */
static const hr_pattern *try_partition(hr_partition *partition)
{
    const hr_problem *problem = partition->problem;
    hr_patterns *store = problem->solver->store;
    size_t merges = partition->merges;
    if (!hr_partition_order(partition))
        return NULL;
    hr_pattern_list parts = {0};
    hr_word ordered = {0};
    HR_EACH (i, &partition->groups) {
        if (i < partition->first_ordered)
            HR_PUSH(partition->pool, &parts, hr_pattern_leaf(store, HR_SYMBOL, i));
        else
            HR_PUSH(partition->pool, &ordered, (uint32_t)i);
    }
    const hr_pattern *children = skeleton(partition, ordered);
    if (partition->merges > merges)
        return NULL;
    make_problems(partition);
    HR_EACH (i, &problem->yes)
        if (!share_out(partition, &problem->yes.at[i], true))
            return NULL;
    HR_EACH (i, &problem->no)
        if (!share_out(partition, &problem->no.at[i], false))
            return NULL;
    HR_PUSH(partition->pool, &parts, children);
    return hr_pattern_join(store, HR_SEQUENCE, parts.at, parts.count);
}

const hr_pattern *hr_solve_product(hr_problem *problem)
{
    hr_partition *partition = hr_partition_new(problem);
    const hr_pattern *frame;
    size_t merges;
    do {
        merges = partition->merges;
        frame = try_partition(partition);
    } while (!frame && partition->merges > merges);
    if (!frame)
        return NULL;
    const hr_words *evidence = problem->solver->task->evidence;
    size_t known = evidence->count;
    const hr_pattern *pattern = fill(partition, frame);
    if (evidence->count == known)
        hr_test_product(problem, pattern);
    return pattern;
}
