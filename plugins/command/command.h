/* SPDX-License-Identifier: MIT */
/* One instance of the command plugin: a program, how to call it, and a folder to work in. */
#ifndef PLUGINS_COMMAND_H
#define PLUGINS_COMMAND_H

#include "process.h"
#include "workspace.h"

#include <hedgerow/plugin.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

/* The program stopped where it first touches the query, and how far its copies are trusted. */
typedef struct fork_server {
    process server;
    const char *preamble; /* what the program printed before it was stopped */
    bool given_up, trusted;
    unsigned long asked;
    unsigned agreed[HR_FAILED + 1]; /* with plain runs, by verdict */
} fork_server;

typedef struct command {
    const hr_host *host;
    jmp_buf escape;
    bool gave_up;          /* the jump to `escape` was not for want of memory */
    arena memory, scratch; /* until close, and for one call of judge */

    const char *program; /* its path */
    string_list words;
    bool names_file; /* some word has {} or {dir} */
    const char *file_name, *prolog;
    bool accepting[256]; /* by exit status */
    pcre2_code *accept_pattern, *reject_pattern;
    pcre2_match_data *match;
    size_t batch;
    bool keep_alive, preloads;
    double timeout;

    workspace space;
    char **watching; /* the program's environment while it is watched; else NULL */
    process child;
    output heard;
    fork_server forks;
    unsigned long answers; /* from the child that is kept alive */
    struct {
        char bytes[1 << 14];
        size_t from, to;
    } unread; /* of what that child has said */
    bool ever_answered, advised;
} command;

/* Tells the host why the teacher cannot go on, unless `message` is NULL, and jumps to `escape`. */
_Noreturn void command_give_up(command *self, const char *message);
/* The path of the program that a shell would run under this name, or "". */
const char *command_search_path(arena *memory, const char *name);
/* Fills in everything from `program` to `timeout`. */
void command_configure(command *self, const char *line, const hr_setting *settings, size_t count);
/* Writes the document to the slot's file, and returns its path. */
const char *command_write_query(command *self, size_t slot, const hr_node *root);
/* The command line for that many files, ending in NULL. */
const char *const *command_arguments(command *self, size_t files);
/* Starts the program. `arguments` end in NULL. */
void command_start(command *self, const char *const *arguments, process_streams streams);
/* Marks the query as failed, with the cause and the beginning of the program's output. */
void command_fail(command *self, hr_query *queries, size_t index, const char *cause);

/* The ways of calling it: with files as arguments or on standard input, and kept alive. */
void call_judge(command *self, hr_query *queries, size_t count);
void server_judge(command *self, hr_query *queries, size_t count);
/* Whichever of those the settings ask for. */
void command_judge(command *self, hr_query *queries, size_t count);
/* Gives a program that was kept alive a moment to end by itself. */
void server_dismiss(command *self);

/* The program's environment with the library of that name preloaded, and with `variables`, which
 * end in NULL. NULL if the library is not to be had. */
char **preload_environment(command *self, const char *library, const char *const *variables);

/* As hr_plugin's `watch` and `strings`. */
void watch_comparisons(command *self, const hr_node *root, const char *marker,
                       const hr_hint_sink *sink);
void list_strings(command *self, const hr_hint_sink *sink);

/* Whether there is a fork server for the next query. It may start one. */
bool forks_ready(command *self);
/* Has a copy judge the file of slot 0. `status` is as process_finish returns it. */
process_event forks_run(command *self, int *status);
/* Whether a plain run must confirm this verdict of a copy's; if so, report it to forks_compare. */
bool forks_need_check(const command *self, hr_verdict verdict);
void forks_compare(command *self, hr_verdict forked, hr_verdict plain);
void forks_stop(command *self);

#endif
