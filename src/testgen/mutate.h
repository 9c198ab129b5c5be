/* SPDX-License-Identifier: MIT */
/* Small changes to a tree: exact ones, and the mistakes that people make, at random. */
#ifndef HR_TESTGEN_MUTATE_H
#define HR_TESTGEN_MUTATE_H

#include "base/random.h"
#include "xml/tree.h"

/* The element or attribute under another name. */
const hr_node *hr_renamed(hr_pool *pool, const hr_node *node, const hr_name *name);
/* The attribute or text with another value; NULL for empty text. */
const hr_node *hr_revalued(hr_pool *pool, const hr_node *item, const char *text);
/* The element with the item before item `at`. An attribute replaces its namesake instead, and a
 * text the first text. For NULL, the element itself. */
const hr_node *hr_with_item(hr_pool *pool, const hr_node *element, size_t at, const hr_node *item);
/* The element with those kinds of markup added that `flags` names, as a rule's `refuses` does. */
const hr_node *hr_with_markup(hr_pool *pool, const hr_node *element, unsigned flags);

/* The caller supplies what it knows of the format. Either function may return NULL for "nothing".
 */
typedef struct hr_mutator {
    hr_pool *pool;
    hr_random *random;
    /* An attribute, text or child that the element might have. */
    const hr_node *(*pick_item)(const struct hr_mutator *mutator, const hr_node *element);
    /* Another value that the element's attribute or text might have. */
    const char *(*pick_text)(const struct hr_mutator *mutator, const hr_node *element,
                             const hr_node *item);
    const void *user;
    size_t largest_run; /* in nodes, of the copies of one child; with 0, it is only ever doubled */
} hr_mutator;

/* The element, without indentation, with one item at any depth added, dropped, moved, repeated,
 * renamed or given another value. */
const hr_node *hr_mutate(const hr_mutator *mutator, const hr_node *element);

#endif
