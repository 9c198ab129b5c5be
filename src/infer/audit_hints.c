/* SPDX-License-Identifier: MIT */
#include "infer/audit_hints.h"

#include "xml/preorder.h"

#include <string.h>

struct target {
    hr_preorder preorder;
    size_t position;
};

/* The document with that attribute, or for NULL that text, at the element. */
static const hr_node *with_value(hr_pool *pool, const struct target *target,
                                 const hr_name *attribute, const char *text)
{
    const hr_node *element = target->preorder.at[target->position].node;
    size_t at = 0;
    while (at < element->attributes && !hr_name_equal(element->items[at]->name, attribute))
        at++;
    size_t removed = attribute ? at < element->attributes : element->count - at;
    const hr_node *item =
        hr_leaf(pool, attribute ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT, attribute, text);
    return hr_preorder_replace(
        pool, &target->preorder, target->position,
        hr_node_splice(pool, element, at, removed, attribute || *text ? item : NULL));
}

static void note_targets(hr_pool *pool, const hr_node *root, const hr_node *element,
                         hr_map *targets)
{
    if (!hr_map_get(targets, element->name->hash)) {
        struct target *target = HR_NEW(pool, struct target);
        target->preorder = hr_preorder_of(pool, root);
        while (target->preorder.at[target->position].node != element)
            target->position++;
        hr_map_slot(pool, targets, element->name->hash)->pointer = target;
    }
    HR_EACH (i, element)
        if (element->items[i]->kind == HR_NODE_ELEMENT)
            note_targets(pool, root, element->items[i], targets);
}

hr_nodes hr_try_hinted_types(hr_pool *pool, const hr_hints *hints, const hr_nodes *documents)
{
    hr_map targets = {0};
    hr_nodes tries = {0};
    HR_EACH (i, documents)
        note_targets(pool, documents->at[i], documents->at[i], &targets);
    HR_EACH (i, &hints->types) {
        const hr_hinted_type *type = &hints->types.at[i];
        const struct target *target =
            type->element ? hr_map_get(&targets, type->element->hash) : NULL;
        const char *example = target ? hr_value_example(pool, type->value) : NULL;
        if (!example)
            continue;
        HR_PUSH(pool, &tries, with_value(pool, target, type->attribute, example));
        HR_EACH (j, type->value)
            HR_EACH (k, &type->value->forms[j].literals)
                HR_PUSH(pool, &tries,
                        with_value(pool, target, type->attribute,
                                   type->value->forms[j].literals.at[k]));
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
    struct target target = {hr_preorder_of(pool, root), hr_random_below(random, root->size)};
    const hr_node *node = target.preorder.at[target.position].node;
    if (node->kind != HR_NODE_ELEMENT)
        return word && node->kind <= HR_NODE_TEXT
                   ? hr_preorder_replace(pool, &target.preorder, target.position,
                                         hr_leaf(pool, node->kind, node->name, word))
                   : NULL;
    bool attribute = hr_random_percent(random, 50);
    const hr_name *name = pick_name(pool, attribute ? &hints->attributes : &hints->elements, word,
                                    attribute ? "" : node->name->uri, random);
    if (!name || attribute)
        return name ? with_value(pool, &target, name, "1") : NULL;
    size_t at = node->attributes + hr_random_below(random, node->count - node->attributes + 1);
    return hr_preorder_insert(pool, &target.preorder, target.position, at,
                              hr_element(pool, name, NULL, 0));
}
