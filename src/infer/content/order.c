/* SPDX-License-Identifier: MIT */
/* The order among a partition's groups. It is read off long words that hold a sample of every
 * group, so n groups in any order cost about n queries rather than one for each pair. */
#include "base/random.h"
#include "infer/content/partition.h"

struct orderer {
    hr_partition *partition;
    hr_word word;     /* room for the word being asked */
    hr_word required; /* the groups that every word has, in an accepted order */
    bool tangled;     /* a long word was rejected for an order that no pair of groups explains */
};

static bool is_required(const hr_partition *partition, const hr_letter_group *group)
{
    return hr_word_first_gap(partition->alphabet, &group->base) < group->base.count;
}

/* Asks for the samples of the listed groups, in that order, with the base for the others. */
static bool accepts_lineup(struct orderer *orderer, const hr_word *lineup)
{
    hr_partition *partition = orderer->partition;
    orderer->word.count = 0;
    HR_EACH (i, lineup)
        hr_word_add(partition->pool, &orderer->word, &partition->groups.at[lineup->at[i]].sample);
    HR_EACH (i, &partition->groups)
        if (partition->groups.at[i].base.count && !hr_word_has(lineup, (uint32_t)i))
            hr_word_add(partition->pool, &orderer->word, &partition->groups.at[i].base);
    return hr_problem_ask(partition->problem, &orderer->word);
}

/* Puts the group into the lineup at the last gap that the teacher accepts, if there is one. */
static bool enlist(struct orderer *orderer, hr_word *lineup, uint32_t group)
{
    hr_word candidate = hr_word_edit(orderer->partition->pool, lineup, lineup->count, 0, group);
    for (size_t at = lineup->count; !accepts_lineup(orderer, &candidate); at--) {
        if (at == 0)
            return false;
        candidate.at[at] = candidate.at[at - 1];
        candidate.at[at - 1] = group;
    }
    *lineup = candidate;
    return true;
}

static bool has_room(struct orderer *orderer, hr_word lineup, uint32_t group)
{
    return enlist(orderer, &lineup, group);
}

/* Whether the first group can come before the second, with only the required ones around them. */
static bool can_lead(struct orderer *orderer, uint32_t first, uint32_t second)
{
    hr_pool *pool = orderer->partition->pool;
    hr_word rest = {0};
    HR_EACH (i, &orderer->required)
        if (orderer->required.at[i] != first && orderer->required.at[i] != second)
            HR_PUSH(pool, &rest, orderer->required.at[i]);
    for (size_t i = rest.count + 1; i-- > 0;) {
        hr_word one = hr_word_edit(pool, &rest, i, 0, first);
        for (size_t j = i + 1; j <= one.count; j++) {
            hr_word both = hr_word_edit(pool, &one, j, 0, second);
            if (accepts_lineup(orderer, &both))
                return true;
        }
    }
    return false;
}

/* Whether the lineup and the group are accepted in some other order. */
static bool fits_shuffled(struct orderer *orderer, const hr_word *lineup, uint32_t group)
{
    hr_word crowd = hr_word_edit(orderer->partition->pool, lineup, 0, 0, group);
    hr_random random = {hr_word_hash(&crowd), 0};
    for (size_t tries = 0; tries < 6 * crowd.count; tries++) {
        size_t at = hr_random_below(&random, crowd.count);
        uint32_t first = crowd.at[0];
        crowd.at[0] = crowd.at[at];
        crowd.at[at] = first;
        if (accepts_lineup(orderer, &crowd))
            return true;
    }
    return false;
}

/* The group fits nowhere in the lineup: merges it with those that keep it out. */
static void merge_with_rivals(struct orderer *orderer, const hr_word *lineup, uint32_t group)
{
    hr_partition *partition = orderer->partition;
    const hr_letter_group *groups = partition->groups.at;
    uint32_t leader = groups[group].leader;
    size_t merges = partition->merges;
    HR_EACH (i, lineup) {
        const hr_letter_group *rival = &groups[lineup->at[i]];
        if (is_required(partition, rival) ||
            hr_partition_leader(partition, rival->leader) == hr_partition_leader(partition, leader))
            continue;
        hr_word pair = {0};
        HR_EACH (j, lineup)
            if (j == i || is_required(partition, &groups[lineup->at[j]]))
                HR_PUSH(partition->pool, &pair, lineup->at[j]);
        if (!has_room(orderer, pair, group))
            hr_partition_merge(partition, leader, rival->leader);
    }
    if (partition->merges > merges)
        return;
    hr_word crowd = *lineup;
    for (size_t at = crowd.count; at-- > 0;) {
        hr_word fewer = hr_word_edit(partition->pool, &crowd, at, 1, HR_NO_LETTER);
        if (!is_required(partition, &groups[crowd.at[at]]) && !has_room(orderer, fewer, group))
            crowd = fewer;
    }
    if (!partition->problem->solver->follows_tangles && fits_shuffled(orderer, &crowd, group)) {
        orderer->tangled = true;
        return;
    }
    HR_EACH (i, &crowd)
        if (!is_required(partition, &groups[crowd.at[i]]))
            hr_partition_merge(partition, leader, groups[crowd.at[i]].leader);
    for (size_t i = 0; partition->merges == merges && i < partition->groups.count; i++)
        if (groups[i].base.count)
            hr_partition_merge(partition, leader, groups[i].leader);
}

static void list_groups(hr_partition *partition)
{
    const hr_problem *problem = partition->problem;
    uint32_t *index = HR_ARRAY(partition->pool, uint32_t, partition->alphabet->count);
    partition->groups.count = 0;
    HR_EACH (i, &problem->letters) {
        hr_letter_group group = {.leader = problem->letters.at[i]};
        if (hr_partition_leader(partition, group.leader) != group.leader)
            continue;
        group.base = hr_partition_project(partition, &partition->base, group.leader, true);
        if (is_required(partition, &group))
            group.sample = group.base;
        index[group.leader] = (uint32_t)partition->groups.count;
        HR_PUSH(partition->pool, &partition->groups, group);
    }
    HR_EACH (i, &problem->yes) {
        const hr_word *word = &problem->yes.at[i];
        for (size_t at = hr_word_first_gap(partition->alphabet, word); at < word->count; at++) {
            hr_letter_group *group =
                &partition->groups.at[index[hr_partition_leader(partition, word->at[at])]];
            if (!group->sample.count)
                group->sample = hr_partition_project(partition, word, group->leader, true);
        }
    }
}

/* The required groups in the base's order. Merges those that the base weaves together, if it must.
 */
static hr_word required_lineup(struct orderer *orderer)
{
    hr_partition *partition = orderer->partition;
    const hr_word *base = &partition->base;
    size_t first = hr_word_first_gap(partition->alphabet, base);
    hr_word lineup = {0};
    for (size_t at = first; at < base->count; at++)
        HR_EACH (i, &partition->groups)
            if (partition->groups.at[i].leader == hr_partition_leader(partition, base->at[at]) &&
                !hr_word_has(&lineup, (uint32_t)i))
                HR_PUSH(partition->pool, &lineup, (uint32_t)i);
    if (accepts_lineup(orderer, &lineup))
        return lineup;
    for (size_t from = first; from < base->count; from++) {
        size_t to = base->count - 1;
        while (hr_partition_leader(partition, base->at[to]) !=
               hr_partition_leader(partition, base->at[from]))
            to--;
        for (; to > from; to--)
            hr_partition_merge(partition, base->at[from], base->at[to]);
    }
    return lineup;
}

/* Whether the group can move up to just behind the groups before `kept` and those known to precede
 * it. The groups stand in an accepted order. */
static bool can_advance(struct orderer *orderer, uint32_t group, size_t kept)
{
    const hr_partition *partition = orderer->partition;
    size_t count = partition->groups.count;
    hr_word lineup = {0};
    for (int behind = 0; behind < 2; behind++) {
        if (behind)
            HR_PUSH(partition->pool, &lineup, group);
        for (size_t i = partition->first_ordered; i < count; i++)
            if (i != group && (i < kept || partition->precedes[i * count + group]) != behind)
                HR_PUSH(partition->pool, &lineup, (uint32_t)i);
    }
    return accepts_lineup(orderer, &lineup);
}

static void find_predecessors(struct orderer *orderer, uint32_t group)
{
    hr_partition *partition = orderer->partition;
    size_t count = partition->groups.count, high = group;
    while (high > partition->first_ordered &&
           !can_advance(orderer, group, partition->first_ordered)) {
        /* The last group that holds it back is most often its neighbour, so try that first. */
        size_t low = partition->first_ordered;
        for (size_t middle = high - 1; middle > low; middle = (low + high) / 2)
            *(can_advance(orderer, group, middle) ? &high : &low) = middle;
        high = low;
        if (!partition->problem->solver->follows_tangles &&
            can_lead(orderer, group, (uint32_t)low)) {
            orderer->tangled = true;
            return;
        }
        partition->precedes[low * count + group] = true;
        for (size_t i = 0; i < low; i++)
            partition->precedes[i * count + group] |= partition->precedes[i * count + low];
    }
}

static void arrange_groups(hr_partition *partition, const hr_word *lineup)
{
    size_t count = partition->groups.count;
    const hr_letter_group *listed =
        hr_copy(partition->pool, partition->groups.at, count, sizeof *listed);
    partition->first_ordered = 0;
    for (size_t i = 0; i < count; i++)
        if (!listed[i].sample.count)
            partition->groups.at[partition->first_ordered++] = listed[i];
    HR_EACH (i, lineup)
        partition->groups.at[partition->first_ordered + i] = listed[lineup->at[i]];
    partition->precedes = HR_ARRAY(partition->pool, bool, count *count);
}

static void list_required(struct orderer *orderer)
{
    const hr_partition *partition = orderer->partition;
    orderer->required = (hr_word){0};
    HR_EACH (i, &partition->groups)
        if (is_required(partition, &partition->groups.at[i]))
            HR_PUSH(partition->pool, &orderer->required, (uint32_t)i);
}

/* Where long words mislead, asks about every pair. Returns false after merging groups. */
static bool order_by_pairs(struct orderer *orderer)
{
    hr_partition *partition = orderer->partition;
    size_t count = partition->groups.count, merges = partition->merges;
    bool *leads = HR_ARRAY(partition->pool, bool, count *count);
    size_t *rank = HR_ARRAY(partition->pool, size_t, count);
    partition->problem->solver->met_tangle = true;
    for (uint32_t a = 0; a < count; a++) {
        for (uint32_t b = 0; partition->groups.at[a].sample.count && b < a; b++) {
            if (!partition->groups.at[b].sample.count)
                continue;
            bool forward = can_lead(orderer, a, b), backward = can_lead(orderer, b, a);
            if (!forward && !backward)
                hr_partition_merge(partition, partition->groups.at[a].leader,
                                   partition->groups.at[b].leader);
            rank[b] += leads[a * count + b] = !backward;
            rank[a] += leads[b * count + a] = !forward;
        }
    }
    hr_word lineup = {0};
    for (size_t wanted = 0; wanted < count; wanted++)
        for (uint32_t i = 0; i < count; i++)
            if (rank[i] == wanted && partition->groups.at[i].sample.count)
                HR_PUSH(partition->pool, &lineup, i);
    arrange_groups(partition, &lineup);
    HR_EACH (i, &lineup)
        for (size_t j = i + 1; j < lineup.count; j++)
            partition
                ->precedes[(partition->first_ordered + i) * count + partition->first_ordered + j] =
                leads[lineup.at[i] * count + lineup.at[j]];
    return partition->merges == merges;
}

bool hr_partition_order(hr_partition *partition)
{
    struct orderer orderer = {.partition = partition};
    size_t merges = partition->merges;
    list_groups(partition);
    if (partition->groups.count < 2)
        return false;
    hr_word lineup = orderer.required = required_lineup(&orderer);
    if (partition->merges > merges)
        return false;
    size_t wanted = lineup.count;
    for (uint32_t i = 0; i < partition->groups.count && !orderer.tangled; i++) {
        if (!partition->groups.at[i].sample.count ||
            is_required(partition, &partition->groups.at[i]))
            continue;
        wanted++;
        if (!enlist(&orderer, &lineup, i))
            merge_with_rivals(&orderer, &lineup, i);
    }
    if (lineup.count < wanted)
        return orderer.tangled && partition->merges == merges && order_by_pairs(&orderer);

    arrange_groups(partition, &lineup);
    list_required(&orderer);
    HR_EACH (i, &lineup)
        lineup.at[i] = (uint32_t)(partition->groups.count - 1 - i);
    if (!accepts_lineup(&orderer, &lineup))
        for (size_t i = partition->first_ordered; i < partition->groups.count && !orderer.tangled;
             i++)
            find_predecessors(&orderer, (uint32_t)i);
    return !orderer.tangled || order_by_pairs(&orderer);
}
