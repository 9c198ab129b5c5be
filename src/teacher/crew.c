/* SPDX-License-Identifier: MIT */
#include "teacher/crew.h"

#include "base/error.h"
#include "teacher/thread.h"

#include <stdatomic.h>
#include <stdint.h>

struct job {
    void (*task)(void *user, size_t index);
    void *user;
    size_t count;
    atomic_size_t next;
    size_t first_failed; /* this and `error` are under the crew's lock */
    hr_error error;
};

struct worker {
    hr_crew *crew;
    pthread_t thread;
    bool started;
    size_t depth;   /* of hr_crew_enter, for worker 0 */
    hr_error error; /* its size also keeps the workers out of each other's cache lines */
};

struct hr_crew {
    struct worker *workers;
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
        pthread_mutex_lock(&worker->crew->lock);
        if (index < job->first_failed) {
            job->first_failed = index;
            job->error = worker->error;
        }
        pthread_mutex_unlock(&worker->crew->lock);
    }
}

static void *serve(void *argument)
{
    struct worker *worker = argument;
    hr_crew *crew = worker->crew;
    if (pthread_setspecific(crew->self, worker) != 0)
        return NULL;
    pthread_mutex_lock(&crew->lock);
    while (!crew->closing) {
        struct job *job = crew->job;
        if (!job || job->next >= job->count) {
            pthread_cond_wait(&crew->posted, &crew->lock);
            continue;
        }
        crew->helping++;
        pthread_mutex_unlock(&crew->lock);
        work_on(job, worker);
        pthread_mutex_lock(&crew->lock);
        if (--crew->helping == 0)
            pthread_cond_signal(&crew->finished);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void dismiss(void *argument)
{
    hr_crew *crew = argument;
    pthread_mutex_lock(&crew->lock);
    crew->closing = true;
    pthread_cond_broadcast(&crew->posted);
    pthread_mutex_unlock(&crew->lock);
    HR_EACH (i, crew)
        if (crew->workers[i].started)
            pthread_join(crew->workers[i].thread, NULL);
    pthread_key_delete(crew->self);
    pthread_mutex_destroy(&crew->door);
    pthread_mutex_destroy(&crew->lock);
    pthread_cond_destroy(&crew->posted);
    pthread_cond_destroy(&crew->finished);
}

hr_crew *hr_crew_new(hr_pool *pool, size_t workers)
{
    hr_crew *crew = HR_NEW(pool, hr_crew);
    crew->workers = HR_ARRAY(pool, struct worker, workers);
    crew->count = workers;
    if (pthread_key_create(&crew->self, NULL) != 0)
        hr_raise(HR_ERR_MEMORY, "out of thread-specific keys");
    pthread_mutex_init(&crew->door, NULL);
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->posted, NULL);
    pthread_cond_init(&crew->finished, NULL);
    hr_pool_defer(pool, dismiss, crew);
    /* The work of a thread that cannot start falls to the others. */
    HR_EACH (i, crew) {
        struct worker *worker = &crew->workers[i];
        worker->crew = crew;
        worker->started = i > 0 && hr_thread_start(&worker->thread, serve, worker);
    }
    return crew;
}

size_t hr_crew_enter(hr_crew *crew)
{
    struct worker *worker = pthread_getspecific(crew->self);
    if (!worker) {
        worker = crew->workers;
        if (pthread_setspecific(crew->self, worker) != 0)
            hr_raise(HR_ERR_MEMORY, "out of memory");
        pthread_mutex_lock(&crew->door);
    }
    if (worker == crew->workers)
        worker->depth++;
    return (size_t)(worker - crew->workers);
}

void hr_crew_leave(hr_crew *crew, size_t worker)
{
    if (worker == 0 && --crew->workers->depth == 0) {
        pthread_setspecific(crew->self, NULL);
        pthread_mutex_unlock(&crew->door);
    }
}

static void share_job(hr_crew *crew, struct job *job)
{
    pthread_mutex_lock(&crew->lock);
    crew->job = job;
    for (size_t i = 1; i < job->count && i < crew->count; i++)
        pthread_cond_signal(&crew->posted);
    pthread_mutex_unlock(&crew->lock);
    work_on(job, crew->workers);
    pthread_mutex_lock(&crew->lock);
    crew->job = NULL;
    while (crew->helping)
        pthread_cond_wait(&crew->finished, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

void hr_crew_run(hr_crew *crew, bool parallel, size_t count, void (*task)(void *user, size_t index),
                 void *user)
{
    struct job job = {.task = task, .user = user, .count = count, .first_failed = SIZE_MAX};
    size_t self = hr_crew_enter(crew);
    if (parallel && count > 1 && self == 0 && !crew->job)
        share_job(crew, &job);
    else
        work_on(&job, &crew->workers[self]);
    hr_crew_leave(crew, self);
    if (job.first_failed != SIZE_MAX)
        hr_raise_again(&job.error);
}
