/* SPDX-License-Identifier: MIT */
/* The documents that learning starts from: the user's, the teacher's, and an earlier model's. */
#ifndef HR_INFER_SEEDS_SAMPLES_H
#define HR_INFER_SEEDS_SAMPLES_H

#include "infer/job/job.h"
#include "xml/read.h"

typedef struct hr_sample {
    const char *path;
    const hr_node *literal;
    const hr_node *named; /* NULL if it uses a prefix that it does not declare */
} hr_sample;

typedef HR_VEC(hr_sample) hr_samples;

/* Raises if a file cannot be read or is not well-formed. */
hr_samples hr_samples_read(hr_pool *pool, const hr_strings *paths, const hr_read_options *options);
/* Finds out how the teacher reads names, has it judge every document, and fills in the job's
 * `hints`, `literal_names`, `ignored`, `roots` and lists of documents. Raises if the teacher
 * rejects every sample. If a budget runs out, returns false with the reason in `error`; samples
 * without a verdict then count as accepted. */
bool hr_samples_judge(hr_job *job, const hr_samples *samples, hr_error *error);
/* With a reference, the hints are left out of that. This adds them, for a learner that needs them.
 */
void hr_samples_add_hints(hr_job *job);
/* Gives job->model a few values for each attribute and text, from the accepted samples. */
void hr_keep_examples(hr_job *job);

#endif
