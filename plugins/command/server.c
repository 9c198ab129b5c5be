/* SPDX-License-Identifier: MIT */
/* Talking to a program that is kept alive: a path goes out on a line, and a verdict comes back. */
#include "command.h"

#include <errno.h>
#include <string.h>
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

/* Uses nothing past the verdict's line, so that what follows stays whole. */
static void use_unread(command *self, struct answer *answer)
{
    while (self->unread.from < self->unread.to && !answer->message) {
        char byte = self->unread.bytes[self->unread.from++];
        if (byte == '\n')
            end_line(self, answer);
        else if (answer->length + 1 < sizeof answer->line)
            answer->line[answer->length++] = byte;
        else
            self->heard.total++;
    }
}

static void read_answer(command *self, struct answer *answer)
{
    ssize_t got = read(self->child.answers, self->unread.bytes, sizeof self->unread.bytes);
    if (got == 0 || (got < 0 && errno != EINTR))
        process_hang_up(&self->child);
    self->unread.from = 0;
    self->unread.to = got > 0 ? (size_t)got : 0;
    use_unread(self, answer);
}

static void start_server(command *self)
{
    command_start(self, command_arguments(self, 1), (process_streams){.dialogue = true});
    self->answers = self->unread.from = self->unread.to = 0;
}

/* PROCESS_SPOKE if there is an answer. A failure to send shows as the program's end or silence. */
static process_event converse(command *self, const char *path, struct answer *answer)
{
    if (!self->child.id)
        start_server(self);
    output_clear(&self->heard);
    answer->length = 0;
    const char *line = arena_format(&self->scratch, "%s\n", path);
    while (write(self->child.questions[1], line, strlen(line)) < 0 && errno == EINTR)
        continue;
    double deadline = process_clock() + self->timeout;
    for (use_unread(self, answer); !answer->message; read_answer(self, answer)) {
        process_event event = process_clock() > deadline
                                  ? PROCESS_TIMED_OUT
                                  : process_wait(&self->child, &self->heard, deadline, self->host);
        if (event != PROCESS_SPOKE)
            return event;
    }
    return PROCESS_SPOKE;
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
    if (child->id && child->answers >= 0) {
        process_hang_up(child);
        process_wait(child, &self->heard, process_clock() + grace_seconds, self->host);
    }
    process_finish(child, &self->heard);
}
