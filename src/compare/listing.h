/* SPDX-License-Identifier: MIT */
/* What the walk through pairs of contents (listing.c) shares with the search for what differs in
 * one of them (causes.c) and with the making of witnesses (witness.c). */
#ifndef HR_COMPARE_LISTING_H
#define HR_COMPARE_LISTING_H

#include "compare/lenient.h"

/* A case that is to be compared, and the smallest surroundings that are known for it. */
typedef struct hr_case_pair {
    const hr_case *one;
    const hr_inclusion_query *question; /* NULL for the roots */
    struct hr_case_pair *parent;
    size_t letter; /* in the parent's pairing */
    uint64_t cost;
    const char *place; /* NULL until its turn comes */
    hr_pairing pairing;
    const hr_pattern *agreed; /* A's content without the differences that one name makes */
    hr_counterparts_list uses;
    hr_contrast *contrast;                 /* once something is reported */
    HR_VEC(struct hr_case_pair *) holders; /* every pair that has it as a child */
    bool differs;                          /* a difference is proved here or below */
} hr_case_pair;

typedef struct hr_listing {
    hr_comparison *comparison;
    hr_reporter *reporter;
    bool doubted;
    bool *inhabited; /* by rule of A, once that has been asked */
} hr_listing;

/* causes.c */
void hr_list_causes(hr_listing *listing, hr_case_pair *pair);

/* witness.c */
/* The pair's element with the word as its content. */
hr_profile hr_spell_word(hr_pool *pool, const hr_case_pair *pair, const hr_pattern_list *word);
/* The pair's element with the letter, or with the item in its place, from `source` if it can be. */
hr_profile hr_wrap_item(hr_pool *pool, const hr_case_pair *pair, const hr_pattern *source,
                        size_t letter, const hr_profile *item);
/* Reports the difference with the element, in the pair's surroundings, as its witness. Without a
 * node it is undecided. Returns whether it is proved. */
bool hr_report_element(hr_listing *listing, hr_case_pair *pair, hr_difference difference,
                       hr_profile element);
/* The same for one that the pair's element shows if it has `what`, which is too large to write. */
bool hr_report_too_large(hr_listing *listing, hr_case_pair *pair, hr_difference difference,
                         const char *what);

#endif
