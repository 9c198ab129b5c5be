/* SPDX-License-Identifier: MIT */
/* Finding a key's values in a document, and giving them other texts. */
#include "testgen/identity.h"

#include <string.h>

#define BLANKS " \t\r\n"
#define NO_SCOPE SIZE_MAX

enum {
    NUMBERED_TRIES = 4,
    SAMPLED_TRIES = 24
};

static size_t scope_of(const hr_keyed *keyed, size_t element)
{
    const hr_preorder_entry *preorder = keyed->preorder.at;
    if (keyed->key->scope != HR_SCOPE_ELEMENT)
        return keyed->key->scope == HR_SCOPE_SIBLINGS && element ? preorder[element].parent + 1 : 0;
    while (element != 0) {
        element = preorder[element].parent;
        if (hr_name_equal(preorder[element].node->name, keyed->key->within))
            return element;
    }
    return NO_SCOPE;
}

static const hr_field *field_at(const hr_preorder *preorder, const hr_fields *fields,
                                size_t position)
{
    const hr_node *node = preorder->at[position].node;
    bool attribute = node->kind == HR_NODE_ATTRIBUTE;
    size_t element = attribute ? preorder->at[position].parent : position;
    const hr_name *parent = element ? preorder->at[preorder->at[element].parent].node->name : NULL;
    for (size_t i = 0; i < fields->count && node->kind <= HR_NODE_ATTRIBUTE; i++) {
        const hr_field *field = &fields->at[i];
        if (hr_name_equal(field->attribute, attribute ? node->name : NULL) &&
            (!field->element || hr_name_equal(field->element, preorder->at[element].node->name)) &&
            (!field->parent || hr_name_equal(field->parent, parent)))
            return field;
    }
    return NULL;
}

static void add_uses(hr_pool *pool, const hr_keyed *keyed, const hr_fields *fields, size_t position,
                     hr_uses *uses)
{
    const hr_field *field = field_at(&keyed->preorder, fields, position);
    if (!field)
        return;
    const hr_preorder_entry *here = &keyed->preorder.at[position];
    hr_use use = {position, scope_of(keyed, field->attribute ? here->parent : position),
                  field->attribute ? here->node->text : hr_node_text(pool, here->node)};
    if (use.scope == NO_SCOPE)
        return;
    hr_text collapsed = {.pool = pool};
    for (const char *at = use.value; *(at += strspn(at, BLANKS)); at += strcspn(at, BLANKS)) {
        const char *word = hr_strndup(pool, at, strcspn(at, BLANKS));
        if (field->list)
            HR_PUSH(pool, uses, (hr_use){position, use.scope, word});
        hr_text_printf(&collapsed, "%s%s", collapsed.length ? " " : "", word);
    }
    use.value = keyed->key->collapse ? hr_text_string(&collapsed) : use.value;
    if (!field->list)
        HR_PUSH(pool, uses, use);
}

hr_keyed hr_find_uses(hr_pool *pool, const hr_node *root, const hr_key *key)
{
    hr_keyed keyed = {.key = key, .preorder = hr_preorder_of(pool, root)};
    HR_EACH (position, &keyed.preorder) {
        add_uses(pool, &keyed, &key->fields, position, &keyed.values);
        add_uses(pool, &keyed, &key->references, position, &keyed.references);
    }
    return keyed;
}

static uint64_t use_hash(const hr_use *use)
{
    return hr_hash_mix(use->scope, hr_hash_string(use->value));
}

const hr_use *hr_first_duplicate(hr_pool *pool, const hr_keyed *keyed)
{
    hr_map seen = {0};
    for (size_t i = 0; keyed->key->unique && i < keyed->values.count; i++)
        if (!hr_map_add(pool, &seen, use_hash(&keyed->values.at[i])))
            return &keyed->values.at[i];
    return NULL;
}

const hr_use *hr_first_dangling(hr_pool *pool, const hr_keyed *keyed)
{
    hr_map first = {0};
    for (size_t i = keyed->values.count; i-- > 0;)
        hr_map_slot(pool, &first, use_hash(&keyed->values.at[i]))->number =
            keyed->values.at[i].position;
    HR_EACH (i, &keyed->references) {
        const hr_use *reference = &keyed->references.at[i];
        const hr_slot *target = hr_map_find(&first, use_hash(reference));
        if (!target || (keyed->key->declared_first && target->number > reference->position))
            return reference;
    }
    return NULL;
}

bool hr_keys_hold(hr_pool *pool, const hr_model *model, const hr_node *root)
{
    HR_EACH (i, &model->keys) {
        hr_keyed keyed = hr_find_uses(pool, root, &model->keys.at[i]);
        if (hr_first_duplicate(pool, &keyed) || hr_first_dangling(pool, &keyed))
            return false;
    }
    return true;
}

const hr_node *hr_set_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                          const hr_use *use, const char *text)
{
    const hr_node *node = keyed->preorder.at[use->position].node;
    if (node->kind == HR_NODE_ATTRIBUTE)
        node = hr_leaf(pool, HR_NODE_ATTRIBUTE, node->name, text);
    else
        node = hr_node_splice(pool, node, node->attributes, node->count - node->attributes,
                              hr_leaf(pool, HR_NODE_TEXT, NULL, text));
    const hr_node *root = hr_preorder_replace(pool, &keyed->preorder, use->position, node);
    return hr_matcher_accepts_shape(generator->matcher, root) ? root : NULL;
}

static const hr_node *set_if_new(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                                 const hr_use *use, const char *text)
{
    if (!text || strcmp(text, use->value) == 0 || hr_is_blank(text))
        return NULL;
    HR_EACH (i, &keyed->values)
        if (keyed->values.at[i].scope == use->scope && strcmp(keyed->values.at[i].value, text) == 0)
            return NULL;
    return hr_set_use(generator, pool, keyed, use, text);
}

/* The indexes of the value classes that the node's text might be in. */
static void classes_at(hr_pool *pool, const hr_model *model, const hr_node *node, hr_route *classes)
{
    hr_pattern_list leaves = {0};
    HR_EACH (i, &model->rules)
        if (node->kind == HR_NODE_ELEMENT &&
            hr_name_class_has(&model->rules.at[i].names, node->name->uri, node->name->local))
            hr_pattern_leaves(pool, model->rules.at[i].content, &leaves);
    HR_EACH (i, &leaves)
        if (leaves.at[i]->kind == HR_VALUE)
            HR_PUSH(pool, classes, leaves.at[i]->index);
    HR_EACH (i, &model->attributes)
        if (node->kind == HR_NODE_ATTRIBUTE &&
            hr_name_class_has(&model->attributes.at[i].names, node->name->uri, node->name->local))
            HR_PUSH(pool, classes, model->attributes.at[i].value);
}

const hr_node *hr_refresh_use(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                              const hr_use *use)
{
    const hr_node *root = NULL;
    for (size_t i = 0; i < NUMBERED_TRIES && !root; i++)
        root = set_if_new(generator, pool, keyed, use,
                          hr_format(pool, "%s%zu", use->value, i ? use->position + i : 2));
    hr_route classes = {0};
    if (!root)
        classes_at(pool, generator->model, keyed->preorder.at[use->position].node, &classes);
    hr_random random = {keyed->preorder.at[0].node->hash, 0};
    for (size_t i = 0; i < SAMPLED_TRIES * classes.count && !root; i++) {
        const hr_value *value = generator->model->values.at[classes.at[i % classes.count]];
        root = set_if_new(generator, pool, keyed, use, hr_value_sample(pool, value, &random));
    }
    return root;
}
