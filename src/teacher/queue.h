/* SPDX-License-Identifier: MIT */
/* Shares a few conjunctions among many threads, for teachers that take many files in one call.
 * Whoever finds a conjunction free takes along the questions that the others have queued meanwhile.
 */
#ifndef HR_TEACHER_QUEUE_H
#define HR_TEACHER_QUEUE_H

#include "teacher/conjunction.h"

typedef struct hr_queue hr_queue;

hr_queue *hr_queue_new(hr_pool *pool, hr_conjunction *const *conjunctions, size_t count,
                       size_t batch);
/* As hr_conjunction_judge, for at most `batch` questions. */
const hr_error *hr_queue_judge(hr_queue *queue, hr_question *const *questions, size_t count);

#endif
