/* SPDX-License-Identifier: MIT */
/* Routes through a grammar. A route names one place in a document and the choices that lead to it.
 * It is known by its last step; NULL is the route of no steps. */
#ifndef PLUGINS_ROUTE_H
#define PLUGINS_ROUTE_H

#include "grammar.h"

typedef struct step {
    const struct step *before;
    pattern *at;
    /* For a group or choice, the part to go on with. For a repeat, how often. For an attribute or
     * data, 1 + the number of its value, or 0 for any. */
    unsigned pick;
    unsigned length; /* of the route */
} step;

typedef LIST(const step *) route_list;

const step *route_add(arena *memory, const step *route, pattern *at, unsigned pick);
/* The route on through `at` into its part of that index, repeating no more than it must. */
const step *route_into(arena *memory, const step *route, pattern *at, size_t index);
const step *route_join(arena *memory, const step *first, const step *second);

/* Routes on from `route` to the leaves of `from` that can be matched, nearest first, one to each.
 * An element is a leaf; if `deep`, the leaves within it follow. */
route_list route_leaves(grammar *rules, arena *memory, const step *route, pattern *from, bool deep);

#endif
