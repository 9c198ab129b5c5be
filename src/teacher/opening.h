/* SPDX-License-Identifier: MIT */
/* Opening a teacher that cannot be interrupted, as libxml2 cannot while it compiles a schema. */
#ifndef HR_TEACHER_OPENING_H
#define HR_TEACHER_OPENING_H

#include "teacher/instance.h"

/* As hr_instance_open, but raises as soon as the run is over or the teacher's time-out has passed.
 * The plugin is then left to finish on a thread of its own, which closes it. */
hr_instance *hr_open_watched(hr_pool *pool, const hr_session *session, const hr_member *member,
                             hr_instance_role role);

#endif
