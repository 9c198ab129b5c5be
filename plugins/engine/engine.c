/* SPDX-License-Identifier: MIT */
#include "engine.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LONGEST_LINE = 1 << 16,
    QUOTED_BYTES = 1000,
    VERDICT_SECONDS = 10,  /* unless there is a time-out */
    STARTING_SECONDS = 300 /* unless the time-out is longer */
};

static void ignore_message(void *self, const char *message)
{
    (void)self;
    (void)message;
}

static void ignore_bytes(void *self, const void *bytes, size_t length)
{
    (void)self;
    (void)bytes;
    (void)length;
}

const hr_host engine_deaf_host = {.version = HR_PLUGIN_VERSION,
                                  .error = ignore_message,
                                  .warn = ignore_message,
                                  .fingerprint = ignore_bytes};

void engine_fingerprint(const hr_host *host, const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    char block[1 << 16];
    for (ssize_t got; (got = read(descriptor, block, sizeof block)) > 0;)
        host->fingerprint(host->self, block, (size_t)got);
    close(descriptor);
}

const char *engine_find_program(arena *memory, const char *name, size_t number)
{
    const char *folders = getenv("PATH");
    for (const char *at = folders ? folders : "/usr/bin:/bin"; *at;) {
        size_t length = strcspn(at, ":");
        const char *path = arena_format(memory, "%.*s/%s", (int)length, at, name);
        if (length && access(path, X_OK) == 0 && number-- == 0)
            return path;
        at += length + (at[length] == ':');
    }
    return NULL;
}

static bool give_up(const engine *self, const char *message)
{
    self->host->error(self->host->self, workspace_conceal(&self->space, self->scratch, message));
    return false;
}

bool engine_open(engine *self, const hr_setting *settings, size_t count)
{
    self->timeout = VERDICT_SECONDS;
    for (size_t i = 0; i < count; i++)
        if (strcmp(settings[i].name, "timeout") == 0 && strtod(settings[i].value, NULL) > 0)
            self->timeout = strtod(settings[i].value, NULL);
    self->heard.text = arena_take(self->memory, KEPT_OUTPUT + 1);
    self->pending = arena_take(self->memory, LONGEST_LINE);
    const char *problem = workspace_open(&self->space, self->memory);
    if (problem)
        self->host->error(self->host->self, problem);
    return !problem;
}

static const char *save(engine *self, arena *memory, size_t slot, const char *name,
                        const char *bytes, size_t length)
{
    const char *folder = workspace_slot(&self->space, memory, slot);
    const char *path = arena_format(memory, "%s/%s", folder, name);
    if (workspace_put(folder, path, bytes, length, true))
        return path;
    self->host->error(self->host->self,
                      arena_format(memory, "%s: cannot write: %s; set TMPDIR to another place",
                                   path, strerror(errno)));
    return NULL;
}

const char *engine_save(engine *self, const char *name, const char *text)
{
    return save(self, self->memory, ++self->files, name, text, strlen(text));
}

/* The next line, valid until the next call; or NULL, with the reason in `event`. */
static char *next_line(engine *self, double deadline, process_event *event)
{
    for (;;) {
        char *line = self->pending + self->taken;
        char *end = memchr(line, '\n', self->received - self->taken);
        if (end) {
            *end = '\0';
            self->taken += (size_t)(end + 1 - line);
            return line;
        }
        memmove(self->pending, line, self->received -= self->taken);
        self->taken = 0;
        *event = self->received == LONGEST_LINE ? PROCESS_FLOODED
                 : process_clock() > deadline
                     ? PROCESS_TIMED_OUT
                     : process_wait(&self->child, &self->heard, deadline, self->host);
        if (*event != PROCESS_SPOKE)
            return NULL;
        ssize_t got = read(self->child.answers, self->pending + self->received,
                           LONGEST_LINE - self->received);
        if (got > 0) {
            self->received += (size_t)got;
        } else if (got == 0 || errno != EINTR) {
            process_hang_up(&self->child);
        }
    }
}

/* What follows the keyword, if the line starts with it. */
static const char *after(const char *line, const char *keyword)
{
    size_t length = strlen(keyword);
    if (strncmp(line, keyword, length) != 0 || (line[length] && line[length] != ' '))
        return NULL;
    return line + length + (line[length] == ' ');
}

static const char *reworded(const engine *self, bool refusal, const char *text)
{
    return self->reword ? self->reword(self->owner, refusal, text) : text;
}

/* Ends the process, and says why it gave no answer. */
static const char *explain_silence(engine *self, process_event event, double patience)
{
    int status = process_finish(&self->child, &self->heard);
    const char *cause = process_failure(self->scratch, event, status, patience);
    if (!cause)
        cause = arena_format(self->scratch, "it ended with status %d", WEXITSTATUS(status));
    return arena_format(self->scratch, "%s%s%.*s", cause, self->heard.length ? "\n" : "",
                        QUOTED_BYTES, self->heard.text);
}

bool engine_succeeds(engine *self, const char *const *arguments)
{
    output_clear(&self->heard);
    if (process_start(&self->child, &self->space, arguments[0], arguments, &(process_streams){0}))
        return false;
    process_wait(&self->child, &self->heard, process_clock() + STARTING_SECONDS, self->host);
    return process_finish(&self->child, &self->heard) == 0;
}

static bool launch(engine *self)
{
    string_list arguments = {0};
    for (size_t i = 0; i < self->arguments.count; i++)
        APPEND(self->scratch, &arguments, self->arguments.at[i]);
    const char *folder = workspace_slot(&self->space, self->scratch, 0);
    APPEND(self->scratch, &arguments, arena_format(self->scratch, "%s/queries", folder));
    APPEND(self->scratch, &arguments, NULL);
    output_clear(&self->heard);
    self->taken = self->received = 0;
    int error = process_start(&self->child, &self->space, arguments.at[0], arguments.at,
                              &(process_streams){.dialogue = true});
    return !error || give_up(self, arena_format(self->scratch, "cannot run %s for %s: %s",
                                                arguments.at[0], self->title, strerror(error)));
}

bool engine_start(engine *self)
{
    if (!launch(self))
        return false;
    double patience = self->timeout > STARTING_SECONDS ? self->timeout : STARTING_SECONDS;
    double deadline = process_clock() + patience;
    process_event event;
    for (const char *line, *text; (line = next_line(self, deadline, &event));) {
        if (after(line, "ready"))
            return self->introduced = true;
        if ((text = after(line, "refused")))
            return give_up(self, reworded(self, true, text));
        if ((text = after(line, "read")) && !self->introduced)
            engine_fingerprint(self->host, text);
        if ((text = after(line, "warning")) && !self->introduced)
            self->host->warn(self->host->self, text);
    }
    const char *cause = explain_silence(self, event, patience);
    return event != PROCESS_CANCELLED &&
           give_up(self, arena_format(self->scratch, "%s did not start: %s", self->title, cause));
}

static bool send_batch(engine *self, const engine_scope *only, const hr_query *queries,
                       size_t count)
{
    buffer batch = {.memory = self->scratch};
    for (size_t i = 0, length; i < count; i++) {
        const char *text = self->host->serialize(self->host->self, queries[i].root, &length);
        if (!text)
            arena_give_up(self->scratch);
        buffer_put(&batch, text, length);
        buffer_put(&batch, "", 1);
    }
    if ((!self->child.id && !engine_start(self)) ||
        !save(self, self->scratch, 0, "queries", batch.bytes, batch.length))
        return false;
    output_clear(&self->heard);
    /* A failure to send shows as the engine's end or silence. */
    const char *line = arena_format(self->scratch, "%ld %ld\n", only ? (long)only->assertion : -1L,
                                    only && only->depth != HR_ANY_DEPTH ? (long)only->depth : -1L);
    while (write(self->child.questions[1], line, strlen(line)) < 0 && errno == EINTR)
        continue;
    return true;
}

static bool take_verdict(const engine *self, const char *line, hr_query *queries, size_t index)
{
    const char *rejected = after(line, "reject"), *failed = after(line, "failed");
    if (!rejected && !failed && !after(line, "accept"))
        return false;
    queries[index].verdict = rejected ? HR_REJECT : failed ? HR_FAILED : HR_ACCEPT;
    if (rejected || failed)
        self->host->remark(self->host->self, index,
                           failed ? failed : reworded(self, false, rejected));
    return true;
}

/* An engine may print a batch's verdicts all at once, so silence blames no document in particular:
 * the rest of the batch is then asked singly. */
bool engine_judge(engine *self, const engine_scope *only, hr_query *queries, size_t count)
{
    bool singly = false;
    for (size_t done = 0; done < count;) {
        size_t first = done, end = singly ? done + 1 : count;
        if (!send_batch(self, only, queries + first, end - first))
            return false;
        double deadline = process_clock() + self->timeout;
        process_event event = PROCESS_SPOKE;
        for (const char *line, *text; done < end && (line = next_line(self, deadline, &event));) {
            if ((text = after(line, "refused")))
                return give_up(self, reworded(self, true, text));
            if (take_verdict(self, line, queries, done)) {
                done++;
                deadline = process_clock() + self->timeout;
            }
        }
        if (done == end)
            continue;
        const char *cause = explain_silence(self, event, self->timeout);
        if (event == PROCESS_CANCELLED)
            return false;
        singly = true;
        if (end - first == 1) {
            queries[done].verdict = HR_FAILED;
            self->host->remark(self->host->self, done++,
                               workspace_conceal(&self->space, self->scratch, cause));
        }
    }
    return true;
}

void engine_close(engine *self)
{
    process_finish(&self->child, &self->heard);
    workspace_close(&self->space);
}
