/* SPDX-License-Identifier: MIT */
/* A Timbuk teacher has ranked trees already, so they are learned with no encoding in between. The
 * queries go to its automaton rather than through documents, which could be exponentially large. */
#include "infer/table/run.h"

#include "learn/learner.h"
#include "model/file/from_timbuk.h"
#include "model/tidy.h"

typedef struct term_run {
    hr_job *job;
    const char *path;
    hr_pool *pool, *round;
    hr_tree_teacher exact;
    const hr_automaton *hypothesis; /* a copy, which outlasts a raise */
} term_run;

static void ask_terms(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                      hr_output *outputs)
{
    term_run *run = user;
    uint64_t start = hr_microseconds();
    run->exact.member(run->exact.user, forest, trees, count, outputs);
    size_t accepted = 0;
    for (size_t i = 0; i < count; i++)
        accepted += outputs[i];
    hr_oracle_charge(run->job->oracle, count, accepted, (double)(hr_microseconds() - start) / 1e6);
    run->job->progress(run->job, "filling the table");
}

static void refute_terms(void *user, hr_pool *pool, hr_forest *forest,
                         const hr_automaton *hypothesis, hr_ids *counterexample)
{
    term_run *run = user;
    run->job->rounds++;
    run->hypothesis = NULL;
    hr_pool_clear(run->round);
    run->hypothesis = hr_ta_copy(run->round, hypothesis);
    uint64_t start = hr_microseconds();
    run->exact.refute(run->exact.user, pool, forest, hypothesis, counterexample);
    if (counterexample->count > 0)
        hr_oracle_charge(run->job->oracle, 0, 0, (double)(hr_microseconds() - start) / 1e6);
}

/* With --root, a tree is accepted only if its root is allowed: one new state is final instead,
 * which only the allowed symbols reach. */
static void restrict_roots(const hr_job *job, hr_pool *pool, hr_nta *nta)
{
    hr_state root = (hr_state)nta->final.count;
    for (size_t i = 0, count = nta->transitions.count; i < count; i++) {
        hr_nta_transition transition = nta->transitions.at[i];
        const hr_name name = {"", nta->shape->symbols[transition.layer.symbol].name, 0};
        if (nta->final.at[transition.target] && hr_may_be_root(&job->roots, &name))
            HR_PUSH(pool, &nta->transitions, (hr_nta_transition){transition.layer, root});
    }
    HR_EACH (state, &nta->final)
        nta->final.at[state] = false;
    HR_PUSH(pool, &nta->final, true);
}

static void learn_terms(term_run *run, const hr_text *file)
{
    hr_job *job = run->job;
    hr_nta *nta = hr_timbuk_parse(run->pool, run->path, hr_text_string(file), file->length);
    if (job->roots.count > 0)
        restrict_roots(job, run->pool, nta);
    run->exact = hr_exact_teacher(run->pool, hr_nta_determinise(run->pool, nta, run->path));
    hr_learner_task lesson = {.shape = nta->shape,
                              .teacher = {ask_terms, refute_terms, NULL, run},
                              .variant = job->variant,
                              .trace = job->context};
    hr_learn_automaton(run->pool, &lesson);
}

static void publish_terms(term_run *run, hr_claim claim)
{
    hr_job *job = run->job;
    const hr_automaton *trimmed = hr_ta_trim(run->pool, run->hypothesis);
    hr_model *model =
        hr_model_tidy(job->pool, hr_model_from_nta(run->pool, run->path,
                                                   hr_nta_from_automaton(run->pool, trimmed)));
    model->origin.claim = claim;
    hr_model_free(job->model);
    job->model = model;
    job->states = hr_ta_size(trimmed, run->pool);
}

void hr_table_learn_terms(hr_job *job, const char *path, const hr_text *file)
{
    hr_pool *pool = hr_pool_new(job->pool);
    term_run *run = HR_NEW(pool, term_run);
    *run = (term_run){.job = job, .path = path, .pool = pool, .round = hr_pool_new(pool)};
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn_terms(run, file);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_OK || (status == HR_ERR_BUDGET && run->hypothesis))
        publish_terms(run, status == HR_OK ? HR_CLAIM_EXACT : HR_CLAIM_INCOMPLETE);
    hr_pool_free(pool);
    if (status != HR_OK)
        hr_raise_again(&error);
}
