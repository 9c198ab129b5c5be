/* SPDX-License-Identifier: MIT */
#include "teacher/workers.h"

#include "base/error.h"
#include "teacher/thread.h"

#include <stdatomic.h>
#include <stdint.h>

struct job {
    void (*task)(void *user, size_t index);
    void *user;
    size_t count;
    atomic_size_t next;
    size_t first_failed; /* this and `error` are under the workers' lock */
    hr_error error;
};

struct worker {
    hr_worker_pool *workers;
    pthread_t thread;
    bool started;
    size_t depth;   /* of hr_workers_enter, for worker 0 */
    hr_error error; /* its size also keeps the workers out of each other's cache lines */
};

struct hr_worker_pool {
    struct worker *at;
    size_t count;
    pthread_key_t self;
    pthread_mutex_t door; /* held by worker 0 */
    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t posted, finished;
    struct job *job; /* only worker 0 changes it */
    size_t helping;
    bool closing;
};

static hr_status attempt_task(const struct job *job, size_t index, hr_error *error)
{
    hr_guard guard;
    if (HR_TRY(&guard, error))
        job->task(job->user, index);
    return hr_guard_end(&guard);
}

/* Tasks are taken in order, so every task before a failed one has started, and will finish. After
 * an error from which the caller could recover, the later ones all run too: which of them had
 * started would depend on timing. */
static void work_on(struct job *job, struct worker *worker)
{
    for (size_t index; (index = atomic_fetch_add(&job->next, 1)) < job->count;) {
        hr_status status = attempt_task(job, index, &worker->error);
        if (status == HR_OK)
            continue;
        if (status == HR_ERR_BUDGET || status == HR_ERR_TEACHER || status == HR_ERR_MEMORY)
            job->next = job->count;
        pthread_mutex_lock(&worker->workers->lock);
        if (index < job->first_failed) {
            job->first_failed = index;
            job->error = worker->error;
        }
        pthread_mutex_unlock(&worker->workers->lock);
    }
}

static void *serve(void *argument)
{
    struct worker *worker = argument;
    hr_worker_pool *workers = worker->workers;
    if (pthread_setspecific(workers->self, worker) != 0)
        return NULL;
    pthread_mutex_lock(&workers->lock);
    while (!workers->closing) {
        struct job *job = workers->job;
        if (!job || job->next >= job->count) {
            pthread_cond_wait(&workers->posted, &workers->lock);
            continue;
        }
        workers->helping++;
        pthread_mutex_unlock(&workers->lock);
        work_on(job, worker);
        pthread_mutex_lock(&workers->lock);
        if (--workers->helping == 0)
            pthread_cond_signal(&workers->finished);
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

static void dismiss(void *argument)
{
    hr_worker_pool *workers = argument;
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->posted);
    pthread_mutex_unlock(&workers->lock);
    HR_EACH (i, workers)
        if (workers->at[i].started)
            pthread_join(workers->at[i].thread, NULL);
    pthread_key_delete(workers->self);
    pthread_mutex_destroy(&workers->door);
    pthread_mutex_destroy(&workers->lock);
    pthread_cond_destroy(&workers->posted);
    pthread_cond_destroy(&workers->finished);
}

hr_worker_pool *hr_workers_new(hr_pool *pool, size_t count)
{
    hr_worker_pool *workers = HR_NEW(pool, hr_worker_pool);
    workers->at = HR_ARRAY(pool, struct worker, count);
    workers->count = count;
    if (pthread_key_create(&workers->self, NULL) != 0)
        hr_raise(HR_ERR_MEMORY, "out of thread-specific keys");
    pthread_mutex_init(&workers->door, NULL);
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->posted, NULL);
    pthread_cond_init(&workers->finished, NULL);
    hr_pool_defer(pool, dismiss, workers);
    /* The work of a thread that cannot start falls to the others. */
    HR_EACH (i, workers) {
        struct worker *worker = &workers->at[i];
        worker->workers = workers;
        worker->started = i > 0 && hr_thread_start(&worker->thread, serve, worker);
    }
    return workers;
}

size_t hr_workers_enter(hr_worker_pool *workers)
{
    struct worker *worker = pthread_getspecific(workers->self);
    if (!worker) {
        worker = workers->at;
        if (pthread_setspecific(workers->self, worker) != 0)
            hr_raise(HR_ERR_MEMORY, "out of memory");
        pthread_mutex_lock(&workers->door);
    }
    if (worker == workers->at)
        worker->depth++;
    return (size_t)(worker - workers->at);
}

void hr_workers_leave(hr_worker_pool *workers, size_t worker)
{
    if (worker == 0 && --workers->at->depth == 0) {
        pthread_setspecific(workers->self, NULL);
        pthread_mutex_unlock(&workers->door);
    }
}

static void share_job(hr_worker_pool *workers, struct job *job)
{
    pthread_mutex_lock(&workers->lock);
    workers->job = job;
    for (size_t i = 1; i < job->count && i < workers->count; i++)
        pthread_cond_signal(&workers->posted);
    pthread_mutex_unlock(&workers->lock);
    work_on(job, workers->at);
    pthread_mutex_lock(&workers->lock);
    workers->job = NULL;
    while (workers->helping)
        pthread_cond_wait(&workers->finished, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}

void hr_workers_run(hr_worker_pool *workers, bool parallel, size_t count,
                    void (*task)(void *user, size_t index), void *user)
{
    struct job job = {.task = task, .user = user, .count = count, .first_failed = SIZE_MAX};
    size_t self = hr_workers_enter(workers);
    if (parallel && count > 1 && self == 0 && !workers->job)
        share_job(workers, &job);
    else
        work_on(&job, &workers->at[self]);
    hr_workers_leave(workers, self);
    if (job.first_failed != SIZE_MAX)
        hr_raise_again(&job.error);
}
