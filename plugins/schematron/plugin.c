/* SPDX-License-Identifier: MIT */
/* ISO Schematron as the teacher: XPath 1 on libxml2, whose own Schematron lacks too much, and
 * later versions on Saxon. */
#include "../common/listener.h"
#include "../common/markup.h"
#include "../common/query.h"
#include "saxon.h"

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
    const hr_plugin_assertion *listing;
    saxon engine;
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
    const assertion *only;
    size_t depth;
};

const char *schematron_place(const schematron *self, arena *memory, const xmlNode *place)
{
    if (!place)
        return self->path;
    const char *file = arena_own(memory, libxml_path_of((const char *)place->doc->URL), xmlFree);
    return arena_format(memory, "%s:%ld", file, xmlGetLineNo(place));
}

void schematron_refuse(const schematron *self, const xmlNode *place, const char *format, ...)
{
    char message[2 * MESSAGE_BYTES];
    int used = place ? snprintf(message, MESSAGE_BYTES,
                                "%.1000s: ", schematron_place(self, self->memory, place))
                     : 0;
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
        else if (strcmp(setting->name, "ignore-warnings") == 0)
            self->schema.ignore_warnings = true;
        else if (strcmp(setting->name, "root") == 0)
            APPEND(memory, &self->roots, setting->value);
    }
    struct stat about;
    bool found = stat(path, &about) == 0;
    if (!found || !S_ISREG(about.st_mode))
        schematron_refuse(&self->schema, NULL, "%s: cannot read the schema: %s; check the path",
                          path, found ? "it is not a regular file" : strerror(errno));
    self->document = own_document(memory, xmlNewDoc(NULL));
    schematron_read(&self->schema, arena_own(memory, libxml_name_of(path), xmlFree), phase);
    schematron_find_prefixes(&self->schema);
    self->heard.host = NULL;
    self->heard.deaf = true;
    self->listing = schematron_list(&self->schema);
    if (self->schema.for_saxon && !saxon_start(&self->engine, &self->schema, &self->passing,
                                               request->settings, request->count))
        longjmp(self->refusal, 1);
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
    if (self->schema.for_saxon) {
        engine_scope only = {request->only ? request->only->number : 0, request->depth};
        for (size_t i = 0; i < request->count; i++)
            request->queries[i].root =
                schematron_spell(&self->schema, &self->passing, request->queries[i].root);
        if (!engine_judge(&self->engine.runner, request->only ? &only : NULL, request->queries,
                          request->count))
            longjmp(self->refusal, 1);
        return;
    }
    for (size_t i = 0; i < request->count; i++) {
        xmlDoc *document = document_of(
            self, schematron_spell(&self->schema, &self->passing, request->queries[i].root));
        const assertion *violated =
            document ? schematron_validate(&self->schema, &self->passing, document, request->only,
                                           request->depth)
                     : NULL;
        if (self->heard.out_of_memory)
            arena_give_up(&self->passing);
        request->queries[i].verdict = document && !violated ? HR_ACCEPT : HR_REJECT;
        if (violated)
            host->remark(host->self, i, violated->complaint);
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
    engine_close(&self->engine.runner);
    arena_free(&self->passing);
    arena_free(&self->lasting);
    free(self);
}

static instance *new_instance(const hr_host *host, const char *argument)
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
    return self;
}

static void *open_instance(const hr_host *host, const char *argument, const hr_setting *settings,
                           size_t setting_count, bool for_saxon)
{
    instance *self = new_instance(host, argument);
    if (!self)
        return NULL;
    self->schema.for_saxon = for_saxon;
    if (perform(self, load, &(struct request){.settings = settings, .count = setting_count}))
        return self;
    close_schematron(self);
    return NULL;
}

static void *open_in_process(const hr_host *host, const char *argument, const hr_setting *settings,
                             size_t setting_count)
{
    return open_instance(host, argument, settings, setting_count, false);
}

static void *open_on_saxon(const hr_host *host, const char *argument, const hr_setting *settings,
                           size_t setting_count)
{
    return open_instance(host, argument, settings, setting_count, true);
}

static bool judge_schematron(void *self, hr_query *queries, size_t count)
{
    return perform(self, judge, &(struct request){.queries = queries, .count = count});
}

static bool hint_schematron(void *self, const hr_hint_sink *sink)
{
    return perform(self, propose, &(struct request){.sink = sink});
}

static const hr_plugin_assertion *list_assertions(void *argument, size_t *count)
{
    const instance *self = argument;
    *count = self->schema.assertions.count;
    return self->listing;
}

static bool judge_assertion(void *argument, size_t index, size_t depth, hr_query *queries,
                            size_t count)
{
    instance *self = argument;
    return perform(self, judge,
                   &(struct request){.queries = queries,
                                     .count = count,
                                     .only = self->schema.assertions.at[index],
                                     .depth = depth});
}

/* Returns only if the schema can do without Saxon, or must. Rules in a grammar have no query
 * binding, so they get Saxon if they are not XPath 1. */
static void insist_on_saxon(instance *self, const struct request *request)
{
    arena *memory = &self->lasting;
    const char *path = self->schema.path;
    struct stat about;
    if (saxon_lack(memory) || stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return;
    xmlNode *root = markup_load(memory, NULL, arena_own(memory, libxml_name_of(path), xmlFree));
    if (root && schematron_wants_saxon(memory, root))
        longjmp(self->refusal, 1);
    if (root && is_grammar(root))
        load(self, request);
}

static const hr_plugin *choose_engine(const char *argument)
{
    static const hr_plugin on_saxon = {.version = HR_PLUGIN_VERSION,
                                       .flags = HR_PLUGIN_ENGINE,
                                       .name = "schematron",
                                       .open = open_on_saxon,
                                       .judge = judge_schematron,
                                       .hints = hint_schematron,
                                       .close = close_schematron,
                                       .assertions = list_assertions,
                                       .judge_assertion = judge_assertion};
    instance *self = new_instance(&engine_deaf_host, argument);
    if (!self)
        return NULL;
    bool in_process = perform(self, insist_on_saxon, &(struct request){0});
    close_schematron(self);
    return in_process ? NULL : &on_saxon;
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST,
                                     .name = "schematron",
                                     .open = open_in_process,
                                     .judge = judge_schematron,
                                     .hints = hint_schematron,
                                     .close = close_schematron,
                                     .choose = choose_engine,
                                     .assertions = list_assertions,
                                     .judge_assertion = judge_assertion};
    return &plugin;
}
