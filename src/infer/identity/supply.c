/* SPDX-License-Identifier: MIT */
/* A repair asks nothing, so what it may put into a document is tried out beforehand. */
#include "infer/identity/pass.h"

#include <string.h>

enum {
    FAR_VARIANT = 300, /* a style that gets this far is taken to have no end */

    MAX_POSITIONS = 12
};

static bool accepts_value(const hr_id_pass *pass, const hr_id_path *path, const char *text)
{
    const hr_flat *flat = path->witness;
    const char **texts = hr_flat_texts(pass->pool, flat);
    HR_EACH (v, &flat->values)
        if (v == path->value ||
            (path->tied && strcmp(flat->values.at[v].text, hr_id_text(path)) == 0))
            texts[v] = text;
    return text &&
           hr_oracle_accepts(pass->identity->oracle, hr_flat_rewrite(pass->pool, flat, 0, texts));
}

static void offer_value(const hr_id_pass *pass, hr_id_path *path, const char *text)
{
    if (text && !hr_strings_contain(&path->fresh, text) && accepts_value(pass, path, text))
        HR_PUSH(pass->identity->pool, &path->fresh, hr_strdup(pass->identity->pool, text));
}

static void find_fresh_values(const hr_id_pass *pass, hr_id_path *path)
{
    const char *base = hr_id_text(path);
    for (path->style = 0; path->style < HR_ID_STYLES; path->style++) {
        const char *near = hr_id_variant(pass->pool, base, path->style, 1);
        const char *far = hr_id_variant(pass->pool, base, path->style, FAR_VARIANT);
        if (far && accepts_value(pass, path, far) && accepts_value(pass, path, near))
            return;
    }
    offer_value(pass, path, base);
    offer_value(pass, path, path->variant);
    size_t count = pass->identity->effort->near_variants;
    for (size_t i = 0; i < path->tail->seen.count && i < count; i++)
        offer_value(pass, path, path->tail->seen.at[i]);
    for (hr_id_style style = HR_ID_COUNT_UP; style < HR_ID_STYLES; style++)
        for (unsigned n = 1; n <= count; n++)
            offer_value(pass, path, hr_id_variant(pass->pool, base, style, n));
}

static bool is_optional(const hr_id_pass *pass, const hr_id_path *path)
{
    /* The witness may need the value for a reference. */
    if (path->tied)
        return path->tail->count <
               hr_map_find(&pass->identity->element_counts, path->field.element->hash)->number;
    const hr_flat *flat = path->witness;
    const hr_node *node = flat->elements.at[hr_id_element(path)].node;
    for (size_t at = 0; at < node->attributes; at++) {
        if (node->items[at] != flat->values.at[path->value].leaf)
            continue;
        const hr_node *without = hr_node_splice(pass->pool, node, at, 1, NULL);
        return hr_oracle_accepts(pass->identity->oracle,
                                 hr_flat_replace(pass->pool, flat, hr_id_element(path), without));
    }
    return false;
}

/* Finds the first position in a parent where the donor's branch is accepted, and notes the
 * children that stand before it. */
static void find_position(const hr_id_pass *pass, hr_id_donor *donor, size_t branch,
                          const hr_id_site *neighbour)
{
    const hr_flat *source = donor->path->twin ? donor->path->twin : donor->path->witness;
    const hr_flat *flat = hr_flat_new(pass->pool, neighbour->root);
    size_t parent = flat->elements.at[neighbour->index].parent;
    const hr_node *node = flat->elements.at[parent].node;
    size_t at = node->attributes;
    for (size_t tries = 0;; at++) {
        if (at > node->count || tries == MAX_POSITIONS)
            return;
        if (at > node->attributes && node->items[at - 1]->kind != HR_NODE_ELEMENT)
            continue;
        tries++;
        const hr_node *root =
            hr_flat_insert(pass->pool, flat, parent, at, source->elements.at[branch].node);
        if (hr_oracle_accepts(pass->identity->oracle, root))
            break;
    }
    while (at-- > node->attributes)
        if (node->items[at]->kind == HR_NODE_ELEMENT)
            hr_map_add(pass->identity->pool, &donor->precedes,
                       hr_id_order(branch, node->items[at]->name));
}

static hr_id_donor make_donor(const hr_id_pass *pass, const hr_id_path *path)
{
    const hr_identity *identity = pass->identity;
    const hr_flat *flat = path->witness;
    hr_id_donor donor = {path, HR_ARRAY(identity->pool, bool, flat->elements.count), {0}};
    for (size_t branch = hr_id_element(path); branch != 0;
         branch = flat->elements.at[branch].parent) {
        donor.needed[branch] =
            !hr_oracle_accepts(identity->oracle, hr_flat_replace(pass->pool, flat, branch, NULL));
        size_t left = identity->effort->neighbours;
        for (size_t i = 0; i < pass->edges.count && left > 0 && !donor.needed[branch]; i++) {
            if (hr_name_equal(pass->edges.at[i]->parent, hr_flat_parent_name(flat, branch))) {
                find_position(pass, &donor, branch, &pass->edges.at[i]->child);
                left--;
            }
        }
    }
    return donor;
}

static void supply_for_references(const hr_id_pass *pass, hr_id_group *group)
{
    hr_identity *identity = pass->identity;
    size_t donors = identity->effort->donors;
    HR_EACH (i, &group->members) {
        const hr_id_path *path = group->members.at[i];
        if (path->field.attribute && is_optional(pass, path))
            hr_map_slot(identity->pool, &group->takers, path->field.element->hash)->constant = path;
        if (i >= group->donors.count && i < donors)
            HR_PUSH(identity->pool, &group->donors, make_donor(pass, path));
    }
    group->names = group->colons = group->accents = true;
    HR_EACH (i, &identity->paths) {
        const hr_id_link *link = identity->paths.at[i]->link;
        if (link && link->target->group == group) {
            group->names &= link->names;
            group->colons &= link->colons;
            group->accents &= link->accents;
        }
    }
}

/* A program may look inside the element that a reference names, so for one the element is kept. */
static void note_known_values(const hr_id_pass *pass, const hr_keyset *keys, const hr_node *root)
{
    hr_identity *identity = pass->identity;
    hr_pool *scratch = hr_pool_new(pass->pool);
    const hr_flat *flat = hr_flat_new(scratch, root);
    hr_id_uses uses = hr_keyset_uses(keys, scratch, flat);
    HR_EACH (i, &uses) {
        const hr_id_key *key = &keys->keys.at[uses.at[i].key];
        const hr_flat_value *value = &flat->values.at[uses.at[i].value];
        if (uses.at[i].reference || !key->key.references.count)
            continue;
        hr_slot *slot =
            hr_map_slot(identity->pool, &key->group->known, hr_hash_string(value->text));
        if (!slot->constant && identity->effort->kept_targets && value->attribute)
            slot->constant = hr_node_copy(identity->pool, flat->elements.at[value->element].node);
    }
    hr_pool_free(scratch);
}

static void note_wrappers(const hr_id_pass *pass)
{
    hr_identity *identity = pass->identity;
    HR_EACH (d, pass->documents) {
        uint64_t name = pass->documents->at[d]->name->hash;
        const hr_id_edge *host = hr_map_get(&pass->hosts, name);
        if (!host || hr_map_find(&identity->wrappers, name))
            continue;
        hr_id_site site = {hr_node_copy(identity->pool, host->child.root), host->child.index};
        void *kept = hr_copy(identity->pool, &site, 1, sizeof site);
        hr_map_slot(identity->pool, &identity->wrappers, name)->pointer = kept;
    }
}

void hr_id_supply(hr_id_pass *pass, const hr_keyset *keys)
{
    HR_EACH (k, &keys->keys) {
        const hr_id_key *key = &keys->keys.at[k];
        HR_EACH (i, &key->group->members) {
            hr_id_path *path = key->group->members.at[i];
            if (!path->supplied && key->key.unique) {
                find_fresh_values(pass, path);
                path->supplied = true;
            }
        }
        if (key->key.references.count)
            supply_for_references(pass, key->group);
    }
    note_wrappers(pass);
    HR_EACH (d, pass->documents)
        if (hr_keyset_concerns(keys, pass->documents->at[d]))
            note_known_values(pass, keys, pass->documents->at[d]);
}
