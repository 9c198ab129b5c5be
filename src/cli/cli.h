/* SPDX-License-Identifier: MIT */
/* What the subcommands share. The command line uses the library's public interface only. */
#ifndef HR_CLI_CLI_H
#define HR_CLI_CLI_H

#include <getopt.h>
#include <hedgerow/hedgerow.h>

enum {
    CLI_OK = 0,
    CLI_FINDING = 1,
    CLI_TROUBLE = 2,
    CLI_BUDGET = 3
};

typedef struct cli_command {
    const char *name;
    const char *summary; /* one line, for the list of subcommands */
    const char *help;    /* usage, options and examples */
    /* argv[0] is the subcommand's name. Returns the exit status. */
    int (*run)(hr_context *context, int argc, char **argv);
} cli_command;

extern const cli_command cli_learn, cli_check, cli_rules, cli_export, cli_diff, cli_audit,
    cli_generate, cli_explain;

/* Each prints to standard error and returns CLI_TROUBLE. */
int cli_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
int cli_usage(const cli_command *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
int cli_failure(const hr_context *context);

/* getopt_long, whose `letters` must begin with ':'. For an unknown option or a missing argument it
 * prints the complaint and returns '?'. --help and -h never get this far, and -j comes as
 * the command's --jobs. */
int cli_option(const cli_command *command, int argc, char **argv, const char *letters,
               const struct option *options);
/* Reads a whole number from `min` to `max`, or complains about `option` and returns false. */
bool cli_number(const cli_command *command, const char *option, const char *text, uint64_t min,
                uint64_t max, uint64_t *number);

/* The library's log, on standard error. It takes the place of the progress line. */
void cli_log(void *user, hr_log_level level, const char *message);
/* Replaces the progress line, if standard error is a terminal. */
void cli_progress(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cli_progress_end(void);

#endif
