/* SPDX-License-Identifier: MIT */
/* From bytes to tokens (the specification's appendix A.2), and the parser's view of them. */
#include "../../common/listener.h"
#include "syntax.h"

#include <libxml/chvalid.h>
#include <stdlib.h>
#include <string.h>

/* A line feed that was written \x{A} ends no line. It goes as a character that XML does not have.
 */
#define ESCAPED_NEWLINE '\1'

void compact_fail(const compact_file *self, long line, const char *cause)
{
    listener_object(self->uri, line, "%s", cause);
    longjmp(*self->memory->escape, 1);
}

typedef struct decoder {
    const unsigned char *at, *end;
    bool wide, big_endian;
} decoder;

static long next_unit(decoder *in)
{
    if (in->end - in->at < 2)
        return -1;
    in->at += 2;
    return in->big_endian ? in->at[-2] << 8 | in->at[-1] : in->at[-1] << 8 | in->at[-2];
}

/* -1 for bytes that are no character. */
static long next_character(decoder *in)
{
    if (!in->wide) {
        int length = in->end - in->at < 4 ? (int)(in->end - in->at) : 4;
        int code = xmlGetUTF8Char(in->at, &length);
        in->at += length;
        return code;
    }
    long high = next_unit(in);
    if (high < 0xd800 || high > 0xdbff)
        return high;
    long low = next_unit(in);
    return low < 0xdc00 || low > 0xdfff ? -1 : 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

static void put_character(buffer *out, long code)
{
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    char bytes[4] = {(char)((more ? 0xff80 >> more : 0) | code >> 6 * more)};
    for (int i = 1; i <= more; i++)
        bytes[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3f));
    buffer_put(out, bytes, (size_t)more + 1);
}

/* The file as UTF-8, with a line feed at each line's end. */
static const char *decode(const compact_file *self, const unsigned char *bytes, size_t length)
{
    decoder in = {bytes, bytes + length, false, false};
    in.big_endian = length >= 2 && bytes[0] == 0xfe && bytes[1] == 0xff;
    in.wide = in.big_endian || (length >= 2 && bytes[0] == 0xff && bytes[1] == 0xfe);
    buffer out = {.memory = self->memory};
    for (long line = 1, before = 0; in.at < in.end;) {
        long code = next_character(&in);
        if (code < 0 || !xmlIsCharQ(code))
            compact_fail(self, line, "this is not text in UTF-8 or UTF-16; save the file as UTF-8");
        if (!(code == '\n' && before == '\r') && !(code == 0xfeff && !before)) {
            put_character(&out, code == '\r' ? '\n' : code);
            line += code == '\r' || code == '\n';
        }
        before = code;
    }
    return buffer_text(&out);
}

static const char *unescape(const compact_file *self, const char *text)
{
    buffer out = {.memory = self->memory};
    for (long line = 1; *text;) {
        size_t marks = *text == '\\' ? strspn(text + 1, "x") : 0;
        if (!marks || text[marks + 1] != '{') {
            line += *text == '\n';
            buffer_put(&out, text++, 1);
            continue;
        }
        text += marks + 2;
        size_t digits = strspn(text, "0123456789abcdefABCDEF");
        long code = digits && text[digits] == '}' ? strtol(text, NULL, 16) : 0;
        if (!xmlIsCharQ(code))
            compact_fail(self, line,
                         "\\x{...} must hold the number of a character, in hexadecimal");
        put_character(&out, code == '\n' ? ESCAPED_NEWLINE : code);
        text += digits + 1;
    }
    return buffer_text(&out);
}

typedef struct scanner {
    compact_file *file;
    const char *at;
    long line;
} scanner;

static const char *copy_text(arena *memory, const char *text, size_t length)
{
    char *copy = arena_text(memory, text, length);
    for (char *at = copy; (at = strchr(at, ESCAPED_NEWLINE));)
        *at = '\n';
    return copy;
}

/* Plain comments count as documentation if they have lines of their own, right above the token. */
static const char *skip_comments(scanner *in)
{
    arena *memory = in->file->memory;
    buffer marked = {.memory = memory}, plain = {.memory = memory};
    size_t breaks = in->file->tokens.count ? 0 : 1;
    for (;;) {
        for (; *in->at && strchr(" \t\r\n\1", *in->at); in->at++) {
            in->line += *in->at == '\n';
            breaks += *in->at == '\n';
        }
        if (breaks > 1)
            plain = (buffer){.memory = memory};
        if (*in->at != '#')
            return marked.bytes ? marked.bytes : plain.bytes;
        size_t marks = strspn(in->at, "#"), length = strcspn(in->at, "\n");
        buffer *kept = marks > 1 ? &marked : breaks ? &plain : NULL;
        if (kept) {
            buffer_add(kept, copy_text(memory, in->at + marks, length - marks));
            buffer_add(kept, "\n");
        }
        in->at += length;
        breaks = 0;
    }
}

static void scan_literal(scanner *in, token *made)
{
    char quotes[] = {*in->at, *in->at, *in->at, '\0'};
    size_t width = strncmp(in->at, quotes, 3) == 0 ? 3 : 1;
    const char *start = in->at += width;
    for (; strncmp(in->at, quotes, width) != 0; in->line += *in->at++ == '\n')
        if (!*in->at || (width == 1 && *in->at == '\n'))
            compact_fail(in->file, made->line, "this string has no closing quote");
    made->kind = TOKEN_LITERAL;
    made->text = copy_text(in->file->memory, start, (size_t)(in->at - start));
    in->at += width;
}

static bool starts_name(char byte)
{
    return (byte & 0x80) || byte == '_' || ((byte | 32) >= 'a' && (byte | 32) <= 'z');
}

static const char *scan_name(scanner *in)
{
    const char *start = in->at;
    while (starts_name(*in->at) || (*in->at && strchr("0123456789.-", *in->at)))
        in->at++;
    const char *name = arena_text(in->file->memory, start, (size_t)(in->at - start));
    if (xmlValidateNCName(BAD_CAST name, 0) != 0)
        compact_fail(in->file, in->line, arena_format(in->file->memory, "\"%s\" is no name", name));
    return name;
}

static void scan_word(scanner *in, token *made)
{
    static const char *keywords[] = {"attribute", "default",  "datatypes", "div",        "element",
                                     "empty",     "external", "grammar",   "include",    "inherit",
                                     "list",      "mixed",    "namespace", "notAllowed", "parent",
                                     "start",     "string",   "text",      "token"};
    bool quoted = *in->at == '\\';
    in->at += quoted;
    made->text = scan_name(in);
    bool keyword =
        !quoted && strings_have(&(string_list){keywords, LENGTH_OF(keywords)}, made->text);
    made->kind = keyword ? TOKEN_KEYWORD : TOKEN_IDENTIFIER;
    if (quoted || *in->at != ':' || !(in->at[1] == '*' || starts_name(in->at[1])))
        return;
    made->kind = TOKEN_PREFIXED;
    made->prefix = made->text;
    made->text = *++in->at == '*' ? arena_text(in->file->memory, in->at++, 1) : scan_name(in);
}

static void scan_mark(scanner *in, token *made)
{
    bool pair = (strchr("|&", *in->at) && in->at[1] == '=') || strncmp(in->at, ">>", 2) == 0;
    if (!pair && !strchr("={}()[],&|?*+-~", *in->at))
        compact_fail(in->file, in->line,
                     arena_format(in->file->memory, "\"%c\" has no meaning here", *in->at));
    made->kind = TOKEN_MARK;
    made->text = arena_text(in->file->memory, in->at, 1U + pair);
    in->at += 1 + pair;
}

void compact_scan(compact_file *self, const unsigned char *bytes, size_t length)
{
    scanner in = {self, unescape(self, decode(self, bytes, length)), 1};
    /* Two ends, so that the parser can always look one token ahead. */
    for (int ends = 0; ends < 2;) {
        token made = {.text = "", .documentation = skip_comments(&in)};
        made.line = in.line;
        if (!*in.at)
            ends++;
        else if (*in.at == '"' || *in.at == '\'')
            scan_literal(&in, &made);
        else if (starts_name(in.at[*in.at == '\\']))
            scan_word(&in, &made);
        else
            scan_mark(&in, &made);
        APPEND(self->memory, &self->tokens, made);
    }
    self->next = self->tokens.at;
}

void compact_unexpected(const compact_file *self, const char *expected)
{
    const token *at = self->next;
    const char *found = at->kind == TOKEN_END ? "the end of the file"
                        : at->kind == TOKEN_LITERAL
                            ? "a string"
                            : arena_format(self->memory, "\"%s%s%s\"", at->prefix ? at->prefix : "",
                                           at->prefix ? ":" : "", at->text);
    compact_fail(self, at->line,
                 arena_format(self->memory, "expected %s, not %s", expected, found));
}

bool token_is(const token *at, const char *text)
{
    return (at->kind == TOKEN_KEYWORD || at->kind == TOKEN_MARK) && strcmp(at->text, text) == 0;
}

bool compact_take(compact_file *self, const char *text)
{
    bool found = token_is(self->next, text);
    self->next += found;
    return found;
}

void compact_expect(compact_file *self, const char *text)
{
    if (!compact_take(self, text))
        compact_unexpected(self, arena_format(self->memory, "\"%s\"", text));
}

const char *compact_word(compact_file *self)
{
    if (self->next->kind != TOKEN_IDENTIFIER && self->next->kind != TOKEN_KEYWORD)
        compact_unexpected(self, "a name");
    return self->next++->text;
}

const char *compact_literal(compact_file *self)
{
    buffer out = {.memory = self->memory};
    do {
        if (self->next->kind != TOKEN_LITERAL)
            compact_unexpected(self, "a string in quotes");
        buffer_add(&out, self->next++->text);
    } while (compact_take(self, "~"));
    return buffer_text(&out);
}
