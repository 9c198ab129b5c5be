/* SPDX-License-Identifier: MIT */
#include "cli/teacher_options.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

struct cli_teacher_option {
    int option;
    const char *argument;
};

struct builder {
    const cli_teachers *teachers;
    const cli_command *command;
    hr_context *context;
    hr_teacher *teacher;
};

static const struct option known[] = {CLI_TEACHER_OPTIONS};
static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
#define STOP_SIGNAL_COUNT (sizeof stop_signals / sizeof *stop_signals)

static hr_teacher *_Atomic stoppable;
static _Atomic long long stopped_at; /* in milliseconds, or 0 */

static const char *option_name(int option)
{
    size_t i = 0;
    while (known[i].val != option)
        i++;
    return known[i].name;
}

bool cli_teachers_take(cli_teachers *teachers, int option, const char *argument)
{
    if (option < CLI_DTD || option > CLI_MAX_TIME)
        return false;
    struct cli_teacher_option *options =
        realloc(teachers->options, (teachers->count + 1) * sizeof *options);
    if (options) {
        options[teachers->count++] = (struct cli_teacher_option){option, argument};
        teachers->options = options;
    }
    teachers->out_of_memory |= !options;
    return true;
}

static bool succeeded(const struct builder *builder, hr_status status)
{
    if (status != HR_OK)
        cli_failure(builder->context);
    return status == HR_OK;
}

static bool read_seconds(const struct builder *builder, int option, const char *text,
                         double *seconds)
{
    char *end;
    *seconds = strtod(text, &end);
    if (text[strspn(text, "0123456789.")] == '\0' && !*end && *seconds > 0 && *seconds <= 1e9)
        return true;
    cli_usage(builder->command, "--%s takes a number of seconds above 0, not '%s'",
              option_name(option), text);
    return false;
}

/* The options that are about no one teacher. */
static bool apply_general(const struct builder *builder, int option, const char *argument)
{
    hr_context *context = builder->context;
    hr_teacher *teacher = builder->teacher;
    uint64_t number = 0;
    double seconds = 0;
    bool fine = true;
    switch (option) {
    case CLI_ROOT:
        return succeeded(builder, hr_teacher_add_root(context, teacher, argument));
    case CLI_WORDS:
        return succeeded(builder, hr_teacher_read_words(context, teacher, argument));
    case CLI_CACHE:
        return succeeded(builder, hr_teacher_set_cache(context, teacher, argument));
    case CLI_FAILURES:
        return succeeded(builder, hr_teacher_set_failure_folder(context, teacher, argument));
    case CLI_TIMEOUT:
        return read_seconds(builder, option, argument, &seconds) &&
               succeeded(builder, hr_teacher_set(context, teacher, "timeout", argument));
    case CLI_NO_HINTS:
        hr_teacher_set_hints(teacher, false);
        break;
    case CLI_JOBS:
        fine = cli_number(builder->command, "--jobs", argument, 1, HR_MAX_JOBS, &number);
        hr_teacher_set_jobs(teacher, (unsigned)number);
        break;
    case CLI_VOTES:
        fine = cli_number(builder->command, "--votes", argument, 1, HR_MAX_VOTES, &number);
        hr_teacher_set_votes(teacher, (unsigned)number);
        break;
    case CLI_MAX_QUERIES:
        fine = cli_number(builder->command, "--max-queries", argument, 1, INT64_MAX, &number);
        hr_teacher_set_max_queries(teacher, number);
        break;
    case CLI_MAX_TIME:
        fine = read_seconds(builder, option, argument, &seconds);
        hr_teacher_set_max_time(teacher, seconds);
        break;
    default:
        break;
    }
    return fine;
}

/* The kind of teacher that the option sets up, or 0. */
static int kind_set_by(int option)
{
    if (option >= CLI_FILE_NAME && option <= CLI_KEEP_ALIVE)
        return CLI_COMMAND;
    if (option == CLI_PHASE || option == CLI_IGNORE_WARNINGS)
        return CLI_SCHEMATRON;
    return option == CLI_SET ? CLI_PLUGIN : 0;
}

/* The nearest teacher of its kind before the option, or else the first after it, or else `count`.
 */
static size_t owner_of(const cli_teachers *teachers, size_t at)
{
    int kind = kind_set_by(teachers->options[at].option);
    size_t owner = teachers->count;
    for (size_t i = 0; i < teachers->count; i++)
        if (teachers->options[i].option == kind && (i < at || owner == teachers->count))
            owner = i;
    return owner;
}

/* Calls `use` with what stands before `separator`, and what follows it. */
static bool use_parts(const struct builder *builder, const char *text, const char *separator,
                      hr_status (*use)(hr_context *, hr_teacher *, const char *, const char *))
{
    size_t length = strcspn(text, separator);
    char *name = strndup(text, length);
    if (!name) {
        cli_error("out of memory");
        return false;
    }
    const char *rest = text[length] ? text + length + 1 : "";
    hr_status status = use(builder->context, builder->teacher, name, rest);
    free(name);
    return succeeded(builder, status);
}

static bool apply_setting(const struct builder *builder, int option, const char *argument)
{
    if (option == CLI_SET)
        return use_parts(builder, argument, "=", hr_teacher_set);
    return succeeded(builder, hr_teacher_set(builder->context, builder->teacher,
                                             option_name(option), argument ? argument : ""));
}

static bool add_teacher(const struct builder *builder, size_t at)
{
    const cli_teachers *teachers = builder->teachers;
    struct cli_teacher_option given = teachers->options[at];
    const char *plugin = given.option == CLI_RNG ? "relaxng" : option_name(given.option);
    bool fine = given.option == CLI_PLUGIN
                    ? use_parts(builder, given.argument, ":", hr_teacher_add)
                    : succeeded(builder, hr_teacher_add(builder->context, builder->teacher, plugin,
                                                        given.argument));
    for (size_t i = 0; fine && i < teachers->count; i++)
        if (owner_of(teachers, i) == at)
            fine =
                apply_setting(builder, teachers->options[i].option, teachers->options[i].argument);
    return fine;
}

static bool build_teacher(const struct builder *builder)
{
    const cli_teachers *teachers = builder->teachers;
    for (size_t i = 0; i < teachers->count; i++) {
        int option = teachers->options[i].option;
        if (kind_set_by(option) && owner_of(teachers, i) == teachers->count) {
            cli_usage(builder->command, "--%s goes with --%s", option_name(option),
                      option_name(kind_set_by(option)));
            return false;
        }
        if (!apply_general(builder, option, teachers->options[i].argument))
            return false;
    }
    bool any = false;
    for (size_t i = 0; i < teachers->count; i++) {
        if (teachers->options[i].option > CLI_PLUGIN)
            continue;
        if (!add_teacher(builder, i))
            return false;
        any = true;
    }
    if (!any)
        cli_usage(builder->command, "no teacher: give --dtd, --xsd, --rng, --schematron, --model, "
                                    "--plugin or --command");
    return any;
}

/* Some supervisors send a signal twice at once, so only a later one means "now". */
static void on_stop_signal(int number)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    long long now = 1 + clock.tv_sec * 1000LL + clock.tv_nsec / 1000000;
    hr_teacher *teacher = stoppable;
    if (teacher && !stopped_at) {
        stopped_at = now;
        hr_teacher_stop(teacher);
    } else if (!teacher || now - stopped_at >= 1000) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void catch_stop_signals(hr_teacher *teacher)
{
    stoppable = teacher;
    /* If this is inherited as ignored, no program's exit status can be had. */
    signal(SIGCHLD, SIG_DFL);
    struct sigaction action = {.sa_handler = on_stop_signal, .sa_flags = SA_RESTART}, before;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < STOP_SIGNAL_COUNT; i++) {
        /* Under nohup, hanging up is to be ignored. */
        sigaction(stop_signals[i], NULL, &before);
        if (stop_signals[i] != SIGHUP || before.sa_handler != SIG_IGN)
            sigaction(stop_signals[i], &action, NULL);
    }
}

hr_teacher *cli_teachers_open(cli_teachers *teachers, const cli_command *command,
                              hr_context *context)
{
    if (teachers->out_of_memory || hr_teacher_new(context, &teachers->teacher) != HR_OK ||
        hr_teacher_set_failure_folder(context, teachers->teacher, "hedgerow-failures") != HR_OK) {
        cli_error("out of memory");
        return NULL;
    }
    if (!build_teacher(&(struct builder){teachers, command, context, teachers->teacher}))
        return NULL;
    catch_stop_signals(teachers->teacher);
    return teachers->teacher;
}

void cli_teachers_close(cli_teachers *teachers)
{
    stoppable = NULL;
    hr_teacher_free(teachers->teacher);
    free(teachers->options);
    *teachers = (cli_teachers){0};
}
