/* SPDX-License-Identifier: MIT */
/* Making documents from a model. Every *document* has been checked against the model, keys
 * included. Results live in the pool that is passed, and share names and subtrees with the
 * generator and the model. One thread uses a generator at a time. */
#ifndef HR_TESTGEN_GENERATE_H
#define HR_TESTGEN_GENERATE_H

#include "base/random.h"
#include "model/model.h"

typedef struct hr_generator hr_generator;

/* The model need not be tidy. It must outlive the generator, unchanged. */
hr_generator *hr_generator_new(hr_pool *pool, const hr_model *model);

/* An element of the rule with the fewest nodes, keys aside, or NULL if none is found. */
const hr_node *hr_smallest_element(hr_generator *generator, size_t rule);
/* A smallest document in which the rule is used, or NULL if none is found. */
const hr_node *hr_smallest_document(hr_generator *generator, hr_pool *pool, size_t rule);
/* The smallest surroundings of the rule with `element` in its place, unchecked. NULL if the rule
 * cannot be reached. */
const hr_node *hr_surround(hr_generator *generator, hr_pool *pool, size_t rule,
                           const hr_node *element);
/* A tree that is valid but for the keys, changed so that they hold; NULL if that fails. */
const hr_node *hr_mend_keys(hr_generator *generator, hr_pool *pool, const hr_node *root);

/* The `number`th made-up name of the class, or its one name. NULL if it has none. */
const hr_name *hr_name_from_class(hr_pool *pool, const hr_name_class *names, size_t number);

/* Each includes those before it. */
typedef enum hr_coverage_level {
    HR_COVER_RULES,  /* each rule */
    HR_COVER_LEAVES, /* each attribute declaration, text and literal value, somewhere */
    HR_COVER_PLACES  /* each leaf of each rule's content */
} hr_coverage_level;

/* Appends distinct small documents, level by level, until `documents` holds `limit`. Returns false
 * if the limit cut it short. */
bool hr_generate_covering(hr_generator *generator, hr_pool *pool, hr_coverage_level level,
                          size_t limit, hr_nodes *documents);
/* An element of the rule with every optional attribute and child that fits, down to `depth` levels,
 * and with plausible values, keys aside. It has no xsi:type or wildcard that it does not need. NULL
 * if the rule has no element. */
const hr_node *hr_full_element(hr_generator *generator, hr_pool *pool, size_t rule, size_t depth);
/* A document of such elements, or NULL. `whole` gets false if keys forced it to be shallower. */
const hr_node *hr_full_document(hr_generator *generator, hr_pool *pool, bool *whole);
/* A random element of a rule that has any, keys aside. */
const hr_node *hr_random_element(hr_generator *generator, hr_pool *pool, size_t rule,
                                 hr_random *random);
/* A random document of some tens of nodes, with few optional attributes on any one element. Every
 * rule has about the same chance to be in it. NULL if no document at all is found. */
const hr_node *hr_generate_random(hr_generator *generator, hr_pool *pool, hr_random *random);

typedef struct hr_faulty {
    const hr_node *root; /* NULL if no fault of the kind made the document invalid */
    const char *kind;    /* such as "missing-attribute" */
    const char *place;   /* a path of names */
    const char *what;    /* in words */
} hr_faulty;

#define HR_FAULT_KINDS 13

/* The valid document with one fault of the kind, a number below HR_FAULT_KINDS, at a random place.
 */
hr_faulty hr_generate_fault(hr_generator *generator, hr_pool *pool, const hr_node *valid,
                            size_t kind, hr_random *random);

#endif
