/* SPDX-License-Identifier: MIT */
#include "pattern/express/algebra.h"

enum {
    LEAF_COST = 2,
    CLASS_COST = 5 /* the most that the single letters of one choice cost together */
};

const hr_measure *hr_algebra_measure(hr_algebra *algebra, const hr_pattern *pattern)
{
    hr_measure *measure = hr_map_get(&algebra->measures, pattern->id);
    if (measure)
        return measure;
    measure = HR_NEW(algebra->pool, hr_measure);
    if (pattern->kind == HR_SYMBOL)
        *measure = (hr_measure){1, LEAF_COST, pattern->index};
    uint64_t letters = 0;
    HR_EACH (i, pattern) {
        const hr_measure *part = hr_algebra_measure(algebra, pattern->parts[i]);
        if (i == 0)
            measure->first_letter = part->first_letter;
        measure->leaves += part->leaves;
        if (pattern->kind == HR_CHOICE && pattern->parts[i]->kind == HR_SYMBOL)
            letters += part->cost;
        else
            measure->cost += part->cost + (pattern->kind != HR_SEQUENCE);
    }
    measure->cost += letters < CLASS_COST ? letters : CLASS_COST;
    hr_map_slot(algebra->pool, &algebra->measures, pattern->id)->pointer = measure;
    return measure;
}

struct alternatives {
    hr_algebra *algebra;
    hr_pattern_list list;
    bool optional;
};

static bool is_option(const hr_pattern *pattern)
{
    return pattern->kind == HR_REPEAT && pattern->max == 1;
}

static size_t find_alternative(const struct alternatives *all, const hr_pattern *pattern)
{
    size_t at = 0;
    while (at < all->list.count && all->list.at[at] != pattern)
        at++;
    return at;
}

static void add_alternative(struct alternatives *all, const hr_pattern *pattern)
{
    all->optional |= pattern->nullable;
    if (pattern->kind == HR_CHOICE || is_option(pattern)) {
        HR_EACH (i, pattern)
            add_alternative(all, pattern->parts[i]);
    } else if (pattern->kind > HR_EMPTY && find_alternative(all, pattern) == all->list.count) {
        HR_PUSH(all->algebra->pool, &all->list, pattern);
    }
}

/* Whether the pattern is among the alternatives, whole or taken apart. */
static bool has_alternative(const struct alternatives *all, const hr_pattern *pattern)
{
    if (pattern->kind != HR_CHOICE && !is_option(pattern))
        return find_alternative(all, pattern) < all->list.count;
    HR_EACH (i, pattern)
        if (!has_alternative(all, pattern->parts[i]))
            return false;
    return all->optional || !pattern->nullable;
}

static void drop_alternative(struct alternatives *all, const hr_pattern *pattern)
{
    size_t at = find_alternative(all, pattern);
    if (at < all->list.count) {
        all->list.at[at] = all->list.at[--all->list.count];
    } else if (pattern->kind == HR_CHOICE || is_option(pattern)) {
        HR_EACH (i, pattern)
            drop_alternative(all, pattern->parts[i]);
    }
}

/* Joins x{a,b} with x or x{c,d}, where that leaves no gap. */
static bool join_counts(struct alternatives *all)
{
    HR_EACH (i, &all->list) {
        const hr_pattern *a = all->list.at[i];
        if (a->kind != HR_REPEAT)
            continue;
        const hr_pattern *body = a->parts[0], *b = NULL;
        uint32_t min = 1, max = 1;
        if (a->min <= 2 && has_alternative(all, body))
            b = body;
        for (size_t j = 0; !b && j < all->list.count; j++) {
            const hr_pattern *other = all->list.at[j];
            if (j != i && other->kind == HR_REPEAT && other->parts[0] == body &&
                other->min <= a->min && a->min <= (uint64_t)other->max + 1) {
                b = other;
                min = b->min;
                max = b->max;
            }
        }
        if (!b)
            continue;
        drop_alternative(all, a);
        drop_alternative(all, b);
        add_alternative(all, hr_repeat(all->algebra->store, body, min < a->min ? min : a->min,
                                       max > a->max ? max : a->max));
        return true;
    }
    return false;
}

static const hr_pattern *end_of(const hr_pattern *pattern, bool back)
{
    return pattern->kind == HR_SEQUENCE ? pattern->parts[back ? pattern->count - 1 : 0] : NULL;
}

static void take_out(struct alternatives *all, const hr_pattern *factor, bool back)
{
    hr_algebra *algebra = all->algebra;
    hr_pattern_list rests = {0};
    if (has_alternative(all, factor)) {
        drop_alternative(all, factor);
        HR_PUSH(algebra->pool, &rests, hr_empty(algebra->store));
    }
    for (size_t i = all->list.count; i-- > 0;) {
        const hr_pattern *whole = all->list.at[i];
        if (end_of(whole, back) != factor)
            continue;
        HR_PUSH(
            algebra->pool, &rests,
            hr_pattern_join(algebra->store, HR_SEQUENCE, whole->parts + !back, whole->count - 1));
        drop_alternative(all, whole);
    }
    const hr_pattern *rest = hr_algebra_choice(algebra, rests.at, rests.count);
    add_alternative(all, back ? hr_algebra_then(algebra, rest, factor)
                              : hr_algebra_then(algebra, factor, rest));
}

/* Takes out the first or last factor whose sharing saves most. */
static bool share_factor(struct alternatives *all)
{
    const hr_pattern *best = NULL;
    uint64_t most = 0;
    bool best_back = false;
    for (int back = 0; back < 2; back++) {
        HR_EACH (i, &all->list) {
            const hr_pattern *factor = end_of(all->list.at[i], back);
            if (!factor)
                continue;
            uint64_t others = has_alternative(all, factor);
            for (size_t j = i + 1; j < all->list.count; j++)
                others += end_of(all->list.at[j], back) == factor;
            uint64_t saving = others * hr_algebra_measure(all->algebra, factor)->cost;
            if (saving > most) {
                most = saving;
                best = factor;
                best_back = back;
            }
        }
    }
    if (best)
        take_out(all, best, best_back);
    return best != NULL;
}

static uint64_t place_of(hr_algebra *algebra, const hr_pattern *pattern)
{
    return (uint64_t)hr_algebra_measure(algebra, pattern)->first_letter << 32 | pattern->id;
}

const hr_pattern *hr_algebra_choice(hr_algebra *algebra, const hr_pattern *const *parts,
                                    size_t count)
{
    struct alternatives all = {.algebra = algebra};
    for (size_t i = 0; i < count; i++) {
        if (!parts[i])
            return NULL;
        add_alternative(&all, parts[i]);
    }
    while (join_counts(&all) || share_factor(&all))
        continue;
    const hr_pattern **at = all.list.at;
    HR_EACH (i, &all.list) {
        const hr_pattern *moved = at[i];
        size_t j = i;
        for (; j > 0 && place_of(algebra, at[j - 1]) > place_of(algebra, moved); j--)
            at[j] = at[j - 1];
        at[j] = moved;
    }
    /* (a* | b*) rather than (a+ | b*) or (a+ | b+)?. */
    for (size_t i = 0; all.optional && i < all.list.count; i++)
        if (at[i]->kind == HR_REPEAT && at[i]->min == 1)
            at[i] = hr_repeat(algebra->store, at[i], 0, 1);
    const hr_pattern *choice = hr_pattern_join(algebra->store, HR_CHOICE, at, all.list.count);
    return all.optional ? hr_repeat(algebra->store, choice, 0, 1) : choice;
}

const hr_pattern *hr_algebra_either(hr_algebra *algebra, const hr_pattern *a, const hr_pattern *b)
{
    return hr_algebra_choice(algebra, (const hr_pattern *[]){a, b}, 2);
}
