/* SPDX-License-Identifier: MIT */
/* A guess that a problem's letters fall into independent groups. It starts with one group for each
 * name, and every word that contradicts it merges the groups that are to blame. */
#ifndef HR_INFER_CONTENT_SPLIT_H
#define HR_INFER_CONTENT_SPLIT_H

#include "infer/content/problem.h"

typedef struct hr_group {
    uint32_t leader;
    hr_word base;   /* its part of the split's base */
    hr_word sample; /* a short word of its own with an ordered letter; empty if it has none */
    hr_problem *problem;
} hr_group;

typedef struct hr_split {
    hr_problem *problem;
    hr_pool *pool;
    const hr_alphabet *alphabet;
    hr_word base;     /* a shortest accepted word */
    uint32_t *leader; /* by letter: a union-find forest */
    size_t merges;

    /* The groups as they stood before the latest merges: those without ordered letters first, and
     * from `first_ordered` on the others, in an order that the teacher accepts. */
    HR_VEC(hr_group) groups;
    size_t first_ordered;
    bool *precedes; /* [a * groups.count + b]: a must come before b */
} hr_split;

/* One group for each name, merged as far as the accepted words show that one needs another. */
hr_split *hr_split_new(hr_problem *problem);
uint32_t hr_split_leader(const hr_split *split, uint32_t letter);
void hr_split_merge(hr_split *split, uint32_t a, uint32_t b);
/* The word's letters in, or not in, the leader's group. */
hr_word hr_split_project(const hr_split *split, const hr_word *word, uint32_t leader, bool inside);
/* The leaders of the groups in which the word differs from the base. */
hr_word hr_split_differences(const hr_split *split, const hr_word *word);

/* Lists the groups and finds which must precede which, or merges some and returns false. */
bool hr_split_order(hr_split *split);

#endif
