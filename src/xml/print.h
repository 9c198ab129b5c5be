/* SPDX-License-Identifier: MIT */
/* Writing indented XML, one element a line. Whatever is given as a value stays text. */
#ifndef HR_XML_PRINT_H
#define HR_XML_PRINT_H

#include "base/text.h"

/* Start one as (hr_printer){.out = out}. */
typedef struct hr_printer {
    hr_text *out;
    size_t margin; /* levels of indentation around it all */
    hr_strings open;
    bool in_tag, has_text;
} hr_printer;

void hr_print_declaration(hr_printer *printer);
void hr_print_open(hr_printer *printer, const char *name);
/* A NULL value writes nothing. */
void hr_print_attribute(hr_printer *printer, const char *name, const char *value);
/* All the content of the open element. */
void hr_print_text(hr_printer *printer, const char *text);
void hr_print_close(hr_printer *printer);
/* An element without content, with one attribute unless `value` is NULL. */
void hr_print_empty(hr_printer *printer, const char *name, const char *attribute,
                    const char *value);
/* An element with only text. */
void hr_print_leaf(hr_printer *printer, const char *name, const char *text);
void hr_print_comment(hr_printer *printer, const char *text);
/* Lines that another printer has written. */
void hr_print_lines(hr_printer *printer, const hr_text *lines);

/* The character at `*text`, which it then steps over; U+FFFD for a byte that is not UTF-8. */
uint32_t hr_next_character(const char **text);
/* The text with U+FFFD for whatever XML cannot hold. */
const char *hr_xml_printable(hr_pool *pool, const char *text);

#endif
