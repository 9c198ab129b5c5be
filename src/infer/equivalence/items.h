/* SPDX-License-Identifier: MIT */
/* The attributes, texts and children that are worth trying in a rule that has not shown them. */
#ifndef HR_INFER_EQUIVALENCE_ITEMS_H
#define HR_INFER_EQUIVALENCE_ITEMS_H

#include "infer/rules/counterexample.h"

/* Makes learner->words and learner->name_words current. */
void hr_gather_words(hr_learner *learner);
/* Adds to learner->items, which are tried in every rule. Hints that show each name in each parent
 * make that needless, and keep the number of queries linear. */
void hr_gather_items(hr_learner *learner);
/* Items of unknown names, which find wildcards. */
hr_nodes hr_unknown_items(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool);
/* Texts, what the corpus shows in elements of the rule's name and no site takes, and its children
 * renamed. */
hr_nodes hr_local_items(const hr_tester *tester, const hr_hypothesis_rule *rule, hr_pool *pool);
/* The names of attributes, or of elements, that a wildcard of the rule may treat specially. */
hr_names hr_known_names(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                        hr_node_kind kind);

#endif
