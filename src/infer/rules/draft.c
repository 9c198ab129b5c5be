/* SPDX-License-Identifier: MIT */
#include "infer/rules/draft.h"

#include <string.h>

hr_draft *hr_draft_start(hr_pool *parent, size_t index, const hr_name_class *names,
                         const hr_hole *place, const hr_nodes *seeds)
{
    hr_pool *pool = hr_pool_new(parent);
    hr_draft *draft = HR_NEW(pool, hr_draft);
    *draft = (hr_draft){.pool = pool,
                        .index = index,
                        .names = hr_name_class_copy(pool, names),
                        .name = seeds->at[0]->name,
                        .place = place,
                        .store = hr_patterns_new(pool),
                        .dirty = true};
    HR_EACH (i, seeds)
        HR_PUSH(pool, &draft->seeds, hr_renamed(pool, seeds->at[i], draft->name));
    return draft;
}

bool hr_is_unknown(const hr_name *name)
{
    return name && strcmp(name->local, HR_UNKNOWN_NAME) == 0;
}

uint64_t hr_slot_key(const hr_node *item)
{
    /* Not as a node's own hash begins, so that both can key one map. */
    return hr_hash_mix(~(uint64_t)item->kind,
                       item->name && !hr_is_unknown(item->name) ? item->name->hash : 0);
}

hr_slot_info *hr_draft_slot(const hr_draft *draft, const hr_node *item)
{
    const hr_slot *index = hr_map_find(&draft->slot_index, hr_slot_key(item));
    return index ? &draft->slots.at[index->number] : NULL;
}

uint32_t hr_draft_letter(const hr_draft *draft, const hr_node *item)
{
    const hr_slot *index = hr_map_find(&draft->letter_index, item->hash);
    return index ? (uint32_t)index->number : HR_NO_LETTER;
}

bool hr_draft_has_wildcard(const hr_draft *draft, hr_node_kind kind, const char *uri)
{
    const hr_slot_info *slot = hr_draft_slot(draft, &(hr_node){.kind = kind});
    for (size_t i = 0; slot && i < slot->letters.count; i++)
        if (!uri || strcmp(draft->alphabet.at[slot->letters.at[i]].node->name->uri, uri) == 0)
            return true;
    return false;
}

bool hr_draft_has_name(const hr_draft *draft, hr_node_kind kind, const hr_name *name)
{
    return hr_draft_slot(draft, &(hr_node){.kind = kind, .name = name}) ||
           hr_draft_has_wildcard(draft, kind, name->uri);
}

bool hr_site_decides(const hr_draft *draft, const hr_site *site)
{
    return hr_draft_slot(draft, hr_site_item(draft, site))->letters.count > site->letters.count;
}

uint32_t hr_draft_add_letter(hr_draft *draft, const hr_node *item)
{
    uint32_t letter = hr_draft_letter(draft, item);
    if (letter != HR_NO_LETTER)
        return letter;
    if (!hr_draft_slot(draft, item)) {
        hr_map_slot(draft->pool, &draft->slot_index, hr_slot_key(item))->number =
            draft->slots.count;
        HR_PUSH(draft->pool, &draft->slots, (hr_slot_info){0});
    }
    hr_slot_info *slot = hr_draft_slot(draft, item);
    letter = (uint32_t)draft->alphabet.count;
    bool ordered = item->kind == HR_NODE_ELEMENT || (item->kind == HR_NODE_TEXT && draft->mixed);
    HR_PUSH(
        draft->pool, &draft->alphabet,
        (hr_letter){hr_node_copy(draft->pool, item), (uint32_t)(slot - draft->slots.at), ordered});
    HR_PUSH(draft->pool, &slot->letters, letter);
    hr_map_slot(draft->pool, &draft->letter_index, item->hash)->number = letter;
    draft->dirty = true;
    return letter;
}

void hr_draft_add_word(hr_draft *draft, const hr_word *word)
{
    hr_word normal = hr_word_copy(draft->pool, word);
    if (!hr_word_normalise(&draft->alphabet, &normal) ||
        !hr_map_add(draft->pool, &draft->evidence_index, hr_word_hash(&normal)))
        return;
    HR_PUSH(draft->pool, &draft->evidence, normal);
    draft->dirty = true;
}

hr_word hr_draft_spell(hr_draft *draft, hr_pool *pool, const hr_node *element)
{
    hr_word word = {0};
    HR_EACH (i, element)
        HR_PUSH(pool, &word, hr_draft_add_letter(draft, element->items[i]));
    return word;
}

void hr_draft_make_mixed(hr_draft *draft)
{
    if (draft->mixed)
        return;
    draft->mixed = draft->dirty = true;
    HR_EACH (i, &draft->alphabet)
        draft->alphabet.at[i].ordered |= draft->alphabet.at[i].node->kind == HR_NODE_TEXT;
    HR_EACH (i, &draft->evidence)
        hr_word_normalise(&draft->alphabet, &draft->evidence.at[i]);
}

const hr_node *hr_draft_element(const hr_draft *draft, hr_pool *pool, const hr_word *word,
                                size_t *at)
{
    const hr_node **items = HR_ARRAY(pool, const hr_node *, word->count);
    size_t count = 0, wanted = at ? *at : SIZE_MAX;
    for (int children = 0; children < 2; children++) {
        HR_EACH (i, word) {
            const hr_node *item = draft->alphabet.at[word->at[i]].node;
            if ((item->kind != HR_NODE_ATTRIBUTE) != children)
                continue;
            /* Two texts in a row are one text. */
            if (item->kind != HR_NODE_TEXT || !count || items[count - 1]->kind != HR_NODE_TEXT)
                items[count++] = item;
            if (at && i == wanted)
                *at = count - 1;
        }
    }
    return hr_element(pool, draft->name, items, count);
}

const hr_node *hr_draft_smallest(const hr_draft *draft, hr_pool *pool, size_t through)
{
    hr_word word = hr_spell_shortest(pool, draft->shape, through, NULL);
    return hr_draft_element(draft, pool, &word, NULL);
}

hr_name_class hr_site_kin(const hr_site *site)
{
    return site->names.name ? site->names : (hr_name_class){.others = true};
}

const hr_node *hr_site_item(const hr_draft *draft, const hr_site *site)
{
    return draft->alphabet.at[site->letters.at[0]].node;
}

const hr_node *hr_renamed(hr_pool *pool, const hr_node *node, const hr_name *name)
{
    if (hr_name_equal(node->name, name))
        return node;
    return node->kind == HR_NODE_ELEMENT ? hr_element(pool, name, node->items, node->count)
                                         : hr_leaf(pool, node->kind, name, node->text);
}

const hr_node *hr_revalued(hr_pool *pool, const hr_node *item, const char *text)
{
    return *text || item->name ? hr_leaf(pool, item->kind, item->name, text) : NULL;
}
