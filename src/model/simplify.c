/* SPDX-License-Identifier: MIT */
/* The rules for repeats leave patterns with attributes alone: an attribute has no position, so it
 * belongs to no particular round of a repeat. */
#include "model/simplify.h"

#include "value/value.h"

#include <string.h>

static bool is_plain_enumeration(const hr_form *form)
{
    return form->literals.count && hr_form_is_plain(form);
}

static bool add_literals(hr_pool *pool, hr_form *into, const hr_form *from)
{
    if (!is_plain_enumeration(into) || !is_plain_enumeration(from) || into->space != from->space ||
        into->fifth_edition != from->fifth_edition || strcmp(into->type, from->type) != 0)
        return false;
    hr_strings all = {0};
    HR_EACH (i, &into->literals)
        HR_PUSH(pool, &all, into->literals.at[i]);
    HR_EACH (i, &from->literals)
        if (!hr_strings_contain(&into->literals, from->literals.at[i]))
            HR_PUSH(pool, &all, from->literals.at[i]);
    hr_sort(all.at, all.count, sizeof *all.at, hr_compare_strings);
    into->literals = all;
    return true;
}

static bool has_form(hr_pool *pool, const hr_value *value, const hr_form *form)
{
    uint64_t hash = hr_value_new(pool, form, 1)->hash;
    HR_EACH (i, value)
        if (strcmp(value->forms[i].type, form->type) == 0 &&
            hr_value_new(pool, &value->forms[i], 1)->hash == hash)
            return true;
    return false;
}

static const hr_value *unite_forms(hr_pool *pool, const hr_value *a, const hr_value *b)
{
    if (a->hash == b->hash || hr_value_is_any(a))
        return a;
    if (hr_value_is_any(b))
        return b;
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, a)
        HR_PUSH(pool, &forms, a->forms[i]);
    HR_EACH (i, b) {
        bool merged = false;
        for (size_t j = 0; j < forms.count && !merged; j++)
            merged = add_literals(pool, &forms.at[j], &b->forms[i]);
        if (!merged && !has_form(pool, a, &b->forms[i]))
            HR_PUSH(pool, &forms, b->forms[i]);
    }
    return hr_value_new(pool, forms.at, forms.count);
}

const hr_value *hr_values_united(hr_pool *pool, const hr_value *a, const hr_value *b)
{
    const hr_value *united = unite_forms(pool, a, b);
    if (a->full_hash == b->full_hash || (!a->notes.declared && !b->notes.declared))
        return united;
    hr_value_notes notes = {.declared =
                                unite_forms(pool, hr_value_declared(a), hr_value_declared(b))};
    return hr_value_noted(pool, united, &notes);
}

static bool is_star(const hr_pattern *pattern)
{
    return pattern->kind == HR_REPEAT && pattern->min == 0 && pattern->max == HR_UNBOUNDED;
}

/* Whether each match is at most one item, or text. */
static bool is_single(const hr_pattern *pattern)
{
    if (pattern->kind != HR_CHOICE)
        return pattern->kind == HR_SYMBOL || pattern->kind == HR_TEXT;
    HR_EACH (i, pattern)
        if (!is_single(pattern->parts[i]))
            return false;
    return true;
}

static bool has_single_parts(const hr_pattern *pattern)
{
    HR_EACH (i, pattern) {
        const hr_pattern *part = pattern->parts[i];
        if (!is_single(part->kind == HR_REPEAT && part->min <= 1 ? part->parts[0] : part))
            return false;
    }
    return true;
}

/* Appends alternatives whose choice, repeated without bound, is the pattern repeated so. */
static void add_rounds(hr_pool *pool, const hr_pattern *pattern, hr_pattern_list *rounds)
{
    bool opens = pattern->kind == HR_CHOICE || (pattern->kind == HR_REPEAT && pattern->min <= 1) ||
                 (pattern->kind == HR_SEQUENCE && pattern->nullable) ||
                 (pattern->kind == HR_INTERLEAVE && pattern->nullable && has_single_parts(pattern));
    if (!opens)
        HR_PUSH(pool, rounds, pattern);
    for (size_t i = 0; opens && i < pattern->count; i++)
        add_rounds(pool, pattern->parts[i], rounds);
}

const hr_pattern *hr_simple_repeat(hr_simplifier *simplifier, const hr_pattern *part, uint32_t min,
                                   uint32_t max)
{
    hr_patterns *store = simplifier->model->patterns;
    const hr_pattern *whole = hr_repeat(store, part, min, max);
    if (whole->kind != HR_REPEAT || whole->max != HR_UNBOUNDED || whole->min > 1 ||
        whole->has_attributes)
        return whole;
    hr_pattern_list rounds = {0};
    add_rounds(simplifier->pool, whole->parts[0], &rounds);
    part = hr_pattern_arrange(simplifier->pool, simplifier->model, store, HR_CHOICE, &rounds);
    return hr_repeat(store, part, !whole->nullable, HR_UNBOUNDED);
}

struct counted {
    const hr_pattern *base;
    uint64_t min, max;
};

static struct counted as_counted(const hr_pattern *pattern)
{
    if (pattern->kind == HR_REPEAT)
        return (struct counted){pattern->parts[0], pattern->min, pattern->max};
    return (struct counted){pattern, 1, 1};
}

/* The two neighbours as one repeat, or NULL. */
static const hr_pattern *add_counts(hr_patterns *store, hr_pattern_kind kind, const hr_pattern *a,
                                    const hr_pattern *b)
{
    struct counted x = as_counted(a), y = as_counted(b);
    if (x.base != y.base || a->has_attributes)
        return NULL;
    if (kind == HR_INTERLEAVE && a->kind != HR_TEXT && (x.base->nullable || !is_single(x.base)))
        return NULL;
    /* "a, a" reads better than a count. */
    if (a->kind != HR_REPEAT && b->kind != HR_REPEAT && a->kind != HR_TEXT)
        return NULL;
    bool unbounded = x.max == HR_UNBOUNDED || y.max == HR_UNBOUNDED;
    if (x.min + y.min >= HR_UNBOUNDED || (!unbounded && x.max + y.max >= HR_UNBOUNDED))
        return NULL;
    return hr_repeat(store, x.base, (uint32_t)(x.min + y.min),
                     unbounded ? HR_UNBOUNDED : (uint32_t)(x.max + y.max));
}

static hr_pattern_list merge_neighbours(hr_simplifier *simplifier, hr_pattern_kind kind,
                                        const hr_pattern *pattern)
{
    hr_pattern_list parts = {0}, merged = {0};
    hr_pattern_parts(simplifier->pool, pattern, kind, &parts);
    HR_EACH (i, &parts) {
        const hr_pattern *part = parts.at[i], *both;
        while (merged.count && (both = add_counts(simplifier->model->patterns, kind,
                                                  merged.at[merged.count - 1], part))) {
            part = both;
            merged.count--;
        }
        HR_PUSH(simplifier->pool, &merged, part);
    }
    return merged;
}

/* "text & a* & b*" is "(text | a | b)*". */
static bool is_free_mixture(const hr_pattern_list *parts)
{
    HR_EACH (i, parts) {
        const hr_pattern *part = parts->at[i];
        if (part->kind != HR_TEXT && !(is_star(part) && is_single(part->parts[0])))
            return false;
    }
    return parts->count > 1;
}

const hr_pattern *hr_simple_join(hr_simplifier *simplifier, hr_pattern_kind kind,
                                 const hr_pattern_list *parts)
{
    if (kind == HR_CHOICE)
        return hr_factor_choice(simplifier, parts);
    hr_pool *pool = simplifier->pool;
    hr_patterns *store = simplifier->model->patterns;
    hr_pattern_list all = {0};
    const hr_pattern *whole = hr_pattern_arrange(pool, simplifier->model, store, kind, parts);
    hr_pattern_list rest =
        merge_neighbours(simplifier, kind, hr_pattern_split(pool, store, whole, &all));
    const hr_pattern *children = hr_pattern_join(store, kind, rest.at, rest.count);
    if (kind == HR_INTERLEAVE && is_free_mixture(&rest))
        children = hr_simple_repeat(simplifier, children, 0, HR_UNBOUNDED);
    HR_PUSH(pool, &all, children);
    return hr_pattern_join(store, HR_SEQUENCE, all.at, all.count);
}

const hr_pattern *hr_simple_rebuild(void *user, const hr_pattern *pattern,
                                    const hr_pattern *const *parts)
{
    hr_simplifier *simplifier = user;
    if (pattern->count == 0)
        return hr_pattern_with(simplifier->model->patterns, pattern, parts);
    if (pattern->kind == HR_REPEAT)
        return hr_simple_repeat(simplifier, parts[0], pattern->min, pattern->max);
    hr_pattern_list list = {.at = (const hr_pattern **)parts, .count = pattern->count};
    return hr_simple_join(simplifier, pattern->kind, &list);
}
