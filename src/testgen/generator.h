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
} hr_rule_plan;

typedef struct hr_value_plan {
    bool has_example, has_members;
    const char *example; /* NULL if none is found */
    hr_strings members;  /* its literals, and the strings just inside its edges */
} hr_value_plan;

/* The part of a document that is under test, and that mending its keys must leave alone. Both
 * pointers are compared as pointers, which copying a node preserves. */
typedef struct hr_focus {
    const char *text;        /* a value, or NULL */
    bool faulty_text;        /* which is outside its class, and so is no value of any key */
    const hr_name *name;     /* of an element that is invalid on purpose, or NULL */
    const hr_node *stand_in; /* a valid element for that place */
} hr_focus;

struct hr_generator {
    hr_pool *pool;
    const hr_model *model;
    hr_matcher *matcher;
    hr_costing costing; /* in nodes */
    hr_rule_plan *rules;
    hr_value_plan *values;
    const hr_name **attribute_names;
    HR_VEC(size_t) reached; /* the rules that a document can use, the nearest to the root first */
    hr_map field_examples;  /* by the address of an hr_field or an hr_path_key */
    hr_map scopes;          /* by the address of an hr_path_key: the rules that list it */
    hr_map word_plans;      /* by the id of a content: see random.c */
    hr_map classes;         /* by the names of an element and an attribute: see hr_classes_at */
    hr_map example_classes; /* by the address of an example: the index of its class */
    hr_map samples;         /* the texts of the model's examples, by their names */
    hr_focus focus;
    size_t work;    /* nodes that attempts to mend keys have gone through */
    bool plausible; /* finished documents get values that look real */
};

/* What stands where any text may. */
extern const char hr_any_text[];

/* These three give strings on which a class's schema and its validator agree, if there are any. */
const char *hr_generator_example(hr_generator *generator, size_t value);
const hr_strings *hr_generator_members(hr_generator *generator, size_t value);
const char *hr_generator_sample(hr_generator *generator, hr_pool *pool, size_t value,
                                hr_random *random);
/* The classes that an element of that name may have for the attribute, or for NULL, as text. */
const hr_values *hr_classes_at(hr_generator *generator, const hr_name *element,
                               const hr_name *attribute);
/* Whether the leaf is one of XML Schema's instance attributes, such as xsi:type. */
bool hr_leaf_is_xsi(const hr_model *model, const hr_pattern *leaf);
/* Whether the leaf is an attribute or a text that can be tried with any string. The instance
 * attributes cannot, nor can namespace declarations, of which a bad one is not well-formed. */
bool hr_leaf_is_testable(hr_generator *generator, const hr_pattern *leaf);
/* The names from the root down to the rule in its smallest surroundings, as in "/order/item". */
const char *hr_rule_path(const hr_generator *generator, hr_pool *pool, size_t rule);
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
/* The smallest surroundings of the rule with the element, finished as far as they can be, whether
 * or not the element is valid. `text` is NULL, or one of its values, which then stays as it is. */
const hr_node *hr_test_document(hr_generator *generator, hr_pool *pool, size_t rule,
                                const hr_node *element, const char *text);
/* Whether the changed document declares all its prefixes, if the original does. */
bool hr_keeps_declarations(const hr_generator *generator, hr_pool *pool, const hr_node *original,
                           const hr_node *changed);
/* Whether the document is valid, the keys and the element in focus aside. */
bool hr_shape_holds(hr_generator *generator, hr_pool *pool, const hr_node *root);
/* Whether the position is, or lies in, the element in focus. */
bool hr_in_focus(const hr_generator *generator, const hr_preorder *preorder, size_t position);
/* The tree with values that look real in place of the classes' examples. */
const hr_node *hr_make_plausible(hr_generator *generator, hr_pool *pool, const hr_node *root);
/* The document as XML text for people, with the same verdict. */
const char *hr_present(hr_generator *generator, hr_pool *pool, const hr_node *root);

#endif
