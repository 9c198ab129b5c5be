/* SPDX-License-Identifier: MIT */
/* Ending a parse with an error that names file, place and cause. */
#include "xml/parse/scan.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

static void check_reading(const hr_xml_file *file)
{
    const hr_input *input = &file->decoder.input;
    if (input->error_number) {
        errno = input->error_number;
        hr_raise_errno(file->label, "read");
    }
    if (input->damage)
        hr_raise_at(HR_ERR_IO, file->label, 0, 0, "cannot read: %s", input->damage);
}

void hr_xml_fail(const hr_xml_parser *parser, hr_status status, hr_place place, const char *format,
                 ...)
{
    /* A file that is damaged is likely to look malformed too. */
    if (status == HR_ERR_SYNTAX)
        check_reading(parser->source.file);
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    const char *label = hr_xml_locate_place(parser, &place), *entity = parser->source.entity;
    hr_raise_at(status, label, place.line, place.column, "%s%s%.200s%s", message,
                entity ? " (in the entity &" : "", entity ? entity : "", entity ? ";)" : "");
}

void hr_xml_check_encoding(const hr_xml_parser *parser, hr_decoding_trouble trouble, hr_place place)
{
    const hr_decoder *decoder = &parser->source.file->decoder;
    if (trouble == HR_UNKNOWN_ENCODING)
        hr_xml_fail(parser, HR_ERR_SYNTAX, place,
                    "the encoding %s is not known; correct its name, or save the file as UTF-8",
                    decoder->name);
    if (trouble == HR_WRONG_ENCODING)
        hr_xml_fail(parser, HR_ERR_SYNTAX, place,
                    "the file declares the encoding %s but is not saved in it; correct the "
                    "declaration",
                    decoder->name);
}

void hr_xml_check_end(const hr_xml_parser *parser, const char *at)
{
    const hr_xml_source *source = &parser->source;
    if (at < source->end || source->entity)
        return;
    check_reading(source->file);
    const hr_decoder *decoder = &source->file->decoder;
    hr_place place = hr_place_at(source, at);
    hr_xml_check_encoding(parser, decoder->trouble, place);
    if (decoder->trouble == HR_BAD_CHARACTER)
        HR_MALFORMED(parser, place, "XML does not allow the character U+%04X%s",
                     (unsigned)decoder->bad_character, decoder->bad_character ? "" : ", a NUL");
    if (decoder->trouble && decoder->is_marked)
        hr_xml_fail(parser, HR_ERR_SYNTAX, place,
                    "the bytes here are not in %s, the encoding of the file's byte-order mark; "
                    "save the file again",
                    decoder->name);
    if (decoder->trouble && decoder->encoding == HR_ENCODING_UTF8)
        hr_xml_fail(parser, HR_ERR_SYNTAX, place,
                    "the bytes here are not UTF-8; if the file is in a legacy encoding, declare "
                    "it, as in <?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>, or save the file "
                    "as UTF-8");
    if (decoder->trouble)
        hr_xml_fail(parser, HR_ERR_SYNTAX, place,
                    "the bytes here are not in %s, the encoding that the file declares; correct "
                    "the declaration, or save the file as UTF-8",
                    decoder->name);
}

void hr_xml_expected(const hr_xml_parser *parser, const char *at, const char *what)
{
    hr_xml_check_end(parser, at);
    hr_place place = hr_place_at(&parser->source, at);
    if (!*at)
        HR_MALFORMED(parser, place, "expected %s, but the %s ends", what,
                     parser->source.entity ? "text" : "file");
    if (hr_is_space_byte(*at))
        HR_MALFORMED(parser, place, "expected %s, but found white space", what);
    uint32_t code;
    int length = (int)(hr_get_utf8(at, &code) - at);
    if (code >= 0x7f)
        HR_MALFORMED(parser, place, "expected %s, but found \"%.*s\" (U+%04X)", what, length, at,
                     (unsigned)code);
    HR_MALFORMED(parser, place, "expected %s, but found %s", what,
                 *at == '"' ? "'\"'" : (char[]){'"', *at, '"', '\0'});
}
