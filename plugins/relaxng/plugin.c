/* SPDX-License-Identifier: MIT */
/* The teacher for RELAX NG in XML syntax. It judges as `xmllint --relaxng` does. */
#include "../common/listener.h"
#include "../common/teacher.h"
#include "reader.h"

#include <libxml/relaxng.h>
#include <string.h>

static void release_schema(void *schema)
{
    xmlRelaxNGFree(schema);
}

static void *compile(arena *memory, const char *uri)
{
    xmlRelaxNGParserCtxt *parser = xmlRelaxNGNewParserCtxt(uri);
    if (!parser)
        arena_give_up(memory);
    xmlRelaxNG *schema = xmlRelaxNGParse(parser);
    xmlRelaxNGFreeParserCtxt(parser);
    if (!schema) {
        const char *suffix = strrchr(uri, '.');
        if (suffix && strcmp(suffix, ".rnc") == 0)
            listener_object(uri, 0,
                            "libxml2 does not read RELAX NG's compact syntax; convert it with "
                            "`trang SCHEMA.rnc SCHEMA.rng`");
        return NULL;
    }
    return arena_own(memory, schema, release_schema);
}

/* A context cannot be reused: it remembers its last error, drops one like it in the next document,
 * and then accepts that document. */
static hr_verdict validate(void *schema, xmlDoc *document)
{
    xmlRelaxNGValidCtxt *context = xmlRelaxNGNewValidCtxt(schema);
    int result = context ? xmlRelaxNGValidateDoc(context, document) : -1;
    xmlRelaxNGFreeValidCtxt(context);
    return result == 0 ? HR_ACCEPT : result > 0 ? HR_REJECT : HR_FAILED;
}

void rough_read(grammar *into, const char *uri);

static void read_exactly(reading *into, void *schema)
{
    (void)schema;
    relaxng_read(into);
}

static void read_schema(grammar *into, void *schema, const char *uri)
{
    (void)schema;
    rough_read(into, uri);
}

static void *open_relaxng(const hr_host *host, const char *path, const hr_setting *settings,
                          size_t setting_count)
{
    static const schema_language language = {.title = "a RELAX NG grammar",
                                             .compile = compile,
                                             .validate = validate,
                                             .read = read_schema,
                                             .read_exactly = read_exactly};
    return schema_open(&language, host, path, settings, setting_count);
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST | HR_PLUGIN_FULL_HINTS,
                                     .name = "relaxng",
                                     .open = open_relaxng,
                                     .judge = schema_judge,
                                     .hints = schema_hints,
                                     .close = schema_close,
                                     .reference = schema_reference};
    return &plugin;
}
