/* SPDX-License-Identifier: MIT */
/* Lines and columns. libxml2 knows only where it stands, which for a start tag is at its end; the
 * tag is then still in its buffer, and holds no "<" but the first. */
#include "xml/parse/parser.h"

#include <string.h>

static bool begins_character(char byte)
{
    return ((unsigned char)byte & 0xc0) != 0x80;
}

hr_place hr_place_after(hr_place place, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\n')
            place = (hr_place){place.line + 1, 1};
        else
            place.column += begins_character(bytes[i]);
    }
    return place;
}

hr_place hr_xml_here(const hr_xml_parser *parser)
{
    const xmlParserCtxt *context = parser->context;
    if (context->inputNr < 1)
        return parser->mark;
    return (hr_place){(uint32_t)context->inputTab[0]->line, (uint32_t)context->inputTab[0]->col};
}

hr_place hr_xml_place(const hr_xml_parser *parser)
{
    return parser->mark;
}

/* The "<" of the start tag that libxml2 is at the end of; NULL if the tag comes from an entity. */
static const char *find_tag(const hr_xml_parser *parser)
{
    const xmlParserInput *input = parser->context->input;
    const xmlChar *at = input->cur;
    if ((*at != '>' && *at != '/') || (at > input->base && at[-1] == ';'))
        return NULL;
    while (at > input->base && *at != '<')
        at--;
    return *at == '<' ? (const char *)at : NULL;
}

hr_place hr_xml_tag_start(const hr_xml_parser *parser)
{
    const xmlParserInput *input = parser->context->input;
    hr_place here = hr_xml_here(parser);
    const char *tag = find_tag(parser), *base = (const char *)input->base;
    if (!tag)
        return here;
    hr_place span = hr_place_after((hr_place){0, 0}, tag, (size_t)((const char *)input->cur - tag));
    const char *line = tag;
    while (line > base && line[-1] != '\n')
        line--;
    if (line == base && !span.line && here.column > span.column)
        return (hr_place){here.line, here.column - span.column};
    if (strncmp(line, "\xef\xbb\xbf", 3) == 0)
        line += 3;
    return hr_place_after((hr_place){here.line - span.line, 1}, line, (size_t)(tag - line));
}

static bool is_declaration(const char *name)
{
    return strncmp(name, "xmlns", 5) == 0 && strchr(":= \t\r\n", name[5]);
}

hr_place hr_xml_attribute_place(const hr_xml_parser *parser, const hr_xml_attribute *attribute)
{
    if (parser->attribute_places)
        return parser->attribute_places[attribute - parser->tag.at];
    const char *tag = find_tag(parser), *end = (const char *)parser->context->input->cur;
    if (!tag)
        return parser->tag.place;
    /* In a literal document the namespace declarations come first, and otherwise not at all. */
    bool literal = parser->options.literal_names;
    bool wants_declaration = literal && is_declaration(attribute->name->name.local);
    size_t before = 0;
    for (const hr_xml_attribute *other = parser->tag.at; other < attribute; other++)
        before += (literal && is_declaration(other->name->name.local)) == wants_declaration;

    for (const char *at = tag + strcspn(tag, " \t\r\n"); at && at < end;) {
        at += strspn(at, " \t\r\n");
        if (is_declaration(at) == wants_declaration && before-- == 0)
            return hr_place_after(parser->tag.place, tag, (size_t)(at - tag));
        at = strpbrk(at, "\"'");
        at = at ? strchr(at + 1, *at) : NULL;
        at = at ? at + 1 : NULL;
    }
    return parser->tag.place;
}
