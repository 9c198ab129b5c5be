/* SPDX-License-Identifier: MIT */
#include "base/error.h"

#include "base/host.h"
#include "base/pool.h"

#include <errno.h>
#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Part of the call stack, not state: it is NULL whenever no library call is running. */
static _Thread_local hr_guard *innermost;
static _Thread_local struct {
    hr_guard *holder;
    locale_t host, plain;
} held_locale;

/* The C library has its C locale at hand, so this allocates nothing and hardly costs. */
void hr_locale_hold(hr_guard *guard)
{
    if (!guard || held_locale.holder ||
        !(held_locale.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)))
        return;
    held_locale.holder = guard;
    held_locale.host = uselocale(held_locale.plain);
}

hr_guard *hr_locale_release(void)
{
    hr_guard *holder = held_locale.holder;
    if (holder) {
        uselocale(held_locale.host);
        freelocale(held_locale.plain);
    }
    held_locale.holder = NULL;
    return holder;
}

jmp_buf *hr_guard_begin(hr_guard *guard, hr_error *error)
{
    guard->outer = innermost;
    guard->error = error;
    guard->pools = NULL;
    guard->status = HR_OK;
    innermost = guard;
    hr_locale_hold(guard);
    return &guard->jump;
}

hr_status hr_guard_end(hr_guard *guard)
{
    innermost = guard->outer;
    hr_pool_free(guard->pools);
    if (held_locale.holder == guard)
        hr_locale_release();
    return guard->status;
}

hr_guard *hr_guard_current(void)
{
    return innermost;
}

void hr_raise_again(const hr_error *error)
{
    if (innermost->error != error)
        *innermost->error = *error;
    innermost->status = error->status;
    longjmp(innermost->jump, 1);
}

static void describe_error(hr_error *error, const char *format, va_list arguments)
{
    char *out = error->message;
    size_t room = sizeof error->message;
    int used = 0;
    if (error->file[0] && error->line && error->column)
        used = snprintf(out, room, "%s:%lu:%lu: ", error->file, error->line, error->column);
    else if (error->file[0] && error->line)
        used = snprintf(out, room, "%s:%lu: ", error->file, error->line);
    else if (error->file[0])
        used = snprintf(out, room, "%s: ", error->file);
    vsnprintf(out + used, room - (size_t)used, format, arguments);
}

void hr_raise(hr_status status, const char *format, ...)
{
    hr_error error = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    describe_error(&error, format, arguments);
    va_end(arguments);
    hr_raise_again(&error);
}

void hr_raise_at(hr_status status, const char *file, unsigned long line, unsigned long column,
                 const char *format, ...)
{
    hr_error error = {.status = status, .line = line, .column = column};
    snprintf(error.file, sizeof error.file, "%s", file);
    va_list arguments;
    va_start(arguments, format);
    describe_error(&error, format, arguments);
    va_end(arguments);
    hr_raise_again(&error);
}

void hr_raise_errno(const char *file, const char *action)
{
    int number = errno;
    char cause[256];
    if (strerror_r(number, cause, sizeof cause) != 0)
        snprintf(cause, sizeof cause, "error %d", number);
    hr_raise_at(HR_ERR_IO, file, 0, 0, "cannot %s: %s", action, cause);
}
