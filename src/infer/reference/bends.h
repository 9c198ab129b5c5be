/* SPDX-License-Identifier: MIT */
/* The ways in which validators are known to read XML Schema's datatypes. */
#ifndef HR_INFER_REFERENCE_BENDS_H
#define HR_INFER_REFERENCE_BENDS_H

#include "infer/reference/conformance.h"

/* The work on one form of a site's class. */
struct bending {
    const hr_value_site *site;
    hr_pool *pool;
    struct outcome *outcome;
    const hr_value *original;      /* the site's class, or that of its items */
    const char *rest;              /* NULL, or for an item, what makes a list of it */
    const hr_value *value;         /* as bent so far */
    size_t index;                  /* of the form */
    const char *member;            /* of the form */
    const hr_strings *respellings; /* of the form, once needed */
};

/* A form in place of the old one, and perhaps another beside it. */
struct bend {
    hr_form form, extra;
    hr_strings probes;
};

/* Whether the validator allows the string in the class that is being bent. */
bool hr_bending_allows(struct bending *bending, const char *text);

/* The respelled edges of the form as the schema states it. */
const hr_strings *hr_bending_respellings(struct bending *bending);
/* Adds as probes some of those whose verdict the bend changes. Returns false if there are none, or
 * the validator does not side with the bend on the first. */
bool hr_bending_probe_changes(struct bending *bending, struct bend *bend);
/* Has the extra form take the patterns and exclusions of the old one, and this pattern. */
void hr_bend_add_spelling(struct bending *bending, struct bend *bend, const char *pattern);

/* Fills in a bend, and returns what the validator would be doing. It returns NULL if the bend does
 * not suit the form, or is plainly not needed. */
typedef const char *hr_bend_fn(struct bending *bending, struct bend *bend);

hr_bend_fn hr_bend_compares_text, hr_bend_trims_after_zone, hr_bend_measures_collapsed,
    hr_bend_matches_raw_text, hr_bend_refuses_space_after_word, hr_bend_orders_nan,
    hr_bend_allows_empty_exponent;

/* It ends in NULL. */
extern hr_bend_fn *const hr_bends[];

#endif
