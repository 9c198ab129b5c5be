/* SPDX-License-Identifier: MIT */
/* A fixed set of workers. Worker 0 is whichever outside thread has entered; the others are threads
 * of its own. */
#ifndef HR_TEACHER_WORKERS_H
#define HR_TEACHER_WORKERS_H

#include "base/pool.h"

#include <stdbool.h>

typedef struct hr_worker_pool hr_worker_pool;

/* Freeing the pool ends the threads. */
hr_worker_pool *hr_workers_new(hr_pool *pool, size_t count);
/* Returns the calling thread's number as a worker. An outside thread waits its turn to be worker
 * 0. Each call is paired with one of hr_workers_leave, and the pairs may nest. */
size_t hr_workers_enter(hr_worker_pool *workers);
void hr_workers_leave(hr_worker_pool *workers, size_t worker);
/* As hr_oracle_run. The calling worker does all the tasks itself if the others are busy with a
 * run already, or if not `parallel`. */
void hr_workers_run(hr_worker_pool *workers, bool parallel, size_t count,
                    void (*task)(void *user, size_t index), void *user);

#endif
