/* SPDX-License-Identifier: MIT */
/* A child process in a process group of its own, and what it prints. */
#ifndef PLUGINS_PROCESS_H
#define PLUGINS_PROCESS_H

#include "workspace.h"

#include <hedgerow/plugin.h>

enum {
    KEPT_OUTPUT = 1 << 20,  /* more than this is read and dropped */
    FLOOD_OUTPUT = 64 << 20 /* more than this for one question is a failure */
};

/* A program's messages, as a string. */
typedef struct output {
    char *text; /* room for KEPT_OUTPUT bytes and a NUL */
    size_t length, total;
} output;

/* Not running when zeroed. */
typedef struct process {
    pid_t id;
    int messages; /* its standard error, and its standard output except in a dialogue */
    int answers;  /* what it says in a dialogue or as a fork server, or -1 */
    /* In a dialogue, the pipe to its standard input. Holding both ends rules out SIGPIPE. */
    int questions[2];
    const workspace *space;
} process;

typedef struct process_streams {
    const char *input;  /* a file for its standard input, or NULL for none */
    bool dialogue;      /* its standard input and output are pipes */
    bool serves;        /* it has a socket as PRELOAD_SOCKET */
    char **environment; /* or NULL for the workspace's */
} process_streams;

typedef enum process_event {
    PROCESS_ENDED,
    PROCESS_SPOKE, /* `answers` can be read */
    PROCESS_TIMED_OUT,
    PROCESS_FLOODED,
    PROCESS_CANCELLED
} process_event;

/* posix_spawn in a new group, with default signals. `streams` are the child's first three
 * descriptors, -1 for /dev/null, and its PRELOAD_SOCKET, -1 for none. Returns 0 or an errno value,
 * as process_start does. */
int process_spawn(pid_t *id, const char *program, const char *const *arguments, char **environment,
                  const int streams[4]);
int process_start(process *child, const workspace *space, const char *program,
                  const char *const *arguments, const process_streams *streams);
/* Collects messages until something happens. `deadline` is by process_clock. */
process_event process_wait(process *child, output *heard, double deadline, const hr_host *host);
/* Collects the messages that are waiting. */
void process_drain(process *child, output *heard);
/* Ends the child's standard input in a dialogue, and stops listening to its answers. */
void process_hang_up(process *child);
/* Kills whatever is left of the group, collects the last messages, and returns the status as
 * waitpid gives it, or -1 if there is none. */
int process_finish(process *child, output *heard);

double process_clock(void);
void output_clear(output *heard);
void output_add(output *heard, const char *bytes, size_t length);
/* Why a program gave no answer, if that was the event or a crash; else NULL. */
const char *process_failure(arena *memory, process_event event, int status, double timeout);

#endif
