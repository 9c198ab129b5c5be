/* SPDX-License-Identifier: MIT */
/* ISO Schematron as the teacher, on libxml2's XPath. libxml2's own Schematron lacks too much. */
#include "../common/markup.h"
#include "../common/query.h"
#include "schema.h"

#include <errno.h>
#include <libxml/uri.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct instance {
    schematron schema;
    string_list roots;
    xmlDoc *document; /* holds each query in turn */
    arena lasting, passing;
    jmp_buf out_of_memory, refusal;
    listener heard;
} instance;

/* The arguments of whichever function of the plugin was called. */
struct request {
    const hr_setting *settings;
    hr_query *queries;
    size_t count;
    const hr_hint_sink *sink;
};

void schematron_refuse(const schematron *self, const xmlNode *place, const char *format, ...)
{
    char message[2 * MESSAGE_BYTES];
    int used = 0;
    if (place) {
        char *file = xmlURIUnescapeString((const char *)place->doc->URL, 0, NULL);
        used = snprintf(message, MESSAGE_BYTES, "%.1000s:%ld: ", file ? file : self->path,
                        xmlGetLineNo(place));
        xmlFree(file);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message + used, MESSAGE_BYTES, format, arguments);
    va_end(arguments);
    self->host->error(self->host->self, message);
    longjmp(*self->refusal, 1);
}

static bool perform(instance *self, void (*step)(instance *, const struct request *),
                    const struct request *request)
{
    volatile bool done = false;
    listener_start(&self->heard);
    if (setjmp(self->out_of_memory)) {
        self->schema.host->error(self->schema.host->self, "out of memory");
    } else if (!setjmp(self->refusal)) {
        step(self, request);
        done = true;
    }
    arena_rewind(&self->passing);
    if (self->document)
        query_forget(self->document);
    listener_stop(&self->heard);
    return done;
}

static void load(instance *self, const struct request *request)
{
    arena *memory = &self->lasting;
    const char *path = self->schema.path, *phase = NULL;
    for (size_t i = 0; i < request->count; i++) {
        const hr_setting *setting = &request->settings[i];
        if (strcmp(setting->name, "phase") == 0)
            phase = setting->value;
        else if (strcmp(setting->name, "root") == 0)
            APPEND(memory, &self->roots, setting->value);
    }
    struct stat about;
    bool found = stat(path, &about) == 0;
    if (!found || !S_ISREG(about.st_mode))
        schematron_refuse(&self->schema, NULL, "%s: cannot read the schema: %s; check the path",
                          path, found ? "it is not a regular file" : strerror(errno));
    self->document = own_document(memory, xmlNewDoc(NULL));
    schematron_read(&self->schema,
                    arena_own(memory, xmlURIEscapeStr(BAD_CAST path, BAD_CAST "/"), xmlFree),
                    phase);
    self->heard.host = NULL;
    self->heard.deaf = true;
}

static bool has_cdata(const hr_node *node)
{
    for (size_t i = node->attributes; i < node->count; i++)
        if (has_cdata(node->items[i]))
            return true;
    return node->kind == HR_NODE_CDATA;
}

/* XPath knows no CDATA sections, so the parser is left to join them with the text around. */
static xmlDoc *document_of(instance *self, const hr_node *root)
{
    const hr_host *host = self->schema.host;
    if (!has_cdata(root) && query_build(&self->passing, self->document, root, true))
        return self->document;
    size_t length;
    const char *text = host->serialize(host->self, root, &length);
    if (!text || length > INT_MAX)
        arena_give_up(&self->passing);
    xmlDoc *parsed =
        xmlReadMemory(text, (int)length, NULL, "UTF-8", XML_PARSE_HUGE | XML_PARSE_NOCDATA);
    return parsed ? own_document(&self->passing, parsed) : NULL;
}

static void judge(instance *self, const struct request *request)
{
    const hr_host *host = self->schema.host;
    for (size_t i = 0; i < request->count; i++) {
        xmlDoc *document = document_of(self, request->queries[i].root);
        const assertion *violated =
            document ? schematron_validate(&self->schema, &self->passing, document) : NULL;
        if (self->heard.out_of_memory)
            arena_give_up(&self->passing);
        request->queries[i].verdict = document && !violated ? HR_ACCEPT : HR_REJECT;
        if (violated)
            host->remark(host->self, i, violated->message);
        arena_rewind(&self->passing);
        query_forget(self->document);
    }
}

static void propose(instance *self, const struct request *request)
{
    schematron_hints(&self->schema, &self->passing, &self->roots, request->sink);
}

static void close_schematron(void *argument)
{
    instance *self = argument;
    arena_free(&self->passing);
    arena_free(&self->lasting);
    free(self);
}

static void *open_schematron(const hr_host *host, const char *argument, const hr_setting *settings,
                             size_t setting_count)
{
    instance *self = calloc(1, sizeof *self);
    if (!self) {
        host->error(host->self, "out of memory");
        return NULL;
    }
    xmlInitParser();
    self->heard.host = host;
    self->lasting.escape = self->passing.escape = &self->out_of_memory;
    self->schema = (schematron){.host = host,
                                .path = argument,
                                .memory = &self->lasting,
                                .heard = &self->heard,
                                .refusal = &self->refusal};
    if (perform(self, load, &(struct request){.settings = settings, .count = setting_count}))
        return self;
    close_schematron(self);
    return NULL;
}

static bool judge_schematron(void *self, hr_query *queries, size_t count)
{
    return perform(self, judge, &(struct request){.queries = queries, .count = count});
}

static bool hint_schematron(void *self, const hr_hint_sink *sink)
{
    return perform(self, propose, &(struct request){.sink = sink});
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST,
                                     .name = "schematron",
                                     .open = open_schematron,
                                     .judge = judge_schematron,
                                     .hints = hint_schematron,
                                     .close = close_schematron};
    return &plugin;
}
