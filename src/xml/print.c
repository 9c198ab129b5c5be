/* SPDX-License-Identifier: MIT */
#include "xml/print.h"

#include "xml/write.h"

#define REPLACEMENT 0xFFFD

uint32_t hr_next_character(const char **text)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (*bytes < 0x80)
        return *bytes;
    if (*bytes < 0xC2 || *bytes > 0xF4)
        return REPLACEMENT;
    unsigned more = *bytes < 0xE0 ? 1 : *bytes < 0xF0 ? 2 : 3;
    uint32_t code = *bytes & (0x3FU >> more);
    for (unsigned i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return REPLACEMENT;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    *text += more;
    return code < least[more] || code > 0x10FFFF || (code >> 11) == 0x1B ? REPLACEMENT : code;
}

const char *hr_xml_printable(hr_pool *pool, const char *text)
{
    hr_text clean = {.pool = pool};
    const char *copied = text;
    for (const char *at = text; *at;) {
        const char *start = at;
        uint32_t code = hr_next_character(&at);
        if (code < ' ' ? code == '\t' || code == '\n' || code == '\r'
                       : code < REPLACEMENT || code > 0xFFFF)
            continue;
        hr_text_append(&clean, copied, (size_t)(start - copied));
        hr_text_add(&clean, "\xEF\xBF\xBD");
        copied = at;
    }
    if (copied == text)
        return text;
    hr_text_add(&clean, copied);
    return clean.bytes;
}

static void end_start_tag(hr_printer *printer)
{
    if (printer->in_tag)
        hr_text_add(printer->out, ">\n");
    printer->in_tag = false;
}

static void indent(hr_printer *printer)
{
    end_start_tag(printer);
    for (size_t i = 0; i < printer->margin + printer->open.count; i++)
        hr_text_append(printer->out, "  ", 2);
}

void hr_print_declaration(hr_printer *printer)
{
    hr_text_add(printer->out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
}

void hr_print_open(hr_printer *printer, const char *name)
{
    indent(printer);
    hr_text_char(printer->out, '<');
    hr_text_add(printer->out, name);
    HR_PUSH(printer->out->pool, &printer->open, name);
    printer->in_tag = true;
}

void hr_print_attribute(hr_printer *printer, const char *name, const char *value)
{
    if (!value)
        return;
    hr_text_printf(printer->out, " %s=\"", name);
    hr_xml_escape(printer->out, hr_xml_printable(printer->out->pool, value), true);
    hr_text_char(printer->out, '"');
}

void hr_print_text(hr_printer *printer, const char *text)
{
    hr_text_char(printer->out, '>');
    hr_xml_escape(printer->out, hr_xml_printable(printer->out->pool, text), false);
    printer->in_tag = false;
    printer->has_text = true;
}

void hr_print_close(hr_printer *printer)
{
    const char *name = printer->open.at[--printer->open.count];
    if (printer->in_tag) {
        hr_text_add(printer->out, "/>\n");
    } else {
        if (!printer->has_text)
            indent(printer);
        hr_text_printf(printer->out, "</%s>\n", name);
    }
    printer->in_tag = printer->has_text = false;
}

void hr_print_empty(hr_printer *printer, const char *name, const char *attribute, const char *value)
{
    hr_print_open(printer, name);
    hr_print_attribute(printer, attribute, value);
    hr_print_close(printer);
}

void hr_print_leaf(hr_printer *printer, const char *name, const char *text)
{
    hr_print_open(printer, name);
    hr_print_text(printer, text);
    hr_print_close(printer);
}

void hr_print_comment(hr_printer *printer, const char *text)
{
    indent(printer);
    hr_text_add(printer->out, "<!-- ");
    for (const char *at = hr_xml_printable(printer->out->pool, text); *at; at++) {
        hr_text_append(printer->out, *at == '\n' || *at == '\r' ? " " : at, 1);
        if (at[0] == '-' && at[1] == '-')
            hr_text_char(printer->out, ' ');
    }
    hr_text_add(printer->out, " -->\n");
}

void hr_print_lines(hr_printer *printer, const hr_text *lines)
{
    if (!lines->length)
        return;
    end_start_tag(printer);
    hr_text_append(printer->out, lines->bytes, lines->length);
}
