/* SPDX-License-Identifier: MIT */
/* A conjunction is one instance of every teacher; there is one conjunction for each job. */
#ifndef HR_TEACHER_CONJUNCTION_H
#define HR_TEACHER_CONJUNCTION_H

#include "teacher/instance.h"

typedef struct hr_conjunction hr_conjunction;

/* `members` are in the order in which they are asked. The first conjunction of a run is opened at
 * once, and the others when first used, one at a time under `opening`. */
hr_conjunction *hr_conjunction_new(hr_pool *pool, const hr_session *session,
                                   const hr_member *members, size_t count, pthread_mutex_t *opening,
                                   bool first);
/* An instance of the first conjunction. */
hr_instance *hr_conjunction_instance(const hr_conjunction *conjunction, size_t member);
/* Puts each question to the teachers until one does not accept it. Never raises: it returns NULL,
 * or an error that lasts as long as the conjunction, and that every later call returns too. */
const hr_error *hr_conjunction_judge(hr_conjunction *conjunction, hr_question *const *questions,
                                     size_t count);

/* Any thread may call the following. */

/* How many documents it has judged. */
uint64_t hr_conjunction_judged(const hr_conjunction *conjunction);
/* Whether that teacher has failed to accept any. */
bool hr_conjunction_has_rejected(const hr_conjunction *conjunction, size_t member);
/* A number that grows when a teacher is called and when it returns, and is odd in between. */
uint64_t hr_conjunction_step(const hr_conjunction *conjunction);
/* If the conjunction is still at that step, in a teacher that cannot be stopped, warns and shows
 * the document. Never raises. */
void hr_conjunction_report_stuck(hr_conjunction *conjunction, uint64_t step, double seconds);

#endif
