/* SPDX-License-Identifier: MIT */
/* From a rule's shape, over letters, to its content, over sites. Each site gets a context in which
 * its value class or its child's rule can be learned. */
#include "infer/rules/learner.h"

#include <assert.h>

enum {
    WORDS_TRIED = 32
};

struct finder {
    const hr_learner *learner;
    hr_hypothesis_rule *rule;
    hr_pool *pool;
    hr_patterns *store;
    const hr_pattern *shape; /* in `store`, which matching fills with derivatives */
    HR_VEC(hr_site) sites;
};

/* A word through a site, and what else the shape accepts in the site's position. */
struct site_word {
    hr_word word, extras;
    size_t at, vagueness;
};

static bool shape_accepts(const struct finder *finder, const hr_word *word, size_t at,
                          uint32_t letter)
{
    hr_word edited = hr_word_edit(finder->pool, word, at, 1, letter);
    return hr_word_matches(finder->store, &finder->rule->alphabet, finder->shape, &edited);
}

static struct site_word assess(const struct finder *finder, const hr_site *site, hr_word word,
                               size_t at)
{
    const hr_hypothesis_rule *rule = finder->rule;
    const hr_word *mates = &hr_hypothesis_slot(rule, hr_site_item(rule, site))->letters;
    struct site_word through = {.word = word, .at = at};
    HR_EACH (i, mates)
        if (!hr_word_has(&site->letters, mates->at[i]) &&
            shape_accepts(finder, &word, at, mates->at[i]))
            HR_PUSH(finder->pool, &through.extras, mates->at[i]);
    /* Where text may be left out, its class will have the empty string. */
    through.vagueness = through.extras.count +
                        (site->kind == HR_VALUE && shape_accepts(finder, &word, at, HR_NO_LETTER));
    return through;
}

/* Drops letters from the word for as long as it stays as precise. */
static struct site_word trim(const struct finder *finder, const hr_site *site,
                             struct site_word through)
{
    for (size_t i = through.word.count; i-- > 0;) {
        if (i == through.at)
            continue;
        hr_word shorter = hr_word_edit(finder->pool, &through.word, i, 1, HR_NO_LETTER);
        size_t at = through.at - (i < through.at);
        bool accepted = true;
        for (size_t j = 0; accepted && j < site->letters.count; j++)
            accepted = shape_accepts(finder, &shorter, at, site->letters.at[j]);
        struct site_word candidate = accepted ? assess(finder, site, shorter, at) : through;
        if (candidate.vagueness <= through.vagueness)
            through = candidate;
    }
    return through;
}

/* Where the shape is ambiguous, the shortest word through a site may fit other sites too, and its
 * context would then accept their letters. So look for the word that fits the fewest. */
static struct site_word choose_word(const struct finder *finder, const hr_site *site, size_t leaf)
{
    const hr_unfolded *shape = finder->rule->shape;
    size_t at = 0;
    hr_word word = hr_spell_shortest(finder->pool, shape, leaf, &at);
    struct site_word best = assess(finder, site, word, at);
    hr_random random = {hr_word_hash(&word), 0};
    size_t first = best.vagueness;
    for (unsigned i = 0; best.vagueness && shape->leaves > 1 && i < WORDS_TRIED; i++) {
        word = hr_spell_random(finder->pool, shape, leaf, &at, &random, i % 2 ? 90 : 40, false);
        struct site_word candidate = assess(finder, site, word, at);
        if (candidate.vagueness < best.vagueness)
            best = candidate;
    }
    return best.vagueness < first ? trim(finder, site, best) : best;
}

/* One word may not rule out all the letters of other sites: where one keyword demands a sibling and
 * another forbids it, no word tells both from the rest. Then a second word joins the first, and
 * `through` keeps the extras that both let in. The result has no letters if there is none. */
static struct site_word second_word(const struct finder *finder, size_t leaf,
                                    struct site_word *through)
{
    struct site_word best = {0};
    hr_word fewest = through->extras;
    hr_random random = {hr_word_hash(&through->word), 0};
    for (unsigned i = 0; fewest.count && finder->rule->shape->leaves > 1 && i < WORDS_TRIED; i++) {
        size_t at = 0;
        hr_word word = hr_spell_random(finder->pool, finder->rule->shape, leaf, &at, &random,
                                       i * 100 / WORDS_TRIED, false);
        hr_word shared = {0};
        HR_EACH (j, &through->extras)
            if (shape_accepts(finder, &word, at, through->extras.at[j]))
                HR_PUSH(finder->pool, &shared, through->extras.at[j]);
        if (shared.count < fewest.count) {
            best = (struct site_word){.word = word, .at = at};
            fewest = shared;
        }
    }
    through->extras = fewest;
    return best;
}

static hr_name_class wildcard_names(const struct finder *finder, const hr_site *site)
{
    const hr_hypothesis_rule *rule = finder->rule;
    const hr_strings *known = &finder->learner->corpus->uris;
    hr_strings uris = {0};
    HR_EACH (i, &site->letters)
        HR_PUSH(finder->pool, &uris, rule->alphabet.at[site->letters.at[i]].node->name->uri);
    hr_name_class names = {.others = hr_strings_contain(&uris, HR_UNKNOWN_URI)};
    HR_EACH (i, known)
        if (hr_strings_contain(&uris, known->at[i]) != names.others)
            HR_PUSH(finder->pool, &names.uris, known->at[i]);
    HR_EACH (i, &rule->slots) {
        const hr_node *item = rule->alphabet.at[rule->slots.at[i].letters.at[0]].node;
        if (item->kind == hr_site_item(rule, site)->kind && !hr_is_unknown(item->name) &&
            hr_name_class_has(&names, item->name->uri, item->name->local))
            HR_PUSH(finder->pool, &names.except, item->name);
    }
    return hr_name_class_copy(rule->pool, &names);
}

static hr_site_binding *binding_for(const struct finder *finder, const hr_site *site,
                                    const struct site_word *through, const struct site_word *second)
{
    hr_hypothesis_rule *rule = finder->rule;
    hr_word around = hr_word_edit(finder->pool, &through->word, through->at, 1, HR_NO_LETTER);
    bool ordered = rule->alphabet.at[site->letters.at[0]].ordered;
    size_t gap = ordered ? through->at - hr_word_first_gap(&rule->alphabet, &around) : 0;
    hr_word_normalise(&rule->alphabet, &around);
    uint64_t key = hr_hash_mix(hr_word_hash(&around), (uint64_t)gap << 8 | site->kind);
    if (second->word.count)
        key = hr_hash_mix(hr_hash_mix(key, second->at), hr_word_hash(&second->word));
    hr_slot *slot = hr_map_slot(rule->pool, &rule->bindings,
                                hr_hash_mix(key, hr_slot_key(hr_site_item(rule, site))));
    if (!slot->pointer) {
        hr_site_binding *binding = HR_NEW(rule->pool, hr_site_binding);
        hr_tree_context *context = &binding->context;
        *context = (hr_tree_context){rule->context, NULL, through->at,
                                     rule->context ? rule->context->depth + 1 : 0, NULL};
        context->element = hr_hypothesis_element(rule, rule->pool, &through->word, &context->at);
        assert(context->at < context->element->count);
        if (second->word.count) {
            hr_tree_context also = {.at = second->at};
            also.element = hr_hypothesis_element(rule, rule->pool, &second->word, &also.at);
            context->also = hr_copy(rule->pool, &also, 1, sizeof also);
        }
        slot->pointer = binding;
    }
    return slot->pointer;
}

static const hr_pattern *add_site(struct finder *finder, const hr_word *letters, size_t leaf)
{
    hr_hypothesis_rule *rule = finder->rule;
    hr_site site = {.letters = hr_word_copy(rule->pool, letters)};
    const hr_node *item = hr_site_item(rule, &site);
    site.kind = item->kind == HR_NODE_ELEMENT     ? HR_SYMBOL
                : item->kind == HR_NODE_ATTRIBUTE ? HR_ATTRIBUTE
                : rule->mixed                     ? HR_TEXT
                                                  : HR_VALUE;
    site.names = hr_is_unknown(item->name) ? wildcard_names(finder, &site)
                                           : (hr_name_class){.name = item->name};
    if (site.kind != HR_TEXT) {
        struct site_word through = choose_word(finder, &site, leaf);
        struct site_word second = second_word(finder, leaf, &through);
        site.extras = hr_word_copy(rule->pool, &through.extras);
        site.binding = binding_for(finder, &site, &through, &second);
    }
    HR_PUSH(rule->pool, &finder->sites, site);
    return hr_pattern_leaf(rule->store, site.kind, finder->sites.count - 1);
}

static const hr_pattern *convert(struct finder *finder, const hr_unfolded *outline, size_t leaf)
{
    const hr_pattern *pattern = outline->pattern;
    const hr_content_letter *letters = finder->rule->alphabet.at;
    hr_patterns *store = finder->rule->store;
    if (hr_pattern_is_leaf(pattern))
        return add_site(finder, &(hr_word){(uint32_t[]){pattern->index}, 1, 1}, leaf);
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(store, convert(finder, outline->parts, leaf), pattern->min, pattern->max);
    if (pattern->count == 0)
        return pattern;

    hr_pattern_list parts = {0};
    bool *taken = HR_ARRAY(finder->pool, bool, pattern->count);
    for (size_t i = 0; i < pattern->count; leaf += outline->parts[i++].leaves) {
        const hr_pattern *part = pattern->parts[i];
        if (taken[i])
            continue;
        hr_word mates = {0};
        for (size_t j = i; pattern->kind == HR_CHOICE && !part->count && j < pattern->count; j++) {
            const hr_pattern *other = pattern->parts[j];
            if (!other->count && letters[other->index].slot == letters[part->index].slot) {
                HR_PUSH(finder->pool, &mates, other->index);
                taken[j] = true;
            }
        }
        part = mates.count ? add_site(finder, &mates, leaf)
                           : convert(finder, &outline->parts[i], leaf);
        HR_PUSH(finder->pool, &parts, part);
    }
    return hr_pattern_join(store, pattern->kind, parts.at, parts.count);
}

void hr_find_sites(const hr_learner *learner, hr_hypothesis_rule *rule)
{
    struct finder finder = {.learner = learner, .rule = rule, .pool = hr_pool_new(NULL)};
    finder.store = hr_patterns_new(finder.pool);
    finder.shape = hr_pattern_map(finder.store, rule->shape->pattern, NULL, NULL);
    rule->content = hr_unfold(rule->pool, convert(&finder, rule->shape, 0));
    rule->sites.at = finder.sites.at;
    rule->sites.count = finder.sites.count;
    hr_pool_free(finder.pool);
}
