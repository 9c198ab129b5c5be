/* SPDX-License-Identifier: MIT */
/* Mending the keys of a document, and breaking one of them. */
#include "testgen/identity.h"

#include <string.h>

enum {
    MOST_REPAIRS = 400,
    LEAST_WORK = 10000, /* nodes, and more for each that the document has: */
    WORK_PER_NODE = 60,
    MOST_WORK = 2000000,
    MOST_GROWTH = 150, /* nodes, beyond as many again as it has */
    MOST_FIELDS = 16,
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

/* Makes the change, if need be after adding a place for one more value. */
static const hr_node *change_or_extend(struct change *change, hr_node_test *make,
                                       const hr_node *root)
{
    bool done = make(change, root);
    for (size_t i = 0; i < change->key->fields.count && i < MOST_FIELDS && !done; i++)
        done = hr_add_field(change->generator, change->pool, root, &change->key->fields.at[i], make,
                            change) != NULL;
    return done ? change->result : NULL;
}

static bool is_referred_to(const hr_keyed *keyed, const hr_use *value)
{
    HR_EACH (i, &keyed->references)
        if (hr_use_hash(&keyed->references.at[i]) == hr_use_hash(value))
            return true;
    return false;
}

/* Points the first dangling reference at a value, or failing that, a spare value at it. */
static const hr_node *resolve(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed)
{
    const hr_use *reference = hr_first_dangling(pool, keyed);
    if (!reference)
        return keyed->preorder.at[0].node;
    const hr_node *root = NULL;
    for (int outward = 1; outward >= 0; outward--) {
        for (size_t i = 0; i < keyed->values.count && i < MOST_PAIRS && !root; i++) {
            const hr_use *value = &keyed->values.at[i];
            if (value->scope != reference->scope ||
                (keyed->key->declared_first && value->position > reference->position))
                continue;
            if (outward)
                root = hr_copy_use(generator, pool, keyed, value, reference, SIZE_MAX);
            else if (!is_referred_to(keyed, value))
                root = hr_copy_use(generator, pool, keyed, reference, value, SIZE_MAX);
        }
    }
    return root;
}

static bool resolve_key(void *user, const hr_node *root)
{
    struct change *change = user;
    hr_preorder preorder = hr_preorder_of(change->pool, root);
    size_t constraint = (size_t)(change->key - change->generator->model->keys.at);
    hr_keyed keyed = hr_constraint_uses(change->generator, change->pool, &preorder, constraint);
    change->result = resolve(change->generator, change->pool, &keyed);
    return change->result != NULL;
}

static const hr_node *resolve_keyref(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed)
{
    const hr_node *root = resolve(generator, pool, keyed);
    if (root)
        return root;
    const hr_path_key *key = &generator->model->path_keys.at[keyed->path_key->refers];
    hr_keyed targets = hr_path_key_uses(generator, pool, &keyed->preorder, key);
    if (targets.lacks.count)
        return hr_supply_field(generator, pool, &targets, &targets.lacks.at[0]);
    return targets.selected.count <= keyed->references.count
               ? hr_add_selected(generator, pool, &targets)
               : NULL;
}

/* Whether the field is an attribute with a default, and so has a value even where it is absent. */
static bool has_default(const hr_model *model, const hr_paths *field)
{
    for (size_t i = 0; field->count && field->at[0].to_attribute && i < model->attributes.count;
         i++) {
        const hr_attribute *attribute = &model->attributes.at[i];
        if (attribute->default_value && attribute->names.name &&
            hr_step_passes(&field->at[0].steps.at[field->at[0].steps.count - 1],
                           attribute->names.name))
            return true;
    }
    return false;
}

/* The document with fewer breaches of the constraint, itself if it has none, or NULL. */
static const hr_node *repair(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed)
{
    const hr_node *root = keyed->preorder.at[0].node;
    HR_EACH (i, &keyed->lacks) {
        const hr_lack *lack = &keyed->lacks.at[i];
        if (keyed->path_key->kind == HR_PATH_KEY)
            return hr_supply_field(generator, pool, keyed, lack);
        const hr_node *supplied =
            has_default(generator->model, &keyed->path_key->fields.at[lack->field]) &&
                    keyed->selected.count > 1
                ? hr_supply_field(generator, pool, keyed, lack)
                : NULL;
        if (supplied)
            return supplied;
    }
    const hr_use *duplicate = hr_first_duplicate(pool, keyed);
    if (duplicate) {
        const hr_node *spread = hr_spread_values(generator, pool, keyed);
        if (spread->hash != root->hash && hr_shape_holds(generator, pool, spread))
            return spread;
        return hr_refresh_use(generator, pool, keyed, duplicate);
    }
    if (!hr_first_dangling(pool, keyed))
        return root;
    if (keyed->path_key)
        return resolve_keyref(generator, pool, keyed);
    struct change change = {generator, pool, keyed->key, NULL, NULL, NULL};
    return change_or_extend(&change, resolve_key, root);
}

const hr_node *hr_repair_keys(hr_generator *generator, hr_pool *pool, const hr_node *root,
                              bool *mended)
{
    hr_map seen = {0};
    *mended = false;
    /* A keyref that cannot be met would make the document grow without end. */
    size_t largest = 2 * (size_t)root->size + MOST_GROWTH,
           work = LEAST_WORK + WORK_PER_NODE * (size_t)root->size;
    size_t end = generator->work + (work < MOST_WORK ? work : MOST_WORK);
    while (generator->work < end && root->size <= largest && seen.count < MOST_REPAIRS &&
           hr_map_add(pool, &seen, root->hash)) {
        generator->work += root->size;
        hr_preorder preorder = hr_preorder_of(pool, root);
        const hr_node *next = root;
        bool stuck = false;
        for (size_t i = 0; i < hr_constraint_count(generator->model) && next == root; i++) {
            hr_keyed keyed = hr_constraint_uses(generator, pool, &preorder, i);
            next = repair(generator, pool, &keyed);
            stuck |= !next;
            next = next ? next : root;
        }
        *mended = next == root && !stuck;
        root = next;
    }
    return root;
}

static bool has_unchecked(const hr_model *model)
{
    HR_EACH (i, &model->keys)
        if (model->keys.at[i].unchecked.count)
            return true;
    return false;
}

const hr_node *hr_mend_keys(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    bool valid = hr_matcher_accepts(generator->matcher, root), mended;
    if (valid && !has_unchecked(generator->model))
        return root;
    if (!valid && !hr_matcher_accepts_shape(generator->matcher, root))
        return NULL;
    const hr_node *repaired = hr_repair_keys(generator, pool, root, &mended);
    if (repaired != root && hr_matcher_accepts(generator->matcher, repaired))
        return repaired;
    return valid ? root : NULL;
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
