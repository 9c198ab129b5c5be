/* SPDX-License-Identifier: MIT */
/* The options that `learn` and `audit` share: whom to ask, and within what budget.
 *
 *     static const struct option options[] = {CLI_TEACHER_OPTIONS, ..., {0}};
 *     cli_teachers teachers = {0};
 *     while ((option = cli_option(command, argc, argv, ":o:", options)) != -1)
 *         if (!cli_teachers_take(&teachers, option, optarg))
 *             ... the subcommand's own options ...
 *     hr_teacher *teacher = cli_teachers_open(&teachers, command, context);
 *     int status = teacher ? run(teacher) : CLI_TROUBLE;
 *     cli_teachers_close(&teachers);
 */
#ifndef HR_CLI_TEACHER_OPTIONS_H
#define HR_CLI_TEACHER_OPTIONS_H

#include "cli/cli.h"

#include <hedgerow/teacher.h>

/* A subcommand's own options must have lower values. */
enum {
    CLI_DTD = 0x1000,
    CLI_XSD,
    CLI_RNG,
    CLI_SCHEMATRON,
    CLI_MODEL,
    CLI_COMMAND,
    CLI_PLUGIN,
    CLI_FILE_NAME,
    CLI_PROLOG,
    CLI_ACCEPT_STATUS,
    CLI_ACCEPT_PATTERN,
    CLI_REJECT_PATTERN,
    CLI_BATCH,
    CLI_NO_PRELOAD,
    CLI_KEEP_ALIVE,
    CLI_PHASE,
    CLI_IGNORE_WARNINGS,
    CLI_SET,
    CLI_TIMEOUT,
    CLI_ROOT,
    CLI_NO_HINTS,
    CLI_WORDS,
    CLI_JOBS,
    CLI_CACHE,
    CLI_VOTES,
    CLI_FAILURES,
    CLI_MAX_QUERIES,
    CLI_MAX_TIME
};

/* clang-format off */
#define CLI_TEACHER_OPTIONS                                                                        \
    {"dtd", required_argument, NULL, CLI_DTD},                                                     \
    {"xsd", required_argument, NULL, CLI_XSD},                                                     \
    {"rng", required_argument, NULL, CLI_RNG},                                                     \
    {"schematron", required_argument, NULL, CLI_SCHEMATRON},                                       \
    {"model", required_argument, NULL, CLI_MODEL},                                                 \
    {"command", required_argument, NULL, CLI_COMMAND},                                             \
    {"plugin", required_argument, NULL, CLI_PLUGIN},                                               \
    {"file-name", required_argument, NULL, CLI_FILE_NAME},                                         \
    {"prolog", required_argument, NULL, CLI_PROLOG},                                               \
    {"accept-status", required_argument, NULL, CLI_ACCEPT_STATUS},                                 \
    {"accept-pattern", required_argument, NULL, CLI_ACCEPT_PATTERN},                               \
    {"reject-pattern", required_argument, NULL, CLI_REJECT_PATTERN},                               \
    {"batch", required_argument, NULL, CLI_BATCH},                                                 \
    {"no-preload", no_argument, NULL, CLI_NO_PRELOAD},                                             \
    {"keep-alive", no_argument, NULL, CLI_KEEP_ALIVE},                                             \
    {"phase", required_argument, NULL, CLI_PHASE},                                                 \
    {"ignore-warnings", no_argument, NULL, CLI_IGNORE_WARNINGS},                                   \
    {"set", required_argument, NULL, CLI_SET},                                                     \
    {"timeout", required_argument, NULL, CLI_TIMEOUT},                                             \
    {"root", required_argument, NULL, CLI_ROOT},                                                   \
    {"no-hints", no_argument, NULL, CLI_NO_HINTS},                                                 \
    {"words", required_argument, NULL, CLI_WORDS},                                                 \
    {"jobs", required_argument, NULL, CLI_JOBS},                                                   \
    {"cache", required_argument, NULL, CLI_CACHE},                                                 \
    {"votes", required_argument, NULL, CLI_VOTES},                                                 \
    {"failures", required_argument, NULL, CLI_FAILURES},                                           \
    {"max-queries", required_argument, NULL, CLI_MAX_QUERIES},                                     \
    {"max-time", required_argument, NULL, CLI_MAX_TIME}
/* clang-format on */

#define CLI_TEACHER_HELP                                                                           \
    "Teachers (with several, a document must pass them all):\n"                                    \
    "  --dtd FILE, --xsd FILE, --rng FILE\n"                                                       \
    "                          a DTD, an XML Schema, or RELAX NG in either syntax\n"               \
    "  --schematron FILE       ISO Schematron; --phase NAME chooses a phase\n"                     \
    "  --ignore-warnings       leave out Schematron rules that only warn or inform\n"              \
    "  --model FILE            a Hedgerow model or a Timbuk automaton\n"                           \
    "  --plugin NAME[:ARG]     a plugin, by name or path; --set NAME=VALUE sets it up\n"           \
    "  --command 'PROGRAM ARG {}'\n"                                                               \
    "                          a program, run without a shell: {} is the query file,\n"            \
    "                          {dir} its folder; with neither it reads standard input\n"           \
    "\n"                                                                                           \
    "After a --command:\n"                                                                         \
    "  --file-name NAME        the query file's name (query.xml)\n"                                \
    "  --prolog TEXT           what comes before the root (an XML declaration)\n"                  \
    "  --accept-status LIST    the exit statuses that accept, such as 0,2-4 (0)\n"                 \
    "  --accept-pattern REGEX  accept only if the output matches\n"                                \
    "  --reject-pattern REGEX  reject if the output matches\n"                                     \
    "  --batch N               pass up to N files in one call\n"                                   \
    "  --no-preload            load nothing into it: no fork server, and no\n"                     \
    "                          watching of the words that it compares\n"                           \
    "  --keep-alive            start it once; it reads a path on each line and\n"                  \
    "                          answers 'accept' or 'reject MESSAGE'\n"                             \
    "\n"                                                                                           \
    "Asking:\n"                                                                                    \
    "  --root NAME             a root element, as NAME or {URI}NAME; may repeat\n"                 \
    "  --no-hints              take no names from schemas or error messages\n"                     \
    "  --words FILE            more names and keywords to try\n"                                   \
    "  -j, --jobs N            teachers at work at once (one per processor)\n"                     \
    "  --timeout SECONDS       the longest wait for a verdict (programs: 10)\n"                    \
    "  --failures DIR          for documents that crash or hang a teacher\n"                       \
    "                          (hedgerow-failures)\n"                                              \
    "  --votes N               take the majority of N answers to each question\n"                  \
    "  --cache FILE            keep every answer, and resume from those kept\n"                    \
    "  --max-queries N         stop after N queries, with exit status 3\n"                         \
    "  --max-time SECONDS      stop after this long, as Ctrl-C does at any time\n"

/* Empty when zeroed. */
typedef struct cli_teachers {
    struct cli_teacher_option *options;
    size_t count;
    bool out_of_memory;
    hr_teacher *teacher;
} cli_teachers;

/* Notes the option and returns true, if it is one of CLI_TEACHER_OPTIONS. Keeps `argument`. */
bool cli_teachers_take(cli_teachers *teachers, int option, const char *argument);
/* The teacher that the options describe, or NULL after a complaint. Until cli_teachers_close,
 * SIGINT, SIGTERM and SIGHUP call hr_teacher_stop; repeated after a second, they end the program.
 */
hr_teacher *cli_teachers_open(cli_teachers *teachers, const cli_command *command,
                              hr_context *context);
/* Frees everything, the teacher too, whether or not it was opened. */
void cli_teachers_close(cli_teachers *teachers);

#endif
