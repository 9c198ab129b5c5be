/* SPDX-License-Identifier: MIT */
/* Brzozowski derivatives: what a pattern still has to match after one more item. The patterns
 * reached from a rule's content are the states of its deterministic automaton. Patterns must be
 * those of `store`. Feed an element's attributes first, close them, then feed its children. */
#ifndef HR_PATTERN_DERIVE_H
#define HR_PATTERN_DERIVE_H

#include "pattern/pattern.h"

/* Whether the item fits the leaf. */
typedef bool hr_leaf_test(void *user, const hr_pattern *leaf);

/* After an attribute. `fits` sees HR_ATTRIBUTE leaves only. */
const hr_pattern *hr_derive_attribute(hr_patterns *store, const hr_pattern *pattern,
                                      hr_leaf_test *fits, void *user);
/* After the last attribute: the pattern without the ways that need another. */
const hr_pattern *hr_derive_close(hr_patterns *store, const hr_pattern *pattern);
/* After a child element or a run of text. `fits` sees HR_SYMBOL, HR_VALUE and HR_TEXT leaves. */
const hr_pattern *hr_derive_child(hr_patterns *store, const hr_pattern *pattern, hr_leaf_test *fits,
                                  void *user);
/* Appends the leaves that the next child could fit, from left to right, repeats included. */
void hr_pattern_first(hr_pool *pool, const hr_pattern *pattern, hr_pattern_list *leaves);

#endif
