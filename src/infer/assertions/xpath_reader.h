/* SPDX-License-Identifier: MIT */
/* The inside of xpath.h: an abstract interpretation of XPath 2, in which an expression stands for
 * the paths and the literals that flow into it. */
#ifndef HR_INFER_ASSERTIONS_XPATH_READER_H
#define HR_INFER_ASSERTIONS_XPATH_READER_H

#include "infer/assertions/xpath.h"

typedef HR_VEC(const hr_location *) hr_locations;

typedef struct hr_operand {
    hr_locations nodes;   /* it is those nodes */
    hr_locations values;  /* it is made from their values */
    hr_locations counted; /* it is made from their number */
    hr_locations named;   /* it is made from their names */
    unsigned reads;
    hr_strings strings, numbers;
    const char *type;
    bool is_truth, is_computed;
} hr_operand;

typedef HR_VEC(hr_operand) hr_operands;

typedef enum hr_lexeme_kind {
    HR_LEXEME_END,
    HR_LEXEME_NAME, /* perhaps with a prefix, or a star for either part */
    HR_LEXEME_STRING,
    HR_LEXEME_NUMBER,
    HR_LEXEME_SYMBOL
} hr_lexeme_kind;

typedef struct hr_lexeme {
    hr_lexeme_kind kind;
    const char *text;
} hr_lexeme;

typedef struct hr_xpath_variable {
    const struct hr_xpath_variable *outer;
    const char *name;
    hr_operand value;
} hr_xpath_variable;

typedef struct hr_xpath_reader {
    hr_pool *pool;
    const hr_plugin_assertion *assertion;
    hr_reach *reach;
    const hr_lexeme *at; /* two more can be looked at, even at the end */
    hr_locations focus;
    const hr_xpath_variable *variables;
    size_t lets; /* how many of the assertion's variables are in scope */
    unsigned depth, steps;
    bool lost; /* the syntax was not understood */
} hr_xpath_reader;

/* Ends in three of HR_LEXEME_END. */
const hr_lexeme *hr_xpath_lex(hr_pool *pool, const char *text);

/* Notes why the expression cannot be studied. One that is `beyond` replaces one that is not. */
void hr_xpath_obstruct(hr_xpath_reader *reader, const char *obstacle, bool beyond);
void hr_xpath_note(hr_xpath_reader *reader, const hr_location *location, unsigned reads);
hr_operand hr_operand_join(hr_pool *pool, hr_operand first, hr_operand second);
/* Notes what the operand has read, and returns a truth value, into which nothing flows. */
hr_operand hr_operand_settle(hr_xpath_reader *reader, hr_operand operand);
hr_operand hr_operand_atomize(hr_pool *pool, hr_operand operand);
hr_operand hr_operand_compare(hr_xpath_reader *reader, const char *symbol, hr_operand left,
                              hr_operand right);
hr_operand hr_operand_compute(hr_xpath_reader *reader, const char *symbol, hr_operand left,
                              hr_operand right);
/* `type` is written with its prefix. */
hr_operand hr_operand_cast(hr_xpath_reader *reader, const char *type, hr_operand operand);
hr_operand hr_operand_call(hr_xpath_reader *reader, const char *function, hr_operands arguments);
/* The values that contains() can find in `list`, if they are treated as `sought` says. */
hr_strings hr_xpath_listed(hr_xpath_reader *reader, const char *list, const hr_operand *sought);
/* Appends the pieces of `list` between white space and the punctuation of `separator`. */
void hr_xpath_split(hr_pool *pool, const char *list, const char *separator, hr_strings *pieces);
/* The namespace of the name's prefix: "" without one, and NULL if it is not declared. */
const char *hr_xpath_uri(const hr_xpath_reader *reader, const char *name);

#endif
