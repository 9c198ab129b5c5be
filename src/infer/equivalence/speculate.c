/* SPDX-License-Identifier: MIT */
/* Speculative tests, for a teacher without full hints: content that needs two things at once which
 * no sample shows together, such as a known name with other attributes, or a keyword with its
 * child. */
#include "infer/equivalence/speculate.h"

enum {
    DIAGNOSES = 6 /* for one rule in one round */
};

bool hr_speculator_goes_on(const hr_speculator *speculator)
{
    return speculator->diagnoses < DIAGNOSES && speculator->tries < speculator->most_tries;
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

struct round {
    hr_speculator model;
    hr_speculation_fn *speculate;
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
    round->speculate(&speculator);

    round->tries[index] = speculator.tries;
}

hr_refutation hr_speculate(hr_learner *learner, hr_speculation_fn *speculate, hr_speculator *model)
{

    hr_pool *pool = hr_pool_new(NULL);
    struct round round = {*model, speculate, HR_ARRAY(pool, size_t, learner->live.count)};

    hr_refutation found =
        hr_run_tests(learner, learner->live.count, speculate_for_rule, &round, true);
    HR_EACH (i, &learner->live)
        model->tries += round.tries[i];
    hr_pool_free(pool);
    return found;
}
