/* SPDX-License-Identifier: MIT */
/* An assertion applies at each placement that its pattern matches. If it looks upwards from there,
 * each way up to its anchor is a site of its own, and the ways are taken shortest first. */
#include "infer/assertions/sites.h"

#include "base/hash.h"

#include <string.h>

enum {
    MOST_WAYS_UP = 2000,    /* of one clause */
    MOST_LONG_WAYS_UP = 40, /* of more than two levels */
};

/* The last levels of a chain, from the top down. */
struct way {
    size_t rule;
    const struct way *below;
    size_t length;
    const hr_alternative *match;
};

struct placer {
    hr_pool *pool;
    hr_clause *clause;
    hr_unfolding *unfolding;
    HR_VEC(const struct way *) ways;
    size_t ways_up, long_ways_up;
    hr_map studies, sites;
};

static void obstruct(hr_clause *clause, const char *obstacle)
{
    clause->obstacle = clause->obstacle ? clause->obstacle : obstacle;
}

static bool matches_at(const hr_placement *placement, const hr_alternative *alternative)
{
    HR_EACH (i, &placement->matched)
        if (placement->matched.at[i] == alternative)
            return true;
    return !alternative->steps.count && placement->is_root;
}

/* Whether two alternatives that end at one element are about the same node. */
static bool same_node(const hr_alternative *a, const hr_alternative *b)
{
    if (!a->steps.count != !b->steps.count || !a->tail || !b->tail)
        return !a->steps.count == !b->steps.count && a->tail == b->tail;
    return a->tail->axis == b->tail->axis &&
           (!a->tail->local ||
            (strcmp(a->tail->local, b->tail->local) == 0 &&
             (!a->tail->uri || !b->tail->uri || strcmp(a->tail->uri, b->tail->uri) == 0)));
}

/* Adds the predicates of the alternatives that are about that node. Returns whether one has none.
 */
static bool add_predicates(hr_pool *pool, const hr_match *match, const hr_placement *placement,
                           hr_viewpoint *view)
{
    bool always = false;
    HR_EACH (i, &match->alternatives) {
        const hr_alternative *other = &match->alternatives.at[i];
        if (!matches_at(placement, other) || !same_node(other, view->match))
            continue;
        if (other->has_predicates)
            HR_PUSH(pool, &view->reaches, &other->reach);
        always |= !other->has_predicates;
    }
    return always;
}

/* Returns false if an earlier rule takes every such node. */
static bool find_viewpoint(const struct placer *placer, hr_pool *pool, const struct way *way,
                           hr_viewpoint *view)
{
    const hr_placement *placements = placer->unfolding->placements.at;
    const hr_clause *clause = placer->clause;
    *view = (hr_viewpoint){.match = way->match, .context = clause->context};
    size_t above = 0;
    for (size_t rule = way->rule; !placements[rule].is_root; rule = placements[rule].parents.at[0])
        above++;
    view->chain =
        (hr_index_list){HR_ARRAY(pool, size_t, above + way->length), above, above + way->length};
    for (size_t rule = way->rule; above;)
        view->chain.at[--above] = rule = placements[rule].parents.at[0];
    for (; way; way = way->below)
        HR_PUSH(pool, &view->chain, way->rule);
    const hr_placement *last = &placements[view->chain.at[view->chain.count - 1]];
    HR_PUSH(pool, &view->reaches, &clause->reach);
    add_predicates(pool, clause->context, last, view);
    HR_EACH (i, &clause->earlier)
        if (add_predicates(pool, clause->earlier.at[i], last, view))
            return false;
    return true;
}

static void add_way(struct placer *placer, size_t rule, const struct way *below,
                    const hr_alternative *match)
{
    struct way way = {rule, below, below ? below->length + 1 : 1, match};
    if (below && (way.length > 3 ? ++placer->long_ways_up > MOST_LONG_WAYS_UP
                                 : ++placer->ways_up > MOST_WAYS_UP))
        obstruct(placer->clause, "it looks upwards from too many places");
    else
        HR_PUSH(placer->pool, &placer->ways, hr_copy(placer->pool, &way, 1, sizeof way));
}

/* Returns whether the site keeps `pool`, in which its footprint lies. */
static bool add_site(struct placer *placer, hr_pool *pool, const hr_footprint *footprint,
                     size_t anchor)
{
    hr_pool *lasting = placer->unfolding->pool;
    size_t declaration =
        placer->clause->source->of_type ? placer->unfolding->placements.at[anchor].origin : 0;
    hr_slot *slot = hr_map_slot(placer->pool, &placer->studies, footprint->key + declaration);
    hr_study *study = slot->pointer;
    bool is_new = !study;
    if (is_new) {
        slot->pointer = study = HR_NEW(pool, hr_study);
        *study = (hr_study){.pool = pool,
                            .task.footprint = hr_copy(pool, footprint, 1, sizeof *footprint)};
    }
    if (hr_map_add(placer->pool, &placer->sites, hr_hash_mix(footprint->key, anchor)))
        HR_PUSH(lasting, &placer->clause->sites, (hr_site){anchor, study});
    return is_new;
}

static void follow_way(struct placer *placer, const struct way *way)
{
    hr_pool *pool = hr_pool_new(placer->unfolding->pool);
    hr_viewpoint view;
    hr_footprint footprint = find_viewpoint(placer, pool, way, &view)
                                 ? hr_footprint_make(pool, placer->unfolding, &view)
                                 : (hr_footprint){0};
    if (footprint.spots.count && footprint.above.count + way->length < view.chain.count) {
        const hr_index_list *parents = &placer->unfolding->placements.at[way->rule].parents;
        HR_EACH (i, parents)
            add_way(placer, parents->at[i], way, way->match);
    } else if (footprint.obstacle) {
        obstruct(placer->clause, footprint.obstacle);
    } else if (footprint.spots.count &&
               add_site(placer, pool, &footprint, view.chain.at[footprint.above.count])) {
        return;
    }
    hr_pool_free(pool);
}

void hr_clause_place(hr_clause *clause, hr_unfolding *unfolding)
{
    obstruct(clause, clause->context->obstacle);
    HR_EACH (i, &clause->earlier)
        obstruct(clause, clause->earlier.at[i]->obstacle);
    if (clause->obstacle)
        return;
    struct placer placer = {
        .pool = hr_pool_new(unfolding->pool), .clause = clause, .unfolding = unfolding};
    HR_EACH (i, &clause->context->alternatives) {
        const hr_alternative *match = &clause->context->alternatives.at[i];
        clause->unseen |= hr_map_find(&unfolding->unseen, (uintptr_t)match) != NULL;
        for (size_t rule = unfolding->first; rule < unfolding->placements.count; rule++)
            if (matches_at(&unfolding->placements.at[rule], match))
                add_way(&placer, rule, NULL, match);
    }
    clause->applies = placer.ways.count > 0;
    if (clause->reach.obstacle && clause->applies)
        obstruct(clause, clause->reach.obstacle);
    for (size_t i = 0; !clause->reach.obstacle && i < placer.ways.count; i++)
        follow_way(&placer, placer.ways.at[i]);
    if (unfolding->cut_short && clause->unseen)
        obstruct(clause, "the grammar has too many places");
    hr_pool_free(placer.pool);
}
