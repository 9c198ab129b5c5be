/* SPDX-License-Identifier: MIT */
/* A real equivalence query, for a teacher that is a model. */
#include "compare/compare.h"
#include "infer/equivalence/strategies.h"

hr_refutation hr_test_against_model(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    (void)budget;
    const hr_model *target = hr_oracle_model(learner->job->oracle);
    if (!target)
        return (hr_refutation){0};
    hr_pool *pool = hr_pool_new(NULL);
    hr_identity_export(learner->identity, learner->model);
    hr_nodes pending = {0};
    bool equal = true;
    for (int way = 0; way < 2; way++) {
        hr_inclusion_result included = hr_model_included(pool, way ? target : learner->model,
                                                         way ? learner->model : target, NULL);
        equal &= included.inclusion == HR_INCLUDED;
        HR_EACH (i, &included.differences) {
            const hr_node *root = hr_node_plain(pool, included.differences.at[i].witness, NULL);
            HR_PUSH(pool, &pending, hr_element(pool, learner->corpus->top, &root, 1));
        }
    }
    hr_refutation found = hr_test_documents(learner, &pending);
    found.proved = equal;
    return found;
}
