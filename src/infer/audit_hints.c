/* SPDX-License-Identifier: MIT */
#include "infer/audit_hints.h"

#include "xml/preorder.h"

#include <string.h>

struct place {
    hr_preorder preorder;
    size_t position;
};

/* The document with that attribute, or for NULL that text, at the element. */
static const hr_node *with_value(hr_pool *pool, const struct place *place, const hr_name *attribute,
                                 const char *text)
{
    const hr_node *element = place->preorder.at[place->position].node;
    size_t at = 0;
    while (at < element->attributes && !hr_name_equal(element->items[at]->name, attribute))
        at++;
    size_t removed = attribute ? at < element->attributes : element->count - at;
    const hr_node *item =
        hr_leaf(pool, attribute ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT, attribute, text);
    return hr_preorder_replace(
        pool, &place->preorder, place->position,
        hr_node_splice(pool, element, at, removed, attribute || *text ? item : NULL));
}

static void note_places(hr_pool *pool, const hr_node *root, const hr_node *element, hr_map *places)
{
    if (!hr_map_get(places, element->name->hash)) {
        struct place *place = HR_NEW(pool, struct place);
        place->preorder = hr_preorder_of(pool, root);
        while (place->preorder.at[place->position].node != element)
            place->position++;
        hr_map_slot(pool, places, element->name->hash)->pointer = place;
    }
    HR_EACH (i, element)
        if (element->items[i]->kind == HR_NODE_ELEMENT)
            note_places(pool, root, element->items[i], places);
}

hr_nodes hr_try_hinted_types(hr_pool *pool, const hr_hints *hints, const hr_nodes *documents)
{
    hr_map places = {0};
    hr_nodes tries = {0};
    HR_EACH (i, documents)
        note_places(pool, documents->at[i], documents->at[i], &places);
    HR_EACH (i, &hints->types) {
        const hr_hinted_type *type = &hints->types.at[i];
        const struct place *place = type->element ? hr_map_get(&places, type->element->hash) : NULL;
        const char *example = place ? hr_value_example(pool, type->value) : NULL;
        if (!example)
            continue;
        HR_PUSH(pool, &tries, with_value(pool, place, type->attribute, example));
        HR_EACH (j, type->value)
            HR_EACH (k, &type->value->forms[j].literals)
                HR_PUSH(
                    pool, &tries,
                    with_value(pool, place, type->attribute, type->value->forms[j].literals.at[k]));
    }
    return tries;
}

static bool is_plain_name(const char *word)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789-.";
    return *word && !word[strspn(word, letters)] && !strchr("0123456789-.", *word) &&
           strcmp(word, "xmlns") != 0;
}

static const hr_name *pick_name(hr_pool *pool, const hr_names *names, const char *word,
                                const char *uri, hr_random *random)
{
    if (names->count && (!word || hr_random_percent(random, 70)))
        return names->at[hr_random_below(random, names->count)];
    return word && is_plain_name(word) ? hr_name_new(pool, uri, word) : NULL;
}

const hr_node *hr_try_hinted_word(hr_pool *pool, const hr_hints *hints, const hr_node *root,
                                  hr_random *random)
{
    const char *word =
        hints->words.count ? hints->words.at[hr_random_below(random, hints->words.count)] : NULL;
    struct place place = {hr_preorder_of(pool, root), hr_random_below(random, root->size)};
    const hr_node *node = place.preorder.at[place.position].node;
    if (node->kind != HR_NODE_ELEMENT)
        return word && node->kind <= HR_NODE_TEXT
                   ? hr_preorder_replace(pool, &place.preorder, place.position,
                                         hr_leaf(pool, node->kind, node->name, word))
                   : NULL;
    bool attribute = hr_random_percent(random, 50);
    const hr_name *name = pick_name(pool, attribute ? &hints->attributes : &hints->elements, word,
                                    attribute ? "" : node->name->uri, random);
    if (!name || attribute)
        return name ? with_value(pool, &place, name, "1") : NULL;
    size_t at = node->attributes + hr_random_below(random, node->count - node->attributes + 1);
    return hr_preorder_insert(pool, &place.preorder, place.position, at,
                              hr_element(pool, name, NULL, 0));
}
