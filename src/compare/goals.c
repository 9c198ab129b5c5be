/* SPDX-License-Identifier: MIT */
/* Exact inclusion of rules, as a greatest fixed point: each goal is assumed to hold until its
 * contents show otherwise, and then those that relied on it are worked on again. */
#include "compare/comparison.h"

enum {
    MOST_GOALS = 200000
};

static void enqueue(hr_comparison *comparison, hr_goal *goal)
{
    if (goal->queued || goal->inclusion == HR_NOT_INCLUDED)
        return;
    goal->queued = true;
    HR_PUSH(comparison->pool, &comparison->queue, goal);
}

const hr_goal *hr_ask_goal(hr_comparison *comparison, const hr_inclusion_query *question)
{
    static const hr_goal too_many = {.inclusion = HR_UNDECIDED}, alike = {.inclusion = HR_INCLUDED};
    if (hr_has_twin(comparison, question))
        return &alike;
    hr_pool *pool = comparison->pool;
    uint64_t hash = hr_question_hash(question);
    hr_goal *goal = hr_map_get(&comparison->goals, hash), *asker = comparison->asker;
    if (!goal && (comparison->goals.count >= MOST_GOALS || comparison->work >= HR_WORK_FOR_MODELS))
        return &too_many;
    if (!goal) {
        goal = HR_NEW(pool, hr_goal);
        goal->question = hr_question_copy(pool, question);
        hr_map_slot(pool, &comparison->goals, hash)->pointer = goal;
        enqueue(comparison, goal);
    }
    if (asker && goal->inclusion != HR_NOT_INCLUDED &&
        (!goal->askers.count || goal->askers.at[goal->askers.count - 1] != asker))
        HR_PUSH(pool, &goal->askers, asker);
    return goal;
}

static hr_inclusion examine_case(hr_comparison *comparison, hr_pool *scratch, hr_goal *goal,
                                 const hr_case *one)
{
    const hr_inclusion_query *question = &goal->question;
    hr_pairing pairing = hr_pair_contents(comparison, scratch, one, hr_least_profiles, false);
    hr_contents *contents = pairing.contents;
    hr_counterword counterword = hr_real_counterword(comparison, &pairing, pairing.a, false);
    if (!counterword.words.count)
        return counterword.undecided || counterword.unwritten ? HR_UNDECIDED : HR_INCLUDED;
    if (hr_word_cost(contents, &counterword.words.at[0]) >= HR_COST_WITHOUT_NODE)
        counterword = hr_real_counterword(
            comparison, &pairing,
            hr_keep_letters(contents, pairing.a, hr_letters_with_nodes(contents)), false);
    if (!counterword.words.count)
        return HR_UNDECIDED;
    hr_profile element = hr_spell_element(comparison->pool, contents, question->name, one->marker,
                                          &counterword.words.at[0], 0, NULL);
    element = hr_profile_of(comparison, question, element.node, element.height);
    if (!element.node || !hr_fits_nothing(question, &element))
        return HR_UNDECIDED;
    goal->witness = element;
    return HR_NOT_INCLUDED;
}

static hr_inclusion examine(hr_comparison *comparison, hr_pool *scratch, hr_goal *goal)
{
    const hr_cases *cases = hr_cases_of(comparison, &goal->question);
    hr_inclusion all = HR_INCLUDED;
    for (size_t i = 0; i < cases->count && all != HR_NOT_INCLUDED; i++) {
        if (hr_case_is_settled(comparison, &cases->at[i]))
            continue;
        if (hr_comparison_is_stopped(comparison) || comparison->work >= HR_WORK_FOR_MODELS)
            return HR_UNDECIDED;
        hr_inclusion here = examine_case(comparison, scratch, goal, &cases->at[i]);
        all = here == HR_INCLUDED ? all : here;
        hr_pool_clear(scratch);
    }
    return all;
}

bool hr_settle_goals(hr_comparison *comparison)
{
    if (!comparison->queue.count)
        return false;
    hr_pool *scratch = hr_pool_new(comparison->pool);
    /* In the order of asking, so that small witnesses are found before large ones. */
    HR_EACH (i, &comparison->queue) {
        hr_goal *goal = comparison->asker = comparison->queue.at[i];
        goal->queued = false;
        hr_inclusion inclusion = examine(comparison, scratch, goal);
        if (inclusion == HR_INCLUDED || inclusion == goal->inclusion)
            continue;
        goal->inclusion = inclusion;
        HR_EACH (j, &goal->askers)
            enqueue(comparison, goal->askers.at[j]);
    }
    comparison->queue.count = 0;
    comparison->asker = NULL;
    hr_pool_free(scratch);
    return true;
}
