/* SPDX-License-Identifier: MIT */
/* A tree laid out in document order, so that any node can be named, and changed, by its number. */
#ifndef HR_XML_PREORDER_H
#define HR_XML_PREORDER_H

#include "xml/tree.h"

/* Position 0 is the root, and is its own parent. */
typedef struct hr_preorder_entry {
    const hr_node *node;
    size_t parent;
    size_t at; /* among the parent's items */
} hr_preorder_entry;

typedef HR_VEC(hr_preorder_entry) hr_preorder;

hr_preorder hr_preorder_of(hr_pool *pool, const hr_node *root);
/* The root of the tree with `node` at the position, or with nothing there for NULL. */
const hr_node *hr_preorder_replace(hr_pool *pool, const hr_preorder *preorder, size_t position,
                                   const hr_node *node);
/* The root of the tree in which the element at the position has one more item, at `at`. */
const hr_node *hr_preorder_insert(hr_pool *pool, const hr_preorder *preorder, size_t position,
                                  size_t at, const hr_node *item);
/* The local names of the elements down to the position, as in "/order/item". */
const char *hr_preorder_path(hr_pool *pool, const hr_preorder *preorder, size_t position);

#endif
