/* SPDX-License-Identifier: MIT */
/* The differences between one pair of contents. Those that one name makes come first: a name that
 * only A has, a count, a name that only B needs. Each is then taken out of the contents, so that no
 * later witness repeats it, and what is left is a matter of order and combination. */
#include "compare/listing.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

struct inquiry {
    hr_listing *listing;
    hr_case_pair *pair;
    hr_pairing *pairing;
    hr_contents *contents;
    hr_pool *pool;
    bool found;
};

typedef HR_VEC(const hr_letters *) letter_sets;

static const hr_letters *letters_in(const struct inquiry *inquiry, const hr_pattern *pattern)
{
    return hr_facts_of(inquiry->contents, pattern)->letters;
}

static bool needs(hr_contents *contents, const hr_pattern *pattern, const hr_letters *set)
{
    return hr_drop_letters(contents, pattern, set)->kind == HR_NOTHING;
}

static void report_word(struct inquiry *inquiry, hr_difference difference,
                        const hr_pattern_list *word)
{
    inquiry->found |= hr_report_element(inquiry->listing, inquiry->pair, difference,
                                        hr_spell_word(inquiry->pool, inquiry->pair, word));
}

/* Reports a word of `a`, which holds some of A's words that B lacks. */
static void report_any_word(struct inquiry *inquiry, const hr_pattern *a, hr_difference difference)
{
    hr_pairing against_nothing = *inquiry->pairing;
    against_nothing.b = hr_nothing(inquiry->contents->store);
    hr_counterword counterword =
        hr_real_counterword(inquiry->listing->comparison, &against_nothing, a, false);
    if (counterword.words.count)
        report_word(inquiry, difference, &counterword.words.at[0]);
}

/* The words that have a letter of each of these sets, as far as that is easily said. */
static const hr_pattern *with_each(hr_contents *contents, const hr_pattern *a,
                                   const letter_sets *sets, size_t except)
{
    HR_EACH (i, sets) {
        const hr_pattern *with = i == except ? NULL : hr_require_letters(contents, a, sets->at[i]);
        a = with && with->kind != HR_NOTHING ? with : a;
    }
    return a;
}

/* The names that only B requires. */
static letter_sets required_names(const struct inquiry *inquiry, const hr_pattern *a)
{
    hr_contents *contents = inquiry->contents;
    letter_sets required = {0};
    for (size_t group = 0; group < contents->letters.count && a->kind != HR_NOTHING; group++) {
        if (contents->letters.at[group].group != group)
            continue;
        const hr_letters *set = hr_letters_in_group(contents, group);
        if (needs(contents, inquiry->pairing->b, set) && !needs(contents, a, set))
            HR_PUSH(contents->pool, &required, set);
    }
    return required;
}

/* Least sets of names that A does not know, such that B needs one of each. They are erased from B's
 * content, which would otherwise have no word in common with A's. */
static letter_sets excuse_new_names(struct inquiry *inquiry)
{
    hr_contents *contents = inquiry->contents;
    hr_pairing *pairing = inquiry->pairing;
    letter_sets sets = {0};
    for (;;) {
        hr_letters *set = hr_letters_new(contents);
        HR_EACH (letter, &contents->letters)
            if (!pairing->questions.at[letter] &&
                hr_letters_have(letters_in(inquiry, pairing->b), letter))
                hr_letters_add(set, letter);
        if (pairing->b->kind == HR_NOTHING || !needs(contents, pairing->b, set))
            return sets;
        for (size_t letter = contents->letters.count; letter-- > 0;) {
            if (!hr_letters_have(set, letter))
                continue;
            hr_letters *one = hr_letters_new(contents);
            hr_letters_add(one, letter);
            hr_letters *rest = hr_letters_without(contents, set, one);
            set = needs(contents, pairing->b, rest) ? rest : set;
        }
        HR_PUSH(contents->pool, &sets, set);
        pairing->b = hr_erase_letters(contents, pairing->b, set);
    }
}

/* Reports the letters that only A has, each with as few of the others as can be. */
static void list_strangers(struct inquiry *inquiry, const letter_sets *required)
{
    const hr_pairing *pairing = inquiry->pairing;
    hr_contents *contents = inquiry->contents;
    const hr_letters *known = letters_in(inquiry, pairing->b);
    const hr_letters *strange =
        hr_letters_without(contents, letters_in(inquiry, pairing->a), known);
    HR_EACH (letter, &contents->letters) {
        if (!hr_letters_have(strange, letter) || inquiry->listing->reporter->satisfied)
            continue;
        hr_letters *allowed = hr_letters_new(contents);
        hr_letters_add(allowed, letter);
        hr_letters_include(contents, allowed, known);
        const hr_pattern *source =
            with_each(contents, hr_keep_letters(contents, pairing->a, allowed), required, SIZE_MAX);
        /* A value that only comes with another of them is no difference of its own. */
        if (!hr_letters_have(letters_in(inquiry, source), letter) && inquiry->found &&
            pairing->questions.at[letter]->candidates.count)
            continue;
        hr_profile element = hr_wrap_item(inquiry->pool, inquiry->pair, source, letter, NULL);
        if (element.node)
            inquiry->found |= hr_report_element(
                inquiry->listing, inquiry->pair,
                hr_describe_letter(pairing, letter, !inquiry->pair->question), element);
    }
}

/* A `local` excess is one within a part of the contents. */
static void report_unwritten(struct inquiry *inquiry, const hr_excess *excess, bool local)
{
    hr_difference difference = hr_describe_excess(inquiry->pairing, excess);
    difference.tangled = local;
    const char *what = hr_format(inquiry->pool, "%" PRIu64 " %s",
                                 excess->fewer ? excess->bounds[0] : excess->bounds[1] + 1,
                                 hr_items_in_words(inquiry->pool, &difference.items, " or "));
    inquiry->found |= hr_report_too_large(inquiry->listing, inquiry->pair, difference, what);
}

/* Reports the counts that one repeat of `a` makes too high or too low, and returns `a` without. */
static const hr_pattern *list_counts(struct inquiry *inquiry, const hr_pattern *a)
{
    hr_contents *contents = inquiry->contents;
    for (const hr_pattern *narrower = a; narrower && !inquiry->listing->reporter->satisfied;) {
        a = narrower;
        narrower = NULL;
        contents->work = 0;
        hr_excesses excesses = hr_find_excesses(contents, a, inquiry->pairing->b);
        for (size_t i = 0; i < excesses.count && !narrower && !hr_contents_exhausted(contents);
             i++) {
            hr_pattern_list word = {0};
            bool written = hr_word_with_excess(contents, a, &excesses.at[i], &word);
            if (written && !hr_is_real_word(inquiry->pairing, &word))
                continue;
            narrower = hr_without_excess(contents, a, &excesses.at[i]);
            assert(narrower != a);
            if (narrower && written)
                report_word(inquiry, hr_describe_excess(inquiry->pairing, &excesses.at[i]), &word);
            else if (narrower)
                report_unwritten(inquiry, &excesses.at[i], false);
        }
    }
    return a;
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

static void list_words(struct inquiry *inquiry, hr_counterword counterword)
{
    hr_offers offers = {0};
    hr_map gists = {0};
    HR_EACH (i, &counterword.words)
        hr_offers_add(inquiry->pool, &offers,
                      hr_word_cost(inquiry->contents, &counterword.words.at[i]), i);
    while (offers.count && !inquiry->listing->reporter->satisfied) {
        const hr_pattern_list *word = &counterword.words.at[hr_offers_take(&offers).thing];
        hr_difference difference =
            hr_describe_word(inquiry->pairing, word, !inquiry->pair->question);
        difference.tangled = true;
        if (hr_map_add(inquiry->pool, &gists, gist_of(difference.what)))
            report_word(inquiry, difference, word);
    }
    if (counterword.unwritten)
        report_unwritten(inquiry, counterword.unwritten, true);
    if (counterword.undecided && !inquiry->listing->comparison->stopped)
        hr_report_element(inquiry->listing, inquiry->pair,
                          (hr_difference){.what = "the contents are too intricate to compare"},
                          (hr_profile){0});
}

static void list_by_names(struct inquiry *inquiry)
{
    hr_pairing *pairing = inquiry->pairing;
    hr_contents *contents = inquiry->contents;
    letter_sets new_names = excuse_new_names(inquiry);
    const hr_pattern *known =
        hr_keep_letters(contents, pairing->a, letters_in(inquiry, pairing->b));
    letter_sets required = required_names(inquiry, known);
    list_strangers(inquiry, &required);
    HR_EACH (i, &new_names)
        report_any_word(inquiry, known->kind == HR_NOTHING ? pairing->a : known,
                        hr_describe_absence(pairing, new_names.at[i]));
    known = list_counts(inquiry, known);
    required = required_names(inquiry, known);
    HR_EACH (i, &required)
        report_any_word(
            inquiry,
            with_each(contents, hr_drop_letters(contents, known, required.at[i]), &required, i),
            hr_describe_absence(pairing, required.at[i]));
    inquiry->pair->agreed = with_each(contents, known, &required, SIZE_MAX);
    list_words(inquiry, hr_real_counterword(inquiry->listing->comparison, pairing,
                                            inquiry->pair->agreed, true));
}

/* A nil element has no children, so with it no child would seem required. Its attributes are those
 * of the others, so it is looked at only if those show no difference. */
static void list_unless_nil(struct inquiry *inquiry)
{
    hr_pairing *pairing = inquiry->pairing, whole = *pairing;
    hr_contents *contents = inquiry->contents;
    hr_letters *nil = hr_letters_new(contents);
    HR_EACH (letter, &contents->letters) {
        const hr_node *node = contents->letters.at[letter].node;
        if (node && node->kind == HR_NODE_ATTRIBUTE && hr_name_is_xsi(node->name, "nil") &&
            strpbrk(node->text, "t1") && hr_letters_have(letters_in(inquiry, whole.b), letter))
            hr_letters_add(nil, letter);
    }
    pairing->a = hr_drop_letters(contents, whole.a, nil);
    pairing->b = hr_drop_letters(contents, whole.b, nil);
    if (pairing->a->kind != HR_NOTHING && pairing->b->kind != HR_NOTHING)
        list_by_names(inquiry);
    pairing->a = whole.a;
    pairing->b = inquiry->found ? pairing->b : whole.b;
}

/* B has no content at all for the case. */
static hr_difference describe_case(const struct inquiry *inquiry)
{
    const hr_case_pair *pair = inquiry->pair;
    const hr_model *b = inquiry->listing->comparison->b.model;
    const hr_node *marker = pair->one->marker;
    if (marker)
        return (hr_difference){.cause = HR_CAUSE_TYPE,
                               .what = hr_format(inquiry->pool, "may have xsi:type=\"%s\"",
                                                 hr_type_local(marker->text))};
    if (b->rules.at[pair->question->candidates.at[0]].content->kind == HR_NOTHING)
        return (hr_difference){.what = "may be there"};
    hr_difference difference = {.cause = HR_CAUSE_ABSENCE, .what = "may lack attribute xsi:type"};
    HR_PUSH(inquiry->pool, &difference.items,
            hr_item_of(inquiry->pool, HR_ITEM_ATTRIBUTE,
                       hr_name_new(inquiry->pool, HR_XSI_URI, "type"), false));
    return difference;
}

void hr_list_causes(hr_listing *listing, hr_case_pair *pair)
{
    struct inquiry inquiry = {
        listing, pair, &pair->pairing, pair->pairing.contents, listing->comparison->pool, false};
    hr_counterword first =
        hr_real_counterword(listing->comparison, &pair->pairing, pair->pairing.a, false);
    if (!first.words.count && !first.undecided && !first.unwritten)
        return;
    if (!pair->question)
        list_strangers(&inquiry, &(letter_sets){0});
    else if (!pair->one->others.count)
        report_any_word(&inquiry, pair->pairing.a, describe_case(&inquiry));
    else if (pair->pairing.b->kind != HR_NOTHING && !listing->comparison->stopped)
        list_unless_nil(&inquiry);
    if (!inquiry.found)
        list_words(&inquiry, first);
}
