/* SPDX-License-Identifier: MIT */
/* Keys among the attributes and texts that the rules have, but no seed document showed. */
#include "infer/equivalence/strategies.h"

/* Documents that show every attribute and text of every rule, to learn keys from. */
static hr_nodes value_contexts(const hr_learner *learner, hr_pool *pool)
{
    hr_nodes documents = {0};
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            const hr_site_binding *binding = rule->sites.at[j].binding;
            if (!binding || !binding->value ||
                !hr_accepted_in(learner, rule->context, binding->context.element))
                continue;
            HR_PUSH(pool, &documents,
                    hr_plug(learner, pool, rule->context, binding->context.element));
        }
    }
    return documents;
}

hr_refutation hr_test_keys(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    if (learner->key_passes++ >= budget)
        return (hr_refutation){0};
    hr_nodes documents = value_contexts(learner, learner->pool);
    /* A key that only shows now may have distorted the rules. The teacher's answers are kept. */
    learner->outdated = hr_identity_learn(learner->identity, &documents);
    if (learner->outdated && !learner->pins.count)
        learner->caveats.count = 0;
    return (hr_refutation){.counterexamples = learner->outdated};
}
