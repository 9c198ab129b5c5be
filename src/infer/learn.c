/* SPDX-License-Identifier: MIT */
/* One run of learning, from the public options to a model with its origin. */
#include "base/file.h"
#include "base/walk.h"
#include "infer/seeds/earlier_model.h"
#include "infer/seeds/samples.h"

#include <hedgerow/learn.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

struct hr_learning {
    hr_pool *pool;
    hr_strings samples;
    hr_read_options reading;
    hr_algorithm algorithm;
    hr_variant variant;
    bool complete;
    uint64_t seed;
    const hr_model *earlier;
    hr_learning_progress_fn *progress;
    void *progress_user;
    uint64_t started;
    uint64_t figures[HR_FIGURE_TEACHER_MICROSECONDS + 1];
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
    return (size_t)figure < HR_COUNT(learning->figures) ? learning->figures[figure] : 0;
}

static uint64_t microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

static void update_figures(const struct run *run)
{
    const hr_job *job = &run->job;
    uint64_t *figures = run->learning->figures;
    hr_oracle_counts counts = hr_oracle_count(job->oracle);
    figures[HR_FIGURE_QUERIES] = counts.judged;
    figures[HR_FIGURE_QUESTIONS] = counts.asked;
    figures[HR_FIGURE_FAILURES] = counts.failed;
    figures[HR_FIGURE_ROUNDS] = job->rounds;
    figures[HR_FIGURE_STATES] = job->states;
    figures[HR_FIGURE_RULES] = job->model ? job->model->rules.count : job->states;
    figures[HR_FIGURE_MICROSECONDS] = microseconds() - run->learning->started;
    figures[HR_FIGURE_TEACHER_MICROSECONDS] = (uint64_t)(counts.teacher_seconds * 1e6);
    if (job->model) {
        figures[HR_FIGURE_KEYS] = job->model->keys.count;
        figures[HR_FIGURE_CAVEATS] = job->model->caveats.count;
        figures[HR_FIGURE_TESTS] = job->model->origin.tests;
        figures[HR_FIGURE_EXACT] = job->model->origin.claim == HR_CLAIM_EXACT;
    }
}

static void show_progress(hr_job *job, const char *phase)
{
    const struct run *run = (struct run *)job;
    if (!run->learning->progress)
        return;
    update_figures(run);
    run->learning->progress(run->learning->progress_user, run->learning, phase);
}

static void warn_of_limits(const hr_job *job)
{
    hr_oracle_counts counts = hr_oracle_count(job->oracle);
    if (counts.accepted == counts.asked && job->model->origin.claim == HR_CLAIM_TESTED)
        hr_log(job->context, HR_LOG_WARNING,
               "the teacher accepted every document, even nonsense, so the model accepts "
               "everything too; "
               "if a program only warns, give --reject-pattern");
    HR_EACH (i, &job->model->caveats) {
        const hr_caveat *caveat = &job->model->caveats.at[i];
        hr_log(job->context, HR_LOG_WARNING,
               "at %s the teacher enforces something that the model does not express\n"
               "  it accepts %s\n  it rejects %s",
               caveat->place, caveat->accepted, caveat->rejected);
    }
}

static void infer(hr_job *job, hr_algorithm algorithm)
{
    if (algorithm == HR_ALGORITHM_AUTO)
        hr_infer_factored(job);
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
                       .progress = show_progress},
                      learning};
    hr_job *job = &run.job;
    hr_samples samples = hr_samples_read(pool, &learning->samples, &learning->reading);
    job->oracle = hr_oracle_open(hr_pool_new(NULL), context, teacher);
    job->hints = hr_oracle_hints(job->oracle, pool);
    if (learning->earlier)
        hr_hint_from_model(pool, &job->hints, learning->earlier, hr_oracle_is_fast(job->oracle));
    show_progress(job, "samples");

    hr_error error;
    bool judged = hr_samples_judge(job, &samples, &error);
    bool startless = !job->accepted.count && !job->proposed.count;
    if (judged && startless && !hr_oracle_model(job->oracle))
        hr_raise(HR_ERR_TEACHER,
                 "there is no valid document to start from: give a sample, a file or "
                 "a folder, that the teacher accepts");
    learning->complete =
        (judged || !startless) && infer_within_budget(job, learning->algorithm, &error) && judged;
    if (!job->model)
        job->model = hr_model_new(pool);
    hr_origin *origin = &job->model->origin;
    hr_oracle_describe(job->oracle, job->model->pool, &origin->teachers);
    origin->algorithm = algorithms[learning->algorithm];
    origin->seed = job->seed;
    origin->queries = hr_oracle_count(job->oracle).asked;
    origin->claim = learning->complete ? origin->claim : HR_CLAIM_INCOMPLETE;
    update_figures(&run);
    warn_of_limits(job);
    hr_pool_move(job->model->pool, NULL);
    *model = job->model;
    if (!learning->complete)
        hr_raise_again(&error);
}

hr_status hr_learn(hr_context *context, hr_learning *learning, const hr_teacher *teacher,
                   hr_model **model)
{
    *model = NULL;
    memset(learning->figures, 0, sizeof learning->figures);
    learning->started = microseconds();
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        run_learning(context, learning, teacher, model);
    return hr_guard_end(&guard);
}

static void save_figures(const hr_learning *learning, const char *path)
{
    static const char *const names[] = {"queries", "questions", "failures", "rounds",
                                        "states",  "rules",     "keys",     "caveats",
                                        "tests",   NULL,        "seconds",  "teacher_seconds"};
    const uint64_t *figures = learning->figures;
    hr_text json = {.pool = hr_pool_new(NULL)};
    hr_text_add(&json, "{\n");
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        /* Written as integers, so that no locale turns the point into a comma. */
        if (i >= HR_FIGURE_MICROSECONDS)
            hr_text_printf(&json, "  \"%s\": %" PRIu64 ".%06" PRIu64 ",\n", names[i],
                           figures[i] / 1000000, figures[i] % 1000000);
        else if (names[i])
            hr_text_printf(&json, "  \"%s\": %" PRIu64 ",\n", names[i], figures[i]);
    }
    hr_text_printf(&json, "  \"claim\": \"%s\"\n}\n",
                   !learning->complete        ? "incomplete"
                   : figures[HR_FIGURE_EXACT] ? "exact"
                                              : "tested");
    hr_file_write(path, json.bytes, json.length);
}

hr_status hr_learning_save_figures(hr_context *context, const hr_learning *learning,
                                   const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        save_figures(learning, path);
    return hr_guard_end(&guard);
}
