/* SPDX-License-Identifier: MIT */
/* The differences, each where it arises. From the roots down, each rule of A is paired with the
 * rules of B that could stand in its place, the pairs with the smallest surroundings first. If no
 * pair's contents differ, then by induction on documents B accepts all that A does. */
#include "compare/lenient.h"

#include <string.h>

struct pair {
    const hr_inclusion_query *question; /* NULL for the roots */
    struct pair *parent;
    size_t letter; /* in the parent's pairing */
    uint64_t cost;
    const char *place; /* NULL until its turn comes */
    hr_pairing pairing;
    const hr_pattern *agreed; /* A's content without the differences that one letter makes */
    const hr_leniency *leniency;
};

struct listing {
    hr_comparison *comparison;
    hr_report *report;
    void *user;
    bool stopped, doubted, found, found_here;
    HR_VEC(struct pair *) pairs;
    hr_map by_question;
    hr_offers offers;
};

/* For the contents whose cheapest words are none that an element can have. */
static size_t searched_word_with(const struct pair *pair, size_t letter, hr_pattern_list *word)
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
static size_t word_with(const struct pair *pair, const hr_pattern *first_choice, size_t letter,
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

static hr_profile spell(hr_pool *pool, const struct pair *pair, const hr_pattern_list *word,
                        size_t at, const hr_profile *item)
{
    return hr_spell_element(pool, pair->pairing.contents,
                            pair->question ? pair->question->name : NULL, word, at, item);
}

/* The pair's element with the item in the letter's place. */
static hr_profile wrap(hr_pool *pool, const struct pair *pair, const hr_pattern *source,
                       size_t letter, const hr_profile *item)
{
    hr_pattern_list word = {0};
    size_t at = word_with(pair, source, letter, &word);
    return at == SIZE_MAX ? (hr_profile){0} : spell(pool, pair, &word, at, item);
}

static void report_element(struct listing *listing, const struct pair *pair, bool everywhere,
                           const char *what, hr_profile element)
{
    if (listing->stopped)
        return;
    for (const struct pair *at = pair; at->parent && element.node; at = at->parent)
        element =
            wrap(listing->comparison->pool, at->parent, at->parent->agreed, at->letter, &element);
    uint64_t sort = everywhere || !pair->question ? 0 : hr_question_hash(pair->question);
    listing->found |= element.node != NULL;
    listing->found_here |= element.node != NULL;
    listing->doubted |= element.node == NULL;
    listing->stopped = !listing->report(listing->user, hr_hash_mix(sort, hr_hash_string(what)),
                                        *pair->place ? pair->place : "/", what, element.node);
}

static const hr_letters *letters_in(const struct pair *pair, const hr_pattern *pattern)
{
    return hr_facts_of(pair->pairing.contents, pattern)->letters;
}

static bool needs(hr_contents *contents, const hr_pattern *pattern, const hr_letters *group)
{
    return hr_drop_letters(contents, pattern, group)->kind == HR_NOTHING;
}

/* The words that have one of each of these groups of letters, as far as that is easily said. */
static const hr_pattern *with_groups(hr_contents *contents, const hr_pattern *a,
                                     const hr_indexes *groups, size_t except)
{
    HR_EACH (i, groups) {
        const hr_pattern *with =
            i == except
                ? NULL
                : hr_require_letters(contents, a, hr_letters_in_group(contents, groups->at[i]));
        a = with && with->kind != HR_NOTHING ? with : a;
    }
    return a;
}

/* Reports a word of `a`, which holds some of A's words that B lacks. */
static void report_any_word(struct listing *listing, const struct pair *pair, const hr_pattern *a,
                            bool everywhere, const char *what)
{
    hr_pairing against_nothing = pair->pairing;
    against_nothing.b = hr_nothing(pair->pairing.contents->store);
    hr_counterword counterword =
        hr_real_counterword(listing->comparison, &against_nothing, a, false);
    if (counterword.words.count)
        report_element(listing, pair, everywhere, what,
                       spell(listing->comparison->pool, pair, &counterword.words.at[0], 0, NULL));
}

/* The groups of letters that only B requires. */
static hr_indexes required_groups(const hr_pairing *pairing, const hr_pattern *a)
{
    hr_contents *contents = pairing->contents;
    hr_indexes required = {0};
    for (uint32_t group = 0; group < contents->letters.count && a->kind != HR_NOTHING; group++) {
        const hr_letters *set = hr_letters_in_group(contents, group);
        if (contents->letters.at[group].group == group && needs(contents, pairing->b, set) &&
            !needs(contents, a, set))
            HR_PUSH(contents->pool, &required, group);
    }
    return required;
}

/* Reports the letters that only A has, each with as few of the others as can be. */
static void list_strangers(struct listing *listing, struct pair *pair, const hr_indexes *required)
{
    const hr_pairing *pairing = &pair->pairing;
    hr_contents *contents = pairing->contents;
    const hr_letters *known = letters_in(pair, pairing->b);
    const hr_letters *strange = hr_letters_without(contents, letters_in(pair, pairing->a), known);
    HR_EACH (letter, &contents->letters) {
        if (!hr_letters_have(strange, letter))
            continue;
        hr_letters *allowed = hr_letters_new(contents);
        hr_letters_add(allowed, letter);
        hr_letters_include(contents, allowed, known);
        const hr_pattern *source = with_groups(
            contents, hr_keep_letters(contents, pairing->a, allowed), required, SIZE_MAX);
        /* One that only comes with another of them is no difference of its own. */
        if (!hr_letters_have(letters_in(pair, source), letter) && listing->found_here)
            continue;
        const hr_item_class *item = &contents->letters.at[letter];
        hr_profile element = wrap(listing->comparison->pool, pair, source, letter, NULL);
        if (element.node)
            report_element(listing, pair,
                           item->kind == HR_ITEM_ATTRIBUTE &&
                               hr_is_ignored(listing->comparison->a.model, item->name),
                           hr_describe_letter(pairing, letter, !pair->question), element);
    }
}

/* The same for descriptions that differ only in quoted values and in the order of their words. */
static uint64_t gist_of(const char *what)
{
    uint64_t gist = 0;
    while (*what) {
        size_t length = strcspn(what, " \"");
        gist += length ? hr_hash_bytes(what, length) : 0;
        what += length;
        if (*what == '"')
            for (what++; *what && *what != '"'; what++)
                what += what[0] == '\\' && what[1];
        what += *what != '\0';
    }
    return gist;
}

static void list_words(struct listing *listing, const struct pair *pair, hr_counterword counterword)
{
    hr_pool *pool = listing->comparison->pool;
    hr_contents *contents = pair->pairing.contents;
    hr_offers offers = {0};
    hr_map gists = {0};
    HR_EACH (i, &counterword.words)
        hr_offers_add(pool, &offers, hr_word_cost(contents, &counterword.words.at[i]), i);
    while (offers.count && !listing->stopped) {
        const hr_pattern_list *word = &counterword.words.at[hr_offers_take(&offers).thing];
        const char *what = hr_describe_word(&pair->pairing, word, !pair->question);
        if (hr_map_add(pool, &gists, gist_of(what)))
            report_element(listing, pair, false, what, spell(pool, pair, word, 0, NULL));
    }
    if (counterword.undecided)
        report_element(listing, pair, false, "the contents are too intricate to compare",
                       (hr_profile){0});
}

/* Differences that one name makes come first, and are then kept out of the other witnesses. */
static void list_contents(struct listing *listing, struct pair *pair)
{
    const hr_pairing *pairing = &pair->pairing;
    hr_contents *contents = pairing->contents;
    hr_counterword first = hr_real_counterword(listing->comparison, pairing, pairing->a, false);
    listing->found_here = false;
    if (first.words.count && pairing->b->kind != HR_NOTHING) {
        const hr_pattern *known =
            hr_keep_letters(contents, pairing->a, letters_in(pair, pairing->b));
        hr_indexes required = required_groups(pairing, known);
        pair->agreed = with_groups(contents, known, &required, SIZE_MAX);
        list_strangers(listing, pair, &required);
        HR_EACH (i, &required) {
            const hr_pattern *lacking =
                hr_drop_letters(contents, known, hr_letters_in_group(contents, required.at[i]));
            report_any_word(listing, pair, with_groups(contents, lacking, &required, i), false,
                            hr_describe_absence(pairing, required.at[i]));
        }
        list_words(listing, pair,
                   hr_real_counterword(listing->comparison, pairing, pair->agreed, true));
    } else if (first.words.count && !pair->question) {
        list_strangers(listing, pair, &(hr_indexes){0});
    }
    if (!listing->found_here)
        list_words(listing, pair, first);
}

static void note_rest(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    uint64_t *rests = user;
    (void)route;
    rests[leaf->index] = rest < rests[leaf->index] ? rest : rests[leaf->index];
}

static void offer_pair(struct listing *listing, struct pair *parent, size_t letter, uint64_t rest,
                       const hr_leniency *leniency)
{
    hr_pool *pool = listing->comparison->pool;
    const hr_inclusion_query *question = parent->pairing.questions.at[letter];
    uint64_t cost = hr_cost_sum(parent->cost, hr_cost_sum(rest, 1));
    hr_slot *slot = hr_map_slot(pool, &listing->by_question, hr_question_hash(question));
    if (!slot->number) {
        HR_PUSH(pool, &listing->pairs, HR_NEW(pool, struct pair));
        slot->number = listing->pairs.count;
    }
    struct pair *pair = listing->pairs.at[slot->number - 1];
    if (pair->question && pair->cost <= cost)
        return;
    *pair = (struct pair){.question = question,
                          .parent = parent,
                          .letter = letter,
                          .cost = cost,
                          .leniency = leniency};
    hr_offers_add(pool, &listing->offers, cost, slot->number - 1);
}

/* Reports the values that only A takes, and offers the children for comparing. */
static void list_items(struct listing *listing, struct pair *pair)
{
    hr_comparison *comparison = listing->comparison;
    hr_contents *contents = pair->pairing.contents;
    uint64_t *rests = HR_ARRAY(contents->pool, uint64_t, contents->letters.count);
    HR_EACH (letter, &contents->letters)
        rests[letter] = HR_INFINITE_COST;
    hr_each_route(&contents->costing, pair->pairing.a, note_rest, rests);
    HR_EACH (letter, &contents->letters) {
        const hr_inclusion_query *question = pair->pairing.questions.at[letter];
        const hr_leniency *leniency = hr_leniency_for(comparison, question);
        if (rests[letter] == HR_INFINITE_COST)
            continue;
        if (leniency->descend)
            offer_pair(listing, pair, letter, rests[letter], leniency);
        else if (leniency->has_outsider)
            report_element(listing, pair, false,
                           hr_describe_value(comparison, question, leniency->outsider.node),
                           wrap(comparison->pool, pair, pair->agreed, letter, &leniency->outsider));
    }
}

void hr_list_differences(hr_comparison *comparison, hr_report *report, void *user)
{
    hr_pool *pool = comparison->pool;
    struct listing listing = {.comparison = comparison, .report = report, .user = user};
    HR_PUSH(pool, &listing.pairs, HR_NEW(pool, struct pair));
    hr_offers_add(pool, &listing.offers, 0, 0);
    while (listing.offers.count && !listing.stopped) {
        struct pair *pair = listing.pairs.at[hr_offers_take(&listing.offers).thing];
        if (pair->place)
            continue;
        pair->place = !pair->parent
                          ? ""
                          : hr_format(pool, "%s/%s", pair->parent->place,
                                      pair->question->many ? "*" : pair->question->name->local);
        pair->pairing = hr_pair_contents(comparison, pool, pair->question, hr_lenient_profiles);
        pair->agreed = pair->pairing.a;
        list_contents(&listing, pair);
        list_items(&listing, pair);
    }
    /* Where several rules share a name, leaving items out of account can hide a difference. */
    for (size_t i = 1; i < listing.pairs.count && !listing.found; i++) {
        const struct pair *pair = listing.pairs.at[i];
        if (pair->place && pair->leniency->has_outsider &&
            (pair->leniency->outsider.node || !listing.doubted))
            report_element(&listing, pair, false,
                           "may have content that matches none of the other's rules for it",
                           pair->leniency->outsider);
    }
}
