/* SPDX-License-Identifier: MIT */
/* The differences, each where it arises. From the roots down, each rule of A is paired with the
 * rules of B that could stand in its place, the pairs with the smallest surroundings first. If no
 * pair's contents differ, then by induction on documents B accepts all that A does. */
#include "compare/listing.h"

/* Few documents have xsi:type, so a witness has it only where nothing else will do. */
#define COST_OF_XSI_TYPE 10000

/* A child for which B has several rules, none of which takes all that A's does. */
struct contest {
    hr_case_pair *parent;
    size_t letter;
};

struct walk {
    hr_listing listing;
    hr_pool *pool;
    HR_VEC(hr_case_pair *) pairs;
    HR_VEC(struct contest) contests;
    hr_map by_case, asked;
    hr_offers offers;
};

static uint64_t key_of(const hr_case *one)
{
    return hr_hash_mix(one->hash, one->marker && !one->others.count ? one->marker->hash : 0);
}

static hr_counterparts use_of(const hr_inclusion_query *question, size_t at, const hr_case *one)
{
    return (hr_counterparts){{question->subject, question->candidates.at[at]},
                             one->marker ? one->marker->text : NULL};
}

static void offer_case(struct walk *walk, hr_case_pair *parent, size_t letter, uint64_t cost,
                       const hr_case *one, bool first)
{
    const hr_inclusion_query *question = parent->pairing.questions.at[letter];
    hr_slot *slot = hr_map_slot(walk->pool, &walk->by_case, key_of(one));
    if (!slot->number) {
        HR_PUSH(walk->pool, &walk->pairs, HR_NEW(walk->pool, hr_case_pair));
        slot->number = walk->pairs.count;
    }
    hr_case_pair *pair = walk->pairs.at[slot->number - 1];
    for (size_t i = 0; first && i < question->candidates.count; i++)
        HR_PUSH(walk->pool, &pair->uses, use_of(question, i, one));
    if (!pair->holders.count || pair->holders.at[pair->holders.count - 1] != parent)
        HR_PUSH(walk->pool, &pair->holders, parent);
    parent->differs |= pair->differs;
    cost = hr_cost_sum(cost, one->marker ? COST_OF_XSI_TYPE : 0);
    if (pair->one && pair->cost <= cost)
        return;
    pair->one = one;
    pair->question = question;
    pair->parent = parent;
    pair->letter = letter;
    pair->cost = cost;
    hr_offers_add(walk->pool, &walk->offers, cost, slot->number - 1);
}

static void offer_child(struct walk *walk, hr_case_pair *parent, size_t letter, uint64_t rest)
{
    hr_comparison *comparison = walk->listing.comparison;
    const hr_inclusion_query *question = parent->pairing.questions.at[letter];
    const hr_cases *cases = hr_cases_of(comparison, question);
    bool first = hr_map_add(walk->pool, &walk->asked, hr_question_hash(question));
    HR_EACH (i, cases)
        if (!hr_case_is_settled(comparison, &cases->at[i]))
            offer_case(walk, parent, letter, hr_cost_sum(parent->cost, hr_cost_sum(rest, 1)),
                       &cases->at[i], first);
}

static void report_outsider(struct walk *walk, hr_case_pair *pair, size_t letter)
{
    hr_comparison *comparison = walk->listing.comparison;
    const hr_inclusion_query *question = pair->pairing.questions.at[letter];
    const hr_profile *outsider = &hr_leniency_for(comparison, question)->outsider;
    hr_difference difference = hr_describe_outsider(comparison, question, outsider->node);
    const char *described = question->kind == HR_ITEM_ELEMENT || outsider->node
                                ? NULL
                                : hr_ask_values(comparison, *question)->described;
    if (described)
        hr_report_too_large(&walk->listing, pair, difference, described);
    else
        hr_report_element(&walk->listing, pair, difference,
                          hr_wrap_item(walk->pool, pair, pair->agreed, letter, outsider));
}

static void note_rest(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    uint64_t *rests = user;
    (void)route;
    rests[leaf->index] = rest < rests[leaf->index] ? rest : rests[leaf->index];
}

/* Reports the values that only A takes, and offers the children for comparing. */
static void list_items(struct walk *walk, hr_case_pair *pair)
{
    hr_contents *contents = pair->pairing.contents;
    uint64_t *rests = HR_ARRAY(contents->pool, uint64_t, contents->letters.count);
    HR_EACH (letter, &contents->letters)
        rests[letter] = HR_INFINITE_COST;
    hr_each_route(&contents->costing, pair->pairing.a, note_rest, rests);
    HR_EACH (letter, &contents->letters) {
        if (rests[letter] == HR_INFINITE_COST || walk->listing.comparison->stopped)
            continue;
        const hr_leniency *leniency =
            hr_leniency_for(walk->listing.comparison, pair->pairing.questions.at[letter]);
        if (leniency->descend)
            offer_child(walk, pair, letter, rests[letter]);
        if (leniency->descend && leniency->has_outsider)
            HR_PUSH(walk->pool, &walk->contests, (struct contest){pair, letter});
        else if (leniency->has_outsider)
            report_outsider(walk, pair, letter);
    }
}

/* Where several rules share a name, leaving items out of account can hide a difference. */
static void settle_contest(struct walk *walk, struct contest contest)
{
    hr_comparison *comparison = walk->listing.comparison;
    const hr_inclusion_query *question = contest.parent->pairing.questions.at[contest.letter];
    const hr_cases *cases = hr_cases_of(comparison, question);
    HR_EACH (i, cases) {
        const hr_slot *slot = hr_map_find(&walk->by_case, key_of(&cases->at[i]));
        if (slot && walk->pairs.at[slot->number - 1]->differs)
            return;
    }
    if (hr_leniency_for(comparison, question)->outsider.node || !walk->listing.doubted)
        report_outsider(walk, contest.parent, contest.letter);
}

static void list_uses(hr_pool *pool, const hr_case_pair *pair)
{
    hr_counterparts first = use_of(pair->question, 0, pair->one);
    for (size_t i = 0; i <= pair->uses.count; i++) {
        hr_counterparts use = i ? pair->uses.at[i - 1] : first;
        if (i && use.rules[0] == first.rules[0] && use.rules[1] == first.rules[1] &&
            use.type == first.type)
            continue;
        use.type = use.type ? hr_strdup(pool, use.type) : NULL;
        HR_PUSH(pool, &pair->contrast->uses, use);
    }
}

static const char *place_of(hr_pool *pool, const hr_case_pair *pair)
{
    if (!pair->parent)
        return "";
    const char *place = hr_format(pool, "%s/%s", pair->parent->place,
                                  pair->question->many ? "*" : pair->question->name->local);
    return pair->one->marker && pair->one->others.count
               ? hr_format(pool, "%s[xsi:type=%s]", place, hr_type_local(pair->one->marker->text))
               : place;
}

void hr_list_differences(hr_comparison *comparison, hr_reporter *reporter)
{
    hr_pool *pool = comparison->pool;
    struct walk walk = {.listing = {.comparison = comparison, .reporter = reporter}, .pool = pool};
    HR_PUSH(pool, &walk.pairs, HR_NEW(pool, hr_case_pair));
    walk.pairs.at[0]->one = hr_cases_of(comparison, NULL)->at;
    if (!hr_case_is_settled(comparison, walk.pairs.at[0]->one))
        hr_offers_add(pool, &walk.offers, 0, 0);
    while (walk.offers.count && !reporter->satisfied && !hr_comparison_is_stopped(comparison)) {
        hr_case_pair *pair = walk.pairs.at[hr_offers_take(&walk.offers).thing];
        if (pair->place)
            continue;
        pair->place = place_of(pool, pair);
        pair->pairing = hr_pair_contents(comparison, pool, pair->one, hr_lenient_profiles, true);
        pair->agreed = pair->pairing.a;
        hr_list_causes(&walk.listing, pair);
        list_items(&walk, pair);
    }
    /* The deepest first, since what is found there accounts for those above. */
    for (size_t i = walk.contests.count; i-- > 0 && !comparison->stopped;)
        settle_contest(&walk, walk.contests.at[i]);
    HR_EACH (i, &walk.pairs)
        if (walk.pairs.at[i]->contrast && walk.pairs.at[i]->question)
            list_uses(comparison->result_pool, walk.pairs.at[i]);
}
