/* SPDX-License-Identifier: MIT */
/* The teacher that the generic learner sees when it learns documents. */
#include "infer/table/run.h"

#include "compare/compare.h"
#include "infer/table/documents.h"
#include "infer/table/rule_maker.h"
#include "learn/learner.h"
#include "model/tidy.h"
#include "testgen/generate.h"

enum {
    MAX_STATES = 1000,

    MAX_ATTEMPTS = 500,
    MOST_EXTRA_LEAVES = 100,
    MAX_COMPARISON_STEPS = 2000000,

    LARGEST_SITE = 400 /* nodes of a known document that tests start from */
};

static void ask_trees(void *user, hr_forest *forest, const hr_tree *trees, size_t count,
                      hr_output *outputs)
{
    hr_table_run *run = user;
    hr_pool *pool = hr_pool_new(run->attempt);
    hr_nodes documents = {0};
    for (size_t i = 0; i < count; i++) {
        const hr_node *document = hr_table_decode(run->alphabet, forest, pool, trees[i]);
        outputs[i] = document != NULL;
        if (document)
            HR_PUSH(pool, &documents, document);
    }
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, documents.count);
    hr_vocabulary_ask(run->vocabulary, documents.at, documents.count, verdicts);
    for (size_t i = 0; i < count; i++)
        if (outputs[i])
            outputs[i] = *verdicts++ == HR_ACCEPT;
    hr_pool_free(pool);
    run->job->progress(run->job, "filling the table");
}

static bool symbols_nest(void *user, uint32_t parent, uint32_t at, uint32_t child)
{
    const hr_table_alphabet *alphabet = ((const hr_table_run *)user)->alphabet;
    return alphabet->encoding->nests(alphabet, &alphabet->meanings.at[parent], at,
                                     &alphabet->meanings.at[child]);
}

/* Makes the model the job's, so that it is what a spent budget leaves. */
static void publish_model(hr_table_run *run, hr_model *model)
{
    hr_job *job = run->job;
    model->literal_names = job->literal_names;
    model->ignored = job->ignored;
    hr_identity_export(run->vocabulary->identity, model);
    hr_model *tidy = hr_model_tidy(job->pool, model);
    tidy->origin.claim = HR_CLAIM_INCOMPLETE;
    tidy->origin.reference = job->reference ? HR_REFERENCE_APPROXIMATE : HR_REFERENCE_NONE;
    hr_model_free(job->model);
    job->model = run->model = tidy;
    job->states = hr_ta_size(run->hypothesis, run->round);
}

static hr_refutation test_known_trees(void *hypothesis, size_t budget)
{
    hr_table_run *run = hypothesis;
    for (; run->encoded < run->known.count; run->encoded++) {
        hr_table_known *known = &run->known.at[run->encoded];
        known->tree = hr_table_encode(run->alphabet, run->forest, run->round, known->plain);
    }
    for (size_t i = 0; i < run->encoded && i < budget && !hr_table_is_refuted(run); i++) {
        hr_table_known known = run->known.at[i];
        bool predicted = known.tree != HR_NO_TREE &&
                         hr_ta_output(run->hypothesis, hr_ta_run(&run->runner, known.tree));
        if (predicted != known.accepted)
            hr_table_examine(run, &known.plain, 1);
    }
    return hr_table_outcome(run, 0);
}

static hr_model *untidy_model(hr_table_run *run)
{
    if (!run->untidy) {
        run->untidy = hr_table_model(run->round, run->alphabet, run->hypothesis);
        run->untidy->literal_names = run->job->literal_names;
        run->matcher = hr_matcher_new(run->round, run->untidy);
    }
    return run->untidy;
}

static hr_refutation test_covering(void *hypothesis, size_t budget)
{
    hr_table_run *run = hypothesis;
    hr_nodes offered = {0};
    hr_generate_covering(hr_generator_new(run->round, untidy_model(run)), run->round,
                         HR_COVER_PLACES, budget, &offered);
    HR_EACH (i, &offered)
        offered.at[i] = hr_table_plain(run->round, offered.at[i], false);
    size_t passed = hr_table_examine(run, offered.at, offered.count);
    for (size_t i = 0; i < offered.count && !hr_table_is_refuted(run); i++)
        if (hr_vocabulary_accepts(run->vocabulary, offered.at[i]))
            HR_PUSH(run->round, &run->sites, offered.at[i]);
    return hr_table_outcome(run, passed);
}

const hr_nodes *hr_table_sites(hr_table_run *run)
{
    if (run->published)
        return &run->sites;
    HR_EACH (i, &run->known)
        if (run->known.at[i].accepted && run->known.at[i].plain->size <= LARGEST_SITE)
            HR_PUSH(run->round, &run->sites, run->known.at[i].plain);
    hr_table_learn_markup(run, untidy_model(run), &run->sites);
    publish_model(run, run->untidy);
    run->matcher = hr_matcher_new(run->round, run->model);
    run->published = true;
    return &run->sites;
}

/* The known documents as they were written, and in the orders that unordered trees cannot see. */
static hr_refutation test_known_documents(void *hypothesis, size_t budget)
{
    hr_table_run *run = hypothesis;
    const hr_nodes *sites = hr_table_sites(run);
    hr_nodes documents = {0};
    for (size_t i = 0; i < run->known.count && i < budget; i++)
        HR_PUSH(run->round, &documents, run->known.at[i].original);
    size_t passed = hr_table_examine(run, documents.at, documents.count);
    HR_EACH (i, sites)
        hr_table_check_symmetry(run, sites->at[i]);
    return hr_table_outcome(run, passed);
}

/* A reference can have exponentially many states where the table has few, so comparing with one
 * has a budget for the whole run. */
static bool should_stop(void *user)
{
    hr_table_run *run = user;
    hr_oracle_check(run->job->oracle);
    return run->job->reference && ++run->comparison_steps > MAX_COMPARISON_STEPS;
}

/* `proved` says that the hypothesis equals the target. */
static hr_refutation compare_with(hr_table_run *run, const hr_model *target, size_t budget)
{
    hr_table_sites(run);
    const hr_model *models[] = {target, run->model};
    bool equal = true;
    for (size_t side = 0; side < 2 && !hr_table_is_refuted(run); side++) {
        hr_inclusion_result included = hr_model_included(
            run->round, models[side], models[!side],
            &(hr_compare_options){
                .max_differences = budget, .should_stop = should_stop, .user = run});
        equal = equal && included.inclusion == HR_INCLUDED;
        hr_nodes witnesses = {0};
        HR_EACH (i, &included.differences)
            HR_PUSH(run->round, &witnesses, included.differences.at[i].witness);
        hr_table_examine(run, witnesses.at, witnesses.count);
    }
    return (hr_refutation){.counterexamples = hr_table_is_refuted(run), .proved = equal};
}

static hr_refutation test_against_model(void *hypothesis, size_t budget)
{
    hr_table_run *run = hypothesis;
    const hr_model *target = hr_oracle_model(run->job->oracle);
    return target ? compare_with(run, target, budget) : (hr_refutation){0};
}

static size_t largest_content(hr_pool *pool, const hr_model *model)
{
    size_t largest = 0;
    hr_pattern_list leaves = {0};
    HR_EACH (i, &model->rules) {
        leaves.count = 0;
        hr_pattern_leaves(pool, model->rules.at[i].content, &leaves);
        largest = leaves.count > largest ? leaves.count : largest;
    }
    return largest;
}

/* To equal the reference proves nothing of the validator, so the tests go on. */
static hr_refutation test_against_reference(void *hypothesis, size_t budget)
{
    hr_table_run *run = hypothesis;
    const hr_model *target = run->job->reference;
    if (!target || hr_table_has_wildcards(target) || run->comparison_steps > MAX_COMPARISON_STEPS)
        return (hr_refutation){0};
    /* A table that is halfway to an interleave is an automaton written out, and far from equal. */
    hr_table_sites(run);
    if (largest_content(run->round, run->model) >
        largest_content(run->round, target) + MOST_EXTRA_LEAVES)
        return (hr_refutation){0};
    hr_refutation found = compare_with(run, target, budget);
    if (found.proved)
        run->model->origin.reference = target->origin.reference;
    return (hr_refutation){.counterexamples = found.counterexamples};
}

/* The random tests come last, since only they are fresh in every round and count as passed. */
static const hr_strategy chain[] = {
    {"known-trees", test_known_trees, {HR_ALL, HR_ALL}},
    {"covering", test_covering, {4000, 4000}}, /* documents */
    {"samples", test_known_documents, {HR_ALL, HR_ALL}},
    {"model", test_against_model, {64, 64}},        /* witnesses */
    {"new-names", hr_table_test_names, {1, 6}},     /* different elements of each name */
    {"children", hr_table_test_children, {3, 24}},  /* the same */
    {"comparison", test_against_reference, {8, 8}}, /* witnesses */
    {"random", hr_table_test_at_random, {1000, 20000}}};

/* A stale alphabet ends the attempt by accepting its hypothesis. */
static void refute_trees(void *user, hr_pool *pool, hr_forest *forest,
                         const hr_automaton *hypothesis, hr_ids *counterexample)
{
    hr_table_run *run = user;
    run->job->rounds++;
    run->hypothesis = NULL;
    run->matcher = NULL;
    run->counterexample = NULL;
    run->untidy = NULL;
    run->sites = (hr_nodes){0};
    run->tried = (hr_map){0};
    run->published = false;
    hr_pool_clear(run->round);
    run->hypothesis = hr_ta_copy(run->round, hypothesis);
    run->runner =
        (hr_runner){.pool = run->round, .automaton = run->hypothesis, .forest = run->forest};
    hr_refutation found = hr_chain_run(run->job, chain, HR_COUNT(chain), run);
    if (!found.counterexamples) {
        hr_table_sites(run);
        run->model->origin.claim = found.proved ? HR_CLAIM_EXACT : HR_CLAIM_TESTED;
        run->model->origin.tests = found.passed;
    }
    if (run->counterexample)
        hr_ids_push(pool, counterexample,
                    hr_table_encode(run->alphabet, forest, pool, run->counterexample));
}

static void attempt_table(hr_table_run *run)
{
    run->hypothesis = NULL;
    hr_pool_clear(run->attempt);
    run->round = hr_pool_new(run->attempt);
    run->alphabet = hr_table_alphabet_new(run->attempt, run->vocabulary, run->encoding);
    run->forest = hr_forest_make(run->attempt, run->alphabet->shape);
    run->encoded = 0;
    hr_job *job = run->job;
    hr_log(job->context, HR_LOG_TRACE, "alphabet: %zu symbols for %zu element names",
           run->alphabet->shape->count, run->vocabulary->elements.count);
    hr_learner_task lesson = {.shape = run->alphabet->shape,
                              .teacher = {ask_trees, refute_trees, symbols_nest, run},
                              .variant = job->variant,
                              .max_states = MAX_STATES,
                              .max_queries = job->effort->table_queries,
                              .trace = job->context};
    hr_learn_automaton(run->attempt, &lesson);
}

/* Blank text is dropped unless the verdict depends on it. */
static void add_known(hr_table_run *run, const hr_nodes *documents, hr_nodes *accepted)
{
    hr_nodes plain = {0};
    HR_EACH (i, documents)
        HR_PUSH(run->pool, &plain, hr_table_plain(run->pool, documents->at[i], false));
    hr_verdict *verdicts = HR_ARRAY(run->pool, hr_verdict, plain.count);
    hr_vocabulary_ask(run->vocabulary, plain.at, plain.count, verdicts);
    HR_EACH (i, documents) {
        hr_table_known known = {documents->at[i], plain.at[i], verdicts[i] == HR_ACCEPT,
                                HR_NO_TREE};
        if (accepted && !known.accepted) {
            known.plain = hr_table_plain(run->pool, known.original, true);
            known.accepted = hr_vocabulary_accepts(run->vocabulary, known.plain);
        }
        HR_PUSH(run->pool, &run->known, known);
        if (accepted && known.accepted)
            HR_PUSH(run->pool, accepted, known.plain);
    }
}

static void learn_by_attempts(hr_table_run *run)
{
    hr_job *job = run->job;
    hr_nodes accepted = {0};
    add_known(run, &job->proposed, &accepted);
    add_known(run, &job->accepted, &accepted);
    add_known(run, &job->declined, NULL);
    add_known(run, &job->rejected, NULL);
    job->progress(job, "learning values");
    hr_vocabulary_absorb(run->vocabulary, accepted.at, accepted.count);
    HR_EACH (i, &accepted)
        hr_table_check_symmetry(run, accepted.at[i]);
    for (size_t attempts = 0; attempts == 0 || hr_table_is_stale(run); attempts++) {
        if (attempts == MAX_ATTEMPTS)
            hr_raise(HR_ERR_LIMIT, "the table's alphabet still grows after %d attempts",
                     MAX_ATTEMPTS);
        attempt_table(run);
    }
    hr_model *model = job->model;
    HR_EACH (i, &run->caveats) {
        const hr_caveat *caveat = &run->caveats.at[i];
        HR_PUSH(model->pool, &model->caveats,
                (hr_caveat){.place = hr_strdup(model->pool, caveat->place),
                            .accepted = hr_strdup(model->pool, caveat->accepted),
                            .rejected = hr_strdup(model->pool, caveat->rejected)});
    }
    if (run->excused.count > 0 && run->caveats.count == 0)
        hr_log(job->context, HR_LOG_WARNING,
               "the model and the teacher disagree on some documents that the table cannot tell "
               "apart; try the default learner (--algorithm auto)");
}

void hr_table_learn_documents(hr_job *job, const hr_table_encoding *encoding)
{
    hr_pool *pool = hr_pool_new(job->pool);
    hr_table_run *run = HR_NEW(pool, hr_table_run);
    *run = (hr_table_run){.job = job,
                          .pool = pool,
                          .encoding = encoding,
                          .vocabulary = hr_vocabulary_new(pool, job),
                          .random = {job->seed, 0},
                          .attempt = hr_pool_new(pool)};
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn_by_attempts(run);
    hr_status status = hr_guard_end(&guard);
    /* A model that once agreed with all the known documents is better than a half-made one. */
    if (status == HR_ERR_BUDGET && !run->model && run->hypothesis && !hr_table_is_stale(run))
        publish_model(run, hr_table_model(run->round, run->alphabet, run->hypothesis));
    hr_pool_free(pool);
    if (status != HR_OK)
        hr_raise_again(&error);
}
