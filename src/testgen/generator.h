/* SPDX-License-Identifier: MIT */
/* The inside of hr_generator. */
#ifndef HR_TESTGEN_GENERATOR_H
#define HR_TESTGEN_GENERATOR_H

#include "model/run/match.h"
#include "pattern/cost.h"
#include "testgen/generate.h"
#include "testgen/spell.h"
#include "value/value.h"
#include "xml/preorder.h"

/* No document is made that would be larger or deeper. */
#define HR_MOST_GENERATED_NODES 1000000
#define HR_MOST_GENERATED_DEPTH (HR_MAX_TREE_DEPTH / 2 - 16)

#define HR_NO_RULE SIZE_MAX
#define HR_FOREIGN_URI "urn:example:foreign"

typedef struct hr_rule_plan {
    const hr_name *name;
    const hr_node *smallest; /* NULL if none is found */
    size_t height;           /* of that element */
    /* Its smallest surroundings: the parent's rule, or HR_NO_RULE for a root, and where in the
     * parent's content it stands. */
    bool reached;
    size_t parent, depth;
    hr_route route;
    const hr_node *holder; /* such a parent, once it has been needed */
    size_t at;             /* among its items */
    /* For random elements, once needed: the content's affordable part, over `leaves`. */
    const hr_unfolded *affordable;
    hr_pattern_list leaves;
} hr_rule_plan;

typedef struct hr_value_plan {
    bool has_example, has_members;
    const char *example; /* NULL if none is found */
    hr_strings members;  /* its literals, and the strings just inside its edges */
} hr_value_plan;

struct hr_generator {
    hr_pool *pool;
    const hr_model *model;
    hr_matcher *matcher;
    hr_costing costing; /* in nodes */
    hr_rule_plan *rules;
    hr_value_plan *values;
    const hr_name **attribute_names;
    HR_VEC(size_t) reached; /* the rules that a document can use, the nearest to the root first */
    hr_map field_examples;  /* by the address of an hr_field */
};

const char *hr_generator_example(hr_generator *generator, size_t value);
const hr_strings *hr_generator_members(hr_generator *generator, size_t value);
/* The index of the value class of an HR_VALUE or HR_ATTRIBUTE leaf. */
size_t hr_leaf_value(const hr_model *model, const hr_pattern *leaf);

/* A node for the leaf, with that text or, for NULL, the smallest. NULL if there is none. */
const hr_node *hr_leaf_node(hr_generator *generator, hr_pool *pool, const hr_pattern *leaf,
                            const char *text);
/* Appends the item unless it is empty text. An attribute whose name is taken gets another if its
 * leaf is a wildcard, and is otherwise left out. */
void hr_add_item(hr_generator *generator, hr_pool *pool, hr_nodes *items, const hr_pattern *leaf,
                 const hr_node *item);
/* The smallest element of the rule that has `item` at the end of the route; NULL if too large. */
const hr_node *hr_element_via(hr_generator *generator, hr_pool *pool, size_t rule,
                              const hr_route *route, const hr_node *item);
/* Appends documents that cover the rules, several in one where `limit` leaves no other way. Returns
 * how many rules that a document could use are left out. */
size_t hr_generate_packed(hr_generator *generator, hr_pool *pool, size_t limit,
                          hr_nodes *documents);
/* A tree made fit to hand out: its prefixes declared and its keys mended. NULL if it is invalid. */
const hr_node *hr_finish_document(hr_generator *generator, hr_pool *pool, const hr_node *root);

#endif
