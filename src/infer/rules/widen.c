/* SPDX-License-Identifier: MIT */
/* Keeping valid documents valid where learning fell short, without asking anything. */
#include "infer/rules/learner.h"
#include "model/run/match.h"

/* Any of the attributes, required if always there, and any of the children and text in any order.
 */
static const hr_pattern *loose_content(const hr_corpus_index *corpus, hr_model *model, hr_map *made,
                                       const hr_name *name, hr_names *pending)
{
    hr_pool *pool = model->pool;
    hr_patterns *store = model->patterns;
    hr_nodes instances = hr_corpus_instances(corpus, name);
    hr_nodes items = {0};
    hr_map times = {0};
    HR_EACH (i, &instances) {
        HR_EACH (j, instances.at[i]) {
            const hr_node *item = instances.at[i]->items[j];
            if (hr_map_slot(pool, &times, hr_slot_key(item))->number++ == 0)
                HR_PUSH(pool, &items, item);
        }
    }
    hr_pattern_list parts = {0}, children = {0};
    HR_EACH (i, &items) {
        const hr_node *item = items.at[i];
        hr_name_class names = {.name = item->name};
        if (item->kind == HR_NODE_ATTRIBUTE) {
            size_t attribute = hr_model_add_attribute(model, &names, hr_value_any(pool));
            HR_PUSH(pool, &parts,
                    hr_repeat(store, hr_pattern_leaf(store, HR_ATTRIBUTE, attribute),
                              hr_map_find(&times, hr_slot_key(item))->number == instances.count,
                              1));
        } else if (item->kind == HR_NODE_TEXT) {
            HR_PUSH(pool, &children, hr_pattern_leaf(store, HR_TEXT, 0));
        } else {
            if (hr_map_add(pool, made, item->name->hash)) {
                hr_map_find(made, item->name->hash)->number = hr_model_add_rule(model, &names);
                HR_PUSH(pool, pending, item->name);
            }
            HR_PUSH(pool, &children,
                    hr_pattern_leaf(store, HR_SYMBOL, hr_map_find(made, item->name->hash)->number));
        }
    }
    const hr_pattern *any = hr_pattern_join(store, HR_CHOICE, children.at, children.count);
    HR_PUSH(pool, &parts, hr_repeat(store, any, 0, HR_UNBOUNDED));
    return hr_pattern_join(store, HR_SEQUENCE, parts.at, parts.count);
}

size_t hr_loose_rule(const hr_corpus_index *corpus, hr_model *model, hr_map *made,
                     const hr_name *name)
{
    hr_names pending = {0};
    if (hr_map_add(model->pool, made, name->hash)) {
        hr_map_find(made, name->hash)->number =
            hr_model_add_rule(model, &(hr_name_class){.name = name});
        HR_PUSH(model->pool, &pending, name);
    }
    HR_EACH (i, &pending) {
        const hr_pattern *content = loose_content(corpus, model, made, pending.at[i], &pending);
        model->rules.at[hr_map_find(made, pending.at[i]->hash)->number].content = content;
    }
    return hr_map_find(made, name->hash)->number;
}

struct widener {
    const hr_corpus_index *corpus;
    hr_model *model;
    hr_pool *pool, *matcher_pool;
    hr_matcher *matcher;
    hr_map loose_rules;
};

static void set_content(struct widener *widener, size_t rule, const hr_pattern *content)
{
    widener->model->rules.at[rule].content = content;
    hr_pool_clear(widener->matcher_pool);
    widener->matcher = hr_matcher_new(widener->matcher_pool, widener->model);
}

static bool is_for(const hr_model *model, const hr_pattern *leaf, const hr_node *item)
{
    if (item->kind == HR_NODE_TEXT)
        return leaf->kind == HR_TEXT || leaf->kind == HR_VALUE;
    if (leaf->kind != (item->kind == HR_NODE_ELEMENT ? HR_SYMBOL : HR_ATTRIBUTE))
        return false;
    return hr_name_class_has(leaf->kind == HR_SYMBOL ? &model->rules.at[leaf->index].names
                                                     : &model->attributes.at[leaf->index].names,
                             item->name->uri, item->name->local);
}

static bool takes(const struct widener *widener, const hr_pattern *leaf, const hr_node *item)
{
    const hr_model *model = widener->model;
    if (leaf->kind == HR_SYMBOL)
        return hr_matcher_fits(widener->matcher, item, leaf->index);
    size_t value =
        leaf->kind == HR_ATTRIBUTE ? model->attributes.at[leaf->index].value : leaf->index;
    return leaf->kind == HR_TEXT || hr_value_has(model->values.at[value], item->text);
}

static void widen_rule(struct widener *widener, size_t rule, const hr_node *element);

/* A leaf that takes the item: one of the rule's own, widened if need be, or else a new one. */
static const hr_pattern *leaf_for(struct widener *widener, size_t rule, const hr_node *item)
{
    hr_model *model = widener->model;
    hr_pattern_list leaves = {0};
    const hr_pattern *nearest = NULL;
    hr_pattern_leaves(widener->pool, model->rules.at[rule].content, &leaves);
    HR_EACH (i, &leaves) {
        if (!is_for(model, leaves.at[i], item))
            continue;
        if (takes(widener, leaves.at[i], item))
            return leaves.at[i];
        nearest = nearest ? nearest : leaves.at[i];
    }
    if (item->kind == HR_NODE_TEXT)
        return hr_pattern_leaf(model->patterns, HR_TEXT, 0);
    if (item->kind == HR_NODE_ATTRIBUTE) {
        hr_strings literal = {(const char *[]){item->text}, 1, 1};
        const hr_value *value = nearest
                                    ? hr_value_enumeration(widener->pool, &literal, HR_SPACE_KEEP)
                                    : hr_value_any(widener->pool);
        return hr_pattern_leaf(
            model->patterns, HR_ATTRIBUTE,
            hr_model_add_attribute(model, &(hr_name_class){.name = item->name}, value));
    }
    if (!nearest) {
        size_t loose = hr_loose_rule(widener->corpus, model, &widener->loose_rules, item->name);
        nearest = hr_pattern_leaf(model->patterns, HR_SYMBOL, loose);
        set_content(widener, rule, model->rules.at[rule].content);
    }
    widen_rule(widener, nearest->index, item);
    return nearest;
}

/* Adds an alternative with the element's own attributes, and its children in any number. */
static void widen_rule(struct widener *widener, size_t rule, const hr_node *element)
{
    hr_model *model = widener->model;
    hr_patterns *store = model->patterns;
    if (hr_matcher_fits(widener->matcher, element, rule))
        return;
    hr_pattern_list parts = {0}, children = {0};
    HR_EACH (i, element) {
        const hr_pattern *leaf = leaf_for(widener, rule, element->items[i]);
        hr_pattern_list *list = i < element->attributes ? &parts : &children;
        HR_PUSH(widener->pool, list, leaf);
    }
    set_content(widener, rule, model->rules.at[rule].content);
    if (hr_matcher_fits(widener->matcher, element, rule))
        return;
    const hr_pattern *any = hr_pattern_join(store, HR_CHOICE, children.at, children.count);
    if (children.count)
        HR_PUSH(widener->pool, &parts,
                hr_repeat(store, any, 1, children.count > 1 ? HR_UNBOUNDED : 1));
    set_content(widener, rule,
                hr_pattern_pair(store, HR_CHOICE, model->rules.at[rule].content,
                                hr_pattern_join(store, HR_SEQUENCE, parts.at, parts.count)));
}

void hr_widen(hr_learner *learner, const hr_nodes *documents)
{
    hr_model *model = learner->model;
    struct widener widener = {.corpus = learner->corpus, .model = model, .pool = hr_pool_new(NULL)};
    widener.matcher_pool = hr_pool_new(widener.pool);
    widener.matcher = hr_matcher_new(widener.matcher_pool, model);
    HR_EACH (i, documents)
        if (hr_may_be_root(&learner->job->roots, documents->at[i]->name))
            widen_rule(&widener, 0,
                       hr_element(widener.pool, learner->corpus->top, &documents->at[i], 1));
    model->start = model->rules.at[0].content;
    hr_pool_free(widener.pool);
}
