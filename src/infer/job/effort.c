/* SPDX-License-Identifier: MIT */
#include "infer/job/effort.h"

const hr_effort hr_efforts[HR_TEACHER_KINDS] = {{
                                                    HR_SLOW_TEACHER,
#define HR_BUDGET(name, slow, fast) slow,
#include "infer/job/effort.def"
#undef HR_BUDGET
                                                },
                                                {
                                                    HR_FAST_TEACHER,
#define HR_BUDGET(name, slow, fast) fast,
#include "infer/job/effort.def"
#undef HR_BUDGET
                                                }};

const hr_effort *hr_effort_for(const hr_oracle *oracle)
{
    return &hr_efforts[hr_oracle_is_fast(oracle) ? HR_FAST_TEACHER : HR_SLOW_TEACHER];
}
