/* SPDX-License-Identifier: MIT */
/* A hypothesis that a problem's letters fall into independent groups. It starts with one group for
 * each name, and every word that contradicts it merges the groups that are to blame. */
#ifndef HR_INFER_CONTENT_PARTITION_H
#define HR_INFER_CONTENT_PARTITION_H

#include "infer/content/problem.h"

typedef struct hr_letter_group {
    uint32_t leader;
    hr_word base;   /* its part of the partition's base */
    hr_word sample; /* a short word of its own with an ordered letter; empty if it has none */
    hr_problem *problem;
} hr_letter_group;

typedef struct hr_partition {
    hr_problem *problem;
    hr_pool *pool;
    const hr_content_alphabet *alphabet;
    hr_word base;     /* a shortest accepted word */
    uint32_t *leader; /* by letter: a union-find forest */
    size_t merges;

    /* The groups as they stood before the latest merges: those without ordered letters first, and
     * from `first_ordered` on the others, in an order that the teacher accepts. */
    HR_VEC(hr_letter_group) groups;
    size_t first_ordered;
    bool *precedes; /* [a * groups.count + b]: a must come before b */
} hr_partition;

/* One group for each name, merged as far as the accepted words show that one needs another. */
hr_partition *hr_partition_new(hr_problem *problem);
uint32_t hr_partition_leader(const hr_partition *partition, uint32_t letter);
void hr_partition_merge(hr_partition *partition, uint32_t a, uint32_t b);
/* The word's letters in, or not in, the leader's group. */
hr_word hr_partition_project(const hr_partition *partition, const hr_word *word, uint32_t leader,
                             bool inside);
/* The leaders of the groups in which the word differs from the base. */
hr_word hr_partition_differences(const hr_partition *partition, const hr_word *word);

/* Lists the groups and finds which must precede which, or merges some and returns false. */
bool hr_partition_order(hr_partition *partition);

#endif
