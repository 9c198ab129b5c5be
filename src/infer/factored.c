/* SPDX-License-Identifier: MIT */
/* The factored learner's main loop. */
#include "compare/compare.h"
#include "infer/equivalence/items.h"
#include "infer/rules/counterexample.h"
#include "model/tidy.h"

#include <inttypes.h>

static const hr_effort lavish_effort = {.lavish = true,
                                        .variants = 400,
                                        .letters = 80,
                                        .values = 16,
                                        .keywords = 200,
                                        .revisions = 24,
                                        .passes = 12,
                                        .tests = 60000};
static const hr_effort frugal_effort = {.variants = 12,
                                        .letters = 12,
                                        .values = 8,
                                        .keywords = 24,
                                        .revisions = 10,
                                        .passes = 6,
                                        .tests = 1500};

static void report(hr_learner *learner, const char *phase)
{
    hr_job *job = learner->job;
    job->states = learner->live.count ? learner->live.count - 1 : 0;
    if (hr_logs(job->context, HR_LOG_TRACE)) {
        hr_oracle_counts counts = hr_oracle_count(job->oracle);
        hr_log(job->context, HR_LOG_TRACE,
               "step: %s, after %" PRIu64 " queries (%.3f s), with %" PRIu64 " rules", phase,
               counts.asked, counts.teacher_seconds, job->states);
    }
    job->progress(job, phase);
    hr_oracle_check(job->oracle);
}

static void add_document_rule(hr_learner *learner, const hr_node *seed)
{
    hr_name_class names = {.name = learner->corpus->top};
    HR_PUSH(learner->pool, &learner->rules,
            hr_hypothesis_start(learner->pool, 0, &names, NULL, &(hr_nodes){&seed, 1, 1}));
}

/* Forgets the rules. Learning them again costs few queries, since the oracle keeps its answers. */
static void start_afresh(hr_learner *learner)
{
    const hr_corpus_index *corpus = learner->corpus;
    size_t seed = 0;
    while (seed < corpus->accepted && !hr_accepted_in(learner, NULL, corpus->documents.at[seed]))
        seed++;
    if (seed == corpus->accepted)
        hr_raise(HR_ERR_TEACHER,
                 "the teacher accepts no document with the given root; check --root");
    learner->rules = (hr_hypothesis_rules){0};
    learner->namesakes = (hr_map){0};
    learner->outdated = false;
    add_document_rule(learner, corpus->documents.at[seed]);
    hr_gather_words(learner);
}

/* Brings every rule up to date with its evidence, and assembles them. */
static void settle(hr_learner *learner)
{
    if (learner->outdated)
        start_afresh(learner);
    /* Values take most of the queries and buy least, so where a budget is likely they come last. */
    bool (*const steps[])(hr_learner *) = {hr_learn_shapes, hr_bind_values, hr_bind_elements};
    static const char *const names[] = {"content", "values", "children"};
    for (size_t done = 0; done < HR_COUNT(steps);) {
        size_t step = learner->effort.lavish || done == 0 ? done : HR_COUNT(steps) - done;
        hr_find_live(learner);
        report(learner, names[step]);
        done = steps[step](learner) ? 0 : done + 1;
    }
    hr_assemble(learner);
    learner->job->rounds++;
}

/* Reviews the corpus until the model is right about all of it that it can be right about. */
static void fit_corpus(hr_learner *learner)
{
    const hr_nodes *all = &learner->corpus->documents;
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes pending = {HR_ARRAY(pool, const hr_node *, all->count), 0, all->count};
    for (bool changed = true; changed;) {
        changed = false;
        HR_EACH (i, all)
            HR_PUSH(pool, &pending, all->at[i]);
        report(learner, "samples");
        for (; hr_test_documents(learner, &pending); changed = true)
            settle(learner);
    }
    hr_pool_free(pool);
}

/* Puts an equivalence query to a teacher that is a model. Returns whether anything was learned. */
static bool ask_equivalence(hr_learner *learner, bool *equal)
{
    const hr_model *target = hr_oracle_model(learner->job->oracle);
    if (!target)
        return false;
    hr_pool *pool = hr_pool_new(NULL);
    hr_identity_export(learner->identity, learner->model);
    hr_nodes pending = {0};
    *equal = true;
    for (int way = 0; way < 2; way++) {
        hr_inclusion_result included = hr_model_included(pool, way ? target : learner->model,
                                                         way ? learner->model : target, NULL);
        *equal &= included.inclusion == HR_INCLUDED;
        HR_EACH (i, &included.differences) {
            const hr_node *root = hr_node_plain(pool, included.differences.at[i].witness, NULL);
            HR_PUSH(pool, &pending, hr_element(pool, learner->corpus->top, &root, 1));
        }
    }
    bool changed = hr_test_documents(learner, &pending);
    hr_pool_free(pool);
    return changed;
}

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

static void grow_rules(hr_learner *learner)
{
    for (;;) {
        fit_corpus(learner);
        report(learner, "new names");
        if (!hr_test_new_names(learner) && !hr_test_branches(learner) && !hr_speculate(learner))
            return;
        settle(learner);
    }
}

static void learn_keys(hr_learner *learner)
{
    hr_nodes documents = {0};
    HR_EACH (i, &learner->job->proposed)
        HR_PUSH(learner->pool, &documents, learner->job->proposed.at[i]);
    HR_EACH (i, &learner->job->accepted)
        HR_PUSH(learner->pool, &documents, learner->job->accepted.at[i]);
    report(learner, "identity");
    hr_identity_learn(learner->identity, &documents);
}

static void learn(hr_learner *learner, hr_origin *origin)
{
    learn_keys(learner);
    learner->outdated = true;
    settle(learner);
    grow_rules(learner);
    /* A key that only shows now may have distorted the rules. The teacher's answers are kept. */
    report(learner, "identity");
    hr_nodes contexts = value_contexts(learner, learner->pool);
    if (hr_identity_learn(learner->identity, &contexts)) {
        learner->outdated = true;
        learner->caveats.count = learner->pins.count ? learner->caveats.count : 0;
        settle(learner);
        grow_rules(learner);
    }
    bool equal = false;
    for (size_t pass = 1;; pass++) {
        report(learner, "tests");
        uint64_t asked = hr_oracle_count(learner->job->oracle).asked;
        hr_test_results results = hr_test_at_random(learner, pass < learner->effort.passes);
        /* A test that was asked before is not a fresh one. */
        asked = hr_oracle_count(learner->job->oracle).asked - asked;
        origin->tests = asked < results.passed ? asked : results.passed;
        if (!results.changed && !ask_equivalence(learner, &equal))
            break;
        origin->tests = 0;
        settle(learner);
        grow_rules(learner);
    }
    HR_EACH (i, &learner->live)
        if (learner->live.at[i]->doubt)
            hr_note_caveat(learner, learner->live.at[i], learner->live.at[i]->doubt);
    origin->claim = equal ? HR_CLAIM_EXACT : HR_CLAIM_TESTED;
}

/* Keys are found by tests, and a sample can refute one. */
static void drop_refuted_keys(hr_model *model, const hr_nodes *documents)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_key *keys = model->keys.at;
    size_t count = model->keys.count, kept = 0;
    for (size_t i = 0; i < count; i++) {
        model->keys.at = &keys[i];
        model->keys.count = 1;
        hr_matcher *matcher = hr_matcher_new(pool, model);
        bool holds = true;
        for (size_t j = 0; holds && j < documents->count; j++)
            holds = hr_matcher_accepts(matcher, documents->at[j]) ||
                    !hr_matcher_accepts_shape(matcher, documents->at[j]);
        hr_pool_clear(pool);
        if (holds)
            keys[kept++] = keys[i];
    }
    model->keys.at = keys;
    model->keys.count = kept;
    hr_pool_free(pool);
}

static void finish(hr_learner *learner, const hr_origin *origin)
{
    hr_job *job = learner->job;
    if (!learner->rules.count)
        add_document_rule(learner, learner->corpus->documents.at[0]);
    hr_assemble(learner);
    hr_widen(learner, &job->accepted);
    if (origin->claim == HR_CLAIM_INCOMPLETE)
        hr_widen(learner, &job->proposed);
    hr_model *model = learner->model;
    hr_identity_export(learner->identity, model);
    drop_refuted_keys(model, &job->accepted);
    model->origin = *origin;
    HR_EACH (i, &learner->caveats)
        HR_PUSH(model->pool, &model->caveats, learner->caveats.at[i]);
    job->model = hr_model_tidy(job->pool, model);
    job->states = job->model->rules.count;
}

void hr_infer_factored(hr_job *job)
{
    if (!job->accepted.count && !job->proposed.count)
        hr_raise(HR_ERR_TEACHER,
                 "there is no valid document to start from: give a sample, or, for a model "
                 "that accepts nothing, use --algorithm table");
    hr_pool *pool = hr_pool_new(job->pool);
    hr_learner *learner = HR_NEW(pool, hr_learner);
    hr_origin *origin = HR_NEW(pool, hr_origin);
    *learner =
        (hr_learner){.job = job,
                     .pool = pool,
                     .effort = hr_oracle_is_fast(job->oracle) ? lavish_effort : frugal_effort,
                     .identity = hr_identity_new(pool, job->oracle),
                     .corpus = hr_corpus_index_new(pool, job)};
    origin->claim = HR_CLAIM_INCOMPLETE;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn(learner, origin);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_OK || status == HR_ERR_BUDGET)
        finish(learner, origin);
    hr_pool_free(pool);
    if (status != HR_OK)
        hr_raise_again(&error);
}
