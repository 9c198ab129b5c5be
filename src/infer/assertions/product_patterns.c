/* SPDX-License-Identifier: MIT */
/* The product is taken on the pattern itself, part by part, so that what the monitor does not read
 * stays as the schema wrote it. */
#include "infer/assertions/product.h"

#include "base/hash.h"
#include "model/rewrite.h"

#include <string.h>

enum {
    MOST_WORK = 400000,
    MOST_TUPLES = 2048
};

void hr_product_note(hr_product *product, hr_narrowed outcome)
{
    product->outcome =
        outcome > product->outcome && !hr_product_failed(product) ? outcome : product->outcome;
}

void hr_product_branch(hr_product *product)
{
    product->branches++;
    if (!product->may_branch)
        hr_product_note(product, HR_NARROWED_BRANCHES);
}

static size_t place_of(const hr_tuples *set, uint64_t tuple)
{
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (set->at[middle] < tuple)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool hr_tuples_have(const hr_tuples *set, uint64_t tuple)
{
    size_t at = place_of(set, tuple);
    return at < set->count && set->at[at] == tuple;
}

void hr_tuples_add(hr_pool *pool, hr_tuples *set, uint64_t tuple)
{
    size_t at = place_of(set, tuple);
    if (at < set->count && set->at[at] == tuple)
        return;
    HR_PUSH(pool, set, tuple);
    memmove(set->at + at + 1, set->at + at, (set->count - 1 - at) * sizeof *set->at);
    set->at[at] = tuple;
}

static uint64_t key_of(const hr_spot *spot, const hr_pattern *pattern)
{
    return (uint64_t)spot->number << 32 | pattern->id;
}

static bool is_relevant(hr_product *product, const hr_spot *spot, const hr_pattern *pattern)
{
    const hr_slot *known = hr_map_find(&product->relevant, key_of(spot, pattern));
    if (known)
        return known->number;
    bool relevant = hr_pattern_is_leaf(pattern) && hr_product_sees(product, spot, pattern);
    for (size_t i = 0; i < pattern->count && !relevant; i++)
        relevant = is_relevant(product, spot, pattern->parts[i]);
    hr_map_slot(product->pool, &product->relevant, key_of(spot, pattern))->number = relevant;
    return relevant;
}

static void add_all(hr_product *product, hr_tuples *into, const hr_tuples *more)
{
    for (size_t i = 0; i < more->count && !hr_product_failed(product); i++)
        hr_tuples_add(product->pool, into, more->at[i]);
    if ((product->work += more->count) > MOST_WORK || into->count > MOST_TUPLES)
        hr_product_note(product, HR_NARROWED_TOO_LARGE);
}

static hr_tuples advance(hr_product *product, const hr_spot *spot, const hr_pattern *pattern,
                         hr_tuples from)
{
    if (!is_relevant(product, spot, pattern))
        return from;
    hr_tuples to = {0};
    for (size_t i = 0; i < from.count && !hr_product_failed(product); i++)
        add_all(product, &to, hr_product_reach(product, spot, pattern, from.at[i]));
    return to;
}

static hr_tuples reach_repeat(hr_product *product, const hr_spot *spot, const hr_pattern *repeat,
                              hr_tuples now)
{
    for (uint32_t done = 0; done < repeat->min && !hr_product_failed(product); done++) {
        hr_tuples next = advance(product, spot, repeat->parts[0], now);
        if (!next.count)
            return next;
        if (next.count == now.count && memcmp(next.at, now.at, now.count * sizeof *now.at) == 0)
            break;
        now = next;
    }
    hr_tuples all = {0};
    add_all(product, &all, &now);
    for (size_t done = repeat->min, known = 0; done < repeat->max && known < all.count; done++) {
        known = all.count;
        now = advance(product, spot, repeat->parts[0], now);
        add_all(product, &all, &now);
    }
    return all;
}

/* No spot gets items from two parts of an interleave, so their order does not count. */
const hr_tuples *hr_product_reach(hr_product *product, const hr_spot *spot,
                                  const hr_pattern *pattern, uint64_t from)
{
    uint64_t key = hr_hash_mix(key_of(spot, pattern), from);
    hr_tuples *reached = hr_map_get(&product->reached, key);
    if (reached)
        return reached;
    reached = HR_NEW(product->pool, hr_tuples);
    if (pattern->kind == HR_NOTHING || hr_product_failed(product))
        return reached;
    if (!is_relevant(product, spot, pattern)) {
        hr_tuples_add(product->pool, reached, from);
    } else if (hr_pattern_is_leaf(pattern)) {
        hr_product_reach_leaf(product, spot, pattern, from, reached);
    } else if (pattern->kind == HR_CHOICE) {
        HR_EACH (i, pattern)
            add_all(product, reached, hr_product_reach(product, spot, pattern->parts[i], from));
    } else {
        hr_tuples_add(product->pool, reached, from);
        if (pattern->kind == HR_REPEAT)
            *reached = reach_repeat(product, spot, pattern, *reached);
        for (size_t i = 0; pattern->kind != HR_REPEAT && i < pattern->count; i++)
            *reached = advance(product, spot, pattern->parts[i], *reached);
    }
    return hr_map_slot(product->pool, &product->reached, key)->pointer = reached;
}

/* The tuples after one part from which the same is left to match. */
struct branch {
    const hr_pattern *rest;
    hr_tuples tuples;
};

/* A choice of sequences or interleaves, with the parts in which they all end written once. */
static const hr_pattern *choose(hr_product *product, hr_pattern_kind kind,
                                const hr_pattern_list *branches)
{
    hr_patterns *store = product->model->patterns;
    if (branches->count < 2)
        return branches->count ? branches->at[0] : hr_nothing(store);
    hr_product_branch(product);
    hr_pattern_list *parts = HR_ARRAY(product->pool, hr_pattern_list, branches->count), heads = {0};
    size_t shared = SIZE_MAX;
    HR_EACH (i, branches) {
        hr_pattern_parts(product->pool, branches->at[i], kind, &parts[i]);
        size_t same = 0;
        while (same < shared && same < parts[i].count &&
               parts[i].at[parts[i].count - 1 - same] == parts->at[parts->count - 1 - same])
            same++;
        shared = same;
    }
    HR_EACH (i, branches)
        HR_PUSH(product->pool, &heads,
                hr_pattern_join(store, kind, parts[i].at, parts[i].count - shared));
    const hr_pattern *tail =
        shared ? hr_pattern_join(store, kind, parts->at + parts->count - shared, shared)
               : hr_empty(store);
    return hr_pattern_pair(store, kind, hr_pattern_join(store, HR_CHOICE, heads.at, heads.count),
                           tail);
}

static const hr_pattern *restrict_parts(hr_product *product, const hr_spot *spot,
                                        const hr_pattern *pattern, uint64_t from,
                                        const hr_tuples *goal)
{
    hr_patterns *store = product->model->patterns;
    size_t skipped = 0;
    while (!is_relevant(product, spot, pattern->parts[skipped]))
        skipped++;
    const hr_pattern *first = pattern->parts[skipped];
    const hr_pattern *others = hr_pattern_join(store, pattern->kind, pattern->parts + skipped + 1,
                                               pattern->count - skipped - 1);
    const hr_tuples *after = hr_product_reach(product, spot, first, from);
    HR_VEC(struct branch) branches = {0};
    HR_EACH (i, after) {
        const hr_pattern *rest = hr_product_restrict(product, spot, others, after->at[i], goal);
        size_t b = 0;
        while (b < branches.count && branches.at[b].rest != rest)
            b++;
        if (b == branches.count && rest->kind != HR_NOTHING)
            HR_PUSH(product->pool, &branches, (struct branch){.rest = rest});
        if (rest->kind != HR_NOTHING)
            hr_tuples_add(product->pool, &branches.at[b].tuples, after->at[i]);
    }
    hr_pattern_list ways = {0};
    HR_EACH (b, &branches)
        HR_PUSH(
            product->pool, &ways,
            hr_pattern_pair(store, pattern->kind,
                            hr_product_restrict(product, spot, first, from, &branches.at[b].tuples),
                            branches.at[b].rest));
    return hr_pattern_pair(store, pattern->kind,
                           hr_pattern_join(store, pattern->kind, pattern->parts, skipped),
                           choose(product, pattern->kind, &ways));
}

static const hr_pattern *restrict_choice(hr_product *product, const hr_spot *spot,
                                         const hr_pattern *pattern, uint64_t from,
                                         const hr_tuples *goal)
{
    hr_pattern_list parts = {0};
    HR_EACH (i, pattern)
        HR_PUSH(product->pool, &parts,
                hr_product_restrict(product, spot, pattern->parts[i], from, goal));
    return hr_pattern_join(product->model->patterns, HR_CHOICE, parts.at, parts.count);
}

const hr_pattern *hr_product_restrict(hr_product *product, const hr_spot *spot,
                                      const hr_pattern *pattern, uint64_t from,
                                      const hr_tuples *goal)
{
    const hr_tuples *reached = hr_product_reach(product, spot, pattern, from);
    uint64_t key = hr_hash_mix(key_of(spot, pattern), from);
    size_t kept = 0;
    HR_EACH (i, reached) {
        if (hr_tuples_have(goal, reached->at[i])) {
            key = hr_hash_mix(key, reached->at[i]);
            kept++;
        }
    }
    if ((product->work += reached->count) > MOST_WORK)
        hr_product_note(product, HR_NARROWED_TOO_LARGE);
    if (!kept || hr_product_failed(product))
        return hr_nothing(product->model->patterns);
    if (kept == reached->count)
        return pattern;
    const hr_pattern *result = hr_map_get(&product->restricted, key);
    if (!result)
        result = hr_pattern_is_leaf(pattern)
                     ? hr_product_restrict_leaf(product, spot, pattern, from, goal)
                 : pattern->kind == HR_CHOICE ? restrict_choice(product, spot, pattern, from, goal)
                 : pattern->kind == HR_REPEAT
                     ? hr_product_restrict_repeat(product, spot, pattern, from, goal)
                     : restrict_parts(product, spot, pattern, from, goal);
    return hr_map_slot(product->pool, &product->restricted, key)->constant = result;
}
