/* SPDX-License-Identifier: MIT */
/* Calling the program with one file or many.
 *
 * A call with many files gives a verdict only where a call with each alone would give the same:
 * it accepts them all, or a line that names a file condemns that file. The rest are asked again. */
#include "command.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

typedef struct index_list {
    size_t *at;
    size_t count;
} index_list;

struct call {
    command *self;
    hr_query *queries;
    const size_t *indexes; /* of its queries, by slot */
    size_t count;
    const char *failure; /* why it gave no answer, or NULL */
    int status;
    buffer *mentions; /* by slot, the lines that name its file */
};

static void judge_group(command *self, hr_query *queries, const size_t *indexes, size_t count);

static const char *fill_in(command *self, const char *word, size_t slot)
{
    buffer out = {.memory = &self->scratch};
    const char *folder = workspace_slot(&self->space, &self->scratch, slot);
    while (*word) {
        bool file = strncmp(word, "{}", 2) == 0;
        if (!file && strncmp(word, "{dir}", 5) != 0) {
            buffer_put(&out, word++, 1);
            continue;
        }
        buffer_add(&out, folder);
        buffer_add(&out, file ? "/" : "");
        buffer_add(&out, file ? self->file_name : "");
        word = strchr(word, '}') + 1;
    }
    return buffer_text(&out);
}

const char *const *command_arguments(command *self, size_t files)
{
    string_list arguments = {0};
    for (size_t i = 0; i < self->words.count; i++) {
        const char *word = self->words.at[i];
        size_t copies = strstr(word, "{}") || strstr(word, "{dir}") ? files : 1;
        for (size_t slot = 0; slot < copies; slot++)
            APPEND(&self->scratch, &arguments, fill_in(self, word, slot));
    }
    APPEND(&self->scratch, &arguments, NULL);
    return arguments.at;
}

static void find_mentions(struct call *call)
{
    command *self = call->self;
    const char *base = self->space.path;
    call->mentions = arena_take(&self->scratch, call->count * sizeof *call->mentions);
    for (size_t slot = 0; slot < call->count; slot++)
        call->mentions[slot].memory = &self->scratch;
    for (const char *at = self->heard.text; self->batch > 1 && (at = strstr(at, base));) {
        const char *line = at, *digits = at + strlen(base);
        while (line > self->heard.text && line[-1] != '\n')
            line--;
        at += strcspn(at, "\n");
        bool numbered = digits[0] == '/' && digits[1] >= '0' && digits[1] <= '9';
        size_t slot = numbered ? strtoul(digits + 1, NULL, 10) : SIZE_MAX;
        const char *second = strstr(digits, base);
        while (second && second < at && strtoul(second + strlen(base) + 1, NULL, 10) == slot)
            second = strstr(second + 1, base);
        /* A line that names several files says nothing of any one. */
        if (slot < call->count && !(second && second < at))
            buffer_put(&call->mentions[slot], line, (size_t)(at - line) + (*at != '\0'));
    }
}

/* POSIX keeps these statuses for a command that could not be run at all. */
static const char *launch_failure(int status)
{
    return status == 126   ? "it ended with status 126: a command could not be executed"
           : status == 127 ? "it ended with status 127: a command or a library was not found"
                           : NULL;
}

static void run_program(struct call *call, bool forked)
{
    command *self = call->self;
    const char *path = NULL;
    for (size_t slot = 0; slot < call->count; slot++)
        path = command_write_query(self, slot, call->queries[call->indexes[slot]].root);
    double timeout = self->timeout * (1 + (double)(call->count - 1) / 10);
    int status;
    process_event event;
    if (forked) {
        event = forks_run(self, &status);
    } else {
        command_start(self, command_arguments(self, call->count),
                      (process_streams){.input = self->names_file ? NULL : path});
        event = process_wait(&self->child, &self->heard, process_clock() + timeout, self->host);
        status = process_finish(&self->child, &self->heard);
    }
    call->failure = NULL;
    if (event == PROCESS_CANCELLED)
        command_give_up(self, NULL);
    bool exited = event == PROCESS_ENDED && status != -1 && WIFEXITED(status);
    call->status = exited ? WEXITSTATUS(status) : 0;
    if (!exited || !self->accepting[call->status])
        call->failure = process_failure(&self->scratch, event, status, timeout);
    if (!call->failure && !self->accepting[call->status])
        call->failure = launch_failure(call->status);
    find_mentions(call);
}

static bool matches(struct call *call, const pcre2_code *pattern, const char *text)
{
    if (!pattern)
        return false;
    int found = pcre2_match(pattern, (PCRE2_SPTR)text, strlen(text), 0, 0, call->self->match, NULL);
    if (found < 0 && found != PCRE2_ERROR_NOMATCH)
        call->failure = "a pattern backtracks too much on its output";
    return found >= 0;
}

/* The verdict of the call as a whole. */
static hr_verdict read_verdict(struct call *call)
{
    const command *self = call->self;
    bool cut = self->heard.total > self->heard.length;
    bool refused =
        !self->accepting[call->status] || matches(call, self->reject_pattern, self->heard.text);
    bool approved = !self->accept_pattern || matches(call, self->accept_pattern, self->heard.text);
    if (!call->failure && cut && !refused && (self->reject_pattern || !approved))
        call->failure = "it printed more than the 1 MB that the patterns see";
    return call->failure ? HR_FAILED : approved && !refused ? HR_ACCEPT : HR_REJECT;
}

static hr_verdict run_for_verdict(struct call *call)
{
    bool forked = forks_ready(call->self);
    run_program(call, forked);
    hr_verdict verdict = read_verdict(call);
    if (!forked || !forks_need_check(call->self, verdict))
        return verdict;
    run_program(call, false);
    hr_verdict plain = read_verdict(call);
    forks_compare(call->self, verdict, plain);
    return plain;
}

static void reject(const struct call *call, size_t slot)
{
    command *self = call->self;
    const buffer *mentions = &call->mentions[slot];
    const char *said = mentions->length ? buffer_text(mentions) : self->heard.text;
    if (!*said)
        said = arena_format(&self->scratch, "exit status %d", call->status);
    call->queries[call->indexes[slot]].verdict = HR_REJECT;
    self->host->remark(self->host->self, call->indexes[slot],
                       workspace_conceal(&self->space, &self->scratch, said));
}

static size_t count_approved(struct call *call)
{
    size_t approved = 0;
    for (size_t slot = 0; slot < call->count; slot++)
        approved += matches(call, call->self->accept_pattern, buffer_text(&call->mentions[slot]));
    return approved;
}

static void advise_patterns(command *self)
{
    if (!self->advised)
        self->host->warn(self->host->self,
                         "a call with many files was rejected, and its output does not say for "
                         "which, so they are passed one by one; --batch pays only with a "
                         "--reject-pattern that matches a line with the file's path");
    self->advised = true;
}

/* The call did not accept all its files. */
static void divide(struct call *call, size_t approved)
{
    command *self = call->self;
    index_list named = {arena_take(&self->scratch, call->count * sizeof(size_t)), 0};
    index_list rest = {arena_take(&self->scratch, call->count * sizeof(size_t)), 0};
    for (size_t slot = 0; slot < call->count; slot++) {
        const char *lines = buffer_text(&call->mentions[slot]);
        bool condemned = *lines && !call->failure &&
                         (matches(call, self->reject_pattern, lines) ||
                          (approved && !matches(call, self->accept_pattern, lines)));
        if (condemned && !call->failure)
            reject(call, slot);
        else if (*lines && !self->reject_pattern && !self->accept_pattern && !call->failure)
            named.at[named.count++] = call->indexes[slot];
        else
            rest.at[rest.count++] = call->indexes[slot];
    }
    size_t size = rest.count < call->count ? rest.count : call->failure ? (rest.count + 1) / 2 : 1;
    if (!call->failure && !self->reject_pattern && !self->accept_pattern)
        advise_patterns(self);
    for (size_t i = 0; i < named.count; i++)
        judge_group(self, call->queries, &named.at[i], 1);
    for (size_t i = 0; i < rest.count; i += size)
        judge_group(self, call->queries, &rest.at[i],
                    size < rest.count - i ? size : rest.count - i);
}

static void judge_group(command *self, hr_query *queries, const size_t *indexes, size_t count)
{
    struct call call = {.self = self, .queries = queries, .indexes = indexes, .count = count};
    hr_verdict verdict = run_for_verdict(&call);
    size_t approved = count_approved(&call);
    verdict = call.failure ? HR_FAILED : verdict;
    if (verdict == HR_ACCEPT && (count == 1 || !self->accept_pattern || approved == count))
        for (size_t slot = 0; slot < count; slot++)
            queries[indexes[slot]].verdict = HR_ACCEPT;
    else if (count > 1)
        divide(&call, approved);
    else if (verdict == HR_REJECT)
        reject(&call, 0);
    else
        command_fail(self, queries, indexes[0], call.failure);
}

void call_judge(command *self, hr_query *queries, size_t count)
{
    for (size_t first = 0; first < count; first += self->batch) {
        if (first)
            arena_rewind(&self->scratch);
        size_t size = count - first < self->batch ? count - first : self->batch;
        size_t *indexes = arena_take(&self->scratch, size * sizeof *indexes);
        for (size_t i = 0; i < size; i++)
            indexes[i] = first + i;
        judge_group(self, queries, indexes, size);
    }
}
