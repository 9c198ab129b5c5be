/* SPDX-License-Identifier: MIT */
#include "infer/dependency/state.h"
#include "testgen/mutate.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NUMERALS = 16,
    NEAR_AMOUNTS = 9 /* as far as a check digit can move */
};

hr_trial hr_trial_of(const hr_dependencies *all, hr_pool *pool, const hr_node *root)
{
    hr_trial trial = {all, pool, hr_preorder_of(pool, root), {0}};
    hr_map last = {0}, met = {0};
    HR_EACH (i, &trial.nodes)
        if (hr_numeral_read(trial.nodes.at[i].node->text).found)
            hr_map_slot(pool, &last, hr_trial_key(&trial, i))->number = i;
    for (size_t i = 0; i < trial.nodes.count && trial.numerals.count < MOST_NUMERALS; i++) {
        const hr_node *node = trial.nodes.at[i].node;
        uint64_t key = hr_trial_key(&trial, i);
        if (node->kind <= HR_NODE_TEXT && hr_numeral_read(node->text).found &&
            (hr_map_add(pool, &met, key) || hr_map_find(&last, key)->number == i))
            HR_PUSH(pool, &trial.numerals, i);
    }
    return trial;
}

uint64_t hr_trial_key(const hr_trial *trial, size_t position)
{
    const hr_preorder_entry *entry = &trial->nodes.at[position];
    return hr_value_key(trial->nodes.at[entry->parent].node->name, entry->node->name);
}

bool hr_trial_accepts(const hr_trial *trial, const hr_node *root)
{
    const hr_dependencies *all = trial->all;
    return hr_oracle_accepts(all->oracle, root) || all->repaired(all->user, root);
}

const char **hr_trial_texts(const hr_trial *trial)
{
    return HR_ARRAY(trial->pool, const char *, trial->nodes.count);
}

static const hr_node *rewrite(hr_pool *pool, const hr_node *node, const char *const *texts)
{
    if (node->kind != HR_NODE_ELEMENT)
        return *texts ? hr_leaf_in(pool, node->kind, node->name, *texts, node->namespaces) : node;
    const hr_node **items = HR_ARRAY(pool, const hr_node *, node->count);
    texts++;
    HR_EACH (i, node) {
        items[i] = rewrite(pool, node->items[i], texts);
        texts += node->items[i]->size;
    }
    return hr_element(pool, node->name, items, node->count);
}

const hr_node *hr_trial_with(const hr_trial *trial, const char *const *texts)
{
    return rewrite(trial->pool, trial->nodes.at[0].node, texts);
}

const hr_node *hr_trial_set(const hr_trial *trial, size_t position, const char *text)
{
    const char **texts = hr_trial_texts(trial);
    texts[position] = text;
    return hr_trial_with(trial, texts);
}

static hr_amount amount_at(const hr_trial *trial, size_t position)
{
    return hr_numeral_read(trial->nodes.at[position].node->text).amount;
}

const hr_node *hr_trial_shift(const hr_trial *trial, const hr_positions *numbers, hr_amount by)
{
    const char **texts = hr_trial_texts(trial);
    HR_EACH (i, numbers) {
        size_t at = numbers->at[i];
        texts[at] = hr_numeral_write(trial->pool, trial->nodes.at[at].node->text,
                                     hr_amount_add(amount_at(trial, at), 1, by));
    }
    return hr_trial_with(trial, texts);
}

const hr_node *hr_trial_repeat(const hr_trial *trial, size_t position, long long more)
{
    const hr_preorder_entry *entry = &trial->nodes.at[position];
    const hr_node *parent = trial->nodes.at[entry->parent].node;
    if (more < 0)
        parent = hr_node_splice(trial->pool, parent, entry->at, 1, NULL);
    for (; more > 0; more--)
        parent = hr_node_splice(trial->pool, parent, entry->at + 1, 0, entry->node);
    return hr_preorder_replace(trial->pool, &trial->nodes, entry->parent, parent);
}

bool hr_trial_within(const hr_trial *trial, size_t outer, size_t inner)
{
    return inner >= outer && inner < outer + trial->nodes.at[outer].node->size;
}

size_t hr_trial_common_ancestor(const hr_trial *trial, size_t a, size_t b)
{
    while (!hr_trial_within(trial, a, b) || trial->nodes.at[a].node->kind != HR_NODE_ELEMENT)
        a = trial->nodes.at[a].parent;
    return a;
}

static bool are_fellows(const hr_trial *trial, size_t a, size_t b)
{
    HR_EACH (i, &trial->all->known)
        if (hr_dependent_of(&trial->all->known.at[i], hr_trial_key(trial, a)) &&
            hr_dependent_of(&trial->all->known.at[i], hr_trial_key(trial, b)))
            return true;
    return false;
}

/* What may have to change along with a number. */
enum company {
    ALONE,
    WITH_TOTALS,  /* that are known to add something up */
    WITH_FELLOWS, /* that it is known to depend on */
    WITH_EQUALS,  /* as a subtotal and a total may be */
    COMPANIES
};

static bool is_total(const hr_trial *trial, size_t number)
{
    HR_EACH (i, &trial->all->known) {
        const hr_dependent *member =
            hr_dependent_of(&trial->all->known.at[i], hr_trial_key(trial, number));
        if (member && member->terms.count)
            return true;
    }
    return false;
}

static hr_positions company_of(const hr_trial *trial, size_t number, size_t fixed, int kind)
{
    hr_positions numbers = {0};
    HR_PUSH(trial->pool, &numbers, number);
    for (size_t i = 0; kind != ALONE && i < trial->numerals.count; i++) {
        size_t other = trial->numerals.at[i];
        bool joins = kind == WITH_FELLOWS ? are_fellows(trial, number, other)
                     : kind == WITH_TOTALS
                         ? is_total(trial, other)
                         : hr_trial_key(trial, other) != hr_trial_key(trial, number) &&
                               amount_at(trial, other) == amount_at(trial, number);
        if (joins && other != number && other != fixed)
            HR_PUSH(trial->pool, &numbers, other);
    }
    return numbers;
}

typedef HR_VEC(hr_amount) amounts;

static void add_amount(hr_pool *pool, amounts *list, hr_amount amount)
{
    HR_EACH (i, list)
        if (list->at[i] == amount)
            return;
    if (amount) {
        HR_PUSH(pool, list, amount);
        HR_PUSH(pool, list, -amount);
    }
}

/* A sum moves by a term, a product by a factor, a length by that of a text. */
static amounts likely_amounts(const hr_trial *trial, size_t fixed, hr_amount likely)
{
    amounts list = {0};
    add_amount(trial->pool, &list, likely);
    add_amount(trial->pool, &list, HR_UNIT);
    HR_EACH (i, &trial->numerals)
        if (hr_numeral_read(trial->nodes.at[trial->numerals.at[i]].node->text).plain &&
            trial->numerals.at[i] != fixed)
            add_amount(trial->pool, &list, amount_at(trial, trial->numerals.at[i]));
    for (hr_amount by = 2; likely && by <= NEAR_AMOUNTS; by++)
        add_amount(trial->pool, &list, by * HR_UNIT);
    return list;
}

hr_compensation hr_compensate(const hr_trial *trial, const hr_positions *candidates, size_t fixed,
                              hr_amount likely)
{
    amounts list = likely_amounts(trial, fixed, likely);
    for (int kind = ALONE; kind < COMPANIES; kind++) {
        HR_EACH (a, &list) {
            HR_EACH (i, candidates) {
                hr_compensation found = {company_of(trial, candidates->at[i], fixed, kind),
                                         list.at[a], NULL};
                if (candidates->at[i] == fixed || (kind != ALONE && found.numbers.count == 1))
                    continue;
                found.root = hr_trial_shift(trial, &found.numbers, found.by);
                if (hr_oracle_accepts(trial->all->oracle, found.root))
                    return found;
            }
        }
    }
    return (hr_compensation){0};
}
