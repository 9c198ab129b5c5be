/* SPDX-License-Identifier: MIT */
/* Rebuilding patterns from the leaves up, and the canonical order of their parts. */
#ifndef HR_MODEL_REWRITE_H
#define HR_MODEL_REWRITE_H

#include "model/model.h"

/* What `pattern` becomes, given what its parts became. */
typedef const hr_pattern *hr_rebuild_fn(void *user, const hr_pattern *pattern,
                                        const hr_pattern *const *parts);

/* Leave `done` zeroed. All patterns given to one rewriter must be of one store. */
typedef struct hr_rewriter {
    hr_pool *pool;
    hr_rebuild_fn *rebuild;
    void *user;
    hr_map done;
} hr_rewriter;

/* Calls `rebuild` once for each distinct pattern, however often it is shared. */
const hr_pattern *hr_rewrite(hr_rewriter *rewriter, const hr_pattern *pattern);
/* Rewrites the content of each rule in place. */
void hr_rewrite_rules(hr_rewriter *rewriter, hr_model *model);
/* The like of `pattern` in `store`, with other parts. */
const hr_pattern *hr_pattern_with(hr_patterns *store, const hr_pattern *pattern,
                                  const hr_pattern *const *parts);

bool hr_pattern_has(const hr_pattern *pattern, hr_pattern_kind kind);
/* The distinct leaves of that kind, from left to right. */
hr_pattern_list hr_pattern_distinct(hr_pool *pool, const hr_pattern *pattern, hr_pattern_kind kind);
/* The distinct leaves of all kinds, from left to right. `cache` keeps them by the pattern's id. */
const hr_pattern_list *hr_pattern_cached_leaves(hr_pool *pool, hr_map *cache,
                                                const hr_pattern *pattern);
/* Whether it has attributes and no other leaves, so that its position means nothing. */
bool hr_pattern_only_attributes(const hr_pattern *pattern);
/* Appends the parts of a pattern of that kind; anything else is its own only part. The empty
 * pattern has no parts, except in a choice. */
void hr_pattern_parts(hr_pool *pool, const hr_pattern *pattern, hr_pattern_kind kind,
                      hr_pattern_list *parts);
/* Appends the parts of a sequence that are only attributes, and returns the rest of it. */
const hr_pattern *hr_pattern_split(hr_pool *pool, hr_patterns *store, const hr_pattern *pattern,
                                   hr_pattern_list *attributes);

/* Sorts by the names that `model` gives the leaves. */
void hr_pattern_sort(hr_pool *pool, const hr_model *model, hr_pattern_list *parts,
                     bool required_first);
/* As hr_pattern_join, in canonical form if the parts are: attributes lead a sequence, and they and
 * the parts of choices and interleaves are sorted. */
const hr_pattern *hr_pattern_arrange(hr_pool *pool, const hr_model *model, hr_patterns *store,
                                     hr_pattern_kind kind, const hr_pattern_list *parts);

#endif
