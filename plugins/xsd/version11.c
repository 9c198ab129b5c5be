/* SPDX-License-Identifier: MIT */
#include "version11.h"

#include "../engine/engine.h"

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
    const char *script = engine_save(runner, "xmlschema_engine.py", xmlschema_engine_source);
    const char *const words[] = {python, "-B", script, self->path};
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        APPEND(&self->lasting, &runner->arguments, words[i]);
    return script && engine_start(runner);
}

static bool report_no_memory(const later_teacher *self)
{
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
    arena_free(&self->passing);
    arena_free(&self->lasting);
    free(self);
}

static void *open_later(const hr_host *host, const char *path, const hr_setting *settings,
                        size_t count)
{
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
    if (start_safely(self, settings, count))
        return self;
    close_later(self);
    return NULL;
}

static bool judge_later(void *instance, hr_query *queries, size_t count)
{
    later_teacher *self = instance;
    if (setjmp(self->escape))
        return report_no_memory(self);
    arena_rewind(&self->passing);
    return engine_judge(&self->runner, ENGINE_ALL, queries, count);
}

const hr_plugin *xsd_choose_version(const char *path)
{
    static const hr_plugin later = {.version = HR_PLUGIN_VERSION,
                                    .flags = HR_PLUGIN_ENGINE,
                                    .name = "xsd",
                                    .open = open_later,
                                    .judge = judge_later,
                                    .close = close_later};
    return xsd_needs_version11(path) ? &later : NULL;
}
