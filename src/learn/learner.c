/* SPDX-License-Identifier: MIT */
/* The main loop: Algorithm 4 of van Heerdt, Kappé, Rot, Sammartino and Silva, which is Angluin's L*
 * for any shape. States are told apart only by the teacher's answers, so a hypothesis never has
 * more than the minimal automaton; each counterexample adds one, so the loop ends there. */
#include "learn/membership.h"

/* Answers are remembered, so they cannot contradict each other; only a counterexample can
 * contradict them. Refusing it is what guarantees that every round makes progress. */
static void verify_counterexample(hr_membership *membership, const hr_automaton *hypothesis,
                                  const hr_ids *trees)
{
    hr_runner runner = {
        .pool = membership->scratch, .automaton = hypothesis, .forest = membership->forest};
    HR_EACH (i, trees) {
        hr_output predicted = hr_ta_output(hypothesis, hr_ta_run(&runner, trees->at[i]));
        hr_output truth = hr_membership_ask(membership, NULL, trees->at[i]);
        if (predicted != truth) {
            HR_TRACE(membership, "counterexample: %s has output %u, not %u",
                     hr_trace_tree(membership, trees->at[i]), (unsigned)truth, (unsigned)predicted);
            return;
        }
    }
    const char *tree = hr_forest_string(membership->forest, membership->scratch, trees->at[0]);
    membership->task->gave_up = true;
    hr_raise(HR_ERR_TEACHER,
             "the teacher contradicts itself: it gave %s as a counterexample, but its answer for "
             "that tree agrees with the hypothesis",
             tree);
}

static const hr_automaton *converge(hr_membership *membership, const hr_table_kind *kind)
{
    hr_learner_task *task = membership->task;
    void *table = kind->open(membership);
    for (;;) {
        hr_pool_clear(membership->scratch);
        const hr_automaton *hypothesis = kind->fix(table);
        if (task->max_states && hypothesis->outputs.count >= task->max_states)
            hr_membership_limit(membership, hr_ta_size(hypothesis, membership->scratch), 0, 0);
        task->rounds++;
        if (membership->tracing)
            hr_trace_hypothesis(membership, hypothesis);

        hr_ids counterexample = {0};
        task->teacher.refute(task->teacher.user, membership->scratch, membership->forest,
                             hypothesis, &counterexample);
        if (counterexample.count == 0)
            return hypothesis;
        verify_counterexample(membership, hypothesis, &counterexample);
        HR_EACH (i, &counterexample)
            kind->add(table, counterexample.at[i]);
    }
}

hr_automaton *hr_learn_automaton(hr_pool *pool, hr_learner_task *task)
{
    hr_membership membership = {.task = task,
                                .pool = hr_pool_new(pool),
                                .tracing = task->trace && hr_logs(task->trace, HR_LOG_TRACE)};
    membership.scratch = hr_pool_new(membership.pool);
    membership.forest = hr_forest_make(membership.pool, task->shape);
    const hr_automaton *accepted = converge(
        &membership, task->variant == HR_VARIANT_PAPER ? &hr_paper_table : &hr_kearns_vazirani);
    HR_TRACE(&membership, "accepted after %llu membership and %llu equivalence queries",
             (unsigned long long)task->queries, (unsigned long long)task->rounds);
    hr_automaton *learned = hr_ta_copy(pool, accepted);
    hr_pool_free(membership.pool);
    return learned;
}
