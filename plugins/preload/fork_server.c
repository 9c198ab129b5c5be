/* SPDX-License-Identifier: MIT */
/* A deferred fork server, as in AFL: the program is stopped where it first touches the query, and a
 * copy goes on from there for each document. Loading, linking and reading its own schemas are then
 * paid for once.
 *
 * A copy behaves as a fresh run does only if it shares nothing that changes with the other copies.
 * Where that is in doubt the program is not stopped. The plugin checks the rest by comparing
 * verdicts. */
#define _GNU_SOURCE /* on_exit, program_invocation_short_name */
#include "confine.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_FILES = 64
};

/* Open files. Copies share their positions, which must be put back. */
struct positions {
    int descriptors[MOST_FILES];
    off_t offsets[MOST_FILES];
    size_t count;
};

static const char *folder, *input;
static struct positions inherited;
static int exit_status = -1; /* of a copy */
static pid_t armed;          /* the process that is yet to be stopped, or 0 */

/* A shell starts quickly, and leaves the work to other processes. */
static bool is_shell(const char *name)
{
    static const char *const shells[] = {"sh", "ash", "bash", "dash", "ksh", "mksh", "zsh"};
    for (size_t i = 0; i < sizeof shells / sizeof *shells; i++)
        if (strcmp(name, shells[i]) == 0)
            return true;
    return false;
}

/* Only the calling thread would live on in a copy. */
static bool has_one_thread(void)
{
    DIR *tasks = opendir("/proc/self/task");
    size_t count = 0;
    for (const struct dirent *entry; tasks && (entry = readdir(tasks));)
        count += entry->d_name[0] != '.';
    if (tasks)
        closedir(tasks);
    return count == 1;
}

static bool has_children(void)
{
    siginfo_t info;
    return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static bool note_position(struct positions *positions, int descriptor)
{
    if (positions->count == MOST_FILES)
        return false;
    positions->descriptors[positions->count] = descriptor;
    positions->offsets[positions->count++] = lseek(descriptor, 0, SEEK_CUR);
    return true;
}

/* False for a pipe, a socket or a file being written, in which one copy would see another. What the
 * program has inherited is shared by plain runs too. */
static bool note_own_file(struct positions *positions, int descriptor)
{
    for (size_t i = 0; i < inherited.count; i++)
        if (inherited.descriptors[i] == descriptor)
            return true;
    struct stat about;
    if (fstat(descriptor, &about) != 0 || S_ISCHR(about.st_mode))
        return true;
    return (S_ISREG(about.st_mode) || S_ISDIR(about.st_mode)) &&
           (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY &&
           note_position(positions, descriptor);
}

/* Whether `test` passes for each open descriptor. */
static bool all_descriptors(bool (*test)(struct positions *, int), struct positions *positions)
{
    DIR *open_files = opendir("/proc/self/fd");
    bool fine = open_files != NULL;
    for (const struct dirent *entry; fine && (entry = readdir(open_files));) {
        int descriptor = (int)strtol(entry->d_name, NULL, 10);
        if (entry->d_name[0] != '.' && descriptor != dirfd(open_files))
            fine = test(positions, descriptor);
    }
    if (open_files)
        closedir(open_files);
    return fine;
}

__attribute__((constructor)) static void arm(void)
{
    folder = getenv(PRELOAD_FOLDER);
    input = getenv(PRELOAD_INPUT);
    confine_environment();
    if (folder && is_shell(program_invocation_short_name))
        _exit(EXIT_FAILURE);
    armed = folder && all_descriptors(note_position, &inherited) ? getpid() : 0;
}

static void say(int message)
{
    if (send(PRELOAD_SOCKET, &message, sizeof message, MSG_NOSIGNAL) != sizeof message)
        _exit(EXIT_FAILURE);
}

/* The copy is left unreaped, so that its number cannot pass to another group before the kill. */
static int await_copy(pid_t copy)
{
    siginfo_t info = {0};
    if (waitid(P_PID, (id_t)copy, &info, WEXITED | WNOWAIT) != 0)
        return -1;
    kill(-copy, SIGKILL);
    return info.si_code == CLD_EXITED ? W_EXITCODE(info.si_status, 0) : info.si_status;
}

static void note_status(int status, void *unused)
{
    (void)unused;
    exit_status = status & 0xff;
}

/* This runs after the program's own exit handlers and destructors. Those of its libraries would
 * only touch pages that a copy has not touched yet, and free them. */
__attribute__((destructor)) static void leave_early(void)
{
    if (exit_status < 0)
        return;
    fflush(NULL);
    _exit(exit_status);
}

static void become_copy(const struct positions *positions)
{
    on_exit(note_status, NULL);
    setpgid(0, 0);
    close(PRELOAD_SOCKET);
    for (size_t i = 0; i < positions->count; i++)
        lseek(positions->descriptors[i], positions->offsets[i], SEEK_SET);
    int query = input ? open(input, O_RDONLY) : -1;
    if (query > STDIN_FILENO) {
        dup2(query, STDIN_FILENO);
        close(query);
    }
}

/* Returns in each copy, and never in the server, which runs none of the program's code again. */
static void serve(const struct positions *positions)
{
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &before);
    say(PRELOAD_READY);
    for (pid_t copy = -1;;) {
        int request = 0;
        recv(PRELOAD_SOCKET, &request, sizeof request, MSG_WAITALL);
        if (copy > 0)
            waitpid(copy, NULL, 0);
        if (request != PRELOAD_FORK)
            _exit(EXIT_SUCCESS);
        if ((copy = fork()) == 0)
            break;
        if (copy > 0)
            setpgid(copy, copy);
        say(copy);
        say(copy > 0 ? await_copy(copy) : -1);
    }
    become_copy(positions);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void stop_here(void)
{
    if (armed != getpid())
        return;
    armed = 0;
    int error = errno;
    struct positions positions = {0};
    if (!has_one_thread() || has_children() || !all_descriptors(note_own_file, &positions))
        _exit(EXIT_FAILURE); /* there is no query yet, so nothing to go on for */
    serve(&positions);
    errno = error;
}

static void touch_path(const char *path)
{
    if (armed && path &&
        (input ? strcmp(path, "/dev/stdin") == 0 : strncmp(path, folder, strlen(folder)) == 0))
        stop_here();
}

static void touch_input(bool is_standard)
{
    if (armed && input && is_standard)
        stop_here();
}

/* NOLINTBEGIN(bugprone-macro-parentheses): types and parameter lists take none */
#define AFTER(touch, type, name, parameters, arguments)                                            \
    HOOK(type, name, parameters)                                                                   \
    {                                                                                              \
        NEXT(name);                                                                                \
        touch;                                                                                     \
        return next arguments;                                                                     \
    }
#define ON_PATH(type, name, parameters, arguments)                                                 \
    AFTER(touch_path(path), type, name, parameters, arguments)
/* With its twin for large files. */
#define ON_PATH_64(type, name, parameters, arguments)                                              \
    ON_PATH(type, name, parameters, arguments) ON_PATH(type, name##64, parameters, arguments)
/* There is a mode only if a file may be made. */
#define ON_OPEN(name, parameters, arguments)                                                       \
    AFTER(va_list rest; va_start(rest, flags);                                                     \
          mode_t mode =                                                                            \
              flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;      \
          va_end(rest); touch_path(path), int, name, parameters, arguments)
/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
ON_OPEN(open, (const char *path, int flags, ...), (path, flags, mode))
ON_OPEN(open64, (const char *path, int flags, ...), (path, flags, mode))
ON_OPEN(openat, (int at, const char *path, int flags, ...), (at, path, flags, mode))
ON_OPEN(openat64, (int at, const char *path, int flags, ...), (at, path, flags, mode))
ON_PATH(int, __open_2, (const char *path, int flags), (path, flags))
ON_PATH(int, __open64_2, (const char *path, int flags), (path, flags))
ON_PATH_64(FILE *, fopen, (const char *path, const char *mode), (path, mode))
ON_PATH_64(FILE *, freopen, (const char *path, const char *mode, FILE *file), (path, mode, file))
ON_PATH_64(int, stat, (const char *path, void *about), (path, about))
ON_PATH_64(int, lstat, (const char *path, void *about), (path, about))
ON_PATH_64(int, fstatat, (int at, const char *path, void *about, int flags),
           (at, path, about, flags))
ON_PATH_64(int, __xstat, (int version, const char *path, void *about), (version, path, about))
ON_PATH_64(int, __lxstat, (int version, const char *path, void *about), (version, path, about))
ON_PATH(int, statx, (int at, const char *path, int flags, unsigned mask, void *about),
        (at, path, flags, mask, about))
ON_PATH(int, access, (const char *path, int mode), (path, mode))
ON_PATH(int, faccessat, (int at, const char *path, int mode, int flags), (at, path, mode, flags))
ON_PATH(char *, realpath, (const char *path, char *resolved), (path, resolved))
ON_PATH(char *, __realpath_chk, (const char *path, char *resolved, size_t room),
        (path, resolved, room))
ON_PATH(DIR *, opendir, (const char *path), (path))
ON_PATH(int, chdir, (const char *path), (path))

AFTER(touch_input(from == STDIN_FILENO), ssize_t, read, (int from, void *into, size_t size),
      (from, into, size))
AFTER(touch_input(from == stdin), size_t, fread,
      (void *into, size_t size, size_t count, FILE *from), (into, size, count, from))
AFTER(touch_input(from == stdin), char *, fgets, (char *into, int size, FILE *from),
      (into, size, from))
/* clang-format on */
