/* SPDX-License-Identifier: MIT */
/* A document as two flat lists, of elements and of values, both in document order. */
#ifndef HR_INFER_IDENTITY_OUTLINE_H
#define HR_INFER_IDENTITY_OUTLINE_H

#include "xml/tree.h"

#define HR_ID_NONE SIZE_MAX

typedef struct hr_outline_element {
    const hr_node *node;
    size_t parent, at;             /* it is item `at` of element `parent`; the root has none */
    size_t end;                    /* the first element after its descendants */
    size_t first_value, end_value; /* the values in it and below it */
} hr_outline_element;

/* An attribute, or the text of an element that has no child elements. */
typedef struct hr_outline_value {
    size_t element;
    const hr_name *attribute; /* NULL for text */
    const char *text;
    const hr_node *leaf; /* the one node that holds the text, or NULL */
} hr_outline_value;

typedef struct hr_outline {
    const hr_node *root;
    HR_VEC(hr_outline_element) elements;
    HR_VEC(hr_outline_value) values;
} hr_outline;

/* Namespace declarations and xsi attributes are not values. */
const hr_outline *hr_outline_new(hr_pool *pool, const hr_node *root);

/* NULL for HR_ID_NONE. */
const hr_name *hr_outline_name(const hr_outline *outline, size_t element);
const hr_name *hr_outline_parent_name(const hr_outline *outline, size_t element);
/* Whether `inner` is `outer` or below it. */
bool hr_outline_within(const hr_outline *outline, size_t outer, size_t inner);
/* The lowest element that is a proper ancestor of both, or else the root. */
size_t hr_outline_above(const hr_outline *outline, size_t a, size_t b);
/* The nearest proper ancestor of that name, or HR_ID_NONE. */
size_t hr_outline_ancestor(const hr_outline *outline, size_t element, const hr_name *name);
/* The element's own value of that attribute, or of its text, or HR_ID_NONE. */
size_t hr_outline_value_of(const hr_outline *outline, size_t element, const hr_name *attribute);
/* The value that this node holds, or HR_ID_NONE. */
size_t hr_outline_find(const hr_outline *outline, const hr_node *leaf);

/* Room for a new text for each value; NULL leaves a value as it is. */
const char **hr_outline_texts(hr_pool *pool, const hr_outline *outline);
/* The element's subtree with the new texts. Each gets a new leaf, even if it equals the old. */
const hr_node *hr_outline_rewrite(hr_pool *pool, const hr_outline *outline, size_t element,
                                  const char *const *texts);
/* The whole document with `node`, or with nothing if that is NULL, in the element's place. */
const hr_node *hr_outline_replace(hr_pool *pool, const hr_outline *outline, size_t element,
                                  const hr_node *node);
/* The whole document with `node` put before item `at` of the element. */
const hr_node *hr_outline_insert(hr_pool *pool, const hr_outline *outline, size_t element,
                                 size_t at, const hr_node *node);
/* The whole document with one new text. */
const hr_node *hr_outline_set(hr_pool *pool, const hr_outline *outline, size_t value,
                              const char *text);

#endif
