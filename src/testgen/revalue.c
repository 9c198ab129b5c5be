/* SPDX-License-Identifier: MIT */
/* Giving the uses of a key other texts. */
#include "testgen/identity.h"

#include <string.h>

enum {
    NUMBERED_TRIES = 4,
    SAMPLED_TRIES = 24
};

const hr_values *hr_classes_of(hr_generator *generator, const hr_preorder *preorder,
                               size_t position)
{
    const hr_preorder_entry *here = &preorder->at[position];
    if (here->node->kind == HR_NODE_ELEMENT)
        return hr_classes_at(generator, here->node->name, NULL);
    return hr_classes_at(generator, preorder->at[here->parent].node->name, here->node->name);
}

static bool is_pinned(const hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                      size_t position)
{
    return generator->focus.text && hr_text_at(pool, preorder, position) == generator->focus.text;
}

/* Whether every class with the old text has the new one too, or with `loosely`, any such class. */
static bool may_replace(const hr_values *classes, const char *old, const char *text, bool loosely)
{
    size_t had = 0, have = 0;
    HR_EACH (i, classes) {
        bool has = hr_value_accepts(classes->at[i], old, strlen(old));
        had += has;
        have += has && hr_value_accepts(classes->at[i], text, strlen(text));
    }
    /* A text that no class has is a fault under test. */
    return had ? have == had || (loosely && have) : !classes->count;
}

static const hr_node *with_text(hr_pool *pool, const hr_node *node, const char *text)
{
    if (node->kind == HR_NODE_ATTRIBUTE)
        return hr_leaf(pool, HR_NODE_ATTRIBUTE, node->name, text);
    return hr_node_splice(pool, node, node->attributes, node->count - node->attributes,
                          hr_leaf(pool, HR_NODE_TEXT, NULL, text));
}

/* The subtree at the position, with each of `texts`, by position, that is set. */
static const hr_node *with_texts(hr_pool *pool, const hr_node *node, size_t position,
                                 const char *const *texts)
{
    const hr_node **items = NULL;
    for (size_t i = 0, at = position + 1; i < node->count; at += node->items[i++]->size) {
        const hr_node *item = with_texts(pool, node->items[i], at, texts);
        if (item != node->items[i] && !items)
            items = hr_copy(pool, node->items, node->count, sizeof(const hr_node *));
        if (items)
            items[i] = item;
    }
    node = items ? hr_element(pool, node->name, items, node->count) : node;
    return texts[position] ? with_text(pool, node, texts[position]) : node;
}

static bool may_set(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                    size_t position, const char *text)
{
    return !is_pinned(generator, pool, preorder, position) &&
           (!hr_in_focus(generator, preorder, position) ||
            may_replace(hr_classes_of(generator, preorder, position),
                        hr_text_at(pool, preorder, position), text, true));
}

const hr_node *hr_set_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                          const hr_use *use, const char *text)
{
    if (!may_set(generator, pool, &keyed->preorder, use->position, text))
        return NULL;
    const hr_node *node = with_text(pool, keyed->preorder.at[use->position].node, text);
    const hr_node *root = hr_preorder_replace(pool, &keyed->preorder, use->position, node);
    return hr_shape_holds(generator, pool, root) ? root : NULL;
}

const hr_node *hr_copy_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                           const hr_use *from, const hr_use *to, size_t parts)
{
    /* A copy of the text, so that it is not taken for the one in focus. */
    if (!keyed->path_key)
        return hr_set_use(generator, pool, keyed, to, hr_strdup(pool, from->value));
    const hr_preorder *preorder = &keyed->preorder;
    const char **texts = HR_ARRAY(pool, const char *, preorder->count);
    generator->work += preorder->count;
    for (size_t i = 0; i < keyed->path_key->fields.count && i < parts; i++) {
        const char *text = hr_strdup(pool, hr_text_at(pool, preorder, from->parts[i]));
        if (strcmp(text, hr_text_at(pool, preorder, to->parts[i])) == 0)
            continue;
        if (!may_set(generator, pool, preorder, to->parts[i], text))
            return NULL;
        texts[to->parts[i]] = text;
    }
    const hr_node *root = with_texts(pool, preorder->at[0].node, 0, texts);
    return hr_shape_holds(generator, pool, root) ? root : NULL;
}

/* The `attempt`th text to try in place of `old`; NULL if there is none. `serial` counts up. */
static const char *candidate(hr_pool *pool, const hr_values *classes, const char *old,
                             size_t attempt, size_t *serial)
{
    if (attempt < NUMBERED_TRIES) {
        bool number = *old && !old[strspn(old, "0123456789")];
        return hr_format(pool, "%s%zu", number && attempt % 2 == 0 ? "" : old, ++*serial);
    }
    hr_random random = {hr_hash_mix(hr_hash_string(old), ++*serial), 0};
    const char *text =
        classes->count
            ? hr_value_sample(pool, hr_value_declared(classes->at[attempt % classes->count]),
                              &random)
            : NULL;
    return text && !hr_is_blank(text) ? text : NULL;
}

static size_t part_count(const hr_keyed *keyed)
{
    return keyed->path_key ? keyed->path_key->fields.count : 1;
}

static size_t part_at(const hr_use *use, size_t part)
{
    return use->parts ? use->parts[part] : use->position;
}

/* The hashes of all the texts that the key's values have, in any part. */
static hr_map taken_texts(hr_pool *pool, const hr_keyed *keyed)
{
    hr_map taken = {0};
    HR_EACH (i, &keyed->values) {
        const hr_use *use = &keyed->values.at[i];
        hr_map_add(pool, &taken, hr_hash_string(use->value));
        for (size_t part = 0; part < part_count(keyed); part++)
            hr_map_add(pool, &taken,
                       hr_hash_string(hr_text_at(pool, &keyed->preorder, part_at(use, part))));
    }
    return taken;
}

const hr_node *hr_spread_values(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed)
{
    const hr_preorder *preorder = &keyed->preorder;
    const char **texts = HR_ARRAY(pool, const char *, preorder->count);
    hr_map taken = taken_texts(pool, keyed), seen = {0};
    size_t serial = 1;
    HR_EACH (i, &keyed->values)
        if (is_pinned(generator, pool, preorder, keyed->values.at[i].position))
            hr_map_add(pool, &seen, hr_use_hash(&keyed->values.at[i]));
    HR_EACH (i, &keyed->values) {
        const hr_use *use = &keyed->values.at[i];
        bool done = hr_map_add(pool, &seen, hr_use_hash(use));
        for (size_t part = 0; part < part_count(keyed) && !done; part++) {
            size_t position = part_at(use, part);
            const char *old = hr_text_at(pool, preorder, position);
            const hr_values *classes = hr_classes_of(generator, preorder, position);
            for (size_t k = 0;
                 k < NUMBERED_TRIES + SAMPLED_TRIES && !done && old != generator->focus.text; k++) {
                const char *text = candidate(pool, classes, old, k, &serial);
                done = text && may_replace(classes, old, text, true) &&
                       hr_map_add(pool, &taken, hr_hash_string(text));
                texts[position] = done ? text : NULL;
            }
        }
        /* The values have run out, and looking for each of the rest would only take time. */
        if (!done && !is_pinned(generator, pool, preorder, use->position))
            break;
    }
    return with_texts(pool, preorder->at[0].node, 0, texts);
}

const hr_node *hr_refresh_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                              const hr_use *use)
{
    hr_map taken = taken_texts(pool, keyed);
    size_t serial = 1;
    const hr_node *root = NULL;
    for (size_t part = 0; part < part_count(keyed) && !root; part++) {
        hr_use cell = {.position = part_at(use, part)};
        const char *old =
            use->parts ? hr_text_at(pool, &keyed->preorder, cell.position) : use->value;
        const hr_values *classes = hr_classes_of(generator, &keyed->preorder, cell.position);
        hr_map_add(pool, &taken, hr_hash_string(old));
        for (size_t k = 0; k < NUMBERED_TRIES + SAMPLED_TRIES * classes->count && !root; k++) {
            const char *text = candidate(pool, classes, old, k, &serial);
            if (text && hr_map_add(pool, &taken, hr_hash_string(text)))
                root = hr_set_use(generator, pool, keyed, &cell, text);
        }
    }
    return root;
}
