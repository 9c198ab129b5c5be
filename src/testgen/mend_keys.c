/* SPDX-License-Identifier: MIT */
#include "testgen/identity.h"

#include <string.h>

enum {
    MOST_REPAIRS = 400,
    MOST_PAIRS = 64
};

/* A change to the values of one key. */
struct change {
    hr_generator *generator;
    hr_pool *pool;
    const hr_key *key;
    hr_node_test *wanted;
    void *user;
    const hr_node *result;
};

/* Points the first dangling reference at a value, or failing that, the last value at it. */
static bool resolve(void *user, const hr_node *root)
{
    struct change *change = user;
    hr_keyed keyed = hr_find_uses(change->pool, root, change->key);
    const hr_use *reference = hr_first_dangling(change->pool, &keyed), *last = NULL;
    change->result = reference ? NULL : root;
    for (size_t i = 0; reference && i < keyed.values.count && !change->result; i++) {
        const hr_use *value = &keyed.values.at[i];
        if (value->scope != reference->scope ||
            (change->key->declared_first && value->position > reference->position))
            continue;
        change->result =
            hr_set_use(change->generator, change->pool, &keyed, reference, value->value);
        last = value;
    }
    if (last && !change->result)
        change->result =
            hr_set_use(change->generator, change->pool, &keyed, last, reference->value);
    return change->result != NULL;
}

/* Makes the change, if need be after adding a place for one more value. */
static const hr_node *change_or_extend(struct change *change, hr_node_test *make,
                                       const hr_node *root)
{
    bool done = make(change, root);
    for (size_t i = 0; i < change->key->fields.count && !done; i++)
        done = hr_add_field(change->generator, change->pool, root, &change->key->fields.at[i], make,
                            change) != NULL;
    return done ? change->result : NULL;
}

/* The document with one breach fewer, itself if it has none, or NULL. */
static const hr_node *repair(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    HR_EACH (i, &generator->model->keys) {
        struct change change = {generator, pool, &generator->model->keys.at[i], NULL, NULL, NULL};
        hr_keyed keyed = hr_find_uses(pool, root, change.key);
        const hr_use *duplicate = hr_first_duplicate(pool, &keyed);
        if (duplicate)
            return hr_refresh_use(generator, pool, &keyed, duplicate);
        if (hr_first_dangling(pool, &keyed))
            return change_or_extend(&change, resolve, root);
    }
    return root;
}

const hr_node *hr_mend_keys(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    if (hr_matcher_accepts(generator->matcher, root))
        return root;
    if (!hr_matcher_accepts_shape(generator->matcher, root))
        return NULL;
    hr_map seen = {0};
    while (root && seen.count < MOST_REPAIRS && hr_map_add(pool, &seen, root->hash))
        root = repair(generator, pool, root);
    return root && hr_matcher_accepts(generator->matcher, root) ? root : NULL;
}

static bool offer(struct change *change, const hr_node *root)
{
    change->result = root;
    return root && change->wanted(change->user, root);
}

static bool copy_a_value(void *user, const hr_node *root)
{
    struct change *change = user;
    hr_keyed keyed = hr_find_uses(change->pool, root, change->key);
    size_t pairs = 0;
    HR_EACH (i, &keyed.values) {
        for (size_t j = 0; j < keyed.values.count && pairs < MOST_PAIRS; j++) {
            const hr_use *from = &keyed.values.at[i], *to = &keyed.values.at[j];
            if (from->position == to->position || from->scope != to->scope)
                continue;
            pairs++;
            /* With a blank too: another model's key may not collapse white space. */
            const char *padded = hr_format(change->pool, "%s ", from->value);
            if (offer(change,
                      hr_set_use(change->generator, change->pool, &keyed, to, from->value)) ||
                (change->key->collapse &&
                 offer(change, hr_set_use(change->generator, change->pool, &keyed, to, padded))))
                return true;
        }
    }
    return false;
}

const hr_node *hr_make_duplicate(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                 const hr_key *key, hr_node_test *wanted, void *user)
{
    struct change change = {generator, pool, key, wanted, user, NULL};
    return key->unique ? change_or_extend(&change, copy_a_value, root) : NULL;
}

static bool loosen_a_reference(void *user, const hr_node *root)
{
    struct change *change = user;
    hr_keyed keyed = hr_find_uses(change->pool, root, change->key);
    if (hr_first_dangling(change->pool, &keyed) && offer(change, root))
        return true;
    for (size_t i = 0; i < keyed.references.count && i < MOST_PAIRS; i++)
        if (offer(change,
                  hr_refresh_use(change->generator, change->pool, &keyed, &keyed.references.at[i])))
            return true;
    return false;
}

const hr_node *hr_make_dangling(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                const hr_key *key, hr_node_test *wanted, void *user)
{
    struct change change = {generator, pool, key, wanted, user, NULL};
    return hr_find_uses(pool, root, key).references.count
               ? change_or_extend(&change, loosen_a_reference, root)
               : NULL;
}
