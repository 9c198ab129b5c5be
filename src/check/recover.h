/* SPDX-License-Identifier: MIT */
/* States from which to go on after a fault. Where it is unclear what was meant, the new state
 * allows every reading, so that the rest of the element is not reported again. */
#ifndef HR_CHECK_RECOVER_H
#define HR_CHECK_RECOVER_H

#include "check/validator.h"

/* Each returns the new state, which is dead only if it says so. */

/* As if the attribute, or the text for a NULL `symbol`, had had a good value; else dead. */
hr_run_state *hr_recover_any_value(hr_validator *validator, const hr_run_state *state,
                                   const hr_name_symbol *symbol);
/* With the attributes of that name, or all for NULL, allowed but not required. */
hr_run_state *hr_recover_forgive(hr_validator *validator, const hr_run_state *state,
                                 const hr_name_symbol *symbol);
/* With children of that name allowed but not required. */
hr_run_state *hr_recover_spare(hr_validator *validator, const hr_run_state *state,
                               const hr_name_symbol *symbol);
/* The rules of `state`, each of which may also go on as it does in `other`. */
hr_run_state *hr_recover_either(hr_validator *validator, const hr_run_state *state,
                                const hr_run_state *other);
/* As if a child with that symbol, or any for NULL, had come; else dead. */
hr_run_state *hr_recover_step(hr_validator *validator, const hr_run_state *state,
                              const hr_name_symbol *symbol);
/* Either a child was superfluous, or it stood for one with that symbol (for NULL, any). */
hr_run_state *hr_recover_stray(hr_validator *validator, const hr_run_state *state,
                               const hr_name_symbol *symbol);
/* Either a child with that symbol came too early, or what should precede it is missing or late. */
hr_run_state *hr_recover_leap(hr_validator *validator, const hr_run_state *state,
                              const hr_name_symbol *symbol);
/* Appends the children that would have to come before one with that symbol. */
void hr_recover_obstacles(hr_validator *validator, const hr_pattern *pattern,
                          const hr_name_symbol *symbol, hr_pattern_list *leaves);
/* Appends the children, or values, that would bring the pattern nearer to its end. */
void hr_recover_wanted(hr_validator *validator, const hr_pattern *pattern, hr_pattern_list *leaves);

#endif
