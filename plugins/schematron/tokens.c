/* SPDX-License-Identifier: MIT */
#include "tokens.h"

#include <stdbool.h>
#include <string.h>

static const char blanks[] = " \t\r\n";

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool starts_name(char byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_' || (byte & 0x80);
}

static size_t part_length(const char *at)
{
    size_t length = starts_name(*at);
    while (length && (starts_name(at[length]) || is_digit(at[length]) || at[length] == '-' ||
                      at[length] == '.'))
        length++;
    return length;
}

size_t name_length(const char *at)
{
    size_t prefix = part_length(at);
    if (!prefix || at[prefix] != ':')
        return prefix;
    size_t local = at[prefix + 1] == '*' ? 1 : part_length(at + prefix + 1);
    return local ? prefix + 1 + local : prefix;
}

static bool follows_operand(const token_list *tokens)
{
    if (!tokens->count)
        return false;
    const token *last = &tokens->at[tokens->count - 1];
    return last->kind != TOKEN_SYMBOL || strchr(")].", last->text[0]);
}

static token_kind kind_of_name(const token_list *tokens, const char *after)
{
    after += strspn(after, blanks);
    if (follows_operand(tokens))
        return TOKEN_SYMBOL;
    if (*after == '(')
        return TOKEN_FUNCTION;
    if (strncmp(after, "::", 2) == 0)
        return TOKEN_AXIS;
    size_t count = tokens->count;
    const char *last = count ? tokens->at[count - 1].text : "";
    bool on_axis =
        count > 1 && !strcmp(last, "::") && !strcmp(tokens->at[count - 2].text, "attribute");
    return on_axis || strcmp(last, "@") == 0 ? TOKEN_ATTRIBUTE : TOKEN_ELEMENT;
}

/* Returns its length in the expression. */
static size_t read_token(arena *memory, const token_list *before, const char *at, token *out)
{
    size_t length = *at == '*' ? 1 : name_length(at), lead = 0, tail = 0;
    if (length) {
        out->kind = kind_of_name(before, at + length);
    } else if (*at == '$') {
        out->kind = TOKEN_VARIABLE;
        length = name_length(at + (lead = 1));
    } else if (*at == '"' || *at == '\'') {
        out->kind = TOKEN_LITERAL;
        length = strcspn(at + (lead = 1), *at == '"' ? "\"" : "'");
        tail = at[lead + length] != '\0';
    } else if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
        out->kind = TOKEN_NUMBER;
        length = strspn(at, "0123456789.");
    } else {
        out->kind = TOKEN_SYMBOL;
        length = at[1] == *at && strchr(":/.", *at) ? 2 : 1;
    }
    out->text = arena_text(memory, at + lead, length);
    return lead + length + tail;
}

/* Comments, which XPath 2 has, may nest. */
static size_t comment_length(const char *start)
{
    const char *at = start + 2;
    for (unsigned open = 1; *at && open;) {
        bool opens = strncmp(at, "(:", 2) == 0, closes = strncmp(at, ":)", 2) == 0;
        open += opens;
        open -= closes;
        at += opens || closes ? 2 : 1;
    }
    return (size_t)(at - start);
}

token_list tokens_of(arena *memory, const char *expression)
{
    token_list tokens = {0};
    unsigned depth = 0;
    for (const char *at = expression; *(at += strspn(at, blanks));) {
        if (strncmp(at, "(:", 2) == 0) {
            at += comment_length(at);
            continue;
        }
        depth -= depth && strchr(")]", *at);
        token next = {.offset = (size_t)(at - expression), .depth = depth};
        depth += strchr("([", *at) != NULL;
        at += read_token(memory, &tokens, at, &next);
        APPEND(memory, &tokens, next);
    }
    return tokens;
}

static bool is_symbol(const token *what, const char *text)
{
    return what->kind == TOKEN_SYMBOL && strcmp(what->text, text) == 0;
}

/* Whether the token belongs to something that binds more loosely than `joiner`. Braces do not
 * count towards a token's depth, so they could hide that. */
static bool is_looser(const token *what, bool is_first, const char *joiner)
{
    static const char *const words[] = {",",      "{",         "then", "else",
                                        "return", "satisfies", "in",   "as"};
    for (size_t i = 0; i < LENGTH_OF(words); i++)
        if (what->kind != TOKEN_LITERAL && strcmp(what->text, words[i]) == 0)
            return true;
    return (is_first && strcmp(what->text, "if") == 0) ||
           (strcmp(joiner, "and") == 0 && strcmp(what->text, "or") == 0);
}

string_list operands_of(arena *memory, const char *expression, const char *joiner)
{
    token_list tokens = tokens_of(memory, expression);
    size_t first = 0, end = tokens.count, from = 0, to = strlen(expression);
    for (unsigned depth = 0; end - first > 2 && is_symbol(&tokens.at[first], "("); depth++) {
        size_t closing = first + 1;
        while (closing < end && tokens.at[closing].depth > depth)
            closing++;
        if (closing + 1 != end)
            break;
        from = tokens.at[first++].offset + 1;
        to = tokens.at[--end].offset;
    }
    string_list operands = {0}, whole = {0};
    APPEND(memory, &whole, expression);
    for (size_t i = first; i < end; i++) {
        const token *next = &tokens.at[i];
        if (next->depth != first)
            continue;
        if (is_looser(next, i == first, joiner))
            return whole;
        if (is_symbol(next, joiner)) {
            APPEND(memory, &operands, arena_text(memory, expression + from, next->offset - from));
            from = next->offset + strlen(joiner);
        }
    }
    APPEND(memory, &operands, arena_text(memory, expression + from, to - from));
    return operands;
}
