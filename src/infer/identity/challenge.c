/* SPDX-License-Identifier: MIT */
/* Keys reach further than the experiments that found them. Wherever a document has two values of
 * a key in a new arrangement, the teacher is shown them made equal. */
#include "infer/identity/pass.h"

/* The names on the way from the value up to the element `above`. */
static uint64_t path_hash(const hr_flat *flat, size_t value, size_t above)
{
    const hr_flat_value *own = &flat->values.at[value];
    uint64_t hash = hr_id_field_hash(NULL, hr_flat_name(flat, above), own->attribute);
    for (size_t e = own->element; e != above; e = flat->elements.at[e].parent)
        hash = hr_hash_mix(hash, hr_flat_name(flat, e)->hash);
    return hash;
}

static bool is_refuted(hr_identity *identity, hr_pool *scratch, const hr_flat *flat, size_t first,
                       size_t second)
{
    const hr_flat_value *values = flat->values.at;
    size_t above = hr_flat_above(flat, values[first].element, values[second].element);
    uint64_t kind = hr_hash_mix(path_hash(flat, first, above), path_hash(flat, second, above));
    if (identity->challenged.count >= identity->effort->challenges ||
        !hr_map_add(identity->pool, &identity->challenged, kind))
        return false;
    const hr_node *root = hr_flat_set(scratch, flat, second, values[first].text);
    if (!hr_oracle_accepts(identity->oracle, root))
        return false;
    hr_id_remember(identity, root);
    return true;
}

bool hr_id_challenge(hr_id_pass *pass, const hr_keyset *keys)
{
    hr_pool *scratch = hr_pool_new(pass->pool);
    bool refuted = false;
    HR_EACH (d, pass->documents) {
        if (!hr_keyset_concerns(keys, pass->documents->at[d]))
            continue;
        hr_pool_clear(scratch);
        const hr_flat *flat = hr_flat_new(scratch, pass->documents->at[d]);
        hr_id_uses uses = hr_keyset_uses(keys, scratch, flat);
        hr_map latest = {0};
        HR_EACH (i, &uses) {
            const hr_id_use *use = &uses.at[i];
            const hr_id_key *key = &keys->keys.at[use->key];
            if (use->reference || !key->key.unique || !key->exported)
                continue;
            hr_slot *slot = hr_map_slot(scratch, &latest, hr_hash_mix(use->key, use->scope));
            const hr_id_use *before = slot->constant;
            slot->constant = use;
            if (before)
                refuted |= is_refuted(pass->identity, scratch, flat, before->value, use->value);
        }
    }
    hr_pool_free(scratch);
    return refuted;
}
