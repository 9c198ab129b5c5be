/* SPDX-License-Identifier: MIT */
/* Holding the model to documents whose verdicts are known. */
#include "infer/rules/counterexample.h"

struct review {
    const hr_nodes *documents;
    bool *wrong;
};

static void sift(hr_tester *tester, size_t index, void *user)
{
    const struct review *review = user;
    const hr_node *document = review->documents->at[index];
    hr_verdict verdict;
    hr_judge_in(tester->learner, NULL, &document, 1, &verdict);
    review->wrong[index] = verdict != HR_FAILED &&
                           hr_matcher_fits(tester->matcher, document, 0) != (verdict == HR_ACCEPT);
}

static void explain(hr_tester *tester, size_t index, void *user)
{
    const hr_node *document = ((const hr_nodes *)user)->at[index];
    hr_analyse_counterexample(tester, tester->learner->rules.at[0], document,
                              hr_accepted_in(tester->learner, NULL, document));
}

static void keep_marked(hr_nodes *documents, const bool *marks)
{
    size_t kept = 0;
    HR_EACH (i, documents)
        if (marks[i])
            documents->at[kept++] = documents->at[i];
    documents->count = kept;
}

hr_refutation hr_test_documents(hr_learner *learner, hr_nodes *documents)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct review review = {documents, HR_ARRAY(pool, bool, documents->count)};
    hr_run_tests(learner, documents->count, sift, &review, false);
    keep_marked(documents, review.wrong);

    hr_refutation found = {0};
    while (documents->count && !found.counterexamples) {
        /* Like documents stand together, so take them from all over the list. */
        size_t most = learner->effort->explained;
        size_t stride = (documents->count + most - 1) / most;
        hr_nodes batch = {0};
        HR_EACH (i, documents) {
            review.wrong[i] = i % stride != 0;
            if (!review.wrong[i])
                HR_PUSH(pool, &batch, documents->at[i]);
        }
        found = hr_run_tests(learner, batch.count, explain, &batch, true);
        if (!found.counterexamples)
            keep_marked(documents, review.wrong);
    }
    hr_pool_free(pool);
    return found;
}
