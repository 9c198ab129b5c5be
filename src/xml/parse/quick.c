/* SPDX-License-Identifier: MIT */
/* The quick reader's window, and its text. */
#include "xml/parse/quick.h"

#include <libxml/chvalid.h>
#include <libxml/parserInternals.h>
#include <string.h>

#define WINDOW_SIZE ((size_t)96 << 10)
/* A tag, comment or CDATA section of this size is sure to fit. */
#define LOOKAHEAD ((size_t)32 << 10)

char *hr_quick_wide(hr_quick *quick, char *at)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char first = (unsigned char)*at;
    if (first < 0xc2 || first > 0xf4 || quick->ascii_only)
        return NULL;
    int length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    uint32_t code = first & (0xffU >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return NULL;
        code = code << 6 | (uint32_t)(at[i] & 0x3f);
    }
    if (code < least[length] || !xmlIsCharQ(code))
        return NULL;
    quick->line_start += length - 1;
    return at + length;
}

static char *pass_character_reference(char *at, char **out)
{
    static const char digits[] = "0123456789abcdef";
    bool hex = *at == 'x';
    uint32_t code = 0, base = hex ? 16 : 10;
    at += hex;
    for (int count = 0; *at != ';'; at++) {
        const char *digit = memchr(digits, *at >= 'A' ? *at | 0x20 : *at, base);
        if (!digit || ++count > 7)
            return NULL;
        code = code * base + (uint32_t)(digit - digits);
    }
    if (!xmlIsCharQ(code))
        return NULL;
    *out += xmlCopyCharMultiByte((xmlChar *)*out, (int)code);
    return at + 1;
}

char *hr_quick_reference(char *at, char **out)
{
    static const char *const predefined[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    static const char characters[] = "&<>\"'";
    if (at[1] == '#')
        return pass_character_reference(at + 2, out);
    for (size_t i = 0; i < HR_COUNT(predefined); i++) {
        size_t length = strlen(predefined[i]);
        if (strncmp(at, predefined[i], length) == 0) {
            *(*out)++ = characters[i];
            return at + length;
        }
    }
    return NULL;
}

/* Moves what is left from `at` on to the front, fills the window, and returns its start. */
static char *refill_window(hr_quick *quick, const char *at)
{
    size_t length = (size_t)(quick->end - at), got = 1;
    quick->line_start -= at - quick->window;
    memmove(quick->window, at, length);
    for (; got && length < quick->room; length += got)
        got = hr_input_read(&quick->parser->input, quick->window + length, quick->room - length);
    quick->end = quick->window + length;
    *quick->end = '\0';
    quick->refill_at = got ? quick->end - LOOKAHEAD : quick->end;
    return quick->window;
}

/* Passes what stands for itself. */
static inline char *pass_plain_text(hr_quick *quick, char *at)
{
    for (char *next;; at = next) {
        while (hr_byte_class(*at) & HR_BYTE_TEXT)
            at++;
        next = at + 1;
        if (*at == '<')
            return at;
        if (*at == '\n')
            hr_quick_new_line(quick, next);
        else if (*at == ']' ? at >= quick->refill_at || (at[1] == ']' && at[2] == '>')
                            : !(next = hr_quick_wide(quick, at)))
            return at;
    }
}

/* What pass_plain_text has stopped at, unless that is markup. */
static char *pass_odd_text(hr_quick *quick, char *at)
{
    if (*at == '\r')
        return at[1] == '\n' ? at + 1 : NULL;
    char character[4], *end = character;
    quick->parser->mark = hr_quick_place(quick, at);
    at = *at == '&' ? hr_quick_reference(at, &end) : NULL;
    hr_xml_emit_text(quick->parser, character, (size_t)(end - character));
    return at;
}

/* Some text, and the markup or reference that ends it. */
static inline char *pass_content(hr_quick *quick, char *at)
{
    hr_xml_parser *parser = quick->parser;
    hr_xml_text *text = &parser->text;
    char *start = at;
    for (;; at++) {
        while (*at == ' ' || *at == '\t')
            at++;
        if (*at != '\n')
            break;
        hr_quick_new_line(quick, at + 1);
    }
    if (*at != '<') {
        hr_place place = hr_quick_place(quick, at);
        char *solid = at;
        at = pass_plain_text(quick, at);
        if (text->blank && at > solid) {
            text->blank = false;
            text->place = place;
        }
    }
    bool tag = *at == '<' && at < quick->refill_at && at[1] != '!' && at[1] != '?';
    if (tag && !text->length) {
        /* The usual run is in one piece, and is handed on where it lies. */
        text->bytes = start;
        text->length = (size_t)(at - start);
        *at = '\0';
    } else {
        hr_xml_emit_text(parser, start, (size_t)(at - start));
        if (parser->failed)
            hr_raise_again(&parser->error);
        if (at >= quick->refill_at)
            return quick->refill_at < quick->end ? refill_window(quick, at) : NULL;
        if (*at != '<')
            return pass_odd_text(quick, at);
    }
    parser->mark = hr_quick_place(quick, at++);
    return !tag         ? hr_quick_markup(quick, at)
           : *at == '/' ? hr_quick_end_tag(quick, at)
                        : hr_quick_start_tag(quick, at);
}

static hr_quick *ready_quick_reader(hr_xml_parser *parser)
{
    hr_quick *quick = parser->quick;
    if (!quick) {
        quick = parser->quick = HR_NEW(parser->name_pool, hr_quick);
        quick->parser = parser;
    }
    /* Most documents in memory are tiny, and their parser reads no other. */
    const hr_input *input = &parser->input;
    size_t room = input->descriptor < 0 ? (size_t)(input->end - input->next) + 1 : WINDOW_SIZE;
    if (quick->room < room && quick->room < WINDOW_SIZE) {
        quick->room = room > WINDOW_SIZE || quick->room ? WINDOW_SIZE : room;
        quick->window = hr_alloc(parser->name_pool, quick->room + HR_QUICK_PADDING, 1);
    }
    quick->end = quick->window;
    quick->ascii_only = false;
    quick->line = 1;
    quick->line_start = 0;
    parser->attribute_places = quick->places;
    return quick;
}

bool hr_xml_read_quickly(hr_xml_parser *parser)
{
    hr_quick *quick = ready_quick_reader(parser);
    char *at = hr_quick_prolog(quick, refill_window(quick, quick->window));
    if (!at || *at != '<')
        return false;
    parser->mark = hr_quick_place(quick, at);
    at = hr_quick_start_tag(quick, at + 1);
    while (at && parser->depth)
        at = pass_content(quick, at);
    if (at && quick->refill_at < quick->end)
        at = refill_window(quick, at);
    at = at ? hr_quick_misc(quick, at) : NULL;
    return at == quick->end && quick->refill_at == quick->end && !parser->input.error_number &&
           !parser->input.damage;
}
