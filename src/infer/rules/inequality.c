/* SPDX-License-Identifier: MIT */
#include "infer/rules/inequality.h"

#include "infer/value/learn.h"
#include "xml/preorder.h"

#include <stdlib.h>

enum {
    MOST_NUMBERS = 6,
    MOST_DIGITS = 15
};

struct pair {
    const hr_learner *learner;
    const hr_hypothesis_rule *rule;
    hr_pool *pool;
    hr_preorder preorder;
    hr_inequality at;
};

/* The length of the whole number that a value begins with, as a decimal or a date does; or 0. */
static size_t number_length(const hr_node *node)
{
    if (!node->text)
        return 0;
    size_t sign = *node->text == '-', digits = strspn(node->text + sign, "0123456789");
    return digits && digits <= MOST_DIGITS ? sign + digits : 0;
}

/* The position's value with another number in front, as wide as before if that is a year. */
static const char *with_number(const struct pair *pair, size_t position, long long number)
{
    const hr_node *node = pair->preorder.at[position].node;
    size_t length = number_length(node);
    return hr_format(pair->pool, "%0*lld%s", node->text[length] == '-' ? (int)length : 1, number,
                     node->text + length);
}

static const hr_node *with_values(const struct pair *pair, const char *lower, const char *upper)
{
    const hr_node *one =
        hr_preorder_replace(pair->pool, &pair->preorder, pair->at.upper,
                            hr_revalued(pair->pool, pair->preorder.at[pair->at.upper].node, upper));
    hr_preorder preorder = hr_preorder_of(pair->pool, one);
    return hr_preorder_replace(pair->pool, &preorder, pair->at.lower,
                               hr_revalued(pair->pool, preorder.at[pair->at.lower].node, lower));
}

static const hr_node *with_numbers(const struct pair *pair, long long lower, long long upper)
{
    return with_values(pair, with_number(pair, pair->at.lower, lower),
                       with_number(pair, pair->at.upper, upper));
}

static bool accepts_numbers(const struct pair *pair, long long lower, long long upper)
{
    return hr_accepted_in(pair->learner, pair->rule->context, with_numbers(pair, lower, upper));
}

/* Whether the limit on the lower value moves with the upper, over three steps. */
static bool moves_with(const struct pair *pair)
{
    for (long long upper = pair->at.near + 2; upper <= pair->at.near + 6; upper += 2)
        if (accepts_numbers(pair, upper + 1, upper) || !accepts_numbers(pair, upper - 1, upper))
            return false;
    return accepts_numbers(pair, pair->at.near + 1, pair->at.near + 6);
}

static uint64_t key_at(const hr_preorder *preorder, size_t position)
{
    return hr_value_key(preorder->at[preorder->at[position].parent].node->name,
                        preorder->at[position].node->name);
}

bool hr_find_inequality(const hr_learner *learner, const hr_hypothesis_rule *rule, hr_pool *pool,
                        const hr_node *element, hr_inequality *found)
{
    struct pair pair = {learner, rule, pool, hr_preorder_of(pool, element), {0}};
    size_t numbers[MOST_NUMBERS], count = 0;
    for (size_t i = 0; i < pair.preorder.count && count < MOST_NUMBERS; i++)
        if (number_length(pair.preorder.at[i].node))
            numbers[count++] = i;
    for (size_t i = 0; i < count * count * 2; i++) {
        pair.at = (hr_inequality){numbers[i % count], numbers[i / count % count], 0};
        if (i < count * count)
            pair.at.near = strtoll(pair.preorder.at[pair.at.upper].node->text, NULL, 10);
        if (key_at(&pair.preorder, pair.at.lower) != key_at(&pair.preorder, pair.at.upper) &&
            !hr_map_find(&learner->pins, key_at(&pair.preorder, pair.at.lower)) &&
            moves_with(&pair)) {
            *found = pair.at;
            return true;
        }
    }
    return false;
}

struct pin {
    const hr_value *range;
    const char *least;
};

struct range_task {
    const struct pair *pair;
    const char *upper;
};

static void ask_lower(void *user, const char *const *texts, size_t count, bool *accepted)
{
    const struct range_task *task = user;
    for (size_t i = 0; i < count; i++)
        accepted[i] = hr_accepted_in(task->pair->learner, task->pair->rule->context,
                                     with_values(task->pair, texts[i], task->upper));
}

/* The number nearest to `limit` that one of the two values can be, the other staying as it is. */
static long long extreme(const struct pair *pair, bool upper, long long from, long long other,
                         long long limit)
{
    if (upper ? accepts_numbers(pair, other, limit) : accepts_numbers(pair, limit, other))
        return limit;
    while (llabs(limit - from) > 1) {
        long long middle = from + (limit - from) / 2;
        bool accepted =
            upper ? accepts_numbers(pair, other, middle) : accepts_numbers(pair, middle, other);
        *(accepted ? &from : &limit) = middle;
    }
    return from;
}

void hr_pin(hr_learner *learner, const hr_hypothesis_rule *rule, const hr_node *element,
            const hr_inequality *inequality)
{
    static const long long far = 999999999999999;
    hr_pool *pool = hr_pool_new(NULL);
    struct pair pair = {learner, rule, pool, hr_preorder_of(pool, element), *inequality};
    uint64_t key = key_at(&pair.preorder, inequality->lower);
    long long low = inequality->near + 1, high = inequality->near + 2;
    if (!hr_map_find(&learner->pins, key) && accepts_numbers(&pair, low, high)) {
        hr_add_caveat(learner, rule, with_numbers(&pair, low, high),
                      with_numbers(&pair, high + 1, high));
        struct range_task asker = {
            &pair, with_number(&pair, inequality->upper, extreme(&pair, true, high, low, far))};
        hr_value_task task = {.ask = ask_lower,
                              .user = &asker,
                              .hinted = hr_corpus_hinted(learner->corpus, key),
                              .known = learner->classes,
                              .effort = learner->effort,
                              .seed = learner->job->seed};
        HR_PUSH(pool, &task.accepted, with_number(&pair, inequality->lower, low));
        struct pin pin = {
            hr_value_learn(learner->pool, &task),
            hr_strdup(learner->pool, with_number(&pair, inequality->lower,
                                                 extreme(&pair, false, low, high, -far)))};
        hr_map_slot(learner->pool, &learner->pins, key)->pointer =
            hr_copy(learner->pool, &pin, 1, sizeof pin);
        hr_file_value(learner->pool, &learner->classes_named, key, pin.range);
        learner->outdated = true;
    }
    hr_pool_free(pool);
}

const hr_node *hr_apply_pins(const hr_learner *learner, hr_pool *pool, const hr_node *element)
{
    const hr_node **items = NULL;
    for (size_t i = 0; learner->pins.count && i < element->count; i++) {
        const hr_node *item = element->items[i];
        const struct pin *pin =
            item->text ? hr_map_get(&learner->pins, hr_value_key(element->name, item->name)) : NULL;
        if (item->kind == HR_NODE_ELEMENT)
            item = hr_apply_pins(learner, pool, item);
        else if (pin && item->kind <= HR_NODE_TEXT && hr_value_has(pin->range, item->text))
            item = hr_revalued(pool, item, pin->least);
        if (item != element->items[i] && !items)
            items = hr_copy(pool, element->items, element->count, sizeof *items);
        if (items)
            items[i] = item;
    }
    return items ? hr_element(pool, element->name, items, element->count) : element;
}
