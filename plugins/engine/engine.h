/* SPDX-License-Identifier: MIT */
/* A validator that runs in another process, under a script that is part of the plugin.
 *
 * The script's last argument is the path of the query file. It answers on standard output:
 *
 *     read PATH        while starting: a file on which verdicts depend
 *     warning TEXT     while starting
 *     ready            it has compiled the schema
 *     refused TEXT     it cannot go on, now or in place of a verdict
 *
 * Then, for each line on its standard input, it judges the documents in the query file, each of
 * which ends in a NUL, and prints "accept", "reject TEXT" or "failed TEXT" for each. The line holds
 * the number of the one assertion to judge by, and the depth of the nodes to judge; -1 is for all.
 * It ends when its input does. */
#ifndef PLUGINS_ENGINE_H
#define PLUGINS_ENGINE_H

#include "../command/process.h"

/* The arguments of judge_assertion(). */
typedef struct engine_scope {
    size_t assertion, depth;
} engine_scope;

/* Closed when zeroed. The owner fills in the first group of members. */
typedef struct engine {
    const hr_host *host;
    const char *title; /* such as "Saxon" */
    arena *memory, *scratch;
    string_list arguments; /* the program's path first */
    /* Optional: the script's text after "refused" or "reject", in words for the user. */
    const char *(*reword)(void *owner, bool refusal, const char *text);
    void *owner;

    double timeout;
    workspace space;
    size_t files;
    process child;
    output heard;
    bool introduced; /* it has started before */
    char *pending;   /* what it has printed, from the first line that was not taken */
    size_t taken, received;
} engine;

/* Each function that returns false has told the host why, unless the run was cancelled. */
bool engine_open(engine *self, const hr_setting *settings, size_t count);
/* Saves a file for the engine, and returns its path; NULL on failure. */
const char *engine_save(engine *self, const char *name, const char *text);
/* Whether the program, the first of `arguments`, runs and ends with status 0. It tells no one. */
bool engine_succeeds(engine *self, const char *const *arguments);
bool engine_start(engine *self);
/* A document that crashes or hangs it is HR_FAILED, and it is started again. `only` may be NULL. */
bool engine_judge(engine *self, const engine_scope *only, hr_query *queries, size_t count);
void engine_close(engine *self);

/* For looking at a schema to choose its engine. It hears nothing, and cannot serialize. */
extern const hr_host engine_deaf_host;
/* Adds the file's content to the host's fingerprint, if it can be read. */
void engine_fingerprint(const hr_host *host, const char *path);
/* The path of the `number`th program of that name on PATH, or NULL. */
const char *engine_find_program(arena *memory, const char *name, size_t number);

#endif
