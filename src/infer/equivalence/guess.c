/* SPDX-License-Identifier: MIT */
/* Long shots, for a teacher without full hints: content that needs two things at once which no
 * sample shows together, such as a known name with other attributes, or a keyword with its child.
 *
 * The search goes in levels, each down to half the odds of the last. It takes the next level
 * if that is cheap, or if the last one found something. */
#include "infer/equivalence/guess.h"

enum {
    FINDINGS = 6, /* for one rule in one round */
    LAST_LEVEL = 10
};

#define FIRST_ODDS 1e-4

bool hr_guesser_goes_on(const hr_guesser *guesser)
{
    return guesser->findings < FINDINGS;
}

bool hr_guess_element(hr_guesser *guesser, const hr_node *element)
{
    bool news = hr_hole_accepts(guesser->exam->learner, guesser->draft->place, element) &&
                !hr_exam_check(guesser->exam, guesser->draft, element, HR_ACCEPT);
    guesser->tries++;
    guesser->findings += news;
    hr_pool_clear(guesser->pool);
    return news;
}

const hr_node *hr_with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                               const char *keyword)
{
    size_t at = 0;
    while (at < element->attributes && !hr_name_equal(element->items[at]->name, attribute->name))
        at++;
    return hr_node_splice(pool, element, at, at < element->attributes,
                          keyword ? hr_revalued(pool, attribute, keyword) : NULL);
}

/* The guesses that depend on no level, and are made once for each shape of a rule. */
static void guess_nearby(hr_guesser *guesser)
{
    hr_draft *draft = guesser->draft;
    if (hr_map_find(&draft->guessed, draft->shape->hash))
        return;
    HR_EACH (i, &draft->sites) {
        const hr_site *site = &draft->sites.at[i];
        if (site->kind == HR_ATTRIBUTE)
            hr_guess_codes(guesser, site);
        if (!site->binding || !site->binding->value)
            continue;
        hr_guess_brackets(guesser, site);
        if (guesser->odds)
            hr_guess_spellings(guesser, site);
    }
    if (guesser->odds)
        hr_guess_relatives(guesser);
    if (!guesser->findings)
        hr_map_add(draft->pool, &draft->guessed, draft->shape->hash);
}

struct round {
    hr_guesser model;
    size_t *tries; /* for each rule */
};

static void guess_for_draft(hr_exam *exam, size_t index, void *user)
{
    const struct round *round = user;
    hr_draft *draft = exam->learner->live.at[index];
    if (!draft->place)
        return;
    hr_guesser guesser = round->model;
    guesser.exam = exam;
    guesser.draft = draft;
    guesser.pool = hr_pool_new(exam->scratch);
    guesser.base = hr_draft_smallest(draft, exam->scratch, HR_ANY_LEAF);
    guess_nearby(&guesser);
    guesser.tries = 0;
    if (guesser.odds)
        hr_guess_items(&guesser);
    round->tries[index] = guesser.tries;
}

static bool guess_once(hr_learner *learner)
{
    hr_pool *pool = hr_pool_new(NULL);
    size_t count = learner->live.count;
    struct round round = {{.least = FIRST_ODDS}, HR_ARRAY(pool, size_t, count)};
    for (size_t level = 0; level < learner->search.level; level++)
        round.model.least /= 2;
    if (learner->effort.lavish)
        round.model.odds = hr_estimate_odds(learner, pool, round.model.least / 4);
    bool changed = hr_examine(learner, count, guess_for_draft, &round, true).changed;
    for (size_t i = 0; i < count; i++)
        learner->search.tries += round.tries[i];
    if (changed)
        learner->search.found_by = learner->search.level + 1;
    hr_pool_free(pool);
    return changed;
}

static bool goes_deeper(const hr_learner *learner)
{
    /* The most guesses after which a level is followed by another: for each rule, and in all. */
    static const size_t barren[] = {4500, 300000}, once_fruitful[] = {9000, 2000000},
                        fruitful[] = {18000, 3600000};
    const hr_search *search = &learner->search;
    const size_t *most = search->found_by > search->level ? fruitful
                         : search->found_by               ? once_fruitful
                                                          : barren;
    return learner->effort.lavish && search->level < LAST_LEVEL &&
           search->tries <= most[0] * learner->live.count && search->tries <= most[1];
}

bool hr_guess(hr_learner *learner)
{
    if (learner->job->hints.full)
        return false;
    hr_search *search = &learner->search;
    while (!guess_once(learner)) {
        hr_log(learner->job->context, HR_LOG_TRACE, "guesses: %zu at level %zu", search->tries,
               search->level);
        if (!goes_deeper(learner))
            return false;
        search->level++;
        search->tries = 0;
    }
    return true;
}
