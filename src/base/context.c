/* SPDX-License-Identifier: MIT */
#include "config.h"

#include "base/context.h"

#include "base/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *hr_version(void)
{
    return PACKAGE_VERSION;
}

hr_context *hr_context_new(void)
{
    hr_context *context = calloc(1, sizeof *context);
    if (context && pthread_mutex_init(&context->log_lock, NULL) != 0) {
        free(context);
        return NULL;
    }
    return context;
}

void hr_context_free(hr_context *context)
{
    if (context)
        pthread_mutex_destroy(&context->log_lock);
    free(context);
}

void hr_context_set_log(hr_context *context, hr_log_level level, hr_log_fn *log, void *user)
{
    context->log = log;
    context->log_user = user;
    context->log_level = level;
}

bool hr_logs(const hr_context *context, hr_log_level level)
{
    return context->log && level <= context->log_level;
}

void hr_log(hr_context *context, hr_log_level level, const char *format, ...)
{
    if (!hr_logs(context, level))
        return;
    char brief[512];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(brief, sizeof brief, format, arguments);
    va_end(arguments);
    /* Without memory for a long message, its beginning is better than nothing. */
    char *whole = length >= (int)sizeof brief ? malloc((size_t)length + 1) : NULL;
    if (whole) {
        va_start(arguments, format);
        vsnprintf(whole, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    pthread_mutex_lock(&context->log_lock);
    HR_FOR_HOST(context->log(context->log_user, level, whole ? whole : brief));
    pthread_mutex_unlock(&context->log_lock);
    free(whole);
}

hr_status hr_error_status(const hr_context *context)
{
    return context->error.status;
}

const char *hr_error_message(const hr_context *context)
{
    return context->error.message;
}

const char *hr_error_file(const hr_context *context)
{
    return context->error.file;
}

unsigned long hr_error_line(const hr_context *context)
{
    return context->error.line;
}

unsigned long hr_error_column(const hr_context *context)
{
    return context->error.column;
}
