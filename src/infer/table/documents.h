/* SPDX-License-Identifier: MIT */
/* Small operations on the documents that the table learner asks about. A node's *number* is its
 * position in document order, attributes included, with the root at 0. */
#ifndef HR_INFER_TABLE_DOCUMENTS_H
#define HR_INFER_TABLE_DOCUMENTS_H

#include "xml/tree.h"

/* The document as a model reads it: without comments and processing instructions, with each run of
 * text as one node, and without blank runs. `keep_blank` spares those that are an element's whole
 * content. */
const hr_node *hr_table_plain(hr_pool *pool, const hr_node *element, bool keep_blank);
/* Every node, by number. */
hr_nodes hr_table_nodes(hr_pool *pool, const hr_node *document);
/* The document with `node` in place of the node of that number. */
const hr_node *hr_table_replace(hr_pool *pool, const hr_node *document, size_t number,
                                const hr_node *node);
/* The document with another text in the attribute or text node of that number. */
const hr_node *hr_table_retext(hr_pool *pool, const hr_node *document, size_t number,
                               const hr_node *leaf, const char *text);
/* The path of names to the deepest element that holds all the differences. */
const char *hr_table_difference_path(hr_pool *pool, const hr_node *a, const hr_node *b);

#endif
