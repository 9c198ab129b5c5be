/* SPDX-License-Identifier: MIT */
/* Random terms for equivalence testing. A verdict often hangs on several things at once, so half
 * the tests vary a context that is known to matter, and many parts are access terms. */
#include "infer/assertions/terms.h"

struct sampler {
    hr_pool *pool;
    hr_random *random;
    unsigned presence;      /* the percentage of lists that have an item */
    unsigned bare_presence; /* the same, for lists of which no more is read */
    unsigned reuse;         /* the percentage of terms that are access terms */
    size_t groups;          /* of literals to draw from; those of the rule itself come first */
    const hr_term_sort *fixed_sort;
    size_t fixed_letter;
    size_t left; /* items, before lists get no second one */
};

static size_t any_of(hr_random *random, const hr_index_list *list)
{
    return list->at[hr_random_below(random, list->count)];
}

static size_t draw_letter(const struct sampler *sampler, const hr_term_sort *sort)
{
    const hr_probes *probes = &sort->probes;
    if (sort == sampler->fixed_sort)
        return sampler->fixed_letter;
    size_t groups =
        probes->groups.count - 1 < sampler->groups ? probes->groups.count - 1 : sampler->groups;
    if (groups && hr_random_percent(sampler->random, 65))
        return any_of(sampler->random,
                      &probes->groups.at[1 + hr_random_below(sampler->random, groups)]);
    if (!probes->kinds.count)
        return hr_random_below(sampler->random, probes->letters.count);
    return any_of(sampler->random,
                  &probes->kinds.at[hr_random_below(sampler->random, probes->kinds.count)]);
}

static size_t draw_length(struct sampler *sampler, const hr_term_sort *list)
{
    const hr_spot *spot = list->spot;
    hr_random *random = sampler->random;
    bool impossible =
        list->parts[1]->kind == HR_SORT_LETTER && !list->parts[1]->probes.letters.count;
    if (impossible || (spot->kind != HR_NODE_TEXT &&
                       !hr_random_percent(random, spot->children.count || spot->accesses.count
                                                      ? sampler->presence
                                                      : sampler->bare_presence)))
        return 0;
    if (!spot->repeats || sampler->fixed_sort || !sampler->left || hr_random_percent(random, 55))
        return 1;
    /* Long lists show whether the hypothesis has a cycle that it should not. */
    size_t kind = hr_random_below(random, 3);
    size_t length = kind == 0 && spot->counts.count
                        ? any_of(random, &spot->counts) + hr_random_below(random, 2)
                        : 2 + hr_random_below(random, kind == 1 ? 2 * list->access.count + 1 : 2);
    sampler->left -= length < sampler->left ? length : sampler->left;
    return length;
}

static const hr_footprint_term *draw(struct sampler *sampler, hr_term_sort *sort)
{
    if (sort->access.count > 1 && hr_random_percent(sampler->random, sampler->reuse))
        return sort->access.at[hr_random_below(sampler->random, sort->access.count)];
    if (sort->kind == HR_SORT_PREFIX) {
        const hr_footprint_term *first = draw(sampler, sort->parts[0]);
        return hr_term_pair(sampler->pool, sort, first, draw(sampler, sort->parts[1]));
    }
    const hr_footprint_term *term = hr_term_constant(
        sampler->pool, sort, sort->kind == HR_SORT_LETTER ? draw_letter(sampler, sort) : 0);
    size_t length = sort->kind == HR_SORT_LIST ? draw_length(sampler, sort) : 0;
    bool alike = length > 1 && hr_random_percent(sampler->random, 50);
    for (size_t i = 0; i < length; i++)
        term = hr_term_pair(sampler->pool, sort, term,
                            i && alike ? term->parts[1] : draw(sampler, sort->parts[1]));
    return term;
}

/* A known list and a few items more, as the W-method looks for states beyond the known ones. */
static const hr_footprint_term *draw_longer(struct sampler *sampler, hr_term_sort *list)
{
    const hr_footprint_term *term =
        list->access.at[hr_random_below(sampler->random, list->access.count)];
    bool alike = hr_random_percent(sampler->random, 50);
    for (size_t i = 0, more = 1 + hr_random_below(sampler->random, 4); i < more; i++)
        term = hr_term_pair(sampler->pool, list, term,
                            i && alike ? term->parts[1] : draw(sampler, list->parts[1]));
    return term;
}

/* Fills the hole, and draws anew that percentage of the lists. */
static const hr_footprint_term *vary(struct sampler *sampler, const hr_footprint_term *term,
                                     unsigned percent)
{
    if (term->letter == HR_TERM_HOLE)
        return term->sort->kind == HR_SORT_LIST && term->sort->spot->repeats
                   ? draw_longer(sampler, term->sort)
                   : draw(sampler, term->sort);
    if (!term->parts[0])
        return term;
    const hr_footprint_term *first = vary(sampler, term->parts[0], percent);
    bool anew = term->sort->kind == HR_SORT_PREFIX && hr_random_percent(sampler->random, percent);
    return hr_term_pair(sampler->pool, term->sort, first,
                        anew ? draw(sampler, term->sort->parts[1])
                             : vary(sampler, term->parts[1], percent));
}

const hr_footprint_term *hr_term_random(hr_monitor_learner *learner, hr_pool *pool)
{
    static const unsigned presences[] = {50, 75, 90, 100};
    hr_random *random = &learner->random;
    struct sampler sampler = {.pool = pool, .random = random, .left = 12};
    sampler.presence = presences[hr_random_below(random, HR_COUNT(presences))];
    sampler.bare_presence = hr_random_percent(random, 50) ? sampler.presence : 40;
    sampler.groups = hr_random_percent(random, 50) ? SIZE_MAX : 1 + hr_random_below(random, 2);
    sampler.reuse = hr_random_percent(random, 50) ? 25 : 0;
    if (hr_random_percent(random, 50))
        return draw(&sampler, learner->items[0]);
    const hr_footprint_term *context =
        learner->contexts.at[hr_random_below(random, learner->contexts.count)];
    return vary(&sampler, context, 10 * (unsigned)hr_random_below(random, 4));
}

const hr_footprint_term *hr_term_with(hr_monitor_learner *learner, hr_pool *pool,
                                      const hr_term_sort *sort, size_t letter)
{
    struct sampler sampler = {.pool = pool,
                              .random = &learner->random,
                              .presence = 100,
                              .bare_presence = 100,
                              .groups = SIZE_MAX,
                              .fixed_sort = sort,
                              .fixed_letter = letter};
    return draw(&sampler, learner->items[0]);
}
