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

/* One experiment: an item more or less, and what makes up for it. */
struct calibration {
    hr_dependencies *all;
    hr_dependency *dependency;
    const hr_trial *trial;
    hr_trial changed;
    size_t copy; /* the position of the new item in that, or 0 */
    hr_term term;
    hr_compensation made;
};

/* A number in the copy is a step from its original, or else is what all further ones have. Any
 * other gets the term. The members are copied, so that the old ones can be put back. */
static void adjust(const struct calibration *self, bool steps)
{
    hr_pool *pool = self->all->pool;
    hr_dependency *dependency = self->dependency;
    dependency->members.capacity = dependency->members.count;
    dependency->members.at =
        hr_copy(pool, dependency->members.at, dependency->members.count, sizeof(hr_dependent));
    HR_EACH (i, &self->made.numbers) {
        size_t at = self->made.numbers.at[i];
        const char *text = self->changed.nodes.at[at].node->text;
        hr_dependent *member = hr_dependent_of(dependency, hr_trial_key(&self->changed, at));
        if (!member)
            continue;
        if (!self->copy || !hr_trial_within(&self->changed, self->copy, at))
            HR_PUSH(pool, &member->terms, self->term);
        else if (steps)
            member->step = self->made.by;
        else
            HR_PUSH(pool, &member->pins,
                    hr_numeral_write(
                        pool, text, hr_amount_add(hr_numeral_read(text).amount, 1, self->made.by)));
    }
}

/* Whether the item's parent can stand twice with no change to the numbers that count the item. */
static bool counts_locally(const struct calibration *self, size_t scope, size_t position)
{
    const hr_trial *trial = self->trial;
    size_t parent = trial->nodes.at[position].parent;
    if (parent == scope)
        return false;
    hr_trial twice = hr_trial_of(self->all, trial->pool, hr_trial_repeat(trial, parent, 1));
    hr_positions others = {0};
    HR_EACH (i, &twice.numerals)
        if (hr_trial_key(&twice, twice.numerals.at[i]) !=
            hr_trial_key(&self->changed, self->made.numbers.at[0]))
            HR_PUSH(trial->pool, &others, twice.numerals.at[i]);
    return hr_oracle_accepts(self->all->oracle, twice.nodes.at[0].node) ||
           hr_compensate(&twice, &others, 0, 0).root;
}

static void find_term(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                      size_t scope, size_t position, int more)
{
    const hr_node *item = trial->nodes.at[position].node;
    const hr_node *root = hr_trial_repeat(trial, position, more);
    if (all->repaired(all->user, root))
        return;
    struct calibration self = {
        .all = all,
        .dependency = dependency,
        .trial = trial,
        .changed = hr_trial_of(all, trial->pool, hr_dependencies_pin(all, trial->pool, root)),
        .copy = more > 0 ? position + item->size : 0,
        .term = {.key = hr_trial_key(trial, position), .kind = item->kind}};
    hr_positions members = members_in(dependency, &self.changed, scope);
    const char *text = item->count ? item->items[item->count - 1]->text : item->text;
    hr_numeral own = hr_numeral_read(text);
    hr_amount likely = own.found ? own.amount : text ? (hr_amount)strlen(text) * HR_UNIT : 0;
    const hr_dependency before = *dependency;
    /* Two copies may be mended in ways that do not hold for more, so those are a last resort. */
    for (size_t i = 0; i < 3 * members.count; i++) {
        size_t round = i / members.count;
        self.made =
            hr_compensate(&self.changed, &(hr_positions){&members.at[i % members.count], 1, 1}, 0,
                          likely ? likely : HR_UNIT);
        if (!self.made.root)
            continue;
        all->shown(all->user, self.made.root);
        self.term.local = counts_locally(&self, scope, position);
        self.term.count = hr_count_items(trial->nodes.at[scope].node, &self.term);
        self.term.amount = more * self.made.by;
        adjust(&self, round != 1);
        if (all->repaired(all->user, root) &&
            (more < 0 || round == 2 ||
             all->repaired(all->user, hr_trial_repeat(trial, position, 3))))
            return;
        *dependency = before;
    }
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
        if (!item->text)
            find_term(all, dependency, trial, scope, at, 1);
        if (!dependency->ordered &&
            (!item->text || hr_dependent_of(dependency, hr_trial_key(trial, at))))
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
