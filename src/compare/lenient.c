/* SPDX-License-Identifier: MIT */
#include "compare/lenient.h"

#include <string.h>

enum {
    MOST_NAMESAKES_TRIED = 12
};

static void add_if_new(hr_pool *pool, const hr_inclusion_query *question, hr_profiles *profiles,
                       hr_profile profile)
{
    HR_EACH (i, profiles)
        if (memcmp(profiles->at[i].fits, profile.fits, question->candidates.count) == 0)
            return;
    HR_PUSH(pool, profiles, profile);
}

static void try_item(hr_comparison *comparison, const hr_inclusion_query *question,
                     hr_profile profile, hr_profiles *profiles)
{
    if (profile.node && !hr_fits_nothing(question, &profile))
        add_if_new(comparison->pool, question, profiles, profile);
}

static void try_text(hr_comparison *comparison, const hr_inclusion_query *question,
                     const char *text, hr_profiles *profiles)
{
    if (text)
        try_item(comparison, question, hr_profile_of_text(comparison, question, text), profiles);
}

/* Items that both models have, so that a witness shows no difference but its own. */
static hr_profiles common_items(hr_comparison *comparison, const hr_inclusion_query *question)
{
    hr_profiles profiles = {0};
    hr_strings edges = {0};
    for (size_t i = 0; i <= question->candidates.count; i++) {
        hr_side *side = i ? &comparison->b : &comparison->a;
        size_t index = i ? question->candidates.at[i - 1] : question->subject;
        if (question->candidates.count == 1 && profiles.count)
            return profiles;
        if (question->kind == HR_ITEM_ELEMENT) {
            const hr_rule_plan *plan = &hr_side_generator(side)->rules[index];
            try_item(comparison, question,
                     hr_profile_of(comparison, question, plan->smallest, plan->height), &profiles);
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

static void pretend(hr_comparison *comparison, const hr_inclusion_query *question, hr_profile item,
                    hr_profiles *profiles)
{
    item.fits = HR_ARRAY(comparison->pool, bool, question->candidates.count);
    memset(item.fits, true, question->candidates.count);
    HR_PUSH(comparison->pool, profiles, item);
}

/* A wildcard's rule takes nearly anything, so it differs from a declaration in countless ways. */
static bool is_newly_declared(const hr_comparison *comparison, const hr_inclusion_query *question)
{
    const hr_rule *own = &comparison->a.model->rules.at[question->subject];
    const hr_rule *other = &comparison->b.model->rules.at[question->candidates.at[0]];
    return !own->names.name && other->names.name;
}

/* With one candidate nothing needs deciding here: comparing the contents will show it all. */
static bool is_simply_paired(hr_comparison *comparison, const hr_inclusion_query *question,
                             hr_leniency *leniency)
{
    if (question->kind != HR_ITEM_ELEMENT || question->candidates.count != 1 ||
        is_newly_declared(comparison, question))
        return false;
    const hr_rule_plan *plan = &hr_side_generator(&comparison->a)->rules[question->subject];
    if (!plan->smallest)
        return false;
    leniency->descend = !hr_has_twin(comparison, question);
    leniency->profiles = common_items(comparison, question);
    if (!leniency->profiles.count)
        pretend(comparison, question,
                hr_profile_of(comparison, question, plan->smallest, plan->height),
                &leniency->profiles);
    return true;
}

/* The least profiles decide. The common items are added to them because a witness, and what is said
 * of it, should also be able to use the items that B likes best. */
static void decide(hr_comparison *comparison, const hr_inclusion_query *question,
                   hr_leniency *leniency)
{
    size_t candidates = question->candidates.count;
    hr_profiles least = hr_least_profiles(comparison, question);
    HR_EACH (i, &least) {
        if (candidates && hr_fits_nothing(question, &least.at[i])) {
            leniency->has_outsider = true;
            leniency->outsider = least.at[i];
            leniency->descend =
                question->kind == HR_ITEM_ELEMENT && !is_newly_declared(comparison, question);
        } else {
            HR_PUSH(comparison->pool, &leniency->profiles, least.at[i]);
        }
    }
    if (!leniency->has_outsider && (candidates < 2 || candidates > MOST_NAMESAKES_TRIED))
        return;
    hr_profiles common = common_items(comparison, question);
    HR_EACH (i, &common)
        add_if_new(comparison->pool, question, &leniency->profiles, common.at[i]);
    if (leniency->has_outsider && !leniency->profiles.count)
        pretend(comparison, question, leniency->outsider, &leniency->profiles);
}

const hr_leniency *hr_leniency_for(hr_comparison *comparison, const hr_inclusion_query *question)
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

hr_profiles hr_lenient_profiles(hr_comparison *comparison, const hr_inclusion_query *question)
{
    return hr_leniency_for(comparison, question)->profiles;
}
