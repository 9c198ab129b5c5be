/* SPDX-License-Identifier: MIT */
/* Finding Saxon-HE, and starting it on the schema's stylesheet. */
#include "saxon.h"
#include "../common/listener.h"

#include <libxml/uri.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern const char saxon_engine_source[]; /* SaxonEngine.java */

static const char *find_jar(void)
{
    static const char *const usual[] = {"/usr/share/java/Saxon-HE.jar",
                                        "/usr/local/share/java/Saxon-HE.jar",
                                        "/usr/share/java/saxon/saxon.jar"};
    const char *given = getenv("HEDGEROW_SAXON");
    if (given && *given)
        return access(given, R_OK) == 0 ? given : NULL;
    for (size_t i = 0; i < LENGTH_OF(usual); i++)
        if (access(usual[i], R_OK) == 0)
            return usual[i];
    return NULL;
}

static const char *find_java(arena *memory)
{
    const char *home = getenv("JAVA_HOME");
    const char *java = home && *home ? arena_format(memory, "%s/bin/java", home) : NULL;
    return java && access(java, X_OK) == 0 ? java : engine_find_program(memory, "java", 0);
}

const char *saxon_lack(arena *memory)
{
    if (!find_jar())
        return "XPath 2 and 3 need Saxon-HE: install the packages libsaxonhe-java and "
               "default-jre-headless, or set HEDGEROW_SAXON to its jar";
    if (!find_java(memory))
        return "XPath 2 and 3 need Java to run Saxon-HE (libsaxonhe-java): install the package "
               "default-jre-headless, or set JAVA_HOME";
    return NULL;
}

static const char *reword(void *owner, bool refusal, const char *text)
{
    const saxon *self = owner;
    char *rest;
    unsigned long number = strtoul(text, &rest, 10);
    if (!refusal)
        return rest != text && !*rest && number < self->schema->assertions.count
                   ? self->schema->assertions.at[number]->complaint
                   : text;
    const xmlNode *place = stylesheet_source(&self->sheet, number);
    return arena_format(self->runner.scratch, "%s:%s",
                        schematron_place(self->schema, self->runner.scratch, place), rest);
}

/* The files that the expressions name outright. */
static void fingerprint_companions(const schematron *schema, arena *scratch)
{
    for (size_t e = 0; e < schema->expressions.count; e++) {
        const expression *next = schema->expressions.at[e];
        for (size_t i = 0; i + 2 < next->tokens.count; i++) {
            const token *call = &next->tokens.at[i];
            if (call->kind != TOKEN_FUNCTION || call[2].kind != TOKEN_LITERAL ||
                !(!strncmp(call->text, "doc", 3) || !strncmp(call->text, "unparsed-text", 13) ||
                  !strcmp(call->text, "json-doc")))
                continue;
            xmlChar *uri = xmlBuildURI(BAD_CAST call[2].text, next->source->doc->URL);
            char *path = uri ? libxml_path_of((const char *)uri) : NULL;
            xmlFree(uri);
            if (path)
                engine_fingerprint(schema->host, arena_own(scratch, path, xmlFree));
        }
    }
}

bool saxon_start(saxon *self, const schematron *schema, arena *scratch, const hr_setting *settings,
                 size_t count)
{
    arena *memory = schema->memory;
    const char *jar = find_jar(), *java = find_java(memory);
    if (!jar || !java)
        schematron_refuse(schema, NULL, "%s: %s", schema->path, saxon_lack(memory));
    self->schema = schema;
    self->sheet = stylesheet_make(schema);
    engine *runner = &self->runner;
    *runner = (engine){.host = schema->host,
                       .title = "Saxon",
                       .memory = memory,
                       .scratch = scratch,
                       .reword = reword,
                       .owner = self};
    engine_fingerprint(schema->host, jar);
    engine_fingerprint(schema->host, java);
    fingerprint_companions(schema, scratch);
    if (!engine_open(runner, settings, count))
        return false;
    const char *script = engine_save(runner, "SaxonEngine.java", saxon_engine_source);
    const char *sheet = script ? engine_save(runner, "hedgerow-rules.xsl", self->sheet.text) : NULL;
    /* One job is one processor: helper threads and the second compiler cost more than they gain. */
    const char *const words[] = {java,
                                 "-XX:+UseSerialGC",
                                 "-XX:TieredStopAtLevel=1",
                                 "-XX:-UsePerfData",
                                 "-Xss16m",
                                 "-Xmn32m",
                                 "-cp",
                                 jar,
                                 script,
                                 sheet};
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        APPEND(memory, &runner->arguments, words[i]);
    return sheet && engine_start(runner);
}
