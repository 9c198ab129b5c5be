/* SPDX-License-Identifier: MIT */
#include "infer/identity/pass.h"

#include <string.h>

/* The end of the elements in which a value would serve the reference. */
static size_t end_of_scope(const hr_flat *flat, const hr_id_key *key, const hr_id_use *reference)
{
    if (key->key.declared_first)
        return flat->values.at[reference->value].element;
    return flat->elements.at[reference->scope == HR_ID_NONE ? 0 : reference->scope].end;
}

static bool is_field(const hr_key *key, const hr_name *parent, const hr_field *path)
{
    HR_EACH (i, &key->fields) {
        const hr_field *field = &key->fields.at[i];
        if (hr_name_equal(field->attribute, path->attribute) &&
            (!field->element || hr_name_equal(field->element, path->element)) &&
            (!field->parent || hr_name_equal(field->parent, parent)))
            return true;
    }
    return false;
}

const hr_node *hr_id_declare_on_element(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                        const hr_id_use *reference, const char *text)
{
    size_t first = reference->scope == HR_ID_NONE ? 0 : reference->scope + 1;
    for (size_t e = first, end = end_of_scope(flat, key, reference); e < end; e++) {
        const hr_node *node = flat->elements.at[e].node;
        const hr_id_path *taker = hr_map_get(&key->group->takers, node->name->hash);
        if (taker && !hr_node_attribute(node, taker->field.attribute) &&
            is_field(&key->key, hr_flat_parent_name(flat, e), &taker->field))
            return hr_flat_insert(pool, flat, e, node->attributes,
                                  hr_leaf(pool, HR_NODE_ATTRIBUTE, taker->field.attribute, text));
    }
    return NULL;
}

/* Where the donor's branch goes among the parent's items. HR_ID_NONE if the parent must have such
 * a child and has none: a graft would hide that fault. */
static size_t graft_position(const hr_id_donor *donor, size_t branch, const hr_node *parent)
{
    const hr_name *name = hr_flat_name(donor->path->witness, branch);
    size_t position = parent->attributes;
    for (size_t at = parent->attributes; at < parent->count; at++) {
        const hr_node *item = parent->items[at];
        if (item->kind != HR_NODE_ELEMENT)
            continue;
        if (hr_name_equal(item->name, name))
            return at;
        if (hr_map_find(&donor->precedes, hr_id_order(branch, item->name)))
            position = at + 1;
    }
    return donor->needed[branch] ? HR_ID_NONE : position;
}

static const hr_node *make_branch(hr_pool *pool, const hr_id_group *group, const hr_id_path *path,
                                  size_t branch, const char *text)
{
    const hr_flat *flat = path->witness;
    const char **texts = hr_flat_texts(pool, flat);
    texts[path->value] = text;
    const hr_node *node = hr_map_get(&group->known, hr_hash_string(text));
    size_t element = hr_id_element(path);
    if (!node || !hr_name_equal(node->name, path->field.element))
        node = hr_flat_rewrite(pool, flat, element, texts);
    for (; element != branch; element = flat->elements.at[element].parent) {
        const hr_flat_element *self = &flat->elements.at[element];
        node = hr_node_splice(pool, flat->elements.at[self->parent].node, self->at, 1, node);
    }
    return node;
}

const hr_node *hr_id_declare_by_graft(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                      const hr_id_use *reference, const char *text)
{
    size_t first = reference->scope == HR_ID_NONE ? 0 : reference->scope;
    size_t end = end_of_scope(flat, key, reference);
    HR_EACH (i, &key->group->donors) {
        const hr_id_donor *donor = &key->group->donors.at[i];
        const hr_flat *source = donor->path->witness;
        for (size_t branch = hr_id_element(donor->path); branch != 0;
             branch = source->elements.at[branch].parent) {
            for (size_t e = first; e < end; e++) {
                if (!hr_id_corresponds(flat, e, source, source->elements.at[branch].parent))
                    continue;
                size_t at = graft_position(donor, branch, flat->elements.at[e].node);
                if (at != HR_ID_NONE)
                    return hr_flat_insert(pool, flat, e, at,
                                          make_branch(pool, key->group, donor->path, branch, text));
            }
        }
    }
    return NULL;
}
