/* SPDX-License-Identifier: MIT */
/* Small operations on the documents that the table learner asks about. */
#ifndef HR_INFER_TABLE_DOCUMENTS_H
#define HR_INFER_TABLE_DOCUMENTS_H

#include "xml/preorder.h"

/* The document as a model reads it: without comments and processing instructions, with each run of
 * text as one node, and without blank runs. `keep_blank` spares those that are an element's whole
 * content. */
const hr_node *hr_table_plain(hr_pool *pool, const hr_node *element, bool keep_blank);
/* The document with another text in the attribute or text node at the position. */
const hr_node *hr_table_retext(hr_pool *pool, const hr_preorder *preorder, size_t position,
                               const char *text);
/* The path of names to the deepest element that holds all the differences. */
const char *hr_table_difference_path(hr_pool *pool, const hr_node *a, const hr_node *b);

#endif
