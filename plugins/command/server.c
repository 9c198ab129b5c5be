/* SPDX-License-Identifier: MIT */
/* Talking to a program that is kept alive: a path goes out on a line, and a verdict comes back. */
#include "command.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LONGEST_ANSWER = 16384 /* the rest of a line is dropped */
};

/* For a program to end once its input is closed. */
static const double grace_seconds = 0.5;

struct answer {
    char line[LONGEST_ANSWER];
    size_t length;
    hr_verdict verdict;
    const char *message; /* NULL until the line is a verdict */
};

static void end_line(command *self, struct answer *answer)
{
    static const char *const keywords[] = {
        [HR_REJECT] = "reject", [HR_ACCEPT] = "accept", [HR_FAILED] = "failed"};
    answer->line[answer->length] = '\0';
    size_t length = strcspn(answer->line, " \t\r");
    for (hr_verdict verdict = HR_REJECT; verdict <= HR_FAILED; verdict++) {
        if (length == strlen(keywords[verdict]) &&
            !memcmp(answer->line, keywords[verdict], length)) {
            answer->verdict = verdict;
            answer->message = answer->line + length + strspn(answer->line + length, " \t\r");
            return;
        }
    }
    output_add(&self->heard, answer->line, answer->length);
    output_add(&self->heard, "\n", 1);
    answer->length = 0;
}

/* Takes nothing past the verdict's line from the socket, so that what follows stays whole. */
static void read_answer(command *self, struct answer *answer)
{
    process *child = &self->child;
    char chunk[LONGEST_ANSWER];
    ssize_t got = recv(child->dialogue, chunk, sizeof chunk, MSG_PEEK);
    if (got == 0 || (got < 0 && errno != EINTR)) {
        close(child->dialogue);
        child->dialogue = -1;
    }
    size_t used = 0;
    for (; (ssize_t)used < got && !answer->message; used++) {
        if (chunk[used] == '\n')
            end_line(self, answer);
        else if (answer->length + 1 < sizeof answer->line)
            answer->line[answer->length++] = chunk[used];
        else
            self->heard.total++;
    }
    if (used)
        recv(child->dialogue, chunk, used, MSG_WAITALL);
}

static void start_server(command *self)
{
    string_list arguments = {0};
    for (size_t i = 0; i <= self->words.count; i++)
        APPEND(&self->scratch, &arguments, i < self->words.count ? self->words.at[i] : NULL);
    command_start(self, arguments.at, &(process_streams){.dialogue = true});
    self->answers = 0;
}

/* PROCESS_SPOKE if there is an answer. A failure to send shows as the program's end or silence. */
static process_event converse(command *self, const char *path, struct answer *answer)
{
    if (!self->child.id)
        start_server(self);
    output_clear(&self->heard);
    answer->length = 0;
    const char *line = arena_format(&self->scratch, "%s\n", path);
    send(self->child.dialogue, line, strlen(line), MSG_NOSIGNAL | MSG_DONTWAIT);
    double deadline = process_clock() + self->timeout;
    process_event event;
    while ((event = process_wait(&self->child, &self->heard, deadline, self->host)) ==
           PROCESS_SPOKE) {
        read_answer(self, answer);
        if (answer->message)
            break;
        if (process_clock() > deadline)
            return PROCESS_TIMED_OUT;
    }
    return event;
}

static _Noreturn void refuse_mute_program(command *self, int status)
{
    command_give_up(
        self, arena_format(&self->scratch,
                           "'%s' ended with status %d before it gave any answer; with --keep-alive "
                           "it must read a path from each line, and print 'accept' or 'reject' "
                           "for it%s%.1000s",
                           self->words.at[0], status, self->heard.length ? ". It said:\n" : "",
                           workspace_conceal(&self->space, &self->scratch, self->heard.text)));
}

/* Whether it also ends without an answer on the plainest document, and so on any. */
static bool is_mute(command *self)
{
    const hr_node plain = {.size = 1, .name = &(hr_name){"", "a", 0}};
    struct answer answer;
    answer.message = NULL;
    bool mute = converse(self, command_write_query(self, 0, &plain), &answer) == PROCESS_ENDED;
    process_finish(&self->child, &self->heard);
    self->ever_answered = answer.message != NULL;
    return mute;
}

static void judge_one(command *self, hr_query *queries, size_t index)
{
    const char *path = command_write_query(self, 0, queries[index].root);
    struct answer answer;
    answer.message = NULL;
    process_event event = converse(self, path, &answer);
    /* If it dies after earlier answers, only a fresh start tells whether this one is to blame. */
    if (event == PROCESS_ENDED && self->answers) {
        process_finish(&self->child, &self->heard);
        event = converse(self, path, &answer);
    }
    if (answer.message) {
        self->answers++;
        self->ever_answered = true;
        queries[index].verdict = answer.verdict;
        if (answer.verdict != HR_ACCEPT)
            self->host->remark(self->host->self, index,
                               workspace_conceal(&self->space, &self->scratch, answer.message));
        return;
    }
    int status = process_finish(&self->child, &self->heard);
    if (event == PROCESS_CANCELLED)
        command_give_up(self, NULL);
    const char *cause = process_failure(&self->scratch, event, status, self->timeout);
    if (!cause && !self->ever_answered && is_mute(self))
        refuse_mute_program(self, WEXITSTATUS(status));
    if (!cause)
        cause = arena_format(&self->scratch, "it ended with status %d", WEXITSTATUS(status));
    command_fail(self, queries, index, cause);
}

void server_judge(command *self, hr_query *queries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        judge_one(self, queries, i);
}

void server_dismiss(command *self)
{
    process *child = &self->child;
    if (child->id && child->dialogue >= 0) {
        close(child->dialogue);
        child->dialogue = -1;
        process_wait(child, &self->heard, process_clock() + grace_seconds, self->host);
    }
    process_finish(child, &self->heard);
}
