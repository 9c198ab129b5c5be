/* SPDX-License-Identifier: MIT */
/* Checking many files. Threads take them in batches, and the caller's thread hands on the reports
 * in order. Only a few batches may wait for their turn, which bounds the memory. */
#include "base/context.h"
#include "base/host.h"
#include "base/walk.h"
#include "check/checker.h"

#include <unistd.h>

#define LARGEST_BATCH 128
#define BATCHES_PER_WORKER 16
#define MOST_WORKERS 256

struct hr_corpus {
    hr_pool *pool;
    hr_walk_options filter;
    hr_strings files;
    size_t passed_over;
};

struct batch {
    hr_pool *pool;
    hr_report *reports;
    size_t count;
    bool done;
};

struct crew {
    const hr_strings *files;
    size_t batch_size, batch_count;
    struct batch *window; /* batch n is at n % window_size */
    size_t window_size;

    pthread_mutex_t lock; /* guards the rest, and each batch's `done` */
    pthread_cond_t changed;
    size_t taken, delivered;
    bool stopped;
    const hr_error *failure;
};

struct worker {
    struct crew *crew;
    hr_validator *validator;
    pthread_t thread;
    hr_error error;
};

static hr_corpus *make_corpus(void)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_corpus *corpus = HR_NEW(pool, hr_corpus);
    corpus->pool = pool;
    hr_pool_move(pool, NULL);
    return corpus;
}

hr_status hr_corpus_new(hr_context *context, hr_corpus **corpus)
{
    *corpus = NULL;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        *corpus = make_corpus();
    return hr_guard_end(&guard);
}

void hr_corpus_free(hr_corpus *corpus)
{
    if (corpus)
        hr_pool_free(corpus->pool);
}

static hr_status add_pattern(hr_context *context, hr_pool *pool, hr_strings *patterns,
                             const char *pattern)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        HR_PUSH(pool, patterns, hr_strdup(pool, pattern));
    return hr_guard_end(&guard);
}

hr_status hr_corpus_include(hr_context *context, hr_corpus *corpus, const char *pattern)
{
    return add_pattern(context, corpus->pool, &corpus->filter.include, pattern);
}

hr_status hr_corpus_exclude(hr_context *context, hr_corpus *corpus, const char *pattern)
{
    return add_pattern(context, corpus->pool, &corpus->filter.exclude, pattern);
}

hr_status hr_corpus_add(hr_context *context, hr_corpus *corpus, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        corpus->passed_over += hr_walk(corpus->pool, path, &corpus->filter, &corpus->files);
    return hr_guard_end(&guard);
}

size_t hr_corpus_count(const hr_corpus *corpus)
{
    return corpus->files.count;
}

size_t hr_corpus_passed_over(const hr_corpus *corpus)
{
    return corpus->passed_over;
}

static hr_report copy_report(hr_pool *pool, const hr_report *report, const char *path)
{
    const hr_fault **faults = HR_ARRAY(pool, const hr_fault *, report->count);
    HR_EACH (i, report) {
        hr_fault fault = *report->faults[i];
        fault.cause = hr_strdup(pool, fault.cause);
        fault.message = hr_strdup(pool, fault.message);
        fault.assertions = hr_strdup(pool, fault.assertions);
        fault.path = fault.path == report->path ? path : hr_strdup(pool, fault.path);
        faults[i] = hr_copy(pool, &fault, 1, sizeof fault);
    }
    return (hr_report){path, report->finding, faults, report->count, report->truncated};
}

/* The number of the next batch, or `batch_count` if there is no more to do. */
static size_t take_batch(struct crew *crew, struct batch *finished)
{
    pthread_mutex_lock(&crew->lock);
    if (finished) {
        finished->done = true;
        pthread_cond_broadcast(&crew->changed);
    }
    while (!crew->stopped && crew->taken == crew->delivered + crew->window_size)
        pthread_cond_wait(&crew->changed, &crew->lock);
    size_t number =
        crew->stopped || crew->taken == crew->batch_count ? crew->batch_count : crew->taken++;
    pthread_mutex_unlock(&crew->lock);
    return number;
}

static void work_batches(struct worker *worker)
{
    struct crew *crew = worker->crew;
    struct batch *batch = NULL;
    for (size_t number; (number = take_batch(crew, batch)) < crew->batch_count;) {
        size_t first = number * crew->batch_size, left = crew->files->count - first;
        batch = &crew->window[number % crew->window_size];
        hr_pool_clear(batch->pool);
        batch->count = left < crew->batch_size ? left : crew->batch_size;
        batch->reports = HR_ARRAY(batch->pool, hr_report, batch->count);
        HR_EACH (i, batch) {
            const char *path = crew->files->at[first + i];
            batch->reports[i] =
                copy_report(batch->pool, hr_validate(worker->validator, path, NULL, 0), path);
        }
    }
}

static void stop_crew(struct crew *crew, const hr_error *failure)
{
    pthread_mutex_lock(&crew->lock);
    crew->stopped = true;
    if (!crew->failure)
        crew->failure = failure;
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
}

static void *run_worker(void *argument)
{
    struct worker *worker = argument;
    hr_guard guard;
    if (HR_TRY(&guard, &worker->error))
        work_batches(worker);
    if (hr_guard_end(&guard) != HR_OK)
        stop_crew(worker->crew, &worker->error);
    return NULL;
}

static bool deliver_report(hr_report_fn *receive, void *user, const hr_report *report)
{
    bool go_on;
    HR_FOR_HOST(go_on = receive(user, report));
    return go_on;
}

static void deliver_batches(struct crew *crew, hr_report_fn *receive, void *user)
{
    for (size_t number = 0; number < crew->batch_count; number++) {
        struct batch *batch = &crew->window[number % crew->window_size];
        pthread_mutex_lock(&crew->lock);
        while (!batch->done && !crew->stopped)
            pthread_cond_wait(&crew->changed, &crew->lock);
        bool done = batch->done;
        pthread_mutex_unlock(&crew->lock);
        if (!done)
            return;
        HR_EACH (i, batch)
            if (!deliver_report(receive, user, &batch->reports[i]))
                return;
        pthread_mutex_lock(&crew->lock);
        batch->done = false;
        crew->delivered++;
        pthread_cond_broadcast(&crew->changed);
        pthread_mutex_unlock(&crew->lock);
    }
}

/* Returns false, having checked nothing, if no thread could be started. */
static bool check_in_parallel(hr_checker *checker, const hr_strings *files, size_t jobs,
                              hr_report_fn *receive, void *user)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct crew crew = {.files = files,
                        .window_size = jobs * BATCHES_PER_WORKER,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER};
    size_t share = files->count / (4 * crew.window_size) + 1;
    crew.batch_size = share < LARGEST_BATCH ? share : LARGEST_BATCH;
    crew.batch_count = (files->count + crew.batch_size - 1) / crew.batch_size;
    crew.window = HR_ARRAY(pool, struct batch, crew.window_size);
    for (size_t i = 0; i < crew.window_size; i++)
        crew.window[i].pool = hr_pool_new(pool);
    struct worker *workers = HR_ARRAY(pool, struct worker, jobs);
    for (size_t i = 0; i < jobs; i++) {
        workers[i].crew = &crew;
        workers[i].validator =
            hr_validator_new(hr_pool_new(pool), checker->keeper.model, &checker->keeper.options);
    }

    size_t started = 0;
    while (started < jobs &&
           pthread_create(&workers[started].thread, NULL, run_worker, &workers[started]) == 0)
        started++;
    if (started)
        deliver_batches(&crew, receive, user);
    stop_crew(&crew, NULL);
    for (size_t i = 0; i < started; i++) {
        pthread_join(workers[i].thread, NULL);
        HR_EACH (rule, &checker->keeper.model->rules)
            checker->used[rule] |= workers[i].validator->used[rule];
    }
    pthread_cond_destroy(&crew.changed);
    pthread_mutex_destroy(&crew.lock);
    if (crew.failure)
        hr_raise_again(crew.failure);
    return started > 0;
}

static void check_files(hr_checker *checker, const hr_strings *files, hr_report_fn *receive,
                        void *user)
{
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    size_t jobs = checker->keeper.options.jobs ? checker->keeper.options.jobs
                  : processors > 1             ? (size_t)processors
                                               : 1;
    jobs = jobs < MOST_WORKERS ? jobs : MOST_WORKERS;
    jobs = jobs < files->count ? jobs : files->count;
    if (jobs > 1 && check_in_parallel(checker, files, jobs, receive, user))
        return;
    HR_EACH (i, files)
        if (!deliver_report(receive, user,
                            hr_keeper_validate(&checker->keeper, files->at[i], NULL, 0)))
            return;
}

hr_status hr_check_corpus(hr_context *context, hr_checker *checker, const hr_corpus *corpus,
                          hr_report_fn *receive, void *user)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        check_files(checker, &corpus->files, receive, user);
    return hr_guard_end(&guard);
}
