/* SPDX-License-Identifier: MIT */
/* A panel is one instance of every teacher; there is one panel for each job. */
#ifndef HR_TEACHER_PANEL_H
#define HR_TEACHER_PANEL_H

#include "teacher/instance.h"

typedef struct hr_panel hr_panel;

/* `members` are in the order in which they are asked. The first panel of a run is opened at once,
 * and the others when first used, one at a time under `opening`. */
hr_panel *hr_panel_new(hr_pool *pool, const hr_session *session, const hr_member *members,
                       size_t count, pthread_mutex_t *opening, bool first);
/* An instance of the first panel. */
hr_instance *hr_panel_instance(const hr_panel *panel, size_t member);
/* Puts each question to the teachers until one does not accept it. Never raises: it returns NULL,
 * or an error that lasts as long as the panel, and that every later call returns too. */
const hr_error *hr_panel_judge(hr_panel *panel, hr_question *const *questions, size_t count);

/* Any thread may call the following. */

/* How many documents it has judged. */
uint64_t hr_panel_judged(const hr_panel *panel);
/* A number that grows when a teacher is called and when it returns, and is odd in between. */
uint64_t hr_panel_step(const hr_panel *panel);
/* If the panel is still at that step, in a teacher that cannot be stopped, warns and shows the
 * document. Never raises. */
void hr_panel_report_stuck(hr_panel *panel, uint64_t step, double seconds);

#endif
