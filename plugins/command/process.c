/* SPDX-License-Identifier: MIT */
#define _GNU_SOURCE /* pipe2, prlimit */
#include "process.h"

#include "../preload/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    TICK_MILLISECONDS = 20,
    FIRST_NAP_NANOSECONDS = 20000,
    SHELL_SIGNAL_BASE = 128
};

double process_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void output_clear(output *heard)
{
    heard->length = heard->total = 0;
    heard->text[0] = '\0';
}

void output_add(output *heard, const char *bytes, size_t length)
{
    heard->total += length;
    for (size_t i = 0; i < length && heard->length < KEPT_OUTPUT; i++)
        heard->text[heard->length++] = (char)(bytes[i] ? bytes[i] : ' ');
    heard->text[heard->length] = '\0';
}

static int spawn_with(pid_t *id, const char *program, const char *const *arguments,
                      char **environment, const posix_spawn_file_actions_t *actions)
{
    posix_spawnattr_t attributes;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setpgroup(&attributes, 0);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETSIGMASK);
    error = posix_spawn(id, program, actions, &attributes, (char *const *)arguments, environment);
    posix_spawnattr_destroy(&attributes);
    return error;
}

int process_spawn(pid_t *id, const char *program, const char *const *arguments, char **environment,
                  const int streams[4])
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; i < 3 && !error; i++)
        error = streams[i] < 0
                    ? posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDWR, 0)
                    : posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!error && streams[3] >= 0)
        error = posix_spawn_file_actions_adddup2(&actions, streams[3], PRELOAD_SOCKET);
    if (!error)
        error = spawn_with(id, program, arguments, environment, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void close_if_open(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

void process_hang_up(process *child)
{
    close_if_open(&child->answers);
    close_if_open(&child->questions[0]);
    close_if_open(&child->questions[1]);
}

int process_start(process *child, const workspace *space, const char *program,
                  const char *const *arguments, const process_streams *streams)
{
    int messages[2] = {-1, -1}, answers[2] = {-1, -1}, questions[2] = {-1, -1}, file = -1,
        error = 0;
    pid_t id = 0;
    /* A dialogue takes pipes, since /dev/stdin and /dev/stdout cannot be opened if they are
     * sockets.
     */
    if (pipe2(messages, O_CLOEXEC) != 0 || fcntl(messages[0], F_SETFL, O_NONBLOCK) != 0 ||
        (streams->dialogue && (pipe2(answers, O_CLOEXEC) != 0 || pipe2(questions, O_CLOEXEC) != 0 ||
                               fcntl(questions[1], F_SETFL, O_NONBLOCK) != 0)) ||
        (streams->serves && socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, answers) != 0) ||
        (streams->input && (file = open(streams->input, O_RDONLY | O_CLOEXEC)) < 0))
        error = errno;
    int theirs[] = {streams->dialogue ? questions[0] : file,
                    streams->dialogue ? answers[1] : messages[1], messages[1],
                    streams->serves ? answers[1] : -1};
    if (!error)
        error =
            process_spawn(&id, program, arguments,
                          streams->environment ? streams->environment : space->environment, theirs);
    close_if_open(&messages[1]);
    close_if_open(&answers[1]);
    close_if_open(&file);
    *child =
        (process){error ? 0 : id, messages[0], answers[0], {questions[0], questions[1]}, space};
    if (error) {
        close_if_open(&child->messages);
        process_hang_up(child);
        return error;
    }
    workspace_note_group(space, id);
#ifdef __linux__
    /* Odd documents are meant to be tried, and should not litter the user's folder with cores. */
    prlimit(id, RLIMIT_CORE, &(struct rlimit){0, 0}, NULL);
#endif
    return 0;
}

/* Returns whether there was anything. */
static bool read_messages(process *child, output *heard)
{
    char chunk[1 << 16];
    ssize_t got = child->messages < 0 ? 0 : read(child->messages, chunk, sizeof chunk);
    if (got > 0)
        output_add(heard, chunk, (size_t)got);
    else if (got == 0 || (errno != EAGAIN && errno != EINTR))
        close_if_open(&child->messages);
    return got > 0;
}

void process_drain(process *child, output *heard)
{
    while (heard->total <= FLOOD_OUTPUT && read_messages(child, heard))
        continue;
}

/* The child is left unreaped, so that its number cannot pass to another group before the kill. */
static bool has_ended(const process *child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child->id, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

/* The end of its output says nothing: a program may close it early, or leave it to a daemon. */
process_event process_wait(process *child, output *heard, double deadline, const hr_host *host)
{
    for (long nap = FIRST_NAP_NANOSECONDS;;) {
        struct pollfd ready[] = {{child->messages, POLLIN, 0}, {child->answers, POLLIN, 0}};
        if (child->messages >= 0 || child->answers >= 0) {
            poll(ready, 2, TICK_MILLISECONDS);
        } else {
            nanosleep(&(struct timespec){0, nap}, NULL);
            nap += nap < TICK_MILLISECONDS * 1000000L ? nap / 2 : 0;
        }
        if (ready[0].revents)
            read_messages(child, heard);
        if (heard->total > FLOOD_OUTPUT)
            return PROCESS_FLOODED;
        if (host->cancelled(host->self))
            return PROCESS_CANCELLED;
        if (ready[1].revents)
            return PROCESS_SPOKE;
        if (has_ended(child))
            return PROCESS_ENDED;
        if (process_clock() > deadline)
            return PROCESS_TIMED_OUT;
    }
}

int process_finish(process *child, output *heard)
{
    if (!child->id)
        return -1;
    kill(-child->id, SIGKILL);
    kill(child->id, SIGKILL); /* it may have left the group */
    workspace_note_group(child->space, 0);
    int status = -1;
    while (waitpid(child->id, &status, 0) < 0 && errno == EINTR)
        continue;
    process_drain(child, heard);
    close_if_open(&child->messages);
    process_hang_up(child);
    child->id = 0;
    return status;
}

/* A wrapper script passes on its program's crash as a status. */
static int fatal_signal(int status)
{
    if (WIFSIGNALED(status))
        return WTERMSIG(status);
    int number = WEXITSTATUS(status) - SHELL_SIGNAL_BASE;
    bool crash = number == SIGILL || number == SIGABRT || number == SIGBUS || number == SIGFPE ||
                 number == SIGKILL || number == SIGSEGV;
    return crash ? number : 0;
}

const char *process_failure(arena *memory, process_event event, int status, double timeout)
{
    if (event == PROCESS_TIMED_OUT)
        return arena_format(memory, "it timed out after %g s", timeout);
    if (event == PROCESS_FLOODED)
        return arena_format(memory, "it printed more than %d MB", FLOOD_OUTPUT >> 20);
    if (status == -1)
        return "its exit status was lost, as happens when SIGCHLD is ignored";
    int number = fatal_signal(status);
    return number ? arena_format(memory, "it crashed: %s", strsignal(number)) : NULL;
}
