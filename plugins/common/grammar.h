/* SPDX-License-Identifier: MIT */
/* The one small grammar that every schema language is read into. It only serves to make hints, so
 * it may be a little off. Patterns are shared, and cycles lead through definitions alone. */
#ifndef PLUGINS_GRAMMAR_H
#define PLUGINS_GRAMMAR_H

#include "datatype.h"
#include "table.h"

#include <libxml/hash.h>
#include <libxml/tree.h>

enum {
    UNBOUNDED = 1 << 30,      /* as the most repetitions */
    IMPOSSIBLE = 1 << 29,     /* as a cost */
    MAX_PATTERN_DEPTH = 1000, /* within one definition; what lies deeper matches nothing */
};

typedef enum pattern_kind {
    PATTERN_NOTHING,
    PATTERN_EMPTY,
    PATTERN_TEXT, /* any text or none, between children too */
    PATTERN_DATA,
    PATTERN_ATTRIBUTE,
    PATTERN_ELEMENT,
    PATTERN_GROUP, /* interleaves too: the order in which they are written is always a valid one */
    PATTERN_CHOICE,
    PATTERN_REPEAT
} pattern_kind;

/* Interned, so equal names are equal pointers. */
typedef struct label {
    hr_name name;
    bool invented;                    /* it stands for a wildcard */
    LIST(struct pattern *) namesakes; /* the elements of this name that a document can hold */
    unsigned draft, uses;             /* how many values it has had in that draft */
} label;

typedef LIST(struct pattern *) pattern_list;

/* A namespace declaration that a DTD allows. */
typedef struct declaration {
    label *attribute;
    const char *uri;
    bool fixed;
} declaration;

/* One alternative of an identity constraint's selector or field. */
typedef struct name_path {
    bool anywhere;     /* it starts at any depth */
    bool attribute;    /* the last name is an attribute's */
    string_list names; /* local names, or "*" */
} name_path;

typedef LIST(name_path) name_paths;

/* xs:unique, xs:key or xs:keyref. */
typedef struct constraint {
    bool required; /* every selected element must have the fields */
    const struct constraint *refers;
    name_paths selector;
    LIST(name_paths) fields;
} constraint;

typedef struct pattern {
    pattern_kind kind;
    pattern_list parts; /* of a group or choice; the body of a repeat or element is the only one */
    unsigned min, max;  /* repeat */
    label *label;       /* attribute, element */
    datatype *type;     /* attribute, data */
    unsigned penalty;   /* makes it a last resort in minimal content */
    LIST(declaration) declarations;       /* element */
    LIST(const constraint *) constraints; /* element */

    datatype *as_type; /* its matches as strings, once a reader has asked */
    size_t number;     /* its index in grammar.patterns */
    unsigned depth;
    unsigned visited; /* the number of the last search that came by */
    /* Once the grammar is finished: */
    unsigned cost;          /* of its smallest match */
    const struct step *way; /* from the start up to its cheapest place */
    unsigned way_cost;      /* of all else in the document there; IMPOSSIBLE if it has no place */
    struct features *features;
} pattern;

typedef struct grammar {
    arena *memory;
    bool literal;        /* names are as written, prefix and all */
    bool lax_references; /* the validator lets an IDREF dangle */
    pattern *start;
    pattern *nothing, *empty, *text;
    pattern_list patterns; /* each after its parts, but for elements */
    pattern_list elements; /* those with a way, nearest first */
    /* Names at the edges of wildcards: each that one excepts, and one in each namespace it names.
     */
    LIST(const label *) edge_elements, edge_attributes;
    xmlHashTable *labels;
    unsigned searches, drafts;
} grammar;

grammar *grammar_new(arena *memory, bool literal);
/* Narrows the start to `roots`, if there are any, and finds the costs and ways. Returns NULL, or
 * why no document can be made. */
const char *grammar_finish(grammar *rules, const string_list *roots);

label *label_of(grammar *rules, const char *uri, const char *local);
/* A name in that namespace, or with NULL in a foreign one, that no format is likely to use. */
label *label_invented(grammar *rules, const char *uri);

void label_note_edge(grammar *rules, const label *name, bool element);

/* The constructors simplify. A NULL type matches nothing. */
pattern *pattern_data(grammar *rules, datatype *type);
pattern *pattern_attribute(grammar *rules, label *name, datatype *type);
/* An element that matches nothing until parts.at[0] is set. */
pattern *pattern_element(grammar *rules, label *name);
pattern *pattern_group(grammar *rules, const pattern_list *parts);
pattern *pattern_choice(grammar *rules, const pattern_list *parts);
pattern *pattern_both(grammar *rules, pattern *first, pattern *second);
pattern *pattern_either(grammar *rules, pattern *first, pattern *second);
pattern *pattern_repeat(grammar *rules, pattern *body, unsigned min, unsigned max);

#endif
