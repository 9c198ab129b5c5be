/* SPDX-License-Identifier: MIT */
/* The quick reader's comments, processing instructions, CDATA sections and prolog. */
#include "xml/parse/quick.h"

#include <string.h>
#include <strings.h>

/* Passes the word. A NULL `at` stays NULL, so that steps can be chained. */
static char *pass_word(char *at, const char *word)
{
    size_t length = strlen(word);
    return at && strncmp(at, word, length) == 0 ? at + length : NULL;
}

/* Passes white space, of which there must be some. */
static char *pass_gap(hr_quick *quick, char *at)
{
    char *next = at ? hr_quick_spaces(quick, at) : NULL;
    return next == at ? NULL : next;
}

/* Passes characters and then `stop`. They stay where they are, without carriage returns. */
static char *pass_until(hr_quick *quick, char *at, const char *stop, size_t *length)
{
    char *start = at, *out = at;
    while (at && (*at != *stop || !pass_word(at, stop))) {
        at += at[0] == '\r' && at[1] == '\n';
        char *next = at + 1;
        if (*at == '\n')
            hr_quick_new_line(quick, next);
        else if (!hr_byte_class(*at) && *at != '<' && *at != '&')
            next = hr_quick_wide(quick, at);
        while (next && at < next)
            *out++ = *at++;
        at = next;
    }
    *length = (size_t)(out - start);
    return pass_word(at, stop);
}

static char *pass_instruction(hr_quick *quick, char *at)
{
    hr_written_name *target;
    if (!(at = hr_quick_name(quick, at, &target)) || target->prefix ||
        strcasecmp(target->bytes, "xml") == 0)
        return NULL;
    size_t length = 0;
    char *content = pass_word(at, "?>") ? at : pass_gap(quick, at);
    at = content ? pass_until(quick, content, "?>", &length) : NULL;
    if (at)
        hr_xml_emit_markup(quick->parser, HR_NODE_PI, target->bytes, content, length);
    return at;
}

char *hr_quick_markup(hr_quick *quick, char *at)
{
    if (*at == '?')
        return pass_instruction(quick, at + 1);
    size_t length = 0;
    char *comment = pass_word(at, "!--");
    char *section = quick->parser->depth ? pass_word(at, "![CDATA[") : NULL;
    at = comment   ? pass_word(pass_until(quick, comment, "--", &length), ">")
         : section ? pass_until(quick, section, "]]>", &length)
                   : NULL;
    if (at)
        hr_xml_emit_markup(quick->parser, comment ? HR_NODE_COMMENT : HR_NODE_CDATA, NULL,
                           comment ? comment : section, length);
    return at;
}

char *hr_quick_misc(hr_quick *quick, char *at)
{
    while (at) {
        at = hr_quick_spaces(quick, at);
        if (!pass_word(at, "<!--") && !pass_word(at, "<?"))
            break;
        at = hr_quick_markup(quick, at + 1);
    }
    return at;
}

/* A short literal of the tamest characters. The closing quote gives way to a NUL. */
static char *pass_literal(char *at, const char **text)
{
    if (!at || (*at != '"' && *at != '\''))
        return NULL;
    char quote = *at++;
    *text = at;
    while ((hr_byte_class(*at) & HR_BYTE_NAME) || *at == '/' || *at == ' ' || *at == '+')
        at++;
    if (*at != quote)
        return NULL;
    *at = '\0';
    return at + 1;
}

/* One setting of the XML declaration, if it is next. */
static char *pass_setting(char *at, const char *name, const char **value)
{
    char *next = pass_word(at, name);
    return next ? pass_literal(next, value) : at;
}

static char *pass_declaration(hr_quick *quick, char *at, bool marked)
{
    const char *version = "", *encoding = "UTF-8", *standalone = "no";
    at = pass_setting(at, " version=", &version);
    at = pass_setting(at, " encoding=", &encoding);
    at = pass_setting(at, " standalone=", &standalone);
    if (!at || strcmp(version, "1.0") != 0 ||
        (strcmp(standalone, "no") != 0 && strcmp(standalone, "yes") != 0))
        return NULL;
    quick->ascii_only = strcasecmp(encoding, "UTF-8") != 0;
    if (quick->ascii_only && (marked || (strcasecmp(encoding, "ISO-8859-1") != 0 &&
                                         strcasecmp(encoding, "US-ASCII") != 0)))
        return NULL;
    return pass_word(hr_quick_spaces(quick, at), "?>");
}

/* One that names an external DTD, and so means nothing unless an entity is used. */
static char *pass_doctype(hr_quick *quick, char *at)
{
    hr_written_name *root;
    const char *identifier;
    at = pass_gap(quick, at);
    at = at ? pass_gap(quick, hr_quick_name(quick, at, &root)) : NULL;
    char *public_id = pass_word(at, "PUBLIC");
    at =
        public_id ? pass_literal(pass_gap(quick, public_id), &identifier) : pass_word(at, "SYSTEM");
    at = pass_literal(pass_gap(quick, at), &identifier);
    return at ? pass_word(hr_quick_spaces(quick, at), ">") : NULL;
}

char *hr_quick_prolog(hr_quick *quick, char *at)
{
    char *unmarked = pass_word(at, "\xef\xbb\xbf");
    if (unmarked) {
        at = unmarked;
        quick->line_start += 3;
    }
    if (pass_word(at, "<?xml "))
        at = pass_declaration(quick, at + 5, unmarked != NULL);
    at = hr_quick_misc(quick, at);
    char *doctype = pass_word(at, "<!DOCTYPE");
    return doctype ? hr_quick_misc(quick, pass_doctype(quick, doctype)) : at;
}
