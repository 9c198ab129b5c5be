/* SPDX-License-Identifier: MIT */
/* A reader's account of a schema, in the terms of docs/model-file.md, and its way into model text.
 *
 * Parts point at each other and are shared freely; cycles lead through rules alone. Only what the
 * start reaches is written, so a reader need not ask what is used. */
#ifndef PLUGINS_READING_H
#define PLUGINS_READING_H

#include "table.h"

#include <hedgerow/plugin.h>

#define XSD_URI "http://www.w3.org/2001/XMLSchema"
#define XSI_URI "http://www.w3.org/2001/XMLSchema-instance"
#define NO_LIMIT UINT32_MAX /* as the most repetitions */

enum {
    UNORDERED = 2,
    MAX_NESTING = 1000 /* of definitions and of terms within one element; it bounds recursion */
};

/* What a schema says of a part. Each member may be NULL or 0. */
typedef struct annotation {
    const char *label, *documentation, *file;
    long line;
} annotation;

/* Something that the schema says and the reading does not. The reading then accepts more. */
typedef struct approximation {
    annotation at; /* its label is the place */
    const char *what;
    bool written;
} approximation;

typedef LIST(approximation *) approximation_list;

/* What all parts have. Their approximations count if the start reaches them. */
typedef struct heading {
    annotation about;
    approximation_list approximations;
    size_t id; /* the writer's; 0 until it is reached */
} heading;

/* One name, or with a NULL `name.local` a wildcard. */
typedef struct name_set {
    hr_name name;
    bool others; /* any namespace but `uris`, rather than one of them */
    string_list uris;
    LIST(hr_name) except;
} name_set;

/* A built-in type with facets. Copies share their lists, so a list is replaced and never grown. */
typedef struct form {
    const char *type;
    const char *space; /* "keep", "replace" or "collapse" */
    string_list literals, except, patterns;
    const char *min, *max;
    bool min_open, max_open;
    const char *min_length, *max_length, *total_digits, *fraction_digits;
    bool fifth_edition; /* its names are those of XML 1.0's fifth edition */
    struct value_class *item, *excluded;
} form;

/* The strings that have any of the forms. */
typedef struct value_class {
    heading head;
    LIST(form) forms;
    LIST(hr_setting) keywords; /* the documentation of literals */
} value_class;

typedef enum term_kind {
    TERM_NOTHING,
    TERM_EMPTY,
    TERM_TEXT,
    TERM_DATA,
    TERM_ATTRIBUTE,
    TERM_ELEMENT,
    TERM_SEQUENCE,
    TERM_CHOICE,
    TERM_INTERLEAVE,
    TERM_REPEAT,
    TERM_GROUP /* its one part, under a name of the schema's */
} term_kind;

typedef LIST(struct term *) term_list;

/* A piece of content. */
typedef struct term {
    term_kind kind;
    heading head;
    term_list parts;
    uint32_t min, max;         /* repeat */
    struct rule *rule;         /* element */
    value_class *value;        /* data, attribute */
    name_set names;            /* attribute */
    const char *default_value; /* attribute */
    unsigned depth;
    size_t uses; /* the writer's */
} term;

/* Content that rules share. */
typedef struct content_type {
    heading head;
    hr_name name; /* its `local` is NULL if xsi:type cannot name it */
    term *content;
    const char *refuses;
    struct content_type *base;
    bool extends, abstract;
} content_type;

typedef struct dispatch {
    heading head;
    LIST(content_type *) cases;
} dispatch;

typedef struct path_key {
    heading head;
    const char *kind, *selector;
    string_list fields;
    struct path_key *refers;
} path_key;

/* An element. It has either `content` or a `type`. */
typedef struct rule {
    heading head;
    name_set names;
    term *content;
    const char *refuses;
    content_type *type;
    dispatch *dispatch;
    bool nillable, undeclared, fixed;
    const char *default_value;
    LIST(path_key *) keys;
} rule;

/* Where IDs or references to them stand. A NULL `local` is any element, or the element's text. */
typedef struct id_field {
    hr_name element, attribute;
    bool reference, list;
    bool typed; /* it counts only where its value passes as xs:ID or xs:IDREF */
} id_field;

typedef struct assertion {
    annotation about;
    const char *context, *test;
} assertion;

typedef struct reading {
    arena *memory;
    const char *uri; /* of the main file */
    heading head;
    bool literal; /* names are as written, prefix and all */
    term *start;  /* a choice of elements */
    string_list ignored;
    LIST(hr_setting) prefixes;
    LIST(id_field) id_fields; /* beside those that the types ID and IDREF imply */
    LIST(assertion) assertions;
    bool too_deep; /* past MAX_NESTING, and so of no use */

    term *nothing, *empty, *text;
    value_class *any_string;
    unsigned nesting;
    xmlHashTable *seen;
} reading;

/* reading.c */

reading *reading_new(arena *memory, const char *uri);
/* Counts one level of a reader's recursion, unless that is too deep. If true, reading_leave. */
bool reading_enter(reading *self);
void reading_leave(reading *self);
/* The place in a file, given by its URI. */
annotation reading_place(reading *self, const char *uri, long line);
/* Keeps the first prefix for each namespace, and the first namespace for each prefix. */
void reading_add_prefix(reading *self, const char *prefix, const char *uri);
void reading_approximate(reading *self, heading *part, annotation at, const char *what);
/* Narrows the start to the roots named "local" or "{uri}local". Returns NULL, or why it cannot. */
const char *reading_set_roots(reading *self, const string_list *roots);
/* Plain text: runs of white space become a blank or, with an empty line, end a paragraph. Either
 * argument may be NULL, and so is the result if there are no words. */
const char *documentation_join(arena *memory, const char *first, const char *second);

/* "{uri}local", or "local" in no namespace. */
const char *name_string(arena *memory, hr_name name);
bool name_set_has(const name_set *names, hr_name name);
bool strings_have(const string_list *strings, const char *text);

/* term.c: the constructors simplify. */

term *term_data(reading *self, value_class *value);
term *term_attribute(reading *self, name_set names, value_class *value);
term *term_element(reading *self, rule *element);
/* A sequence, choice or interleave. */
term *term_join(reading *self, term_kind kind, const term_list *parts);
term *term_pair(reading *self, term_kind kind, term *first, term *second);
term *term_repeat(reading *self, term *body, uint32_t min, uint32_t max);
term *term_group(reading *self, term *body, annotation about);

/* forms.c */

/* A built-in type of XML Schema, with its own rule for white space. */
form form_of(const char *type);
/* Applies a facet of XML Schema other than enumeration. False if there is none of that name. */
bool form_restrict(arena *memory, form *self, const char *facet, const char *value);
/* Whether the facet is one for the form's type, with a value that suits it. */
bool form_fits(const form *self, const char *facet, const char *value);
/* Whether it has no facet but, perhaps, literals. */
bool form_is_bare(const form *self);
/* Whether its values are its strings, after white space is dealt with. */
bool form_is_text(const form *self);
/* Whether its type is decimal, or derives from that. */
bool form_is_decimal(const form *self);
/* Whether the text is written as the form's built-in type demands. */
bool form_type_reads(const form *self, const char *text);
/* -1, 0, 1 or UNORDERED, for two values of the form's built-in type. */
int form_compare(const form *self, const char *a, const char *b);
/* A pattern that matches just the text. */
const char *pattern_of_literal(arena *memory, const char *text);
value_class *value_of(arena *memory, form only);
/* A class with the same forms, keywords and approximations, which may be changed. */
value_class *value_copy(arena *memory, const value_class *from);
/* Adds the strings of `from`. */
void value_add(arena *memory, value_class *into, const value_class *from);
/* Whether the two are written alike. */
bool value_is_same(const value_class *a, const value_class *b);
/* Takes over the approximations alone. */
void heading_inherit(arena *memory, heading *into, const heading *from);

/* write.c */

/* The text of the model file. A reading can be written once. */
buffer reading_write(reading *self);

#endif
