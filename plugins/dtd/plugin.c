/* SPDX-License-Identifier: MIT */
/* The teacher for a DTD. It judges as `xmllint --dtdvalid` does a document that declares UTF-8. */
#include "../common/listener.h"
#include "../common/teacher.h"
#include "reader.h"

#include <libxml/SAX2.h>
#include <libxml/parserInternals.h>
#include <libxml/valid.h>
#include <stdio.h>

/* libxml2 2.15 deprecates the only ways that 2.9 has of reading a DTD by itself and compiling its
 * content models. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

typedef struct validator {
    xmlDtd *dtd;
    xmlValidCtxt *context;
} validator;

static void release_dtd(void *dtd)
{
    xmlFreeDtd(dtd);
}

static void release_dictionary(void *dictionary)
{
    xmlDictFree(dictionary);
}

static void release_context(void *context)
{
    xmlFreeValidCtxt(context);
}

static const xmlParserInput *innermost_file(const xmlParserCtxt *parser)
{
    int at = parser->inputNr - 1;
    while (at > 0 && !parser->inputTab[at]->filename)
        at--;
    return parser->inputTab[at];
}

/* Gives the newest declaration its place, for the reader. The handler holds a dictionary for those.
 */
static void note_place(xmlParserCtxt *parser)
{
    const xmlParserInput *file = innermost_file(parser);
    xmlNode *newest = parser->myDoc->extSubset->last;
    if (!newest || newest->_private || !file->filename)
        return;
    /* The parser stands at the declaration's end, and still has most of it in its buffer. */
    long line = file->line, breaks = 0;
    for (const xmlChar *at = file->cur; file == parser->input && at > file->base;) {
        breaks += *--at == '\n';
        if (at[0] == '<' && at[1] == '!') {
            line -= breaks;
            break;
        }
    }
    char place[MESSAGE_BYTES];
    snprintf(place, sizeof place, "%ld %s", line, file->filename);
    newest->_private = (void *)xmlDictLookup(parser->sax->_private, BAD_CAST place, -1);
}

static void declare_entity(void *parser, const xmlChar *name, int type, const xmlChar *public_id,
                           const xmlChar *system_id, xmlChar *content)
{
    xmlSAX2EntityDecl(parser, name, type, public_id, system_id, content);
    if (type == XML_INTERNAL_PARAMETER_ENTITY)
        note_place(parser);
}

static bool is_deterministic(xmlElement *element)
{
    xmlValidCtxt *context = xmlNewValidCtxt();
    listener quiet = {.deaf = true};
    listener_start(&quiet);
    bool built = context && xmlValidBuildContentModel(context, element) == 1;
    listener_stop(&quiet);
    if (context)
        xmlFreeValidCtxt(context);
    return built;
}

/* Left to itself, libxml2 compiles a content model on first use, and takes a non-deterministic one
 * to accept anything. Here the place of the declaration is still known. */
static void declare_element(void *data, const xmlChar *name, int type, xmlElementContent *content)
{
    xmlParserCtxt *parser = data;
    xmlSAX2ElementDecl(parser, name, type, content);
    note_place(parser);
    xmlElement *element = xmlGetDtdElementDesc(parser->myDoc->extSubset, name);
    if (!element || is_deterministic(element))
        return;
    char model[512] = "";
    xmlSnprintfElementContent(model, sizeof model, element->content, 1);
    const xmlParserInput *file = innermost_file(parser);
    listener_object(file->filename, file->line,
                    "the content model of \"%s\", %s, is not deterministic, and libxml2 would "
                    "let it match anything; rewrite it so that each child fits only one place, "
                    "or convert the DTD to RELAX NG",
                    name, model);
}

static void *compile(arena *memory, const string_list *uris)
{
    const char *uri = uris->at[0];
    xmlSAXHandler handler = {0};
    xmlSAXVersion(&handler, 2);
    handler.elementDecl = declare_element;
    handler.entityDecl = declare_entity;
    handler._private = arena_own(memory, xmlDictCreate(), release_dictionary);
    xmlDtd *dtd = xmlSAXParseDTD(&handler, NULL, BAD_CAST uri);
    if (!dtd)
        return NULL;
    arena_own(memory, dtd, release_dtd);
    if (!dtd->elements) {
        listener_object(uri, 0, "no element is declared; give the DTD's main file");
        return NULL;
    }
    validator *self = NEW(memory, validator);
    *self = (validator){dtd, arena_own(memory, xmlNewValidCtxt(), release_context)};
    return self;
}

static hr_verdict validate(void *instance, xmlDoc *document)
{
    const validator *self = instance;
    return xmlValidateDtd(self->context, document, self->dtd) == 1 ? HR_ACCEPT : HR_REJECT;
}

static void read_schema(reading *into, void *instance)
{
    dtd_read(into, ((validator *)instance)->dtd);
}

static void *open_dtd(const hr_host *host, const char *path, const hr_setting *settings,
                      size_t setting_count)
{
    static const schema_language language = {.title = "a DTD",
                                             .literal = true,
                                             .compile = compile,
                                             .validate = validate,
                                             .read = read_schema};
    return schema_open(&language, host, path, settings, setting_count);
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST | HR_PLUGIN_FULL_HINTS,
                                     .name = "dtd",
                                     .open = open_dtd,
                                     .judge = schema_judge,
                                     .close = schema_close,
                                     .reference = schema_reference};
    return &plugin;
}
