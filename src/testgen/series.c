/* SPDX-License-Identifier: MIT */
/* The public interface: a series of distinct documents, those at the model's limits first. */
#include "base/host.h"
#include "model/copy.h"
#include "testgen/generator.h"
#include "testgen/limits.h"
#include "xml/numbered_files.h"

#include <hedgerow/generate.h>
#include <string.h>

enum {
    LARGE_COUNTS = 200000, /* nodes, for all the documents that try those */
    /* The model is taken to have no more documents after so many draws in a row gave nothing new.
     */
    PATIENCE = 300
};

struct series {
    hr_context *context;
    hr_pool *pool, *scratch;
    hr_generator *generator;
    hr_matcher *declared; /* of the schema, if the validator departs from it */
    hr_generate_options options;
    hr_generated_fn *receive;
    void *user;
    hr_numbered_files saved;
    hr_random random;
    hr_map made; /* by hash */
};

static bool wants_more(const struct series *series)
{
    return !series->options.count || series->made.count < series->options.count;
}

/* Other validators follow the schema, so it must agree on the document. */
static bool hand_out(struct series *series, hr_faulty document)
{
    hr_pool *scratch = series->scratch;
    if (!document.root || !wants_more(series) ||
        (series->declared &&
         hr_matcher_accepts(series->declared, document.root) == !!document.kind) ||
        !hr_map_add(series->pool, &series->made, document.root->hash))
        return false;
    hr_generated generated = {hr_present(series->generator, scratch, document.root), NULL,
                              document.kind, document.place, document.what};
    const char *word = document.kind ? document.kind : series->options.full ? "full" : "valid";
    generated.path = hr_numbered_files_save(
        &series->saved, scratch, hr_format(scratch, "%04zu-%s", series->made.count, word),
        generated.xml);
    if (series->receive)
        HR_FOR_HOST(series->receive(series->user, &generated));
    return true;
}

static void hand_out_test(struct series *series, const hr_limit_test *test)
{
    if (test->valid != series->options.invalid)
        hand_out(series, (hr_faulty){test->root, test->kind, test->place, test->what});
}

static void hand_out_tests(struct series *series, hr_limit_tests *tests)
{
    HR_EACH (i, tests)
        hand_out_test(series, &tests->at[i]);
    hr_pool_clear(series->scratch);
    *tests = (hr_limit_tests){0};
}

static hr_suite *new_suite(struct series *series)
{
    return hr_suite_new(series->pool, series->generator,
                        &(hr_suite_options){.described = true, .large_budget = LARGE_COUNTS});
}

static void hand_out_all_limits(struct series *series)
{
    hr_suite *suite = new_suite(series);
    hr_limit_tests tests = {0};
    HR_EACH (i, &series->generator->reached) {
        hr_suite_rule(suite, series->scratch, series->generator->reached.at[i], &tests);
        hand_out_tests(series, &tests);
    }
    hr_suite_keys(suite, series->scratch, &tests);
    hand_out_tests(series, &tests);
}

struct turn {
    uint64_t rank, lot;
    const hr_limit_test *test;
};

static int compare_turns(const void *first, const void *second)
{
    const struct turn *a = first, *b = second;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank)
                              : (a->lot > b->lot) - (a->lot < b->lot);
}

/* With a count, the tests are drawn by lot, and each kind of fault takes its turn. */
static void hand_out_some_limits(struct series *series)
{
    hr_pool *pool = series->pool;
    hr_suite *suite = new_suite(series);
    hr_limit_tests tests = {0};
    HR_EACH (i, &series->generator->reached)
        hr_suite_rule(suite, pool, series->generator->reached.at[i], &tests);
    hr_suite_keys(suite, pool, &tests);
    struct turn *turns = HR_ARRAY(pool, struct turn, tests.count);
    HR_EACH (i, &tests)
        turns[i] = (struct turn){0, hr_random_next(&series->random), &tests.at[i]};
    hr_sort(turns, tests.count, sizeof *turns, compare_turns);
    hr_map kinds = {0};
    HR_EACH (i, &tests)
        turns[i].rank = hr_map_slot(pool, &kinds, hr_hash_or_zero(turns[i].test->kind))->number++;
    hr_sort(turns, tests.count, sizeof *turns, compare_turns);
    for (size_t i = 0; i < tests.count && wants_more(series); i++) {
        hr_pool_clear(series->scratch);
        hand_out_test(series, turns[i].test);
    }
}

static void hand_out_covering(struct series *series)
{
    size_t count = series->options.count;
    hr_nodes documents = {0};
    size_t uncovered =
        hr_generate_packed(series->generator, series->pool, count ? count : SIZE_MAX, &documents);
    if (uncovered)
        hr_log(series->context, HR_LOG_WARNING,
               "%zu of the model's rules are in none of the documents%s", uncovered,
               documents.count == count ? "; a larger --count, or none, covers more" : "");
    if (count)
        hr_generate_covering(series->generator, series->pool, HR_COVER_LEAVES, count, &documents);
    HR_EACH (i, &documents) {
        hr_pool_clear(series->scratch);
        hand_out(series, (hr_faulty){.root = documents.at[i]});
    }
}

/* Every kind takes its turn, and a kind that does not apply passes it on. */
static bool hand_out_fault(struct series *series, const hr_node *valid, size_t *kind)
{
    for (size_t tries = 0; valid && tries < HR_FAULT_KINDS; tries++)
        if (hand_out(series, hr_generate_fault(series->generator, series->scratch, valid,
                                               (*kind)++ % HR_FAULT_KINDS, &series->random)))
            return true;
    return false;
}

/* Plausible values are few, so others follow once those give nothing new. */
static void hand_out_random(struct series *series)
{
    for (size_t kind = 0, idle = 0; wants_more(series) && idle < PATIENCE; idle++) {
        hr_pool_clear(series->scratch);
        series->generator->plausible &= idle < PATIENCE / 10;
        const hr_node *valid =
            hr_generate_random(series->generator, series->scratch, &series->random);
        if (series->options.invalid ? hand_out_fault(series, valid, &kind)
                                    : hand_out(series, (hr_faulty){.root = valid}))
            idle = 0;
    }
}

static void hand_out_full(struct series *series)
{
    bool whole = false;
    const hr_node *root = hr_full_document(series->generator, series->pool, &whole);
    series->declared = NULL;
    if (hand_out(series, (hr_faulty){.root = root}) && !whole)
        hr_log(series->context, HR_LOG_WARNING,
               "the deeper optional parts are left out, as no values were found for their keys");
}

/* NULL if the schema is no other than the model, or has no document in common with it. */
static hr_matcher *declared_matcher(struct series *series, const hr_model *model)
{
    if (!model->departures.count)
        return NULL;
    hr_matcher *matcher = hr_matcher_new(series->pool, hr_model_as_declared(series->pool, model));
    hr_random random = {0};
    for (size_t i = 0; i < PATIENCE; i++) {
        const hr_node *root = hr_generate_random(series->generator, series->scratch, &random);
        if (root && hr_matcher_accepts(matcher, root))
            return matcher;
    }
    return NULL;
}

static void generate(struct series *series, const hr_model *model)
{
    const hr_generate_options *options = &series->options;
    if (options->full && options->invalid)
        hr_raise(HR_ERR_USAGE, "a full document is a valid one");
    hr_pool *pool = series->pool = hr_pool_new(NULL);
    series->scratch = hr_pool_new(pool);
    series->generator = hr_generator_new(pool, model);
    series->generator->plausible = true;
    series->random = (hr_random){options->seed, 0};
    if (!hr_generate_random(series->generator, series->scratch, &series->random))
        hr_raise(HR_ERR_USAGE, "no document was found that the model accepts");
    series->declared = declared_matcher(series, model);
    series->saved = hr_numbered_files_open(pool, options->folder);
    series->options.count = options->full ? 0 : options->count;
    if (options->full) {
        hand_out_full(series);
    } else {
        if (!options->invalid)
            hand_out_covering(series);
        if (wants_more(series))
            (options->count ? hand_out_some_limits : hand_out_all_limits)(series);
        if (options->count)
            hand_out_random(series);
    }
    if (series->made.count == 0)
        hr_raise(HR_ERR_USAGE, "no document was found that the model %s",
                 options->invalid ? "rejects" : "accepts");
    if (series->made.count < options->count)
        hr_log(series->context, HR_LOG_WARNING, "only %zu distinct document%s found",
               series->made.count, series->made.count == 1 ? " was" : "s were");
    hr_numbered_files_close(&series->saved, series->context);
}

hr_status hr_model_generate(hr_context *context, const hr_model *model,
                            const hr_generate_options *options, hr_generated_fn *receive,
                            void *user)
{
    struct series series = {
        .context = context, .options = HR_GENERATE_OPTIONS_INIT, .receive = receive, .user = user};
    if (options)
        memcpy(&series.options, options,
               options->size < sizeof *options ? options->size : sizeof *options);
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        generate(&series, model);
    return hr_guard_end(&guard);
}
