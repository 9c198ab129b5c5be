/* SPDX-License-Identifier: MIT */
#include "infer/assertions/xpath_reader.h"

#include <string.h>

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
    if (!starts_name(*at))
        return *at == '*';
    size_t length = 1;
    while (starts_name(at[length]) || is_digit(at[length]) || at[length] == '-' ||
           at[length] == '.')
        length++;
    return length;
}

static size_t name_length(const char *at)
{
    size_t first = part_length(at);
    size_t second = first && at[first] == ':' ? part_length(at + first + 1) : 0;
    return second ? first + 1 + second : first;
}

static size_t symbol_length(const char *at)
{
    static const char *const pairs[] = {
        "//", "::", "..", "!=", "<=", ">=", "<<", ">>", ":=", "||", "=>"};
    for (size_t i = 0; i < HR_COUNT(pairs); i++)
        if (strncmp(at, pairs[i], 2) == 0)
            return 2;
    return 1;
}

static const char *skip_blanks_and_comments(const char *at)
{
    for (unsigned open = 0; *at; at++) {
        if (at[0] == '(' && at[1] == ':') {
            open++;
            at++;
        } else if (open && at[0] == ':' && at[1] == ')') {
            open--;
            at++;
        } else if (!open && !hr_is_blank_byte(*at)) {
            break;
        }
    }
    return at;
}

/* A doubled quote stands for one. */
static const char *read_string(hr_pool *pool, const char **at)
{
    hr_text text = {.pool = pool};
    char quote = *(*at)++;
    for (; **at && (**at != quote || *++*at == quote); ++*at)
        hr_text_char(&text, **at);
    return hr_text_string(&text);
}

const hr_lexeme *hr_xpath_lex(hr_pool *pool, const char *text)
{
    HR_VEC(hr_lexeme) lexemes = {0};
    for (const char *at = text; *(at = skip_blanks_and_comments(at));) {
        hr_lexeme next = {HR_LEXEME_NAME, NULL};
        size_t length = name_length(at);
        if (*at == '"' || *at == '\'') {
            next = (hr_lexeme){HR_LEXEME_STRING, read_string(pool, &at)};
        } else if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
            next.kind = HR_LEXEME_NUMBER;
            length = strspn(at, "0123456789.");
        } else if (!length) {
            next.kind = HR_LEXEME_SYMBOL;
            length = symbol_length(at);
        }
        next.text = next.text ? next.text : hr_strndup(pool, at, length);
        at += length;
        HR_PUSH(pool, &lexemes, next);
    }
    for (int i = 0; i < 3; i++)
        HR_PUSH(pool, &lexemes, (hr_lexeme){HR_LEXEME_END, ""});
    return lexemes.at;
}
