/* SPDX-License-Identifier: MIT */
/* Learning a teacher's assertions one by one, on top of a grammar. docs/schematron.md describes it.
 */
#ifndef HR_INFER_ASSERTIONS_ASSERTIONS_H
#define HR_INFER_ASSERTIONS_ASSERTIONS_H

#include "infer/job/job.h"

/* Whether the teachers demand more than job->reference does, and all of that by assertions. */
bool hr_rest_are_assertions(const hr_job *job);
/* Narrows job->model by what the assertions reject, and lists them in it. If it raises
 * HR_ERR_BUDGET, the model lists them as not studied. */
void hr_infer_assertions(hr_job *job);
/* Logs how far job->model captures each assertion. */
void hr_report_assertions(const hr_job *job);

#endif
