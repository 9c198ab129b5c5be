/* SPDX-License-Identifier: MIT */
/* The inside of hr_suite. */
#ifndef HR_TESTGEN_SUITE_H
#define HR_TESTGEN_SUITE_H

#include "testgen/generator.h"
#include "testgen/limits.h"

struct hr_suite {
    hr_pool *own;
    hr_generator *generator;
    hr_suite_options options;
    hr_map made;     /* documents, by hash */
    hr_map covered;  /* see hr_suite_is_new */
    hr_map weak;     /* the ids of contents with a limit that was not tried from both sides */
    bool *own_types; /* by type: some element has it without xsi:type */
    hr_value_cases **cases; /* by value class, once needed */

    /* For the current call. */
    hr_pool *pool;
    hr_limit_tests *tests;
    size_t rule;
    const hr_node *cast; /* the xsi:type that each element under test has, or NULL */
    bool whole;
};

/* What a test is meant to show. */
typedef struct hr_aim {
    const char *kind; /* of the fault; NULL for a valid document */
    const char *limit, *what;
} hr_aim;

typedef enum hr_subject {
    HR_SUBJECT_PATTERN,
    HR_SUBJECT_CONTENT,
    HR_SUBJECT_WILDCARD,
    HR_SUBJECT_CLASS,
    HR_SUBJECT_ATTRIBUTE,
    HR_SUBJECT_DISPATCH,
    HR_SUBJECT_ROOT
} hr_subject;

/* True the first time that it is asked about a subject. */
bool hr_suite_is_new(hr_suite *suite, hr_subject subject, size_t number);
/* The words if the suite is described; otherwise NULL, at no cost. */
const char *hr_suite_words(hr_suite *suite, const char *format, ...) HR_PRINTF(2, 3);

/* An element of the current rule with the word's smallest items, and `item`, if not NULL, in place
 * of the one at `at`. NULL if a leaf has no item. */
const hr_node *hr_suite_element(hr_suite *suite, const hr_pattern_list *word, size_t at,
                                const hr_node *item);
/* These add a test, unless it misses its aim, and return whether it meets it. The element may be
 * NULL, and `text` is as for hr_test_document. */
bool hr_suite_add_element(hr_suite *suite, const hr_node *element, const char *text, hr_aim aim);
bool hr_suite_add_document(hr_suite *suite, const hr_node *root, hr_aim aim);

/* The tests of a content of the current rule. */
void hr_suite_content(hr_suite *suite, const hr_pattern *content);
/* The tests of the value, or of the wildcard, at `at` in the word. */
void hr_suite_leaf(hr_suite *suite, const hr_pattern_list *word, size_t at);

#endif
