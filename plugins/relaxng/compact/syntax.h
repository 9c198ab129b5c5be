/* SPDX-License-Identifier: MIT */
/* The steps from a compact file to XML text. On a fault, each tells the listener and jumps to the
 * arena's `escape`. */
#ifndef PLUGINS_RELAXNG_SYNTAX_H
#define PLUGINS_RELAXNG_SYNTAX_H

#include "../reader.h"

typedef enum token_kind {
    TOKEN_END,
    TOKEN_KEYWORD,
    TOKEN_IDENTIFIER,
    TOKEN_PREFIXED, /* prefix:local, or prefix:* */
    TOKEN_LITERAL,
    TOKEN_MARK
} token_kind;

typedef struct token {
    token_kind kind;
    const char *prefix, *text;
    const char *documentation; /* the ## lines before it, or else the # lines; or NULL */
    long line;
} token;

/* An element of the XML syntax or of an annotation, or with a NULL `tag` a text in one. */
typedef struct syntax_node {
    const char *tag, *text;
    long line;
    LIST(hr_setting) attributes;
    LIST(struct syntax_node *) notes, children;
} syntax_node;

typedef struct compact_file {
    arena *memory;
    const char *uri;
    LIST(token) tokens;
    const token *next;
    unsigned depth;
    /* The declarations. A namespace that is inherited is NULL. */
    LIST(hr_setting) namespaces, libraries;
    const char *usual;
} compact_file;

/* tokens.c */

void compact_scan(compact_file *self, const unsigned char *bytes, size_t length);
_Noreturn void compact_fail(const compact_file *self, long line, const char *cause);
/* Fails at the next token. */
_Noreturn void compact_unexpected(const compact_file *self, const char *expected);
/* Whether the token is that keyword or mark. */
bool token_is(const token *at, const char *text);
/* Passes the next token if it is that one. */
bool compact_take(compact_file *self, const char *text);
void compact_expect(compact_file *self, const char *text);
/* An identifier, or a keyword in its place. */
const char *compact_word(compact_file *self);
/* A literal, with those that ~ joins to it. */
const char *compact_literal(compact_file *self);

/* nodes.c */

/* A node on the line of the next token. */
syntax_node *compact_node(compact_file *self, const char *tag);
/* Sets nothing for a NULL value. */
void compact_set(compact_file *self, syntax_node *node, const char *name, const char *value);
void compact_descend(compact_file *self);
void compact_declarations(compact_file *self);
/* The namespace of a declared prefix. */
const char *compact_namespace(const compact_file *self, const char *prefix, long line);
/* The documentation and the [annotations] that come next, as a node's attributes and notes. */
syntax_node *compact_annotations(compact_file *self);
/* Whether an element of an annotation comes next. */
bool compact_at_note(const compact_file *self);
syntax_node *compact_note(compact_file *self);
/* Gives `node` the annotations, and those that follow with >>. Returns it. */
syntax_node *compact_annotate(compact_file *self, syntax_node *node, const syntax_node *leading);
buffer compact_print(compact_file *self, syntax_node *root);

/* parse.c */

syntax_node *compact_parse(compact_file *self);

#endif
