/* SPDX-License-Identifier: MIT */
/* Questions about states, asked only once something is wrong. Lists are in the scratch pool, hold
 * each leaf once, and are in the model's order, whatever is in the cache. */
#ifndef HR_CHECK_SURVEY_H
#define HR_CHECK_SURVEY_H

#include "check/validator.h"

/* The leaves of one kind, wherever they stand in the state; with a `symbol`, those that take it. */
hr_pattern_list hr_survey_leaves(hr_validator *validator, const hr_run_state *state,
                                 hr_pattern_kind kind, const hr_name_symbol *symbol);
/* The leaves that could come next in the current element. */
hr_pattern_list hr_survey_next(hr_validator *validator);
/* Sorts the list and removes repeats. */
void hr_survey_tidy(hr_pattern_list *leaves);
/* Whether nothing matches the pattern without an element or attribute named as `leaf` is. */
bool hr_survey_demands(hr_validator *validator, const hr_pattern *pattern, const hr_pattern *leaf);
/* An hr_state_test: whether some candidate does not demand the leaf. */
bool hr_survey_spares(hr_validator *validator, hr_run_state *state, const void *leaf);

/* The leaf whose name differs from `name` only in its namespace; NULL if none, or one has `name`.
 */
const hr_pattern *hr_survey_namesake(hr_validator *validator, const hr_pattern_list *leaves,
                                     const hr_name *name);
/* The leaf of whose name `name` is probably a misspelling, or NULL. */
const hr_pattern *hr_survey_near_name(hr_validator *validator, const hr_pattern_list *leaves,
                                      const hr_name *name);
/* The literal, of the leaves' value classes, of which the value is probably a misspelling. */
const char *hr_survey_near_literal(hr_validator *validator, const hr_pattern_list *leaves,
                                   const char *value, size_t length);

/* Whether what was found would be fine in that state. */
typedef bool hr_state_test(hr_validator *validator, hr_run_state *state, const void *found);
/* The step of the current element after which the test stopped passing, or NULL. */
const hr_clue *hr_survey_culprit(hr_validator *validator, hr_state_test *test, const void *found);
/* The state before that step. */
hr_run_state *hr_survey_before(const hr_validator *validator, const hr_clue *clue);
/* The same as a phrase such as ' with kind="gift"', looking at the parent too; "" for none. */
const char *hr_survey_reason(hr_validator *validator, hr_state_test *test, const void *found);

#endif
