/* SPDX-License-Identifier: MIT */
/* What a user must hear at the end of a run about how far the model can be trusted. */
#ifndef HR_INFER_VERDICTS_FINDINGS_H
#define HR_INFER_VERDICTS_FINDINGS_H

#include "infer/job/job.h"

/* Warns of each teacher that accepts nonsense and has rejected nothing. It may ask such a teacher
 * one question. */
void hr_warn_of_lenient_teachers(const hr_job *job);
/* Logs job->model's caveats, and the rules that are weakly tested. */
void hr_log_findings(const hr_job *job);

#endif
