/* SPDX-License-Identifier: MIT */
/* libxml2's errors, reworded where its own words hide the cause. */
#include "xml/parse/parser.h"

#include <errno.h>
#include <string.h>

void hr_xml_check_input(const hr_xml_parser *parser)
{
    if (parser->input.error_number) {
        errno = parser->input.error_number;
        hr_raise_errno(parser->label, "read");
    }
    if (parser->input.damage)
        hr_raise_at(HR_ERR_IO, parser->label, 0, 0, "cannot read: %s", parser->input.damage);
    if (parser->undecodable)
        HR_XML_FAIL(parser, HR_ERR_SYNTAX, hr_xml_here(parser),
                    "the bytes here are not in the encoding that the file declares; correct the "
                    "declaration, or save the file as UTF-8");
}

static bool is_harmless(const hr_xml_parser *parser, hr_libxml_error *error)
{
    if (error->domain == XML_FROM_NAMESPACE)
        return parser->options.literal_names || error->level == XML_ERR_WARNING ||
               error->code == XML_WAR_NS_URI || error->code == XML_WAR_NS_URI_RELATIVE;
    if (error->domain == XML_FROM_IO)
        return false;
    /* Validity is not the parser's business, and entities.c has dealt with general entities. */
    return error->level == XML_ERR_WARNING || error->domain == XML_FROM_VALID ||
           error->domain == XML_FROM_DTD || error->code == XML_WAR_UNDECLARED_ENTITY;
}

static const char *plain_cause(const hr_xml_parser *parser, int code, const char *message)
{
    if (strstr(message, "not proper UTF-8") || code == XML_ERR_INVALID_ENCODING)
        return strstr(message, "labelled UTF-16")
                   ? "the file declares the encoding UTF-16 but is not saved in it; correct the "
                     "declaration"
                   : "the bytes here are not UTF-8; if the file is in a legacy encoding, declare "
                     "it, as in <?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>, or save the file "
                     "as UTF-8";
    if (code == XML_ERR_RESERVED_XML_NAME && strstr(message, "only at the start"))
        return "the XML declaration must be at the very start of the file; remove the blank "
               "lines, spaces or other text before it";
    if (code == XML_ERR_DOCUMENT_EMPTY)
        return parser->bytes_read ? "this is not an XML document: a start tag was expected here"
                                  : "the file is empty";
    if (code == XML_ERR_DOCUMENT_END && !parser->depth)
        return "something follows the root element; a document has only one";
    if (code == XML_ERR_ENTITY_LOOP)
        return "an entity refers to itself, or entities are nested too deeply";
    if (code == XML_ERR_ENTITYREF_SEMICOL_MISSING || strstr(message, "EntityRef: no name"))
        return "\"&\" does not begin an entity reference; write it as &amp;";
    return NULL;
}

static _Noreturn void raise_malformed(const hr_xml_parser *parser, hr_libxml_error *error)
{
    if (error->code == XML_ERR_NO_MEMORY)
        hr_raise_at(HR_ERR_MEMORY, parser->label, 0, 0, "out of memory");
    hr_xml_check_input(parser);
    hr_place place = hr_xml_here(parser);
    const char *message = error->message ? error->message : "";
    const char *cause = plain_cause(parser, error->code, message);
    if (cause)
        HR_XML_FAIL(parser, HR_ERR_SYNTAX, place, "%s", cause);
    if (error->code == XML_ERR_TAG_NAME_MISMATCH && error->str1 && error->str2)
        HR_XML_FAIL(parser, HR_ERR_SYNTAX, parser->mark,
                    "not well-formed: found </%s>, but <%s> from line %d is still open",
                    error->str2, error->str1, error->int1);
    if (error->code == XML_ERR_TAG_NOT_FINISHED && error->str1)
        HR_XML_FAIL(parser, HR_ERR_SYNTAX, place,
                    "not well-formed: the file ends while <%s> from line %d is still open",
                    error->str1, error->int1);
    int length = (int)strcspn(message, "\n");
    if (error->domain == XML_FROM_IO)
        HR_XML_FAIL(parser, HR_ERR_IO, place, "cannot read an entity: %.*s", length, message);
    HR_XML_FAIL(parser, HR_ERR_SYNTAX, place, "not well-formed: %.*s", length, message);
}

void hr_xml_on_error(void *user, hr_libxml_error *error)
{
    hr_xml_parser *parser = user;
    /* Decoding runs ahead of parsing. The place is known when the parser runs out of text. */
    if (error->domain == XML_FROM_I18N || error->code == XML_IO_ENCODER) {
        parser->undecodable = true;
    } else if (!is_harmless(parser, error)) {
        HR_UNLESS_FAILED (parser)
            raise_malformed(parser, error);
    }
}
