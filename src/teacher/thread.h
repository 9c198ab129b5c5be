/* SPDX-License-Identifier: MIT */
/* Threads, locks and the clock, in terms of pools and guards. */
#ifndef HR_TEACHER_THREAD_H
#define HR_TEACHER_THREAD_H

#include "base/pool.h"

#include <pthread.h>
#include <stdbool.h>

/* Starts a thread that takes no signals and has the stack that the deepest tree needs. */
bool hr_thread_start(pthread_t *thread, void *(*run)(void *), void *argument);
/* Locks the mutex until the returned pool is freed, as a raise does too. */
hr_pool *hr_hold(pthread_mutex_t *mutex);
/* A mutex that is destroyed with the pool. */
pthread_mutex_t *hr_mutex_new(hr_pool *pool);
/* Seconds on a clock that never jumps. */
double hr_now(void);

#endif
