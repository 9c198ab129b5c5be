/* SPDX-License-Identifier: MIT */
/* Long shots at one rule, for a teacher without full hints. */
#ifndef HR_INFER_EQUIVALENCE_GUESS_H
#define HR_INFER_EQUIVALENCE_GUESS_H

#include "infer/equivalence/odds.h"
#include "infer/rules/exam.h"

typedef struct hr_guesser {
    hr_exam *exam;
    hr_draft *draft;
    const hr_odds *odds; /* NULL with a slow teacher */
    double least;        /* the odds that make a guess worth its query */
    hr_pool *pool;       /* for one guess */
    const hr_node *base; /* the rule's smallest element */
    size_t tries, findings;
} hr_guesser;

/* False once there are enough findings for one round. */
bool hr_guesser_goes_on(const hr_guesser *guesser);
/* Whether the teacher accepts the element and the model does not. Clears guesser->pool. */
bool hr_guess_element(hr_guesser *guesser, const hr_node *element);
/* The element with this value for an attribute of that name; without the attribute for NULL. */
const hr_node *hr_with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                               const char *keyword);

/* The draft's smallest element, with each keyword that it, or a part that it needs, can have. */
hr_nodes hr_keyword_variants(hr_pool *pool, const hr_draft *draft);

/* Attributes, texts and children, by their odds. */
void hr_guess_items(hr_guesser *guesser);
/* Children that the element is named after, that are like a sibling, or that go with one. */
void hr_guess_relatives(hr_guesser *guesser);
/* Values a letter or two away from those of the site. */
void hr_guess_spellings(hr_guesser *guesser, const hr_site *site);
/* No single slip leads to a pair of brackets, so this tries a value's end between them. */
void hr_guess_brackets(hr_guesser *guesser, const hr_site *site);
/* Other codes for an attribute that names the type of a text. */
void hr_guess_codes(hr_guesser *guesser, const hr_site *site);

#endif
