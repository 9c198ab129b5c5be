/* SPDX-License-Identifier: MIT */
/* Adaptive learning (Groce, Peled and Yannakakis, 2002): the reference is the first hypothesis, and
 * only what a test refutes is learned. It ends because each change uses up one of a bounded number
 * of revisions, or makes the model accept one more value of a sample. */
#include "infer/reference/conformance.h"

#include "infer/reference/reference.h"
#include "model/rewrite.h"
#include "model/tidy.h"
#include "teacher/assertions.h"
#include "testgen/limits.h"
#include "testgen/mutate.h"

enum {
    BATCH = 512,
    FEWEST_RANDOM_TESTS = 40 /* a pass has these for each rule, and for as many rules again */
};

static hr_refutation conclude(hr_conformance *self)
{
    return (hr_refutation){.counterexamples = hr_conformance_refine(self), .passed = self->passed};
}

/* The budget counts documents. Those that the teachers reject may be another teacher's doing. */
static hr_refutation test_samples(void *hypothesis, size_t budget)
{
    hr_conformance *self = hypothesis;
    hr_nodes lists[] = {self->job->accepted, self->job->rejected};
    for (size_t i = 0; i < HR_COUNT(lists); i++) {
        lists[i].count = lists[i].count < budget ? lists[i].count : budget;
        hr_conformance_examine(self, &lists[i], true);
    }
    return conclude(self);
}

static void examine_limits(hr_conformance *self, hr_pool *pool, hr_limit_tests *tests)
{
    hr_nodes documents = {0};
    HR_EACH (i, tests)
        HR_PUSH(pool, &documents, tests->at[i].root);
    hr_conformance_examine(self, &documents, false);
    hr_job_report(self->job, "limits");
    hr_pool_clear(pool);
    *tests = (hr_limit_tests){0};
}

/* The budget counts tests. A rule is tested again only if its content has changed. */
static hr_refutation test_limits(void *hypothesis, size_t budget)
{
    hr_conformance *self = hypothesis;
    hr_pool *pool = hr_pool_new(NULL), *batch = hr_pool_new(pool);
    hr_suite *suite = hr_suite_new(
        pool, self->generator,
        &(hr_suite_options){.thorough = true, .large_budget = self->job->effort->large_tests});
    hr_limit_tests tests = {0};
    size_t made = 0;
    for (size_t i = 0; i < self->generator->reached.count && made < budget; i++) {
        size_t rule = self->generator->reached.at[i], before = tests.count;
        if (!hr_map_add(self->pool, &self->limits_tested,
                        hr_hash_mix(rule, self->model->rules.at[rule].content->id)))
            continue;
        bool whole = hr_suite_rule(suite, batch, rule, &tests);
        self->model->rules.at[rule].support = whole ? HR_SUPPORT_FULL : HR_SUPPORT_WEAK;
        made += tests.count - before;
        if (tests.count >= BATCH)
            examine_limits(self, batch, &tests);
    }
    hr_suite_keys(suite, batch, &tests);
    examine_limits(self, batch, &tests);
    return conclude(self);
}

/* An item of an element of any rule, which is often the mutated element's own. */
static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    hr_generator *generator = ((const hr_conformance *)mutator->user)->generator;
    size_t count = generator->reached.count, first = hr_random_below(mutator->random, count);
    bool own = hr_random_percent(mutator->random, 70);
    size_t rule = generator->reached.at[first];
    for (size_t i = 1; own && i < count && generator->rules[rule].name->hash != element->name->hash;
         i++)
        rule = generator->reached.at[(first + i) % count];
    const hr_node *donor = hr_random_element(generator, mutator->pool, rule, mutator->random);
    return donor->count ? donor->items[hr_random_below(mutator->random, donor->count)] : donor;
}

static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    hr_generator *generator = ((const hr_conformance *)mutator->user)->generator;
    (void)element;
    /* Whether white space counts can depend on whether a key selects the value. */
    if (generator->model->path_keys.count && hr_random_percent(mutator->random, 30))
        return hr_format(mutator->pool, " %s ", item->text);
    size_t count = generator->model->values.count;
    const char *text =
        count ? hr_generator_sample(generator, mutator->pool,
                                    hr_random_below(mutator->random, count), mutator->random)
              : NULL;
    return text;
}

/* The budget counts tests. Most are a random document with one mutation. */
static hr_refutation test_at_random(void *hypothesis, size_t budget)
{
    hr_conformance *self = hypothesis;
    hr_pool *pool = hr_pool_new(NULL), *batch = hr_pool_new(pool);
    hr_random random = {hr_hash_mix(self->job->seed, self->job->rounds), 0};
    hr_mutator mutator = {batch, &random, pick_item, pick_text, self, 0};
    size_t wanted = (self->generator->reached.count + FEWEST_RANDOM_TESTS) * FEWEST_RANDOM_TESTS;
    hr_map made = {0};
    hr_nodes documents = {0};
    const hr_node *valid = NULL;
    for (size_t i = 0; i < budget && i < wanted; i++) {
        if (i % 4 == 0 && !(valid = hr_generate_random(self->generator, batch, &random)))
            break;
        /* Where a mutation stalls the validator cannot be foreseen. */
        const hr_node *document =
            i % 4 && !self->stalling.count ? hr_mutate(&mutator, valid) : valid;
        if (hr_map_add(pool, &made, document->hash) &&
            hr_keeps_declarations(self->generator, batch, valid, document))
            HR_PUSH(batch, &documents, document);
        if (i % BATCH == BATCH - 1) {
            hr_conformance_examine(self, &documents, false);
            hr_job_report(self->job, "random");
            hr_pool_clear(batch);
            documents = (hr_nodes){0};
        }
    }
    hr_conformance_examine(self, &documents, false);
    return conclude(self);
}

/* These run once, and before the others, which would find what they find one place at a time. */
static const hr_strategy surveys[] = {{"wildcards", hr_test_wildcards, {1, 1}},
                                      {"keys", hr_test_keys, {1, 1}},
                                      {"datatypes", hr_test_datatypes, {1, 1}},
                                      {"markup", hr_test_markup, {1, 1}}};

static const hr_strategy chain[] = {{"samples", test_samples, {HR_ALL, HR_ALL}},
                                    {"limits", test_limits, {20000, HR_ALL}},
                                    {"random", test_at_random, {1000, 12000}}};

static void test_until_agreed(hr_conformance *self)
{
    hr_job *job = self->job;
    hr_conformance_refresh(self);
    for (size_t i = 0; i < HR_COUNT(surveys); i++)
        hr_chain_run(job, &surveys[i], 1, self);
    do {
        job->rounds++;
        self->passed = 0;
    } while (hr_chain_run(job, chain, HR_COUNT(chain), self).counterexamples);
    hr_chain_run(job, &(hr_strategy){"spellings", hr_test_spellings, {1, 1}}, 1, self);
    self->model->origin.claim = HR_CLAIM_TESTED;
    self->model->origin.tests = self->passed;
}

static void keep_roots(const hr_job *job, hr_model *model)
{
    hr_pattern_list roots = hr_pattern_distinct(job->pool, model->start, HR_SYMBOL);
    size_t kept = 0;
    HR_EACH (i, &roots) {
        const hr_name *name = model->rules.at[roots.at[i]->index].names.name;
        if (!name || hr_may_be_root(&job->roots, name))
            roots.at[kept++] = roots.at[i];
    }
    if (roots.count && !kept)
        hr_raise(HR_ERR_TEACHER,
                 "the teacher accepts no document with the given root; check --root");
    model->start = hr_pattern_join(model->patterns, HR_CHOICE, roots.at, kept);
}

/* A model that is its own teacher needs no test. */
static void adopt(hr_job *job, hr_model *model)
{
    model->origin.claim = job->roots.count ? HR_CLAIM_TESTED : HR_CLAIM_EXACT;
    model->caveats.count = model->approximations.count = 0;
    job->rounds++;
}

static void start(hr_conformance *self)
{
    hr_model *model = self->model;
    self->round = hr_pool_new(self->pool);
    self->departed = HR_ARRAY(self->pool, const hr_pattern *, model->types.count);
    self->overridden = HR_ARRAY(self->pool, bool, model->rules.count);
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        self->overridden[i] = rule->declared && rule->content != rule->declared;
        rule->source = rule->source == HR_SOURCE_VERDICTS ? HR_SOURCE_SCHEMA : rule->source;
        rule->support = HR_SUPPORT_NONE;
    }
}

static void confirm(hr_conformance *self)
{
    hr_job *job = self->job;
    if (hr_oracle_member_count(job->oracle) > 1 || hr_oracle_count_assertions(job->oracle, 0)) {
        job->oracle = hr_oracle_alone(self->pool, job->oracle, job->reference_member);
        job->effort = hr_effort_for(job->oracle);
    }
    if (hr_oracle_model(job->oracle)) {
        adopt(job, self->model);
        return;
    }
    start(self);
    test_until_agreed(self);
}

/* Whether the generator finds no element of the rule for a reason of its own, not a child's. */
static bool defeats_generator(hr_generator *generator, hr_pool *pool, size_t rule)
{
    const hr_pattern *content = generator->model->rules.at[rule].content;
    if (generator->rules[rule].smallest)
        return false;
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(pool, content, &leaves);
    HR_EACH (i, &leaves)
        if (leaves.at[i]->kind != HR_SYMBOL && !hr_leaf_node(generator, pool, leaves.at[i], NULL))
            return true;
    return hr_cost(&generator->costing, content) != HR_INFINITE_COST;
}

/* `fates` tells the rules that can match something, by the reference. */
static void note_untested(hr_conformance *self, hr_model *result, const size_t *fates)
{
    HR_EACH (i, &self->model->rules) {
        const hr_rule *rule = &self->model->rules.at[i];
        if (fates[i] != HR_DROPPED && !rule->departs &&
            defeats_generator(self->generator, self->pool, i))
            hr_model_add_caveat(
                result, &result->approximations,
                &(hr_caveat){.place = rule->names.name ? rule->names.name->local : "*",
                             .what =
                                 "no valid element was found to put to the validator, so the rule "
                                 "is untested",
                             .file = rule->about.file,
                             .line = rule->about.line});
    }
}

static hr_model *conclusion(hr_conformance *self)
{
    hr_list_departures(self);
    size_t *fates = HR_ARRAY(self->pool, size_t, self->model->rules.count);
    hr_model *model = hr_model_tidy_traced(self->job->pool, self->model, fates);
    if (self->generator && model->origin.claim == HR_CLAIM_TESTED)
        note_untested(self, model, fates);
    model->origin.reference =
        model->approximations.count ? HR_REFERENCE_APPROXIMATE : HR_REFERENCE_EQUAL;
    return model;
}

bool hr_confirm_reference(hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_model *model = hr_model_copy(pool, job->reference, &(hr_copy_options){0});
    keep_roots(job, model);
    model->origin = (hr_origin){.claim = HR_CLAIM_INCOMPLETE};
    hr_conformance *self = HR_NEW(pool, hr_conformance);
    *self = (hr_conformance){.job = job, .pool = pool, .model = model};
    hr_oracle *all = job->oracle;
    job->states = model->rules.count;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        confirm(self);
    hr_status status = hr_guard_end(&guard);
    job->oracle = all;
    job->effort = hr_effort_for(all);
    if (status == HR_OK || status == HR_ERR_BUDGET) {
        job->model = conclusion(self);
        job->states = job->model->rules.count;
    }
    bool trusted = !self->untrusted;
    hr_pool_free(pool);
    if (status != HR_OK)
        hr_raise_again(&error);
    if (trusted && !hr_oracle_model(all) && job->model->start->kind == HR_NOTHING)
        hr_raise(HR_ERR_TEACHER, "the schema allows no document: it has no root element, or none "
                                 "whose content can end");
    return trusted;
}

/* It can be left out as a strategy can, and then the default learner gets the hints. */
void hr_find_reference(hr_job *job)
{
    if (!hr_strategy_budget(job, &(hr_strategy){"reference", NULL, {1, 1}}))
        return;
    for (size_t i = 0; i < hr_oracle_member_count(job->oracle) && !job->reference; i++) {
        job->reference = hr_oracle_reference(job->oracle, job->pool, i);
        job->reference_member = i;
    }
}
