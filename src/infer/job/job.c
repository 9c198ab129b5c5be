/* SPDX-License-Identifier: MIT */
#include "infer/job/job.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

/* Whether the name is "local" or "{uri}local". */
static bool is_written_as(const hr_name *name, const char *text)
{
    const char *brace = *text == '{' ? strrchr(text, '}') : NULL;
    if (!brace)
        return strcmp(name->local, text) == 0;
    size_t length = (size_t)(brace - text) - 1;
    return strlen(name->uri) == length && strncmp(name->uri, text + 1, length) == 0 &&
           strcmp(name->local, brace + 1) == 0;
}

bool hr_may_be_root(const hr_strings *roots, const hr_name *name)
{
    HR_EACH (i, roots)
        if (is_written_as(name, roots->at[i]))
            return true;
    return roots->count == 0;
}

uint64_t hr_microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

void hr_job_report(hr_job *job, const char *step)
{
    if (hr_logs(job->context, HR_LOG_TRACE)) {
        hr_oracle_counts counts = hr_oracle_count(job->oracle);
        hr_log(job->context, HR_LOG_TRACE,
               "step: %s, after %" PRIu64 " queries (%.3f s), with %" PRIu64 " states", step,
               counts.asked, counts.teacher_seconds, job->states);
    }
    job->progress(job, step);
    hr_oracle_check(job->oracle);
}
