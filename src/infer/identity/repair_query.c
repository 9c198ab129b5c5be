/* SPDX-License-Identifier: MIT */
/* Making the keys hold in a query, so that only its shape and its values decide the verdict.
 *
 * A value that may be malformed must stay in the document for the teacher to see. Of equal values
 * the first stays. A reference is only pointed elsewhere if it is known to be well formed;
 * otherwise it gets a key value of its own. */
#include "infer/identity/pass.h"

#include <libxml/tree.h>
#include <string.h>

enum {
    MAX_PASSES = 32, /* each adds at most one key value */
    MAX_WRAPPINGS = 8,
    MAX_FRESH = 100000
};

struct repair {
    const hr_identity *identity;
    const hr_keyset *keys;
    hr_pool *pool;
    const hr_flat *flat;
    hr_id_uses uses;
    const char **texts;
    hr_map declared; /* by hr_keyset_hash: the first use with that value */
    hr_map firsts;   /* by key and scope: the first use that is a value */
    hr_map counters; /* by key: the fresh values that were handed out */
    bool may_grow, may_wrap;
    const hr_node *grown; /* a larger document, if one was needed for a key value */
};

static const char *text_of(const struct repair *repair, const hr_id_use *use)
{
    const char *changed = repair->texts[use->value];
    return changed ? changed : repair->flat->values.at[use->value].text;
}

static const hr_id_path *supplier(const struct repair *repair, const hr_id_use *use)
{
    const hr_id_group *group = repair->keys->keys.at[use->key].group;
    const hr_id_tail *tail = hr_id_tail_of(repair->identity, repair->flat, use->value);
    for (size_t i = 0; tail && i < tail->paths.count; i++)
        if (tail->paths.at[i]->group == group && tail->paths.at[i]->supplied)
            return tail->paths.at[i];
    return group->members.at[0];
}

/* The teacher may refuse white space that the comparison ignores, so it must still see it. */
static const char *with_same_padding(const struct repair *repair, const hr_id_use *use,
                                     const char *text)
{
    const char *old = text_of(repair, use), *start = old, *end = old + strlen(old);
    if (!repair->keys->keys.at[use->key].key.collapse || !hr_id_word(&start))
        return text;
    while (hr_is_blank(end - 1))
        end--;
    return hr_format(repair->pool, "%.*s%s%s", (int)(start - old), old, text, end);
}

static void replace_duplicate(struct repair *repair, const hr_id_use *use)
{
    const hr_id_path *path = supplier(repair, use);
    bool endless = path->style != HR_ID_STYLES;
    hr_slot *counter = hr_map_slot(repair->pool, &repair->counters, use->key);
    for (size_t n = endless ? counter->number : 0; n < (endless ? MAX_FRESH : path->fresh.count);
         n++) {
        const char *text =
            endless ? hr_id_variant(repair->pool, hr_id_text(path), path->style, (unsigned)n + 1)
                    : path->fresh.at[n];
        if (!text)
            return;
        hr_slot *slot = hr_map_slot(repair->pool, &repair->declared,
                                    hr_keyset_hash(repair->keys, repair->pool, use, text));
        if (!slot->constant) {
            slot->constant = use;
            repair->texts[use->value] = with_same_padding(repair, use, text);
            counter->number = n + 1;
            return;
        }
    }
}

/* A teacher may trim references and not the key's values, as libxml2 does with xml:id. Unless the
 * key trims both, a padded value must meet nothing by chance, or verdicts would vary with the rest
 * of the document. */
static bool is_padded(const struct repair *repair, const hr_id_use *use)
{
    const char *text = text_of(repair, use);
    size_t whole = strlen(text), length = whole;
    hr_trim_blanks(text, &length);
    return length > 0 && length < whole && !repair->keys->keys.at[use->key].key.collapse;
}

/* True if any value was replaced. */
static bool mend_duplicates(struct repair *repair)
{
    HR_VEC(const hr_id_use *) duplicates = {0};
    HR_EACH (i, &repair->uses) {
        const hr_id_use *use = &repair->uses.at[i];
        /* Where a key is only a guess, an element without text must not be given one. */
        if (use->reference || (!repair->flat->values.at[use->value].leaf &&
                               !repair->keys->keys.at[use->key].exported))
            continue;
        uint64_t hash = hr_keyset_hash(repair->keys, repair->pool, use, text_of(repair, use));
        hr_slot *slot = hr_map_slot(repair->pool, &repair->declared, hash);
        if (!slot->constant)
            slot->constant = use;
        else if (repair->keys->keys.at[use->key].key.unique)
            HR_PUSH(repair->pool, &duplicates, use);
        slot = hr_map_slot(repair->pool, &repair->firsts, hr_hash_mix(use->key, use->scope));
        if (!slot->constant && !is_padded(repair, use))
            slot->constant = use;
    }
    bool replaced = false;
    HR_EACH (i, &duplicates) {
        replace_duplicate(repair, duplicates.at[i]);
        replaced |= repair->texts[duplicates.at[i]->value] != NULL;
    }
    return replaced;
}

static bool is_well_formed(const hr_id_group *group, const char *text)
{
    if (hr_map_find(&group->known, hr_hash_string(text)))
        return true;
    for (const char *c = text; *c; c++)
        if ((*c == ':' && !group->colons) || ((unsigned char)*c >= 0x80 && !group->accents))
            return false;
    return group->names && xmlValidateName((const xmlChar *)text, 0) == 0;
}

static bool is_visible(const hr_id_key *key, const hr_id_use *declared, const hr_id_use *reference)
{
    return declared && (!key->key.declared_first || declared->value < reference->value);
}

/* Some roots can hold a reference but no key. Their content is the same inside another element,
 * where the reference may find one. NULL if there is no such element. */
static const hr_node *wrapped(const struct repair *repair)
{
    const hr_node *root = repair->flat->root;
    const hr_id_site *site = hr_map_get(&repair->identity->wrappers, root->name->hash);
    return site ? hr_flat_replace(repair->pool, hr_flat_new(repair->pool, site->root), site->index,
                                  root)
                : NULL;
}

/* What the reference should say instead of `name`. May set `grown` instead. */
static const char *resolve(struct repair *repair, const hr_id_use *use, const char *name)
{
    const hr_id_key *key = &repair->keys->keys.at[use->key];
    uint64_t hash = hr_keyset_hash(repair->keys, repair->pool, use, name);
    if (repair->grown || is_visible(key, hr_map_get(&repair->declared, hash), use))
        return name;
    const hr_id_use *first = hr_map_get(&repair->firsts, hr_hash_mix(use->key, use->scope));
    bool can_point = is_visible(key, first, use) && is_well_formed(key->group, name);
    bool has_own_element = hr_map_get(&key->group->known, hr_hash_string(name)) != NULL;
    if (repair->may_grow && (!can_point || has_own_element)) {
        repair->grown = hr_id_declare_on_element(repair->pool, repair->flat, key, use, name);
        if (!repair->grown)
            repair->grown = hr_id_declare_by_graft(repair->pool, repair->flat, key, use, name);
        if (!repair->grown && !can_point && repair->may_wrap && use->scope == HR_ID_NONE)
            repair->grown = wrapped(repair);
    }
    if (repair->grown || !can_point)
        return name;
    const char *text = text_of(repair, first);
    return key->key.collapse ? hr_id_collapse(repair->pool, text) : text;
}

static const char *mend_list(struct repair *repair, const hr_id_use *use, const char *text)
{
    hr_text mended = {.pool = repair->pool};
    const char *word = text;
    for (size_t length; (length = hr_id_word(&word)) > 0; text = word += length) {
        hr_text_append(&mended, text, (size_t)(word - text));
        hr_text_add(&mended, resolve(repair, use, hr_strndup(repair->pool, word, length)));
    }
    hr_text_add(&mended, text);
    return hr_text_string(&mended);
}

/* The reference's text, or another if it is padded and would name a value once trimmed. */
static const char *without_chance(const struct repair *repair, const hr_id_use *use,
                                  const char *text)
{
    size_t length = strlen(text);
    const char *word = hr_trim_blanks(text, &length);
    if (!is_padded(repair, use))
        return text;
    const char *trimmed = hr_strndup(repair->pool, word, length);
    if (!hr_map_find(&repair->declared, hr_keyset_hash(repair->keys, repair->pool, use, trimmed)))
        return text;
    return hr_format(repair->pool, "%.*s%sq7%s", (int)(word - text), text, trimmed, word + length);
}

static void mend_reference(struct repair *repair, const hr_id_use *use)
{
    const char *text = text_of(repair, use), *mended = text;
    if (use->list) {
        mended = mend_list(repair, use, text);
    } else {
        bool collapse = repair->keys->keys.at[use->key].key.collapse;
        const char *name =
            collapse ? hr_id_collapse(repair->pool, text) : without_chance(repair, use, text);
        const char *resolved = resolve(repair, use, name);
        if (resolved != name || !collapse)
            mended = with_same_padding(repair, use, resolved);
    }
    if (strcmp(mended, text) != 0)
        repair->texts[use->value] = mended;
}

const hr_node *hr_identity_repair(const hr_identity *identity, hr_pool *pool, const hr_node *root)
{
    const hr_keyset *keys = identity->keys;
    if (!hr_keyset_concerns(keys, root))
        return root;
    for (size_t pass = 1;; pass++) {
        struct repair repair = {identity,
                                keys,
                                pool,
                                hr_flat_new(pool, root),
                                .may_grow = pass < MAX_PASSES,
                                .may_wrap = pass <= MAX_WRAPPINGS};
        repair.uses = hr_keyset_uses(keys, pool, repair.flat);
        repair.texts = hr_flat_texts(pool, repair.flat);
        /* One value may belong to several keys, so the others must see its new text. */
        bool again = mend_duplicates(&repair) && keys->keys.count > 1 && repair.may_grow;
        for (size_t i = 0; i < repair.uses.count && !again && !repair.grown; i++)
            if (repair.uses.at[i].reference)
                mend_reference(&repair, &repair.uses.at[i]);
        root = repair.grown ? repair.grown : hr_flat_rewrite(pool, repair.flat, 0, repair.texts);
        if (!again && !repair.grown)
            return root;
    }
}
