/* SPDX-License-Identifier: MIT */
/* The figures of a run, and the JSON that --stats writes. */
#ifndef HR_INFER_STATISTICS_H
#define HR_INFER_STATISTICS_H

#include "infer/job/job.h"

#include <hedgerow/learn.h>

typedef struct hr_statistics {
    uint64_t started;
    uint64_t figures[HR_FIGURE_CAPTURED + 1];
    hr_strategy_tallies tallies;
    bool complete;
} hr_statistics;

/* Forgets any earlier run, and starts the clock. */
void hr_statistics_start(hr_statistics *statistics, hr_pool *pool);
void hr_statistics_update(hr_statistics *statistics, const hr_job *job);
void hr_statistics_save(const hr_statistics *statistics, const char *path);

#endif
