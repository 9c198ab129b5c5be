/* SPDX-License-Identifier: MIT */
/* Documents on which a teacher crashed or hung. Callers hold oracle->failures.lock, so that one
 * fault that several workers meet is shrunk once. */
#ifndef HR_TEACHER_FAILURE_H
#define HR_TEACHER_FAILURE_H

#include "teacher/state.h"

/* Whether the failure needs no more attention: it looks like one that was reported, or too many
 * have been. */
bool hr_failure_is_old(hr_oracle *oracle, const hr_question *question);
/* Shrinks, saves and reports the document. */
void hr_failure_report(hr_oracle *oracle, const hr_question *question);
/* Saves and reports the first document of the run that failed once and was then answered. */
void hr_failure_report_hiccup(hr_oracle *oracle, const hr_question *question);

#endif
