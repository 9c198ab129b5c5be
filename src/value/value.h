/* SPDX-License-Identifier: MIT */
/* Value classes: the sets of strings that attributes and text may hold. A class is a union of
 * forms, and a form is an XML Schema datatype with facets. Classes are immutable, and any number
 * of threads may use one. */
#ifndef HR_VALUE_VALUE_H
#define HR_VALUE_VALUE_H

#include "base/annotation.h"
#include "base/random.h"
#include "base/text.h"
#include "xml/tree.h"

#include <string.h>

typedef struct hr_value hr_value;
typedef HR_VEC(const hr_value *) hr_values;

typedef enum hr_whitespace {
    HR_SPACE_KEEP,
    HR_SPACE_REPLACE,
    HR_SPACE_COLLAPSE
} hr_whitespace;

/* A string has the form if, after `space` is applied, it meets everything that is set. The type
 * itself forgives no white space: an int with HR_SPACE_KEEP refuses " 1". The literals of the types
 * QName and NOTATION are expanded names: "{uri}local", or "{}local" in no namespace. */
typedef struct hr_form {
    const char *type; /* an XML Schema built-in type, such as "string" or "int" */
    hr_whitespace space;
    hr_strings literals;   /* if there are any, it equals one of them as a value of `type` */
    hr_strings except;     /* it equals none of these */
    const char *min, *max; /* bounds, written as values of `type`; NULL for none */
    bool min_open, max_open;
    /* The other facets, each as a number in decimal, or NULL. */
    const char *min_length, *max_length, *total_digits, *fraction_digits;
    const char *pattern;  /* in XML Schema's syntax, so anchored; NULL for none */
    const hr_value *item; /* makes it a blank-separated list; the lengths then count items */

    hr_strings more_patterns; /* it matches each of these, as well as `pattern` */
    const hr_value *excluded; /* it is not in this class, which sees the string as it was */
    bool any_case;            /* a text type's literals match with ASCII letters in either case */
    bool fifth_edition;       /* names are those of XML 1.0's fifth edition, not of its fourth */
} hr_form;

typedef HR_VEC(hr_setting) hr_keyword_notes;

/* What stands beside a class's forms, and does not change its strings. */
typedef struct hr_value_notes {
    hr_annotation about;
    hr_keyword_notes keywords; /* the documentation of literals */
    /* The class that the schema states, if the validator departs from it; otherwise NULL. The forms
     * are always what the validator accepts. */
    const hr_value *declared;
} hr_value_notes;

struct hr_value {
    const hr_form *forms;
    size_t count;
    uint64_t hash; /* equal for classes with the same forms */
    const struct hr_value_code *code;
    hr_value_notes notes;
    uint64_t full_hash; /* equal for classes with the same forms and notes */
};

/* Copies and compiles the forms. Raises HR_ERR_SYNTAX for a bad type, facet or pattern, and
 * HR_ERR_LIMIT for a pattern past the limits in regex.h. No forms make the empty class. */
const hr_value *hr_value_new(hr_pool *pool, const hr_form *forms, size_t count);
const hr_value *hr_value_new_noted(hr_pool *pool, const hr_form *forms, size_t count,
                                   const hr_value_notes *notes);
const hr_value *hr_value_copy(hr_pool *pool, const hr_value *value);
/* A copy with these notes in place of its own. */
const hr_value *hr_value_noted(hr_pool *pool, const hr_value *value, const hr_value_notes *notes);
/* The class that the schema states: the class itself, unless the validator departs from it. Then
 * the result has no notes. */
const hr_value *hr_value_declared(const hr_value *value);
/* Every string. */
const hr_value *hr_value_any(hr_pool *pool);
/* Just these strings. */
const hr_value *hr_value_enumeration(hr_pool *pool, const hr_strings *literals,
                                     hr_whitespace space);
/* A teacher's candidate as a class, or NULL if it makes no sense. */
const hr_value *hr_value_from_hint(hr_pool *pool, const hr_hint_type *type);

/* Takes no lock, and needs no NUL after the text. It allocates, and so needs a guard, only to
 * normalise white space inside more than 4 KiB of text, and when a pattern is first used much. */
bool hr_value_accepts_in(const hr_value *value, const char *text, size_t length,
                         const hr_prefix_scope *scope);
/* The same for a string outside any document, as all the functions below take and return them.
 * There a QName is "local", "xml:local" or an expanded name: see hr_value_leaf. */
bool hr_value_accepts(const hr_value *value, const char *text, size_t length);

static inline bool hr_value_has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

/* Whether the class's verdict can depend on the prefixes in scope. */
bool hr_value_has_qnames(const hr_value *value);
/* An attribute, or for a NULL `name` a text, that holds the string. If the class has QNames, each
 * expanded name in the string is written with a prefix that the node carries. */
const hr_node *hr_value_leaf(hr_pool *pool, const hr_value *value, const hr_name *name,
                             const char *text);
/* The first form that the string has, in the declared class if possible; NULL if it has none. */
const hr_form *hr_value_form_of(const hr_value *value, const char *text, size_t length,
                                const hr_prefix_scope *scope);
/* Whether the form is of that built-in type, or a list of it. */
bool hr_form_has_type(const hr_form *form, const char *type);
/* Appends bytes that are equal for two strings just if these are equal as values of their classes,
 * as XML Schema's keys compare them. A string outside its class, or with a NULL one, is mere text.
 */
void hr_value_canonical(hr_text *out, const hr_value *value, const char *text, size_t length,
                        const hr_prefix_scope *scope);
/* Whether the class has the text of an attribute or text node of `element`, as it is written. */
bool hr_value_accepts_leaf(const hr_value *value, const hr_node *leaf, const hr_name *element);
bool hr_value_is_any(const hr_value *value);
/* Whether the form has nothing but its type, its rule for white space, and perhaps literals. */
bool hr_form_is_plain(const hr_form *form);
/* Whether every form is a list of literals. */
bool hr_value_is_enumeration(const hr_value *value);

/* A short, natural member, or NULL if none is found. */
const char *hr_value_example(hr_pool *pool, const hr_value *value);
/* A random member, or NULL if none is found. */
const char *hr_value_sample(hr_pool *pool, const hr_value *value, hr_random *random);
/* Appends strings on both sides of each of the class's edges, every literal among them. */
void hr_value_edges(hr_pool *pool, const hr_value *value, hr_strings *out);

typedef enum hr_inclusion {
    HR_INCLUDED,
    HR_NOT_INCLUDED,
    HR_UNDECIDED
} hr_inclusion;

/* Whether `a` lies within `b`. If not, `witness` gets a short string that only `a` has. */
hr_inclusion hr_value_within(hr_pool *pool, const hr_value *a, const hr_value *b,
                             const char **witness);

/* In words, to follow "expected": 'one of "a", "b"', 'an integer from 1 to 9'. */
void hr_value_describe(hr_text *out, const hr_value *value);

#endif
