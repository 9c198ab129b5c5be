/* SPDX-License-Identifier: MIT */
/* Learning that starts from a teacher's own reading of its schema. docs/reference.md describes it.
 */
#ifndef HR_INFER_REFERENCE_REFERENCE_H
#define HR_INFER_REFERENCE_REFERENCE_H

#include "infer/job/job.h"

/* Sets job->reference to that of the first teacher that has one. */
void hr_find_reference(hr_job *job);

/* Tests job->reference against its own teacher alone, relearns where they disagree, and leaves the
 * result in job->model, even if it raises HR_ERR_BUDGET. Returns false if the teacher accepts
 * something that no change to one rule explains, so that the reference cannot be trusted. */
bool hr_confirm_reference(hr_job *job);
/* For teachers that may judge otherwise than job->model, a confirmed reference: runs the default
 * learner, and keeps of the reference all that the teachers bear out. */
void hr_infer_beyond_reference(hr_job *job);
/* The same for job->earlier, after the default learner has run. */
void hr_keep_earlier(hr_job *job);

/* Adds the hints that the table mode needs, and sets job->reference to its equivalence oracle: the
 * reference as far as the validator bears it out, or NULL if it has no say alone. */
void hr_prepare_table(hr_job *job);

/* Logs the departures and approximations of job->model. */
void hr_report_reference(const hr_job *job);

#endif
