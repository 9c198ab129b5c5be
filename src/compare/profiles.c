/* SPDX-License-Identifier: MIT */
/* Which sets of B's leaves the items of one of A's leaves fit. Only the least sets matter, since to
 * fit more can never make B reject. Starting from one item, the search asks for an item that avoids
 * a member of every set so far, until there is none. */
#include "compare/comparison.h"

#include <string.h>

enum {
    MOST_HITTING_SETS = 512,
    MOST_SUBSET_TESTS = 2000000, /* for one question at a time */
    WORK_PER_MATCH = 50
};

uint64_t hr_question_hash(const hr_inclusion_query *question)
{
    uint64_t hash = hr_hash_mix((uint64_t)question->kind << 32 | question->subject,
                                question->name ? question->name->hash : 0);
    HR_EACH (i, &question->candidates)
        hash = hr_hash_mix(hash, question->candidates.at[i]);
    return hash;
}

hr_inclusion_query hr_question_copy(hr_pool *pool, const hr_inclusion_query *question)
{
    hr_inclusion_query copy = *question;
    copy.candidates.at =
        hr_copy(pool, copy.candidates.at, copy.candidates.count, sizeof *copy.candidates.at);
    copy.candidates.capacity = copy.candidates.count;
    return copy;
}

static bool has_item(hr_comparison *comparison, hr_side *side, size_t index, const hr_node *item)
{
    /* No class tells apart the namespaces that an unprefixed QName may get from its element, unless
     * it lists names, and those are written with prefixes. */
    static const hr_name holder = {.uri = "", .local = "holder"};
    if (item->kind != HR_NODE_ELEMENT)
        return hr_value_accepts_leaf(side->values.at[index], item, &holder);
    uint64_t key = hr_hash_mix(item->hash, index);
    const hr_slot *known = hr_map_find(&side->matches, key);
    if (known)
        return known->number;
    comparison->work += WORK_PER_MATCH + item->size;
    bool fits = hr_matcher_fits(hr_side_generator(side)->matcher, item, index);
    hr_map_slot(side->pool, &side->matches, key)->number = fits;
    return fits;
}

hr_profile hr_profile_of(hr_comparison *comparison, const hr_inclusion_query *question,
                         const hr_node *item, size_t height)
{
    hr_pool *pool = comparison->pool;
    hr_profile profile = {HR_ARRAY(pool, bool, question->candidates.count), NULL, height};
    if (item && item->kind == HR_NODE_ELEMENT && !hr_name_equal(item->name, question->name))
        item = hr_element(pool, question->name, item->items, item->count);
    if (item && question->kind == HR_ITEM_ATTRIBUTE) {
        const hr_node *markup = hr_markup_node(pool, question->name);
        item = markup ? markup
                      : hr_leaf_in(pool, HR_NODE_ATTRIBUTE, question->name, item->text,
                                   item->namespaces);
    }
    if (!item || (question->kind == HR_ITEM_SOLID && hr_is_blank(item->text)) ||
        (question->kind == HR_ITEM_BLANK && !(*item->text && hr_is_blank(item->text))) ||
        !has_item(comparison, &comparison->a, question->subject, item))
        return profile;
    profile.node = item;
    HR_EACH (i, &question->candidates)
        profile.fits[i] = has_item(comparison, &comparison->b, question->candidates.at[i], item);
    comparison->work += question->candidates.count;
    return profile;
}

hr_profile hr_profile_of_text(hr_comparison *comparison, const hr_inclusion_query *question,
                              const char *text)
{
    const hr_value *own = comparison->a.values.at[question->subject];
    return hr_profile_of(comparison, question,
                         text ? hr_value_leaf(comparison->pool, own, NULL, text) : NULL, 0);
}

static bool is_subset(const bool *a, const bool *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a[i] && !b[i])
            return false;
    return true;
}

void hr_add_profile(hr_pool *pool, const hr_inclusion_query *question, hr_profiles *profiles,
                    hr_profile profile)
{
    size_t kept = 0, count = question->candidates.count;
    HR_EACH (i, profiles)
        if (is_subset(profiles->at[i].fits, profile.fits, count))
            return;
    /* One that may not exist leaves those that do, since only they make witnesses. */
    HR_EACH (i, profiles)
        if (!is_subset(profile.fits, profiles->at[i].fits, count) ||
            (profiles->at[i].node && !profile.node))
            profiles->at[kept++] = profiles->at[i];
    profiles->count = kept;
    HR_PUSH(pool, profiles, profile);
}

bool hr_fits_nothing(const hr_inclusion_query *question, const hr_profile *profile)
{
    return !memchr(profile->fits, true, question->candidates.count);
}

/* Whether some item fits none of the chosen candidates, and if so, its profile. */
static bool find_outsider(hr_comparison *comparison, hr_pool *scratch,
                          const hr_inclusion_query *question, const bool *chosen,
                          hr_profile *profile)
{
    hr_inclusion_query part = *question;
    part.candidates = (hr_indexes){0};
    HR_EACH (i, &question->candidates)
        if (chosen[i])
            HR_PUSH(scratch, &part.candidates, question->candidates.at[i]);
    if (question->kind == HR_ITEM_ELEMENT) {
        const hr_goal *goal = hr_ask_goal(comparison, &part);
        if (goal->inclusion == HR_INCLUDED)
            return false;
        *profile = hr_profile_of(comparison, question, goal->witness.node, goal->witness.height);
    } else {
        const hr_value_answer *answer = hr_ask_values(comparison, part);
        if (answer->inclusion == HR_INCLUDED)
            return false;
        *profile = hr_profile_of_text(comparison, question, answer->witness);
    }
    HR_EACH (i, &question->candidates)
        if (chosen[i] && profile->fits[i])
            profile->node = NULL;
    for (size_t i = 0; !profile->node && i < question->candidates.count; i++)
        profile->fits[i] = !chosen[i];
    return true;
}

/* Berge's method. Returns false if there are too many, or if `tests` passes its limit. */
static bool find_hitting_sets(hr_pool *pool, const hr_inclusion_query *question,
                              const hr_profiles *profiles, hr_profiles *sets, uint64_t *tests)
{
    size_t count = question->candidates.count;
    HR_PUSH(pool, sets, (hr_profile){.fits = HR_ARRAY(pool, bool, count)});
    HR_EACH (i, profiles) {
        hr_profiles next = {0};
        HR_EACH (j, sets) {
            for (size_t member = 0; member < count; member++) {
                if (!profiles->at[i].fits[member])
                    continue;
                bool *set = hr_copy(pool, sets->at[j].fits, count, sizeof *set);
                set[member] = true;
                *tests += 1 + next.count;
                hr_add_profile(pool, question, &next, (hr_profile){.fits = set});
            }
            if (next.count > MOST_HITTING_SETS || *tests > MOST_SUBSET_TESTS)
                return false;
        }
        *sets = next;
    }
    return true;
}

static hr_profile first_profile(hr_comparison *comparison, const hr_inclusion_query *question)
{
    if (question->kind == HR_ITEM_ELEMENT) {
        const hr_rule_plan *plan = &hr_side_generator(&comparison->a)->rules[question->subject];
        return hr_profile_of(comparison, question, plan->smallest, plan->height);
    }
    const hr_value *value = comparison->a.values.at[question->subject];
    const char *text =
        question->kind == HR_ITEM_BLANK ? " "
        : question->subject < comparison->a.model->values.count
            ? hr_generator_example(hr_side_generator(&comparison->a), question->subject)
        : hr_value_is_any(value) ? "text"
                                 : "";
    return hr_profile_of_text(comparison, question, text);
}

struct answer {
    hr_profiles real;   /* those with nodes, which stay true */
    hr_profiles latest; /* with those that rest on goals that are undecided */
    bool final;
};

static bool extend(hr_comparison *comparison, hr_pool *scratch, const hr_inclusion_query *question,
                   struct answer *answer, uint64_t *tests)
{
    hr_profiles sets = {0};
    hr_profile profile;
    if (hr_comparison_is_stopped(comparison) ||
        !find_hitting_sets(scratch, question, &answer->latest, &sets, tests)) {
        hr_add_profile(comparison->pool, question, &answer->latest,
                       hr_profile_of(comparison, question, NULL, 0));
        return false;
    }
    HR_EACH (i, &sets) {
        if (!find_outsider(comparison, scratch, question, sets.at[i].fits, &profile))
            continue;
        if (profile.node)
            hr_add_profile(comparison->pool, question, &answer->real, profile);
        hr_add_profile(comparison->pool, question, &answer->latest, profile);
        return true;
    }
    return false;
}

hr_profiles hr_least_profiles(hr_comparison *comparison, const hr_inclusion_query *question)
{
    hr_pool *pool = comparison->pool;
    uint64_t hash = hr_question_hash(question);
    struct answer *answer = hr_map_get(&comparison->answers, hash);
    if (!answer) {
        answer = HR_NEW(pool, struct answer);
        hr_map_slot(pool, &comparison->answers, hash)->pointer = answer;
        hr_profile first = first_profile(comparison, question);
        if (first.node)
            HR_PUSH(pool, &answer->real, first);
    }
    while (!answer->final) {
        hr_pool *scratch = hr_pool_new(pool);
        answer->latest.count = 0;
        HR_EACH (i, &answer->real)
            HR_PUSH(pool, &answer->latest, answer->real.at[i]);
        uint64_t tests = 0;
        while (extend(comparison, scratch, question, answer, &tests))
            hr_pool_clear(scratch);
        comparison->work += tests;
        hr_pool_free(scratch);
        if (question->kind == HR_ITEM_ELEMENT && comparison->asker)
            break;
        answer->final = question->kind != HR_ITEM_ELEMENT || !hr_settle_goals(comparison);
    }
    return answer->latest;
}
