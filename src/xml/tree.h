/* SPDX-License-Identifier: MIT */
/* Building and changing document trees (hr_node, in the plugin header). Trees are immutable: a
 * change copies the path to the root and shares the rest. Constructors keep the names, strings and
 * subtrees that they are given, so those must outlive the result. */
#ifndef HR_XML_TREE_H
#define HR_XML_TREE_H

#include "base/pool.h"

#include <hedgerow/plugin.h>

#define HR_XML_URI "http://www.w3.org/XML/1998/namespace"
#define HR_XSI_URI "http://www.w3.org/2001/XMLSchema-instance"

/* No tree is deeper, so code may recurse on trees. */
#define HR_MAX_TREE_DEPTH 1024

typedef HR_VEC(const hr_node *) hr_nodes;
typedef HR_VEC(const hr_name *) hr_names;

/* The namespace of a prefix where a value stands, or NULL if it has none. The empty prefix asks for
 * the default namespace, which may be "". */
typedef struct hr_prefix_scope {
    const char *(*uri_of)(const void *self, const char *prefix, size_t length);
    const void *self;
} hr_prefix_scope;

/* The `hash` of a name. */
uint64_t hr_name_hash(const char *uri, const char *local);
/* Copies both strings. */
const hr_name *hr_name_new(hr_pool *pool, const char *uri, const char *local);
/* NULL for NULL. */
const hr_name *hr_name_copy(hr_pool *pool, const hr_name *name);
/* Either may be NULL. */
bool hr_name_equal(const hr_name *a, const hr_name *b);
/* Orders by namespace, then by local name. */
int hr_name_compare(const hr_name *a, const hr_name *b);
/* "local" or "{uri}local". */
const char *hr_name_string(hr_pool *pool, const hr_name *name);

/* An element. `items` is copied, with the attributes moved to the front; they must have distinct
 * names. Neighbouring text nodes stay apart, and mean their concatenation. */
const hr_node *hr_element(hr_pool *pool, const hr_name *name, const hr_node *const *items,
                          size_t count);
/* Any other kind of node. `name` is NULL except for attributes and processing instructions. */
const hr_node *hr_leaf(hr_pool *pool, hr_node_kind kind, const hr_name *name, const char *text);
/* The same, for an attribute or text that uses these prefixes. */
const hr_node *hr_leaf_in(hr_pool *pool, hr_node_kind kind, const hr_name *name, const char *text,
                          const hr_namespace *namespaces);
/* A copy that shares nothing with the original. */
const hr_node *hr_node_copy(hr_pool *pool, const hr_node *node);

/* The element with `removed` items at `at` replaced by `item`, or by nothing if that is NULL. */
const hr_node *hr_node_splice(hr_pool *pool, const hr_node *element, size_t at, size_t removed,
                              const hr_node *item);
/* The element's attribute of that name, or NULL. */
const hr_node *hr_node_attribute(const hr_node *element, const hr_name *name);
bool hr_node_has_elements(const hr_node *element);
/* The element's own text and CDATA sections, joined. */
const char *hr_node_text(hr_pool *pool, const hr_node *element);

/* The default namespace that the element is written with: its own, unless a value needs another. */
const char *hr_node_default_uri(const hr_node *element);
/* The prefixes that the element declares for its attributes and text. */
hr_prefix_scope hr_node_scope(const hr_node *element);
/* The namespace of the prefix in the list, or NULL. */
const char *hr_namespaces_find(const hr_namespace *namespaces, const char *prefix, size_t length);
bool hr_name_is_xsi(const hr_name *name, const char *local);

/* The element without its indentation and without the `ignored` attributes, which may be NULL, and
 * with neighbouring texts joined. */
const hr_node *hr_node_plain(hr_pool *pool, const hr_node *element, const hr_names *ignored);
/* Orders an array of nodes for hr_sort: the smallest first, and otherwise by hash. */
int hr_compare_nodes(const void *a, const void *b);
/* Sorts so, and drops duplicates. */
void hr_nodes_sort(hr_nodes *nodes);

/* Whether the text holds only XML white space, if anything. */
bool hr_is_blank(const char *text);
/* The text without the white space around it; `length` is the text's, and then the result's. */
const char *hr_trim_blanks(const char *text, size_t *length);

static inline bool hr_is_blank_byte(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

#endif
