/* SPDX-License-Identifier: MIT */
/* A format uses few value classes in many places, and the samples show more of a class in some
 * places than in others. So a class may be just a part of one that was learned later. Each is
 * tested on what its rivals have beyond it. */
#include "infer/equivalence/strategies.h"

enum {
    MEMBERS = 24, /* drawn from each class */
    TESTS_PER_RIVAL = 3
};

struct rivals {
    hr_strings *members; /* by index in learner->classes */
    size_t budget;
};

static bool is_open(const hr_value *value)
{
    return !hr_value_is_any(value) && !hr_value_is_enumeration(value);
}

static void test_site(hr_tester *tester, hr_hypothesis_rule *rule, const hr_site *site,
                      const struct rivals *rivals)
{
    const hr_values *classes = &tester->learner->classes;
    const hr_tree_context *context = &site->binding->context;
    const hr_node *item = context->element->items[context->at];
    const hr_value *own = site->binding->value;
    size_t left = rivals->budget;
    /* The newest first: the value learner has seen the older ones. */
    for (size_t i = classes->count; i-- > site->binding->rivals_met && left > 0;) {
        const hr_strings *members = &rivals->members[i];
        if (classes->at[i] == own || !hr_value_has(classes->at[i], item->text))
            continue;
        for (size_t j = 0, tested = 0; j < members->count && tested < TESTS_PER_RIVAL && left;
             j++) {
            if (hr_value_has(own, members->at[j]))
                continue;
            tested++;
            left--;
            const hr_node *other = hr_revalued(tester->scratch, item, members->at[j]);
            if (!hr_tester_ask(
                    tester, rule,
                    hr_node_splice(tester->scratch, context->element, context->at, 1, other)))
                return;
        }
    }
    site->binding->rivals_met = classes->count;
}

static void test_rule(hr_tester *tester, size_t index, void *user)
{
    hr_hypothesis_rule *rule = tester->learner->live.at[index];
    tester->invents = true;
    HR_EACH (i, &rule->sites) {
        const hr_site_binding *binding = rule->sites.at[i].binding;
        if (binding && binding->value && is_open(binding->value))
            test_site(tester, rule, &rule->sites.at[i], user);
    }
}

hr_refutation hr_test_rival_classes(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    hr_pool *pool = hr_pool_new(NULL);
    struct rivals rivals = {HR_ARRAY(pool, hr_strings, learner->classes.count), budget};
    HR_EACH (i, &learner->classes) {
        const hr_value *value = learner->classes.at[i];
        hr_random random = {hr_hash_mix(learner->job->seed, value->hash), 0};
        for (size_t j = 0; j < MEMBERS && is_open(value); j++) {
            const char *text = hr_value_sample(pool, value, &random);
            if (text)
                HR_PUSH(pool, &rivals.members[i], text);
        }
    }
    return hr_run_tests(learner, learner->live.count, test_rule, &rivals, true);
}
