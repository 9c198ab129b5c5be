/* SPDX-License-Identifier: MIT */
/* From leaves to nodes. */
#include "testgen/generator.h"

#include <string.h>

const char hr_any_text[] = "text";

const hr_name *hr_name_from_class(hr_pool *pool, const hr_name_class *names, size_t number)
{
    if (names->name || (!names->others && !names->uris.count))
        return names->name;
    const char *uri = names->others ? "" : names->uris.at[0];
    for (size_t i = 0; names->others && hr_strings_contain(&names->uris, uri); i++)
        uri = i ? hr_format(pool, HR_FOREIGN_URI "%zu", i) : HR_FOREIGN_URI;
    for (;; number++) {
        const char *local = number ? hr_format(pool, "any-name%zu", number + 1) : "any-name";
        if (hr_name_class_has(names, uri, local))
            return hr_name_new(pool, uri, local);
    }
}

bool hr_leaf_is_xsi(const hr_model *model, const hr_pattern *leaf)
{
    const hr_name *name =
        leaf->kind == HR_ATTRIBUTE ? model->attributes.at[leaf->index].names.name : NULL;
    return name && strcmp(name->uri, HR_XSI_URI) == 0;
}

bool hr_leaf_is_testable(hr_generator *generator, const hr_pattern *leaf)
{
    const hr_name *name =
        leaf->kind == HR_ATTRIBUTE ? generator->attribute_names[leaf->index] : NULL;
    if (name ? hr_leaf_is_xsi(generator->model, leaf) || strncmp(name->local, "xmlns", 5) == 0
             : leaf->kind != HR_VALUE)
        return false;
    return hr_generator_example(generator, hr_leaf_value(generator->model, leaf)) != NULL;
}

const char *hr_rule_path(const hr_generator *generator, hr_pool *pool, size_t rule)
{
    const hr_rule_plan *plan = &generator->rules[rule];
    return hr_format(pool, "%s/%s",
                     plan->parent == HR_NO_RULE ? "" : hr_rule_path(generator, pool, plan->parent),
                     generator->model->rules.at[rule].names.name ? plan->name->local : "*");
}

size_t hr_leaf_value(const hr_model *model, const hr_pattern *leaf)
{
    return leaf->kind == HR_ATTRIBUTE ? model->attributes.at[leaf->index].value : leaf->index;
}

const hr_node *hr_leaf_node(hr_generator *generator, hr_pool *pool, const hr_pattern *leaf,
                            const char *text)
{
    if (leaf->kind == HR_SYMBOL)
        return generator->rules[leaf->index].smallest;
    if (leaf->kind == HR_TEXT)
        return hr_leaf(pool, HR_NODE_TEXT, NULL, text ? text : hr_any_text);
    size_t value = hr_leaf_value(generator->model, leaf);
    const hr_name *name =
        leaf->kind == HR_ATTRIBUTE ? generator->attribute_names[leaf->index] : NULL;
    if (!text)
        text = hr_generator_example(generator, value);
    if (!text || (leaf->kind == HR_ATTRIBUTE && !name))
        return NULL;
    return hr_value_leaf(pool, generator->model->values.at[value], name, text);
}

static bool has_attribute_named(const hr_nodes *items, const hr_name *name)
{
    HR_EACH (i, items)
        if (items->at[i]->kind == HR_NODE_ATTRIBUTE && hr_name_equal(items->at[i]->name, name))
            return true;
    return false;
}

void hr_add_item(hr_generator *generator, hr_pool *pool, hr_nodes *items, const hr_pattern *leaf,
                 const hr_node *item)
{
    if (item->kind == HR_NODE_TEXT && !*item->text)
        return;
    for (size_t number = 1;
         item->kind == HR_NODE_ATTRIBUTE && has_attribute_named(items, item->name); number++) {
        const hr_name_class *names = &generator->model->attributes.at[leaf->index].names;
        if (names->name)
            return;
        item = hr_leaf_in(pool, HR_NODE_ATTRIBUTE, hr_name_from_class(pool, names, number),
                          item->text, item->namespaces);
    }
    HR_PUSH(pool, items, item);
}

const hr_node *hr_element_via(hr_generator *generator, hr_pool *pool, size_t rule,
                              const hr_route *route, const hr_node *item)
{
    hr_pattern_list word = {0};
    hr_nodes items = {0};
    size_t marked = hr_cheapest(&generator->costing, pool, generator->model->rules.at[rule].content,
                                route, &word);
    HR_EACH (i, &word)
        hr_add_item(generator, pool, &items, word.at[i],
                    i == marked ? item : hr_leaf_node(generator, pool, word.at[i], NULL));
    return hr_element(pool, generator->rules[rule].name, items.at, items.count);
}
