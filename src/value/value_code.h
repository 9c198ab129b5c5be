/* SPDX-License-Identifier: MIT */
/* The compiled side of a value class: hr_value.code has one of these for each form. */
#ifndef HR_VALUE_VALUE_CODE_H
#define HR_VALUE_VALUE_CODE_H

#include "value/datatype.h"
#include "value/regex/regex.h"
#include "value/value.h"

/* How many classes may lie inside each other, as items of lists or as exclusions. */
#define HR_VALUE_MAX_DEPTH 8

/* A literal or a bound, with the form's white space rule applied. */
typedef struct hr_literal {
    const char *text; /* NULL for a missing bound */
    size_t length;
    hr_datum datum;
} hr_literal;

/* Sorted by length and then by bytes. */
typedef struct hr_literals {
    const hr_literal *at;
    size_t count;
} hr_literals;

typedef struct hr_value_code {
    const hr_datatype *type;
    hr_whitespace space;
    bool any;    /* every string has the form */
    bool simple; /* a number or a moment, with at most bounds and digits */
    bool min_open, max_open;
    bool any_case; /* the literals are in lower case */
    bool has_qnames;
    hr_literal min, max; /* the tighter of the form's and the type's own */
    size_t min_length, max_length, total_digits, fraction_digits; /* SIZE_MAX for no limit */
    hr_literals literals, except;
    const hr_regex *lexical, *pattern;
    HR_VEC(const hr_regex *) more_patterns; /* none without `pattern` */
    const hr_value *item, *excluded;
    unsigned depth;
} hr_value_code;

/* Appends some of the strings at the class's edges, from both sides, each in several spellings:
 * padded, and for a number with a sign, a needless zero or an exponent. */
void hr_value_respellings(hr_pool *pool, const hr_value *value, hr_strings *out);

bool hr_form_accepts(const hr_value_code *code, const char *text, size_t length);
bool hr_form_accepts_in(const hr_value_code *code, const char *text, size_t length,
                        const hr_prefix_scope *scope);

/* The parts of a QName. They point into the text or the scope, and do not end in a NUL. */
typedef struct hr_qname {
    const char *uri, *local;
    size_t uri_length, local_length;
} hr_qname;

/* False unless the text is a QName whose prefix is in scope or, without one, an expanded name. */
bool hr_qname_read(const char *text, size_t length, const hr_prefix_scope *scope, hr_qname *name);

/* Writes the name as hr_value_leaf would, in the manner of snprintf. */
size_t hr_qname_spell(const hr_qname *name, char *out, size_t size);

static inline char hr_ascii_lower(char byte)
{
    return (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
}

/* Writes the text, with the rule applied, to `out`, which has room for `length` bytes, and returns
 * its new length. */
size_t hr_space_apply(hr_whitespace space, const char *text, size_t length, char *out);
int hr_literal_order(const void *a, const void *b);
/* Whether the type's values are compared as they are written. */
bool hr_compares_as_text(const hr_datatype *type);

#endif
