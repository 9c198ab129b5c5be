/* SPDX-License-Identifier: MIT */
#include "infer/identity/keyset.h"

#include "base/hash.h"
#include "infer/identity/variant.h"

struct role {
    const struct role *next;
    size_t key;
    bool reference, list;
};

/* A field is found under its own names, under any parent, or under any element. */
enum {
    FORMS = 3
};

uint64_t hr_id_field_hash(const hr_name *parent, const hr_name *element, const hr_name *attribute)
{
    uint64_t hash = hr_hash_mix(parent ? parent->hash : 0, element ? element->hash : 0);
    return hr_hash_mix(hash, attribute ? attribute->hash : 0);
}

static uint64_t filter_bit(const hr_name *element, const hr_name *attribute)
{
    return (uint64_t)1 << (attribute ? attribute : element)->hash % 64;
}

hr_keyset *hr_keyset_new(hr_pool *pool)
{
    hr_keyset *set = HR_NEW(pool, hr_keyset);
    set->pool = pool;
    return set;
}

static void add_roles(hr_keyset *set, const hr_fields *fields, bool reference)
{
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        uint64_t hash = hr_id_field_hash(field->parent, field->element, field->attribute);
        struct role *role = HR_NEW(set->pool, struct role);
        hr_slot *slot = hr_map_slot(set->pool, &set->roles, hash);
        *role = (struct role){slot->constant, set->keys.count, reference, field->list};
        slot->constant = role;
        set->filter |= filter_bit(field->element, field->attribute);
        set->hash = hr_hash_mix(hr_hash_mix(set->hash, hash), 2U * reference + field->list);
    }
}

void hr_keyset_add(hr_keyset *set, const hr_id_key *key)
{
    const hr_key *own = &key->key;
    add_roles(set, &own->fields, false);
    add_roles(set, &own->references, true);
    const uint64_t traits[] = {own->scope,    own->within ? own->within->hash : 0,
                               own->unique,   own->declared_first,
                               own->collapse, key->exported};
    for (size_t i = 0; i < HR_COUNT(traits); i++)
        set->hash = hr_hash_mix(set->hash, traits[i]);
    HR_PUSH(set->pool, &set->keys, *key);
}

/* Fills `roles` with chains, and returns how many. */
static size_t find_roles(const hr_keyset *set, const hr_name *parent, const hr_name *element,
                         const hr_name *attribute, const struct role *roles[FORMS])
{
    size_t count = 0;
    if (!(set->filter & filter_bit(element, attribute)))
        return 0;
    for (size_t form = parent ? 0 : 1; form < FORMS; form++) {
        uint64_t hash =
            hr_id_field_hash(form < 1 ? parent : NULL, form < 2 ? element : NULL, attribute);
        roles[count] = hr_map_get(&set->roles, hash);
        count += roles[count] != NULL;
    }
    return count;
}

/* 2 for a reference, 1 for a key's value: a document needs 2 in all to break a key. */
static size_t weigh_path(const hr_keyset *set, const hr_name *parent, const hr_name *element,
                         const hr_name *attribute)
{
    const struct role *roles[FORMS];
    size_t count = find_roles(set, parent, element, attribute, roles);
    for (size_t i = 0; i < count; i++)
        for (const struct role *role = roles[i]; role; role = role->next)
            if (role->reference)
                return 2;
    return count > 0;
}

bool hr_keyset_refers(const hr_keyset *set, const hr_name *parent, const hr_name *element,
                      const hr_name *attribute)
{
    return weigh_path(set, parent, element, attribute) == 2;
}

static size_t weigh_tree(const hr_keyset *set, const hr_name *parent, const hr_node *node)
{
    size_t weight = weigh_path(set, parent, node->name, NULL);
    for (size_t i = 0; i < node->count && weight < 2; i++) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ATTRIBUTE)
            weight += weigh_path(set, parent, node->name, item->name);
        else if (item->kind == HR_NODE_ELEMENT)
            weight += weigh_tree(set, node->name, item);
    }
    return weight;
}

bool hr_keyset_concerns(const hr_keyset *set, const hr_node *root)
{
    return set->filter && weigh_tree(set, NULL, root) >= 2;
}

/* False if the element is outside every scope of the key. */
static bool find_scope(const hr_key *key, const hr_flat *flat, size_t element, size_t *scope)
{
    *scope = key->scope == HR_SCOPE_DOCUMENT   ? HR_ID_NONE
             : key->scope == HR_SCOPE_SIBLINGS ? flat->elements.at[element].parent
                                               : hr_flat_ancestor(flat, element, key->within);
    return key->scope != HR_SCOPE_ELEMENT || *scope != HR_ID_NONE;
}

hr_id_uses hr_keyset_uses(const hr_keyset *set, hr_pool *pool, const hr_flat *flat)
{
    hr_id_uses uses = {0};
    HR_EACH (v, &flat->values) {
        const hr_flat_value *value = &flat->values.at[v];
        const struct role *roles[FORMS];
        size_t count = find_roles(set, hr_flat_parent_name(flat, value->element),
                                  hr_flat_name(flat, value->element), value->attribute, roles);
        for (size_t i = 0; i < count; i++) {
            for (const struct role *role = roles[i]; role; role = role->next) {
                hr_id_use use = {role->key, v, 0, role->reference, role->list};
                if (find_scope(&set->keys.at[role->key].key, flat, value->element, &use.scope))
                    HR_PUSH(pool, &uses, use);
            }
        }
    }
    return uses;
}

uint64_t hr_keyset_hash(const hr_keyset *set, hr_pool *pool, const hr_id_use *use, const char *text)
{
    if (set->keys.at[use->key].key.collapse)
        text = hr_id_collapse(pool, text);
    return hr_hash_mix(hr_hash_mix(use->key, use->scope), hr_hash_string(text));
}
