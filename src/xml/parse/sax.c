/* SPDX-License-Identifier: MIT */
/* The one place that configures libxml2's parser. */
#include "xml/parse/parser.h"

#include <libxml/globals.h>
#include <stdlib.h>
#include <string.h>

/* NOENT delivers attribute values whole; entities.c keeps it from reading files. HUGE lifts limits
 * that real documents pass, such as a depth of 256; Hedgerow's own take their place. */
#define PARSER_OPTIONS (XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE)
/* A dictionary with more names is not kept for the next document. */
#define NAMES_WORTH_KEEPING 4096

static void drop_context(hr_xml_parser *parser)
{
    if (parser->context)
        xmlFreeParserCtxt(parser->context);
    parser->context = NULL;
}

static void release_parser(void *argument)
{
    hr_xml_parser *parser = argument;
    drop_context(parser);
    free(parser->text_buffer);
}

hr_xml_parser *hr_xml_parser_new(hr_pool *pool, const hr_read_options *options,
                                 const hr_xml_handler *handler, void *user)
{
    xmlInitParser();
    pool = hr_pool_new(pool);
    hr_xml_parser *parser = HR_NEW(pool, hr_xml_parser);
    parser->pool = parser->type_name.pool = pool;
    parser->name_pool = hr_pool_new(pool);
    if (options)
        parser->options = *options;
    if (parser->options.entities_dtd)
        parser->options.entities_dtd = hr_strdup(pool, parser->options.entities_dtd);
    parser->handler = *handler;
    parser->user = user;
    hr_pool_defer(pool, release_parser, parser);
    parser->text_capacity = 256;
    if (!(parser->text_buffer = malloc(parser->text_capacity)))
        hr_raise(HR_ERR_MEMORY, "out of memory");
    return parser;
}

/* libxml2 takes a NUL for the end of the input. */
static void on_document_end(void *user)
{
    hr_xml_parser *parser = user;
    const xmlParserInput *input = parser->context->input;
    HR_UNLESS_FAILED (parser) {
        if (input && input->cur < input->end)
            HR_XML_FAIL(parser, HR_ERR_SYNTAX, hr_xml_here(parser),
                        "a NUL byte follows the root element");
    }
}

static void make_context(hr_xml_parser *parser)
{
    hr_pool_clear(parser->name_pool);
    parser->quick = NULL;
    parser->name_count = 0;
    parser->name_mask = 31;
    parser->names = HR_ARRAY(parser->name_pool, hr_known_name *, parser->name_mask + 1);
    if (!(parser->context = xmlNewParserCtxt()))
        hr_raise(HR_ERR_MEMORY, "out of memory");
    xmlSAXHandler *callbacks = parser->context->sax;
    *callbacks = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC, .serror = hr_xml_on_error, .endDocument = on_document_end};
    hr_xml_set_event_callbacks(callbacks);
    hr_xml_set_entity_callbacks(callbacks);
    parser->context->userData = parser;
}

/* These limits are watched as the input goes in, because libxml2 would spend the time or the memory
 * before it reports anything. */
static void check_appetite(const hr_xml_parser *parser)
{
    const xmlParserCtxt *context = parser->context;
    if (parser->pending > HR_MAX_VALUE_SIZE)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, parser->mark,
                    "a tag, comment, CDATA section or DOCTYPE is larger than the limit of %zu MiB",
                    HR_MAX_VALUE_SIZE >> 20);
    /* It keeps five pointers for an attribute, and at most twice the room that it needs. */
    if (context->maxatts > 4 * 5 * HR_MAX_ATTRIBUTES)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, parser->mark,
                    "an element has more attributes than the limit of %d", HR_MAX_ATTRIBUTES);
    if (context->nsNr > 2 * HR_MAX_NAMESPACES)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, parser->mark,
                    "more namespaces are declared at once than the limit of %d", HR_MAX_NAMESPACES);
    if ((size_t)xmlDictSize(context->dict) > parser->names_before + HR_MAX_NAMES ||
        parser->name_count > parser->names_before + HR_MAX_NAMES ||
        xmlDictGetUsage(context->dict) > 2 * HR_MAX_VALUE_SIZE)
        HR_XML_FAIL(
            parser, HR_ERR_LIMIT, parser->mark,
            "the document has more different names than the limit of %d, or %zu MiB of them",
            HR_MAX_NAMES, HR_MAX_VALUE_SIZE >> 20);
}

static int on_read(void *user, char *out, int room)
{
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser) {
        check_appetite(parser);
        size_t length = hr_input_read(&parser->input, out, (size_t)room);
        parser->bytes_read += length;
        parser->pending += length;
        return (int)length;
    }
    return 0;
}

static bool starts_with_bytes(const hr_input *input, const char *bytes, size_t length)
{
    return (size_t)(input->end - input->next) >= length && memcmp(input->next, bytes, length) == 0;
}

/* Editors change a file's encoding without changing its declaration, so a byte-order mark wins. */
static void run_libxml(hr_xml_parser *parser)
{
    hr_input *input = &parser->input;
    const char *encoding = starts_with_bytes(input, "\xff\xfe\0\0", 4)   ? "UTF-32LE"
                           : starts_with_bytes(input, "\0\0\xfe\xff", 4) ? "UTF-32BE"
                                                                         : NULL;
    bool marked = encoding || starts_with_bytes(input, "\xef\xbb\xbf", 3) ||
                  starts_with_bytes(input, "\xff\xfe", 2) ||
                  starts_with_bytes(input, "\xfe\xff", 2);
    if (encoding)
        input->next += 4;
    parser->context->options = 0;
    xmlFreeDoc(xmlCtxtReadIO(parser->context, on_read, NULL, parser, NULL, encoding,
                             PARSER_OPTIONS | (marked ? XML_PARSE_IGNORE_ENC : 0)));
}

static void restart_events(hr_xml_parser *parser)
{
    parser->replayed = parser->events;
    parser->events = 0;
    parser->depth = parser->bytes_read = parser->pending = parser->bindings.count = 0;
    parser->mark = (hr_place){1, 1};
    parser->text = (hr_xml_text){.bytes = "", .blank = true};
    parser->attribute_places = NULL;
}

static void begin_document(hr_xml_parser *parser, const char *label)
{
    if (!parser->context)
        make_context(parser);
    parser->label = label;
    parser->names_before = (size_t)xmlDictSize(parser->context->dict);
    parser->failed = parser->undecodable = false;
    parser->events = 0;
    restart_events(parser);
}

/* Returns whether the document has been dealt with. If not, the input is at its start again. */
static bool try_quick_reader(hr_xml_parser *parser)
{
    if (parser->options.libxml2_only || !parser->input.can_rewind)
        return false;
    HR_UNLESS_FAILED (parser) {
        if (hr_xml_read_quickly(parser))
            return true;
        hr_input_rewind(&parser->input);
        restart_events(parser);
    }
    return parser->failed;
}

static void read_with_libxml(hr_xml_parser *parser)
{
    /* Both hooks belong to the thread. Errors of encoding and input bypass the context's own. */
    xmlStructuredErrorFunc outer_handler = xmlStructuredError;
    void *outer_user = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(parser, hr_xml_on_error);
    xmlParserInputBufferCreateFilenameFunc outer_open =
        xmlParserInputBufferCreateFilenameDefault(hr_xml_open_local);

    run_libxml(parser);
    HR_UNLESS_FAILED (parser) {
        hr_xml_check_input(parser);
        if (!parser->context->wellFormed || parser->depth)
            HR_XML_FAIL(parser, HR_ERR_SYNTAX, parser->mark, "the document is not well-formed");
    }

    xmlParserInputBufferCreateFilenameDefault(outer_open);
    xmlSetStructuredErrorFunc(outer_user, outer_handler);
}

static void stream_document(hr_xml_parser *parser)
{
    hr_guard_begin(&parser->guard, &parser->error);
    if (!try_quick_reader(parser))
        read_with_libxml(parser);
    hr_guard_end(&parser->guard);
    hr_input_close(&parser->input);
    hr_pool_free(parser->entities.pool);
    parser->entities = (hr_entities){0};
    if (parser->failed || xmlDictSize(parser->context->dict) > NAMES_WORTH_KEEPING ||
        parser->name_count > NAMES_WORTH_KEEPING ||
        xmlDictGetUsage(parser->context->dict) > HR_MAX_VALUE_SIZE / 16)
        drop_context(parser);
    if (parser->failed)
        hr_raise_again(&parser->error);
}

void hr_xml_stream_file(hr_xml_parser *parser, const char *path)
{
    begin_document(parser, path);
    hr_input_open(&parser->input, parser->pool, path);
    stream_document(parser);
}

void hr_xml_stream_memory(hr_xml_parser *parser, const char *label, const char *bytes,
                          size_t length)
{
    begin_document(parser, label);
    hr_input_from_memory(&parser->input, bytes, length);
    stream_document(parser);
}

void hr_xml_need_whole(const hr_xml_parser *parser, const hr_xml_text *text)
{
    if (text->cut)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, text->blank ? parser->mark : text->place,
                    "a value is larger than the limit of %zu MiB", HR_MAX_VALUE_SIZE >> 20);
}
