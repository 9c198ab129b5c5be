/* SPDX-License-Identifier: MIT */
/* The teacher for W3C XML Schema 1.0. It judges as `xmllint --schema` does. */
#include "../common/teacher.h"
#include "reader.h"
#include "version11.h"

#include <libxml/xmlschemas.h>

static void release_schema(void *schema)
{
    xmlSchemaFree(schema);
}

static void release_context(void *context)
{
    xmlSchemaFreeValidCtxt(context);
}

typedef struct validator {
    xmlSchemaValidCtxt *context;
    xsd_set files;
} validator;

static void *compile(arena *memory, const string_list *uris)
{
    validator *self = NEW(memory, validator);
    self->files = xsd_order_set(memory, uris);
    xmlSchemaParserCtxt *parser =
        uris->count == 1 ? xmlSchemaNewParserCtxt(uris->at[0])
                         : xmlSchemaNewDocParserCtxt(xsd_wrap_set(memory, &self->files));
    if (!parser)
        arena_give_up(memory);
    xmlSchema *schema = xmlSchemaParse(parser);
    xmlSchemaFreeParserCtxt(parser);
    if (!schema)
        return NULL;
    arena_own(memory, schema, release_schema);
    self->context = arena_own(memory, xmlSchemaNewValidCtxt(schema), release_context);
    return self;
}

static hr_verdict validate(void *instance, xmlDoc *document)
{
    int result = xmlSchemaValidateDoc(((validator *)instance)->context, document);
    return result == 0 ? HR_ACCEPT : result > 0 ? HR_REJECT : HR_FAILED;
}

static void read_schema(reading *into, void *instance)
{
    xsd_read(into, &((validator *)instance)->files, XSD_1_0);
}

static void *open_xsd(const hr_host *host, const char *path, const hr_setting *settings,
                      size_t setting_count)
{
    static const schema_language language = {.title = "an XML Schema",
                                             .skips_unreadable = true,
                                             .takes_imports = true,
                                             .compile = compile,
                                             .validate = validate,
                                             .read = read_schema};
    return schema_open(&language, host, path, settings, setting_count);
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST | HR_PLUGIN_FULL_HINTS,
                                     .name = "xsd",
                                     .open = open_xsd,
                                     .judge = schema_judge,
                                     .close = schema_close,
                                     .reference = schema_reference,
                                     .choose = xsd_choose_version};
    return &plugin;
}
