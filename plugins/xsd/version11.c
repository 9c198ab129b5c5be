/* SPDX-License-Identifier: MIT */
#include "version11.h"

#include "../common/listener.h"
#include "../common/teacher.h"
#include "../engine/engine.h"
#include "reader.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const char xmlschema_engine_source[]; /* xmlschema_engine.py */

enum {
    MOST_PYTHONS = 8
};

typedef struct later_teacher {
    const char *path;
    engine runner;
    void *reader; /* a teacher that is asked for nothing but its reference */
    assertion_listing assertions;
    listener heard;
    bool listening;
    arena lasting, passing;
    jmp_buf escape;
} later_teacher;

static const char *reword(void *owner, bool refusal, const char *text)
{
    later_teacher *self = owner;
    return refusal
               ? arena_format(&self->passing, "%s\n%s cannot be used as an XML Schema 1.1; mend it",
                              text, self->path)
               : text;
}

/* The first python3 on PATH may be that of a virtual environment, which sees no system package. */
static const char *find_python(later_teacher *self)
{
    const char *given = getenv("HEDGEROW_PYTHON");
    for (size_t i = 0; i <= (given && *given ? 0 : MOST_PYTHONS); i++) {
        const char *python = given && *given ? given
                             : i == MOST_PYTHONS
                                 ? "/usr/bin/python3"
                                 : engine_find_program(&self->lasting, "python3", i);
        const char *const arguments[] = {python, "-c",
                                         "import importlib.util, sys; sys.path.remove(''); "
                                         "sys.exit(not importlib.util.find_spec('xmlschema'))",
                                         NULL};
        if (python && engine_succeeds(&self->runner, arguments))
            return python;
    }
    return NULL;
}

/* Returns the tests for the engine, each on a line of its own. */
static const char *list_assertions(later_teacher *self, const string_list *paths)
{
    self->heard.deaf = self->listening = true;
    listener_start(&self->heard);
    self->assertions = xsd_list_assertions(&self->lasting, paths);
    listener_stop(&self->heard);
    self->listening = false;
    buffer tests = {.memory = &self->passing};
    for (size_t i = 0; i < self->assertions.count; i++) {
        for (const char *at = self->assertions.at[i].test; *at; at++)
            buffer_put(&tests, *at == '\n' ? " " : at, 1);
        buffer_add(&tests, "\n");
    }
    return buffer_text(&tests);
}

static bool start(later_teacher *self, const hr_setting *settings, size_t count)
{
    engine *runner = &self->runner;
    if (!engine_open(runner, settings, count))
        return false;
    const char *python = find_python(self);
    if (!python) {
        runner->host->error(
            runner->host->self,
            arena_format(
                &self->passing,
                "%s is an XML Schema 1.1, which needs Python's xmlschema: install the package "
                "python3-xmlschema, or set HEDGEROW_PYTHON to a Python that has it",
                self->path));
        return false;
    }
    string_list paths = {0};
    const char *scope = "all";
    APPEND(&self->lasting, &paths, self->path);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(settings[i].name, "import") == 0)
            APPEND(&self->lasting, &paths, settings[i].value);
        scope = strcmp(settings[i].name, "reference-only") == 0 ? "grammar" : scope;
    }
    const char *script = engine_save(runner, "xmlschema_engine.py", xmlschema_engine_source);
    const char *tests = script ? engine_save(runner, "tests", list_assertions(self, &paths)) : NULL;
    const char *const words[] = {python, "-B", script, scope, tests};
    for (size_t i = 0; i < LENGTH_OF(words) + paths.count; i++)
        APPEND(&self->lasting, &runner->arguments,
               i < LENGTH_OF(words) ? words[i] : paths.at[i - LENGTH_OF(words)]);
    return tests && engine_start(runner);
}

static bool report_no_memory(later_teacher *self)
{
    if (self->listening)
        listener_stop(&self->heard);
    self->listening = false;
    self->runner.host->error(self->runner.host->self, "out of memory");
    return false;
}

static bool start_safely(later_teacher *self, const hr_setting *settings, size_t count)
{
    if (setjmp(self->escape))
        return report_no_memory(self);
    return start(self, settings, count);
}

static void close_later(void *instance)
{
    later_teacher *self = instance;
    engine_close(&self->runner);
    schema_close(self->reader);
    arena_free(&self->passing);
    arena_free(&self->lasting);
    free(self);
}

static void *list_files(arena *memory, const string_list *uris)
{
    xsd_set *files = NEW(memory, xsd_set);
    *files = xsd_order_set(memory, uris);
    return files;
}

static void read_files(reading *into, void *files)
{
    xsd_read(into, files, XSD_1_1);
}

static bool read_later(void *instance, const char **model, size_t *length)
{
    return schema_reference(((later_teacher *)instance)->reader, model, length);
}

static void *open_later(const hr_host *host, const char *path, const hr_setting *settings,
                        size_t count)
{
    static const schema_language language = {.title = "an XML Schema",
                                             .skips_unreadable = true,
                                             .takes_imports = true,
                                             .compile = list_files,
                                             .read = read_files};
    later_teacher *self = calloc(1, sizeof *self);
    if (!self) {
        host->error(host->self, "out of memory");
        return NULL;
    }
    self->path = path;
    self->lasting.escape = self->passing.escape = &self->escape;
    self->runner = (engine){.host = host,
                            .title = "xmlschema",
                            .memory = &self->lasting,
                            .scratch = &self->passing,
                            .reword = reword,
                            .owner = self};
    self->reader = schema_open(&language, host, path, settings, count);
    if (self->reader && start_safely(self, settings, count))
        return self;
    close_later(self);
    return NULL;
}

static bool ask_engine(later_teacher *self, const engine_scope *only, hr_query *queries,
                       size_t count)
{
    if (setjmp(self->escape))
        return report_no_memory(self);
    arena_rewind(&self->passing);
    return engine_judge(&self->runner, only, queries, count);
}

static bool judge_later(void *instance, hr_query *queries, size_t count)
{
    return ask_engine(instance, NULL, queries, count);
}

static const hr_plugin_assertion *later_assertions(void *instance, size_t *count)
{
    const later_teacher *self = instance;
    *count = self->assertions.count;
    return self->assertions.at;
}

static bool judge_assertion(void *instance, size_t index, size_t depth, hr_query *queries,
                            size_t count)
{
    return ask_engine(instance, &(engine_scope){index, depth}, queries, count);
}

const hr_plugin *xsd_choose_version(const char *path)
{
    static const hr_plugin later = {.version = HR_PLUGIN_VERSION,
                                    .flags = HR_PLUGIN_ENGINE,
                                    .name = "xsd",
                                    .open = open_later,
                                    .judge = judge_later,
                                    .close = close_later,
                                    .reference = read_later,
                                    .assertions = later_assertions,
                                    .judge_assertion = judge_assertion};
    return xsd_needs_version11(path) ? &later : NULL;
}
