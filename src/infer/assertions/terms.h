/* SPDX-License-Identifier: MIT */
/* The inside of hr_monitor_learn: what stands at a footprint's spots, as terms of a many-sorted
 * algebra with one binary operation in each sort. */
#ifndef HR_INFER_ASSERTIONS_TERMS_H
#define HR_INFER_ASSERTIONS_TERMS_H

#include "infer/assertions/monitor.h"

typedef enum hr_sort_kind {
    HR_SORT_UNIT,   /* the empty prefix */
    HR_SORT_LETTER, /* a value */
    HR_SORT_LIST,   /* nothing, or a list and one more item */
    HR_SORT_PREFIX  /* a prefix and the next spot's list */
} hr_sort_kind;

typedef struct hr_footprint_term {
    struct hr_term_sort *sort;
    const struct hr_footprint_term *parts[2]; /* both or neither */
    size_t letter;                            /* HR_TERM_HOLE in a context's hole */
} hr_footprint_term;

#define HR_TERM_HOLE SIZE_MAX

/* A node of a discrimination tree. */
typedef struct hr_term_class {
    const hr_footprint_term *context; /* NULL in a leaf */
    struct hr_term_class *sides[2];   /* rejected, accepted */
    size_t state;                     /* SIZE_MAX until a term arrives */
} hr_term_class;

typedef struct hr_term_transition {
    const hr_footprint_term *term; /* whose parts are access terms */
    hr_term_class *target;
} hr_term_transition;

typedef HR_VEC(const hr_footprint_term *) hr_footprint_terms;

typedef struct hr_term_sort {
    hr_sort_kind kind;
    const hr_spot *spot;
    struct hr_term_sort *parts[2];
    hr_probes probes;
    hr_term_class root;
    hr_footprint_terms access;              /* by state */
    HR_VEC(hr_term_transition *) constants; /* by letter */
    hr_map pairs;                           /* transitions, by the states of the two parts */
    size_t paired[2];                       /* how many states of each part have them */
} hr_term_sort;

typedef struct hr_monitor_learner {
    hr_pool *pool;
    const hr_monitor_task *task;
    const hr_name *envelope;
    HR_VEC(hr_term_sort *) sorts;
    hr_term_sort **items, **lists, **prefixes; /* by spot */
    HR_VEC(hr_term_transition *) transitions;
    hr_footprint_terms contexts; /* of all the discrimination trees */
    hr_random random;
    uint64_t queries;
    const char *obstacle;
} hr_monitor_learner;

/* A document to ask about: a term of the anchor's sort, with `filling` in its hole if it has one.
 */
typedef struct hr_term_query {
    const hr_footprint_term *term, *filling;
    bool reversed; /* each element has its spots in the opposite order */
    bool accepted;
} hr_term_query;

/* Makes the sorts. */
void hr_terms_begin(hr_monitor_learner *learner);
const hr_footprint_term *hr_term_constant(hr_pool *pool, hr_term_sort *sort, size_t letter);
const hr_footprint_term *hr_term_pair(hr_pool *pool, hr_term_sort *sort,
                                      const hr_footprint_term *first,
                                      const hr_footprint_term *second);
void hr_terms_ask(hr_monitor_learner *learner, hr_term_query *queries, size_t count);

/* term_tests.c */

/* A random term of the anchor's sort. */
const hr_footprint_term *hr_term_random(hr_monitor_learner *learner, hr_pool *pool);
/* The same, with an item at each spot, and that letter in its sort. */
const hr_footprint_term *hr_term_with(hr_monitor_learner *learner, hr_pool *pool,
                                      const hr_term_sort *sort, size_t letter);

#endif
