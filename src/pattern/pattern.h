/* SPDX-License-Identifier: MIT */
/* Regular expressions with interleave and counting, over numbered leaves.
 *
 * A store keeps one copy of each pattern, so within a store equal pointers mean equal patterns.
 * The constructors flatten and simplify, but keep the order of the parts. */
#ifndef HR_PATTERN_PATTERN_H
#define HR_PATTERN_PATTERN_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

#define HR_UNBOUNDED UINT32_MAX

typedef enum hr_pattern_kind {
    HR_NOTHING,    /* matches nothing at all */
    HR_EMPTY,      /* matches the empty content */
    HR_TEXT,       /* any number of runs of any text */
    HR_VALUE,      /* one run of text in value class `index` */
    HR_ATTRIBUTE,  /* one attribute that fits declaration `index`; it has no position */
    HR_SYMBOL,     /* one element that matches rule `index`, or one letter of any other alphabet */
    HR_CHOICE,     /* one of two or more parts */
    HR_SEQUENCE,   /* two or more parts, in order */
    HR_INTERLEAVE, /* two or more parts, shuffled together */
    HR_REPEAT      /* parts[0], `min` to `max` times */
} hr_pattern_kind;

typedef struct hr_pattern {
    hr_pattern_kind kind;
    uint32_t id; /* dense in the store; parts have smaller ids than the whole */
    uint32_t index;
    uint32_t min, max;
    uint32_t count; /* of parts */
    bool nullable;  /* matches the empty content */
    bool has_attributes;
    const struct hr_pattern *const *parts;
    const struct hr_pattern *same_hash; /* the store's own */
} hr_pattern;

typedef HR_VEC(const hr_pattern *) hr_pattern_list;
typedef struct hr_patterns hr_patterns;

/* One thread uses a store at a time; any may read its patterns. */
hr_patterns *hr_patterns_new(hr_pool *pool);
/* One more than the highest id. */
size_t hr_patterns_count(const hr_patterns *store);

const hr_pattern *hr_nothing(hr_patterns *store);
const hr_pattern *hr_empty(hr_patterns *store);
/* HR_TEXT (with index 0), HR_VALUE, HR_ATTRIBUTE or HR_SYMBOL. */
const hr_pattern *hr_pattern_leaf(hr_patterns *store, hr_pattern_kind kind, size_t index);
/* HR_CHOICE, HR_SEQUENCE or HR_INTERLEAVE of any number of parts. A choice with an empty part
 * becomes an optional choice of the others. */
const hr_pattern *hr_pattern_join(hr_patterns *store, hr_pattern_kind kind,
                                  const hr_pattern *const *parts, size_t count);
const hr_pattern *hr_pattern_pair(hr_patterns *store, hr_pattern_kind kind, const hr_pattern *first,
                                  const hr_pattern *second);
const hr_pattern *hr_repeat(hr_patterns *store, const hr_pattern *part, uint32_t min, uint32_t max);

bool hr_pattern_is_leaf(const hr_pattern *pattern);

typedef const hr_pattern *hr_leaf_map(void *user, const hr_pattern *leaf);
/* The pattern, which may be another store's, rebuilt in `store` with each leaf replaced by what
 * `map` returns for it, from left to right. A NULL `map` copies. */
const hr_pattern *hr_pattern_map(hr_patterns *store, const hr_pattern *pattern, hr_leaf_map *map,
                                 void *user);
/* Appends the leaves from left to right, repeats included. */
void hr_pattern_leaves(hr_pool *pool, const hr_pattern *pattern, hr_pattern_list *leaves);

/* Parts for hr_pattern_join can be gathered on the store's stack, without allocating: note the
 * height, push, and join everything above that height, which pops it. With `sorted`, the parts are
 * first put in a canonical order. */
size_t hr_patterns_height(const hr_patterns *store);
void hr_patterns_push(hr_patterns *store, const hr_pattern *part);
const hr_pattern *hr_patterns_join_above(hr_patterns *store, hr_pattern_kind kind, size_t height,
                                         bool sorted);

#endif
