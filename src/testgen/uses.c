/* SPDX-License-Identifier: MIT */
/* Finding a key's values in a document. */
#include "testgen/identity.h"

#include "value/datatype.h"

#include <string.h>

#define BLANKS " \t\r\n"
#define NO_SCOPE SIZE_MAX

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

bool hr_value_has_type(const hr_value *value, const char *type)
{
    value = hr_value_declared(value);
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        const hr_datatype *own = hr_datatype_find(form->type);
        if (strcmp(form->type, type) == 0 || (form->item && hr_value_has_type(form->item, type)) ||
            (own->family == HR_TYPE_LIST && strcmp(own->detail, type) == 0))
            return true;
    }
    return false;
}

static bool may_have_type(hr_generator *generator, const hr_name *element, const hr_field *field)
{
    const hr_values *classes = hr_classes_at(generator, element, field->attribute);
    HR_EACH (i, classes)
        if (hr_value_has_type(classes->at[i], field->type))
            return true;
    return false;
}

/* Without a generator, a field's type is taken on trust. */
static const hr_field *field_at(hr_generator *generator, const hr_preorder *preorder,
                                const hr_fields *fields, size_t position)
{
    const hr_node *node = preorder->at[position].node;
    bool attribute = node->kind == HR_NODE_ATTRIBUTE;
    size_t element = attribute ? preorder->at[position].parent : position;
    const hr_name *name = preorder->at[element].node->name;
    const hr_name *parent = element ? preorder->at[preorder->at[element].parent].node->name : NULL;
    for (size_t i = 0; i < fields->count && node->kind <= HR_NODE_ATTRIBUTE; i++) {
        const hr_field *field = &fields->at[i];
        if (hr_name_equal(field->attribute, attribute ? node->name : NULL) &&
            (!field->element || hr_name_equal(field->element, name)) &&
            (!field->parent || hr_name_equal(field->parent, parent)) &&
            (!field->type || !generator || may_have_type(generator, name, field)))
            return field;
    }
    return NULL;
}

const char *hr_text_at(hr_pool *pool, const hr_preorder *preorder, size_t position)
{
    const hr_node *node = preorder->at[position].node;
    if (node->kind == HR_NODE_ATTRIBUTE)
        return node->text;
    bool lone_text =
        node->count == node->attributes + 1 && node->items[node->attributes]->kind == HR_NODE_TEXT;
    return lone_text ? node->items[node->attributes]->text : hr_node_text(pool, node);
}

const char *hr_collapsed(hr_pool *pool, const char *text)
{
    if (!strpbrk(text, BLANKS))
        return text;
    hr_text collapsed = {.pool = pool};
    for (const char *at = text; *(at += strspn(at, BLANKS)); at += strcspn(at, BLANKS)) {
        hr_text_add(&collapsed, collapsed.length ? " " : "");
        hr_text_append(&collapsed, at, strcspn(at, BLANKS));
    }
    return hr_text_string(&collapsed);
}

static void add_uses(hr_generator *generator, hr_pool *pool, const hr_keyed *keyed,
                     const hr_fields *fields, size_t position, hr_uses *uses)
{
    const hr_field *field = field_at(generator, &keyed->preorder, fields, position);
    if (!field)
        return;
    size_t scope =
        scope_of(keyed, field->attribute ? keyed->preorder.at[position].parent : position);
    const char *text = hr_text_at(pool, &keyed->preorder, position);
    if (scope == NO_SCOPE || (generator && field->type && hr_is_blank(text)) ||
        (generator && generator->focus.faulty_text && text == generator->focus.text))
        return;
    if (!field->list)
        HR_PUSH(pool, uses,
                (hr_use){position, scope, keyed->key->collapse ? hr_collapsed(pool, text) : text,
                         NULL});
    for (const char *at = text; field->list && *(at += strspn(at, BLANKS));
         at += strcspn(at, BLANKS))
        HR_PUSH(pool, uses,
                (hr_use){position, scope, hr_strndup(pool, at, strcspn(at, BLANKS)), NULL});
}

static hr_keyed find_uses(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                          const hr_key *key)
{
    hr_keyed keyed = {.key = key, .preorder = *preorder};
    HR_EACH (position, preorder) {
        add_uses(generator, pool, &keyed, &key->fields, position, &keyed.values);
        add_uses(generator, pool, &keyed, &key->references, position, &keyed.references);
        if (generator)
            add_uses(generator, pool, &keyed, &key->unchecked, position, &keyed.references);
    }
    return keyed;
}

hr_keyed hr_find_uses(hr_pool *pool, const hr_node *root, const hr_key *key)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    return find_uses(NULL, pool, &preorder, key);
}

hr_keyed hr_constraint_uses(hr_generator *generator, hr_pool *pool, const hr_preorder *preorder,
                            size_t constraint)
{
    const hr_model *model = generator->model;
    if (constraint < model->keys.count)
        return find_uses(generator, pool, preorder, &model->keys.at[constraint]);
    return hr_path_key_uses(generator, pool, preorder,
                            &model->path_keys.at[constraint - model->keys.count]);
}

uint64_t hr_use_hash(const hr_use *use)
{
    return hr_hash_mix(use->scope, hr_hash_string(use->value));
}

const hr_use *hr_first_duplicate(hr_pool *pool, const hr_keyed *keyed)
{
    hr_map seen = {0};
    for (size_t i = 0; keyed->key->unique && i < keyed->values.count; i++)
        if (!hr_map_add(pool, &seen, hr_use_hash(&keyed->values.at[i])))
            return &keyed->values.at[i];
    return NULL;
}

const hr_use *hr_first_dangling(hr_pool *pool, const hr_keyed *keyed)
{
    hr_map first = {0};
    for (size_t i = keyed->values.count; i-- > 0;)
        hr_map_slot(pool, &first, hr_use_hash(&keyed->values.at[i]))->number =
            keyed->values.at[i].position;
    HR_EACH (i, &keyed->references) {
        const hr_use *reference = &keyed->references.at[i];
        const hr_slot *target = hr_map_find(&first, hr_use_hash(reference));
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
