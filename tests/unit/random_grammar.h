/* SPDX-License-Identifier: MIT */
/* Random models over a few names, as awkward as models get, and documents near their languages. */
#ifndef HR_TESTS_RANDOM_GRAMMAR_H
#define HR_TESTS_RANDOM_GRAMMAR_H

#include "model/model.h"
#include "value/value.h"

typedef struct dice {
    hr_pool *pool;
    hr_random random;
    hr_model *model;
    bool namespaces; /* and wildcards */
    hr_pattern_list made;
} dice;

static const char *const dice_words[] = {"x", "y", "7", "", " "};

static inline size_t roll(dice *d, size_t sides)
{
    return hr_random_below(&d->random, sides);
}

static inline const hr_name *random_name(dice *d, const char *letters)
{
    const char *uri = d->namespaces && roll(d, 4) == 0 ? "urn:n" : "";
    return hr_name_new(d->pool, uri, hr_strndup(d->pool, letters + roll(d, 4), 1));
}

static inline hr_name_class random_names(dice *d, const char *letters)
{
    if (!d->namespaces || roll(d, 10))
        return (hr_name_class){.name = random_name(d, letters)};
    hr_name_class names = {.others = roll(d, 2)};
    if (!names.others || roll(d, 2))
        HR_PUSH(d->pool, &names.uris, roll(d, 2) ? "" : "urn:n");
    const hr_name *except = random_name(d, letters);
    if (roll(d, 2) && hr_name_class_has(&names, except->uri, except->local))
        HR_PUSH(d->pool, &names.except, except);
    return names;
}

static inline const hr_value *random_value(dice *d)
{
    if (roll(d, 4) == 0)
        return hr_value_any(d->pool);
    if (roll(d, 4) == 0)
        return hr_value_new(d->pool, &(hr_form){.type = "integer", .space = HR_SPACE_COLLAPSE}, 1);
    hr_strings words = {0};
    HR_PUSH(d->pool, &words, dice_words[roll(d, 2)]);
    return hr_value_enumeration(d->pool, &words, HR_SPACE_COLLAPSE);
}

static inline const hr_pattern *random_leaf(dice *d)
{
    hr_patterns *store = d->model->patterns;
    size_t kind = roll(d, 16);
    if (kind == 0)
        return hr_pattern_leaf(store, HR_TEXT, 0);
    if (kind == 1)
        return hr_pattern_leaf(store, HR_VALUE, hr_model_add_value(d->model, random_value(d)));
    if (kind > 5)
        return hr_pattern_leaf(store, HR_SYMBOL, roll(d, d->model->rules.count));
    hr_name_class names = random_names(d, "pqrs");
    const hr_pattern *leaf = hr_pattern_leaf(
        store, HR_ATTRIBUTE, hr_model_add_attribute(d->model, &names, random_value(d)));
    return names.name ? leaf : hr_repeat(store, leaf, 0, HR_UNBOUNDED);
}

/* Earlier patterns come again, so that there is something to factor and to share. */
static inline const hr_pattern *random_pattern(dice *d, unsigned depth)
{
    static const uint32_t counts[][2] = {{0, 1}, {0, 1}, {0, 1},           {0, HR_UNBOUNDED},
                                         {0, 2}, {2, 3}, {1, HR_UNBOUNDED}};
    hr_patterns *store = d->model->patterns;
    if (d->made.count && depth < 2 && roll(d, 3) == 0)
        return d->made.at[roll(d, d->made.count)];
    const hr_pattern *pattern = random_leaf(d);
    if (depth > 0 && roll(d, 5)) {
        const hr_pattern *parts[3];
        size_t count = 2 + roll(d, 2);
        for (size_t i = 0; i < count; i++)
            parts[i] = random_pattern(d, depth - 1);
        pattern = hr_pattern_join(store, (hr_pattern_kind)(HR_CHOICE + roll(d, 3)), parts, count);
    }
    if (roll(d, 2)) {
        const uint32_t *count = counts[pattern->has_attributes ? 0 : roll(d, HR_COUNT(counts))];
        pattern = hr_repeat(store, pattern, count[0], count[1]);
    }
    if (depth == 0)
        HR_PUSH(d->pool, &d->made, pattern);
    return pattern;
}

static inline hr_model *random_grammar(dice *d)
{
    hr_model *model = d->model = hr_model_new(d->pool);
    for (size_t count = 2 + roll(d, 5); count > 0; count--) {
        hr_name_class names = random_names(d, "abcd");
        hr_model_add_rule(model, &names);
    }
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        if (i > 0 && roll(d, 5) == 0) {
            *rule = model->rules.at[roll(d, i)];
            continue;
        }
        const hr_pattern *content = random_pattern(d, (unsigned)roll(d, i ? 3 : 4));
        rule->content = hr_repeat(model->patterns, content, i == 0 || roll(d, 3) == 0, 1);
        if (roll(d, 5) == 0 && i > 0)
            *rule = (hr_rule){.names = rule->names,
                              .content = hr_empty(model->patterns),
                              .refuses = roll(d, 2) ? HR_REFUSES_SPACE : 0};
    }
    model->start = hr_pattern_leaf(model->patterns, HR_SYMBOL, 0);
    return model;
}

static inline const hr_name *name_near(dice *d, const hr_name_class *names, const char *letters)
{
    return names->name && roll(d, 40) ? names->name : random_name(d, letters);
}

static inline const char *text_near(dice *d, size_t value)
{
    const char *example = hr_value_example(d->pool, d->model->values.at[value]);
    return roll(d, 12) ? example : dice_words[roll(d, HR_COUNT(dice_words))];
}

static inline const hr_node *random_element(dice *d, size_t rule, unsigned depth);

static inline void add_item(dice *d, hr_nodes *items, const hr_node *item)
{
    for (size_t i = 0; item->kind == HR_NODE_ATTRIBUTE && i < items->count; i++)
        if (items->at[i]->kind == item->kind && hr_name_equal(items->at[i]->name, item->name))
            return;
    HR_PUSH(d->pool, items, item);
}

/* Mostly what the pattern matches, with a slip now and then. */
static inline void random_items(dice *d, const hr_pattern *pattern, unsigned depth, hr_nodes *items)
{
    size_t before = items->count;
    if (roll(d, 40) == 0)
        return;
    if (pattern->kind == HR_TEXT || pattern->kind == HR_VALUE) {
        const char *text = pattern->kind == HR_TEXT ? "x" : text_near(d, pattern->index);
        if (*text)
            add_item(d, items, hr_leaf(d->pool, HR_NODE_TEXT, NULL, text));
    } else if (pattern->kind == HR_ATTRIBUTE) {
        const hr_attribute *attribute = &d->model->attributes.at[pattern->index];
        const hr_name *name = name_near(d, &attribute->names, "pqrs");
        add_item(d, items,
                 hr_leaf(d->pool, HR_NODE_ATTRIBUTE, name, text_near(d, attribute->value)));
    } else if (pattern->kind == HR_SYMBOL && depth > 0) {
        add_item(d, items, random_element(d, pattern->index, depth - 1));
    } else if (pattern->kind == HR_CHOICE) {
        for (size_t n = 1 + (roll(d, 20) == 0); n > 0; n--)
            random_items(d, pattern->parts[roll(d, pattern->count)], depth, items);
    } else if (pattern->kind == HR_REPEAT) {
        size_t more = depth < 2 ? 0 : roll(d, pattern->max - pattern->min > 1 ? 3 : 2);
        for (size_t n = pattern->min + more + (roll(d, 30) == 0); n > 0; n--)
            random_items(d, pattern->parts[0], depth, items);
    } else {
        HR_EACH (i, pattern)
            random_items(d, pattern->parts[i], depth, items);
    }
    size_t added = items->count - before;
    if (added > 1 && roll(d, pattern->kind == HR_INTERLEAVE ? 2 : 25) == 0) {
        const hr_node **at = &items->at[before + roll(d, added - 1)], *first = at[0];
        at[0] = at[1];
        at[1] = first;
    }
}

static inline const hr_node *random_element(dice *d, size_t rule, unsigned depth)
{
    hr_nodes items = {0};
    random_items(d, d->model->rules.at[rule].content, depth, &items);
    if (roll(d, 30) == 0)
        add_item(d, &items, hr_leaf(d->pool, HR_NODE_TEXT, NULL, roll(d, 3) ? " " : "y"));
    return hr_element(d->pool, name_near(d, &d->model->rules.at[rule].names, "abcd"), items.at,
                      items.count);
}

#endif
