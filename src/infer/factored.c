/* SPDX-License-Identifier: MIT */
/* The factored learner's main loop, which is Angluin's: make a hypothesis that agrees with the
 * evidence, look for a counterexample, and repeat. It ends because each counterexample uses up one
 * of a bounded number of revisions or names. */
#include "infer/constraints/acquire.h"
#include "infer/equivalence/items.h"
#include "infer/equivalence/strategies.h"
#include "infer/vocabulary/crawl.h"
#include "teacher/vocabulary.h"

static const hr_strategy chain[] = {
#define HR_STRATEGY(function, name, slow, fast) {name, function, {slow, fast}},
#include "infer/equivalence/strategies.def"
#undef HR_STRATEGY
};

/* How far the rules may go, once a program has been learned as a list of checks. */
enum {
    MOST_OPEN_TYPES = 20, /* past which trying each name in each of them is too dear */
    SPARE_RULES = 10,
    SPARE_QUERIES = 15000,
    QUERY_FACTOR = 4,
    MOST_CAVEATS = 3
};

struct run {
    hr_learner learner;
    hr_origin origin;
    hr_network *checks; /* unless it is NULL, the model is made from it and not from the rules */
    size_t most_rules;
    uint64_t most_queries;
};

/* Rules that multiply, or have much that they cannot express, are being fitted to a program that
 * no tree automaton describes. */
static bool is_hopeless(const struct run *run)
{
    const hr_learner *learner = &run->learner;
    return run->checks &&
           (learner->live.count > run->most_rules || learner->caveats.count > MOST_CAVEATS ||
            hr_oracle_count(learner->job->oracle).asked > run->most_queries);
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
    learner->caveats.count = 0;
    learner->outdated = false;
    add_document_rule(learner, corpus->documents.at[seed]);
    hr_gather_words(learner);
}

/* Brings every rule up to date with its evidence, and assembles them. */
static void settle(struct run *run)
{
    hr_learner *learner = &run->learner;
    if (learner->outdated)
        start_afresh(learner);
    /* Values take most of the queries and buy least. */
    bool (*const steps[])(hr_learner *) = {hr_learn_shapes, hr_find_dependencies, hr_bind_values,
                                           hr_bind_elements};
    static const char *const names[] = {"content", "dependencies", "values", "children"};
    for (size_t done = 0; done < HR_COUNT(steps) && !is_hopeless(run);) {
        size_t step = learner->effort->values_first || done < 2 ? done : done ^ 1;
        hr_find_live(learner);
        learner->job->states = learner->live.count - 1;
        hr_job_report(learner->job, names[step]);
        done = steps[step](learner) ? 0 : done + 1;
        if (learner->outdated)
            start_afresh(learner);
    }
    hr_assemble(learner);
    learner->job->rounds++;
}

static void learn_keys(hr_learner *learner)
{
    HR_EACH (i, &learner->job->proposed)
        HR_PUSH(learner->pool, &learner->keyed, learner->job->proposed.at[i]);
    HR_EACH (i, &learner->job->accepted)
        HR_PUSH(learner->pool, &learner->keyed, learner->job->accepted.at[i]);
    hr_job_report(learner->job, "identity");
    hr_identity_learn(learner->identity, &learner->keyed);
}

/* A sum of one term looks like a reference to it, until a document has two. */
static void show_to_keys(void *user, const hr_node *root)
{
    hr_learner *learner = user;
    HR_PUSH(learner->pool, &learner->keyed, hr_node_copy(learner->pool, root));
    hr_identity_learn(learner->identity, &learner->keyed);
}

static bool accepts_repaired(void *user, const hr_node *root)
{
    const hr_learner *learner = user;
    hr_pool *pool = hr_pool_new(NULL);
    bool accepted = hr_accepted_in(learner, NULL, hr_element(pool, learner->corpus->top, &root, 1));
    hr_pool_free(pool);
    return accepted;
}

static bool is_program(const hr_job *job)
{
    return hr_oracle_shows_vocabulary(job->oracle) && !job->hints.full;
}

/* Returns whether the rules are worth learning too. */
static bool learn_checks(struct run *run)
{
    hr_learner *learner = &run->learner;
    hr_job *job = learner->job;
    run->origin.tests = hr_network_learn(run->checks);
    hr_network_size size = hr_network_measure(run->checks);
    run->most_rules = 2 * size.types + SPARE_RULES;
    run->most_queries = QUERY_FACTOR * hr_oracle_count(job->oracle).asked + SPARE_QUERIES;
    if (!size.types)
        run->checks = NULL;
    return size.open_types <= MOST_OPEN_TYPES && size.caveats <= MOST_CAVEATS + 1;
}

static void learn_rules(struct run *run)
{
    hr_learner *learner = &run->learner;
    learner->outdated = true;
    hr_refutation found;
    do {
        learner->fresh_tests = 0;
        settle(run);
        if (is_hopeless(run))
            return;
        found = hr_chain_run(learner->job, chain, HR_COUNT(chain), learner);
    } while (found.counterexamples);
    HR_EACH (i, &learner->live)
        if (learner->live.at[i]->doubt)
            hr_note_caveat(learner, learner->live.at[i], learner->live.at[i]->doubt);
    if (run->checks && hr_network_beats(run->checks, learner->model))
        return;
    run->checks = NULL;
    run->origin.tests = learner->fresh_tests;
    run->origin.claim = found.proved ? HR_CLAIM_EXACT : HR_CLAIM_TESTED;
}

static void learn(struct run *run)
{
    hr_learner *learner = &run->learner;
    hr_job *job = learner->job;
    hr_crawl_vocabulary(job);
    learner->corpus = hr_corpus_index_new(learner->pool, job);
    job->dependencies = hr_dependencies_new(learner->pool, job->oracle, learner->corpus,
                                            accepts_repaired, show_to_keys, learner);
    if (is_program(job))
        run->checks = hr_network_new(learner->pool, job, learner->corpus, learner->identity);
    learn_keys(learner);
    if (run->checks)
        hr_find_seed_dependencies(learner);
    if (!run->checks || learn_checks(run))
        learn_rules(run);
    if (run->checks)
        run->origin.claim = HR_CLAIM_TESTED;
}

static void finish(struct run *run)
{
    hr_learner *learner = &run->learner;
    const hr_origin *origin = &run->origin;
    hr_job *job = learner->job;
    if (!learner->corpus) {
        learner->corpus = hr_corpus_index_new(learner->pool, job);
        if (is_program(job))
            run->checks = hr_network_new(learner->pool, job, learner->corpus, learner->identity);
    }
    if (!learner->rules.count)
        add_document_rule(learner, learner->corpus->documents.at[0]);
    if (run->checks) {
        learner->model = hr_network_model(run->checks, learner->pool);
        learner->caveats.count = 0;
    } else {
        hr_assemble(learner);
        hr_rate_rules(learner);
    }
    job->model = hr_finish_model(learner, origin);
    job->states = job->model->rules.count;
}

void hr_infer_factored(hr_job *job)
{
    if (!job->accepted.count && !job->proposed.count)
        hr_raise(HR_ERR_TEACHER,
                 "there is no valid document to start from: give a sample, or, for a model "
                 "that accepts nothing, use --algorithm table");
    hr_pool *pool = hr_pool_new(job->pool);
    struct run *run = HR_NEW(pool, struct run);
    run->learner = (hr_learner){.job = job,
                                .pool = pool,
                                .effort = job->effort,
                                .identity = hr_identity_new(pool, job->oracle)};
    run->origin.claim = HR_CLAIM_INCOMPLETE;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn(run);
    hr_status status = hr_guard_end(&guard);
    if (status == HR_OK || status == HR_ERR_BUDGET)
        finish(run);
    job->dependencies = NULL;
    hr_pool_free(pool);
    if (status != HR_OK)
        hr_raise_again(&error);
}
