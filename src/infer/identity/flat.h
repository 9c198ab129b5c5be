/* SPDX-License-Identifier: MIT */
/* A document as two flat lists, of elements and of values, both in document order. */
#ifndef HR_INFER_IDENTITY_FLAT_H
#define HR_INFER_IDENTITY_FLAT_H

#include "xml/tree.h"

#define HR_ID_NONE SIZE_MAX

typedef struct hr_flat_element {
    const hr_node *node;
    size_t parent, at;             /* it is item `at` of element `parent`; the root has none */
    size_t end;                    /* the first element after its descendants */
    size_t first_value, end_value; /* the values in it and below it */
} hr_flat_element;

/* An attribute, or the text of an element that has no child elements. */
typedef struct hr_flat_value {
    size_t element;
    const hr_name *attribute; /* NULL for text */
    const char *text;
    const hr_node *leaf; /* the one node that holds the text, or NULL */
} hr_flat_value;

typedef struct hr_flat {
    const hr_node *root;
    HR_VEC(hr_flat_element) elements;
    HR_VEC(hr_flat_value) values;
} hr_flat;

/* Namespace declarations and xsi attributes are not values. */
const hr_flat *hr_flat_new(hr_pool *pool, const hr_node *root);

/* NULL for HR_ID_NONE. */
const hr_name *hr_flat_name(const hr_flat *flat, size_t element);
const hr_name *hr_flat_parent_name(const hr_flat *flat, size_t element);
/* Whether `inner` is `outer` or below it. */
bool hr_flat_within(const hr_flat *flat, size_t outer, size_t inner);
/* The lowest element that is a proper ancestor of both, or else the root. */
size_t hr_flat_above(const hr_flat *flat, size_t a, size_t b);
/* The nearest proper ancestor of that name, or HR_ID_NONE. */
size_t hr_flat_ancestor(const hr_flat *flat, size_t element, const hr_name *name);
/* The element's own value of that attribute, or of its text, or HR_ID_NONE. */
size_t hr_flat_value_of(const hr_flat *flat, size_t element, const hr_name *attribute);
/* The value that this node holds, or HR_ID_NONE. */
size_t hr_flat_find(const hr_flat *flat, const hr_node *leaf);

/* Room for a new text for each value; NULL leaves a value as it is. */
const char **hr_flat_texts(hr_pool *pool, const hr_flat *flat);
/* The element's subtree with the new texts. Each gets a new leaf, even if it equals the old. */
const hr_node *hr_flat_rewrite(hr_pool *pool, const hr_flat *flat, size_t element,
                               const char *const *texts);
/* The whole document with `node`, or with nothing if that is NULL, in the element's place. */
const hr_node *hr_flat_replace(hr_pool *pool, const hr_flat *flat, size_t element,
                               const hr_node *node);
/* The whole document with `node` put before item `at` of the element. */
const hr_node *hr_flat_insert(hr_pool *pool, const hr_flat *flat, size_t element, size_t at,
                              const hr_node *node);
/* The whole document with one new text. */
const hr_node *hr_flat_set(hr_pool *pool, const hr_flat *flat, size_t value, const char *text);

#endif
