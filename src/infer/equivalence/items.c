/* SPDX-License-Identifier: MIT */
#include "infer/equivalence/items.h"

#include <assert.h>
#include <libxml/tree.h>
#include <string.h>

static void offer(hr_pool *pool, hr_nodes *items, hr_map *met, const hr_node *item, size_t variants)
{
    if (hr_map_find(met, item->hash))
        return;
    hr_slot *count = hr_map_slot(pool, met, hr_slot_key(item));
    if (count->number++ < variants) {
        hr_map_add(pool, met, item->hash);
        HR_PUSH(pool, items, item);
    }
}

/* Offers plain forms of an item of which only the name is known. */
static void offer_name(hr_learner *learner, const hr_map *used, hr_node_kind kind,
                       const hr_name *name)
{
    static const char *const values[] = {"1", "x", "true", "yes"};
    hr_pool *pool = learner->pool;
    uint64_t key = hr_slot_key(&(hr_node){.kind = kind, .name = name});
    if (hr_map_find(used, key) || hr_map_find(&learner->items_met, key))
        return;
    size_t count = learner->effort->plain_values;
    assert(count <= HR_COUNT(values));
    for (size_t i = 0; i < count; i++) {
        const hr_node *item = hr_leaf(pool, kind == HR_NODE_ELEMENT ? HR_NODE_TEXT : kind,
                                      kind == HR_NODE_ELEMENT ? NULL : name, values[i]);
        if (kind == HR_NODE_ELEMENT)
            item = hr_element(pool, name, &item, i + 1 < count);
        offer(pool, &learner->items, &learner->items_met, item, HR_ALL);
    }
    hr_strings seen = hr_corpus_strings(learner->corpus, hr_value_key(NULL, name));
    hr_nodes instances = hr_corpus_instances(learner->corpus, name);
    if (kind == HR_NODE_ATTRIBUTE && seen.count)
        offer(pool, &learner->items, &learner->items_met, hr_leaf(pool, kind, name, seen.at[0]),
              HR_ALL);
    if (kind == HR_NODE_ELEMENT && instances.count)
        offer(pool, &learner->items, &learner->items_met, instances.at[0], HR_ALL);
}

static void add_words(hr_learner *learner, hr_map *met, const hr_strings *words)
{
    HR_EACH (i, words)
        if (hr_map_add(learner->pool, met, hr_hash_string(words->at[i])))
            HR_PUSH(learner->pool, &learner->words, words->at[i]);
}

void hr_gather_words(hr_learner *learner)
{
    const hr_job *job = learner->job;
    hr_map met = {0};
    learner->words = learner->name_words = (hr_strings){0};
    if (!job->hints.full) {
        HR_EACH (i, &job->hints.words)
            HR_PUSH(learner->pool, &learner->name_words, job->hints.words.at[i]);
        hr_oracle_mined_words(job->oracle, learner->pool, &learner->name_words);
    }
    add_words(learner, &met, &job->hints.words);
    add_words(learner, &met, &learner->name_words);
    add_words(learner, &met, &learner->corpus->keywords);
}

/* The names that words suggest and that no document has shown, as a name or as a value. */
static hr_names suggested_names(const hr_learner *learner, hr_pool *pool, const char *uri)
{
    const hr_corpus_index *corpus = learner->corpus;
    size_t most = learner->job->hints.words.count + learner->effort->name_words;
    hr_names names = {0};
    for (size_t i = 0; i < learner->name_words.count && names.count < most; i++) {
        const char *word = learner->name_words.at[i];
        if (xmlValidateNCName((const xmlChar *)word, 0) != 0 || strncmp(word, "xml", 3) == 0)
            continue;
        const hr_name *name = hr_name_new(pool, uri, word);
        if (i < learner->job->hints.words.count ||
            (!hr_corpus_instances(corpus, name).count && !hr_is_unknown(name) &&
             !hr_corpus_strings(corpus, hr_value_key(NULL, name)).count &&
             !hr_strings_contain(&corpus->keywords, word)))
            HR_PUSH(pool, &names, name);
    }
    return names;
}

void hr_gather_items(hr_learner *learner)
{
    const hr_hints *hints = &learner->job->hints;
    hr_pool *pool = hr_pool_new(NULL);
    hr_map used = {0};
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            const hr_site *site = &rule->sites.at[j];
            for (size_t k = 0; site->names.name && k < site->letters.count; k++) {
                const hr_node *item = rule->alphabet.at[site->letters.at[k]].node;
                hr_map_add(pool, &used, hr_slot_key(item));
                /* A class's plainest member is the likeliest to be allowed elsewhere. */
                const char *plain = hints->full || k || site->kind != HR_ATTRIBUTE
                                        ? NULL
                                        : hr_value_example(learner->pool, site->binding->value);
                if (plain)
                    offer(learner->pool, &learner->items, &learner->items_met,
                          hr_revalued(learner->pool, item, plain), learner->effort->item_variants);
                if (!hints->full && (k == 0 || item->kind == HR_NODE_ELEMENT))
                    offer(learner->pool, &learner->items, &learner->items_met, item,
                          learner->effort->item_variants);
            }
        }
    }
    if (!hints->full) {
        hr_gather_words(learner);
        HR_EACH (i, &hints->elements)
            offer_name(learner, &used, HR_NODE_ELEMENT, hints->elements.at[i]);
        HR_EACH (i, &hints->attributes)
            offer_name(learner, &used, HR_NODE_ATTRIBUTE, hints->attributes.at[i]);
        const char *uri = learner->live.count > 1 ? learner->live.at[1]->name->uri : "";
        hr_names elements = suggested_names(learner, learner->pool, uri);
        hr_names attributes = suggested_names(learner, learner->pool, "");
        HR_EACH (i, &elements)
            offer_name(learner, &used, HR_NODE_ELEMENT, elements.at[i]);
        HR_EACH (i, &attributes)
            offer_name(learner, &used, HR_NODE_ATTRIBUTE, attributes.at[i]);
    }
    hr_pool_free(pool);
}

hr_nodes hr_unknown_items(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool)
{
    hr_nodes items = {0};
    const hr_strings *known = &learner->corpus->uris;
    for (size_t i = 0; i < known->count + !learner->job->literal_names; i++) {
        const char *uri = i < known->count ? known->at[i] : HR_UNKNOWN_URI;
        const hr_name *name = hr_name_new(pool, uri, HR_UNKNOWN_NAME);
        bool usual = i == 0 || i == known->count || strcmp(uri, rule->name->uri) == 0;
        if (usual || hr_hypothesis_has_wildcard(rule, HR_NODE_ELEMENT, NULL))
            HR_PUSH(pool, &items, hr_element(pool, name, NULL, 0));
        if (usual || hr_hypothesis_has_wildcard(rule, HR_NODE_ATTRIBUTE, NULL))
            HR_PUSH(pool, &items, hr_leaf(pool, HR_NODE_ATTRIBUTE, name, "1"));
    }
    return items;
}

static bool is_taken(const hr_tester *tester, const hr_hypothesis_rule *rule, const hr_node *item)
{
    enum {
        LARGEST_VARIANT = 12
    };
    if (!hr_hypothesis_slot(rule, item))
        return item->name && hr_hypothesis_has_wildcard(rule, item->kind, NULL);
    if (item->size > LARGEST_VARIANT || rule->mixed)
        return true;
    HR_EACH (i, &rule->sites)
        if (hr_site_is_for(&rule->sites.at[i], item) &&
            hr_site_takes(tester, &rule->sites.at[i], item))
            return true;
    return false;
}

hr_nodes hr_local_items(const hr_tester *tester, const hr_hypothesis_rule *rule, hr_pool *pool)
{
    const hr_learner *learner = tester->learner;
    static const char *const texts[] = {"1", "x", "true", "/x"};
    hr_nodes items = {0}, instances = hr_corpus_instances(learner->corpus, rule->name);
    hr_map met = {0};
    for (size_t i = 0; i < HR_COUNT(texts) && i < learner->effort->plain_texts; i++)
        HR_PUSH(pool, &items, hr_leaf(pool, HR_NODE_TEXT, NULL, texts[i]));
    HR_EACH (i, &instances) {
        HR_EACH (j, instances.at[i]) {
            const hr_node *item = instances.at[i]->items[j];
            if (!is_taken(tester, rule, item))
                offer(pool, &items, &met, item, learner->effort->item_variants);
        }
    }
    /* An element that only a word suggests may need what its would-be siblings need. */
    hr_names name_words = suggested_names(learner, pool, rule->name->uri);
    HR_EACH (i, &rule->alphabet) {
        const hr_node *sibling = rule->alphabet.at[i].node;
        for (size_t j = 0; sibling->count && j < name_words.count; j++)
            offer(pool, &items, &met, hr_renamed(pool, sibling, name_words.at[j]),
                  learner->effort->item_variants);
    }
    return items;
}

static void add_name(hr_pool *pool, hr_names *names, hr_map *met, const hr_name *name)
{
    if (!hr_is_unknown(name) && hr_map_add(pool, met, name->hash))
        HR_PUSH(pool, names, name);
}

hr_names hr_known_names(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                        hr_node_kind kind)
{
    const hr_hints *hints = &learner->job->hints;
    const hr_names *hinted = kind == HR_NODE_ELEMENT ? &hints->elements : &hints->attributes;
    hr_nodes instances = hr_corpus_instances(learner->corpus, rule->name);
    size_t most = learner->effort->wildcard_names;
    hr_names names = {0};
    hr_map met = {0};
    HR_EACH (i, &instances)
        HR_EACH (j, instances.at[i])
            if (instances.at[i]->items[j]->kind == kind && names.count < most)
                add_name(pool, &names, &met, instances.at[i]->items[j]->name);
    HR_EACH (i, hinted)
        add_name(pool, &names, &met, hinted->at[i]);
    HR_EACH (i, &learner->items)
        if (learner->items.at[i]->kind == kind)
            add_name(pool, &names, &met, learner->items.at[i]->name);
    return names;
}
