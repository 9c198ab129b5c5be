/* SPDX-License-Identifier: MIT */
/* Boundary tests: for each limit of a model, a smallest document just inside it and one just past
 * it. A limit is whatever can make a document invalid: a required item, a count, an order, a
 * bound, a pattern, a keyword, a wildcard, a key.
 *
 * A suite remembers what it has covered. Content, dispatches and value classes that several rules
 * share are tested in full for the first of them, and only touched for the others. */
#ifndef HR_TESTGEN_LIMITS_H
#define HR_TESTGEN_LIMITS_H

#include "testgen/generate.h"

typedef struct hr_limit_test {
    const hr_node *root;
    size_t rule;      /* of the element under test */
    bool valid;       /* the model's verdict */
    const char *kind; /* a fixed word for the fault, such as "missing-attribute"; NULL if valid */
    /* In words, if the suite is `described`. */
    const char *place; /* a path of names */
    const char *limit; /* such as "at most 8 <beam>"; the same on both of its sides */
    const char *what;  /* such as "holds 9 <beam>" */
} hr_limit_test;

typedef HR_VEC(hr_limit_test) hr_limit_tests;

typedef struct hr_suite_options {
    bool described;
    /* Adds the tests that tell validators apart but show people nothing: odd white space, needless
     * xsi:type, and edits that happen to leave a document valid. */
    bool thorough;
    bool without_values; /* leaves out the tests of value classes */
    /* Nodes for all the documents that try large counts together. A count that it cannot pay for
     * is tried from inside only. */
    size_t large_budget;
} hr_suite_options;

typedef struct hr_suite hr_suite;

hr_suite *hr_suite_new(hr_pool *pool, hr_generator *generator, const hr_suite_options *options);
/* Appends the tests of a rule that the suite has not made yet; none if no document can use the
 * rule. Returns false if some limit of the rule is left without a test on one side. */
bool hr_suite_rule(hr_suite *suite, hr_pool *pool, size_t rule, hr_limit_tests *tests);
/* The same for all the keys and path keys. */
bool hr_suite_keys(hr_suite *suite, hr_pool *pool, hr_limit_tests *tests);

/* A document whose only fault is that a value at the field repeats another or, for a reference,
 * names nothing. `sound` gets the same without the fault. NULL if none is found. */
const hr_node *hr_break_field(hr_generator *generator, hr_pool *pool, const hr_key *key,
                              const hr_field *field, bool reference, const hr_node **sound);

/* A string at a limit of a value class. */
typedef struct hr_value_case {
    const char *text;
    bool inside;
    bool telling;      /* one of the few that set the class apart from most others */
    const char *limit; /* in words */
} hr_value_case;

typedef HR_VEC(hr_value_case) hr_value_cases;

/* Strings on both sides of each facet, on which the class's schema and its validator agree. */
hr_value_cases hr_value_limits(hr_pool *pool, const hr_value *value);

#endif
