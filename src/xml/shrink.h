/* SPDX-License-Identifier: MIT */
/* Making a document as small as a property allows. */
#ifndef HR_XML_SHRINK_H
#define HR_XML_SHRINK_H

#include "xml/tree.h"

/* `element` lasts only for the call. */
typedef bool hr_node_test(void *user, const hr_node *element);

/* An element that still passes `keeps`, as `element` must, and from which no one attribute, child
 * or descendant can be dropped. Long lists are halved first, so the tests grow with the size of the
 * result and the logarithm of the input. It shares subtrees with `element`. */
const hr_node *hr_shrink(hr_pool *pool, const hr_node *element, hr_node_test *keeps, void *user);

#endif
