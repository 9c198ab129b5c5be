/* SPDX-License-Identifier: MIT */
#include "pattern/cost.h"

#define DEAREST (HR_INFINITE_COST - 1)

uint64_t hr_cost_sum(uint64_t a, uint64_t b)
{
    if (a == HR_INFINITE_COST || b == HR_INFINITE_COST)
        return HR_INFINITE_COST;
    return a > DEAREST - b ? DEAREST : a + b;
}

static uint64_t cost_times(uint64_t cost, uint32_t times)
{
    if (times == 0 || cost == HR_INFINITE_COST)
        return times ? cost : 0;
    return cost > DEAREST / times ? DEAREST : cost * times;
}

uint64_t hr_cost(hr_costing *costing, const hr_pattern *pattern)
{
    if (pattern->nullable || pattern->kind == HR_NOTHING)
        return pattern->nullable ? 0 : HR_INFINITE_COST;
    if (pattern->count == 0)
        return costing->cost(costing->user, pattern);
    const hr_slot *known = hr_map_find(&costing->known, pattern->id);
    if (known)
        return known->number;
    uint64_t total = pattern->kind == HR_CHOICE ? HR_INFINITE_COST : 0;
    HR_EACH (i, pattern) {
        uint64_t part = hr_cost(costing, pattern->parts[i]);
        total = pattern->kind != HR_CHOICE ? hr_cost_sum(total, part) : part < total ? part : total;
    }
    if (pattern->kind == HR_REPEAT)
        total = cost_times(total, pattern->min);
    hr_map_slot(costing->pool, &costing->known, pattern->id)->number = total;
    return total;
}

struct spelling {
    hr_costing *costing;
    hr_pool *pool;
    hr_pattern_list *word;
    size_t marked;
};

/* `steps` is what is left of the route, or NULL off the route. */
static void spell(struct spelling *spelling, const hr_pattern *pattern, const uint32_t *steps)
{
    if (!steps && pattern->nullable)
        return;
    if (pattern->count == 0) {
        if (steps)
            spelling->marked = spelling->word->count;
        HR_PUSH(spelling->pool, spelling->word, pattern);
    } else if (pattern->kind == HR_REPEAT) {
        for (uint32_t i = 0; i == 0 || i < pattern->min; i++)
            spell(spelling, pattern->parts[0], steps && i == 0 ? steps + 1 : NULL);
    } else if (pattern->kind != HR_CHOICE) {
        HR_EACH (i, pattern)
            spell(spelling, pattern->parts[i], steps && *steps == i ? steps + 1 : NULL);
    } else if (steps) {
        spell(spelling, pattern->parts[*steps], steps + 1);
    } else {
        size_t at = 0;
        while (hr_cost(spelling->costing, pattern->parts[at]) !=
               hr_cost(spelling->costing, pattern))
            at++;
        spell(spelling, pattern->parts[at], NULL);
    }
}

size_t hr_cheapest(hr_costing *costing, hr_pool *pool, const hr_pattern *pattern,
                   const hr_route *route, hr_pattern_list *word)
{
    static const uint32_t arrived = 0;
    struct spelling spelling = {costing, pool, word, 0};
    spell(&spelling, pattern, !route ? NULL : route->count ? route->at : &arrived);
    return spelling.marked;
}

struct tour {
    hr_costing *costing;
    hr_pool *pool;
    hr_route route;
    hr_route_visit *visit;
    void *user;
};

static void tour_pattern(struct tour *tour, const hr_pattern *pattern, uint64_t rest)
{
    if (rest == HR_INFINITE_COST)
        return;
    if (hr_pattern_is_leaf(pattern))
        tour->visit(tour->user, pattern, &tour->route, rest);
    bool all_parts = pattern->kind == HR_SEQUENCE || pattern->kind == HR_INTERLEAVE;
    uint64_t total = 0;
    size_t lacking = 0;
    for (size_t i = 0; all_parts && i < pattern->count; i++) {
        uint64_t cost = hr_cost(tour->costing, pattern->parts[i]);
        lacking += cost >= DEAREST;
        total = hr_cost_sum(total, cost >= DEAREST ? 0 : cost);
    }
    HR_EACH (i, pattern) {
        uint64_t others = 0;
        if (all_parts) {
            uint64_t own = hr_cost(tour->costing, pattern->parts[i]);
            others = lacking > (own >= DEAREST) ? HR_INFINITE_COST
                     : own >= DEAREST           ? total
                                                : total - own;
        } else if (pattern->kind == HR_REPEAT && pattern->min > 1) {
            others = cost_times(hr_cost(tour->costing, pattern->parts[0]), pattern->min - 1);
        }
        HR_PUSH(tour->pool, &tour->route, (uint32_t)i);
        tour_pattern(tour, pattern->parts[i], hr_cost_sum(rest, others));
        tour->route.count--;
    }
}

void hr_each_route(hr_costing *costing, const hr_pattern *pattern, hr_route_visit *visit,
                   void *user)
{
    struct tour tour = {costing, hr_pool_new(costing->pool), {0}, visit, user};
    tour_pattern(&tour, pattern, 0);
    hr_pool_free(tour.pool);
}

struct route_search {
    hr_pool *pool;
    const hr_pattern *leaf;
    hr_route *best;
    uint64_t rest;
};

static void keep_best_route(void *user, const hr_pattern *leaf, const hr_route *route,
                            uint64_t rest)
{
    struct route_search *search = user;
    if (leaf != search->leaf || rest >= search->rest)
        return;
    search->rest = rest;
    search->best->count = 0;
    HR_EACH (i, route)
        HR_PUSH(search->pool, search->best, route->at[i]);
}

bool hr_route_to(hr_costing *costing, hr_pool *pool, const hr_pattern *pattern,
                 const hr_pattern *leaf, hr_route *route)
{
    struct route_search search = {pool, leaf, route, HR_INFINITE_COST};
    hr_each_route(costing, pattern, keep_best_route, &search);
    return search.rest != HR_INFINITE_COST;
}

static bool comes_first(hr_offer a, hr_offer b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.thing < b.thing;
}

void hr_offers_add(hr_pool *pool, hr_offers *offers, uint64_t cost, size_t thing)
{
    hr_offer offer = {cost, thing};
    size_t at = offers->count;
    HR_PUSH(pool, offers, offer);
    for (; at > 0 && comes_first(offer, offers->at[(at - 1) / 2]); at = (at - 1) / 2)
        offers->at[at] = offers->at[(at - 1) / 2];
    offers->at[at] = offer;
}

hr_offer hr_offers_take(hr_offers *offers)
{
    hr_offer first = offers->at[0], last = offers->at[--offers->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < offers->count; at = child) {
        child += child + 1 < offers->count && comes_first(offers->at[child + 1], offers->at[child]);
        if (!comes_first(offers->at[child], last))
            break;
        offers->at[at] = offers->at[child];
    }
    offers->at[at] = last;
    return first;
}
