/* SPDX-License-Identifier: MIT */
/* One run of learning, from the public options to a model with its origin. */
#include "base/host.h"
#include "base/walk.h"
#include "infer/assertions/assertions.h"
#include "infer/reference/reference.h"
#include "infer/seeds/samples.h"
#include "infer/statistics.h"
#include "infer/value/catalogue.h"
#include "infer/verdicts/findings.h"
#include "infer/verdicts/verdicts.h"

#include <hedgerow/learn.h>

struct hr_learning {
    hr_pool *pool;
    hr_strings samples;
    hr_read_options reading;
    hr_algorithm algorithm;
    hr_variant variant;

    uint64_t seed;
    const hr_model *earlier;
    hr_catalogue catalogue;
    hr_learning_progress_fn *progress;
    void *progress_user;
    hr_statistics statistics;
};

struct run {
    hr_job job; /* first, so that its callback can find the rest */
    hr_learning *learning;
};

static hr_learning *new_learning(void)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_learning *learning = HR_NEW(pool, hr_learning);
    learning->pool = pool;
    learning->seed = 1;
    hr_pool_move(pool, NULL);
    return learning;
}

hr_status hr_learning_new(hr_context *context, hr_learning **learning)
{
    *learning = NULL;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        *learning = new_learning();
    return hr_guard_end(&guard);
}

void hr_learning_free(hr_learning *learning)
{
    if (learning)
        hr_pool_free(learning->pool);
}

static void add_samples(hr_learning *learning, const char *path)
{
    size_t before = learning->samples.count;
    hr_walk(learning->pool, hr_strdup(learning->pool, path), NULL, &learning->samples);
    if (learning->samples.count == before)
        hr_raise_at(HR_ERR_USAGE, path, 0, 0,
                    "there is no XML file in this folder to use as a sample");
}

hr_status hr_learning_add_samples(hr_context *context, hr_learning *learning, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        add_samples(learning, path);
    return hr_guard_end(&guard);
}

hr_status hr_learning_set_entities(hr_context *context, hr_learning *learning, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        learning->reading.entities_dtd = path ? hr_strdup(learning->pool, path) : NULL;
    return hr_guard_end(&guard);
}

hr_status hr_learning_add_forms(hr_context *context, hr_learning *learning, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        hr_catalogue_read(learning->pool, &learning->catalogue, path);
    return hr_guard_end(&guard);
}

void hr_learning_set_load_external(hr_learning *learning, bool load)
{
    learning->reading.load_external = load;
}

void hr_learning_set_algorithm(hr_learning *learning, hr_algorithm algorithm)
{
    learning->algorithm = algorithm;
}

void hr_learning_set_variant(hr_learning *learning, hr_variant variant)
{
    learning->variant = variant;
}

void hr_learning_set_seed(hr_learning *learning, uint64_t seed)
{
    learning->seed = seed;
}

void hr_learning_set_earlier(hr_learning *learning, const hr_model *model)
{
    learning->earlier = model;
}

void hr_learning_set_progress(hr_learning *learning, hr_learning_progress_fn *progress, void *user)
{
    learning->progress = progress;
    learning->progress_user = user;
}

uint64_t hr_learning_figure(const hr_learning *learning, hr_figure figure)
{
    const hr_statistics *statistics = &learning->statistics;
    return (size_t)figure < HR_COUNT(statistics->figures) ? statistics->figures[figure] : 0;
}

static void show_progress(hr_job *job, const char *phase)
{
    const struct run *run = (struct run *)job;
    if (!run->learning->progress)
        return;
    hr_statistics_update(&run->learning->statistics, job);
    HR_FOR_HOST(run->learning->progress(run->learning->progress_user, run->learning, phase));
}

static void infer_from_reference(hr_job *job)
{
    bool trusted = hr_confirm_reference(job);
    if (trusted && hr_rest_are_assertions(job))
        hr_infer_assertions(job);
    else if (!trusted || hr_oracle_member_count(job->oracle) > 1)
        hr_infer_beyond_reference(job);
}

static void infer_from_verdicts(hr_job *job)
{
    hr_infer_factored(job);
    if (job->earlier)
        hr_keep_earlier(job);
}

static void infer(hr_job *job, hr_algorithm algorithm)
{
    if (algorithm != HR_ALGORITHM_AUTO && job->reference)
        hr_prepare_table(job);
    if (algorithm == HR_ALGORITHM_AUTO)
        (job->reference ? infer_from_reference : infer_from_verdicts)(job);
    else
        hr_infer_table(job, algorithm == HR_ALGORITHM_TABLE_UNORDERED);
}

/* Runs the algorithm until it ends or a budget does. Returns whether it ended. */
static bool infer_within_budget(hr_job *job, hr_algorithm algorithm, hr_error *error)
{
    hr_guard guard;
    if (HR_TRY(&guard, error))
        infer(job, algorithm);
    if (hr_guard_end(&guard) != HR_OK && error->status != HR_ERR_BUDGET)
        hr_raise_again(error);
    return guard.status == HR_OK;
}

static void run_learning(hr_context *context, hr_learning *learning, const hr_teacher *teacher,
                         hr_model **model)
{
    static const char *const algorithms[] = {"auto", "table ranked", "table unordered"};
    if ((size_t)learning->algorithm >= HR_COUNT(algorithms))
        hr_raise(HR_ERR_USAGE, "there is no algorithm %d", (int)learning->algorithm);
    hr_pool *pool = hr_pool_new(NULL);
    struct run run = {{.context = context,
                       .pool = pool,
                       .seed = learning->seed,
                       .variant = learning->variant,
                       .catalogue = &learning->catalogue,
                       .earlier = learning->earlier,
                       .progress = show_progress,
                       .tallies = &learning->statistics.tallies},
                      learning};
    hr_job *job = &run.job;
    hr_samples samples = hr_samples_read(pool, &learning->samples, &learning->reading);
    job->oracle = hr_oracle_open(hr_pool_new(NULL), context, teacher);
    job->effort = hr_effort_for(job->oracle);
    hr_find_reference(job);
    show_progress(job, "samples");

    hr_error error;
    bool judged = hr_samples_judge(job, &samples, &error);
    bool startless = !job->accepted.count && !job->proposed.count && !job->reference;
    if (judged && startless && !hr_oracle_model(job->oracle))
        hr_raise(HR_ERR_TEACHER,
                 "there is no valid document to start from: give a sample, a file or "
                 "a folder, that the teacher accepts");
    learning->statistics.complete =
        (judged || !startless) && infer_within_budget(job, learning->algorithm, &error) && judged;
    if (!job->model)
        job->model = hr_model_new(pool);
    hr_keep_examples(job);
    hr_origin *origin = &job->model->origin;
    hr_oracle_describe(job->oracle, job->model->pool, &origin->teachers);
    origin->algorithm = algorithms[learning->algorithm];
    origin->seed = job->seed;
    origin->queries = hr_oracle_count(job->oracle).asked;
    origin->claim = learning->statistics.complete ? origin->claim : HR_CLAIM_INCOMPLETE;
    hr_hold_to_verdicts(job);
    hr_statistics_update(&learning->statistics, job);
    hr_report_reference(job);
    hr_warn_of_lenient_teachers(job);
    hr_log_findings(job);
    hr_report_assertions(job);
    hr_pool_move(job->model->pool, NULL);
    *model = job->model;
    if (!learning->statistics.complete)
        hr_raise_again(&error);
}

hr_status hr_learn(hr_context *context, hr_learning *learning, const hr_teacher *teacher,
                   hr_model **model)
{
    *model = NULL;
    hr_statistics_start(&learning->statistics, learning->pool);
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        run_learning(context, learning, teacher, model);
    return hr_guard_end(&guard);
}

hr_status hr_learning_save_figures(hr_context *context, const hr_learning *learning,
                                   const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        hr_statistics_save(&learning->statistics, path);
    return hr_guard_end(&guard);
}
