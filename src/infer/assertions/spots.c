/* SPDX-License-Identifier: MIT */
/* How spots relate to the leaves of a grammar. */
#include "infer/assertions/footprint.h"

#include "model/rewrite.h"

void hr_index_list_add(hr_pool *pool, hr_index_list *list, size_t index)
{
    HR_EACH (i, list)
        if (list->at[i] == index)
            return;
    HR_PUSH(pool, list, index);
}

static hr_node_kind kind_of(const hr_pattern *leaf)
{
    return leaf->kind == HR_SYMBOL      ? HR_NODE_ELEMENT
           : leaf->kind == HR_ATTRIBUTE ? HR_NODE_ATTRIBUTE
                                        : HR_NODE_TEXT;
}

hr_spot *hr_spot_of_leaf(const hr_model *model, const hr_spot *parent, const hr_pattern *leaf)
{
    hr_node_kind kind = kind_of(leaf);
    const hr_name *name = kind == HR_NODE_TEXT ? NULL : hr_leaf_names(model, leaf)->name;
    hr_spot *others = NULL;
    HR_EACH (i, &parent->children) {
        hr_spot *child = parent->children.at[i];
        if (child->kind == kind && child->scope == HR_SPOT_NAMED &&
            hr_name_equal(child->name, name))
            return child;
        others = child->kind == kind && child->scope == HR_SPOT_OTHERS ? child : others;
    }
    return others;
}

bool hr_leaf_covers(const hr_model *model, const hr_pattern *leaf, const hr_spot *spot)
{
    if (spot->scope != HR_SPOT_NAMED || !spot->name || kind_of(leaf) != spot->kind)
        return false;
    const hr_name_class *names = hr_leaf_names(model, leaf);
    return !names->name && hr_name_class_has(names, spot->name->uri, spot->name->local);
}

static uint32_t at_most_unbounded(uint64_t count)
{
    return count < HR_UNBOUNDED ? (uint32_t)count : HR_UNBOUNDED;
}

hr_bounds hr_spot_bounds(const hr_model *model, const hr_spot *spot, const hr_pattern *pattern)
{
    if (hr_pattern_is_leaf(pattern)) {
        bool here = hr_spot_of_leaf(model, spot->parent, pattern) == spot;
        return (hr_bounds){here, here || hr_leaf_covers(model, pattern, spot)};
    }
    hr_bounds all = {0};
    HR_EACH (i, pattern) {
        hr_bounds part = hr_spot_bounds(model, spot, pattern->parts[i]);
        if (pattern->kind == HR_REPEAT)
            all = (hr_bounds){at_most_unbounded((uint64_t)part.least * pattern->min),
                              at_most_unbounded((uint64_t)part.most * pattern->max)};
        else if (pattern->kind == HR_CHOICE)
            all = (hr_bounds){i && all.least < part.least ? all.least : part.least,
                              all.most > part.most ? all.most : part.most};
        else
            all = (hr_bounds){at_most_unbounded((uint64_t)all.least + part.least),
                              at_most_unbounded((uint64_t)all.most + part.most)};
    }
    return all;
}

hr_pattern_list hr_spot_leaves(hr_pool *pool, const hr_model *model, const hr_spot *spot,
                               hr_pattern_kind kind)
{
    hr_pattern_list all = {0};
    hr_map seen = {0};
    HR_EACH (i, &spot->rules) {
        hr_pattern_list some =
            hr_pattern_distinct(pool, model->rules.at[spot->rules.at[i]].content, kind);
        HR_EACH (k, &some)
            if (hr_map_add(pool, &seen, some.at[k]->id))
                HR_PUSH(pool, &all, some.at[k]);
    }
    return all;
}

static void add_class(hr_pool *pool, hr_spot *spot, const hr_value *value)
{
    HR_EACH (i, &spot->classes)
        if (spot->classes.at[i]->hash == value->hash)
            return;
    HR_PUSH(pool, &spot->classes, value);
}

static void take_leaves(hr_pool *pool, const hr_model *model, hr_spot *spot, hr_pattern_kind kind)
{
    hr_pattern_list leaves = hr_spot_leaves(pool, model, spot->parent, kind);
    HR_EACH (i, &leaves) {
        const hr_pattern *leaf = leaves.at[i];
        spot->is_free |= hr_leaf_covers(model, leaf, spot);
        if (hr_spot_of_leaf(model, spot->parent, leaf) != spot)
            continue;
        if (kind == HR_SYMBOL)
            HR_PUSH(pool, &spot->rules, leaf->index);
        else if (kind == HR_TEXT)
            spot->is_free = true;
        else
            add_class(pool, spot,
                      model->values.at[kind == HR_VALUE ? leaf->index
                                                        : model->attributes.at[leaf->index].value]);
    }
}

/* It has the content of its namesakes, one for each declaration. */
static void describe_distant(hr_pool *pool, const hr_model *model, hr_spot *spot)
{
    hr_map seen = {0};
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (hr_name_equal(rule->names.name, spot->name) &&
            hr_map_add(pool, &seen, (rule->declared ? rule->declared : rule->content)->id))
            HR_PUSH(pool, &spot->rules, i);
    }
    spot->is_free = !spot->rules.count;
}

void hr_spot_describe(hr_pool *pool, const hr_model *model, hr_spot *spot)
{
    const hr_spot *parent = spot->parent;
    spot->rules.count = spot->classes.count = 0;
    spot->is_free = parent->is_free;
    spot->repeats = spot->scope == HR_SPOT_DISTANT;
    if (spot->scope == HR_SPOT_DISTANT) {
        describe_distant(pool, model, spot);
        return;
    }
    if (spot->kind == HR_NODE_TEXT) {
        spot->is_free |= hr_spot_leaves(pool, model, parent, HR_SYMBOL).count > 0;
        take_leaves(pool, model, spot, HR_TEXT);
    }
    take_leaves(pool, model, spot,
                spot->kind == HR_NODE_ELEMENT     ? HR_SYMBOL
                : spot->kind == HR_NODE_ATTRIBUTE ? HR_ATTRIBUTE
                                                  : HR_VALUE);
    if (spot->is_free && spot->kind != HR_NODE_ELEMENT)
        add_class(pool, spot, hr_value_any(pool));
    for (size_t i = 0; (spot->kind == HR_NODE_ELEMENT || spot->scope == HR_SPOT_OTHERS) &&
                       i < parent->rules.count;
         i++)
        spot->repeats |=
            hr_spot_bounds(model, spot, model->rules.at[parent->rules.at[i]].content).most > 1;
}
