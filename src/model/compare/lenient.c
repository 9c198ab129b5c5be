/* SPDX-License-Identifier: MIT */
#include "model/compare/lenient.h"

#include <string.h>

static void try_item(hr_comparison *comparison, const hr_question *question, const hr_node *item,
                     size_t height, hr_profiles *profiles)
{
    hr_profile profile = hr_profile_of(comparison, question, item, height);
    if (profile.node && !hr_fits_nothing(question, &profile))
        hr_add_profile(comparison->pool, question, profiles, profile);
}

static void try_text(hr_comparison *comparison, const hr_question *question, const char *text,
                     hr_profiles *profiles)
{
    if (text)
        try_item(comparison, question, hr_leaf(comparison->pool, HR_NODE_TEXT, NULL, text), 0,
                 profiles);
}

/* Items that both models have, so that a witness shows no difference but its own. */
static hr_profiles common_items(hr_comparison *comparison, const hr_question *question)
{
    hr_profiles profiles = {0};
    hr_strings edges = {0};
    for (size_t i = 0; i <= question->candidates.count; i++) {
        hr_side *side = i ? &comparison->b : &comparison->a;
        size_t index = i ? question->candidates.at[i - 1] : question->subject;
        if (question->candidates.count == 1 && profiles.count)
            return profiles;
        if (question->kind == HR_ITEM_ELEMENT) {
            const hr_rule_plan *plan = &side->generator->rules[index];
            try_item(comparison, question, plan->smallest, plan->height, &profiles);
        } else {
            try_text(comparison, question,
                     hr_value_example(comparison->pool, side->values.at[index]), &profiles);
            hr_value_edges(comparison->pool, side->values.at[index], &edges);
        }
    }
    HR_EACH (i, &edges)
        try_text(comparison, question, edges.at[i], &profiles);
    return profiles;
}

static void pretend(hr_comparison *comparison, const hr_question *question, hr_profile item,
                    hr_profiles *profiles)
{
    item.fits = HR_ARRAY(comparison->pool, bool, question->candidates.count);
    memset(item.fits, true, question->candidates.count);
    HR_PUSH(comparison->pool, profiles, item);
}

/* With one candidate nothing needs deciding here: comparing the contents will show it all. */
static bool is_simply_paired(hr_comparison *comparison, const hr_question *question,
                             hr_leniency *leniency)
{
    if (question->kind != HR_ITEM_ELEMENT || question->candidates.count != 1)
        return false;
    const hr_rule_plan *plan = &comparison->a.generator->rules[question->subject];
    if (!plan->smallest)
        return false;
    leniency->descend = true;
    leniency->profiles = common_items(comparison, question);
    if (!leniency->profiles.count)
        pretend(comparison, question,
                hr_profile_of(comparison, question, plan->smallest, plan->height),
                &leniency->profiles);
    return true;
}

static void decide(hr_comparison *comparison, const hr_question *question, hr_leniency *leniency)
{
    hr_profiles least = leniency->profiles = hr_least_profiles(comparison, question);
    for (size_t i = 0; question->candidates.count && i < least.count; i++) {
        if (!hr_fits_nothing(question, &least.at[i]))
            continue;
        leniency->has_outsider = true;
        leniency->outsider = least.at[i];
        leniency->descend = question->kind == HR_ITEM_ELEMENT;
        leniency->profiles = common_items(comparison, question);
        if (!leniency->profiles.count)
            pretend(comparison, question, least.at[i], &leniency->profiles);
    }
}

const hr_leniency *hr_leniency_for(hr_comparison *comparison, const hr_question *question)
{
    uint64_t hash = hr_question_hash(question);
    hr_leniency *leniency = hr_map_get(&comparison->leniencies, hash);
    if (leniency)
        return leniency;
    leniency = HR_NEW(comparison->pool, hr_leniency);
    if (!is_simply_paired(comparison, question, leniency))
        decide(comparison, question, leniency);
    hr_map_slot(comparison->pool, &comparison->leniencies, hash)->pointer = leniency;
    return leniency;
}

hr_profiles hr_lenient_profiles(hr_comparison *comparison, const hr_question *question)
{
    return hr_leniency_for(comparison, question)->profiles;
}
