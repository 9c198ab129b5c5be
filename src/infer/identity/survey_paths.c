/* SPDX-License-Identifier: MIT */
#include "infer/identity/pass.h"

#include <string.h>

enum {
    MAX_SEEN = 16,
    MAX_SEEN_LENGTH = 200
};

static hr_id_path *new_path(hr_identity *identity, const hr_name *parent, const hr_name *element,
                            const hr_name *attribute)
{
    hr_pool *pool = identity->pool;
    hr_id_path *path = HR_NEW(pool, hr_id_path);
    hr_slot *slot =
        hr_map_slot(pool, &identity->tail_index, hr_id_field_hash(NULL, element, attribute));
    if (slot->pointer) {
        path->tail = slot->pointer;
        path->field = path->tail->paths.at[0]->field;
    } else {
        slot->pointer = path->tail = HR_NEW(pool, hr_id_tail);
        HR_PUSH(pool, &identity->tails, path->tail);
        path->field.element = hr_name_copy(pool, element);
        path->field.attribute = hr_name_copy(pool, attribute);
        slot = hr_map_slot(pool, &identity->attributes, element->hash);
        slot->pointer = slot->pointer ? slot->pointer : HR_NEW(pool, hr_id_paths);
        if (attribute)
            HR_PUSH(pool, (hr_id_paths *)slot->pointer, path);
    }
    path->field.parent = hr_name_copy(pool, parent);
    HR_PUSH(pool, &path->tail->paths, path);
    HR_PUSH(pool, &identity->paths, path);
    return path;
}

hr_id_path *hr_id_path_of(hr_identity *identity, const hr_flat *flat, size_t value)
{
    const hr_flat_value *own = &flat->values.at[value];
    const hr_name *parent = hr_flat_parent_name(flat, own->element);
    const hr_name *element = hr_flat_name(flat, own->element);
    hr_slot *slot = hr_map_slot(identity->pool, &identity->path_index,
                                hr_id_field_hash(parent, element, own->attribute));
    if (!slot->pointer)
        slot->pointer = new_path(identity, parent, element, own->attribute);
    return slot->pointer;
}

const hr_id_tail *hr_id_tail_of(const hr_identity *identity, const hr_flat *flat, size_t value)
{
    const hr_flat_value *own = &flat->values.at[value];
    const hr_name *element = hr_flat_name(flat, own->element);
    return hr_map_get(&identity->tail_index, hr_id_field_hash(NULL, element, own->attribute));
}

void hr_id_remember(hr_identity *identity, const hr_node *root)
{
    if (hr_map_add(identity->pool, &identity->echoing_index, root->hash))
        HR_PUSH(identity->pool, &identity->echoing, hr_node_copy(identity->pool, root));
}

static bool is_smaller(const hr_node *root, const hr_id_site *than)
{
    return !than->root || root->size < than->root->size;
}

static void note_edge(hr_id_pass *pass, const hr_flat *flat, size_t element)
{
    const hr_name *parent = hr_flat_parent_name(flat, element);
    const hr_name *name = hr_flat_name(flat, element);
    hr_slot *slot =
        hr_map_slot(pass->pool, &pass->edge_index, hr_id_field_hash(parent, name, NULL));
    if (!slot->pointer) {
        slot->pointer = HR_NEW(pass->pool, hr_id_edge);
        HR_PUSH(pass->pool, &pass->edges, slot->pointer);
        hr_slot *chain = hr_map_slot(pass->pool, &pass->parents, name->hash);
        *(hr_id_edge *)slot->pointer = (hr_id_edge){.parent = parent, .next = chain->pointer};
        chain->pointer = slot->pointer;
    }
    hr_id_edge *edge = slot->pointer;
    if (is_smaller(flat->root, &edge->child))
        edge->child = (hr_id_site){flat->root, element};
    if (hr_name_equal(name, edge->child.root->name))
        return;
    slot = hr_map_slot(pass->pool, &pass->hosts, name->hash);
    if (!slot->pointer || is_smaller(edge->child.root, &((hr_id_edge *)slot->pointer)->child))
        slot->pointer = edge;
}

/* Whether the value, or each of its words, is also some other value of the document. */
static bool is_echoed(const hr_map *counts, const char *text)
{
    if (hr_map_find(counts, hr_hash_string(text))->number > 1)
        return true;
    size_t words = 0;
    for (size_t length; (length = hr_id_word(&text)) > 0; text += length, words++)
        if (!hr_map_find(counts, hr_hash_bytes(text, length)))
            return false;
    return words > 1;
}

static void note_seen(hr_identity *identity, hr_id_tail *tail, const char *text)
{
    if (tail->seen.count < MAX_SEEN && strnlen(text, MAX_SEEN_LENGTH) < MAX_SEEN_LENGTH &&
        !hr_strings_contain(&tail->seen, text))
        HR_PUSH(identity->pool, &tail->seen, hr_strdup(identity->pool, text));
}

static void survey_values(hr_identity *identity, hr_pool *scratch, const hr_flat *flat)
{
    const char **texts = hr_flat_texts(scratch, flat);
    hr_map counts = {0}, among_siblings = {0};
    HR_EACH (v, &flat->values) {
        texts[v] = hr_id_collapse(scratch, flat->values.at[v].text);
        hr_map_slot(scratch, &counts, hr_hash_string(texts[v]))->number++;
    }
    bool echoing = false;
    HR_EACH (v, &flat->values) {
        const hr_flat_value *value = &flat->values.at[v];
        if (!*texts[v])
            continue;
        hr_id_path *path = hr_id_path_of(identity, flat, v);
        if (is_smaller(flat->root, &path->shown))
            path->shown = (hr_id_site){flat->root, v};
        path->tail->count++;
        note_seen(identity, path->tail, value->text);
        if (!is_echoed(&counts, texts[v])) {
            path->lone = path->tail->lone = true;
            if (value->attribute)
                hr_map_add(identity->pool, &identity->lone_attributes, value->attribute->hash);
            continue;
        }
        echoing = true;
        uint64_t hash = hr_hash_mix(flat->elements.at[value->element].parent,
                                    hr_id_field_hash(NULL, path->field.element, value->attribute));
        if (!hr_map_add(scratch, &among_siblings, hr_hash_mix(hash, hr_hash_string(value->text))))
            path->repeats = true;
        if (!hr_map_add(scratch, &among_siblings,
                        hr_hash_mix(hash, flat->elements.at[value->element].node->hash)))
            path->twinned = true;
    }
    if (echoing)
        hr_id_remember(identity, flat->root);
}

void hr_id_survey(hr_id_pass *pass)
{
    hr_identity *identity = pass->identity;
    HR_EACH (i, &identity->paths)
        identity->paths.at[i]->shown.root = NULL;
    hr_pool *scratch = hr_pool_new(pass->pool);
    HR_EACH (d, pass->documents) {
        hr_pool_clear(scratch);
        const hr_flat *flat = hr_flat_new(scratch, pass->documents->at[d]);
        for (size_t element = 1; element < flat->elements.count; element++)
            note_edge(pass, flat, element);
        HR_EACH (element, &flat->elements)
            hr_map_slot(identity->pool, &identity->element_counts,
                        hr_flat_name(flat, element)->hash)
                ->number++;
        survey_values(identity, scratch, flat);
    }
    hr_pool_free(scratch);
}
