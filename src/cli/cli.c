/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_bool progress_shown;

void cli_progress(const char *format, ...)
{
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0))
        return;
    char line[80];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\r%s\033[K", line);
    progress_shown = true;
}

void cli_progress_end(void)
{
    if (atomic_exchange(&progress_shown, false))
        fputs("\r\033[K", stderr);
}

void cli_log(void *user, hr_log_level level, const char *message)
{
    (void)user;
    cli_progress_end();
    fprintf(stderr, "%s%s\n", level == HR_LOG_WARNING ? "hedgerow: warning: " : "", message);
}

static void complain(const char *format, va_list arguments)
{
    cli_progress_end();
    fputs("hedgerow: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

int cli_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(format, arguments);
    va_end(arguments);
    return CLI_TROUBLE;
}

int cli_usage(const cli_command *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'hedgerow %s --help'.\n", command->name);
    return CLI_TROUBLE;
}

int cli_failure(const hr_context *context)
{
    cli_error("%s", hr_error_message(context));
    return hr_error_status(context) == HR_ERR_BUDGET ? CLI_BUDGET : CLI_TROUBLE;
}

int cli_option(const cli_command *command, int argc, char **argv, const char *letters,
               const struct option *options)
{
    int option = getopt_long(argc, argv, letters, options, NULL);
    if (option == ':')
        cli_usage(command, "%s needs an argument", argv[optind - 1]);
    else if (option == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0)
        cli_usage(command, "unknown option -%c", optopt);
    else if (option == '?')
        cli_usage(command, "unknown option %s", argv[optind - 1]);
    return option == ':' ? '?' : option;
}

bool cli_number(const cli_command *command, const char *option, const char *text, uint64_t min,
                uint64_t max, uint64_t *number)
{
    char *end;
    errno = 0;
    *number = strtoull(text, &end, 10);
    if (*text >= '0' && *text <= '9' && !*end && !errno && *number >= min && *number <= max)
        return true;
    cli_usage(command, "%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", option,
              min, max, text);
    return false;
}
