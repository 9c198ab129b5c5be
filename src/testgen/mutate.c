/* SPDX-License-Identifier: MIT */
#include "testgen/mutate.h"

#include "model/model.h"

#include <stdlib.h>
#include <string.h>

const hr_node *hr_renamed(hr_pool *pool, const hr_node *node, const hr_name *name)
{
    if (hr_name_equal(node->name, name))
        return node;
    return node->kind == HR_NODE_ELEMENT
               ? hr_element(pool, name, node->items, node->count)
               : hr_leaf_in(pool, node->kind, name, node->text, node->namespaces);
}

const hr_node *hr_revalued(hr_pool *pool, const hr_node *item, const char *text)
{
    return *text || item->name ? hr_leaf_in(pool, item->kind, item->name, text, item->namespaces)
                               : NULL;
}

const hr_node *hr_with_item(hr_pool *pool, const hr_node *element, size_t at, const hr_node *item)
{
    for (size_t i = 0; item && item->kind != HR_NODE_ELEMENT && i < element->count; i++)
        if (item->kind == element->items[i]->kind &&
            hr_name_equal(item->name, element->items[i]->name))
            return hr_node_splice(pool, element, i, 1, item);
    return item ? hr_node_splice(pool, element, at, 0, item) : element;
}

const hr_node *hr_with_markup(hr_pool *pool, const hr_node *element, unsigned flags)
{
    size_t at = element->attributes;
    bool text = at < element->count && element->items[at]->kind == HR_NODE_TEXT;
    if (flags & HR_REFUSES_CDATA)
        element = hr_node_splice(
            pool, element, at, text,
            hr_leaf(pool, HR_NODE_CDATA, NULL, text ? element->items[at]->text : " "));
    if (flags & HR_REFUSES_SPACE)
        element = hr_node_splice(pool, element, at, 0, hr_leaf(pool, HR_NODE_TEXT, NULL, "\n "));
    if (flags & HR_REFUSES_COMMENT)
        element = hr_node_splice(pool, element, at, 0, hr_leaf(pool, HR_NODE_COMMENT, NULL, "c"));
    if (flags & HR_REFUSES_PI)
        element = hr_node_splice(pool, element, at, 0,
                                 hr_leaf(pool, HR_NODE_PI, hr_name_new(pool, "", "p"), "i"));
    return element;
}

static size_t below(const hr_mutator *mutator, size_t bound)
{
    return hr_random_below(mutator->random, bound);
}

static bool is_count(const char *text)
{
    size_t length = strlen(text);
    return length > 0 && length < 10 && strspn(text, "0123456789") == length;
}

static const char *near_miss(const hr_mutator *mutator, const char *text)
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

static const char *other_value(const hr_mutator *mutator, const hr_node *element,
                               const hr_node *item)
{
    static const char *const usual[] = {"",     "0",     "1",  "-1",  "7",   "0.5", "100000",
                                        "true", "false", "no", "abc", "a b", "é",   "2000-01-31"};
    size_t kind = below(mutator, 8);
    const char *known = kind < 4 ? mutator->pick_text(mutator, element, item) : NULL;
    if (known)
        return known;
    const hr_node *other = element->count ? element->items[below(mutator, element->count)] : item;
    if (kind == 4 && other != item && other->text && !other->namespaces)
        return other->text;
    return kind < 6 ? near_miss(mutator, item->text) : usual[below(mutator, HR_COUNT(usual))];
}

static const hr_node *put(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    size_t at = element->attributes + below(mutator, element->count - element->attributes + 1);
    return hr_with_item(mutator->pool, element, at, item);
}

/* The counts at which limits often lie. */
static const hr_node *repeat_child(const hr_mutator *mutator, const hr_node *element, size_t at)
{
    static const size_t counts[] = {1, 1, 2, 2, 3, 4, 6, 12, 32, 130};
    const hr_node *child = element->items[at];
    size_t copies = counts[below(mutator, HR_COUNT(counts))];
    for (copies = copies * child->size > mutator->largest_run ? 1 : copies; copies > 0; copies--)
        element = hr_node_splice(mutator->pool, element, at, 0, child);
    return element;
}

/* An attribute may count the children. */
static const hr_node *count_up(const hr_mutator *mutator, const hr_node *element)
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

static const hr_node *mutate_here(const hr_mutator *mutator, const hr_node *element)
{
    hr_pool *pool = mutator->pool;
    size_t kind = below(mutator, element->count ? 10 : 4), at = below(mutator, element->count);
    if (kind < 3)
        return put(mutator, element, mutator->pick_item(mutator, element));
    if (kind == 3) {
        const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, "1");
        return put(mutator, element, hr_revalued(pool, text, other_value(mutator, element, text)));
    }
    const hr_node *item = element->items[at];
    const hr_node *without = hr_node_splice(pool, element, at, 1, NULL);
    if (kind < 6 || item->kind > HR_NODE_TEXT ||
        (item->name && strncmp(item->name->local, "xmlns", 5) == 0))
        return without;
    if (item->kind != HR_NODE_ELEMENT)
        return hr_node_splice(pool, element, at, 1,
                              hr_revalued(pool, item, other_value(mutator, element, item)));
    if (kind == 8 && mutator->largest_run)
        return repeat_child(mutator, element, at);
    if (kind < 9)
        return put(mutator, kind == 6 ? without : count_up(mutator, element), item);
    const hr_node *other = mutator->pick_item(mutator, element);
    if (!other || other->kind != HR_NODE_ELEMENT)
        return without;
    return hr_node_splice(pool, element, at, 1, hr_renamed(pool, item, other->name));
}

static const hr_node *mutate_within(const hr_mutator *mutator, const hr_node *element)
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

const hr_node *hr_mutate(const hr_mutator *mutator, const hr_node *element)
{
    return hr_node_plain(mutator->pool, mutate_within(mutator, element), NULL);
}
