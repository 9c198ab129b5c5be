/* SPDX-License-Identifier: MIT */
/* Keywords come in numbered families, such as "v4" and "v6", of which samples may show only one. */
#include "infer/equivalence/speculate.h"

static void try_digits(hr_speculator *speculator, const hr_site *site, const hr_node *keyword)
{
    const hr_tree_context *context = &site->binding->context;
    for (const char *at = keyword->text; (at = strpbrk(at, "0123456789")); at++) {
        for (char digit = '0'; digit <= '9' && hr_speculator_goes_on(speculator); digit++) {
            char *text = hr_strdup(speculator->pool, keyword->text);
            text[at - keyword->text] = digit;
            if (!hr_value_has(site->binding->value, text))
                hr_speculate_element(
                    speculator, hr_node_splice(speculator->pool, context->element, context->at, 1,
                                               hr_revalued(speculator->pool, keyword, text)));
        }
    }
}

static void speculate_spellings(hr_speculator *speculator)
{
    hr_hypothesis_rule *rule = speculator->rule;
    if (hr_map_find(&rule->speculated, ~rule->shape->hash))
        return;
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (site->binding && site->binding->value && hr_value_is_enumeration(site->binding->value))
            HR_EACH (j, &site->letters)
                try_digits(speculator, site, rule->alphabet.at[site->letters.at[j]].node);
    }
    if (!speculator->diagnoses)
        hr_map_add(rule->pool, &rule->speculated, ~rule->shape->hash);
}

hr_refutation hr_speculate_spellings(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    if (learner->job->hints.full)
        return (hr_refutation){0};
    return hr_speculate(learner, speculate_spellings, &(hr_speculator){.most_tries = budget});
}
