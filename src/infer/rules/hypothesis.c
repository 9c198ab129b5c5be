/* SPDX-License-Identifier: MIT */
#include "infer/rules/hypothesis.h"

#include <assert.h>
#include <string.h>

hr_hypothesis_rule *hr_hypothesis_start(hr_pool *parent, size_t index, const hr_name_class *names,
                                        const hr_tree_context *context, const hr_nodes *seeds)
{
    assert(seeds->count > 0 && (context == NULL) == (index == 0));
    hr_pool *pool = hr_pool_new(parent);
    hr_hypothesis_rule *rule = HR_NEW(pool, hr_hypothesis_rule);
    *rule = (hr_hypothesis_rule){.pool = pool,
                                 .index = index,
                                 .names = hr_name_class_copy(pool, names),
                                 .name = seeds->at[0]->name,
                                 .context = context,
                                 .store = hr_patterns_new(pool),
                                 .dirty = true};
    HR_EACH (i, seeds)
        HR_PUSH(pool, &rule->seeds, hr_renamed(pool, seeds->at[i], rule->name));
    return rule;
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

hr_slot_info *hr_hypothesis_slot(const hr_hypothesis_rule *rule, const hr_node *item)
{
    const hr_slot *index = hr_map_find(&rule->slot_index, hr_slot_key(item));
    return index ? &rule->slots.at[index->number] : NULL;
}

uint32_t hr_hypothesis_letter(const hr_hypothesis_rule *rule, const hr_node *item)
{
    const hr_slot *index = hr_map_find(&rule->letter_index, item->hash);
    return index ? (uint32_t)index->number : HR_NO_LETTER;
}

bool hr_hypothesis_has_wildcard(const hr_hypothesis_rule *rule, hr_node_kind kind, const char *uri)
{
    const hr_slot_info *slot = hr_hypothesis_slot(rule, &(hr_node){.kind = kind});
    for (size_t i = 0; slot && i < slot->letters.count; i++)
        if (!uri || strcmp(rule->alphabet.at[slot->letters.at[i]].node->name->uri, uri) == 0)
            return true;
    return false;
}

bool hr_hypothesis_has_name(const hr_hypothesis_rule *rule, hr_node_kind kind, const hr_name *name)
{
    return hr_hypothesis_slot(rule, &(hr_node){.kind = kind, .name = name}) ||
           hr_hypothesis_has_wildcard(rule, kind, name->uri);
}

bool hr_site_decides(const hr_hypothesis_rule *rule, const hr_site *site)
{
    return hr_hypothesis_slot(rule, hr_site_item(rule, site))->letters.count > site->letters.count;
}

uint32_t hr_hypothesis_add_letter(hr_hypothesis_rule *rule, const hr_node *item)
{
    uint32_t letter = hr_hypothesis_letter(rule, item);
    if (letter != HR_NO_LETTER)
        return letter;
    if (!hr_hypothesis_slot(rule, item)) {
        hr_map_slot(rule->pool, &rule->slot_index, hr_slot_key(item))->number = rule->slots.count;
        HR_PUSH(rule->pool, &rule->slots, (hr_slot_info){0});
    }
    hr_slot_info *slot = hr_hypothesis_slot(rule, item);
    letter = (uint32_t)rule->alphabet.count;
    bool ordered = item->kind == HR_NODE_ELEMENT || (item->kind == HR_NODE_TEXT && rule->mixed);
    HR_PUSH(rule->pool, &rule->alphabet,
            (hr_content_letter){hr_node_copy(rule->pool, item), (uint32_t)(slot - rule->slots.at),
                                ordered});
    HR_PUSH(rule->pool, &slot->letters, letter);
    hr_map_slot(rule->pool, &rule->letter_index, item->hash)->number = letter;
    rule->dirty = true;
    return letter;
}

void hr_hypothesis_add_word(hr_hypothesis_rule *rule, const hr_word *word)
{
    hr_word normal = hr_word_copy(rule->pool, word);
    if (!hr_word_normalise(&rule->alphabet, &normal) ||
        !hr_map_add(rule->pool, &rule->evidence_index, hr_word_hash(&normal)))
        return;
    HR_PUSH(rule->pool, &rule->evidence, normal);
    rule->dirty = true;
}

hr_word hr_hypothesis_spell(hr_hypothesis_rule *rule, hr_pool *pool, const hr_node *element)
{
    hr_word word = {0};
    HR_EACH (i, element)
        HR_PUSH(pool, &word, hr_hypothesis_add_letter(rule, element->items[i]));
    return word;
}

void hr_hypothesis_make_mixed(hr_hypothesis_rule *rule)
{
    if (rule->mixed)
        return;
    rule->mixed = rule->dirty = true;
    HR_EACH (i, &rule->alphabet)
        rule->alphabet.at[i].ordered |= rule->alphabet.at[i].node->kind == HR_NODE_TEXT;
    HR_EACH (i, &rule->evidence)
        hr_word_normalise(&rule->alphabet, &rule->evidence.at[i]);
}

const hr_node *hr_hypothesis_element(const hr_hypothesis_rule *rule, hr_pool *pool,
                                     const hr_word *word, size_t *at)
{
    const hr_node **items = HR_ARRAY(pool, const hr_node *, word->count);
    size_t count = 0, wanted = at ? *at : SIZE_MAX;
    for (int children = 0; children < 2; children++) {
        HR_EACH (i, word) {
            const hr_node *item = rule->alphabet.at[word->at[i]].node;
            if ((item->kind != HR_NODE_ATTRIBUTE) != children)
                continue;
            /* Two texts in a row are one text. */
            if (item->kind != HR_NODE_TEXT || !count || items[count - 1]->kind != HR_NODE_TEXT)
                items[count++] = item;
            if (at && i == wanted)
                *at = count - 1;
        }
    }
    return hr_element(pool, rule->name, items, count);
}

const hr_node *hr_hypothesis_smallest(const hr_hypothesis_rule *rule, hr_pool *pool, size_t through)
{
    hr_word word = hr_spell_shortest(pool, rule->shape, through, NULL);
    return hr_hypothesis_element(rule, pool, &word, NULL);
}

hr_name_class hr_site_rule_names(const hr_site *site)
{
    return site->names.name ? site->names : (hr_name_class){.others = true};
}

const hr_node *hr_site_item(const hr_hypothesis_rule *rule, const hr_site *site)
{
    return rule->alphabet.at[site->letters.at[0]].node;
}
