/* SPDX-License-Identifier: MIT */
/* A plugin in a process of its own, where it can be stopped and may crash. */
#ifndef HR_TEACHER_ISOLATE_H
#define HR_TEACHER_ISOLATE_H

#include "teacher/instance.h"

#include <pthread.h>

typedef struct hr_isolate hr_isolate;

/* The process is forked when it is needed, while holding `opening`. Freeing the pool ends it. */
hr_isolate *hr_isolate_new(hr_pool *pool, const hr_session *session, const hr_member *member,
                           pthread_mutex_t *opening);
/* As hr_instance_judge. */
void hr_isolate_judge(hr_isolate *isolate, hr_question *const *questions, size_t count);

#endif
