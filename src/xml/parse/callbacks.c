/* SPDX-License-Identifier: MIT */
/* From libxml2's callbacks to events. Where one event ends, the next begins. */
#include "xml/parse/parser.h"

static void note_event(hr_xml_parser *parser)
{
    const xmlParserInput *input = parser->context->input;
    parser->mark = (hr_place){(uint32_t)input->line, (uint32_t)input->col};
    parser->pending = 0;
}

static void on_characters(void *user, const xmlChar *characters, int count)
{
    hr_xml_emit_text(user, (const char *)characters, (size_t)count);
    note_event(user);
}

static void on_start(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int default_count, const xmlChar **attributes)
{
    hr_xml_parser *parser = user;
    hr_raw_tag raw = {local,
                      parser->options.literal_names ? prefix : uri,
                      namespaces,
                      attributes,
                      (size_t)namespace_count,
                      (size_t)attribute_count,
                      (size_t)default_count};
    HR_UNLESS_FAILED (parser) {
        /* White space before the root makes no event, and so leaves no mark. */
        if (!parser->depth)
            parser->mark = hr_xml_tag_start(parser);
        hr_xml_emit_start(parser, &raw);
        note_event(parser);
        /* libxml2 has yet to step over the ">". An empty element ends where it begins. */
        if (*parser->context->input->cur == '/')
            parser->mark = parser->tag.place;
        else
            parser->mark.column++;
    }
}

static void on_end(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser) {
        hr_xml_emit_end(parser);
        note_event(parser);
    }
}

static void pass_markup(hr_xml_parser *parser, hr_node_kind kind, const xmlChar *target,
                        const xmlChar *content, int length)
{
    HR_UNLESS_FAILED (parser) {
        hr_xml_emit_markup(parser, kind, (const char *)target, content ? (const char *)content : "",
                           (size_t)length);
        note_event(parser);
    }
}

static void on_cdata(void *user, const xmlChar *content, int length)
{
    pass_markup(user, HR_NODE_CDATA, NULL, content, length);
}

static void on_comment(void *user, const xmlChar *content)
{
    pass_markup(user, HR_NODE_COMMENT, NULL, content, xmlStrlen(content));
}

static void on_instruction(void *user, const xmlChar *target, const xmlChar *content)
{
    pass_markup(user, HR_NODE_PI, target, content, xmlStrlen(content));
}

void hr_xml_set_event_callbacks(xmlSAXHandler *callbacks)
{
    callbacks->startElementNs = on_start;
    callbacks->endElementNs = on_end;
    callbacks->characters = callbacks->ignorableWhitespace = on_characters;
    callbacks->cdataBlock = on_cdata;
    callbacks->comment = on_comment;
    callbacks->processingInstruction = on_instruction;
}
