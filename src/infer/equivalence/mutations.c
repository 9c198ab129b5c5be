/* SPDX-License-Identifier: MIT */
/* The small mistakes that people make in a document, one at a time. */
#include "infer/rules/counterexample.h"

#include <stdlib.h>
#include <string.h>

struct mutator {
    const hr_learner *learner;
    hr_pool *pool;
    hr_random *random;
};

static size_t below(const struct mutator *mutator, size_t bound)
{
    return hr_random_below(mutator->random, bound);
}

static bool is_count(const char *text)
{
    size_t length = strlen(text);
    return length > 0 && length < 10 && strspn(text, "0123456789") == length;
}

static const char *near_miss(const struct mutator *mutator, const char *text)
{
    static const char marks[] = "x0A9 -_.:/+,";
    size_t length = strlen(text), at = below(mutator, 2) ? length : below(mutator, length + 1);
    while (at > 0 && (text[at] & 0xc0) == 0x80)
        at--;
    if (is_count(text) && below(mutator, 2))
        return hr_format(mutator->pool, "%ld",
                         strtol(text, NULL, 10) + (below(mutator, 3) ? 1 : -1));
    size_t kind = below(mutator, 3);
    if (kind == 0)
        return hr_format(mutator->pool, "%.*s%c%s", (int)at, text,
                         marks[below(mutator, sizeof marks - 1)], text + at);
    char *copy = hr_strdup(mutator->pool, text);
    if (kind == 1) {
        for (at -= at > 0; at > 0 && (copy[at] & 0xc0) == 0x80;)
            at--;
        copy[at] = '\0';
    }
    for (size_t i = 0; kind == 2 && i < length; i++)
        if (copy[i] >= 'a' && copy[i] <= 'z')
            copy[i] = (char)(copy[i] - 'a' + 'A');
    return copy;
}

static const char *other_value(const struct mutator *mutator, const hr_node *element,
                               const hr_node *item)
{
    static const char *const usual[] = {"",     "0",     "1",  "-1",  "7",   "0.5", "100000",
                                        "true", "false", "no", "abc", "a b", "é",   "2000-01-31"};
    const hr_learner *learner = mutator->learner;
    hr_strings seen = hr_corpus_strings(
        learner->corpus,
        hr_value_key(item->name && below(mutator, 2) ? NULL : element->name, item->name));
    size_t kind = below(mutator, 8);
    if (kind < 3 && seen.count)
        return seen.at[below(mutator, 1 + below(mutator, seen.count))];
    const hr_node *other = element->count ? element->items[below(mutator, element->count)] : item;
    if (kind == 4 && other != item && other->text)
        return other->text;
    if (kind == 3 && learner->words.count)
        return learner->words.at[below(mutator, learner->words.count)];
    return kind < 6 ? near_miss(mutator, item->text) : usual[below(mutator, HR_COUNT(usual))];
}

/* An item from an element of the same name, or from any rule; NULL if the pick has none. */
static const hr_node *borrow(const struct mutator *mutator, const hr_node *element)
{
    const hr_learner *learner = mutator->learner;
    const hr_namesakes *namesakes = hr_map_get(&learner->namesakes, element->name->hash);
    const hr_hypothesis_rules *rules = namesakes && namesakes->rules.count && below(mutator, 3)
                                           ? &namesakes->rules
                                           : &learner->live;
    const hr_hypothesis_rule *donor = rules->at[below(mutator, rules->count)];
    return donor->alphabet.count ? donor->alphabet.at[below(mutator, donor->alphabet.count)].node
                                 : NULL;
}

static const hr_node *put(const struct mutator *mutator, const hr_node *element,
                          const hr_node *item)
{
    size_t at = element->attributes + below(mutator, element->count - element->attributes + 1);
    if (!item)
        return element;
    HR_EACH (i, element)
        if (item->kind != HR_NODE_ELEMENT && item->kind == element->items[i]->kind &&
            hr_name_equal(item->name, element->items[i]->name))
            return hr_node_splice(mutator->pool, element, i, 1, item);
    return hr_node_splice(mutator->pool, element, at, 0, item);
}

/* An attribute may count the children. */
static const hr_node *count_up(const struct mutator *mutator, const hr_node *element)
{
    for (size_t i = 0; i < element->attributes; i++)
        if (is_count(element->items[i]->text) && below(mutator, 3) == 0)
            element = hr_node_splice(
                mutator->pool, element, i, 1,
                hr_revalued(mutator->pool, element->items[i],
                            hr_format(mutator->pool, "%ld",
                                      strtol(element->items[i]->text, NULL, 10) + 1)));
    return element;
}

static const hr_node *mutate_here(const struct mutator *mutator, const hr_node *element)
{
    hr_pool *pool = mutator->pool;
    size_t kind = below(mutator, element->count ? 10 : 4), at = below(mutator, element->count);
    if (kind < 3)
        return put(mutator, element, borrow(mutator, element));
    if (kind == 3) {
        const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, "1");
        return put(mutator, element, hr_revalued(pool, text, other_value(mutator, element, text)));
    }
    const hr_node *item = element->items[at];
    const hr_node *without = hr_node_splice(pool, element, at, 1, NULL);
    if (kind < 6 || (item->name && strncmp(item->name->local, "xmlns", 5) == 0))
        return without;
    if (item->kind != HR_NODE_ELEMENT)
        return hr_node_splice(pool, element, at, 1,
                              hr_revalued(pool, item, other_value(mutator, element, item)));
    if (kind < 9)
        return put(mutator, kind == 6 ? without : count_up(mutator, element), item);
    const hr_node *other = borrow(mutator, element);
    if (!other || other->kind != HR_NODE_ELEMENT)
        return without;
    return hr_node_splice(pool, element, at, 1, hr_renamed(pool, item, other->name));
}

static const hr_node *mutate_within(const struct mutator *mutator, const hr_node *element)
{
    size_t pick = below(mutator, element->size);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (pick < item->size && item->kind == HR_NODE_ELEMENT && below(mutator, 4))
            return hr_node_splice(mutator->pool, element, i, 1, mutate_within(mutator, item));
        if (pick < item->size)
            break;
        pick -= item->size;
    }
    return mutate_here(mutator, element);
}

const hr_node *hr_mutate(const hr_learner *learner, hr_pool *pool, hr_random *random,
                         const hr_node *element)
{
    return hr_node_plain(pool, mutate_within(&(struct mutator){learner, pool, random}, element),
                         NULL);
}
