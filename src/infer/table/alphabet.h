/* SPDX-License-Identifier: MIT */
/* Documents as trees of a shape, over the symbols of a vocabulary. */
#ifndef HR_INFER_TABLE_ALPHABET_H
#define HR_INFER_TABLE_ALPHABET_H

#include "automaton/automaton.h"
#include "infer/table/table_vocabulary.h"

typedef enum hr_table_role {
    HR_ROLE_ELEMENT, /* a whole element */
    HR_ROLE_OPEN,    /* an element that has nothing yet */
    HR_ROLE_APPEND,  /* one more child element */
    HR_ROLE_VALUE    /* an attribute or a run of text */
} hr_table_role;

typedef struct hr_table_meaning {
    hr_table_role role;
    const hr_table_element *element;
    const hr_table_field *field; /* these two for a value */
    uint32_t letter;
} hr_table_meaning;

typedef struct hr_table_alphabet hr_table_alphabet;
typedef struct hr_rule_maker hr_rule_maker;

typedef struct hr_table_encoding {
    /* An element has a symbol for each of the first `roles` roles, in their order. */
    size_t roles;
    uint32_t arities[HR_ROLE_VALUE + 1];
    hr_shape *(*shape)(hr_pool *pool, const hr_symbol *symbols, size_t count);
    /* Whether a tree that stands for a document can have `child` at that index below `parent`. */
    bool (*nests)(const hr_table_alphabet *alphabet, const hr_table_meaning *parent, uint32_t at,
                  const hr_table_meaning *child);
    /* The tree of an element, given for each item its tree or, if it is a value, its symbol. */
    hr_tree (*join)(hr_forest *forest, const hr_table_element *element, const hr_node *node,
                    uint32_t *items);
    /* Appends the items of an element's tree, in order, as trees whose roots have the role of an
     * element or a value. Returns false if no element has those items. */
    bool (*split)(const hr_table_alphabet *alphabet, const hr_forest *forest, hr_tree tree,
                  hr_pool *pool, hr_ids *items);
    /* Appends the states that an element of this name can have, repeats allowed. */
    void (*states)(hr_rule_maker *maker, const hr_table_element *element, hr_ids *states);
    /* The content of the elements of this name that have the state. */
    const hr_pattern *(*content)(hr_rule_maker *maker, const hr_table_element *element,
                                 hr_state state);
} hr_table_encoding;

extern const hr_table_encoding hr_ranked_encoding, hr_unordered_encoding;

/* Valid until the vocabulary's version changes. */
struct hr_table_alphabet {
    const hr_vocabulary *vocabulary;
    const hr_table_encoding *encoding;
    uint64_t version;
    const hr_shape *shape;
    HR_VEC(hr_table_meaning) meanings; /* by symbol */
};

hr_table_alphabet *hr_table_alphabet_new(hr_pool *pool, hr_vocabulary *vocabulary,
                                         const hr_table_encoding *encoding);
/* The tree of a plain document, or HR_NO_TREE if it has something that the vocabulary lacks. */
hr_tree hr_table_encode(const hr_table_alphabet *alphabet, hr_forest *forest, hr_pool *pool,
                        const hr_node *document);
/* The document that stands for the tree, with its letters' examples as values, or NULL. */
const hr_node *hr_table_decode(const hr_table_alphabet *alphabet, hr_forest *forest, hr_pool *pool,
                               hr_tree tree);

static inline const hr_table_meaning *hr_table_root_meaning(const hr_table_alphabet *alphabet,
                                                            const hr_forest *forest, hr_tree tree)
{
    return &alphabet->meanings.at[hr_forest_layer(forest, tree).symbol];
}

#endif
