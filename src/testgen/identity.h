/* SPDX-License-Identifier: MIT */
/* Changing documents so that a key holds, or so that it does not. The key may be another model's:
 * the generator's model only says which changes leave the document's shape valid. */
#ifndef HR_TESTGEN_IDENTITY_H
#define HR_TESTGEN_IDENTITY_H

#include "testgen/generator.h"
#include "xml/shrink.h"

/* Whether the class has a field's name, in which NULL is any. */
static inline bool hr_may_be_named(const hr_name_class *names, const hr_name *name)
{
    return !name || hr_name_class_has(names, name->uri, name->local);
}

/* One value of a key in a document. */
typedef struct hr_use {
    size_t position; /* of the attribute, or of the element for its text */
    size_t scope;    /* the same number for the same scope */
    const char *value;
} hr_use;

typedef HR_VEC(hr_use) hr_uses;

/* A document with a key's values and references, in document order. */
typedef struct hr_keyed {
    const hr_key *key;
    hr_preorder preorder;
    hr_uses values, references;
} hr_keyed;

hr_keyed hr_find_uses(hr_pool *pool, const hr_node *root, const hr_key *key);
/* The first value that repeats another, or reference that names none; NULL if there is none. */
const hr_use *hr_first_duplicate(hr_pool *pool, const hr_keyed *keyed);
const hr_use *hr_first_dangling(hr_pool *pool, const hr_keyed *keyed);
/* Whether all the model's keys hold, whatever the shape. */
bool hr_keys_hold(hr_pool *pool, const hr_model *model, const hr_node *root);

/* The document with another text at the use, or NULL if its shape is then invalid. */
const hr_node *hr_set_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                          const hr_use *use, const char *text);
/* The same with a text that the key has nowhere else. */
const hr_node *hr_refresh_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                              const hr_use *use);

/* A few small trees of valid shape that have the field. They last as long as the generator. */
const hr_nodes *hr_field_examples(hr_generator *generator, const hr_field *field);
/* The document with one more place of the field, of valid shape and passing `wanted`, or NULL. */
const hr_node *hr_add_field(hr_generator *generator, hr_pool *pool, const hr_node *root,
                            const hr_field *field, hr_node_test *wanted, void *user);

/* The document, perhaps with one more value of the key, changed so that it has a duplicate, or else
 * a reference that dangles, and passes `wanted`. NULL if none is found. */
const hr_node *hr_make_duplicate(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                 const hr_key *key, hr_node_test *wanted, void *user);
const hr_node *hr_make_dangling(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                const hr_key *key, hr_node_test *wanted, void *user);

#endif
