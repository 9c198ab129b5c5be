/* SPDX-License-Identifier: MIT */
/* The inside of hr_context. */
#ifndef HR_BASE_CONTEXT_H
#define HR_BASE_CONTEXT_H

#include "base/error.h"

#include <pthread.h>

struct hr_context {
    hr_error error;
    hr_log_fn *log;
    void *log_user;
    hr_log_level log_level;
    pthread_mutex_t log_lock;
};

/* Whether a message of this level would reach anyone. */
bool hr_logs(const hr_context *context, hr_log_level level);
/* Any thread may log. Never raises. */
void hr_log(hr_context *context, hr_log_level level, const char *format, ...) HR_PRINTF(3, 4);

#endif
