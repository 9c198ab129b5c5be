/* SPDX-License-Identifier: MIT */
/* What the rules so far suggest about the parts of a format that no sample shows: a rough
 * probability for each attribute, text and child. It only decides which questions are asked. */
#ifndef HR_INFER_EQUIVALENCE_ODDS_H
#define HR_INFER_EQUIVALENCE_ODDS_H

#include "infer/rules/learner.h"

typedef struct hr_chance {
    const hr_node *item;
    double odds;
} hr_chance;

/* The likeliest first. The odds add up to 1 at most. */
typedef struct hr_chances {
    hr_chance *at;
    size_t count, capacity;
    hr_map index;
} hr_chances;

typedef struct hr_odds {
    hr_chances names;      /* empty elements */
    hr_chances attributes; /* each name with each value */
    hr_chances switches;   /* keywords that decide something, as attributes */
    hr_chances texts;
    hr_chances bodies;  /* elements whose items may suit any name */
    hr_map own_bodies;  /* hr_chances of elements, by the hash of their name */
    hr_map own_values;  /* hr_chances of texts, by the hash of an attribute's name */
    hr_nodes one_each;  /* an attribute of each name */
    hr_map class_sites; /* the first site that has each value class, by the class's hash */
} hr_odds;

/* Leaves out whatever is less likely than `least`. */
const hr_odds *hr_estimate_odds(const hr_learner *learner, hr_pool *pool, double least);

#endif
