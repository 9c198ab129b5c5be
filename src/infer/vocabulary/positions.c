/* SPDX-License-Identifier: MIT */
/* Finding and changing the parts of a crawl's documents. */
#include "infer/vocabulary/frontier.h"

#include <libxml/tree.h>
#include <string.h>

const hr_crawl_context *hr_context_named(const hr_frontier *frontier, const hr_name *parent,
                                         const hr_name *name)
{
    HR_EACH (i, &frontier->contexts) {
        const hr_crawl_context *context = frontier->contexts.at[i];
        if (hr_name_equal(context->name, name) && hr_name_equal(context->parent, parent))
            return context;
    }
    return NULL;
}

const hr_crawl_context *hr_context_at(const hr_frontier *frontier, const hr_preorder *nodes,
                                      size_t element)
{
    return hr_context_named(frontier,
                            element ? nodes->at[nodes->at[element].parent].node->name : NULL,
                            nodes->at[element].node->name);
}

size_t hr_find_context(const hr_preorder *nodes, const hr_name *parent, const hr_name *name)
{
    for (size_t i = nodes->count; i-- > 0;) {
        const hr_node *node = nodes->at[i].node;
        if (node->kind == HR_NODE_ELEMENT && hr_name_equal(node->name, name) &&
            hr_name_equal(i ? nodes->at[nodes->at[i].parent].node->name : NULL, parent))
            return i;
    }
    return SIZE_MAX;
}

size_t hr_find_leaf(const hr_preorder *nodes, size_t element, const hr_name *attribute)
{
    for (size_t i = element + 1; i < element + nodes->at[element].node->size; i++)
        if (nodes->at[i].parent == element && nodes->at[i].node->text &&
            hr_name_equal(nodes->at[i].node->name, attribute))
            return i;
    return SIZE_MAX;
}

size_t hr_find_goal(const hr_preorder *nodes, const hr_crawl_goal *goal)
{
    const hr_crawl_context *context = goal->context;
    if (goal->kind == HR_NODE_ELEMENT)
        return hr_find_context(nodes, context->name, goal->name);
    size_t element = hr_find_context(nodes, context->parent, context->name);
    size_t leaf = element == SIZE_MAX ? SIZE_MAX : hr_find_leaf(nodes, element, goal->name);
    return leaf != SIZE_MAX && goal->keyword &&
                   strcmp(nodes->at[leaf].node->text, goal->keyword) != 0
               ? SIZE_MAX
               : leaf;
}

const hr_node *hr_put_item(hr_pool *pool, const hr_preorder *nodes, size_t element,
                           const hr_node *item)
{
    size_t old = item->text ? hr_find_leaf(nodes, element, item->name) : SIZE_MAX;
    return old != SIZE_MAX
               ? hr_preorder_replace(pool, nodes, old, item)
               : hr_preorder_insert(pool, nodes, element, nodes->at[element].node->count, item);
}

const hr_name *hr_name_in(hr_pool *pool, const hr_name *parent, hr_node_kind kind, const char *word)
{
    bool reserved = strncmp(word, "xml:", 4) == 0 && kind == HR_NODE_ATTRIBUTE;
    const char *local = reserved ? word + 4 : word;
    if (xmlValidateNCName((const xmlChar *)local, 0) != 0 || strncmp(local, "xml", 3) == 0)
        return NULL;
    if (kind == HR_NODE_ATTRIBUTE)
        return hr_name_new(pool, reserved ? HR_XML_URI : "", local);
    /* A literal name has its prefix in the local part. */
    const char *colon = strchr(parent->local, ':');
    int prefix = colon ? (int)(colon - parent->local) + 1 : 0;
    return hr_name_new(pool, parent->uri, hr_format(pool, "%.*s%s", prefix, parent->local, word));
}
