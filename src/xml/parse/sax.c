/* SPDX-License-Identifier: MIT */
/* A parser, from one document to the next. */
#include "xml/parse/doctype.h"
#include "xml/parse/libxml.h"

#include <stdlib.h>
#include <string.h>

static void release_parser(void *argument)
{
    hr_xml_parser *parser = argument;
    free(parser->main.window.bytes);
    free(parser->run.buffer.bytes);
    free(parser->values.bytes);
}

hr_xml_parser *hr_xml_parser_new(hr_pool *pool, const hr_read_options *options,
                                 const hr_xml_handler *handler, void *user)
{
    xmlInitParser();
    pool = hr_pool_new(pool);
    hr_xml_parser *parser = HR_NEW(pool, hr_xml_parser);
    parser->pool = pool;
    hr_pool_defer(pool, release_parser, parser);
    parser->names.pool = hr_pool_new(pool);
    parser->tag_pool = hr_pool_new(pool);
    parser->document_pool = hr_pool_new(pool);
    if (options)
        parser->options = *options;
    if (parser->options.entities_dtd)
        parser->options.entities_dtd = hr_strdup(pool, parser->options.entities_dtd);
    parser->main.decoder.input.piece =
        parser->options.piece ? parser->options.piece : HR_INPUT_SIZE;
    parser->handler = *handler;
    parser->user = user;
    if (parser->options.xinclude)
        hr_xinclude_install(parser);
    parser->run.handler = &parser->handler;
    parser->run.user = parser->user;
    return parser;
}

static void begin_document(hr_xml_parser *parser, const char *label)
{
    hr_pool_clear(parser->document_pool);
    parser->main.label = parser->document_label = label;
    parser->source = (hr_xml_source){.file = &parser->main};
    parser->mark = (hr_place){1, 1};
    parser->doctype = NULL;
    parser->lists = 0;
    parser->bytes_read = parser->expanded = parser->nesting = 0;
    parser->open.count = parser->hidden_bindings = parser->values_length = parser->repeat = 0;
    parser->files = (hr_map){0};
    memset(&parser->spans, 0, sizeof parser->spans);
    parser->last_line = 0;
    hr_text_run_restart(&parser->run);
    hr_xml_names_begin(parser);
    hr_xml_trim_dtds(parser);
    if (parser->xinclude)
        hr_xinclude_begin(parser);
}

static void read_main_file(hr_xml_parser *parser, const char *bytes, size_t length)
{
    hr_input *input = &parser->main.decoder.input;
    if (bytes)
        hr_input_from_memory(input, bytes, length);
    else
        hr_input_open(input, parser->pool, parser->main.label);
    hr_xml_document(parser, hr_xml_begin_file(parser, &parser->main, NULL));
}

/* Reads the file `label` if there are no `bytes`. */
static void stream_document(hr_xml_parser *parser, const char *label, const char *bytes,
                            size_t length)
{
    begin_document(parser, label);
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        read_main_file(parser, bytes, length);
    hr_decoder_end(&parser->main.decoder);
    if (hr_guard_end(&guard) != HR_OK)
        hr_raise_again(&error);
}

void hr_xml_stream_file(hr_xml_parser *parser, const char *path)
{
    stream_document(parser, path, NULL, 0);
}

void hr_xml_stream_memory(hr_xml_parser *parser, const char *label, const char *bytes,
                          size_t length)
{
    stream_document(parser, label, length ? bytes : "", length);
}

hr_place hr_xml_place(const hr_xml_parser *parser)
{
    return parser->mark;
}
