/* SPDX-License-Identifier: MIT */
#include "model/rewrite.h"

#include "value/value.h"

#include <string.h>

const hr_pattern *hr_rewrite(hr_rewriter *rewriter, const hr_pattern *pattern)
{
    const hr_pattern *result = hr_map_get(&rewriter->done, pattern->id);
    if (result)
        return result;
    const hr_pattern **parts = HR_ARRAY(rewriter->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern)
        parts[i] = hr_rewrite(rewriter, pattern->parts[i]);
    result = rewriter->rebuild(rewriter->user, pattern, parts);
    hr_map_slot(rewriter->pool, &rewriter->done, pattern->id)->constant = result;
    return result;
}

void hr_rewrite_rules(hr_rewriter *rewriter, hr_model *model)
{
    HR_EACH (i, &model->rules) {
        const hr_pattern *content = hr_rewrite(rewriter, model->rules.at[i].content);
        model->rules.at[i].content = content;
    }
}

const hr_pattern *hr_pattern_with(hr_patterns *store, const hr_pattern *pattern,
                                  const hr_pattern *const *parts)
{
    if (pattern->count == 0)
        return hr_pattern_leaf(store, pattern->kind, pattern->index);
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(store, parts[0], pattern->min, pattern->max);
    return hr_pattern_join(store, pattern->kind, parts, pattern->count);
}

bool hr_pattern_has(const hr_pattern *pattern, hr_pattern_kind kind)
{
    HR_EACH (i, pattern)
        if (hr_pattern_has(pattern->parts[i], kind))
            return true;
    return pattern->kind == kind;
}

static void add_distinct(hr_pool *pool, const hr_pattern *pattern, hr_pattern_kind kind,
                         hr_map *seen, hr_pattern_list *leaves)
{
    if ((pattern->count == 0 && pattern->kind != kind) || !hr_map_add(pool, seen, pattern->id))
        return;
    if (pattern->kind == kind)
        HR_PUSH(pool, leaves, pattern);
    HR_EACH (i, pattern)
        add_distinct(pool, pattern->parts[i], kind, seen, leaves);
}

hr_pattern_list hr_pattern_distinct(hr_pool *pool, const hr_pattern *pattern, hr_pattern_kind kind)
{
    hr_pattern_list leaves = {0};
    add_distinct(pool, pattern, kind, &(hr_map){0}, &leaves);
    return leaves;
}

static void add_leaves(hr_pool *pool, hr_pool *scratch, hr_map *seen, const hr_pattern *pattern,
                       hr_pattern_list *leaves)
{
    if (!hr_map_add(scratch, seen, pattern->id))
        return;
    if (hr_pattern_is_leaf(pattern))
        HR_PUSH(pool, leaves, pattern);
    HR_EACH (i, pattern)
        add_leaves(pool, scratch, seen, pattern->parts[i], leaves);
}

const hr_pattern_list *hr_pattern_cached_leaves(hr_pool *pool, hr_map *cache,
                                                const hr_pattern *pattern)
{
    hr_pattern_list *leaves = hr_map_get(cache, pattern->id);
    if (leaves)
        return leaves;
    hr_pool *scratch = hr_pool_new(pool);
    leaves = HR_NEW(pool, hr_pattern_list);
    add_leaves(pool, scratch, &(hr_map){0}, pattern, leaves);
    hr_pool_free(scratch);
    hr_map_slot(pool, cache, pattern->id)->pointer = leaves;
    return leaves;
}

bool hr_pattern_only_attributes(const hr_pattern *pattern)
{
    if (!pattern->has_attributes)
        return false;
    for (size_t i = pattern->count; i-- > 0;)
        if (!hr_pattern_only_attributes(pattern->parts[i]))
            return false;
    return true;
}

void hr_pattern_parts(hr_pool *pool, const hr_pattern *pattern, hr_pattern_kind kind,
                      hr_pattern_list *parts)
{
    if (pattern->kind == kind) {
        HR_EACH (i, pattern)
            HR_PUSH(pool, parts, pattern->parts[i]);
    } else if (pattern->kind != (kind == HR_CHOICE ? HR_NOTHING : HR_EMPTY)) {
        HR_PUSH(pool, parts, pattern);
    }
}

const hr_pattern *hr_pattern_split(hr_pool *pool, hr_patterns *store, const hr_pattern *pattern,
                                   hr_pattern_list *attributes)
{
    if (!pattern->has_attributes)
        return pattern;
    bool many = pattern->kind == HR_SEQUENCE;
    size_t height = hr_patterns_height(store);
    for (size_t i = 0; i < (many ? pattern->count : 1); i++) {
        const hr_pattern *part = many ? pattern->parts[i] : pattern;
        if (hr_pattern_only_attributes(part))
            HR_PUSH(pool, attributes, part);
        else
            hr_patterns_push(store, part);
    }
    return hr_patterns_join_above(store, HR_SEQUENCE, height, false);
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_classes(const hr_name_class *a, const hr_name_class *b)
{
    if (!a->name || !b->name)
        return a->name || b->name ? ORDER(!a->name, !b->name)
                                  : ORDER(hr_name_class_hash(a), hr_name_class_hash(b));
    int order = strcmp(a->name->local, b->name->local);
    return order ? order : strcmp(a->name->uri, b->name->uri);
}

static const char *first_literal(const hr_value *value)
{
    return value->count && value->forms[0].literals.count ? value->forms[0].literals.at[0] : "";
}

static int compare_values(const hr_value *a, const hr_value *b)
{
    int order = strcmp(first_literal(a), first_literal(b));
    return order ? order : ORDER(a->hash, b->hash);
}

static int compare_leaves(const hr_model *model, const hr_pattern *a, const hr_pattern *b)
{
    static const int rank[] = {[HR_TEXT] = 1, [HR_ATTRIBUTE] = 2, [HR_VALUE] = 3, [HR_SYMBOL] = 4};
    if (a->kind != b->kind)
        return ORDER(rank[a->kind], rank[b->kind]);
    int order = 0;
    if (a->kind == HR_VALUE) {
        order = compare_values(model->values.at[a->index], model->values.at[b->index]);
    } else if (a->kind == HR_SYMBOL) {
        order = compare_classes(&model->rules.at[a->index].names, &model->rules.at[b->index].names);
    } else if (a->kind == HR_ATTRIBUTE) {
        const hr_attribute *x = &model->attributes.at[a->index],
                           *y = &model->attributes.at[b->index];
        order = compare_classes(&x->names, &y->names);
        if (!order)
            order = compare_values(model->values.at[x->value], model->values.at[y->value]);
    }
    return order ? order : ORDER(a->index, b->index);
}

static const hr_pattern *first_leaf(const hr_pattern *pattern)
{
    while (pattern->count)
        pattern = pattern->parts[0];
    return pattern;
}

static int compare_patterns(const hr_model *model, const hr_pattern *a, const hr_pattern *b)
{
    if (a == b)
        return 0;
    int order = compare_leaves(model, first_leaf(a), first_leaf(b));
    if (!order)
        order = ORDER(a->kind, b->kind);
    for (size_t i = 0; !order && i < a->count && i < b->count; i++)
        order = compare_patterns(model, a->parts[i], b->parts[i]);
    if (!order)
        order = ORDER(a->count, b->count);
    if (!order)
        order = ORDER(a->min, b->min);
    return order ? order : ORDER(a->max, b->max);
}

struct sorted_part {
    const hr_model *model;
    const hr_pattern *pattern;
    int rank;
};

static int compare_parts(const void *a, const void *b)
{
    const struct sorted_part *x = a, *y = b;
    return x->rank != y->rank ? ORDER(x->rank, y->rank)
                              : compare_patterns(x->model, x->pattern, y->pattern);
}

/* A required keyword often tells the branches of a choice apart, so it leads. */
static int attribute_rank(const hr_model *model, const hr_pattern *pattern)
{
    if (pattern->kind != HR_ATTRIBUTE)
        return 1 + pattern->nullable;
    const hr_value *value = model->values.at[model->attributes.at[pattern->index].value];
    return value->count != 1 || !value->forms[0].literals.count;
}

void hr_pattern_sort(hr_pool *pool, const hr_model *model, hr_pattern_list *parts,
                     bool required_first)
{
    if (parts->count < 2)
        return;
    struct sorted_part *sorted = HR_ARRAY(pool, struct sorted_part, parts->count);
    HR_EACH (i, parts)
        sorted[i] = (struct sorted_part){model, parts->at[i],
                                         required_first ? attribute_rank(model, parts->at[i]) : 0};
    hr_sort(sorted, parts->count, sizeof *sorted, compare_parts);
    HR_EACH (i, parts)
        parts->at[i] = sorted[i].pattern;
}

static const hr_pattern *arrange_choice(hr_pool *pool, const hr_model *model, hr_patterns *store,
                                        const hr_pattern_list *parts)
{
    const hr_pattern *whole = hr_pattern_join(store, HR_CHOICE, parts->at, parts->count);
    bool optional = whole->kind == HR_REPEAT && whole->max == 1;
    hr_pattern_list flat = {0};
    hr_pattern_parts(pool, optional ? whole->parts[0] : whole, HR_CHOICE, &flat);
    hr_pattern_sort(pool, model, &flat, false);
    return hr_repeat(store, hr_pattern_join(store, HR_CHOICE, flat.at, flat.count), !optional, 1);
}

const hr_pattern *hr_pattern_arrange(hr_pool *pool, const hr_model *model, hr_patterns *store,
                                     hr_pattern_kind kind, const hr_pattern_list *parts)
{
    if (kind == HR_CHOICE)
        return arrange_choice(pool, model, store, parts);
    hr_pattern_list attributes = {0}, rest = {0};
    HR_EACH (i, parts)
        hr_pattern_parts(pool, hr_pattern_split(pool, store, parts->at[i], &attributes), kind,
                         &rest);
    hr_pattern_sort(pool, model, &attributes, true);
    if (kind == HR_INTERLEAVE)
        hr_pattern_sort(pool, model, &rest, false);
    HR_PUSH(pool, &attributes, hr_pattern_join(store, kind, rest.at, rest.count));
    return hr_pattern_join(store, HR_SEQUENCE, attributes.at, attributes.count);
}
