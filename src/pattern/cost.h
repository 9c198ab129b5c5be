/* SPDX-License-Identifier: MIT */
/* The cheapest words of a pattern, given a cost for each leaf. */
#ifndef HR_PATTERN_COST_H
#define HR_PATTERN_COST_H

#include "base/map.h"
#include "pattern/pattern.h"

/* The cost of what cannot be had. Sums stop growing just below it. */
#define HR_INFINITE_COST UINT64_MAX

typedef uint64_t hr_leaf_cost(void *user, const hr_pattern *leaf);

/* Leave `known` zeroed, and zero it again when costs change. All patterns must be of one store. */
typedef struct hr_costing {
    hr_pool *pool;
    hr_leaf_cost *cost;
    void *user;
    hr_map known;
} hr_costing;

uint64_t hr_cost_sum(uint64_t a, uint64_t b);
uint64_t hr_cost(hr_costing *costing, const hr_pattern *pattern);

/* The way from a pattern down to one of its leaves: which part to take at each step. */
typedef HR_VEC(uint32_t) hr_route;

/* Appends the leaves of a cheapest word, or with a `route`, of the cheapest that uses that leaf.
 * There must be one. Returns the place of the route's leaf in `word`. */
size_t hr_cheapest(hr_costing *costing, hr_pool *pool, const hr_pattern *pattern,
                   const hr_route *route, hr_pattern_list *word);

/* `rest` is the cost of the cheapest word that uses the leaf here, without the leaf's own. */
typedef void hr_route_visit(void *user, const hr_pattern *leaf, const hr_route *route,
                            uint64_t rest);
/* Visits each place of a leaf, if the rest of a word can be had. The route lasts for the call. */
void hr_each_route(hr_costing *costing, const hr_pattern *pattern, hr_route_visit *visit,
                   void *user);
/* The route of the cheapest word that uses the leaf. False if there is none. */
bool hr_route_to(hr_costing *costing, hr_pool *pool, const hr_pattern *pattern,
                 const hr_pattern *leaf, hr_route *route);

/* Things by cost, the cheapest first and otherwise the lowest. Empty when zeroed. */
typedef struct hr_offer {
    uint64_t cost;
    size_t thing;
} hr_offer;
typedef HR_VEC(hr_offer) hr_offers;

void hr_offers_add(hr_pool *pool, hr_offers *offers, uint64_t cost, size_t thing);
hr_offer hr_offers_take(hr_offers *offers);

#endif
