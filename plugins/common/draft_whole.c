/* SPDX-License-Identifier: MIT */
/* Growing a draft until its IDs are distinct and its references have something to refer to. */
#include "draft_keys.h"

enum {
    MAX_ATTEMPTS = 12
};

static bool has_role(const datatype *type, identity_role role)
{
    return type && type->role == role;
}

/* The route to a place for an ID that goes with `route`, or NULL. The root's own is best, then that
 * of another element of the draft, then that of an element yet to be added. */
static const step *place_for_id(draft *self, const step *route)
{
    for (int deep = 0; deep < 2; deep++)
        for (size_t i = 0; i < self->items.count && i < MAX_DRAFT_DEPTH; i++) {
            const item *element = self->items.at[i];
            if (element->kind != PATTERN_ELEMENT)
                continue;
            route_list leaves = route_leaves(self->rules, self->memory, element->route,
                                             element->route->at->parts.at[0], deep);
            for (size_t k = 0; k < leaves.count; k++)
                if (has_role(leaves.at[k]->at->type, ROLE_ID) &&
                    draft_can_follow(self, route, leaves.at[k]))
                    return leaves.at[k];
        }
    return NULL;
}

/* False if a reference has no target. */
static bool settle_ids(draft *self)
{
    item_list ids = {0};
    for (size_t i = 0; i < self->items.count; i++)
        if (has_role(self->items.at[i]->type, ROLE_ID)) {
            draft_set_apart(self, self->items.at[i], &ids);
            APPEND(self->memory, &ids, self->items.at[i]);
        }
    for (size_t i = 0; i < self->items.count; i++) {
        item *reference = self->items.at[i];
        if (!has_role(reference->type, ROLE_REFERENCE))
            continue;
        if (!ids.count)
            return false;
        if (datatype_accepts(self->rules->memory, reference->type, ids.at[0]->value))
            reference->value = ids.at[0]->value;
    }
    return true;
}

bool draft_build_whole(draft *self, const step *route)
{
    route_list routes = {0};
    APPEND(self->memory, &routes, route);
    for (size_t attempt = 0; draft_build(self, &routes); attempt++) {
        size_t known = routes.count;
        self->dangling = !settle_ids(self);
        const step *id = self->dangling ? place_for_id(self, route) : NULL;
        if (id)
            APPEND(self->memory, &routes, id);
        draft_settle_keys(self, &routes, attempt);
        if (routes.count == known || attempt == MAX_ATTEMPTS)
            return true;
    }
    return false;
}
