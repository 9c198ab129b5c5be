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

/* One value of a key in a document. That of a path key has a part for each field. */
typedef struct hr_use {
    size_t position; /* of the attribute, or of the element for its text */
    size_t scope;    /* the same number for the same scope */
    const char *value;
    const size_t *parts; /* for a path key: the position of each field, `position` first */
} hr_use;

typedef HR_VEC(hr_use) hr_uses;

/* An element that a path key selects, and a field that it does not have. */
typedef struct hr_lack {
    size_t position, field;
} hr_lack;

/* A document with a key's values and references, in document order. A keyref has the values of the
 * key that it refers to, and a `key` that is not unique. */
typedef struct hr_keyed {
    const hr_key *key;
    hr_preorder preorder;
    hr_uses values, references;
    const hr_path_key *path_key; /* or NULL, and then the rest is empty */
    hr_uses selected;            /* the elements, whether or not they have the fields */
    HR_VEC(hr_lack) lacks;
} hr_keyed;

hr_keyed hr_find_uses(hr_pool *pool, const hr_node *root, const hr_key *key);

/* The model's keys and then its path keys are its *constraints*. */
static inline size_t hr_constraint_count(const hr_model *model)
{
    return model->keys.count + model->path_keys.count;
}

/* The uses of a constraint. References that the validator leaves unchecked count, so that the
 * document is valid for others too. Names alone decide where a constraint holds, and values are
 * compared as text, so this is only a guide: the matcher has the last word. */
hr_keyed hr_constraint_uses(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                            size_t constraint);
hr_keyed hr_path_key_uses(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                          const hr_path_key *key);
/* Appends the positions that the paths reach from an element. */
void hr_follow_paths(hr_pool *pool, const hr_preorder *preorder, size_t from, const hr_paths *paths,
                     hr_route *positions);
/* The attribute's value, or the element's text. */
const char *hr_text_at(hr_pool *pool, const hr_preorder *preorder, size_t position);
/* The classes that it may have, going by names. */
const hr_values *hr_classes_of(hr_generator *generator, const hr_preorder *preorder,
                               size_t position);
/* The text with its white space collapsed. */
const char *hr_collapsed(hr_pool *pool, const char *text);
/* Whether one of the class's forms, or of their items, has the built-in type. */
bool hr_value_has_type(const hr_value *value, const char *type);
uint64_t hr_use_hash(const hr_use *use);
/* The first value that repeats another, or reference that names none; NULL if there is none. */
const hr_use *hr_first_duplicate(hr_pool *pool, const hr_keyed *keyed);
const hr_use *hr_first_dangling(hr_pool *pool, const hr_keyed *keyed);
/* Whether all the model's keys hold, whatever the shape. */
bool hr_keys_hold(hr_pool *pool, const hr_model *model, const hr_node *root);

/* The document with another text at the use, or NULL if its shape is then invalid. */
const hr_node *hr_set_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                          const hr_use *use, const char *text);
/* The same with the value of `from`, or with the first `parts` of it for a path key. */
const hr_node *hr_copy_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                           const hr_use *from, const hr_use *to, size_t parts);
/* The document with a new text at nearly every value that repeats another. It is unchecked. */
const hr_node *hr_spread_values(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed);
/* As hr_set_use, with a text that the key has nowhere else. */
const hr_node *hr_refresh_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                              const hr_use *use);

/* A few small trees of valid shape that have the field. They last as long as the generator. */
const hr_nodes *hr_field_examples(hr_generator *generator, const hr_field *field);
/* The document with one more place of the field, of valid shape and passing `wanted`, or NULL. */
const hr_node *hr_add_field(hr_generator *generator, hr_pool *pool, const hr_node *root,
                            const hr_field *field, hr_node_test *wanted, void *user);

/* The document with the donor's node at `position`, and as much of what stands around it as it
 * takes, somewhere that leaves its shape valid and passes `wanted`; or NULL. */
const hr_node *hr_graft(hr_generator *generator, hr_pool *pool, const hr_node *root,
                        const hr_preorder *donor, size_t position, hr_node_test *wanted,
                        void *user);

/* A small tree of valid shape in which the path key selects an element, or NULL. It lasts as long
 * as the generator. */
const hr_node *hr_path_key_example(hr_generator *generator, const hr_path_key *key);
/* The document with one more element that the key selects, or NULL. */
const hr_node *hr_add_selected(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed);
/* The document with the field that was lacking, or NULL. */
const hr_node *hr_supply_field(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                               const hr_lack *lack);
/* The document with as few breaches of the constraints as could be achieved. `mended` gets whether
 * none is left. */
const hr_node *hr_repair_keys(hr_generator *generator, hr_pool *pool, const hr_node *root,
                              bool *mended);

/* The document, perhaps with one more value of the key, changed so that it has a duplicate, or else
 * a reference that dangles, and passes `wanted`. NULL if none is found. */
const hr_node *hr_make_duplicate(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                 const hr_key *key, hr_node_test *wanted, void *user);
const hr_node *hr_make_dangling(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                const hr_key *key, hr_node_test *wanted, void *user);

#endif
