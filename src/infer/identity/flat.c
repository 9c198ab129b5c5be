/* SPDX-License-Identifier: MIT */
#include "infer/identity/flat.h"

#include <string.h>

static bool holds_data(const hr_name *name)
{
    if (*name->uri)
        return strcmp(name->uri, HR_XSI_URI) != 0;
    return name->local[0] != 'x' ||
           (strcmp(name->local, "xmlns") != 0 && strncmp(name->local, "xmlns:", 6) != 0);
}

static bool is_text(const hr_node *node)
{
    return node->kind == HR_NODE_TEXT || node->kind == HR_NODE_CDATA;
}

static hr_flat_value text_value(hr_pool *pool, const hr_node *node, size_t element)
{
    const hr_node *leaf = NULL;
    for (size_t i = node->attributes; i < node->count; i++) {
        if (!is_text(node->items[i]))
            continue;
        if (leaf)
            return (hr_flat_value){element, NULL, hr_node_text(pool, node), NULL};
        leaf = node->items[i];
    }
    return (hr_flat_value){element, NULL, leaf ? leaf->text : "", leaf};
}

static void add_element(hr_pool *pool, hr_flat *flat, const hr_node *node, size_t parent, size_t at)
{
    size_t self = flat->elements.count;
    HR_PUSH(pool, &flat->elements, (hr_flat_element){node, parent, at, 0, flat->values.count, 0});
    HR_EACH (i, node) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            add_element(pool, flat, item, self, i);
        else if (item->kind == HR_NODE_ATTRIBUTE && holds_data(item->name))
            HR_PUSH(pool, &flat->values, (hr_flat_value){self, item->name, item->text, item});
    }
    if (flat->elements.count == self + 1)
        HR_PUSH(pool, &flat->values, text_value(pool, node, self));
    flat->elements.at[self].end = flat->elements.count;
    flat->elements.at[self].end_value = flat->values.count;
}

const hr_flat *hr_flat_new(hr_pool *pool, const hr_node *root)
{
    hr_flat *flat = HR_NEW(pool, hr_flat);
    flat->root = root;
    add_element(pool, flat, root, HR_ID_NONE, 0);
    return flat;
}

const hr_name *hr_flat_name(const hr_flat *flat, size_t element)
{
    return element == HR_ID_NONE ? NULL : flat->elements.at[element].node->name;
}

const hr_name *hr_flat_parent_name(const hr_flat *flat, size_t element)
{
    return hr_flat_name(flat, flat->elements.at[element].parent);
}

bool hr_flat_within(const hr_flat *flat, size_t outer, size_t inner)
{
    return outer <= inner && inner < flat->elements.at[outer].end;
}

size_t hr_flat_above(const hr_flat *flat, size_t a, size_t b)
{
    size_t above = flat->elements.at[a].parent;
    while (above != HR_ID_NONE && (above == b || !hr_flat_within(flat, above, b)))
        above = flat->elements.at[above].parent;
    return above == HR_ID_NONE ? 0 : above;
}

size_t hr_flat_ancestor(const hr_flat *flat, size_t element, const hr_name *name)
{
    do
        element = flat->elements.at[element].parent;
    while (element != HR_ID_NONE && !hr_name_equal(hr_flat_name(flat, element), name));
    return element;
}

size_t hr_flat_value_of(const hr_flat *flat, size_t element, const hr_name *attribute)
{
    for (size_t v = flat->elements.at[element].first_value;
         v < flat->values.count && flat->values.at[v].element == element; v++)
        if (hr_name_equal(flat->values.at[v].attribute, attribute))
            return v;
    return HR_ID_NONE;
}

size_t hr_flat_find(const hr_flat *flat, const hr_node *leaf)
{
    HR_EACH (v, &flat->values)
        if (flat->values.at[v].leaf == leaf)
            return v;
    return HR_ID_NONE;
}

const char **hr_flat_texts(hr_pool *pool, const hr_flat *flat)
{
    return HR_ARRAY(pool, const char *, flat->values.count);
}

const hr_node *hr_flat_rewrite(hr_pool *pool, const hr_flat *flat, size_t element,
                               const char *const *texts)
{
    const hr_flat_element *self = &flat->elements.at[element];
    size_t value = self->first_value;
    while (value < self->end_value && !texts[value])
        value++;
    if (value == self->end_value)
        return self->node;

    const char *text = self->end == element + 1 ? texts[self->end_value - 1] : NULL;
    const hr_node **items = HR_ARRAY(pool, const hr_node *, (size_t)self->node->count + 1);
    size_t count = 0, child = element + 1;
    value = self->first_value;
    HR_EACH (i, self->node) {
        const hr_node *item = self->node->items[i];
        if (item->kind == HR_NODE_ELEMENT) {
            item = hr_flat_rewrite(pool, flat, child, texts);
            child = flat->elements.at[child].end;
        } else if (item->kind == HR_NODE_ATTRIBUTE && holds_data(item->name)) {
            if (texts[value])
                item = hr_leaf(pool, HR_NODE_ATTRIBUTE, item->name, texts[value]);
            value++;
        } else if (text && is_text(item)) {
            continue;
        }
        items[count++] = item;
    }
    if (text && *text)
        items[count++] = hr_leaf(pool, HR_NODE_TEXT, NULL, text);
    return hr_element(pool, self->node->name, items, count);
}

const hr_node *hr_flat_replace(hr_pool *pool, const hr_flat *flat, size_t element,
                               const hr_node *node)
{
    for (const hr_flat_element *self = &flat->elements.at[element]; self->parent != HR_ID_NONE;
         self = &flat->elements.at[self->parent])
        node = hr_node_splice(pool, flat->elements.at[self->parent].node, self->at, 1, node);
    return node;
}

const hr_node *hr_flat_insert(hr_pool *pool, const hr_flat *flat, size_t element, size_t at,
                              const hr_node *node)
{
    const hr_node *larger = hr_node_splice(pool, flat->elements.at[element].node, at, 0, node);
    return hr_flat_replace(pool, flat, element, larger);
}

const hr_node *hr_flat_set(hr_pool *pool, const hr_flat *flat, size_t value, const char *text)
{
    const char **texts = hr_flat_texts(pool, flat);
    texts[value] = text;
    return hr_flat_rewrite(pool, flat, 0, texts);
}
