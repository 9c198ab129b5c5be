/* SPDX-License-Identifier: MIT */
/* Using the fork server (plugins/preload/fork_server.c), for as long as plain runs bear it out.
 *
 * The server is started while there is no query. So a program that reads the query by a route that
 * the library does not see never stops, or gives every copy the same verdict; and no copy is
 * trusted until both verdicts have been confirmed. */
#include "../preload/protocol.h"
#include "command.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum {
    PLAIN_FIRST = 16,  /* queries, for which a server would not pay */
    CONFIRMATIONS = 4, /* of each verdict, before it is trusted */
    LONGEST_TRIAL = 400,
    CHECK_EVERY = 128,
    QUIET_MILLISECONDS = 10
};

void forks_stop(command *self)
{
    process_finish(&self->forks.server, &self->heard);
}

/* PROCESS_SPOKE if the server has sent a message. */
static process_event receive(command *self, double deadline, int *message)
{
    process *server = &self->forks.server;
    process_event event = process_wait(server, &self->heard, deadline, self->host);
    if (event != PROCESS_SPOKE)
        return event;
    ssize_t got;
    while ((got = recv(server->answers, message, sizeof *message, MSG_WAITALL)) < 0 &&
           errno == EINTR)
        continue;
    return got == sizeof *message ? PROCESS_SPOKE : PROCESS_ENDED;
}

static char **server_environment(command *self, const char *folder)
{
    arena *scratch = &self->scratch;
    string_list variables = {0};
    APPEND(scratch, &variables, arena_format(scratch, PRELOAD_FOLDER "=%s", folder));
    if (!self->names_file)
        APPEND(scratch, &variables,
               arena_format(scratch, PRELOAD_INPUT "=%s/%s", folder, self->file_name));
    /* Or else each copy would look up the same symbols again. */
    if (!getenv("LD_BIND_NOW")) {
        APPEND(scratch, &variables, "LD_BIND_NOW=1");
        APPEND(scratch, &variables, PRELOAD_BINDS "=1");
    }
    APPEND(scratch, &variables, NULL);
    return preload_environment(self, "preload-fork", variables.at);
}

static bool start_server(command *self)
{
    const char *folder = workspace_slot(&self->space, &self->scratch, 0);
    process_streams streams = {.serves = true, .environment = server_environment(self, folder)};
    int message = 0;
    output_clear(&self->heard);
    if (!streams.environment || !workspace_empty(folder) ||
        process_start(&self->forks.server, &self->space, self->program, command_arguments(self, 1),
                      &streams) != 0 ||
        receive(self, process_clock() + self->timeout, &message) != PROCESS_SPOKE ||
        message != PRELOAD_READY)
        return false;
    process_drain(&self->forks.server, &self->heard);
    if (!self->forks.preamble)
        self->forks.preamble = arena_text(&self->memory, self->heard.text, self->heard.length);
    return true;
}

static void give_up_forking(command *self)
{
    self->forks.given_up = true;
    forks_stop(self);
}

bool forks_ready(command *self)
{
    fork_server *forks = &self->forks;
    if (!self->preloads || self->batch > 1 || self->watching || forks->given_up ||
        ++forks->asked <= PLAIN_FIRST)
        return false;
    if ((!forks->trusted && forks->asked > LONGEST_TRIAL) ||
        (!forks->server.id && !start_server(self)))
        give_up_forking(self);
    return !forks->given_up;
}

process_event forks_run(command *self, int *status)
{
    process *server = &self->forks.server;
    double deadline = process_clock() + self->timeout;
    int request = PRELOAD_FORK, copy = 0;
    output_clear(&self->heard);
    output_add(&self->heard, self->forks.preamble, strlen(self->forks.preamble));
    send(server->answers, &request, sizeof request, MSG_NOSIGNAL);
    /* No waiting for anything else: a copy whose number is not heard could not be killed. */
    while (recv(server->answers, &copy, sizeof copy, MSG_WAITALL) < 0 && errno == EINTR)
        continue;
    workspace_note_group(&self->space, copy > 1 ? copy : 0);
    /* Most copies are done before their pipe is full, and need not wake us for each message. */
    poll(&(struct pollfd){server->answers, POLLIN, 0}, 1, QUIET_MILLISECONDS);
    process_event event = copy > 1 ? receive(self, deadline, status) : PROCESS_ENDED;
    if (event == PROCESS_SPOKE) {
        process_drain(server, &self->heard);
        workspace_note_group(&self->space, 0);
        return PROCESS_ENDED;
    }
    if (copy > 1) {
        kill(-copy, SIGKILL);
        kill(copy, SIGKILL); /* it may have left the group */
    }
    forks_stop(self);
    *status = -1;
    self->forks.given_up |= event == PROCESS_ENDED;
    return event;
}

bool forks_need_check(const command *self, hr_verdict verdict)
{
    const fork_server *forks = &self->forks;
    return !forks->trusted || forks->given_up || forks->agreed[verdict] < CONFIRMATIONS ||
           forks->asked % CHECK_EVERY == 0;
}

void forks_compare(command *self, hr_verdict forked, hr_verdict plain)
{
    fork_server *forks = &self->forks;
    if (forked == plain) {
        forks->agreed[plain]++;
        forks->trusted =
            forks->agreed[HR_ACCEPT] >= CONFIRMATIONS && forks->agreed[HR_REJECT] >= CONFIRMATIONS;
        return;
    }
    if (forks->trusted && forked != HR_FAILED && plain != HR_FAILED)
        self->host->warn(self->host->self,
                         arena_format(&self->scratch,
                                      "a forked copy of '%s' and a plain run disagree, so it is "
                                      "run plainly from here on; earlier verdicts may be wrong: "
                                      "run again with --no-preload, and without the old cache",
                                      self->words.at[0]));
    give_up_forking(self);
}
