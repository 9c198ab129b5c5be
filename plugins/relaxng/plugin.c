/* SPDX-License-Identifier: MIT */
/* The teacher for RELAX NG in either syntax. It judges as `xmllint --relaxng` does. */
#include "../common/teacher.h"
#include "compact/compact.h"
#include "reader.h"

#include <libxml/relaxng.h>

static void release_schema(void *schema)
{
    xmlRelaxNGFree(schema);
}

static void *compile(arena *memory, const string_list *uris)
{
    xmlRelaxNGParserCtxt *parser = xmlRelaxNGNewParserCtxt(uris->at[0]);
    if (!parser)
        arena_give_up(memory);
    compact_start();
    xmlRelaxNG *schema = xmlRelaxNGParse(parser);
    compact_stop();
    xmlRelaxNGFreeParserCtxt(parser);
    return schema ? arena_own(memory, schema, release_schema) : NULL;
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

static void read_schema(reading *into, void *schema)
{
    (void)schema;
    compact_start();
    relaxng_read(into);
    compact_stop();
}

static void *open_relaxng(const hr_host *host, const char *path, const hr_setting *settings,
                          size_t setting_count)
{
    static const schema_language language = {.title = "a RELAX NG grammar",
                                             .compile = compile,
                                             .validate = validate,
                                             .read = read_schema};
    return schema_open(&language, host, path, settings, setting_count);
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST | HR_PLUGIN_FULL_HINTS,
                                     .name = "relaxng",
                                     .open = open_relaxng,
                                     .judge = schema_judge,
                                     .close = schema_close,
                                     .reference = schema_reference};
    return &plugin;
}
