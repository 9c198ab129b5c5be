/* SPDX-License-Identifier: MIT */
#include "infer/identity/outline.h"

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

static hr_outline_value text_value(hr_pool *pool, const hr_node *node, size_t element)
{
    const hr_node *leaf = NULL;
    for (size_t i = node->attributes; i < node->count; i++) {
        if (!is_text(node->items[i]))
            continue;
        if (leaf)
            return (hr_outline_value){element, NULL, hr_node_text(pool, node), NULL};
        leaf = node->items[i];
    }
    return (hr_outline_value){element, NULL, leaf ? leaf->text : "", leaf};
}

static void add_element(hr_pool *pool, hr_outline *outline, const hr_node *node, size_t parent,
                        size_t at)
{
    size_t self = outline->elements.count;
    HR_PUSH(pool, &outline->elements,
            (hr_outline_element){node, parent, at, 0, outline->values.count, 0});
    HR_EACH (i, node) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            add_element(pool, outline, item, self, i);
        else if (item->kind == HR_NODE_ATTRIBUTE && holds_data(item->name))
            HR_PUSH(pool, &outline->values, (hr_outline_value){self, item->name, item->text, item});
    }
    if (outline->elements.count == self + 1)
        HR_PUSH(pool, &outline->values, text_value(pool, node, self));
    outline->elements.at[self].end = outline->elements.count;
    outline->elements.at[self].end_value = outline->values.count;
}

const hr_outline *hr_outline_new(hr_pool *pool, const hr_node *root)
{
    hr_outline *outline = HR_NEW(pool, hr_outline);
    outline->root = root;
    add_element(pool, outline, root, HR_ID_NONE, 0);
    return outline;
}

const hr_name *hr_outline_name(const hr_outline *outline, size_t element)
{
    return element == HR_ID_NONE ? NULL : outline->elements.at[element].node->name;
}

const hr_name *hr_outline_parent_name(const hr_outline *outline, size_t element)
{
    return hr_outline_name(outline, outline->elements.at[element].parent);
}

bool hr_outline_within(const hr_outline *outline, size_t outer, size_t inner)
{
    return outer <= inner && inner < outline->elements.at[outer].end;
}

size_t hr_outline_above(const hr_outline *outline, size_t a, size_t b)
{
    size_t above = outline->elements.at[a].parent;
    while (above != HR_ID_NONE && (above == b || !hr_outline_within(outline, above, b)))
        above = outline->elements.at[above].parent;
    return above == HR_ID_NONE ? 0 : above;
}

size_t hr_outline_ancestor(const hr_outline *outline, size_t element, const hr_name *name)
{
    do
        element = outline->elements.at[element].parent;
    while (element != HR_ID_NONE && !hr_name_equal(hr_outline_name(outline, element), name));
    return element;
}

size_t hr_outline_value_of(const hr_outline *outline, size_t element, const hr_name *attribute)
{
    for (size_t v = outline->elements.at[element].first_value;
         v < outline->values.count && outline->values.at[v].element == element; v++)
        if (hr_name_equal(outline->values.at[v].attribute, attribute))
            return v;
    return HR_ID_NONE;
}

size_t hr_outline_find(const hr_outline *outline, const hr_node *leaf)
{
    HR_EACH (v, &outline->values)
        if (outline->values.at[v].leaf == leaf)
            return v;
    return HR_ID_NONE;
}

const char **hr_outline_texts(hr_pool *pool, const hr_outline *outline)
{
    return HR_ARRAY(pool, const char *, outline->values.count);
}

const hr_node *hr_outline_rewrite(hr_pool *pool, const hr_outline *outline, size_t element,
                                  const char *const *texts)
{
    const hr_outline_element *self = &outline->elements.at[element];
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
            item = hr_outline_rewrite(pool, outline, child, texts);
            child = outline->elements.at[child].end;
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

const hr_node *hr_outline_replace(hr_pool *pool, const hr_outline *outline, size_t element,
                                  const hr_node *node)
{
    for (const hr_outline_element *self = &outline->elements.at[element];
         self->parent != HR_ID_NONE; self = &outline->elements.at[self->parent])
        node = hr_node_splice(pool, outline->elements.at[self->parent].node, self->at, 1, node);
    return node;
}

const hr_node *hr_outline_insert(hr_pool *pool, const hr_outline *outline, size_t element,
                                 size_t at, const hr_node *node)
{
    const hr_node *larger = hr_node_splice(pool, outline->elements.at[element].node, at, 0, node);
    return hr_outline_replace(pool, outline, element, larger);
}

const hr_node *hr_outline_set(hr_pool *pool, const hr_outline *outline, size_t value,
                              const char *text)
{
    const char **texts = hr_outline_texts(pool, outline);
    texts[value] = text;
    return hr_outline_rewrite(pool, outline, 0, texts);
}
