/* SPDX-License-Identifier: MIT */
/* The anchor's rules are changed in place, which is right wherever they are used, as the unfolding
 * has told the places apart. Below the anchor the product makes variants. */
#include "infer/assertions/product.h"

#include "model/rewrite.h"
#include "model/tidy.h"

/* Assertions that each need a choice multiply each other's. These limits, in nodes of content,
 * keep a model readable and quick to load. */
enum {
    MOST_GROWTH_AT_ONCE = 1500,
    MOST_GROWTH = 30000,
    MOST_NEW_RULES = 2000 /* at once, used or not */
};

struct saved_rule {
    size_t index;
    hr_rule rule;
};

hr_narrowing *hr_narrowing_new(hr_pool *pool, const hr_unfolding *unfolding)
{
    hr_narrowing *narrowing = HR_NEW(pool, hr_narrowing);
    size_t count = unfolding->placements.count;
    *narrowing =
        (hr_narrowing){.pool = pool,
                       .unfolding = unfolding,
                       .model = hr_model_copy(pool, unfolding->model, &(hr_copy_options){0}),
                       .variants = HR_ARRAY(pool, hr_index_list, count),
                       .narrowed = HR_ARRAY(pool, bool, count),
                       .used_pool = hr_pool_new(pool)};
    for (size_t i = 0; i < count; i++) {
        HR_PUSH(pool, &narrowing->placement, i);
        HR_PUSH(pool, &narrowing->variants[i], i);
    }
    return narrowing;
}

static uint64_t size_of(hr_narrowing *narrowing, const hr_pattern *pattern)
{
    const hr_slot *known = hr_map_find(&narrowing->sizes, pattern->id);
    if (known)
        return known->number;
    uint64_t size = 1;
    for (size_t i = 0; i < pattern->count && size < UINT32_MAX; i++)
        size += size_of(narrowing, pattern->parts[i]);
    return hr_map_slot(narrowing->pool, &narrowing->sizes, pattern->id)->number = size;
}

static void find_used(hr_narrowing *narrowing)
{
    if (narrowing->used)
        return;
    const hr_model *model = narrowing->model;
    hr_pool *pool = narrowing->used_pool;
    hr_pool_clear(pool);
    narrowing->used = HR_ARRAY(pool, bool, model->rules.count);
    narrowing->size = 0;
    bool *seen = HR_ARRAY(pool, bool, hr_patterns_count(model->patterns));
    hr_pattern_list stack = {0};
    HR_PUSH(pool, &stack, model->start);
    while (stack.count) {
        const hr_pattern *pattern = stack.at[--stack.count];
        if (seen[pattern->id])
            continue;
        seen[pattern->id] = true;
        if (pattern->kind == HR_SYMBOL) {
            narrowing->used[pattern->index] = true;
            narrowing->size += size_of(narrowing, model->rules.at[pattern->index].content);
            HR_PUSH(pool, &stack, model->rules.at[pattern->index].content);
        }
        HR_EACH (i, pattern)
            if (!seen[pattern->parts[i]->id])
                HR_PUSH(pool, &stack, pattern->parts[i]);
    }
}

static void undo(hr_narrowing *narrowing, const struct saved_rule *saved, size_t count,
                 size_t rules)
{
    for (size_t i = 0; i < count; i++)
        narrowing->model->rules.at[saved[i].index] = saved[i].rule;
    while (narrowing->placement.count > rules)
        narrowing->variants[narrowing->placement.at[--narrowing->placement.count]].count--;
    narrowing->model->rules.count = rules;
}

/* An anchor may stand below itself, so the variants that this makes are anchors too. */
hr_narrowed hr_narrow(hr_narrowing *narrowing, size_t anchor, const hr_monitor *monitor,
                      size_t assertion, bool may_branch)
{
    hr_model *model = narrowing->model;
    const hr_index_list *variants = &narrowing->variants[anchor];
    hr_product product = {.pool = hr_pool_new(narrowing->pool),
                          .narrowing = narrowing,
                          .model = model,
                          .monitor = monitor,
                          .assertion = assertion,
                          .may_branch = may_branch};
    if (!hr_product_begin(&product))
        hr_product_note(&product, HR_NARROWED_TOO_LARGE);
    if (may_branch || variants->count > 1)
        find_used(narrowing);
    size_t rules = model->rules.count;
    uint64_t size = narrowing->size;
    const bool *used = variants->count > 1 ? narrowing->used : NULL;
    HR_VEC(struct saved_rule) saved = {0};
    for (size_t i = 0; i < variants->count && !hr_product_failed(&product); i++) {
        size_t index = variants->at[i];
        if (used && index < rules && !used[index])
            continue;
        hr_rule rule = hr_product_restrict_rule(&product, monitor->footprint->spots.at[0], index,
                                                monitor->accepting);
        if (rule.content != model->rules.at[index].content)
            HR_PUSH(product.pool, &saved, (struct saved_rule){index, model->rules.at[index]});
        model->rules.at[index] = rule;
        if (model->rules.count - rules > MOST_NEW_RULES)
            hr_product_note(&product, HR_NARROWED_TOO_LARGE);
    }
    if (model->rules.count > rules || may_branch)
        narrowing->used = NULL;
    if (may_branch && !hr_product_failed(&product)) {
        find_used(narrowing);
        uint64_t growth = narrowing->size > size ? narrowing->size - size : 0;
        if (growth > MOST_GROWTH_AT_ONCE || narrowing->growth + growth > MOST_GROWTH)
            hr_product_note(&product, HR_NARROWED_TOO_LARGE);
        else
            narrowing->growth += growth;
    }
    if (hr_product_failed(&product)) {
        undo(narrowing, saved.at, saved.count, rules);
        narrowing->used = NULL;
    } else if (saved.count) {
        narrowing->narrowed[anchor] = true;
        narrowing->changes++;
    }
    hr_pool_free(product.pool);
    return product.outcome;
}

struct finisher {
    const hr_narrowing *narrowing;
    bool *changed; /* by rule: in itself or below */
};

static const hr_pattern *restore_leaf(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    const struct finisher *finisher = user;
    hr_patterns *store = finisher->narrowing->model->patterns;
    if (pattern->kind != HR_SYMBOL || finisher->changed[pattern->index])
        return hr_pattern_with(store, pattern, parts);
    return hr_pattern_leaf(store, HR_SYMBOL,
                           finisher->narrowing->unfolding->placements.at[pattern->index].origin);
}

/* A placement has changed if it has other content, or if one below it has changed. */
static bool *find_changed(const hr_narrowing *narrowing, hr_pool *pool)
{
    const hr_unfolding *unfolding = narrowing->unfolding;
    const hr_model *model = narrowing->model;
    bool *changed = HR_ARRAY(pool, bool, model->rules.count);
    hr_index_list queue = {0};
    for (size_t i = unfolding->first; i < model->rules.count; i++) {
        changed[i] = i >= unfolding->placements.count || narrowing->narrowed[i];
        if (changed[i] && i < unfolding->placements.count)
            HR_PUSH(pool, &queue, i);
    }
    HR_EACH (i, &queue) {
        const hr_index_list *parents = &unfolding->placements.at[queue.at[i]].parents;
        HR_EACH (k, parents) {
            if (!changed[parents->at[k]])
                HR_PUSH(pool, &queue, parents->at[k]);
            changed[parents->at[k]] = true;
        }
    }
    return changed;
}

hr_model *hr_narrowing_finish(hr_narrowing *narrowing, hr_pool *parent)
{
    hr_model *model = narrowing->model;
    hr_pool *pool = hr_pool_new(narrowing->pool);
    struct finisher finisher = {narrowing, find_changed(narrowing, pool)};
    hr_rewriter rewriter = {.pool = pool, .rebuild = restore_leaf, .user = &finisher};
    model->start = hr_rewrite(&rewriter, model->start);
    narrowing->used = NULL;
    find_used(narrowing);
    size_t *numbers = HR_ARRAY(pool, size_t, model->rules.count), kept = 0;
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        bool is_own = i < narrowing->unfolding->first;
        numbers[i] = is_own || (finisher.changed[i] && narrowing->used[i]) ? kept++ : HR_DROPPED;
        if (is_own || numbers[i] == HR_DROPPED)
            continue;
        rule->content = hr_rewrite(&rewriter, rule->content);
        rule->departs = false;
        rule->declared = rule->typing.type ? rule->declared : NULL;
    }
    return hr_model_tidy(parent,
                         hr_model_copy(pool, model, &(hr_copy_options){.numbers = numbers}));
}
