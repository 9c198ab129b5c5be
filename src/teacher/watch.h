/* SPDX-License-Identifier: MIT */
/* The thread that keeps time for an oracle, so that no query has to read a clock. It samples the
 * time spent in teachers, ends the run at its time limit, flushes the cache, and warns of a
 * teacher that is stuck. */
#ifndef HR_TEACHER_WATCH_H
#define HR_TEACHER_WATCH_H

#include "teacher/state.h"

/* `started` is when the time limit began, by hr_now. Freeing the pool ends the thread. */
void hr_watch_start(hr_pool *pool, hr_oracle *oracle, double started);

#endif
