/* SPDX-License-Identifier: MIT */
/* The tokens of an XPath 1 expression, told apart as section 3.7 of its specification says. */
#ifndef PLUGINS_TOKENS_H
#define PLUGINS_TOKENS_H

#include "../common/arena.h"

typedef enum token_kind {
    TOKEN_ELEMENT,   /* a name test, perhaps with * */
    TOKEN_ATTRIBUTE, /* the same, on the attribute axis */
    TOKEN_FUNCTION,  /* or a node type, such as text */
    TOKEN_AXIS,
    TOKEN_VARIABLE, /* without its $ */
    TOKEN_LITERAL,  /* without its quotes */
    TOKEN_NUMBER,
    TOKEN_SYMBOL /* an operator, or punctuation */
} token_kind;

typedef struct token {
    token_kind kind;
    const char *text;
    size_t offset;  /* in the expression */
    unsigned depth; /* of the brackets and parentheses around it */
} token;

typedef LIST(token) token_list;

/* Takes any text, and leaves it to the engine to say whether it is XPath. */
token_list tokens_of(arena *memory, const char *expression);
/* The operands of the expression if it is a chain of `joiner`, which is "and" or "or", and
 * otherwise nothing but the expression. */
string_list operands_of(arena *memory, const char *expression, const char *joiner);
/* The length of the name at `at`, with its prefix if it has one. */
size_t name_length(const char *at);

#endif
