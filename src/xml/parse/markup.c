/* SPDX-License-Identifier: MIT */
/* Comments, processing instructions and CDATA sections. */
#include "xml/parse/scan.h"

static _Noreturn void fail_unclosed(const hr_xml_parser *parser, const char *end, const char *what)
{
    hr_xml_check_end(parser, end);
    hr_place start = parser->mark;
    hr_xml_locate_place(parser, &start);
    HR_MALFORMED(parser, hr_place_at(&parser->source, end), "the %s from line %lu is never closed",
                 what, (unsigned long)start.line);
}

/* Passes up to `stop` from `*start` plus `length` on. Returns how far after `*start` that is, and
 * leaves all of it, `stop` and one more byte in the window. */
static size_t pass_until(hr_xml_parser *parser, char **start, size_t length, const char *stop,
                         const char *what)
{
    for (;;) {
        char *at = hr_xml_scan(&parser->source, *start + length, *stop, *stop, *stop);
        bool found = *at;
        length = (size_t)(at - *start);
        *start = hr_xml_look_ahead(parser, *start, length + strlen(stop) + 1);
        at = *start + length;
        if (!*at)
            fail_unclosed(parser, at, what);
        if (hr_begins_with_word(at, stop))
            break;
        length += found;
    }
    hr_xml_limit_markup(parser, length);
    return length;
}

static void emit_markup(hr_xml_parser *parser, hr_node_kind kind, const char *target,
                        const char *content, size_t length)
{
    bool apart = parser->options.keep_markup;
    if (parser->handler.markup)
        parser->handler.markup(parser->user, apart ? &parser->run.text : NULL, kind, target,
                               content, length);
    if (apart)
        hr_text_run_restart(&parser->run);
}

static char *pass_comment(hr_xml_parser *parser, char *at, bool in_content)
{
    size_t length = pass_until(parser, &at, 0, "--", "comment");
    if (!at[length + 2])
        fail_unclosed(parser, at + length + 2, "comment");
    if (at[length + 2] != '>')
        HR_MALFORMED(parser, hr_place_at(&parser->source, at + length),
                     "a comment must not hold \"--\"");
    if (in_content)
        emit_markup(parser, HR_NODE_COMMENT, NULL, at, length);
    return at + length + 3;
}

static void check_target(const hr_xml_parser *parser, const hr_written_name *target)
{
    const char *name = target->bytes;
    if (strcmp(name, "xml") == 0)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark,
                    "the XML declaration must be at the very start of the file; remove the blank "
                    "lines, spaces or other text before it");
    if (target->length == 3 && (name[0] | 0x20) == 'x' && (name[1] | 0x20) == 'm' &&
        (name[2] | 0x20) == 'l')
        HR_MALFORMED(parser, parser->mark, "\"%s\" is reserved; the XML declaration begins <?xml",
                     name);
    if (target->local != target && !parser->options.literal_names)
        HR_MALFORMED(parser, parser->mark,
                     "the name of a processing instruction must not have a colon");
}

static char *pass_instruction(hr_xml_parser *parser, char *at, bool in_content)
{
    for (size_t length = 0; !parser->source.ended; at = hr_xml_refill(parser, at))
        if (at[length += strcspn(at + length, " \t\n?")])
            break;
    hr_written_name *target;
    at = hr_xml_pass_name(parser, at, "a name after \"<?\"", &target);
    at = hr_xml_look_ahead(parser, at, 2);
    hr_xml_check_end(parser, at);
    check_target(parser, target);
    if (!hr_is_space_byte(*at) && !hr_begins_with_word(at, "?>"))
        hr_xml_expected(parser, at, "white space or \"?>\"");
    size_t length = pass_until(parser, &at, 0, "?>", "processing instruction"), gap = 0;
    while (hr_is_space_byte(at[gap]))
        gap++;
    if (in_content)
        emit_markup(parser, HR_NODE_PI, target->bytes, at + gap, length - gap);
    return at + length + 2;
}

/* Where a section only joins the text, it may be as long as that. */
static char *pass_section(hr_xml_parser *parser, char *at)
{
    if (parser->options.keep_markup) {
        size_t length = pass_until(parser, &at, 0, "]]>", "CDATA section");
        emit_markup(parser, HR_NODE_CDATA, NULL, at, length);
        return at + length + 3;
    }
    emit_markup(parser, HR_NODE_CDATA, NULL, "", 0);
    for (;;) {
        at = hr_xml_scan_text(parser, &parser->run, at, ']', ']', ']');
        at = hr_xml_look_ahead(parser, at, 3);
        if (!*at)
            fail_unclosed(parser, at, "CDATA section");
        if (hr_begins_with_word(at, "]]>"))
            return at + 3;
        if (*at == ']') {
            hr_place place = hr_place_at(&parser->source, at);
            hr_text_run_add(&parser->run,
                            &(hr_xml_text){.bytes = at++, .length = 1, .place = place});
        }
    }
}

char *hr_xml_markup(hr_xml_parser *parser, char *at, bool in_content)
{
    at = hr_xml_look_ahead(parser, at, strlen("<![CDATA["));
    if (at[1] == '?')
        return pass_instruction(parser, at + 2, in_content);
    if (hr_begins_with_word(at, "<!--"))
        return pass_comment(parser, at + 4, in_content);
    if (in_content && hr_begins_with_word(at, "<![CDATA["))
        return pass_section(parser, at + strlen("<![CDATA["));
    hr_xml_expected(parser, at + 2,
                    in_content ? "a comment or a CDATA section after \"<!\""
                               : "a comment or one DOCTYPE after \"<!\"");
}
