/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* pipe2, environ */
#include "workspace.h"

#include "process.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    DEEPEST_FOLDER = 200
};

static const char janitor_script[] = "read -r _; read -r group <\"$1/group\"\n"
                                     "[ \"$group\" -gt 1 ] && kill -s KILL -- \"-$group\"\n"
                                     "command -p rm -rf -- \"$1\"";

/* Follows no symbolic link. False if the folder cannot be opened. */
static bool empty_folder(int parent, const char *name, unsigned depth)
{
    int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor < 0 ? NULL : fdopendir(descriptor);
    if (!folder) {
        if (descriptor >= 0)
            close(descriptor);
        return false;
    }
    for (const struct dirent *entry; (entry = readdir(folder));) {
        const char *inner = entry->d_name;
        if (!strcmp(inner, ".") || !strcmp(inner, "..") || unlinkat(descriptor, inner, 0) == 0)
            continue;
        fchmodat(descriptor, inner, 0700, AT_SYMLINK_NOFOLLOW);
        if (depth < DEEPEST_FOLDER && empty_folder(descriptor, inner, depth + 1))
            unlinkat(descriptor, inner, AT_REMOVEDIR);
    }
    closedir(folder);
    return true;
}

/* The run can do without one, so nothing here is an error. */
static void hire_janitor(workspace *space, arena *memory)
{
    const char *note = arena_format(memory, "%s/group", space->path);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return;
    space->lifeline = ends[1];
    space->group_file = open(note, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    const char *arguments[] = {"sh", "-c", janitor_script, "hedgerow-janitor", space->path, NULL};
    char *no_environment[] = {NULL};
    if (space->group_file < 0 || process_spawn(&space->janitor, "/bin/sh", arguments,
                                               no_environment, (int[]){ends[0], -1, -1, -1}) != 0) {
        space->janitor = 0;
        close(space->lifeline);
        if (space->group_file >= 0)
            close(space->group_file);
    }
    close(ends[0]);
}

static char **environment_with(arena *memory, char *temporary)
{
    LIST(char *) variables = {0};
    for (char **variable = environ; variable && *variable; variable++)
        if (strncmp(*variable, "TMPDIR=", strlen("TMPDIR=")) != 0)
            APPEND(memory, &variables, *variable);
    APPEND(memory, &variables, temporary);
    APPEND(memory, &variables, NULL);
    return variables.at;
}

const char *workspace_open(workspace *space, arena *memory)
{
    const char *parent = getenv("TMPDIR");
    parent = parent && *parent ? parent : "/tmp";
    /* Resolved, because a program that names a file in its messages may resolve it. */
    char *resolved = realpath(parent, NULL), *path = NULL;
    if (resolved)
        path =
            arena_format(memory, "%s/hedgerow-XXXXXX", (char *)arena_own(memory, resolved, free));
    if (path && (space->path = mkdtemp(path))) {
        hire_janitor(space, memory);
        char *variable = arena_format(memory, "TMPDIR=%s/tmp", path);
        space->environment = environment_with(memory, variable);
        if (mkdir(strchr(variable, '=') + 1, 0700) == 0)
            return NULL;
    }
    return arena_format(memory, "cannot make a folder in %s: %s; set TMPDIR to another place",
                        parent, strerror(errno));
}

void workspace_close(workspace *space)
{
    if (space->path && empty_folder(AT_FDCWD, space->path, 0))
        rmdir(space->path);
    if (space->janitor) {
        kill(space->janitor, SIGKILL);
        while (waitpid(space->janitor, NULL, 0) < 0 && errno == EINTR)
            continue;
        close(space->lifeline);
        close(space->group_file);
    }
    *space = (workspace){0};
}

void workspace_note_group(const workspace *space, pid_t group)
{
    char line[32];
    int length = snprintf(line, sizeof line, "%20ld\n", (long)group);
    while (space->janitor && pwrite(space->group_file, line, (size_t)length, 0) < 0 &&
           errno == EINTR)
        continue;
}

const char *workspace_slot(const workspace *space, arena *memory, size_t slot)
{
    return arena_format(memory, "%s/%zu", space->path, slot);
}

bool workspace_empty(const char *folder)
{
    return empty_folder(AT_FDCWD, folder, 0) || mkdir(folder, 0700) == 0;
}

/* Whether the file is all that the folder holds, and is as it was made. */
static bool holds_only(const char *folder, const char *file)
{
    DIR *listing = opendir(folder);
    size_t entries = 0;
    while (listing && readdir(listing))
        entries++;
    if (listing)
        closedir(listing);
    struct stat about;
    return entries == 3 && lstat(file, &about) == 0 && about.st_mode == (S_IFREG | 0600) &&
           about.st_nlink == 1;
}

/* Writing over the last query takes a fraction of the time of removing it and making another. */
bool workspace_put(const char *folder, const char *file, const char *bytes, size_t length,
                   bool reuse)
{
    bool reused = reuse && holds_only(folder, file);
    if (!reused && !workspace_empty(folder))
        return false;
    int descriptor = open(file, O_WRONLY | O_CLOEXEC | (reused ? 0 : O_CREAT | O_EXCL), 0600);
    if (descriptor < 0)
        return false;
    size_t done = 0;
    for (ssize_t put = 0; done < length && (put >= 0 || errno == EINTR);) {
        put = write(descriptor, bytes + done, length - done);
        done += put > 0 ? (size_t)put : 0;
    }
    bool whole = done == length && (!reused || ftruncate(descriptor, (off_t)length) == 0);
    return close(descriptor) == 0 && whole;
}

const char *workspace_conceal(const workspace *space, arena *memory, const char *text)
{
    buffer out = {.memory = memory};
    for (const char *found; (found = strstr(text, space->path));) {
        buffer_put(&out, text, (size_t)(found - text));
        text = found + strlen(space->path);
        text += *text == '/';
        text += strspn(text, "0123456789");
        if (*text == '/')
            text++;
        else
            buffer_add(&out, "./");
    }
    buffer_add(&out, text);
    return buffer_text(&out);
}
