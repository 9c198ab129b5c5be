/* SPDX-License-Identifier: MIT */
#include "model/tidy.h"

#include "base/hash.h"
#include "model/rewrite.h"
#include "model/types.h"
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

/* By rule: whether some element matches it, or would by the schema. */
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
                (can_match(model, live, rule->content) ||
                 (rule->departs && can_match(model, live, rule->declared))))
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

/* Rules that the schema tells apart stay apart, though their places in it do not count. */
static uint64_t hash_beside_content(const hr_rule *rule)
{
    const hr_typing *typing = &rule->typing;
    uint64_t facts[] = {hr_name_class_hash(&rule->names),
                        rule->refuses,
                        hr_annotation_hash(&rule->about),
                        typing->type ? typing->type->index + 1 : 0,
                        typing->dispatch ? typing->dispatch->index + 1 : 0,
                        hr_hash_or_zero(typing->default_value),
                        hr_typing_flags(typing),
                        rule->departs ? rule->declared->id + 1 : 0,
                        rule->path_keys.count};
    uint64_t hash = 0;
    for (size_t i = 0; i < HR_COUNT(facts); i++)
        hash = hr_hash_mix(hash, facts[i]);
    HR_EACH (i, &rule->path_keys)
        hash = hr_hash_mix(hash, rule->path_keys.at[i]);
    HR_EACH (i, &rule->enforces)
        hash = hr_hash_mix(hash, rule->enforces.at[i].assertion);
    return hash;
}

/* Sets `first` to the coarsest bisimulation, and returns whether it merges any rules. */
static bool find_duplicates(hr_pool *pool, const hr_model *model, size_t *first)
{
    size_t count = model->rules.count;
    uint64_t *keys = HR_ARRAY(pool, uint64_t, count);
    HR_EACH (i, &model->rules)
        keys[i] = hash_beside_content(&model->rules.at[i]);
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

static hr_model *renumber(hr_pool *parent, const hr_model *from, const size_t *numbers,
                          bool simplify)
{
    return hr_model_copy(parent, from,
                         &(hr_copy_options){.numbers = numbers, .simplify = simplify});
}

struct walk {
    hr_pool *pool;
    const hr_model *model;
    size_t *numbers;
    HR_VEC(size_t) rules; /* in the order in which they were reached */
    bool *seen, *seen_types, *seen_dispatches;
    hr_pattern_list stack;
};

static void reach(struct walk *walk, const hr_pattern *from)
{
    HR_PUSH(walk->pool, &walk->stack, from);
    while (walk->stack.count) {
        const hr_pattern *pattern = walk->stack.at[--walk->stack.count];
        if (walk->seen[pattern->id])
            continue;
        walk->seen[pattern->id] = true;
        if (pattern->kind == HR_SYMBOL) {
            walk->numbers[pattern->index] = walk->rules.count;
            HR_PUSH(walk->pool, &walk->rules, pattern->index);
            HR_PUSH(walk->pool, &walk->stack, walk->model->rules.at[pattern->index].content);
        }
        for (size_t i = pattern->count; i-- > 0;)
            HR_PUSH(walk->pool, &walk->stack, pattern->parts[i]);
    }
}

static void reach_type(struct walk *walk, const hr_type *type)
{
    for (; type && !walk->seen_types[type->index]; type = type->base) {
        walk->seen_types[type->index] = true;
        reach(walk, type->content);
    }
}

/* By rule: its place in a depth-first walk from the start, or HR_DROPPED. After those that
 * documents can use come the rules that only the schema's statements need. */
static size_t *document_order(hr_pool *pool, const hr_model *model)
{
    struct walk walk = {.pool = pool,
                        .model = model,
                        .numbers = HR_ARRAY(pool, size_t, model->rules.count),
                        .seen = HR_ARRAY(pool, bool, hr_patterns_count(model->patterns)),
                        .seen_types = HR_ARRAY(pool, bool, model->types.count),
                        .seen_dispatches = HR_ARRAY(pool, bool, model->dispatches.count)};
    HR_EACH (i, &model->rules)
        walk.numbers[i] = HR_DROPPED;
    reach(&walk, model->start);
    HR_EACH (i, &walk.rules) {
        const hr_rule *rule = &model->rules.at[walk.rules.at[i]];
        const hr_dispatch *dispatch = rule->typing.dispatch;
        if (rule->declared)
            reach(&walk, rule->declared);
        reach_type(&walk, rule->typing.type);
        if (!dispatch || walk.seen_dispatches[dispatch->index])
            continue;
        walk.seen_dispatches[dispatch->index] = true;
        HR_EACH (j, &dispatch->cases)
            reach_type(&walk, dispatch->cases.at[j]);
    }
    return walk.numbers;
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
    model = renumber(pool, model, fates, true);
    /* Merged rules can make patterns simpler, and simpler patterns more rules alike. */
    while (find_duplicates(pool, model, numbers)) {
        count = 0;
        HR_EACH (i, &model->rules)
            numbers[i] = numbers[i] == i ? count++ : numbers[numbers[i]];
        follow(fates, given, numbers);
        model = renumber(pool, model, numbers, true);
    }
    numbers = document_order(pool, model);
    follow(fates, given, numbers);
    hr_model *tidy = renumber(parent, model, numbers, false);
    hr_pool_free(pool);
    return tidy;
}

hr_model *hr_model_tidy(hr_pool *parent, const hr_model *model)
{
    return hr_model_tidy_traced(parent, model, NULL);
}
