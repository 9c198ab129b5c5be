/* SPDX-License-Identifier: MIT */
/* Contexts, errors and logging.
 *
 * A function that can fail takes a context and returns an hr_status; the context then holds the
 * error. One thread uses a context at a time. Release functions accept NULL. */
#ifndef HEDGEROW_CORE_H
#define HEDGEROW_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifndef HR_API
#if defined(__GNUC__)
#define HR_API __attribute__((visibility("default")))
#else
#define HR_API
#endif
#endif

typedef enum hr_status {
    HR_OK = 0,
    HR_ERR_MEMORY,  /* out of memory */
    HR_ERR_USAGE,   /* an argument makes no sense */
    HR_ERR_IO,      /* a file could not be read or written */
    HR_ERR_SYNTAX,  /* an input is malformed */
    HR_ERR_VERSION, /* an input was written by a newer release */
    HR_ERR_LIMIT,   /* an input is past a stated limit */
    HR_ERR_TEACHER, /* the teacher cannot be used */
    HR_ERR_INEXACT, /* the chosen representation cannot express the language */
    HR_ERR_BUDGET   /* queries or time ran out, or the caller asked to stop */
} hr_status;

typedef enum hr_log_level {
    HR_LOG_WARNING,
    HR_LOG_INFO,
    HR_LOG_TRACE
} hr_log_level;

typedef struct hr_context hr_context;
/* A learned language. Immutable: any number of threads may read one. */
typedef struct hr_model hr_model;

/* Receives one message, without a final newline. Calls never overlap, but may come from any of
 * the library's threads. */
typedef void hr_log_fn(void *user, hr_log_level level, const char *message);

/* The library's version, such as "1.2.3". */
HR_API const char *hr_version(void);

/* Returns NULL when out of memory. A new context logs nothing. */
HR_API hr_context *hr_context_new(void);
HR_API void hr_context_free(hr_context *context);
/* Sends messages of `level` and the levels before it to `log`. */
HR_API void hr_context_set_log(hr_context *context, hr_log_level level, hr_log_fn *log, void *user);

/* The last failure. The strings belong to the context and last until its next use. The message is
 * complete: it starts with "FILE:LINE:COLUMN: " as far as those are known. */
HR_API hr_status hr_error_status(const hr_context *context);
HR_API const char *hr_error_message(const hr_context *context);
HR_API const char *hr_error_file(const hr_context *context);     /* "" if none */
HR_API unsigned long hr_error_line(const hr_context *context);   /* 0 if none */
HR_API unsigned long hr_error_column(const hr_context *context); /* 0 if none */

HR_API void hr_model_free(hr_model *model);

#ifdef __cplusplus
}
#endif

#endif
