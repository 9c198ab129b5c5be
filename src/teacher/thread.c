/* SPDX-License-Identifier: MIT */
#include "teacher/thread.h"

#include <signal.h>
#include <time.h>

enum {
    STACK_BYTES = 8 << 20
};

bool hr_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t all, before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    sigdelset(&all, SIGBUS);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool started = pthread_create(thread, &attributes, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

static void unlock(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

hr_pool *hr_hold(pthread_mutex_t *mutex)
{
    hr_pool *held = hr_pool_new(NULL);
    pthread_mutex_lock(mutex);
    hr_pool_defer(held, unlock, mutex);
    return held;
}

static void destroy(void *mutex)
{
    pthread_mutex_destroy(mutex);
}

pthread_mutex_t *hr_mutex_new(hr_pool *pool)
{
    pthread_mutex_t *mutex = HR_NEW(pool, pthread_mutex_t);
    pthread_mutex_init(mutex, NULL);
    hr_pool_defer(pool, destroy, mutex);
    return mutex;
}

double hr_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
