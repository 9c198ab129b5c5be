/* SPDX-License-Identifier: MIT */
#include "model/tidy.h"

#include "base/hash.h"
#include "model/simplify.h"
#include "value/value.h"

static bool can_match(const hr_model *model, const bool *live, const hr_pattern *pattern)
{
    if (pattern->nullable)
        return true;
    switch (pattern->kind) {
    case HR_NOTHING:
        return false;
    case HR_SYMBOL:
        return live[pattern->index];
    case HR_VALUE:
        return model->values.at[pattern->index]->count > 0;
    case HR_ATTRIBUTE:
        return model->values.at[model->attributes.at[pattern->index].value]->count > 0;
    default:
        break;
    }
    bool one_will_do = pattern->kind == HR_CHOICE;
    HR_EACH (i, pattern)
        if (can_match(model, live, pattern->parts[i]) == one_will_do)
            return one_will_do;
    return !one_will_do;
}

/* By rule: whether some element matches it. */
static bool *live_rules(hr_pool *pool, const hr_model *model)
{
    size_t count = model->rules.count;
    bool *live = HR_ARRAY(pool, bool, count);
    /* Passes in both directions settle a long chain of rules at once, whichever way it runs. */
    for (bool changed = true, backwards = true; changed; backwards = !backwards) {
        changed = false;
        for (size_t step = 0; step < count; step++) {
            size_t i = backwards ? count - 1 - step : step;
            const hr_rule *rule = &model->rules.at[i];
            if (!live[i] && (rule->names.name || rule->names.others || rule->names.uris.count) &&
                can_match(model, live, rule->content))
                changed = live[i] = true;
        }
    }
    return live;
}

struct likeness {
    hr_patterns *store;
    const size_t *first; /* by rule: the first rule of its class */
};

static const hr_pattern *by_class(void *user, const hr_pattern *pattern,
                                  const hr_pattern *const *parts)
{
    const struct likeness *likeness = user;
    if (pattern->kind == HR_SYMBOL)
        return hr_pattern_leaf(likeness->store, HR_SYMBOL, likeness->first[pattern->index]);
    const hr_pattern *whole = hr_pattern_with(likeness->store, pattern, parts);
    if (whole->kind != HR_CHOICE && whole->kind != HR_INTERLEAVE)
        return whole;
    size_t height = hr_patterns_height(likeness->store);
    hr_patterns_push(likeness->store, whole);
    return hr_patterns_join_above(likeness->store, whole->kind, height, true);
}

/* Puts rules with equal keys in one class. Returns the number of classes. */
static size_t partition(hr_pool *pool, const uint64_t *keys, size_t count, size_t *first)
{
    hr_map known = {0};
    size_t classes = 0;
    for (size_t i = 0; i < count; i++) {
        hr_slot *slot = hr_map_slot(pool, &known, keys[i]);
        if (!slot->number) {
            slot->number = i + 1;
            classes++;
        }
        first[i] = slot->number - 1;
    }
    return classes;
}

/* Sets `first` to the coarsest bisimulation, and returns whether it merges any rules. */
static bool find_duplicates(hr_pool *pool, const hr_model *model, size_t *first)
{
    size_t count = model->rules.count;
    uint64_t *keys = HR_ARRAY(pool, uint64_t, count);
    HR_EACH (i, &model->rules)
        keys[i] =
            hr_hash_mix(hr_name_class_hash(&model->rules.at[i].names), model->rules.at[i].refuses);
    size_t classes = partition(pool, keys, count, first);
    for (size_t before = 0; classes != before && classes < count;) {
        hr_pool *round = hr_pool_new(pool);
        struct likeness likeness = {hr_patterns_new(round), first};
        hr_rewriter rewriter = {.pool = round, .rebuild = by_class, .user = &likeness};
        HR_EACH (i, &model->rules)
            keys[i] =
                (uint64_t)first[i] << 32 | hr_rewrite(&rewriter, model->rules.at[i].content)->id;
        before = classes;
        classes = partition(round, keys, count, first);
        hr_pool_free(round);
    }
    return classes < count;
}

struct copy {
    const hr_model *from;
    hr_simplifier into;
    const size_t *numbers; /* by old rule: the new one, or HR_DROPPED */
    bool simplify;
};

static const hr_pattern *copy_pattern(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct copy *copy = user;
    const hr_model *from = copy->from;
    hr_model *model = copy->into.model;
    size_t index = HR_DROPPED;
    if (pattern->kind == HR_SYMBOL) {
        index = copy->numbers[pattern->index];
    } else if (pattern->kind == HR_VALUE) {
        if (from->values.at[pattern->index]->count)
            index = hr_model_add_value(model, from->values.at[pattern->index]);
    } else if (pattern->kind == HR_ATTRIBUTE) {
        const hr_attribute *attribute = &from->attributes.at[pattern->index];
        const hr_value *value = from->values.at[attribute->value];
        if (value->count)
            index = hr_model_add_attribute(model, &attribute->names, value);
    } else {
        return copy->simplify ? hr_simple_rebuild(&copy->into, pattern, parts)
                              : hr_pattern_with(model->patterns, pattern, parts);
    }
    return index == HR_DROPPED ? hr_nothing(model->patterns)
                               : hr_pattern_leaf(model->patterns, pattern->kind, index);
}

/* Of the rules that get one number, the first gives the content. */
static hr_model *renumber(hr_pool *parent, hr_pool *pool, const hr_model *from,
                          const size_t *numbers, bool simplify)
{
    size_t *sources = HR_ARRAY(pool, size_t, from->rules.count), count = 0;
    for (size_t i = from->rules.count; i-- > 0;) {
        if (numbers[i] != HR_DROPPED) {
            sources[numbers[i]] = i;
            count = numbers[i] < count ? count : numbers[i] + 1;
        }
    }
    hr_model *model = hr_model_new_like(parent, from);
    for (size_t i = 0; i < count; i++)
        hr_model_add_rule(model, &from->rules.at[sources[i]].names);
    struct copy copy = {from, {.pool = pool, .model = model}, numbers, simplify};
    hr_rewriter rewriter = {.pool = pool, .rebuild = copy_pattern, .user = &copy};
    model->start = hr_rewrite(&rewriter, from->start);
    for (size_t i = 0; i < count; i++) {
        model->rules.at[i].content = hr_rewrite(&rewriter, from->rules.at[sources[i]].content);
        model->rules.at[i].refuses = from->rules.at[sources[i]].refuses;
    }
    return model;
}

/* By rule: its place in a depth-first walk from the start, or HR_DROPPED. */
static size_t *document_order(hr_pool *pool, const hr_model *model)
{
    size_t *numbers = HR_ARRAY(pool, size_t, model->rules.count), next = 0;
    HR_EACH (i, &model->rules)
        numbers[i] = HR_DROPPED;
    bool *seen = HR_ARRAY(pool, bool, hr_patterns_count(model->patterns));
    hr_pattern_list stack = {0};
    HR_PUSH(pool, &stack, model->start);
    while (stack.count) {
        const hr_pattern *pattern = stack.at[--stack.count];
        if (seen[pattern->id])
            continue;
        seen[pattern->id] = true;
        if (pattern->kind == HR_SYMBOL) {
            numbers[pattern->index] = next++;
            HR_PUSH(pool, &stack, model->rules.at[pattern->index].content);
        }
        for (size_t i = pattern->count; i-- > 0;)
            HR_PUSH(pool, &stack, pattern->parts[i]);
    }
    return numbers;
}

static void follow(size_t *fates, size_t count, const size_t *numbers)
{
    for (size_t i = 0; i < count; i++)
        fates[i] = fates[i] == HR_DROPPED ? HR_DROPPED : numbers[fates[i]];
}

hr_model *hr_model_tidy_traced(hr_pool *parent, const hr_model *model, size_t *fates)
{
    hr_pool *pool = hr_pool_new(parent);
    const bool *live = live_rules(pool, model);
    size_t given = model->rules.count, count = 0, *numbers = HR_ARRAY(pool, size_t, given);
    fates = fates ? fates : HR_ARRAY(pool, size_t, given);
    for (size_t i = 0; i < given; i++)
        fates[i] = live[i] ? count++ : HR_DROPPED;
    model = renumber(pool, pool, model, fates, true);
    /* Merged rules can make patterns simpler, and simpler patterns more rules alike. */
    while (find_duplicates(pool, model, numbers)) {
        count = 0;
        HR_EACH (i, &model->rules)
            numbers[i] = numbers[i] == i ? count++ : numbers[numbers[i]];
        follow(fates, given, numbers);
        model = renumber(pool, pool, model, numbers, true);
    }
    numbers = document_order(pool, model);
    follow(fates, given, numbers);
    hr_model *tidy = renumber(parent, pool, model, numbers, false);
    hr_pool_free(pool);
    return tidy;
}

hr_model *hr_model_tidy(hr_pool *parent, const hr_model *model)
{
    return hr_model_tidy_traced(parent, model, NULL);
}
