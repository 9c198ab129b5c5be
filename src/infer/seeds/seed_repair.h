/* SPDX-License-Identifier: MIT */
/* One teacher's hinted document may be rejected by another, which wants more of it: a schema shows
 * an attribute by itself, say, and an assertion demands a child beside it. */
#ifndef HR_INFER_SEEDS_SEED_REPAIR_H
#define HR_INFER_SEEDS_SEED_REPAIR_H

#include "infer/job/job.h"

/* Enriches the job's declined documents at random, with parts of the other hinted documents and
 * with hinted words, and adds those that the teacher then accepts to the proposed ones. Does the
 * same to show each hinted attribute that no accepted document has. */
void hr_repair_seeds(hr_job *job);

#endif
