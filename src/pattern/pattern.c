/* SPDX-License-Identifier: MIT */
#include "pattern/pattern.h"

#include "base/hash.h"
#include "base/map.h"

#include <string.h>

struct hr_patterns {
    hr_pool *pool;
    hr_map by_hash;
    hr_pattern_list stack;
    HR_VEC(uint64_t) last_join; /* by id: the choice that last took the pattern as a part */
    uint64_t joins;
    const hr_pattern *nothing, *empty;
};

static bool same_pattern(const hr_pattern *a, const hr_pattern *b)
{
    return a->kind == b->kind && a->index == b->index && a->min == b->min && a->max == b->max &&
           a->count == b->count &&
           (a->count == 0 || memcmp(a->parts, b->parts, a->count * sizeof *a->parts) == 0);
}

static const hr_pattern *intern_pattern(hr_patterns *store, hr_pattern wanted)
{
    uint64_t hash = hr_hash_mix((uint64_t)wanted.kind << 32 | wanted.index,
                                (uint64_t)wanted.min << 32 | wanted.max);
    HR_EACH (i, &wanted)
        hash = hr_hash_mix(hash, wanted.parts[i]->id);
    hr_slot *slot = hr_map_slot(store->pool, &store->by_hash, hash);
    for (const hr_pattern *known = slot->constant; known; known = known->same_hash)
        if (same_pattern(known, &wanted))
            return known;

    size_t nullable = 0;
    wanted.has_attributes = wanted.kind == HR_ATTRIBUTE;
    HR_EACH (i, &wanted) {
        nullable += wanted.parts[i]->nullable;
        wanted.has_attributes |= wanted.parts[i]->has_attributes;
    }
    if (wanted.count == 0)
        wanted.nullable = wanted.kind == HR_EMPTY || wanted.kind == HR_TEXT;
    else if (wanted.kind == HR_CHOICE)
        wanted.nullable = nullable > 0;
    else
        wanted.nullable = nullable == wanted.count || (wanted.kind == HR_REPEAT && !wanted.min);
    wanted.parts = hr_copy(store->pool, wanted.parts, wanted.count, sizeof *wanted.parts);
    wanted.same_hash = slot->constant;
    wanted.id = (uint32_t)store->last_join.count;
    HR_PUSH(store->pool, &store->last_join, 0);
    slot->constant = hr_copy(store->pool, &wanted, 1, sizeof wanted);
    return slot->constant;
}

hr_patterns *hr_patterns_new(hr_pool *pool)
{
    hr_patterns *store = HR_NEW(pool, hr_patterns);
    store->pool = pool;
    store->nothing = intern_pattern(store, (hr_pattern){.kind = HR_NOTHING});
    store->empty = intern_pattern(store, (hr_pattern){.kind = HR_EMPTY});
    return store;
}

size_t hr_patterns_count(const hr_patterns *store)
{
    return store->last_join.count;
}

const hr_pattern *hr_nothing(hr_patterns *store)
{
    return store->nothing;
}

const hr_pattern *hr_empty(hr_patterns *store)
{
    return store->empty;
}

const hr_pattern *hr_pattern_leaf(hr_patterns *store, hr_pattern_kind kind, size_t index)
{
    return intern_pattern(store, (hr_pattern){.kind = kind, .index = (uint32_t)index});
}

bool hr_pattern_is_leaf(const hr_pattern *pattern)
{
    return pattern->kind >= HR_TEXT && pattern->kind <= HR_SYMBOL;
}

const hr_pattern *hr_repeat(hr_patterns *store, const hr_pattern *part, uint32_t min, uint32_t max)
{
    if (part->kind == HR_NOTHING)
        return min ? part : store->empty;
    if (max == 0 || part->kind == HR_EMPTY)
        return store->empty;
    if (part->kind == HR_TEXT || (max == 1 && (min == 1 || part->nullable)))
        return part;
    if (part->nullable)
        min = 0;
    /* A repeat of p? or p{1,n} or p* leaves no gaps in the count, so the two multiply. */
    if (part->kind == HR_REPEAT && part->min <= 1) {
        uint64_t most = (uint64_t)max * part->max;
        if (most < HR_UNBOUNDED || max == HR_UNBOUNDED || part->max == HR_UNBOUNDED)
            return hr_repeat(store, part->parts[0], min * part->min,
                             most < HR_UNBOUNDED ? (uint32_t)most : HR_UNBOUNDED);
    }
    return intern_pattern(
        store, (hr_pattern){.kind = HR_REPEAT, .min = min, .max = max, .count = 1, .parts = &part});
}

size_t hr_patterns_height(const hr_patterns *store)
{
    return store->stack.count;
}

void hr_patterns_push(hr_patterns *store, const hr_pattern *part)
{
    HR_PUSH(store->pool, &store->stack, part);
}

/* Pushes the alternatives that the current choice lacks. Returns whether one was empty. */
static bool push_alternatives(hr_patterns *store, const hr_pattern *part)
{
    if (part->kind == HR_CHOICE || (part->kind == HR_REPEAT && part->max == 1)) {
        HR_EACH (i, part)
            push_alternatives(store, part->parts[i]);
        return part->kind == HR_REPEAT;
    }
    if (part->kind > HR_EMPTY && store->last_join.at[part->id] != store->joins) {
        store->last_join.at[part->id] = store->joins;
        hr_patterns_push(store, part);
    }
    return part->kind == HR_EMPTY;
}

static int compare_ids(const void *a, const void *b)
{
    uint32_t x = (*(const hr_pattern *const *)a)->id, y = (*(const hr_pattern *const *)b)->id;
    return (x > y) - (x < y);
}

const hr_pattern *hr_patterns_join_above(hr_patterns *store, hr_pattern_kind kind, size_t height,
                                         bool sorted)
{
    size_t top = store->stack.count;
    bool optional = false;
    store->joins++;
    for (size_t i = height; i < top; i++) {
        const hr_pattern *part = store->stack.at[i];
        if (kind == HR_CHOICE) {
            optional |= push_alternatives(store, part);
        } else if (part->kind == HR_NOTHING) {
            store->stack.count = height;
            return part;
        } else if (part->kind == kind) {
            HR_EACH (j, part)
                hr_patterns_push(store, part->parts[j]);
        } else if (part->kind != HR_EMPTY) {
            hr_patterns_push(store, part);
        }
    }
    size_t count = store->stack.count - top;
    const hr_pattern *whole = kind == HR_CHOICE ? store->nothing : store->empty;
    if (count == 1) {
        whole = store->stack.at[top];
    } else if (count > 1) {
        const hr_pattern **parts = store->stack.at + top;
        if (sorted)
            hr_sort(parts, count, sizeof *parts, compare_ids);
        whole = intern_pattern(
            store, (hr_pattern){.kind = kind, .count = (uint32_t)count, .parts = parts});
    }
    store->stack.count = height;
    return optional ? hr_repeat(store, whole, 0, 1) : whole;
}

const hr_pattern *hr_pattern_join(hr_patterns *store, hr_pattern_kind kind,
                                  const hr_pattern *const *parts, size_t count)
{
    size_t height = store->stack.count;
    for (size_t i = 0; i < count; i++)
        hr_patterns_push(store, parts[i]);
    return hr_patterns_join_above(store, kind, height, false);
}

const hr_pattern *hr_pattern_pair(hr_patterns *store, hr_pattern_kind kind, const hr_pattern *first,
                                  const hr_pattern *second)
{
    return hr_pattern_join(store, kind, (const hr_pattern *[]){first, second}, 2);
}

const hr_pattern *hr_pattern_map(hr_patterns *store, const hr_pattern *pattern, hr_leaf_map *map,
                                 void *user)
{
    if (map && hr_pattern_is_leaf(pattern))
        return map(user, pattern);
    if (pattern->count == 0)
        return hr_pattern_leaf(store, pattern->kind, pattern->index);
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(store, hr_pattern_map(store, pattern->parts[0], map, user), pattern->min,
                         pattern->max);
    size_t height = store->stack.count;
    HR_EACH (i, pattern)
        hr_patterns_push(store, hr_pattern_map(store, pattern->parts[i], map, user));
    return hr_patterns_join_above(store, pattern->kind, height, false);
}

void hr_pattern_leaves(hr_pool *pool, const hr_pattern *pattern, hr_pattern_list *leaves)
{
    if (hr_pattern_is_leaf(pattern))
        HR_PUSH(pool, leaves, pattern);
    HR_EACH (i, pattern)
        hr_pattern_leaves(pool, pattern->parts[i], leaves);
}
