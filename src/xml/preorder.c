/* SPDX-License-Identifier: MIT */
#include "xml/preorder.h"

#include "base/text.h"

static void add_entries(hr_pool *pool, hr_preorder *preorder, hr_preorder_entry position)
{
    size_t number = preorder->count;
    HR_PUSH(pool, preorder, position);
    HR_EACH (i, position.node)
        add_entries(pool, preorder, (hr_preorder_entry){position.node->items[i], number, i});
}

hr_preorder hr_preorder_of(hr_pool *pool, const hr_node *root)
{
    hr_preorder preorder = {HR_ARRAY(pool, hr_preorder_entry, root->size), 0, root->size};
    add_entries(pool, &preorder, (hr_preorder_entry){root, 0, 0});
    return preorder;
}

const hr_node *hr_preorder_replace(hr_pool *pool, const hr_preorder *preorder, size_t position,
                                   const hr_node *node)
{
    for (; position != 0; position = preorder->at[position].parent)
        node = hr_node_splice(pool, preorder->at[preorder->at[position].parent].node,
                              preorder->at[position].at, 1, node);
    return node;
}

const hr_node *hr_preorder_insert(hr_pool *pool, const hr_preorder *preorder, size_t position,
                                  size_t at, const hr_node *item)
{
    return hr_preorder_replace(pool, preorder, position,
                               hr_node_splice(pool, preorder->at[position].node, at, 0, item));
}

static void add_path(hr_text *out, const hr_preorder *preorder, size_t position)
{
    if (position != 0)
        add_path(out, preorder, preorder->at[position].parent);
    if (preorder->at[position].node->kind == HR_NODE_ELEMENT)
        hr_text_printf(out, "/%s", preorder->at[position].node->name->local);
}

const char *hr_preorder_path(hr_pool *pool, const hr_preorder *preorder, size_t position)
{
    hr_text path = {.pool = pool};
    add_path(&path, preorder, position);
    return hr_text_string(&path);
}
