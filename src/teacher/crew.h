/* SPDX-License-Identifier: MIT */
/* A fixed set of workers. Worker 0 is whichever outside thread has entered; the others are threads
 * of the crew's own. */
#ifndef HR_TEACHER_CREW_H
#define HR_TEACHER_CREW_H

#include "base/pool.h"

#include <stdbool.h>

typedef struct hr_crew hr_crew;

/* Freeing the pool ends the threads. */
hr_crew *hr_crew_new(hr_pool *pool, size_t workers);
/* Returns the calling thread's number as a worker. An outside thread waits its turn to be worker
 * 0. Each call is paired with one of hr_crew_leave, and the pairs may nest. */
size_t hr_crew_enter(hr_crew *crew);
void hr_crew_leave(hr_crew *crew, size_t worker);
/* As hr_oracle_run. The calling worker does all the tasks itself if the others are busy with a
 * run already, or if not `parallel`. */
void hr_crew_run(hr_crew *crew, bool parallel, size_t count, void (*task)(void *user, size_t index),
                 void *user);

#endif
