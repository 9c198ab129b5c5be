/* SPDX-License-Identifier: MIT */
/* A program as the teacher. docs/teachers.md describes it. */
#include "command.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    QUOTED_BYTES = 1000
};

void command_give_up(command *self, const char *message)
{
    if (message)
        self->host->error(self->host->self, message);
    self->gave_up = true;
    longjmp(self->escape, 1);
}

const char *command_write_query(command *self, size_t slot, const hr_node *root)
{
    arena *scratch = &self->scratch;
    size_t length;
    const char *element = self->host->serialize(self->host->self, root, &length);
    if (!element)
        arena_give_up(scratch);
    const char *text =
        arena_format(scratch, "%s%s%s\n", self->prolog, *self->prolog ? "\n" : "", element);
    const char *folder = workspace_slot(&self->space, scratch, slot);
    const char *path = arena_format(scratch, "%s/%s", folder, self->file_name);
    if (!workspace_put(folder, path, text, strlen(text), self->forks.server.id != 0))
        command_give_up(self, arena_format(scratch,
                                           "%s: cannot write the query: %s; set TMPDIR to "
                                           "another place",
                                           path, strerror(errno)));
    return path;
}

void command_start(command *self, const char *const *arguments, process_streams streams)
{
    streams.environment = self->watching;
    output_clear(&self->heard);
    int error = process_start(&self->child, &self->space, self->program, arguments, &streams);
    const char *advice = error == ENOEXEC  ? "; a script needs a first line such as #!/bin/sh"
                         : error == ENOENT ? "; check the interpreter that its first line names, "
                                             "and that the line does not end in a carriage return"
                         : error == E2BIG  ? "; lower --batch"
                         : error == EAGAIN || error == EMFILE ? "; lower --jobs"
                                                              : "";
    if (error)
        command_give_up(self, arena_format(&self->scratch, "cannot run '%s': %s%s",
                                           self->words.at[0], strerror(error), advice));
}

void command_fail(command *self, hr_query *queries, size_t index, const char *cause)
{
    const char *text =
        arena_format(&self->scratch, "%s\n%.*s", cause, QUOTED_BYTES, self->heard.text);
    queries[index].verdict = HR_FAILED;
    self->host->remark(self->host->self, index,
                       workspace_conceal(&self->space, &self->scratch, text));
}

static void report_escape(command *self)
{
    if (!self->gave_up)
        self->host->error(self->host->self, "out of memory");
    process_finish(&self->child, &self->heard);
    self->watching = NULL;
}

static void close_command(void *instance)
{
    command *self = instance;
    server_dismiss(self);
    forks_stop(self);
    workspace_close(&self->space);
    arena_free(&self->scratch);
    arena_free(&self->memory);
    free(self->heard.text);
    free(self);
}

static bool prepare(command *self, const char *line, const hr_setting *settings, size_t count)
{
    if (setjmp(self->escape)) {
        report_escape(self);
        return false;
    }
    if (!(self->heard.text = malloc(KEPT_OUTPUT + 1)))
        arena_give_up(&self->memory);
    command_configure(self, line, settings, count);
    const char *problem = workspace_open(&self->space, &self->memory);
    if (problem)
        command_give_up(self, problem);
    return true;
}

static void *open_command(const hr_host *host, const char *argument, const hr_setting *settings,
                          size_t setting_count)
{
    command *self = calloc(1, sizeof *self);
    if (!self) {
        host->error(host->self, "out of memory");
        return NULL;
    }
    self->host = host;
    self->memory.escape = self->scratch.escape = &self->escape;
    if (prepare(self, argument, settings, setting_count))
        return self;
    close_command(self);
    return NULL;
}

void command_judge(command *self, hr_query *queries, size_t count)
{
    if (self->keep_alive)
        server_judge(self, queries, count);
    else
        call_judge(self, queries, count);
}

/* One call from the host. Which members are set says which function it was. */
struct request {
    hr_query *queries;
    size_t count;
    const hr_node *root;
    const char *marker;
    const hr_hint_sink *sink;
};

static bool serve(command *self, const struct request *request)
{
    if (setjmp(self->escape)) {
        report_escape(self);
        return false;
    }
    arena_rewind(&self->scratch);
    if (request->marker)
        watch_comparisons(self, request->root, request->marker, request->sink);
    else if (request->sink)
        list_strings(self, request->sink);
    else
        command_judge(self, request->queries, request->count);
    return true;
}

static bool judge_command(void *instance, hr_query *queries, size_t count)
{
    return serve(instance, &(struct request){.queries = queries, .count = count});
}

static bool watch_command(void *instance, const hr_node *root, const char *marker,
                          const hr_hint_sink *sink)
{
    return serve(instance, &(struct request){.root = root, .marker = marker, .sink = sink});
}

static bool read_strings(void *instance, const hr_hint_sink *sink)
{
    return serve(instance, &(struct request){.sink = sink});
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .name = "command",
                                     .open = open_command,
                                     .judge = judge_command,
                                     .close = close_command,
                                     .watch = watch_command,
                                     .strings = read_strings};
    return &plugin;
}
