/* SPDX-License-Identifier: MIT */
/* Running two automata side by side: their product, and the smallest tree on which they differ. */
#include "automaton/automaton.h"

#include "base/map.h"

/* The pairs of states met so far, numbered from 0. */
typedef struct pairing {
    hr_pool *pool;
    const hr_automaton *a, *b;
    hr_map numbers;
    hr_ids firsts, seconds; /* by pair */
    hr_layer_walk walk;
    hr_ids buffer;
    size_t steps, limit;
} pairing;

static pairing start_pairing(hr_pool *pool, const hr_automaton *a, const hr_automaton *b,
                             size_t limit)
{
    if (!hr_shape_equal(a->shape, b->shape))
        hr_raise(HR_ERR_USAGE, "the automata have different shapes or symbols");
    return (pairing){
        .pool = pool, .a = a, .b = b, .walk = {.shape = a->shape, .pool = pool}, .limit = limit};
}

/* The pair that a layer leads to, given the two states of each child. With `skip_dead`, HR_NO_ID
 * if both automata are dead there. */
static uint32_t step_pair(pairing *pairs, hr_layer layer, const hr_state *firsts,
                          const hr_state *seconds, bool skip_dead)
{
    if (++pairs->steps > pairs->limit)
        hr_raise(HR_ERR_LIMIT, "the product of the automata has more than %zu transitions",
                 pairs->limit);
    const hr_shape *shape = pairs->a->shape;
    hr_pool *pool = pairs->pool;
    hr_state a = hr_ta_step(pairs->a, hr_shape_map(shape, layer, firsts, pool, &pairs->buffer));
    hr_state b = hr_ta_step(pairs->b, hr_shape_map(shape, layer, seconds, pool, &pairs->buffer));
    if (skip_dead && a == HR_DEAD && b == HR_DEAD)
        return HR_NO_ID;
    hr_slot *slot = hr_map_slot(pool, &pairs->numbers, (uint64_t)a << 32 | b);
    if (!slot->number) {
        slot->number = pairs->numbers.count;
        hr_ids_push(pool, &pairs->firsts, a);
        hr_ids_push(pool, &pairs->seconds, b);
    }
    return (uint32_t)slot->number - 1;
}

hr_automaton *hr_ta_product(hr_pool *pool, const hr_automaton *a, const hr_automaton *b,
                            hr_combine_fn *combine, void *user)
{
    pairing pairs = start_pairing(hr_pool_new(pool), a, b, HR_MAX_TRANSITIONS);
    hr_automaton *product = hr_ta_new(pool, a->shape);
    bool skip_dead = combine(user, 0, 0) == 0;
    for (size_t n = 0; n <= pairs.firsts.count; n++) {
        for (hr_walk_layers(&pairs.walk, n); hr_next_layer(&pairs.walk);) {
            uint32_t pair =
                step_pair(&pairs, pairs.walk.layer, pairs.firsts.at, pairs.seconds.at, skip_dead);
            if (pair != HR_NO_ID)
                hr_ta_set(product, pairs.walk.layer, pair);
        }
    }
    HR_EACH (pair, &pairs.firsts)
        hr_ta_add_state(product, combine(user, hr_ta_output(a, pairs.firsts.at[pair]),
                                         hr_ta_output(b, pairs.seconds.at[pair])));
    hr_pool_free(pairs.pool);
    return product;
}

/* The smallest tree known for a pair, as a layer over settled pairs. A double cannot overflow where
 * trees are exponential in the number of states, and is exact for any that could be written out. */
typedef struct pair_offer {
    double size;
    hr_layer layer;
    bool settled;
} pair_offer;

/* Knuth's generalisation of Dijkstra's algorithm: pairs are settled in the order of their smallest
 * trees, so the search ends early when the automata differ on a small one. */
typedef struct pair_search {
    pairing pairs;
    HR_VEC(pair_offer) offers; /* by pair */
    hr_ids firsts, seconds;    /* these three by the order of settling */
    HR_VEC(pair_offer) settled;
    uint32_t best; /* the pair with different outputs and the smallest offer, or HR_NO_ID */
} pair_search;

static void offer_layer(pair_search *search, hr_layer layer)
{
    pairing *pairs = &search->pairs;
    double size = 1;
    HR_EACH (i, &layer)
        size += search->settled.at[layer.children[i]].size;
    uint32_t pair = step_pair(pairs, layer, search->firsts.at, search->seconds.at, true);
    if (pair == HR_NO_ID)
        return;
    if (pair == search->offers.count)
        HR_PUSH(pairs->pool, &search->offers, (pair_offer){0});
    else if (search->offers.at[pair].size <= size)
        return;
    layer.children = hr_copy(pairs->pool, layer.children, layer.count, sizeof *layer.children);
    search->offers.at[pair] = (pair_offer){size, layer, false};
    if (hr_ta_output(pairs->a, pairs->firsts.at[pair]) !=
            hr_ta_output(pairs->b, pairs->seconds.at[pair]) &&
        (search->best == HR_NO_ID || size < search->offers.at[search->best].size))
        search->best = pair;
}

/* Settles the pair with the smallest offer, unless nothing built on it could beat `best`. A scan
 * is enough: each settled pair is then combined with all the others anyway. */
static bool settle_next(pair_search *search)
{
    pair_offer *least = NULL;
    HR_EACH (pair, &search->offers) {
        pair_offer *offer = &search->offers.at[pair];
        if (!offer->settled && (!least || offer->size < least->size))
            least = offer;
    }
    if (!least ||
        (search->best != HR_NO_ID && search->offers.at[search->best].size <= least->size + 1))
        return false;
    hr_pool *pool = search->pairs.pool;
    size_t pair = (size_t)(least - search->offers.at);
    least->settled = true;
    hr_ids_push(pool, &search->firsts, search->pairs.firsts.at[pair]);
    hr_ids_push(pool, &search->seconds, search->pairs.seconds.at[pair]);
    HR_PUSH(pool, &search->settled, *least);
    return true;
}

/* Adds the best pair's tree to the forest, and of the settled trees just those inside it. */
static hr_tree plant_best(const pair_search *search, hr_forest *forest)
{
    size_t count = search->settled.count;
    hr_layer root = search->offers.at[search->best].layer;
    bool *needed = HR_ARRAY(search->pairs.pool, bool, count);
    hr_tree *trees = HR_ARRAY(search->pairs.pool, hr_tree, count);
    HR_EACH (i, &root)
        needed[root.children[i]] = true;
    for (size_t i = count; i-- > 0;)
        for (size_t j = 0; needed[i] && j < search->settled.at[i].layer.count; j++)
            needed[search->settled.at[i].layer.children[j]] = true;
    for (size_t i = 0; i < count; i++)
        if (needed[i])
            trees[i] = hr_forest_add_over(forest, search->settled.at[i].layer, trees);
    return hr_forest_add_over(forest, root, trees);
}

hr_tree hr_ta_difference(const hr_automaton *a, const hr_automaton *b, hr_forest *forest,
                         hr_pool *scratch)
{
    /* The layers are not stored, so time alone bounds them. */
    pair_search search = {
        .pairs = start_pairing(hr_pool_new(scratch), a, b, (size_t)HR_MAX_TRANSITIONS * 16),
        .best = HR_NO_ID};
    do {
        hr_layer_walk *walk = &search.pairs.walk;
        for (hr_walk_layers(walk, search.settled.count); hr_next_layer(walk);)
            offer_layer(&search, walk->layer);
    } while (settle_next(&search));
    hr_tree tree = search.best == HR_NO_ID ? HR_NO_TREE : plant_best(&search, forest);
    hr_pool_free(search.pairs.pool);
    return tree;
}
