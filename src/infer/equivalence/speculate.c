/* SPDX-License-Identifier: MIT */
/* Speculative tests, for a teacher without full hints: content that needs two things at once which
 * no sample shows together, such as a known name with other attributes, or a keyword with its
 * child.
 *
 * The search goes in levels, each down to half the prior of the last. It takes the next level
 * if that is cheap, or if the last one found something. */
#include "infer/equivalence/speculate.h"

enum {
    DIAGNOSES = 6, /* for one rule in one round */
    LAST_LEVEL = 10
};

#define FIRST_PRIOR 1e-4

bool hr_speculator_goes_on(const hr_speculator *speculator)
{
    return speculator->diagnoses < DIAGNOSES;
}

bool hr_speculate_element(hr_speculator *speculator, const hr_node *element)
{
    bool news = hr_accepted_in(speculator->tester->learner, speculator->rule->context, element) &&
                !hr_tester_check(speculator->tester, speculator->rule, element, HR_ACCEPT);
    speculator->tries++;
    speculator->diagnoses += news;
    hr_pool_clear(speculator->pool);
    return news;
}

const hr_node *hr_with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                               const char *keyword)
{
    size_t at = 0;
    while (at < element->attributes && !hr_name_equal(element->items[at]->name, attribute->name))
        at++;
    return hr_node_splice(pool, element, at, at < element->attributes,
                          keyword ? hr_revalued(pool, attribute, keyword) : NULL);
}

/* The speculative tests that depend on no level, and are made once for each shape of a rule. */
static void speculate_nearby(hr_speculator *speculator)
{
    hr_hypothesis_rule *rule = speculator->rule;
    if (hr_map_find(&rule->speculated, rule->shape->hash))
        return;
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (site->kind == HR_ATTRIBUTE)
            hr_speculate_codes(speculator, site);
        if (!site->binding || !site->binding->value)
            continue;
        hr_speculate_brackets(speculator, site);
        if (speculator->prior)
            hr_speculate_spellings(speculator, site);
    }
    if (speculator->prior)
        hr_speculate_relatives(speculator);
    if (!speculator->diagnoses)
        hr_map_add(rule->pool, &rule->speculated, rule->shape->hash);
}

struct round {
    hr_speculator model;
    size_t *tries; /* for each rule */
};

static void speculate_for_rule(hr_tester *tester, size_t index, void *user)
{
    const struct round *round = user;
    hr_hypothesis_rule *rule = tester->learner->live.at[index];
    if (!rule->context)
        return;
    hr_speculator speculator = round->model;
    speculator.tester = tester;
    speculator.rule = rule;
    speculator.pool = hr_pool_new(tester->scratch);
    speculator.base = hr_hypothesis_smallest(rule, tester->scratch, HR_ANY_LEAF);
    speculate_nearby(&speculator);
    speculator.tries = 0;
    if (speculator.prior)
        hr_speculate_items(&speculator);
    round->tries[index] = speculator.tries;
}

static bool speculate_once(hr_learner *learner)
{
    hr_pool *pool = hr_pool_new(NULL);
    size_t count = learner->live.count;
    struct round round = {{.least = FIRST_PRIOR}, HR_ARRAY(pool, size_t, count)};
    for (size_t level = 0; level < learner->search.level; level++)
        round.model.least /= 2;
    if (learner->effort.lavish)
        round.model.prior = hr_estimate_prior(learner, pool, round.model.least / 4);
    bool changed = hr_run_tests(learner, count, speculate_for_rule, &round, true).changed;
    for (size_t i = 0; i < count; i++)
        learner->search.tries += round.tries[i];
    if (changed)
        learner->search.found_by = learner->search.level + 1;
    hr_pool_free(pool);
    return changed;
}

static bool goes_deeper(const hr_learner *learner)
{
    /* The most speculative tests after which a level is followed by another: for each rule, and in
     * all. */
    static const size_t barren[] = {4500, 300000}, once_fruitful[] = {9000, 2000000},
                        fruitful[] = {18000, 3600000};
    const hr_speculation *search = &learner->search;
    const size_t *most = search->found_by > search->level ? fruitful
                         : search->found_by               ? once_fruitful
                                                          : barren;
    return learner->effort.lavish && search->level < LAST_LEVEL &&
           search->tries <= most[0] * learner->live.count && search->tries <= most[1];
}

bool hr_speculate(hr_learner *learner)
{
    if (learner->job->hints.full)
        return false;
    hr_speculation *search = &learner->search;
    while (!speculate_once(learner)) {
        hr_log(learner->job->context, HR_LOG_TRACE, "guesses: %zu at level %zu", search->tries,
               search->level);
        if (!goes_deeper(learner))
            return false;
        search->level++;
        search->tries = 0;
    }
    return true;
}
