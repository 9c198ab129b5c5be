/* SPDX-License-Identifier: MIT */
/* Passing any text, and joining the pieces of a run. */
#include "xml/parse/scan.h"

char *hr_xml_scan(hr_xml_source *source, char *at, char a, char b, char c)
{
    for (;; at += HR_BLOCK_SIZE) {
        hr_block block = hr_block_at(at);
        unsigned stops = hr_block_bits((block == (signed char)a) | (block == (signed char)b) |
                                       (block == (signed char)c) | (block == 0));
        unsigned feeds = hr_block_bits(block == '\n') & hr_bits_before(stops);
        unsigned extra = hr_block_bits(hr_block_between(block, 0x80, 0xbf)) & hr_bits_before(stops);
        hr_pass_lines(source, at, feeds);
        /* Columns count characters. */
        if (extra)
            source->column_zero +=
                (unsigned)__builtin_popcount(feeds ? extra >> hr_last_bit(feeds) : extra);
        if (stops)
            return at + hr_first_bit(stops);
    }
}

char *hr_xml_scan_text(hr_xml_parser *parser, hr_text_run *run, char *at, char a, char b, char c)
{
    char *solid = hr_pass_spaces(&parser->source, at);
    hr_place place = hr_place_at(&parser->source, solid);
    char *end = hr_xml_scan(&parser->source, solid, a, b, c);
    hr_text_run_add(
        run, &(hr_xml_text){
                 .bytes = at, .length = (size_t)(end - at), .blank = end == solid, .place = place});
    return end;
}

void hr_text_run_add(hr_text_run *run, const hr_xml_text *piece)
{
    hr_xml_text *text = &run->text;
    size_t length = piece->length;
    if (!length)
        return;
    if (text->length >= HR_LONG_TEXT && !run->declined && run->handler->long_text) {
        run->declined = !run->handler->long_text(run->user, text);
        text->continued |= !run->declined;
        text->length = run->declined ? text->length : 0;
    }
    run->used = true;
    if (text->blank && !piece->blank) {
        text->blank = false;
        text->place = piece->place;
    }
    if (length > HR_MAX_VALUE_SIZE - text->length) {
        length = HR_MAX_VALUE_SIZE - text->length;
        text->cut = true;
    }
    hr_xml_reserve(&run->buffer, text->length + length + 1);
    memcpy(run->buffer.bytes + text->length, piece->bytes, length);
    text->bytes = run->buffer.bytes;
    text->length += length;
    run->buffer.bytes[text->length] = '\0';
}

void hr_text_run_restart(hr_text_run *run)
{
    run->text = (hr_xml_text){.bytes = "", .blank = true};
    run->used = run->declined = false;
}

void hr_xml_need_whole(const hr_xml_parser *parser, const hr_xml_text *text)
{
    if (text->cut)
        hr_xml_fail(parser, HR_ERR_LIMIT, text->blank ? parser->mark : text->place,
                    "a value is larger than the limit of %zu MiB", HR_MAX_VALUE_SIZE >> 20);
}
