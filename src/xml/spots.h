/* SPDX-License-Identifier: MIT */
/* A tree laid out in document order, so that any node can be named, and changed, by its number. */
#ifndef HR_XML_SPOTS_H
#define HR_XML_SPOTS_H

#include "xml/tree.h"

/* Spot 0 is the root, and is its own parent. */
typedef struct hr_spot {
    const hr_node *node;
    size_t parent;
    size_t at; /* among the parent's items */
} hr_spot;

typedef HR_VEC(hr_spot) hr_spots;

hr_spots hr_spots_of(hr_pool *pool, const hr_node *root);
/* The root of the tree with `node` at the spot, or with nothing there for NULL. */
const hr_node *hr_spot_replace(hr_pool *pool, const hr_spots *spots, size_t spot,
                               const hr_node *node);
/* The root of the tree in which the element at the spot has one more item, at `at`. */
const hr_node *hr_spot_insert(hr_pool *pool, const hr_spots *spots, size_t spot, size_t at,
                              const hr_node *item);
/* The local names of the elements down to the spot, as in "/order/item". */
const char *hr_spot_path(hr_pool *pool, const hr_spots *spots, size_t spot);

#endif
