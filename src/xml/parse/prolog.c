/* SPDX-License-Identifier: MIT */
/* What comes before and after the root: the XML declaration and the DOCTYPE. */
#include "xml/parse/doctype.h"
#include "xml/parse/scan.h"

#define ASCII_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define ASCII_DIGITS "0123456789"

/* What stands between quotes. `bytes` is NULL if there is no such thing. */
typedef struct hr_quoted {
    const char *bytes;
    size_t length;
} hr_quoted;

/* With `allowed`, only those characters may stand between the quotes. */
static char *pass_quoted(hr_xml_parser *parser, char *at, const char *allowed, const char *what,
                         hr_quoted *quoted)
{
    if (*at != '"' && *at != '\'')
        hr_xml_expected(parser, at, what);
    char quote = *at++, *end = at;
    while (*end && *end != quote && (!allowed || strchr(allowed, *end)))
        end++;
    hr_xml_scan(&parser->source, at, *end, *end, *end);
    if (*end != quote)
        hr_xml_expected(parser, end, "the closing quote");
    *quoted = (hr_quoted){at, (size_t)(end - at)};
    return end + 1;
}

/* Passes a setting and the white space after it, if that setting is next. */
static char *pass_setting(hr_xml_parser *parser, char *at, const char *name, hr_quoted *value)
{
    if (!hr_is_space_byte(at[-1]) || !hr_begins_with_word(at, name))
        return at;
    at = hr_pass_spaces(&parser->source, at + strlen(name));
    if (*at != '=')
        hr_xml_expected(parser, at, "\"=\"");
    at = pass_quoted(parser, hr_pass_spaces(&parser->source, at + 1),
                     ASCII_LETTERS ASCII_DIGITS "._-", "a value in quotes", value);
    parser->mark = hr_place_at(&parser->source, value->bytes);
    return hr_pass_spaces(&parser->source, at);
}

static bool quoted_is(hr_quoted quoted, const char *word)
{
    return quoted.length == strlen(word) && memcmp(quoted.bytes, word, quoted.length) == 0;
}

/* An external entity's has no `standalone`, and needs the encoding rather than the version. */
char *hr_xml_declaration(hr_xml_parser *parser, char *at, bool *standalone)
{
    at = hr_xml_look_ahead(parser, at, 6);
    if (!hr_begins_with_word(at, "<?xml") || !(hr_is_space_byte(at[5]) || at[5] == '?'))
        return at;
    at = hr_xml_need_tag(parser, at);
    hr_quoted version = {0}, encoding = {0}, alone = {0};
    at = pass_setting(parser, hr_pass_spaces(&parser->source, at + 5), "version", &version);
    if (standalone && !version.bytes)
        hr_xml_expected(parser, at, "version=\"1.0\" first in the XML declaration");
    if (version.bytes && (!hr_begins_with_word(version.bytes, "1.") ||
                          strspn(version.bytes + 2, ASCII_DIGITS) != version.length - 2))
        HR_MALFORMED(parser, parser->mark, "the version of XML must be \"1.0\"");
    at = pass_setting(parser, at, "encoding", &encoding);
    if (!standalone && !encoding.bytes)
        hr_xml_expected(parser, at, "the encoding, which an entity's declaration must name");
    if (encoding.bytes && !strspn(encoding.bytes, ASCII_LETTERS))
        HR_MALFORMED(parser, parser->mark, "the name of an encoding begins with a letter");
    if (standalone)
        at = pass_setting(parser, at, "standalone", &alone);
    if (alone.bytes && !(*standalone = quoted_is(alone, "yes")) && !quoted_is(alone, "no"))
        HR_MALFORMED(parser, parser->mark, "standalone must be \"yes\" or \"no\"");
    if (!hr_begins_with_word(at, "?>"))
        hr_xml_expected(parser, at, "\"?>\" after version, encoding and standalone, in that order");
    hr_xml_check_encoding(parser, parser->source.file->decoder.name_trouble, parser->mark);
    return at + 2;
}

/* Brings the DOCTYPE into the window, and returns its length; without an end, all that is left. */
static size_t need_doctype(hr_xml_parser *parser, char **start)
{
    const char *closer = NULL; /* of the literal, comment or processing instruction */
    bool in_subset = false;
    size_t length = 1;
    for (;; length++) {
        *start = hr_xml_look_ahead(parser, *start, length + 4);
        const char *at = *start + length;
        if (!*at || (!closer && !in_subset && *at == '>'))
            break;
        if (closer && *at == *closer && hr_begins_with_word(at, closer)) {
            length += strlen(closer) - 1;
            closer = NULL;
        } else if (closer) {
            continue;
        } else if (*at == '"' || *at == '\'') {
            closer = *at == '"' ? "\"" : "'";
        } else if (*at == '<' && (at[1] == '?' || hr_begins_with_word(at, "<!--"))) {
            closer = at[1] == '?' ? "?>" : "-->";
            length += at[1] == '?' ? 1 : 3;
        } else if (*at == '[' || *at == ']') {
            in_subset = *at == '[';
        }
    }
    length += (*start)[length] == '>';
    hr_xml_limit_markup(parser, length);
    return length;
}

static char *pass_gap(hr_xml_parser *parser, char *at)
{
    if (!hr_is_space_byte(*at))
        hr_xml_expected(parser, at, "white space");
    return hr_pass_spaces(&parser->source, at);
}

static char *pass_subset(hr_xml_parser *parser, char *at, char *end, bool external)
{
    hr_place place = hr_place_at(&parser->source, at);
    char after = *end;
    *end = '\0';
    hr_xml_scan(&parser->source, at, '\0', '\0', '\0');
    *end = after;
    hr_xml_read_subset(parser, &(hr_subset){at, (size_t)(end - at), place, external});
    return end;
}

static char *pass_doctype(hr_xml_parser *parser, char *at, bool standalone)
{
    hr_doctype *doctype = hr_xml_doctype(parser);
    doctype->standalone = standalone;
    size_t length = need_doctype(parser, &at);
    char *end = at + length;
    hr_written_name *root;
    /* libxml2 does not insist on the white space here, so files without it exist. */
    at = hr_pass_spaces(&parser->source, at + strlen("<!DOCTYPE"));
    at = hr_pass_spaces(&parser->source, hr_xml_pass_name(parser, at, "the root's name", &root));
    hr_quoted public_id = {0}, system_id = {0};
    bool is_public = hr_begins_with_word(at, "PUBLIC");
    if (is_public || hr_begins_with_word(at, "SYSTEM")) {
        at = pass_gap(parser, at + strlen("SYSTEM"));
        if (is_public)
            at = pass_gap(parser, pass_quoted(parser, at,
                                              ASCII_LETTERS ASCII_DIGITS " \n-'()+,./:=?;!*#@$_%",
                                              "a public identifier in quotes", &public_id));
        at = pass_quoted(parser, at, NULL, "a system identifier in quotes", &system_id);
        at = hr_pass_spaces(&parser->source, at);
    }
    if (*at == '[')
        at = pass_subset(parser, at, end, system_id.bytes != NULL);
    else if (*at++ != '>')
        hr_xml_expected(parser, at - 1, "SYSTEM, PUBLIC, \"[\" or \">\" in the DOCTYPE");
    if (system_id.bytes)
        hr_doctype_name_external(
            doctype,
            is_public ? hr_strndup(doctype->pool, public_id.bytes, public_id.length) : NULL,
            hr_strndup(doctype->pool, system_id.bytes, system_id.length));
    hr_xml_gather_attribute_lists(parser);
    return at;
}

/* Passes white space, comments and processing instructions, and marks what follows. */
static char *pass_miscellany(hr_xml_parser *parser, char *at)
{
    for (;;) {
        at = hr_pass_spaces(&parser->source, at);
        parser->mark = hr_place_at(&parser->source, at);
        at = hr_xml_look_ahead(parser, at, strlen("<!DOCTYPE"));
        if (*at == '<' && (at[1] == '?' || hr_begins_with_word(at, "<!--")))
            at = hr_xml_markup(parser, at, false);
        else if (!hr_is_space_byte(*at))
            return at;
    }
}

void hr_xml_document(hr_xml_parser *parser, char *at)
{
    parser->source.is_document = true;
    hr_xml_check_end(parser, at);
    if (!*at)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark, "the file is empty");
    bool standalone = false;
    at = pass_miscellany(parser, hr_xml_declaration(parser, at, &standalone));
    if (hr_begins_with_word(at, "<!DOCTYPE"))
        at = pass_miscellany(parser, pass_doctype(parser, at, standalone));
    if (hr_begins_with_word(at, "<!"))
        hr_xml_markup(parser, at, false);
    hr_xml_check_end(parser, at);
    if (*at != '<' || at[1] == '/')
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark,
                    "this is not an XML document: a start tag was expected here");
    at = pass_miscellany(parser, hr_xml_content(parser, at));
    hr_xml_check_end(parser, at);
    if (*at)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark,
                    "something follows the root element; a document has only one");
}
