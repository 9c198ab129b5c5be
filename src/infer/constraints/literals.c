/* SPDX-License-Identifier: MIT */
/* The language of nogoods: what can be said of an element, and how to make it so. */
#include "infer/constraints/network.h"

static bool is_in(hr_states states, unsigned state)
{
    return (states >> state) & 1;
}

/* Whether item `at` is one of those that the literal counts. */
static bool counts(const hr_literal *literal, const hr_view *view, size_t at)
{
    return view->slots[at] == literal->slot &&
           (!literal->other || literal->test == HR_BEFORE ||
            is_in(literal->states, hr_state_of(view->children[at], literal->other)));
}

static bool has_equal_values(const hr_literal *literal, const hr_view *view)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_map values = {0};
    bool equal = false;
    for (size_t i = 0; !equal && i < view->element->count; i++) {
        const hr_view *child = view->slots[i] == literal->slot ? view->children[i] : NULL;
        size_t at = child ? hr_view_find(child, literal->other) : SIZE_MAX;
        equal = at != SIZE_MAX && !hr_map_add(pool, &values, child->element->items[at]->hash);
    }
    hr_pool_free(pool);
    return equal;
}

bool hr_literal_holds(const hr_literal *literal, const hr_view *view)
{
    if (literal->slot->kind == HR_NODE_ATTRIBUTE)
        return is_in(literal->states, hr_state_of(view, literal->slot));
    size_t count = 0;
    for (size_t i = view->element->attributes; i < view->element->count; i++) {
        if (literal->test == HR_BEFORE && count && view->slots[i] == literal->other)
            return true;
        count += counts(literal, view, i);
    }
    if (literal->test == HR_SAME)
        return count > 1 && has_equal_values(literal, view);
    return literal->test == HR_HAS ? (count > 0) != literal->negated
                                   : literal->test == HR_TWICE && count > 1;
}

bool hr_nogood_is_violated(const hr_literals *nogood, const hr_view *view)
{
    HR_EACH (i, nogood)
        if (!hr_literal_holds(&nogood->at[i], view))
            return false;
    return true;
}

bool hr_must_follow(const hr_net_slot *first, const hr_net_slot *second)
{
    HR_EACH (i, &first->owner->nogoods) {
        const hr_literal *literal = first->owner->nogoods.at[i].literals.at;
        if (literal->test == HR_BEFORE && literal->slot == first && literal->other == second)
            return true;
    }
    return false;
}

struct lister {
    hr_pool *pool;
    const hr_view *view;
    hr_literals literals;
};

static void offer(struct lister *lister, hr_literal literal)
{
    if (hr_literal_holds(&literal, lister->view))
        HR_PUSH(lister->pool, &lister->literals, literal);
}

static void offer_counts(struct lister *lister, const hr_net_slot *slot,
                         const hr_net_slot *attribute, hr_states states)
{
    offer(lister, (hr_literal){HR_HAS, false, slot, attribute, states});
    offer(lister, (hr_literal){HR_HAS, true, slot, attribute, states});
    if (slot->type)
        offer(lister, (hr_literal){HR_TWICE, false, slot, attribute, states});
}

static void offer_attribute(struct lister *lister, const hr_net_slot *slot)
{
    unsigned state = hr_state_of(lister->view, slot);
    hr_literal literal = {HR_HAS, state == HR_ABSENT, slot, NULL, HR_STATE(state)};
    if (state != HR_NO_KEYWORD)
        offer(lister, literal);
    literal.states = HR_PRESENT;
    offer(lister, literal);
}

static void offer_child(struct lister *lister, const hr_net_slot *slot)
{
    HR_EACH (i, &slot->owner->slots)
        if (slot->owner->slots.at[i] != slot && slot->owner->slots.at[i]->type)
            offer(lister, (hr_literal){HR_BEFORE, false, slot, slot->owner->slots.at[i], 0});
    HR_EACH (i, &slot->type->slots) {
        const hr_net_slot *attribute = slot->type->slots.at[i];
        if (attribute->kind != HR_NODE_ATTRIBUTE || !hr_slot_is_allowed(attribute) ||
            hr_slot_is_wildcard(attribute))
            continue;
        if (!hr_slot_is_wildcard(slot))
            offer(lister, (hr_literal){HR_SAME, false, slot, attribute, HR_PRESENT});
        offer_counts(lister, slot, attribute, HR_STATE(HR_ABSENT));
        offer_counts(lister, slot, attribute, HR_PRESENT);
        HR_EACH (j, &attribute->keywords)
            offer_counts(lister, slot, attribute, HR_STATE(HR_FIRST_KEYWORD + j));
    }
}

hr_literals hr_literals_of(hr_pool *pool, const hr_view *view)
{
    struct lister lister = {pool, view, {0}};
    for (const hr_view *above = view; above; above = above->parent) {
        for (size_t i = 0;
             hr_view_nearest(view, above->type) == above && i < above->type->slots.count; i++) {
            const hr_net_slot *slot = above->type->slots.at[i];
            if (!hr_slot_is_allowed(slot))
                continue;
            if (slot->kind == HR_NODE_ATTRIBUTE && (above == view || !hr_slot_is_wildcard(slot)))
                offer_attribute(&lister, slot);
            if (slot->kind == HR_NODE_ATTRIBUTE || above != view)
                continue;
            offer_counts(&lister, slot, NULL, 0);
            if (slot->type && hr_view_find(view, slot) != SIZE_MAX)
                offer_child(&lister, slot);
        }
    }
    return lister.literals;
}

/* An item that the literal would count, or NULL. */
static const hr_node *counted_item(hr_pool *pool, const hr_literal *literal)
{
    const hr_net_slot *slot = literal->slot;
    for (size_t i = 0; literal->other && i < slot->type->examples.count; i++) {
        const hr_view *example = slot->type->examples.at[i];
        if (is_in(literal->states, hr_state_of(example, literal->other)))
            return hr_renamed(pool, example->element, slot->name);
    }
    return literal->other ? NULL : hr_host_item(slot->host);
}

static const hr_node *force_attribute(hr_pool *pool, const hr_literal *literal, const hr_view *view)
{
    const hr_net_slot *slot = literal->slot;
    unsigned state = hr_state_of_text(slot, hr_host_item(slot->host)->text);
    if (!is_in(literal->states, state))
        for (state = 0; !is_in(literal->states, state);)
            state++;
    return hr_with_state(pool, view, slot, state);
}

const hr_node *hr_literal_force(const hr_network *net, hr_pool *pool, const hr_literal *literal,
                                const hr_view *view)
{
    if (literal->slot->kind == HR_NODE_ATTRIBUTE)
        return force_attribute(pool, literal, view);
    const hr_node *element = view->element, *last = NULL;
    size_t last_at = 0;
    for (size_t i = element->count; i-- > 0;) {
        if (!counts(literal, view, i))
            continue;
        last_at = last ? last_at : i;
        last = last ? last : element->items[i];
        element = literal->negated ? hr_node_splice(pool, element, i, 1, NULL) : element;
    }
    if (literal->negated)
        return hr_view_with(pool, view, element);
    if (literal->test == HR_HAS) {
        const hr_node *item = counted_item(pool, literal);
        return item
                   ? hr_view_with(pool, view, hr_net_add_item(net, pool, view->type, element, item))
                   : NULL;
    }
    size_t gap = literal->test == HR_BEFORE ? hr_view_find(view, literal->other) : last_at;
    if (!last || gap > last_at)
        return NULL;
    element = hr_node_splice(pool, element, last_at, literal->test == HR_BEFORE, NULL);
    return hr_view_with(pool, view, hr_node_splice(pool, element, gap, 0, last));
}

static const char *word_for(const hr_net_slot *slot)
{
    return !slot                       ? "/"
           : !slot->name               ? "text()"
           : hr_slot_is_wildcard(slot) ? "*"
                                       : slot->name->local;
}

static void describe_attribute(hr_text *out, const hr_net_slot *slot, hr_states states)
{
    hr_text_printf(out, "%s@%s", states == HR_STATE(HR_ABSENT) ? "no " : "", word_for(slot));
    HR_EACH (i, &slot->keywords)
        if (states == HR_STATE(HR_FIRST_KEYWORD + i))
            hr_text_printf(out, "=%s", slot->keywords.at[i]);
}

const char *hr_nogood_string(hr_pool *pool, const hr_net_type *type, const hr_literals *nogood)
{
    static const char *const tests[] = {"", "a second ", "two like ", ""};
    hr_text out = {.pool = pool};
    hr_text_printf(&out, "%s with ", word_for(type->founder));
    HR_EACH (i, nogood) {
        const hr_literal *literal = &nogood->at[i];
        hr_text_add(&out, i ? " and " : "");
        if (literal->slot->kind == HR_NODE_ATTRIBUTE) {
            describe_attribute(&out, literal->slot, literal->states);
            if (literal->slot->owner != type)
                hr_text_printf(&out, " on %s", word_for(literal->slot->owner->founder));
            continue;
        }
        hr_text_printf(&out, "%s%s", literal->negated ? "no " : tests[literal->test],
                       word_for(literal->slot));
        if (literal->test == HR_BEFORE) {
            hr_text_printf(&out, " before %s", word_for(literal->other));
        } else if (literal->other) {
            hr_text_add(&out, "[");
            describe_attribute(&out, literal->other, literal->states);
            hr_text_add(&out, "]");
        }
    }
    return hr_text_string(&out);
}
