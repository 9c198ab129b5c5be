/* SPDX-License-Identifier: MIT */
/* XML Schema's identity constraints in a draft. */
#ifndef PLUGINS_DRAFT_KEYS_H
#define PLUGINS_DRAFT_KEYS_H

#include "draft.h"

/* Gives the item another value if one of `others` has the same. */
void draft_set_apart(draft *self, item *value, const item_list *others);
/* Makes keys distinct and key references resolve, as far as values alone can. Appends routes to the
 * fields and targets that the draft lacks; `attempt` chooses among the places for a target. */
void draft_settle_keys(draft *self, route_list *routes, size_t attempt);

#endif
