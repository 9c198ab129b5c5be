/* SPDX-License-Identifier: MIT */
/* What the rules so far suggest about the parts of a format that no sample shows: a rough
 * probability for each attribute, text and child. It only decides which questions are asked. */
#ifndef HR_INFER_EQUIVALENCE_PRIOR_H
#define HR_INFER_EQUIVALENCE_PRIOR_H

#include "infer/rules/learner.h"

typedef struct hr_weighted_item {
    const hr_node *item;
    double prior;
} hr_weighted_item;

/* The likeliest first. The priors add up to 1 at most. */
typedef struct hr_distribution {
    hr_weighted_item *at;
    size_t count, capacity;
    hr_map index;
} hr_distribution;

typedef struct hr_prior {
    hr_distribution names;      /* empty elements */
    hr_distribution attributes; /* each name with each value */
    hr_distribution switches;   /* keywords that decide something, as attributes */
    hr_distribution texts;
    hr_distribution bodies; /* elements whose items may suit any name */
    hr_map own_bodies;      /* hr_distribution of elements, by the hash of their name */
    hr_map own_values;      /* hr_distribution of texts, by the hash of an attribute's name */
    hr_nodes one_each;      /* an attribute of each name */
} hr_prior;

/* Leaves out whatever is less likely than `least`. */
const hr_prior *hr_estimate_prior(const hr_learner *learner, hr_pool *pool, double least);

#endif
