/* SPDX-License-Identifier: MIT */
#include "cli/cli.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_OPTIONS = 100,
    UNUSED_JOBS = -2,
    BAD_JOBS = -3
};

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

/* Every command takes -j and --jobs. One that has no use for them stays within any number. */
static int next_option(const cli_command *command, int argc, char **argv, const char *letters,
                       const struct option *options)
{
    struct option all[MOST_OPTIONS + 2] = {{0}};
    int jobs = UNUSED_JOBS;
    size_t count = 0;
    for (; options[count].name; count++) {
        assert(count < MOST_OPTIONS);
        all[count] = options[count];
        jobs = strcmp(options[count].name, "jobs") == 0 ? options[count].val : jobs;
    }
    if (jobs == UNUSED_JOBS)
        all[count] = (struct option){"jobs", required_argument, NULL, UNUSED_JOBS};
    char all_letters[2 * MOST_OPTIONS];
    snprintf(all_letters, sizeof all_letters, "%sj:", letters);
    for (uint64_t number;;) {
        int index = -1, option = getopt_long(argc, argv, all_letters, all, &index);
        option = option == 'j' && index < 0 ? jobs : option;
        if (option != UNUSED_JOBS)
            return option;
        if (!cli_number(command, "--jobs", optarg, 1, UINT32_MAX, &number))
            return BAD_JOBS;
    }
}

int cli_option(const cli_command *command, int argc, char **argv, const char *letters,
               const struct option *options)
{
    int option = next_option(command, argc, argv, letters, options);
    if (option == ':')
        cli_usage(command, "%s needs an argument", argv[optind - 1]);
    else if (option == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0)
        cli_usage(command, "unknown option -%c", optopt);
    else if (option == '?')
        cli_usage(command, "unknown option %s", argv[optind - 1]);
    return option == ':' || option == BAD_JOBS ? '?' : option;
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
