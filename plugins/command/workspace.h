/* SPDX-License-Identifier: MIT */
/* A private temporary folder, with a numbered folder, or slot, for each file of one call.
 *
 * A janitor process waits on a pipe. Should Hedgerow be killed, it ends the program's process group
 * and removes the folder. */
#ifndef PLUGINS_WORKSPACE_H
#define PLUGINS_WORKSPACE_H

#include "../common/arena.h"

#include <stdbool.h>
#include <sys/types.h>

/* Closed when zeroed. */
typedef struct workspace {
    const char *path;
    char **environment; /* for the program: its TMPDIR is in here too */
    pid_t janitor;
    int lifeline, group_file; /* open while there is a janitor */
} workspace;

/* Returns NULL, or what went wrong. */
const char *workspace_open(workspace *space, arena *memory);
void workspace_close(workspace *space);
/* Tells the janitor which process group is running, or 0 for none. */
void workspace_note_group(const workspace *space, pid_t group);

const char *workspace_slot(const workspace *space, arena *memory, size_t slot);
/* Makes sure that the folder is there and empty. False, with errno set, if that fails. */
bool workspace_empty(const char *folder);
/* Makes `file` the only thing in `folder`: a new file, unless `reuse` allows otherwise. False, with
 * errno set, if that fails. */
bool workspace_put(const char *folder, const char *file, const char *bytes, size_t length,
                   bool reuse);
/* The text with the slots' paths left out, so that it is the same in every run. */
const char *workspace_conceal(const workspace *space, arena *memory, const char *text);

#endif
