/* SPDX-License-Identifier: MIT */
/* The order among a split's groups. It is read off long words that hold a sample of every group, so
 * n groups in any order cost about n queries rather than one for each pair. */
#include "base/random.h"
#include "infer/content/split.h"

struct orderer {
    hr_split *split;
    hr_word word;     /* room for the word being asked */
    hr_word required; /* the groups that every word has, in an accepted order */
    bool tangled;     /* a long word was rejected for an order that no pair of groups explains */
};

static bool is_required(const hr_split *split, const hr_group *group)
{
    return hr_word_first_gap(split->alphabet, &group->base) < group->base.count;
}

/* Asks for the samples of the listed groups, in that order, with the base for the others. */
static bool accepts_lineup(struct orderer *orderer, const hr_word *lineup)
{
    hr_split *split = orderer->split;
    orderer->word.count = 0;
    HR_EACH (i, lineup)
        hr_word_add(split->pool, &orderer->word, &split->groups.at[lineup->at[i]].sample);
    HR_EACH (i, &split->groups)
        if (split->groups.at[i].base.count && !hr_word_has(lineup, (uint32_t)i))
            hr_word_add(split->pool, &orderer->word, &split->groups.at[i].base);
    return hr_problem_ask(split->problem, &orderer->word);
}

/* Puts the group into the lineup at the last gap that the teacher accepts, if there is one. */
static bool enlist(struct orderer *orderer, hr_word *lineup, uint32_t group)
{
    hr_word trial = hr_word_edit(orderer->split->pool, lineup, lineup->count, 0, group);
    for (size_t at = lineup->count; !accepts_lineup(orderer, &trial); at--) {
        if (at == 0)
            return false;
        trial.at[at] = trial.at[at - 1];
        trial.at[at - 1] = group;
    }
    *lineup = trial;
    return true;
}

static bool has_room(struct orderer *orderer, hr_word lineup, uint32_t group)
{
    return enlist(orderer, &lineup, group);
}

/* Whether the first group can come before the second, with only the required ones around them. */
static bool can_lead(struct orderer *orderer, uint32_t first, uint32_t second)
{
    hr_pool *pool = orderer->split->pool;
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
    hr_word crowd = hr_word_edit(orderer->split->pool, lineup, 0, 0, group);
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
    hr_split *split = orderer->split;
    const hr_group *groups = split->groups.at;
    uint32_t leader = groups[group].leader;
    size_t merges = split->merges;
    HR_EACH (i, lineup) {
        const hr_group *rival = &groups[lineup->at[i]];
        if (is_required(split, rival) ||
            hr_split_leader(split, rival->leader) == hr_split_leader(split, leader))
            continue;
        hr_word pair = {0};
        HR_EACH (j, lineup)
            if (j == i || is_required(split, &groups[lineup->at[j]]))
                HR_PUSH(split->pool, &pair, lineup->at[j]);
        if (!has_room(orderer, pair, group))
            hr_split_merge(split, leader, rival->leader);
    }
    if (split->merges > merges)
        return;
    hr_word crowd = *lineup;
    for (size_t at = crowd.count; at-- > 0;) {
        hr_word fewer = hr_word_edit(split->pool, &crowd, at, 1, HR_NO_LETTER);
        if (!is_required(split, &groups[crowd.at[at]]) && !has_room(orderer, fewer, group))
            crowd = fewer;
    }
    if (!split->problem->solver->follows_tangles && fits_shuffled(orderer, &crowd, group)) {
        orderer->tangled = true;
        return;
    }
    HR_EACH (i, &crowd)
        if (!is_required(split, &groups[crowd.at[i]]))
            hr_split_merge(split, leader, groups[crowd.at[i]].leader);
    for (size_t i = 0; split->merges == merges && i < split->groups.count; i++)
        if (groups[i].base.count)
            hr_split_merge(split, leader, groups[i].leader);
}

static void list_groups(hr_split *split)
{
    const hr_problem *problem = split->problem;
    uint32_t *index = HR_ARRAY(split->pool, uint32_t, split->alphabet->count);
    split->groups.count = 0;
    HR_EACH (i, &problem->letters) {
        hr_group group = {.leader = problem->letters.at[i]};
        if (hr_split_leader(split, group.leader) != group.leader)
            continue;
        group.base = hr_split_project(split, &split->base, group.leader, true);
        if (is_required(split, &group))
            group.sample = group.base;
        index[group.leader] = (uint32_t)split->groups.count;
        HR_PUSH(split->pool, &split->groups, group);
    }
    HR_EACH (i, &problem->yes) {
        const hr_word *word = &problem->yes.at[i];
        for (size_t at = hr_word_first_gap(split->alphabet, word); at < word->count; at++) {
            hr_group *group = &split->groups.at[index[hr_split_leader(split, word->at[at])]];
            if (!group->sample.count)
                group->sample = hr_split_project(split, word, group->leader, true);
        }
    }
}

/* The required groups in the base's order. Merges those that the base weaves together, if it must.
 */
static hr_word required_lineup(struct orderer *orderer)
{
    hr_split *split = orderer->split;
    const hr_word *base = &split->base;
    size_t first = hr_word_first_gap(split->alphabet, base);
    hr_word lineup = {0};
    for (size_t at = first; at < base->count; at++)
        HR_EACH (i, &split->groups)
            if (split->groups.at[i].leader == hr_split_leader(split, base->at[at]) &&
                !hr_word_has(&lineup, (uint32_t)i))
                HR_PUSH(split->pool, &lineup, (uint32_t)i);
    if (accepts_lineup(orderer, &lineup))
        return lineup;
    for (size_t from = first; from < base->count; from++) {
        size_t to = base->count - 1;
        while (hr_split_leader(split, base->at[to]) != hr_split_leader(split, base->at[from]))
            to--;
        for (; to > from; to--)
            hr_split_merge(split, base->at[from], base->at[to]);
    }
    return lineup;
}

/* Whether the group can move up to just behind the groups before `kept` and those known to precede
 * it. The groups stand in an accepted order. */
static bool can_advance(struct orderer *orderer, uint32_t group, size_t kept)
{
    const hr_split *split = orderer->split;
    size_t count = split->groups.count;
    hr_word lineup = {0};
    for (int behind = 0; behind < 2; behind++) {
        if (behind)
            HR_PUSH(split->pool, &lineup, group);
        for (size_t i = split->first_ordered; i < count; i++)
            if (i != group && (i < kept || split->precedes[i * count + group]) != behind)
                HR_PUSH(split->pool, &lineup, (uint32_t)i);
    }
    return accepts_lineup(orderer, &lineup);
}

static void find_predecessors(struct orderer *orderer, uint32_t group)
{
    hr_split *split = orderer->split;
    size_t count = split->groups.count, high = group;
    while (high > split->first_ordered && !can_advance(orderer, group, split->first_ordered)) {
        /* The last group that holds it back is most often its neighbour, so try that first. */
        size_t low = split->first_ordered;
        for (size_t middle = high - 1; middle > low; middle = (low + high) / 2)
            *(can_advance(orderer, group, middle) ? &high : &low) = middle;
        high = low;
        if (!split->problem->solver->follows_tangles && can_lead(orderer, group, (uint32_t)low)) {
            orderer->tangled = true;
            return;
        }
        split->precedes[low * count + group] = true;
        for (size_t i = 0; i < low; i++)
            split->precedes[i * count + group] |= split->precedes[i * count + low];
    }
}

static void arrange_groups(hr_split *split, const hr_word *lineup)
{
    size_t count = split->groups.count;
    const hr_group *listed = hr_copy(split->pool, split->groups.at, count, sizeof *listed);
    split->first_ordered = 0;
    for (size_t i = 0; i < count; i++)
        if (!listed[i].sample.count)
            split->groups.at[split->first_ordered++] = listed[i];
    HR_EACH (i, lineup)
        split->groups.at[split->first_ordered + i] = listed[lineup->at[i]];
    split->precedes = HR_ARRAY(split->pool, bool, count *count);
}

static void list_required(struct orderer *orderer)
{
    const hr_split *split = orderer->split;
    orderer->required = (hr_word){0};
    HR_EACH (i, &split->groups)
        if (is_required(split, &split->groups.at[i]))
            HR_PUSH(split->pool, &orderer->required, (uint32_t)i);
}

/* Where long words mislead, asks about every pair. Returns false after merging groups. */
static bool order_by_pairs(struct orderer *orderer)
{
    hr_split *split = orderer->split;
    size_t count = split->groups.count, merges = split->merges;
    bool *leads = HR_ARRAY(split->pool, bool, count *count);
    size_t *rank = HR_ARRAY(split->pool, size_t, count);
    split->problem->solver->met_tangle = true;
    for (uint32_t a = 0; a < count; a++) {
        for (uint32_t b = 0; split->groups.at[a].sample.count && b < a; b++) {
            if (!split->groups.at[b].sample.count)
                continue;
            bool forward = can_lead(orderer, a, b), backward = can_lead(orderer, b, a);
            if (!forward && !backward)
                hr_split_merge(split, split->groups.at[a].leader, split->groups.at[b].leader);
            rank[b] += leads[a * count + b] = !backward;
            rank[a] += leads[b * count + a] = !forward;
        }
    }
    hr_word lineup = {0};
    for (size_t wanted = 0; wanted < count; wanted++)
        for (uint32_t i = 0; i < count; i++)
            if (rank[i] == wanted && split->groups.at[i].sample.count)
                HR_PUSH(split->pool, &lineup, i);
    arrange_groups(split, &lineup);
    HR_EACH (i, &lineup)
        for (size_t j = i + 1; j < lineup.count; j++)
            split->precedes[(split->first_ordered + i) * count + split->first_ordered + j] =
                leads[lineup.at[i] * count + lineup.at[j]];
    return split->merges == merges;
}

bool hr_split_order(hr_split *split)
{
    struct orderer orderer = {.split = split};
    size_t merges = split->merges;
    list_groups(split);
    if (split->groups.count < 2)
        return false;
    hr_word lineup = orderer.required = required_lineup(&orderer);
    if (split->merges > merges)
        return false;
    size_t wanted = lineup.count;
    for (uint32_t i = 0; i < split->groups.count && !orderer.tangled; i++) {
        if (!split->groups.at[i].sample.count || is_required(split, &split->groups.at[i]))
            continue;
        wanted++;
        if (!enlist(&orderer, &lineup, i))
            merge_with_rivals(&orderer, &lineup, i);
    }
    if (lineup.count < wanted)
        return orderer.tangled && split->merges == merges && order_by_pairs(&orderer);

    arrange_groups(split, &lineup);
    list_required(&orderer);
    HR_EACH (i, &lineup)
        lineup.at[i] = (uint32_t)(split->groups.count - 1 - i);
    if (!accepts_lineup(&orderer, &lineup))
        for (size_t i = split->first_ordered; i < split->groups.count && !orderer.tangled; i++)
            find_predecessors(&orderer, (uint32_t)i);
    return !orderer.tangled || order_by_pairs(&orderer);
}
