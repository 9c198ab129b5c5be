/* SPDX-License-Identifier: MIT */
/* The quick reader, for the XML that most files are: UTF-8, with names in ASCII, no internal DTD
 * and no entities of its own. libxml2's bare parse takes half as long as its whole validation, so a
 * checker on top of it alone could never be more than twice as fast.
 *
 * This reader judges nothing. At whatever is unusual or wrong it gives up, libxml2 reads the
 * document from the start, and the handler goes on from the event that it had reached. So it need
 * only take care that what it does accept, libxml2 accepts with the same events.
 *
 * Its functions take the position in the window and return the next, or NULL to give up. A NUL
 * follows the window's bytes, and stops every scan. */
#ifndef HR_XML_PARSE_QUICK_H
#define HR_XML_PARSE_QUICK_H

#include "xml/parse/parser.h"

#define HR_QUICK_ATTRIBUTES 128
#define HR_QUICK_BUCKETS 256
/* Room after the window, so that the start of a name can be compared a word at a time. */
#define HR_QUICK_PADDING 24

/* A name as it is written, and its parts in libxml2's dictionary. */
typedef struct hr_written_name {
    const xmlChar *prefix, *local;
    bool declares;                    /* a namespace */
    uint64_t tag;                     /* the last one that had an attribute of this name */
    struct hr_written_name *next;     /* in its bucket */
    struct hr_written_name *follower; /* the name that came after it last time */
    uint64_t head[2], mask[2];        /* its first bytes, and which of those it has */
    size_t length;
    char bytes[];
} hr_written_name;

typedef struct hr_quick {
    hr_xml_parser *parser;
    char *window, *end;
    const char *refill_at; /* past this, the window may end within the next tag */
    size_t room;
    bool ascii_only; /* the declared encoding agrees with UTF-8 no further */
    uint32_t line;
    ptrdiff_t line_start; /* in the window, and one later for each byte that begins no character */

    hr_written_name *spellings[HR_QUICK_BUCKETS];
    size_t spelling_count;
    hr_written_name *latest;
    HR_VEC(const hr_written_name *) open;
    uint64_t tags;
    const xmlChar *xml_prefix, *xml_uri;
    const xmlChar *namespaces[2 * HR_QUICK_ATTRIBUTES], *attributes[5 * HR_QUICK_ATTRIBUTES];
    hr_place places[HR_QUICK_ATTRIBUTES];
} hr_quick;

enum {
    HR_BYTE_NAME = 1, /* continues a name */
    HR_BYTE_TEXT = 2, /* stands for itself in text */
    HR_BYTE_VALUE = 4 /* stands for itself in an attribute's value */
};

/* Which of those the byte is. */
static inline unsigned hr_byte_class(char byte)
{
    static const char classes[256] =
        "\0\0\0\0\0\0\0\0\0\2\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
        "\6\6\2\6\6\6\0\2\6\6\6\6\6\7\7\6\7\7\7\7\7\7\7\7\7\7\7\6\0\6\6\6"
        "\6\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\6\6\4\6\7"
        "\6\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\7\6\6\6\6\6";
    return (unsigned char)classes[(unsigned char)byte];
}

static inline hr_place hr_quick_place(const hr_quick *quick, const char *at)
{
    return (hr_place){quick->line, (uint32_t)(at - quick->window - quick->line_start + 1)};
}

/* Notes that a line begins at `at`. */
static inline void hr_quick_new_line(hr_quick *quick, const char *at)
{
    quick->line++;
    quick->line_start = at - quick->window;
}

/* Passes white space, up to any carriage return that no line feed follows. */
static inline char *hr_quick_spaces(hr_quick *quick, char *at)
{
    for (;; at++) {
        if (*at == '\n')
            hr_quick_new_line(quick, at + 1);
        else if (*at != ' ' && *at != '\t' && (*at != '\r' || at[1] != '\n'))
            return at;
    }
}

/* quick.c */
/* Passes a character beyond ASCII. */
char *hr_quick_wide(hr_quick *quick, char *at);
/* Passes a reference, and writes its character at `*out`, which may be the reference's own room. */
char *hr_quick_reference(char *at, char **out);

/* quick_tag.c */
char *hr_quick_name(hr_quick *quick, char *at, hr_written_name **name);
/* Each starts after the "<". */
char *hr_quick_start_tag(hr_quick *quick, char *at);
char *hr_quick_end_tag(hr_quick *quick, char *at);

/* quick_markup.c */
/* A comment, processing instruction or CDATA section, after the "<". */
char *hr_quick_markup(hr_quick *quick, char *at);
/* Comments, processing instructions and white space outside the root. */
char *hr_quick_misc(hr_quick *quick, char *at);
/* All that comes before the root. */
char *hr_quick_prolog(hr_quick *quick, char *at);

#endif
