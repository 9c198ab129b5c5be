/* SPDX-License-Identifier: MIT */
/* Making pins fit documents other than the one that they come from.
 *
 * With its terms pinned, a sum is an affine function of how many there are, and so is a count. Each
 * coefficient takes one experiment: an item more or less, and the change that makes up for it. */
#include "infer/dependency/state.h"

#include <stdlib.h>
#include <string.h>

/* A bound is looked for this far from zero. */
#define FURTHEST (1000000000000LL * HR_UNIT)

static hr_positions members_in(const hr_dependency *dependency, const hr_trial *trial, size_t scope)
{
    hr_positions members = {0};
    /* From the back, so that of an element and its copy the copy comes first. */
    for (size_t i = trial->numerals.count; i-- > 0;) {
        size_t at = trial->numerals.at[i];
        if (hr_trial_within(trial, scope, at) &&
            hr_dependent_of(dependency, hr_trial_key(trial, at)))
            HR_PUSH(trial->pool, &members, at);
    }
    return members;
}

/* The document with that many more of the item, or with -1 without it. */
static const hr_node *with_more(const hr_trial *trial, size_t position, int more)
{
    const hr_preorder_entry *entry = &trial->nodes.at[position];
    const hr_node *parent = trial->nodes.at[entry->parent].node;
    if (more < 0)
        parent = hr_node_splice(trial->pool, parent, entry->at, 1, NULL);
    for (; more > 0; more--)
        parent = hr_node_splice(trial->pool, parent, entry->at + 1, 0, entry->node);
    return hr_preorder_replace(trial->pool, &trial->nodes, entry->parent, parent);
}

/* Adds `sign` times the compensation to the coefficients. */
static void adjust(hr_dependencies *all, hr_dependency *dependency, const hr_trial *changed,
                   const hr_compensation *made, hr_term term, size_t copy, int sign)
{
    HR_EACH (i, &made->numbers) {
        size_t at = made->numbers.at[i];
        hr_dependent *member = hr_dependent_of(dependency, hr_trial_key(changed, at));
        if (member && copy && hr_trial_within(changed, copy, at))
            member->step = sign > 0 ? term.amount : 0;
        else if (member && sign > 0)
            HR_PUSH(all->pool, &member->terms, term);
        else if (member)
            member->terms.count--;
    }
}

static bool find_term(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                      size_t scope, size_t position, int more)
{
    const hr_node *item = trial->nodes.at[position].node, *root = with_more(trial, position, more);
    if (hr_trial_accepts(trial, root))
        return true;
    hr_trial changed = hr_trial_of(all, trial->pool, hr_dependencies_pin(all, trial->pool, root));
    size_t copy = more > 0 ? position + item->size : 0;
    hr_positions members = members_in(dependency, &changed, scope);
    const char *text = item->count ? item->items[item->count - 1]->text : item->text;
    hr_numeral own = hr_numeral_read(text);
    hr_amount likely = own.found ? own.amount : text ? (hr_amount)strlen(text) * HR_UNIT : 0;
    uint64_t key = hr_trial_key(trial, position);
    hr_term term = {key, hr_count_items(trial->nodes.at[scope].node, key), 0};
    /* Two copies may be mended in ways that do not hold for three. */
    HR_EACH (i, &members) {
        hr_compensation made = hr_compensate(&changed, &(hr_positions){&members.at[i], 1, 1}, 0,
                                             likely ? likely : HR_UNIT);
        if (!made.root)
            continue;
        all->shown(all->user, made.root);
        term.amount = more * made.by;
        adjust(all, dependency, &changed, &made, term, copy, 1);
        if (all->repaired(all->user, root) &&
            (more < 0 || all->repaired(all->user, with_more(trial, position, 3)) ||
             i + 1 == members.count))
            return true;
        adjust(all, dependency, &changed, &made, term, copy, -1);
    }
    return false;
}

/* Inner items first: the terms for those serve for what holds them. */
static void find_terms(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                       size_t scope)
{
    hr_map tried = {0};
    for (size_t at = scope + trial->nodes.at[scope].node->size - 1; at > scope; at--) {
        const hr_node *item = trial->nodes.at[at].node;
        if (!hr_map_add(trial->pool, &tried, hr_trial_key(trial, at)))
            continue;
        if (item->text ? hr_dependent_of(dependency, hr_trial_key(trial, at)) != NULL
                       : !find_term(all, dependency, trial, scope, at, 1))
            if (!dependency->ordered)
                find_term(all, dependency, trial, scope, at, -1);
    }
}

struct range_search {
    const hr_trial *trial;
    hr_positions members;
    hr_amount *pins, (*extremes)[2]; /* by member: the least and the most with the others pinned */
};

static bool accepts_amounts(const struct range_search *search, const hr_amount *amounts)
{
    const hr_trial *trial = search->trial;
    const char **texts = hr_trial_texts(trial);
    HR_EACH (i, &search->members) {
        size_t at = search->members.at[i];
        texts[at] = hr_numeral_write(trial->pool, trial->nodes.at[at].node->text, amounts[i]);
    }
    return hr_oracle_accepts(trial->all->oracle, hr_trial_with(trial, texts));
}

/* Whether the member can have the amount: with the others as they are, or if they may `move`, with
 * them equal to it, next to it in their order, or one of them as far off as it can be. */
static bool can_be(const struct range_search *search, size_t member, hr_amount amount, bool move)
{
    size_t count = search->members.count;
    hr_amount *amounts = HR_ARRAY(search->trial->pool, hr_amount, count);
    for (size_t way = move ? 0 : 2; way < (move ? 3 + 2 * count : 3); way++) {
        for (size_t i = 0; i < count; i++) {
            hr_amount rank = 0;
            for (size_t j = 0; j < count; j++)
                rank +=
                    (search->pins[j] < search->pins[i]) - (search->pins[j] < search->pins[member]);
            amounts[i] = i == member || way == 0         ? amount
                         : way == 1                      ? amount + rank * HR_UNIT
                         : way > 2 && (way - 3) / 2 == i ? search->extremes[i][way % 2]
                                                         : search->pins[i];
        }
        if (accepts_amounts(search, amounts))
            return true;
    }
    return false;
}

static hr_amount furthest(const struct range_search *search, size_t member, int direction,
                          bool move)
{
    hr_amount pin = search->pins[member];
    long long low = 0, high = (FURTHEST - direction * pin) / HR_UNIT;
    if (high <= 0 || can_be(search, member, pin + direction * high * HR_UNIT, move))
        return direction * (high <= 0 ? HR_MOST_AMOUNT : 4 * FURTHEST);
    while (high - low > 1) {
        long long middle = 16 * low + 1 < (low + high) / 2 ? 16 * low + 1 : (low + high) / 2;
        *(can_be(search, member, pin + direction * middle * HR_UNIT, move) ? &low : &high) = middle;
    }
    return pin + direction * low * HR_UNIT;
}

/* A bound is real if no choice of the other values passes it. */
static void find_bounds(hr_dependency *dependency, const hr_trial *trial, size_t scope)
{
    struct range_search search = {trial, members_in(dependency, trial, scope), NULL, NULL};
    search.pins = HR_ARRAY(trial->pool, hr_amount, search.members.count);
    search.extremes = hr_alloc(trial->pool, search.members.count, sizeof *search.extremes);
    HR_EACH (i, &search.members) {
        hr_numeral pin = hr_numeral_read(trial->nodes.at[search.members.at[i]].node->text);
        search.pins[i] = pin.amount;
        if (!pin.plain)
            return;
    }
    HR_EACH (i, &search.members)
        for (int up = 0; up < 2; up++)
            search.extremes[i][up] = furthest(&search, i, up ? 1 : -1, false);
    hr_map met = {0};
    HR_EACH (i, &search.members) {
        uint64_t key = hr_trial_key(trial, search.members.at[i]);
        hr_dependent *member = hr_dependent_of(dependency, key);
        hr_amount least = furthest(&search, i, -1, true), most = furthest(&search, i, 1, true);
        /* The search took whole steps from the pin. */
        hr_amount slack = search.pins[i] % HR_UNIT ? HR_UNIT : 0;
        least = least < -FURTHEST / 4 ? -HR_MOST_AMOUNT : least - slack;
        most = most > FURTHEST / 4 ? HR_MOST_AMOUNT : most + slack;
        bool first = hr_map_add(trial->pool, &met, key);
        member->least = first || least < member->least ? least : member->least;
        member->most = first || most > member->most ? most : member->most;
    }
}

void hr_calibrate(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                  size_t scope)
{
    HR_EACH (i, &dependency->members) {
        dependency->members.at[i].least = -HR_MOST_AMOUNT;
        dependency->members.at[i].most = HR_MOST_AMOUNT;
    }
    find_terms(all, dependency, trial, scope);
    if (dependency->ordered)
        find_bounds(dependency, trial, scope);
}
