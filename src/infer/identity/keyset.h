/* SPDX-License-Identifier: MIT */
/* A set of keys, indexed to find their values and references in a document quickly. */
#ifndef HR_INFER_IDENTITY_KEYSET_H
#define HR_INFER_IDENTITY_KEYSET_H

#include "infer/identity/flat.h"
#include "model/model.h"

typedef struct hr_id_key {
    hr_key key;
    struct hr_id_group *group; /* whose paths its fields are */
    bool exported;             /* otherwise it is stricter than the teacher, and only for repairs */
} hr_id_key;

typedef struct hr_keyset {
    hr_pool *pool;
    HR_VEC(hr_id_key) keys;
    hr_map roles;    /* by hr_id_field_hash */
    uint64_t filter; /* a bit for each attribute, or element with text, that some field names */
    uint64_t hash;   /* equal for equal sets */
} hr_keyset;

/* A key's value or reference in a document. */
typedef struct hr_id_use {
    size_t key, value;
    size_t scope; /* the element within which it is compared; HR_ID_NONE for the document */
    bool reference, list;
} hr_id_use;

typedef HR_VEC(hr_id_use) hr_id_uses;

uint64_t hr_id_field_hash(const hr_name *parent, const hr_name *element, const hr_name *attribute);

hr_keyset *hr_keyset_new(hr_pool *pool);
/* The key's fields must outlive the set. */
void hr_keyset_add(hr_keyset *set, const hr_id_key *key);
bool hr_keyset_refers(const hr_keyset *set, const hr_name *parent, const hr_name *element,
                      const hr_name *attribute);
/* False if the document has too few key values and references to break a key. Allocates nothing. */
bool hr_keyset_concerns(const hr_keyset *set, const hr_node *root);
/* In document order. */
hr_id_uses hr_keyset_uses(const hr_keyset *set, hr_pool *pool, const hr_flat *flat);
/* Equal where two uses count as having the same value. */
uint64_t hr_keyset_hash(const hr_keyset *set, hr_pool *pool, const hr_id_use *use,
                        const char *text);

#endif
