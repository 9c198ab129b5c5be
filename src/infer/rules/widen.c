/* SPDX-License-Identifier: MIT */
/* Keeping valid documents valid where learning fell short, without asking anything. */
#include "infer/dependency/numeral.h"
#include "infer/rules/learner.h"
#include "model/rewrite.h"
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
        hr_rule *rule = &model->rules.at[hr_map_find(made, pending.at[i]->hash)->number];
        rule->content = content;
        rule->support = HR_SUPPORT_WEAK;
    }
    return hr_map_find(made, name->hash)->number;
}

struct widener {
    const hr_corpus_index *corpus;
    hr_model *model;
    hr_pool *pool, *matcher_pool;
    hr_matcher *matcher;
    hr_map loose_rules;
    hr_map keywords; /* by the hash of an enumeration: how many it has been given */
};

static void set_content(struct widener *widener, size_t rule, const hr_pattern *content)
{
    widener->model->rules.at[rule].content = content;
    widener->model->rules.at[rule].support = HR_SUPPORT_WEAK;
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

static const hr_value *class_at(const hr_model *model, const hr_pattern *leaf)
{
    return model->values
        .at[leaf->kind == HR_ATTRIBUTE ? model->attributes.at[leaf->index].value : leaf->index];
}

static bool takes(const struct widener *widener, const hr_pattern *leaf, const hr_node *item)
{
    if (leaf->kind == HR_SYMBOL)
        return hr_matcher_fits(widener->matcher, item, leaf->index);
    return leaf->kind == HR_TEXT || hr_value_has(class_at(widener->model, leaf), item->text);
}

static void widen_rule(struct widener *widener, size_t rule, const hr_node *whole);

/* A class for a text that `own` lacks. A few more keywords are just that. Anything else shows that
 * the class was not understood. */
static const hr_value *wider_class(struct widener *widener, const hr_value *own, const char *text)
{
    enum {
        MORE_KEYWORDS = 2
    };
    hr_pool *pool = widener->pool;
    hr_numeral numeral = hr_numeral_read(text);
    if (own && hr_value_is_enumeration(own) && !numeral.found &&
        hr_map_slot(pool, &widener->keywords, own->hash)->number++ < MORE_KEYWORDS)
        return hr_value_enumeration(pool, &(hr_strings){&text, 1, 1}, HR_SPACE_KEEP);
    const hr_value *number = hr_value_new(pool, &(hr_form){.type = "decimal"}, 1);
    return own && hr_value_has(number, text) ? number : hr_value_any(pool);
}

static const hr_pattern *value_leaf(struct widener *widener, const hr_pattern *nearest,
                                    const hr_node *item)
{
    hr_model *model = widener->model;
    const hr_value *value =
        wider_class(widener, nearest ? class_at(model, nearest) : NULL, item->text);
    if (item->name)
        return hr_pattern_leaf(
            model->patterns, HR_ATTRIBUTE,
            hr_model_add_attribute(model, &(hr_name_class){.name = item->name}, value));
    return hr_value_is_any(value)
               ? hr_pattern_leaf(model->patterns, HR_TEXT, 0)
               : hr_pattern_leaf(model->patterns, HR_VALUE, hr_model_add_value(model, value));
}

/* An hr_leaf_map that lets `more` stand wherever a leaf for the item does. */
struct addition {
    hr_model *model;
    const hr_node *item;
    const hr_pattern *more;
};

static const hr_pattern *with_addition(void *user, const hr_pattern *leaf)
{
    const struct addition *addition = user;
    return is_for(addition->model, leaf, addition->item)
               ? hr_pattern_pair(addition->model->patterns, HR_CHOICE, leaf, addition->more)
               : leaf;
}

/* A leaf of the rule that takes the item. If there is none, the rule or the child's is widened. */
static const hr_pattern *leaf_for(struct widener *widener, size_t rule, const hr_node *item)
{
    hr_model *model = widener->model;
    hr_patterns *store = model->patterns;
    const hr_pattern *content = model->rules.at[rule].content, *nearest = NULL, *leaf;
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(widener->pool, content, &leaves);
    content = content->kind == HR_NOTHING ? hr_empty(store) : content;
    HR_EACH (i, &leaves) {
        if (!is_for(model, leaves.at[i], item))
            continue;
        if (takes(widener, leaves.at[i], item))
            return leaves.at[i];
        nearest = nearest ? nearest : leaves.at[i];
    }
    if (item->kind != HR_NODE_ELEMENT)
        leaf = value_leaf(widener, nearest, item);
    else if (nearest)
        leaf = nearest;
    else
        leaf = hr_pattern_leaf(
            store, HR_SYMBOL,
            hr_loose_rule(widener->corpus, model, &widener->loose_rules, item->name));
    if (!nearest)
        set_content(widener, rule,
                    hr_pattern_pair(store, item->text && item->name ? HR_SEQUENCE : HR_INTERLEAVE,
                                    content,
                                    hr_repeat(store, leaf, 0, item->text ? 1 : HR_UNBOUNDED)));
    else if (leaf != nearest)
        set_content(
            widener, rule,
            hr_pattern_map(store, content, with_addition, &(struct addition){model, item, leaf}));
    if (item->kind == HR_NODE_ELEMENT)
        widen_rule(widener, leaf->index, item);
    return leaf;
}

static const hr_pattern *only_attributes(void *store, const hr_pattern *leaf)
{
    return leaf->kind == HR_ATTRIBUTE ? leaf : hr_empty(store);
}

static const hr_pattern *sequence_of(hr_patterns *store, const hr_pattern *a, const hr_pattern *b,
                                     const hr_pattern *c)
{
    return hr_pattern_join(store, HR_SEQUENCE, (const hr_pattern *[]){a, b, c}, 3);
}

/* The children in any order and number, around the one run of text that there may be. */
static const hr_pattern *loose_children(struct widener *widener, const hr_pattern_list *children,
                                        const hr_pattern *text, size_t runs)
{
    hr_model *model = widener->model;
    hr_patterns *store = model->patterns;
    const hr_pattern *child = hr_pattern_join(store, HR_CHOICE, children->at, children->count);
    const hr_pattern *any = hr_repeat(store, child, 0, HR_UNBOUNDED);
    if (runs < 2)
        return runs ? sequence_of(store, any, text, any)
                    : hr_repeat(store, child, children->count > 0, HR_UNBOUNDED);
    /* Two runs or more: no class can speak for what they make together. */
    const hr_value *filled =
        hr_value_new(widener->pool, &(hr_form){.type = "string", .pattern = "\\s*\\S[\\s\\S]*"}, 1);
    text = hr_pattern_leaf(store, HR_VALUE, hr_model_add_value(model, filled));
    const hr_pattern *more =
        sequence_of(store, hr_repeat(store, child, 1, HR_UNBOUNDED), text, hr_empty(store));
    return sequence_of(store, sequence_of(store, any, text, hr_empty(store)),
                       hr_repeat(store, more, 1, HR_UNBOUNDED), any);
}

/* The element as the rules see it: without other markup, and with neighbouring texts joined. */
static const hr_node *bare(hr_pool *pool, const hr_node *element, const hr_names *ignored,
                           unsigned *markup)
{
    for (size_t i = element->count; i-- > element->attributes;) {
        const hr_node *item = element->items[i];
        *markup |= item->kind == HR_NODE_COMMENT                           ? HR_REFUSES_COMMENT
                   : item->kind == HR_NODE_PI                              ? HR_REFUSES_PI
                   : item->kind == HR_NODE_CDATA                           ? HR_REFUSES_CDATA
                   : item->kind == HR_NODE_TEXT && hr_is_blank(item->text) ? HR_REFUSES_SPACE
                                                                           : 0;
        if (item->kind > HR_NODE_TEXT)
            element = hr_node_splice(
                pool, element, i, 1,
                item->kind == HR_NODE_CDATA ? hr_leaf(pool, HR_NODE_TEXT, NULL, item->text) : NULL);
    }
    const hr_node *plain = hr_node_plain(pool, element, ignored);
    /* The children keep their own markup, for their own rules. */
    for (size_t i = plain->attributes, from = element->attributes; i < plain->count; i++) {
        while (plain->items[i]->kind == HR_NODE_ELEMENT &&
               element->items[from]->kind != HR_NODE_ELEMENT)
            from++;
        if (plain->items[i]->kind == HR_NODE_ELEMENT && plain->items[i] != element->items[from++])
            plain = hr_node_splice(pool, plain, i, 1, element->items[from - 1]);
    }
    return plain;
}

/* First each item gets a leaf that takes it. If they still do not fit together, the rule gets an
 * alternative with those children in any order, and with its own attributes or else these. */
static void widen_rule(struct widener *widener, size_t rule, const hr_node *whole)
{
    hr_model *model = widener->model;
    hr_patterns *store = model->patterns;
    if (hr_matcher_fits(widener->matcher, whole, rule))
        return;
    unsigned markup = 0;
    const hr_node *element = bare(widener->pool, whole, &model->ignored, &markup);
    hr_pattern_list attributes = {0}, children = {0};
    const hr_pattern *text = NULL;
    size_t runs = 0;
    HR_EACH (i, element)
        runs += element->items[i]->kind == HR_NODE_TEXT && !hr_is_blank(element->items[i]->text);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_TEXT && runs != 1)
            continue;
        const hr_pattern *leaf = leaf_for(widener, rule, item);
        hr_pattern_list *list = i < element->attributes ? &attributes : &children;
        if (item->kind == HR_NODE_TEXT)
            text = leaf;
        else
            HR_PUSH(widener->pool, list, leaf);
    }
    if (hr_matcher_fits(widener->matcher, whole, rule))
        return;
    const hr_pattern *content = model->rules.at[rule].content;
    model->rules.at[rule].refuses &= ~markup;
    set_content(widener, rule, content);
    const hr_pattern *tags[] = {
        hr_pattern_map(store, content, only_attributes, store),
        hr_pattern_join(store, HR_SEQUENCE, attributes.at, attributes.count)};
    for (size_t i = 0; i < HR_COUNT(tags) && !hr_matcher_fits(widener->matcher, whole, rule); i++)
        set_content(
            widener, rule,
            hr_pattern_pair(store, HR_CHOICE, content,
                            hr_pattern_pair(store, HR_SEQUENCE, tags[i],
                                            loose_children(widener, &children, text, runs))));
}

void hr_widen_item(hr_learner *learner, size_t rule, const hr_node *item)
{
    hr_model *model = learner->model;
    hr_patterns *store = model->patterns;
    struct widener widener = {.model = model, .pool = hr_pool_new(NULL)};
    hr_pattern_list leaves = {0}, kinds = {0};
    hr_pattern_leaves(widener.pool, model->rules.at[rule].content, &leaves);
    HR_EACH (i, &leaves)
        if (is_for(model, leaves.at[i], item))
            HR_PUSH(widener.pool, &kinds, leaves.at[i]);
    if (kinds.count && item->text && kinds.at[0]->kind != HR_TEXT &&
        hr_numeral_read(item->text).found) {
        const hr_pattern *number = value_leaf(&widener, kinds.at[0], item);
        HR_PUSH(widener.pool, &kinds, number);
    }
    struct addition any = {model, item, hr_pattern_join(store, HR_CHOICE, kinds.at, kinds.count)};
    model->rules.at[rule].content =
        hr_pattern_map(store, model->rules.at[rule].content, with_addition, &any);
    model->rules.at[rule].support = HR_SUPPORT_WEAK;
    hr_pool_free(widener.pool);
}

void hr_widen(hr_learner *learner, const hr_nodes *documents)
{
    hr_model *model = learner->model;
    struct widener widener = {.corpus = learner->corpus, .model = model, .pool = hr_pool_new(NULL)};
    widener.matcher_pool = hr_pool_new(widener.pool);
    widener.matcher = hr_matcher_new(widener.matcher_pool, model);
    HR_EACH (i, documents)
        if (hr_may_be_root(&learner->job->roots, documents->at[i]->name))
            leaf_for(&widener, 0, documents->at[i]);
    hr_pattern_list roots =
        hr_pattern_distinct(widener.pool, model->rules.at[0].content, HR_SYMBOL);
    model->start = model->rules.at[0].content =
        hr_pattern_join(model->patterns, HR_CHOICE, roots.at, roots.count);
    hr_pool_free(widener.pool);
}
