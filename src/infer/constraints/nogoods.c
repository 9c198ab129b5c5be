/* SPDX-License-Identifier: MIT */
/* From a rejected document to a nogood.
 *
 * Any literals that one of its elements satisfies, and that no accepted element of that type does,
 * would explain the rejection. The simplest such set is a least cover of the examples. It is only a
 * guess, so each literal is then made true in examples that lack nothing else. If the teacher
 * accepts one of those, that is a new example, and the search starts again. */
#include "infer/constraints/network.h"

enum {
    MOST_ROUNDS = 7,
    MOST_LITERALS = 48,
    MOST_PRESENT = 3, /* literals that are not negated */
    LITERAL_COST = 4,
    OTHER_CONTEXTS = 20, /* examples with other keywords, for one literal */
    OTHER_VARIANTS = 6,
    MOST_OTHER_CHILDREN = 16,
    FILLED_CHILDREN = 2,
    LARGEST_VARIANT = 30,
    MOST_CHALLENGES = 64,
    LARGEST_CHALLENGE = 600
};

struct candidate {
    hr_net_type *type;
    hr_literals literals;
    size_t cost;
};

/* For each literal of one element, the set of examples of which it is true. */
struct table {
    hr_pool *pool;
    const hr_view *view;
    hr_literals literals;
    bool *refers;
    size_t words;
    uint64_t *bits;
};

static bool stands_alone(const hr_literal *literal)
{
    return literal->test == HR_SAME || literal->test == HR_BEFORE;
}

static size_t cost_of(const hr_literal *literal, const hr_net_type *type)
{
    bool keyword =
        literal->states && literal->states != HR_PRESENT && literal->states != HR_STATE(HR_ABSENT);
    return (size_t)LITERAL_COST + (literal->other != NULL) + keyword +
           (size_t)(LITERAL_COST + 1) * (literal->slot->owner != type) +
           hr_slot_is_wildcard(literal->slot);
}

static bool refers(const hr_network *net, const hr_literal *literal)
{
    const hr_net_slot *element = literal->slot->owner->founder, *parent = element->owner->founder;
    return !literal->negated && literal->slot->kind == HR_NODE_ATTRIBUTE &&
           hr_identity_is_reference(net->identity, parent ? parent->name : NULL, element->name,
                                    literal->slot->name);
}

static struct table tabulate(const hr_network *net, hr_pool *pool, const hr_view *view)
{
    const hr_views *examples = &view->type->examples;
    struct table table = {pool, view, hr_literals_of(pool, view), NULL, examples->count / 64 + 1,
                          NULL};
    table.refers = HR_ARRAY(pool, bool, table.literals.count);
    HR_EACH (i, &table.literals)
        table.refers[i] = refers(net, &table.literals.at[i]);
    table.bits = HR_ARRAY(pool, uint64_t, table.literals.count * table.words);
    HR_EACH (i, &table.literals)
        HR_EACH (j, examples)
            if (hr_literal_holds(&table.literals.at[i], examples->at[j]))
                table.bits[i * table.words + j / 64] |= (uint64_t)1 << j % 64;
    return table;
}

/* How many examples satisfy all the chosen literals. */
static size_t survivors(const struct table *table, const size_t *chosen, size_t count)
{
    size_t total = 0;
    for (size_t word = 0; word < table->words; word++) {
        uint64_t bits = UINT64_MAX;
        for (size_t i = 0; i < count; i++)
            bits &= table->bits[chosen[i] * table->words + word];
        for (; bits; bits &= bits - 1)
            total++;
    }
    return total;
}

static void consider(const struct table *table, const size_t *chosen, size_t count,
                     struct candidate *best)
{
    size_t cost = 0, present = 0, references = 0;
    for (size_t i = 0; i < count; i++) {
        const hr_literal *literal = &table->literals.at[chosen[i]];
        cost += cost_of(literal, table->view->type);
        present += !literal->negated;
        references += table->refers[chosen[i]];
        if (count > 1 && stands_alone(literal))
            return;
    }
    /* Two references may clash only because of what they name. */
    if (cost >= best->cost || present > MOST_PRESENT || references > 1 ||
        survivors(table, chosen, count))
        return;
    *best = (struct candidate){table->view->type, {0}, cost};
    for (size_t i = 0; i < count; i++)
        HR_PUSH(table->pool, &best->literals, table->literals.at[chosen[i]]);
}

/* Chvátal's greedy cover, less what it turns out not to need. */
static void cover_greedily(const struct table *table, size_t longest, struct candidate *best)
{
    size_t chosen[MOST_LITERALS], count = 0, left = table->view->type->examples.count;
    for (; left && count < MOST_LITERALS; count++) {
        size_t pick = SIZE_MAX, gain = 0, price = 1;
        HR_EACH (i, &table->literals) {
            chosen[count] = i;
            size_t covered = left - survivors(table, chosen, count + 1);
            size_t cost = cost_of(&table->literals.at[i], table->view->type);
            if (covered * price > gain * cost && !stands_alone(&table->literals.at[i])) {
                pick = i;
                gain = covered;
                price = cost;
            }
        }
        if (!gain)
            return;
        chosen[count] = pick;
        left -= gain;
    }
    for (size_t i = count; count > 1 && i-- > 0;) {
        size_t spare = chosen[i];
        chosen[i] = chosen[count - 1];
        chosen[count - 1] = spare;
        count -= !survivors(table, chosen, count - 1);
    }
    if (count && count <= longest)
        consider(table, chosen, count, best);
}

/* The cheapest nogood of any element; of equals, that of the last. It has no type if there is none.
 */
static struct candidate find_candidate(const hr_network *net, hr_pool *pool,
                                       const hr_node *document, size_t longest)
{
    hr_views views = hr_views_of(net, pool, document);
    struct candidate best = {.cost = longest > 1 ? SIZE_MAX : (size_t)2 * LITERAL_COST};
    for (size_t at = views.count; at-- > 1;) {
        if (!views.at[at]->type->examples.count)
            continue;
        struct table table = tabulate(net, pool, views.at[at]);
        HR_EACH (i, &table.literals) {
            consider(&table, &i, 1, &best);
            for (size_t j = 0; longest > 1 && j < i; j++)
                consider(&table, (size_t[]){j, i}, 2, &best);
        }
        if (longest > 2 && best.cost > (size_t)3 * LITERAL_COST)
            cover_greedily(&table, longest, &best);
    }
    return best;
}

static uint64_t hash_of_keywords(const hr_view *view)
{
    uint64_t hash = 0;
    for (; view; view = view->parent) {
        for (size_t i = 0; i < view->element->attributes; i++) {
            unsigned state = hr_state_of_text(view->slots[i], view->element->items[i]->text);
            hash += state == HR_NO_KEYWORD ? 0 : hr_hash_mix(view->slots[i]->name->hash, state);
        }
    }
    return hash;
}

struct challenger {
    const hr_network *net;
    hr_pool *pool;
    const struct candidate *candidate;
    hr_net_trials trials;
};

/* Keeps a document that only the candidate would reject. */
static bool add_challenge(struct challenger *challenger, const hr_node *document)
{
    hr_pool *pool = challenger->pool;
    if (!document || challenger->trials.count >= MOST_CHALLENGES)
        return false;
    document = hr_net_normal(pool, document);
    hr_views views = hr_views_of(challenger->net, pool, document);
    bool violated = false;
    for (size_t i = hr_net_allows(challenger->net, document) ? 0 : views.count; i < views.count;
         i++)
        violated |= views.at[i]->type == challenger->candidate->type &&
                    hr_nogood_is_violated(&challenger->candidate->literals, views.at[i]);
    if (violated)
        hr_add_trial(pool, &challenger->trials, NULL, document);
    return violated;
}

static bool lacks_only(const hr_literals *nogood, size_t literal, const hr_view *view)
{
    HR_EACH (i, nogood)
        if (i != literal && !hr_literal_holds(&nogood->at[i], view))
            return false;
    return true;
}

/* Makes the literal true in the fullest such example, in the one in the largest document, and in
 * the first of each combination of keywords. What is missing may be needed in some of those only.
 */
static void challenge_literal(struct challenger *challenger, size_t index)
{
    hr_pool *pool = challenger->pool;
    const hr_literals *nogood = &challenger->candidate->literals;
    const hr_views *examples = &challenger->candidate->type->examples;
    const hr_literal *literal = &nogood->at[index];
    const hr_view *extremes[2] = {NULL, NULL};
    hr_map contexts = {0};
    size_t most = literal->negated ? OTHER_CONTEXTS / nogood->count + 1 : 3, taken = 0;
    HR_EACH (i, examples) {
        const hr_view *view = examples->at[i];
        if (view->document->size > LARGEST_CHALLENGE || !lacks_only(nogood, index, view) ||
            (literal->test != HR_HAS && hr_view_find(view, literal->slot) == SIZE_MAX))
            continue;
        if (!extremes[0] || view->element->count > extremes[0]->element->count)
            extremes[0] = view;
        if (!extremes[1] || view->document->size > extremes[1]->document->size)
            extremes[1] = view;
        if (taken < most && hr_map_add(pool, &contexts, hash_of_keywords(view)))
            taken +=
                add_challenge(challenger, hr_literal_force(challenger->net, pool, literal, view));
    }
    for (size_t i = 0; i < HR_COUNT(extremes) && extremes[i]; i++)
        add_challenge(challenger, hr_literal_force(challenger->net, pool, literal, extremes[i]));
}

/* Another attribute may make up for the fault: one of the element's, or one above it. */
static void challenge_with_attributes(struct challenger *challenger, const hr_view *view)
{
    hr_pool *pool = challenger->pool;
    const hr_literals *nogood = &challenger->candidate->literals;
    if (nogood->count == 1 && !(nogood->at->negated && nogood->at->slot->kind == HR_NODE_ATTRIBUTE))
        return;
    for (const hr_view *above = view; above; above = nogood->count > 1 ? above->parent : NULL) {
        HR_EACH (i, &above->type->slots) {
            const hr_net_slot *slot = above->type->slots.at[i];
            if (slot->kind != HR_NODE_ATTRIBUTE || !hr_slot_is_allowed(slot) ||
                hr_slot_is_wildcard(slot) || hr_view_find(above, slot) != SIZE_MAX)
                continue;
            const hr_node *item = hr_host_item(slot->host);
            add_challenge(challenger, hr_view_splice(pool, above, 0, 0, item));
            /* The filler may have passed only because the attribute was not needed. */
            if (strcmp(item->text, HR_FILLER) == 0)
                add_challenge(challenger,
                              hr_view_splice(pool, above, 0, 0, hr_revalued(pool, item, "1")));
        }
    }
}

/* Two children may go together if one has other attributes. */
static void challenge_with_variants(struct challenger *challenger, const hr_view *view,
                                    const hr_literal *literal)
{
    hr_pool *pool = challenger->pool;
    const hr_views *examples = &literal->slot->type->examples;
    size_t at = hr_view_find(view, literal->slot), taken = 0;
    hr_map met = {0};
    for (size_t i = 0; i < examples->count && taken < OTHER_VARIANTS; i++) {
        const hr_node *other = hr_renamed(pool, examples->at[i]->element, literal->slot->name);
        if (other->size <= LARGEST_VARIANT &&
            hr_map_add(pool, &met, hr_hash_of_attributes(examples->at[i])))
            taken += add_challenge(challenger, hr_view_splice(pool, view, at, 1, other));
    }
}

/* Any other child may do in place of those that are missing. */
static void challenge_with_children(struct challenger *challenger, const hr_view *view)
{
    const hr_network *net = challenger->net;
    hr_pool *pool = challenger->pool;
    size_t kinds = 0;
    HR_EACH (i, &view->type->slots)
        kinds += view->type->slots.at[i]->type != NULL;
    for (size_t i = 0; kinds <= MOST_OTHER_CHILDREN && i < view->type->slots.count; i++) {
        const hr_net_slot *slot = view->type->slots.at[i];
        const hr_views *examples = slot->type ? &slot->type->examples : &(hr_views){0};
        /* A bare child may have passed only because it was not looked at. */
        for (size_t j = 0, taken = 0; j < examples->count && taken < FILLED_CHILDREN; j++) {
            const hr_node *child = hr_renamed(pool, examples->at[j]->element, slot->name);
            if (child->count == child->attributes || child->size > LARGEST_VARIANT)
                continue;
            taken++;
            const hr_node *element = view->element;
            add_challenge(
                challenger,
                hr_view_with(pool, view, hr_net_add_item(net, pool, view->type, element, child)));
            add_challenge(challenger, hr_view_splice(pool, view, element->attributes,
                                                     element->count - element->attributes, child));
        }
    }
}

static void challenge_rejected(struct challenger *challenger, const hr_node *rejected)
{
    const hr_literals *nogood = &challenger->candidate->literals;
    hr_views views = hr_views_of(challenger->net, challenger->pool, rejected);
    const hr_view *view = NULL;
    HR_EACH (i, &views)
        if (views.at[i]->type == challenger->candidate->type &&
            hr_nogood_is_violated(nogood, views.at[i]))
            view = views.at[i];
    if (view)
        challenge_with_attributes(challenger, view);
    bool lacks_child = false;
    for (size_t i = 0; view && i < nogood->count; i++) {
        lacks_child |= nogood->at[i].negated && nogood->at[i].slot->type;
        if (nogood->at[i].test == HR_TWICE || nogood->at[i].test == HR_SAME)
            challenge_with_variants(challenger, view, &nogood->at[i]);
    }
    if (lacks_child)
        challenge_with_children(challenger, view);
}

static bool withstands(hr_network *net, hr_pool *pool, const struct candidate *candidate,
                       const hr_node *rejected)
{
    struct challenger challenger = {net, pool, candidate, {0}};
    challenge_rejected(&challenger, rejected);
    for (size_t i = candidate->literals.count; i-- > 0;)
        challenge_literal(&challenger, i);
    const hr_verdict *verdicts = hr_net_ask_trials(net, pool, &challenger.trials);
    size_t known = net->examples.count;
    HR_EACH (i, &challenger.trials)
        if (verdicts[i] == HR_ACCEPT)
            hr_net_keep(net, challenger.trials.at[i].edited, false);
    bool refuted = net->examples.count > known;
    hr_net_settle(net);
    return !refuted;
}

static void adopt(hr_network *net, hr_net_type *type, const hr_literals *literals,
                  hr_net_trial witness)
{
    hr_literals kept = {hr_copy(net->pool, literals->at, literals->count, sizeof *literals->at),
                        literals->count, literals->count};
    HR_PUSH(net->pool, &type->nogoods, (hr_nogood){kept, witness});
    net->changes++;
}

/* If a comes before b and b before c, a comes before c, unless an example says otherwise. */
static void close_order(hr_network *net, hr_net_type *type, hr_literal order)
{
    HR_EACH (i, &type->slots) {
        hr_literal implied = {HR_BEFORE, false, type->slots.at[i], NULL, 0};
        if (implied.slot != order.slot && !hr_must_follow(implied.slot, order.slot))
            continue;
        HR_EACH (j, &type->slots) {
            implied.other = type->slots.at[j];
            bool holds =
                i != j && !hr_must_follow(implied.slot, implied.other) &&
                (implied.other == order.other || hr_must_follow(order.other, implied.other));
            for (size_t k = 0; holds && k < type->examples.count; k++)
                holds = !hr_literal_holds(&implied, type->examples.at[k]);
            if (holds)
                adopt(net, type, &(hr_literals){&implied, 1, 1}, (hr_net_trial){0});
        }
    }
}

bool hr_net_forbid(hr_network *net, hr_net_trial trial, size_t longest)
{
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t round = 0; round < MOST_ROUNDS && hr_net_allows(net, trial.edited); round++) {
        hr_pool_clear(pool);
        struct candidate candidate = find_candidate(net, pool, trial.edited, longest);
        if (!candidate.type)
            break;
        if (!withstands(net, pool, &candidate, trial.edited))
            continue;
        adopt(net, candidate.type, &candidate.literals,
              (hr_net_trial){hr_node_copy(net->pool, trial.accepted),
                             hr_node_copy(net->pool, trial.edited), trial.reopened});
        if (candidate.literals.at->test == HR_BEFORE)
            close_order(net, candidate.type, *candidate.literals.at);
        hr_log(net->job->context, HR_LOG_TRACE, "forbidden: %s",
               hr_nogood_string(pool, candidate.type, &candidate.literals));
    }
    hr_pool_free(pool);
    return !hr_net_allows(net, trial.edited);
}
