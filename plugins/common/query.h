/* SPDX-License-Identifier: MIT */
/* A query as the tree that libxml2's parser would make of its text, without the text. */
#ifndef PLUGINS_QUERY_H
#define PLUGINS_QUERY_H

#include "arena.h"

#include <hedgerow/plugin.h>
#include <libxml/tree.h>

#define XSI_URI "http://www.w3.org/2001/XMLSchema-instance"

/* Puts the tree into the empty `document`. The nodes live in `memory` and share the query's
 * strings. Returns false where only the text can tell: for a namespace declaration that the parser
 * objects to, and, if `prefixes_matter`, for a name whose prefix is up to the host. */
bool query_build(arena *memory, xmlDoc *document, const hr_node *root, bool prefixes_matter);
/* Empties the document, with the IDs that a validator has left in it. */
void query_forget(xmlDoc *document);

#endif
