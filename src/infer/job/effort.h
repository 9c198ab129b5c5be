/* SPDX-License-Identifier: MIT */
/* How far learning goes: much further when a query takes microseconds. Effort depends on what the
 * teacher declares, never on a clock, so that a run can be repeated. */
#ifndef HR_INFER_JOB_EFFORT_H
#define HR_INFER_JOB_EFFORT_H

#include "teacher/oracle.h"

/* A budget that never runs out, and that can still be added to. */
#define HR_ALL ((size_t)1 << 30)

typedef enum hr_teacher_kind {
    HR_SLOW_TEACHER,
    HR_FAST_TEACHER,
    HR_TEACHER_KINDS
} hr_teacher_kind;

typedef struct hr_effort {
    hr_teacher_kind kind; /* the column of a table of budgets */
#define HR_BUDGET(name, slow, fast) size_t name;
#include "infer/job/effort.def"
#undef HR_BUDGET
} hr_effort;

extern const hr_effort hr_efforts[HR_TEACHER_KINDS];

const hr_effort *hr_effort_for(const hr_oracle *oracle);

#endif
