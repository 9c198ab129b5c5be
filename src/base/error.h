/* SPDX-License-Identifier: MIT */
/* Failure inside the library unwinds to the nearest guard.
 *
 *     hr_guard guard;
 *     if (HR_TRY(&guard, &context->error))
 *         *out = work(hr_pool_new(NULL), path);
 *     return hr_guard_end(&guard);
 *
 * Every public function and every thread starts with a guard, and so does a callback that foreign
 * code calls: a raise must not cross libxml2's or a plugin's frames. Resources belong to pools
 * (pool.h), and the guard frees the pools made under it, so the code in between has no error
 * paths. Do not return from the guarded statement, and keep it to a call or two: locals that it
 * changes are indeterminate after a raise. */
#ifndef HR_BASE_ERROR_H
#define HR_BASE_ERROR_H

#include <hedgerow/core.h>
#include <setjmp.h>

#define HR_PRINTF(string, first) __attribute__((format(printf, string, first)))

typedef struct hr_error {
    hr_status status;
    unsigned long line, column;
    char file[1024];
    char message[4096];
} hr_error;

typedef struct hr_guard {
    jmp_buf jump;
    struct hr_guard *outer;
    hr_error *error;
    struct hr_pool *volatile pools;
    volatile hr_status status;
} hr_guard;

#define HR_TRY(guard, error) setjmp(*hr_guard_begin(guard, error)) == 0

jmp_buf *hr_guard_begin(hr_guard *guard, hr_error *error);
/* Frees the guard's pools. Returns HR_OK, or the status that was raised. */
hr_status hr_guard_end(hr_guard *guard);
/* The calling thread's innermost guard. */
hr_guard *hr_guard_current(void);

_Noreturn void hr_raise(hr_status status, const char *format, ...) HR_PRINTF(2, 3);
/* As hr_raise, with the place before the message. A line or column of 0 is left out. */
_Noreturn void hr_raise_at(hr_status status, const char *file, unsigned long line,
                           unsigned long column, const char *format, ...) HR_PRINTF(5, 6);
/* Raises HR_ERR_IO as "FILE: cannot ACTION: " and the text of errno. */
_Noreturn void hr_raise_errno(const char *file, const char *action);
/* Passes on an error that an inner guard, or another thread's, has caught. */
_Noreturn void hr_raise_again(const hr_error *error);

#endif
