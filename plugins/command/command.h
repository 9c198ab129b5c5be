/* SPDX-License-Identifier: MIT */
/* One instance of the command plugin: a program, how to call it, and a folder to work in. */
#ifndef PLUGINS_COMMAND_H
#define PLUGINS_COMMAND_H

#include "process.h"
#include "workspace.h"

#include <hedgerow/plugin.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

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
    bool keep_alive;
    double timeout;

    workspace space;
    process child;
    output heard;
    unsigned long answers; /* from the child that is kept alive */
    bool ever_answered, advised;
} command;

/* Tells the host why the teacher cannot go on, unless `message` is NULL, and jumps to `escape`. */
_Noreturn void command_give_up(command *self, const char *message);
/* Fills in everything from `program` to `timeout`. */
void command_configure(command *self, const char *line, const hr_setting *settings, size_t count);
/* Writes the document to the slot's file, and returns its path. */
const char *command_write_query(command *self, size_t slot, const hr_node *root);
/* Starts the program. `arguments` end in NULL. */
void command_start(command *self, const char *const *arguments, const process_streams *streams);
/* Marks the query as failed, with the cause and the beginning of the program's output. */
void command_fail(command *self, hr_query *queries, size_t index, const char *cause);

/* The ways of calling it: with files as arguments or on standard input, and kept alive. */
void call_judge(command *self, hr_query *queries, size_t count);
void server_judge(command *self, hr_query *queries, size_t count);
/* Gives a program that was kept alive a moment to end by itself. */
void server_dismiss(command *self);

#endif
