/* SPDX-License-Identifier: MIT */
#include "teacher.h"

#include "listener.h"
#include "query.h"

#include <errno.h>
#include <libxml/relaxng.h>
#include <libxml/uri.h>
#include <libxml/xmlschemastypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct teacher {
    const schema_language *language;
    const hr_host *host;
    const char *path;
    string_list uris, roots;
    bool explain;
    void *validator;
    xmlDoc *document; /* holds each query in turn */
    arena lasting, passing;
    char *reference;
    jmp_buf escape;
    listener heard;
} teacher;

/* libxml2 fills these tables on first use, without a lock. The dynamic loader holds one. */
__attribute__((constructor)) static void prepare_libxml2(void)
{
    xmlInitParser();
    xmlSchemaInitTypes();
    xmlRelaxNGInitTypes();
}

static bool refuse(teacher *self, const char *message)
{
    self->host->error(self->host->self, message);
    return false;
}

/* Runs one of the steps below under the listener, with a way out when memory ends. */
static bool attempt(teacher *self, bool (*step)(teacher *, const void *), const void *argument)
{
    volatile bool done = false;
    listener_start(&self->heard);
    if (setjmp(self->escape) == 0)
        done = step(self, argument);
    else
        refuse(self, "out of memory");
    if (self->document)
        query_forget(self->document);
    arena_rewind(&self->passing);
    listener_stop(&self->heard);
    return done;
}

static const char *why_unreadable(arena *memory, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) {
        char cause[256] = "";
        strerror_r(errno, cause, sizeof cause);
        return strstr(path, "://") ? "Hedgerow never uses the network; save a copy and give that"
                                   : arena_format(memory, "%s; check the path", cause);
    }
    if (S_ISDIR(status.st_mode))
        return "it is a folder; give the schema's main file";
    if (!S_ISREG(status.st_mode))
        return "it is read more than once, so it must be a regular file";
    return status.st_size == 0 ? "the file is empty" : NULL;
}

/* The message, led by the schema's path if libxml2 gave no place. */
static const char *placed(teacher *self, const char *message)
{
    bool bare = strncmp(message, "needs ", 6) == 0;
    return bare ? arena_format(&self->passing, "%s: %s", self->path, message) : message;
}

static bool compile_schema(teacher *self)
{
    const listener *heard = &self->heard;
    self->validator = self->language->compile(&self->lasting, &self->uris);
    bool incomplete = heard->missing_count > heard->missing_entity_sets;
    if (incomplete && (!self->validator || !self->language->skips_unreadable))
        return refuse(self, placed(self, heard->missing));
    if (heard->objection[0])
        return refuse(self, heard->objection);
    if (!self->validator) {
        return refuse(self, arena_format(&self->passing,
                                         "%s%s%s cannot be used as %s; mend it, or choose the "
                                         "option for its schema language",
                                         heard->error, heard->error[0] ? "\n" : "", self->path,
                                         self->language->title));
    }
    const char *doubts[] = {heard->missing, heard->error, heard->warning};
    for (size_t i = 0; i < LENGTH_OF(doubts); i++)
        if (doubts[i][0])
            self->host->warn(self->host->self, placed(self, doubts[i]));
    return true;
}

static bool add_file(teacher *self, const char *path)
{
    arena *memory = &self->lasting;
    const char *cause = why_unreadable(memory, path);
    if (cause)
        return refuse(self, arena_format(memory, "%s: cannot read the schema: %s", path, cause));
    const char *uri = arena_own(memory, libxml_name_of(path), xmlFree);
    APPEND(memory, &self->uris, strcmp(uri, "-") == 0 ? "./-" : uri);
    return true;
}

typedef struct opening {
    const char *path;
    const hr_setting *settings;
    size_t setting_count;
} opening;

static bool load(teacher *self, const void *argument)
{
    const opening *given = argument;
    arena *memory = &self->lasting;
    if (!given->path || !given->path[0])
        return refuse(self, arena_format(memory, "give the path of %s", self->language->title));
    self->path = arena_format(memory, "%s", given->path);
    if (!add_file(self, self->path))
        return false;
    for (const hr_setting *at = given->settings; at != given->settings + given->setting_count; at++)
        if (strcmp(at->name, "root") == 0)
            APPEND(memory, &self->roots, arena_format(memory, "%s", at->value));
        else if (strcmp(at->name, "explain") == 0)
            self->explain = strcmp(at->value, "yes") == 0;
        else if (strcmp(at->name, "import") == 0 && self->language->takes_imports &&
                 !add_file(self, at->value))
            return false;
    self->document = own_document(memory, xmlNewDoc(NULL));
    /* Without an encoding, a DTD's validator takes letters beyond ASCII for character references.
     */
    if (!(self->document->encoding = xmlStrdup(BAD_CAST "UTF-8")))
        arena_give_up(memory);
    self->host->fingerprint(self->host->self, xmlParserVersion, strlen(xmlParserVersion));
    return compile_schema(self);
}

static void tell_of_embedded_rules(const teacher *self)
{
    const hr_host *host = self->host;
    if (!self->heard.embedding[0] || self->language->literal ||
        host->has_teacher(host->self, "schematron", self->path))
        return;
    char message[3 * MESSAGE_BYTES];
    snprintf(
        message, sizeof message,
        "%s, which a grammar's validator passes over; add --schematron %.2000s to have them count",
        self->heard.embedding, self->path);
    host->warn(host->self, message);
}

void *schema_open(const schema_language *language, const hr_host *host, const char *path,
                  const hr_setting *settings, size_t setting_count)
{
    teacher *self = calloc(1, sizeof *self);
    if (!self) {
        host->error(host->self, "out of memory");
        return NULL;
    }
    self->language = language;
    self->host = self->heard.host = host;
    self->lasting.escape = self->passing.escape = &self->escape;
    if (!attempt(self, load, &(opening){path, settings, setting_count})) {
        schema_close(self);
        return NULL;
    }
    self->heard.host = NULL;
    tell_of_embedded_rules(self);
    return self;
}

static hr_verdict judge_text(teacher *self, const hr_node *root)
{
    size_t length;
    const char *text = self->host->serialize(self->host->self, root, &length);
    if (!text || length > INT_MAX)
        arena_give_up(&self->passing);
    xmlDoc *parsed = xmlReadMemory(text, (int)length, NULL, "UTF-8", XML_PARSE_HUGE);
    if (!parsed)
        return HR_REJECT;
    own_document(&self->passing, parsed);
    return self->language->validate(self->validator, parsed);
}

typedef struct batch {
    hr_query *queries;
    size_t count;
} batch;

static bool judge_batch(teacher *self, const void *argument)
{
    const batch *work = argument;
    listener *heard = &self->heard;
    heard->deaf = !self->explain;
    for (size_t i = 0; i < work->count; i++) {
        hr_query *query = &work->queries[i];
        heard->error[0] = '\0';
        if (query_build(&self->passing, self->document, query->root, self->language->literal))
            query->verdict = self->language->validate(self->validator, self->document);
        else
            query->verdict = judge_text(self, query->root);
        query_forget(self->document);
        arena_rewind(&self->passing);
        if (heard->out_of_memory)
            arena_give_up(&self->passing);
        if (query->verdict != HR_ACCEPT && heard->error[0])
            self->host->remark(self->host->self, i, heard->error);
        else if (query->verdict == HR_FAILED)
            self->host->remark(self->host->self, i, "libxml2 met an internal error");
    }
    return true;
}

bool schema_judge(void *instance, hr_query *queries, size_t count)
{
    return attempt(instance, judge_batch, &(batch){queries, count});
}

typedef struct model_text {
    const char **bytes;
    size_t *length;
} model_text;

static bool hand_over(teacher *self, const void *argument)
{
    const model_text *out = argument;
    arena *memory = &self->passing;
    self->heard.deaf = true;
    reading *read = reading_new(memory, self->uris.at[0]);
    self->language->read(read, self->validator);
    if (self->heard.out_of_memory)
        arena_give_up(memory);
    if (read->too_deep) {
        self->host->warn(self->host->self,
                         arena_format(memory,
                                      "%s: its definitions nest more than %d deep, so it is "
                                      "learned from verdicts alone; give samples",
                                      self->path, MAX_NESTING));
        return true;
    }
    const char *trouble = reading_set_roots(read, &self->roots);
    if (trouble)
        return refuse(self, arena_format(memory, "%s: %s", self->path, trouble));
    buffer text = reading_write(read);
    if (!(self->reference = strdup(text.bytes)))
        arena_give_up(memory);
    *out->bytes = self->reference;
    *out->length = text.length;
    return true;
}

bool schema_reference(void *instance, const char **model, size_t *length)
{
    teacher *self = instance;
    free(self->reference);
    *model = self->reference = NULL;
    *length = 0;
    return attempt(self, hand_over, &(model_text){model, length});
}

void schema_close(void *instance)
{
    teacher *self = instance;
    if (!self)
        return;
    free(self->reference);
    arena_free(&self->passing);
    arena_free(&self->lasting);
    free(self);
}
