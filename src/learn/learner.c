/* SPDX-License-Identifier: MIT */
/* The main loop: Algorithm 4 of the paper that docs/algorithm.md cites. */
#include "learn/study.h"

/* Answers are remembered, so they cannot contradict each other; only a counterexample can
 * contradict them. Refusing it is what guarantees that every round makes progress. */
static void verify_counterexample(hr_study *study, const hr_automaton *hypothesis,
                                  const hr_ids *trees)
{
    hr_runner runner = {.pool = study->scratch, .automaton = hypothesis, .forest = study->forest};
    HR_EACH (i, trees) {
        hr_output guess = hr_ta_output(hypothesis, hr_ta_run(&runner, trees->at[i]));
        hr_output truth = hr_study_ask(study, NULL, trees->at[i]);
        if (guess != truth) {
            HR_TRACE(study, "counterexample: %s has output %u, not %u",
                     hr_trace_tree(study, trees->at[i]), (unsigned)truth, (unsigned)guess);
            return;
        }
    }
    const char *tree = hr_forest_string(study->forest, study->scratch, trees->at[0]);
    study->lesson->gave_up = true;
    hr_raise(HR_ERR_TEACHER,
             "the teacher contradicts itself: it gave %s as a counterexample, but its answer for "
             "that tree agrees with the hypothesis",
             tree);
}

static const hr_automaton *converge(hr_study *study, const hr_table_kind *kind)
{
    hr_lesson *lesson = study->lesson;
    void *table = kind->open(study);
    for (;;) {
        hr_pool_clear(study->scratch);
        const hr_automaton *hypothesis = kind->fix(table);
        if (lesson->max_states && hypothesis->outputs.count >= lesson->max_states)
            hr_study_limit(study, hr_ta_size(hypothesis, study->scratch), 0, 0);
        lesson->rounds++;
        if (study->tracing)
            hr_trace_hypothesis(study, hypothesis);

        hr_ids counterexample = {0};
        lesson->teacher.refute(lesson->teacher.user, study->scratch, study->forest, hypothesis,
                               &counterexample);
        if (counterexample.count == 0)
            return hypothesis;
        verify_counterexample(study, hypothesis, &counterexample);
        HR_EACH (i, &counterexample)
            kind->add(table, counterexample.at[i]);
    }
}

hr_automaton *hr_learn_automaton(hr_pool *pool, hr_lesson *lesson)
{
    hr_study study = {.lesson = lesson,
                      .pool = hr_pool_new(pool),
                      .tracing = lesson->trace && hr_logs(lesson->trace, HR_LOG_TRACE)};
    study.scratch = hr_pool_new(study.pool);
    study.forest = hr_forest_make(study.pool, lesson->shape);
    const hr_automaton *accepted = converge(
        &study, lesson->variant == HR_VARIANT_PAPER ? &hr_paper_table : &hr_kearns_vazirani);
    HR_TRACE(&study, "accepted after %llu membership and %llu equivalence queries",
             (unsigned long long)lesson->queries, (unsigned long long)lesson->rounds);
    hr_automaton *learned = hr_ta_copy(pool, accepted);
    hr_pool_free(study.pool);
    return learned;
}
