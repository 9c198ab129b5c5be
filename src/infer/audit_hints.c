/* SPDX-License-Identifier: MIT */
#include "infer/audit_hints.h"

#include "testgen/mutate.h"
#include "xml/preorder.h"

#include <libxml/tree.h>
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
    const hr_node *item =
        hr_leaf(pool, attribute ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT, attribute, text);
    return hr_preorder_replace(pool, &target->preorder, target->position,
                               hr_with_item(pool, element, element->count, item));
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

static const char *pick_word(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    const hr_strings *words = &((const hr_hints *)mutator->user)->words;
    (void)element, (void)item;
    return words->count ? words->at[hr_random_below(mutator->random, words->count)] : NULL;
}

static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *element)
{
    const hr_hints *hints = mutator->user;
    bool attribute = hr_random_percent(mutator->random, 50);
    const hr_names *names = attribute ? &hints->attributes : &hints->elements;
    const char *word = pick_word(mutator, element, NULL);
    const hr_name *name;
    if (names->count && (!word || hr_random_percent(mutator->random, 70)))
        name = names->at[hr_random_below(mutator->random, names->count)];
    else if (word && xmlValidateNCName((const xmlChar *)word, 0) == 0 && strcmp(word, "xmlns") != 0)
        name = hr_name_new(mutator->pool, attribute ? "" : element->name->uri, word);
    else
        return NULL;
    return attribute ? hr_leaf(mutator->pool, HR_NODE_ATTRIBUTE, name, "1")
                     : hr_element(mutator->pool, name, NULL, 0);
}

const hr_node *hr_mutate_with_hints(hr_pool *pool, const hr_hints *hints, const hr_node *root,
                                    hr_random *random)
{
    return hr_mutate(&(hr_mutator){pool, random, pick_item, pick_word, hints, 0}, root);
}
