/* SPDX-License-Identifier: MIT */
/* From a word of one pair's contents to a whole document, and to a report. */
#include "compare/listing.h"

/* For the contents whose cheapest words are none that an element can have. */
static size_t searched_word_with(const hr_case_pair *pair, size_t letter, hr_pattern_list *word)
{
    hr_contents *contents = pair->pairing.contents;
    const hr_pattern *leaf = hr_leaf_for_letter(contents, letter);
    hr_letters *others = hr_letters_new(contents);
    HR_EACH (other, &contents->letters)
        if (other != letter)
            hr_letters_add(others, other);
    contents->work = 0;
    hr_counterword found = hr_search_counterword(contents, pair->pairing.a,
                                                 hr_keep_letters(contents, pair->pairing.a, others),
                                                 pair->pairing.strictness);
    for (size_t at = 0; found.words.count && at < found.words.at[0].count; at++) {
        *word = found.words.at[0];
        if (word->at[at] == leaf)
            return at;
    }
    return SIZE_MAX;
}

/* A cheap word of A with the letter, if possible one that B takes too. Returns its place there. */
static size_t word_with(const hr_case_pair *pair, const hr_pattern *first_choice, size_t letter,
                        hr_pattern_list *word)
{
    hr_contents *contents = pair->pairing.contents;
    const hr_pattern *sources[] = {first_choice, pair->pairing.b, pair->pairing.a};
    size_t at = SIZE_MAX;
    for (size_t i = 0; i < HR_COUNT(sources); i++) {
        hr_route route = {0};
        hr_pattern_list trial = {0};
        if (hr_cost(&contents->costing, sources[i]) > HR_MOST_GENERATED_NODES ||
            !hr_route_to(&contents->costing, contents->pool, sources[i],
                         hr_leaf_for_letter(contents, letter), &route))
            continue;
        size_t place = hr_cheapest(&contents->costing, contents->pool, sources[i], &route, &trial);
        if (!hr_is_real_word(&pair->pairing, &trial) ||
            !hr_contents_accept(contents, pair->pairing.a, &trial))
            continue;
        bool shared = hr_contents_accept(contents, pair->pairing.b, &trial);
        if (shared || at == SIZE_MAX) {
            *word = trial;
            at = place;
        }
        if (shared)
            break;
    }
    return at == SIZE_MAX ? searched_word_with(pair, letter, word) : at;
}

static hr_profile spell(hr_pool *pool, const hr_case_pair *pair, const hr_pattern_list *word,
                        size_t at, const hr_profile *item)
{
    return hr_spell_element(pool, pair->pairing.contents,
                            pair->question ? pair->question->name : NULL, pair->one->marker, word,
                            at, item);
}

hr_profile hr_spell_word(hr_pool *pool, const hr_case_pair *pair, const hr_pattern_list *word)
{
    return spell(pool, pair, word, 0, NULL);
}

hr_profile hr_wrap_item(hr_pool *pool, const hr_case_pair *pair, const hr_pattern *source,
                        size_t letter, const hr_profile *item)
{
    hr_pattern_list word = {0};
    size_t at = word_with(pair, source, letter, &word);
    return at == SIZE_MAX ? (hr_profile){0} : spell(pool, pair, &word, at, item);
}

static void add_items(hr_pool *pool, hr_side *side, hr_body body, hr_items *items)
{
    const hr_pattern_list *leaves = hr_side_leaves(side, body.pattern);
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        const hr_name_class *names =
            leaf->kind == HR_SYMBOL      ? &side->model->rules.at[leaf->index].names
            : leaf->kind == HR_ATTRIBUTE ? &side->model->attributes.at[leaf->index].names
                                         : NULL;
        const hr_name *name = names ? hr_name_from_class(pool, names, 0) : NULL;
        if (names && !name)
            continue;
        hr_item item = hr_item_of(pool,
                                  !names                    ? HR_ITEM_SOLID
                                  : leaf->kind == HR_SYMBOL ? HR_ITEM_ELEMENT
                                                            : HR_ITEM_ATTRIBUTE,
                                  name, names && !names->name);
        item.index = leaf->kind == HR_TEXT ? SIZE_MAX : leaf->index;
        HR_PUSH(pool, items, item);
    }
}

/* Its uses are filled in when all are known. */
static const hr_contrast *contrast_of(hr_comparison *comparison, hr_case_pair *pair)
{
    hr_pool *pool = comparison->result_pool;
    if (pair->contrast)
        return pair->contrast;
    hr_contrast *contrast = pair->contrast = HR_NEW(pool, hr_contrast);
    add_items(pool, &comparison->a, pair->one->own, &contrast->items[0]);
    contrast->hash = hr_outline_hash(&comparison->a, pair->one->own);
    HR_EACH (i, &pair->one->others) {
        add_items(pool, &comparison->b, pair->one->others.at[i], &contrast->items[1]);
        contrast->hash =
            hr_hash_mix(contrast->hash, hr_outline_hash(&comparison->b, pair->one->others.at[i]));
    }
    return contrast;
}

static void mark_as_differing(hr_pool *pool, hr_case_pair *pair)
{
    HR_VEC(hr_case_pair *) pending = {0};
    HR_PUSH(pool, &pending, pair);
    while (pending.count) {
        pair = pending.at[--pending.count];
        for (size_t i = 0; !pair->differs && i < pair->holders.count; i++)
            HR_PUSH(pool, &pending, pair->holders.at[i]);
        pair->differs = true;
    }
}

static bool report(hr_listing *listing, hr_case_pair *pair, hr_difference *difference)
{
    hr_comparison *comparison = listing->comparison;
    hr_reporter *reporter = listing->reporter;
    /* What any element may have differs in every pair. */
    bool everywhere = difference->cause == HR_CAUSE_PRESENCE && difference->items.at[0].name &&
                      difference->items.at[0].kind == HR_NODE_ATTRIBUTE &&
                      hr_is_ignored(comparison->a.model, difference->items.at[0].name);
    difference->place = *pair->place ? pair->place : "/";
    difference->contrast = contrast_of(comparison, pair);
    uint64_t sort = hr_hash_mix(everywhere ? 0 : pair->one->hash, hr_hash_string(difference->what));
    bool proved = reporter->report(reporter->user, sort, difference);
    listing->doubted |= !proved;
    if (proved)
        mark_as_differing(comparison->pool, pair);
    return proved;
}

bool hr_report_element(hr_listing *listing, hr_case_pair *pair, hr_difference difference,
                       hr_profile element)
{
    if (listing->reporter->satisfied)
        return true;
    for (const hr_case_pair *at = pair; at->parent && element.node; at = at->parent)
        element = hr_wrap_item(listing->comparison->pool, at->parent, at->parent->agreed,
                               at->letter, &element);
    difference.witness = element.node;
    return report(listing, pair, &difference);
}

/* Whether the pattern has a word or, with `wholly`, whether each of its leaves has an item. */
static bool is_inhabited(const hr_listing *listing, const hr_pattern *pattern, bool wholly)
{
    hr_side *side = &listing->comparison->a;
    if (pattern->kind == HR_SYMBOL)
        return listing->inhabited[pattern->index];
    if (pattern->kind == HR_VALUE || pattern->kind == HR_ATTRIBUTE)
        return hr_generator_example(hr_side_generator(side), hr_leaf_value(side->model, pattern));
    if (pattern->nullable && !wholly)
        return true;
    bool any = pattern->kind == HR_CHOICE && !wholly;
    HR_EACH (i, pattern)
        if (is_inhabited(listing, pattern->parts[i], wholly) == any)
            return any;
    return !any && pattern->kind != HR_NOTHING;
}

static void find_inhabited(hr_listing *listing)
{
    hr_side *side = &listing->comparison->a;
    const hr_rule_plan *plans = hr_side_generator(side)->rules;
    listing->inhabited = HR_ARRAY(side->pool, bool, side->model->rules.count);
    HR_EACH (i, &side->model->rules)
        listing->inhabited[i] = plans[i].smallest != NULL;
    for (bool grew = true; grew;) {
        grew = false;
        HR_EACH (i, &side->model->rules)
            if (!listing->inhabited[i] && plans[i].name &&
                is_inhabited(listing, side->bodies[i].pattern, false))
                grew = listing->inhabited[i] = true;
    }
}

/* With no witness to check, the proof is that A has documents with the pair's element, and that B
 * has no other rule for that element or for any around it. */
static bool is_inescapable(hr_listing *listing, const hr_case_pair *pair)
{
    if (!listing->inhabited)
        find_inhabited(listing);
    for (; pair; pair = pair->parent)
        if ((pair->question && pair->question->candidates.count != 1) ||
            !is_inhabited(listing, pair->one->own.pattern, true))
            return false;
    return true;
}

bool hr_report_too_large(hr_listing *listing, hr_case_pair *pair, hr_difference difference,
                         const char *what)
{
    if (listing->reporter->satisfied)
        return true;
    if (is_inescapable(listing, pair))
        difference.described =
            hr_format(listing->comparison->pool, "a document with %s at %s", what, pair->place);
    return report(listing, pair, &difference);
}
