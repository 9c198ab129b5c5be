/* SPDX-License-Identifier: MIT */
/* References to characters and entities, in content and in attribute values. */
#include "xml/parse/doctype.h"
#include "xml/parse/scan.h"

/* What a reference stands for. */
typedef struct hr_referent {
    hr_entity *entity; /* or, if that is NULL, a character */
    char bytes[4];
    size_t length;
} hr_referent;

static int digit_value(char byte, bool hex)
{
    if (byte >= '0' && byte <= '9')
        return byte - '0';
    return hex && (byte | 0x20) >= 'a' && (byte | 0x20) <= 'f' ? (byte | 0x20) - 'a' + 10 : -1;
}

static char *pass_character_reference(hr_xml_parser *parser, char *start, hr_referent *referent)
{
    bool hex = start[2] == 'x';
    char *digits = start + 2 + hex, *at = digits;
    uint32_t code = 0;
    for (int digit; (digit = digit_value(*at, hex)) >= 0; at++)
        code = code > 0x10ffff ? code : code * (hex ? 16 : 10) + (uint32_t)digit;
    if (at == digits || *at != ';')
        hr_xml_expected(parser, at, "a reference such as &#233; or &#xE9;");
    if (!hr_xml_allows(code))
        HR_MALFORMED(parser, hr_place_at(&parser->source, start),
                     "XML does not allow the character %.*s;",
                     at - start < 20 ? (int)(at - start) : 20, start);
    referent->length = (size_t)(hr_put_utf8(referent->bytes, code) - referent->bytes);
    return at + 1;
}

/* The reference must be in the window. An entity's sets the mark. */
static char *pass_reference(hr_xml_parser *parser, char *start, hr_referent *referent)
{
    static const struct {
        char text[8];
        size_t length;
        char character;
    } predefined[] = {{"&amp;", 5, '&'},
                      {"&lt;", 4, '<'},
                      {"&gt;", 4, '>'},
                      {"&quot;", 6, '"'},
                      {"&apos;", 6, '\''}};
    referent->entity = NULL;
    if (start[1] == '#')
        return pass_character_reference(parser, start, referent);
    for (size_t i = 0; i < HR_COUNT(predefined); i++) {
        if (start[1] == predefined[i].text[1] &&
            memcmp(start, predefined[i].text, predefined[i].length) == 0) {
            *referent = (hr_referent){NULL, {predefined[i].character}, 1};
            return start + predefined[i].length;
        }
    }
    parser->mark = hr_place_at(&parser->source, start);
    size_t length = (size_t)(hr_xml_name_end(start + 1) - (start + 1));
    if (!length || start[length + 1] != ';') {
        hr_xml_check_end(parser, start + length + 1);
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark,
                    "\"&\" does not begin an entity reference; write it as &amp;");
    }
    const hr_written_name *name = hr_xml_written_name(parser, start + 1, length);
    parser->source.column_zero += name->extra_bytes;
    hr_entity *entity = referent->entity = hr_xml_entity(parser, name);
    if (entity->is_open)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark, "the entity &%.200s; refers to itself",
                    entity->name);
    hr_xml_charge(parser, entity->length + HR_REFERENCE_COST);
    return start + length + 2;
}

static void expand_in_content(hr_xml_parser *parser, hr_entity *entity)
{
    hr_nesting nesting;
    char *at;
    if (entity->text) {
        at = hr_xml_enter_text(parser, &nesting, entity->name, entity->text, entity->length);
    } else {
        at = hr_xml_enter_file(parser, &nesting, hr_xml_entity_path(parser, entity), NULL);
        at = hr_xml_declaration(parser, at, NULL);
    }
    entity->is_open = true;
    hr_xml_content(parser, at);
    entity->is_open = false;
    hr_xml_leave(parser, &nesting);
}

char *hr_xml_reference(hr_xml_parser *parser, char *at)
{
    for (size_t length = 1; !parser->source.ended; at = hr_xml_refill(parser, at)) {
        while ((unsigned char)at[length] > ' ' && at[length] != ';' && at[length] != '<' &&
               at[length] != '&')
            length++;
        if (at[length])
            break;
    }
    hr_referent referent;
    at = pass_reference(parser, at, &referent);
    if (referent.entity)
        expand_in_content(parser, referent.entity);
    else
        hr_text_run_add(&parser->run, &(hr_xml_text){.bytes = referent.bytes,
                                                     .length = referent.length,
                                                     .blank = hr_is_blank_byte(*referent.bytes),
                                                     .place = parser->mark});
    return at;
}

static char *append_to_value(hr_xml_parser *parser, const char *bytes, size_t length)
{
    hr_xml_limit_markup(parser, parser->values_length + length);
    hr_xml_reserve(&parser->values, parser->values_length + length + 1);
    char *out = memcpy(parser->values.bytes + parser->values_length, bytes, length);
    parser->values_length += length;
    return out;
}

static void expand_in_value(hr_xml_parser *parser, hr_entity *entity)
{
    if (!entity->text)
        HR_MALFORMED(parser, parser->mark,
                     "an attribute's value must not use the external entity &%.200s;",
                     entity->name);
    hr_nesting nesting;
    char *at = hr_xml_enter_text(parser, &nesting, entity->name, entity->text, entity->length);
    entity->is_open = true;
    hr_xml_rewrite_value(parser, at, '\0');
    entity->is_open = false;
    hr_xml_leave(parser, &nesting);
    parser->mark = parser->tag.place;
}

/* Section 3.3.3 of XML 1.0. An entity's text has no quote, and ends with its window. */
char *hr_xml_rewrite_value(hr_xml_parser *parser, char *at, char quote)
{
    for (;;) {
        char *end = hr_xml_scan(&parser->source, at, quote, '&', '<');
        size_t length = (size_t)(end - at);
        char *out = append_to_value(parser, at, length);
        for (size_t i = 0; i < length; i++)
            out[i] = (char)(hr_is_space_byte(out[i]) ? ' ' : out[i]);
        if (*end == quote)
            return end;
        if (*end == '<')
            HR_MALFORMED(parser, hr_place_at(&parser->source, end),
                         "an attribute's value must not hold \"<\"; write it as &lt;, or add the "
                         "closing quote");
        if (!*end)
            hr_xml_expected(parser, end, "the closing quote of an attribute's value");
        hr_referent referent;
        at = pass_reference(parser, end, &referent);
        if (referent.entity)
            expand_in_value(parser, referent.entity);
        else
            append_to_value(parser, referent.bytes, referent.length);
    }
}
