/* SPDX-License-Identifier: MIT */
/* The samples and the hinted documents. */
#include "infer/equivalence/strategies.h"

hr_refutation hr_test_samples(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    const hr_nodes *all = &learner->corpus->documents;
    /* Those that were wrong are the likeliest to be wrong still, and far fewer. */
    hr_refutation found = hr_test_documents(learner, &learner->pending);
    if (found.counterexamples)
        return found;
    for (size_t i = 0; i < all->count && i < budget; i++)
        HR_PUSH(learner->pool, &learner->pending, all->at[i]);
    return hr_test_documents(learner, &learner->pending);
}
