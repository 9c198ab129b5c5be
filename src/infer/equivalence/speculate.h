/* SPDX-License-Identifier: MIT */
/* Speculative tests of one rule, for a teacher without full hints. */
#ifndef HR_INFER_EQUIVALENCE_SPECULATE_H
#define HR_INFER_EQUIVALENCE_SPECULATE_H

#include "infer/equivalence/prior.h"
#include "infer/rules/counterexample.h"

typedef struct hr_speculator {
    hr_tester *tester;
    hr_hypothesis_rule *rule;
    const hr_prior *prior; /* NULL with a slow teacher */
    double least;          /* the prior that makes a test worth its query */
    hr_pool *pool;         /* for one test */
    const hr_node *base;   /* the rule's smallest element */
    size_t tries, diagnoses;
} hr_speculator;

/* False once there are enough diagnoses for one round. */
bool hr_speculator_goes_on(const hr_speculator *speculator);
/* Whether the teacher accepts the element and the model does not. Clears speculator->pool. */
bool hr_speculate_element(hr_speculator *speculator, const hr_node *element);
/* The element with this value for an attribute of that name; without the attribute for NULL. */
const hr_node *hr_with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                               const char *keyword);

/* The rule's smallest element, with each keyword that it, or a part that it needs, can have. */
hr_nodes hr_keyword_variants(hr_pool *pool, const hr_hypothesis_rule *rule);

/* Attributes, texts and children, by their priors. */
void hr_speculate_items(hr_speculator *speculator);
/* Children that the element is named after, that are like a sibling, or that go with one. */
void hr_speculate_relatives(hr_speculator *speculator);
/* Values a letter or two away from those of the site. */
void hr_speculate_spellings(hr_speculator *speculator, const hr_site *site);
/* No single mutation leads to a pair of brackets, so this tries a value's end between them. */
void hr_speculate_brackets(hr_speculator *speculator, const hr_site *site);
/* Other codes for an attribute that names the type of a text. */
void hr_speculate_codes(hr_speculator *speculator, const hr_site *site);

#endif
