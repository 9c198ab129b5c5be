/* SPDX-License-Identifier: MIT */
/* From leaves to nodes. */
#include "testgen/generator.h"

#include <string.h>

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

const char *hr_generator_example(hr_generator *generator, size_t value)
{
    hr_value_plan *plan = &generator->values[value];
    if (!plan->has_example)
        plan->example = hr_value_example(generator->pool, generator->model->values.at[value]);
    plan->has_example = true;
    return plan->example;
}

const hr_strings *hr_generator_members(hr_generator *generator, size_t value)
{
    hr_value_plan *plan = &generator->values[value];
    const hr_value *class = generator->model->values.at[value];
    if (plan->has_members)
        return &plan->members;
    plan->has_members = true;
    hr_strings edges = {0};
    HR_EACH (i, class)
        HR_EACH (j, &class->forms[i].literals)
            HR_PUSH(generator->pool, &edges, class->forms[i].literals.at[j]);
    if (!hr_value_is_enumeration(class) && !hr_value_is_any(class))
        hr_value_edges(generator->pool, class, &edges);
    HR_EACH (i, &edges)
        if (hr_value_accepts(class, edges.at[i], strlen(edges.at[i])))
            HR_PUSH(generator->pool, &plan->members, edges.at[i]);
    return &plan->members;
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
    if (!text && leaf->kind == HR_TEXT)
        text = "text";
    if (!text)
        text = hr_generator_example(generator, hr_leaf_value(generator->model, leaf));
    if (leaf->kind != HR_ATTRIBUTE)
        return text ? hr_leaf(pool, HR_NODE_TEXT, NULL, text) : NULL;
    const hr_name *name = generator->attribute_names[leaf->index];
    return text && name ? hr_leaf(pool, HR_NODE_ATTRIBUTE, name, text) : NULL;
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
        item =
            hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_from_class(pool, names, number), item->text);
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

/* The declaration that the name's prefix needs, if no element up from the position has it. */
static const hr_name *missing_declaration(hr_pool *pool, const hr_preorder *preorder,
                                          size_t position)
{
    const hr_name *name = preorder->at[position].node->name;
    const char *colon = name ? strchr(name->local, ':') : NULL;
    if (!colon || strncmp(name->local, "xml", 3) == 0)
        return NULL;
    const hr_name *declaration = hr_name_new(
        pool, "", hr_format(pool, "xmlns:%.*s", (int)(colon - name->local), name->local));
    for (;; position = preorder->at[position].parent) {
        if (hr_node_attribute(preorder->at[position].node, declaration))
            return NULL;
        if (position == 0)
            return declaration;
    }
}

/* The tree with the declaration on the nearest element that may have it, or NULL. */
static const hr_node *declare(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                              size_t position, const hr_name *declaration)
{
    const hr_model *model = generator->model;
    const char *uri = strcmp(declaration->local, "xmlns:xsi") == 0 ? HR_XSI_URI : HR_FOREIGN_URI;
    HR_EACH (i, &model->attributes)
        if (hr_name_equal(model->attributes.at[i].names.name, declaration) &&
            hr_value_is_enumeration(model->values.at[model->attributes.at[i].value]))
            uri = hr_generator_example(generator, model->attributes.at[i].value);
    for (; uri; position = preorder->at[position].parent) {
        if (preorder->at[position].node->kind == HR_NODE_ELEMENT) {
            const hr_node *root = hr_preorder_insert(
                pool, preorder, position, 0, hr_leaf(pool, HR_NODE_ATTRIBUTE, declaration, uri));
            if (hr_matcher_accepts_shape(generator->matcher, root))
                return root;
        }
        if (position == 0)
            break;
    }
    return NULL;
}

static bool has_prefix(const hr_node *node)
{
    HR_EACH (i, node)
        if (has_prefix(node->items[i]))
            return true;
    return node->name && strchr(node->name->local, ':');
}

/* A model of literal names may not ask for declarations, but other readers of the document do. */
static const hr_node *declare_prefixes(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    HR_EACH (position, &preorder) {
        const hr_name *declaration = missing_declaration(pool, &preorder, position);
        const hr_node *better =
            declaration ? declare(generator, pool, &preorder, position, declaration) : NULL;
        if (better)
            preorder = hr_preorder_of(pool, better);
    }
    return preorder.at[0].node;
}

const hr_node *hr_finish_document(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    if (!root || root->size > HR_MOST_GENERATED_NODES)
        return NULL;
    root = hr_mend_keys(generator, pool, root);
    if (root && generator->model->literal_names && has_prefix(root))
        return declare_prefixes(generator, pool, root);
    return root;
}
