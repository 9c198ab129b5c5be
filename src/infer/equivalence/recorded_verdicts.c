/* SPDX-License-Identifier: MIT */
/* The verdicts that the run has had already. Each part of the learner heeds only the answers to its
 * own questions, so another's may refute it. */
#include "infer/equivalence/strategies.h"
#include "infer/verdicts/verdicts.h"

static bool has_markup(const hr_node *node)
{
    bool found = node->kind > HR_NODE_TEXT;
    for (size_t i = 0; !found && i < node->count; i++)
        found = has_markup(node->items[i]);
    return found;
}

/* Whether letters can spell the document, and the rules are to blame for it: what a repair would
 * change is no matter for them. */
static bool concerns_rules(const hr_learner *learner, hr_pool *pool, const hr_node *top)
{
    const hr_node *root = top->items[0];
    return !has_markup(root) && hr_node_plain(pool, root, &learner->job->ignored) == root &&
           hr_plug(learner, pool, NULL, top) == root;
}

hr_refutation hr_test_recorded(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    hr_refutation found = hr_test_documents(learner, &learner->contradicting);
    if (found.counterexamples || learner->replays++ >= budget)
        return found;
    hr_pool *pool = hr_pool_new(NULL);
    hr_disagreements wrong = hr_replay_verdicts(learner->job, pool, learner->model);
    const hr_nodes *lists[] = {&wrong.accepted, &wrong.rejected};
    for (size_t list = 0; list < HR_COUNT(lists); list++) {
        for (size_t i = 0, taken = 0;
             i < lists[list]->count && taken < learner->effort->contradictions; i++) {
            const hr_node *top = hr_element(pool, learner->corpus->top, &lists[list]->at[i], 1);
            if (!concerns_rules(learner, pool, top))
                continue;
            HR_PUSH(learner->pool, &learner->contradicting, hr_node_copy(learner->pool, top));
            taken++;
        }
    }
    hr_pool_free(pool);
    return hr_test_documents(learner, &learner->contradicting);
}
