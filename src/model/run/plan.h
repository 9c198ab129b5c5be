/* SPDX-License-Identifier: MIT */
/* A rule's content, rewritten so that its automaton is small.
 *
 * An automaton for n optional parts in any order has 2^n states, since it must remember which it
 * has seen. A plan lets such parts repeat, which needs one state. For attributes that changes
 * nothing, as no tag has one twice. For children the plan lists what must be counted instead. */
#ifndef HR_MODEL_RUN_PLAN_H
#define HR_MODEL_RUN_PLAN_H

#include "model/run/symbols.h"

typedef HR_VEC(const hr_name_symbol *) hr_symbol_list;

typedef struct hr_plan {
    const hr_pattern *content;
    hr_symbol_list once;     /* children that may not come twice */
    hr_symbol_list required; /* children that must come */
    bool attributes_decide;  /* an attribute can rule other parts in or out */
} hr_plan;

/* `content` is the model's; the plan's is in `store`. */
hr_plan hr_plan_make(hr_pool *pool, hr_patterns *store, hr_symbols *symbols,
                     const hr_pattern *content);
bool hr_symbol_list_has(const hr_symbol_list *list, const hr_name_symbol *symbol);

#endif
