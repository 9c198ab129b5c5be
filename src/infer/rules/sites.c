/* SPDX-License-Identifier: MIT */
/* From a draft's shape, over letters, to its content, over sites. Each site gets a place in which
 * its value class or its child's rule can be learned. */
#include "infer/rules/learner.h"

enum {
    CONTEXTS_TRIED = 32
};

struct finder {
    const hr_learner *learner;
    hr_draft *draft;
    hr_pool *pool;
    hr_patterns *store;
    const hr_pattern *shape; /* in `store`, which matching fills with derivatives */
    HR_VEC(hr_site) sites;
};

/* A word through a site, and what else the shape accepts in the site's position. */
struct context {
    hr_word word, extras;
    size_t at, vagueness;
};

static bool shape_accepts(const struct finder *finder, const hr_word *word, size_t at,
                          uint32_t letter)
{
    hr_word edited = hr_word_edit(finder->pool, word, at, 1, letter);
    return hr_word_matches(finder->store, &finder->draft->alphabet, finder->shape, &edited);
}

static struct context assess(const struct finder *finder, const hr_site *site, hr_word word,
                             size_t at)
{
    const hr_draft *draft = finder->draft;
    const hr_word *mates = &hr_draft_slot(draft, hr_site_item(draft, site))->letters;
    struct context context = {.word = word, .at = at};
    HR_EACH (i, mates)
        if (!hr_word_has(&site->letters, mates->at[i]) &&
            shape_accepts(finder, &word, at, mates->at[i]))
            HR_PUSH(finder->pool, &context.extras, mates->at[i]);
    /* Where text may be left out, its class will have the empty string. */
    context.vagueness = context.extras.count +
                        (site->kind == HR_VALUE && shape_accepts(finder, &word, at, HR_NO_LETTER));
    return context;
}

/* Drops letters from the context for as long as it stays as precise. */
static struct context trim(const struct finder *finder, const hr_site *site, struct context context)
{
    for (size_t i = context.word.count; i-- > 0;) {
        if (i == context.at)
            continue;
        hr_word shorter = hr_word_edit(finder->pool, &context.word, i, 1, HR_NO_LETTER);
        size_t at = context.at - (i < context.at);
        bool accepted = true;
        for (size_t j = 0; accepted && j < site->letters.count; j++)
            accepted = shape_accepts(finder, &shorter, at, site->letters.at[j]);
        struct context trial = accepted ? assess(finder, site, shorter, at) : context;
        if (trial.vagueness <= context.vagueness)
            context = trial;
    }
    return context;
}

/* Where the shape is ambiguous, the shortest word through a site may fit other sites too, and its
 * place would then accept their letters. So look for the word that fits the fewest. */
static struct context choose_context(const struct finder *finder, const hr_site *site, size_t leaf)
{
    const hr_unfolded *shape = finder->draft->shape;
    size_t at = 0;
    hr_word word = hr_spell_shortest(finder->pool, shape, leaf, &at);
    struct context best = assess(finder, site, word, at);
    hr_random random = {hr_word_hash(&word), 0};
    size_t first = best.vagueness;
    for (unsigned i = 0; best.vagueness && shape->leaves > 1 && i < CONTEXTS_TRIED; i++) {
        word = hr_spell_random(finder->pool, shape, leaf, &at, &random, i % 2 ? 90 : 40, false);
        struct context trial = assess(finder, site, word, at);
        if (trial.vagueness < best.vagueness)
            best = trial;
    }
    return best.vagueness < first ? trim(finder, site, best) : best;
}

static hr_name_class wildcard_names(const struct finder *finder, const hr_site *site)
{
    const hr_draft *draft = finder->draft;
    const hr_strings *known = &finder->learner->corpus->uris;
    hr_strings uris = {0};
    HR_EACH (i, &site->letters)
        HR_PUSH(finder->pool, &uris, draft->alphabet.at[site->letters.at[i]].node->name->uri);
    hr_name_class names = {.others = hr_strings_contain(&uris, HR_UNKNOWN_URI)};
    HR_EACH (i, known)
        if (hr_strings_contain(&uris, known->at[i]) != names.others)
            HR_PUSH(finder->pool, &names.uris, known->at[i]);
    HR_EACH (i, &draft->slots) {
        const hr_node *item = draft->alphabet.at[draft->slots.at[i].letters.at[0]].node;
        if (item->kind == hr_site_item(draft, site)->kind && !hr_is_unknown(item->name) &&
            hr_name_class_has(&names, item->name->uri, item->name->local))
            HR_PUSH(finder->pool, &names.except, item->name);
    }
    return hr_name_class_copy(draft->pool, &names);
}

static hr_binding *binding_for(const struct finder *finder, const hr_site *site,
                               const struct context *context)
{
    hr_draft *draft = finder->draft;
    hr_word around = hr_word_edit(finder->pool, &context->word, context->at, 1, HR_NO_LETTER);
    bool ordered = draft->alphabet.at[site->letters.at[0]].ordered;
    size_t gap = ordered ? context->at - hr_word_first_gap(&draft->alphabet, &around) : 0;
    hr_word_normalise(&draft->alphabet, &around);
    uint64_t key = hr_hash_mix(hr_word_hash(&around), (uint64_t)gap << 8 | site->kind);
    hr_slot *slot = hr_map_slot(draft->pool, &draft->bindings,
                                hr_hash_mix(key, hr_slot_key(hr_site_item(draft, site))));
    if (!slot->pointer) {
        hr_binding *binding = HR_NEW(draft->pool, hr_binding);
        hr_hole *place = &binding->place;
        *place =
            (hr_hole){draft->place, NULL, context->at, draft->place ? draft->place->depth + 1 : 0};
        place->element = hr_draft_element(draft, draft->pool, &context->word, &place->at);
        slot->pointer = binding;
    }
    return slot->pointer;
}

static const hr_pattern *add_site(struct finder *finder, const hr_word *letters, size_t leaf)
{
    hr_draft *draft = finder->draft;
    hr_site site = {.letters = hr_word_copy(draft->pool, letters)};
    const hr_node *item = hr_site_item(draft, &site);
    site.kind = item->kind == HR_NODE_ELEMENT     ? HR_SYMBOL
                : item->kind == HR_NODE_ATTRIBUTE ? HR_ATTRIBUTE
                : draft->mixed                    ? HR_TEXT
                                                  : HR_VALUE;
    site.names = hr_is_unknown(item->name) ? wildcard_names(finder, &site)
                                           : (hr_name_class){.name = item->name};
    if (site.kind != HR_TEXT) {
        struct context context = choose_context(finder, &site, leaf);
        site.extras = hr_word_copy(draft->pool, &context.extras);
        site.binding = binding_for(finder, &site, &context);
    }
    HR_PUSH(draft->pool, &finder->sites, site);
    return hr_pattern_leaf(draft->store, site.kind, finder->sites.count - 1);
}

static const hr_pattern *convert(struct finder *finder, const hr_unfolded *outline, size_t leaf)
{
    const hr_pattern *pattern = outline->pattern;
    const hr_letter *letters = finder->draft->alphabet.at;
    hr_patterns *store = finder->draft->store;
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

void hr_find_sites(const hr_learner *learner, hr_draft *draft)
{
    struct finder finder = {.learner = learner, .draft = draft, .pool = hr_pool_new(NULL)};
    finder.store = hr_patterns_new(finder.pool);
    finder.shape = hr_pattern_map(finder.store, draft->shape->pattern, NULL, NULL);
    draft->content = hr_unfold(draft->pool, convert(&finder, draft->shape, 0));
    draft->sites.at = finder.sites.at;
    draft->sites.count = finder.sites.count;
    hr_pool_free(finder.pool);
}
