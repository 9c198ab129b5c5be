/* SPDX-License-Identifier: MIT */
/* Giving rules their content by way of types.
 *
 * Patterns are shared, so the content of a typed rule is only a choice among pointers to its types'
 * contents, and all the rules with one typing have the same pattern. */
#ifndef HR_MODEL_TYPES_H
#define HR_MODEL_TYPES_H

#include "model/model.h"

/* Adds a type that matches nothing yet. Copies both arguments; `name` may be NULL. */
hr_type *hr_model_add_type(hr_model *model, const hr_name *name, const hr_annotation *about);
/* The model's dispatch to these types of its own, which is added if it is new. */
const hr_dispatch *hr_model_add_dispatch(hr_model *model, const hr_type_list *cases);

/* Gives the rule the typing, and sets its `content`, `declared` and `refuses` to what follows:
 *
 *     (type | xsi:type="A", A | xsi:type="B", B | ...)
 *
 * with xsi:nil and the default worked into each branch. The types' contents must be final. */
void hr_model_set_typing(hr_model *model, size_t rule, const hr_typing *typing);
static inline unsigned hr_typing_flags(const hr_typing *typing)
{
    return 4U * typing->undeclared + 2U * typing->nillable + typing->fixed;
}

/* What all the typing's types refuse. */
unsigned hr_typing_refuses(const hr_typing *typing);
/* Whether the rule's content is just what its typing gives. */
bool hr_rule_is_typed(const hr_rule *rule);

#endif
