/* SPDX-License-Identifier: MIT */
/* The public interface: a series of distinct documents, those that cover the model first. */
#include "testgen/generator.h"
#include "xml/numbered_files.h"
#include "xml/write.h"

#include <hedgerow/generate.h>
#include <string.h>

enum {
    USUAL_MOST_DOCUMENTS = 1000,
    USUAL_FEWEST_FAULTS = 50,
    /* The model is taken to have no more documents after so many draws in a row gave nothing new.
     */
    PATIENCE = 300
};

struct series {
    hr_context *context;
    hr_pool *pool, *scratch;
    hr_generator *generator;
    hr_generate_options options;
    hr_generated_fn *receive;
    void *user;
    hr_numbered_files saved;
    hr_random random;
    hr_map made; /* by hash */
};

static bool hand_out(struct series *series, hr_faulty document)
{
    hr_pool *scratch = series->scratch;
    if (!document.root || !hr_map_add(series->pool, &series->made, document.root->hash))
        return false;
    hr_generated generated = {hr_xml_string(scratch, document.root), NULL, document.kind,
                              document.place, document.what};
    const char *name =
        hr_format(scratch, "%04zu-%s", series->made.count, document.kind ? document.kind : "valid");
    generated.path = hr_numbered_files_save(&series->saved, scratch, name, generated.xml);
    if (series->receive)
        series->receive(series->user, &generated);
    return true;
}

static hr_nodes covering_documents(struct series *series)
{
    size_t count = series->options.count;
    hr_nodes documents = {0};
    size_t uncovered =
        hr_generate_packed(series->generator, series->pool, count ? count : SIZE_MAX, &documents);
    if (uncovered && !series->options.invalid)
        hr_log(series->context, HR_LOG_WARNING,
               "%zu of the model's rules are in none of the documents%s", uncovered,
               documents.count == count ? "; a larger --count, or none, covers more" : "");
    /* With a count, half of what is left is kept for random documents. */
    size_t room = count ? documents.count + (count - documents.count + 1) / 2 : SIZE_MAX;
    hr_generate_covering(series->generator, series->pool, HR_COVER_LEAVES, count ? count : SIZE_MAX,
                         &documents);
    hr_generate_covering(series->generator, series->pool, HR_COVER_PLACES,
                         count ? room : USUAL_MOST_DOCUMENTS, &documents);
    return documents;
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

static void generate(struct series *series, const hr_model *model)
{
    hr_pool *pool = series->pool = hr_pool_new(NULL);
    series->scratch = hr_pool_new(pool);
    series->generator = hr_generator_new(pool, model);
    series->random = (hr_random){series->options.seed, 0};
    if (!hr_generate_random(series->generator, series->scratch, &series->random))
        hr_raise(HR_ERR_USAGE, "no document was found that the model accepts");
    series->saved = hr_numbered_files_open(pool, series->options.folder);
    bool invalid = series->options.invalid;
    hr_nodes covering = covering_documents(series);
    size_t wanted = series->options.count                             ? series->options.count
                    : invalid && covering.count < USUAL_FEWEST_FAULTS ? USUAL_FEWEST_FAULTS
                                                                      : covering.count;
    for (size_t turn = 0, next = 0, kind = 0, idle = 0;
         series->made.count < wanted && idle < PATIENCE; turn++) {
        hr_pool_clear(series->scratch);
        /* Faults in order or among references need fuller documents than the covering ones. */
        const hr_node *valid =
            next < covering.count && !(invalid && turn % 2)
                ? covering.at[next++]
                : hr_generate_random(series->generator, series->scratch, &series->random);
        idle = (invalid ? hand_out_fault(series, valid, &kind)
                        : hand_out(series, (hr_faulty){.root = valid}))
                   ? 0
                   : idle + 1;
    }
    if (series->made.count == 0)
        hr_raise(HR_ERR_USAGE, "no document was found that the model rejects");
    if (series->made.count < series->options.count)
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
