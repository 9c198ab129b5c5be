/* SPDX-License-Identifier: MIT */
/* The edits that show the usual checks of a program, each made once in a small document. */
#include "infer/constraints/network.h"

#include <stdlib.h>

enum {
    MOST_GAPS = 8,
    MOST_VARIANTS = 8,
    MOST_EXCEPTIONS = 12,
    MOST_SUSPECTS = 200,
    SMALL_FORMAT = 40,  /* types, up to which every name is tried everywhere */
    SHARED_CHILDREN = 2 /* that make two types relatives */
};

struct survey {
    hr_network *net;
    hr_pool *pool;
    hr_net_trials trials;
};

static void run(struct survey *survey)
{
    hr_net_try(survey->net, survey->pool, &survey->trials);
    survey->trials = (hr_net_trials){0};
}

static void add(struct survey *survey, const hr_view *view, const hr_node *element)
{
    hr_add_trial(survey->pool, &survey->trials, view->document,
                 hr_view_with(survey->pool, view, element));
}

static void add_item(struct survey *survey, const hr_view *view, const hr_node *item)
{
    add(survey, view, hr_net_add_item(survey->net, survey->pool, view->type, view->element, item));
}

static bool are_relatives(const hr_net_type *a, const hr_net_type *b)
{
    size_t shared = 0;
    HR_EACH (i, &a->slots) {
        const hr_net_slot *slot = a->slots.at[i];
        shared += slot->type && !hr_slot_is_wildcard(slot) &&
                  hr_slot_is_allowed(hr_own_slot(b, slot->kind, slot->name));
    }
    return shared >= SHARED_CHILDREN ||
           (a->founder && hr_name_equal(a->founder->name, b->founder->name));
}

/* What other types hold, where no wildcard would cover it. */
static void try_borrowing(struct survey *survey, const hr_view *host)
{
    const hr_network *net = survey->net;
    hr_map met = {0};
    add_item(survey, host, hr_leaf(survey->pool, HR_NODE_TEXT, NULL, HR_FILLER));
    HR_EACH (i, &net->types) {
        const hr_net_type *other = net->types.at[i];
        bool related = net->types.count <= SMALL_FORMAT || are_relatives(other, host->type);
        for (size_t j = 0; related && j < other->slots.count; j++) {
            const hr_net_slot *slot = other->slots.at[j];
            if (slot->name && hr_slot_is_allowed(slot) &&
                !hr_slot_for(net, host->type, slot->kind, slot->name) &&
                hr_map_add(survey->pool, &met, hr_hash_mix(slot->kind, slot->name->hash)))
                add_item(survey, host, hr_host_item(slot->host));
        }
    }
    run(survey);
}

/* The element with an item of that name and with nonsense inside, if a wildcard would cover it. */
static const hr_node *with_stranger(struct survey *survey, const hr_net_type *type,
                                    const hr_node *element, hr_node_kind kind, const hr_name *name)
{
    hr_pool *pool = survey->pool;
    const hr_net_slot *slot = name ? hr_slot_for(survey->net, type, kind, name) : NULL;
    if (!slot || hr_name_equal(slot->name, name) ||
        !hr_strings_contain(&survey->net->uris, name->uri))
        return element;
    const hr_node *junk =
        hr_leaf(pool, slot->type ? HR_NODE_TEXT : kind, slot->type ? NULL : name, "z z?");
    if (slot->type)
        junk = hr_element(pool, name, &junk,
                          hr_slot_is_allowed(hr_own_slot(slot->type, HR_NODE_TEXT, NULL)));
    return hr_with_item(pool, element, element->count, junk);
}

/* All the names that a wildcard covers and the program may know, at once. */
static void try_exceptions(struct survey *survey, const hr_view *host)
{
    hr_network *net = survey->net;
    const hr_strings *suspects = &net->job->suspects;
    hr_net_type *type = host->type;
    const hr_node *element = host->element;
    for (size_t round = 0, slots = SIZE_MAX; round < MOST_EXCEPTIONS && slots != type->slots.count;
         round++) {
        element = host->element;
        slots = type->slots.count;
        HR_EACH (i, &net->corpus->names)
            if (net->corpus->names.at[i] != net->corpus->top)
                element =
                    with_stranger(survey, type, element, HR_NODE_ELEMENT, net->corpus->names.at[i]);
        for (size_t i = 0; i / 2 < suspects->count && i / 2 < MOST_SUSPECTS; i++) {
            hr_node_kind kind = i % 2 ? HR_NODE_ATTRIBUTE : HR_NODE_ELEMENT;
            element =
                with_stranger(survey, type, element, kind,
                              hr_name_in(survey->pool, element->name, kind, suspects->at[i / 2]));
        }
        add(survey, host, element);
        run(survey);
    }
    const hr_node *document = hr_view_with(survey->pool, host, element);
    if (suspects->count && element != host->element && hr_net_asks(net, document))
        type->hosts[HR_CROWDED] = (hr_net_host){hr_node_copy(net->pool, document), host->position};
}

/* Another value that the leaf is known to take, or else one that may be of the same kind. */
static const hr_node *varied(hr_pool *pool, const hr_view *view, size_t at)
{
    const hr_node *item = view->element->items[at];
    const hr_net_case *values = view->slots[at]->cases[hr_case_of(view, at)];
    for (size_t i = 0; values && i < values->uses.count; i++)
        if (strcmp(hr_host_item(values->uses.at[i])->text, item->text) != 0)
            return hr_revalued(pool, item, hr_host_item(values->uses.at[i])->text);
    size_t digits = strspn(item->text, "0123456789");
    return hr_revalued(
        pool, item,
        digits && digits < 9 && !item->text[digits]
            ? hr_format(pool, "%ld", 2 * strtol(item->text, NULL, 10) + (*item->text == '0'))
            : hr_format(pool, "%sq", item->text));
}

/* The child twice: as it is, with each value changed, and with all. */
static void add_repeats(struct survey *survey, const hr_view *holder, size_t at)
{
    hr_pool *pool = survey->pool;
    const hr_view *child = holder->children[at];
    const hr_node *all = child->element;
    add(survey, holder, hr_node_splice(pool, holder->element, at, 0, child->element));
    HR_EACH (i, child->element) {
        if (!child->element->items[i]->text)
            continue;
        const hr_node *leaf = varied(pool, child, i);
        all = hr_node_splice(pool, all, i, 1, leaf);
        add(survey, holder,
            hr_node_splice(pool, holder->element, at + 1, 0,
                           hr_node_splice(pool, child->element, i, 1, leaf)));
    }
    add(survey, holder, hr_node_splice(pool, holder->element, at + 1, 0, all));
}

/* A child that may stand only once may still stand once for each value of some attribute, such as
 * for each language. So it is tried beside itself with each attribute, and that twice. */
static void add_variants(struct survey *survey, const hr_view *holder, size_t at)
{
    hr_network *net = survey->net;
    hr_pool *pool = survey->pool;
    const hr_view *child = holder->children[at];
    const hr_name *language = net->job->literal_names ? hr_name_new(pool, "", "xml:lang")
                                                      : hr_name_new(pool, HR_XML_URI, "lang");
    hr_nodes attributes = {0};
    HR_PUSH(pool, &attributes, hr_leaf(pool, HR_NODE_ATTRIBUTE, language, "de"));
    for (size_t i = 0; i < child->type->slots.count && attributes.count < MOST_VARIANTS; i++) {
        const hr_net_slot *slot = child->type->slots.at[i];
        if (slot->kind == HR_NODE_ATTRIBUTE && hr_slot_is_allowed(slot) &&
            !hr_slot_is_wildcard(slot))
            HR_PUSH(pool, &attributes, hr_host_item(slot->host));
    }
    HR_EACH (i, &attributes) {
        if (hr_node_attribute(child->element, attributes.at[i]->name))
            continue;
        const hr_node *variant = hr_with_item(pool, child->element, 0, attributes.at[i]);
        const hr_node *document = hr_view_splice(pool, holder, at + 1, 0, variant);
        if (!hr_net_asks(net, document))
            continue;
        hr_net_keep(net, document, true);
        hr_net_settle(net);
        const hr_view *both = hr_host_view(net, pool, (hr_net_host){document, holder->position});
        add_repeats(survey, both, at + 1);
        add(survey, both, hr_node_splice(pool, both->element, at, 1, NULL));
    }
}

static void try_slots(struct survey *survey, const hr_view *host)
{
    hr_pool *pool = survey->pool;
    for (size_t i = 0, count = host->type->slots.count; i < count; i++) {
        const hr_net_slot *slot = host->type->slots.at[i];
        size_t at = 0;
        const hr_view *holder =
            hr_slot_is_allowed(slot) ? hr_host_holder(survey->net, pool, slot->host, &at) : NULL;
        if (!holder)
            continue;
        HR_EACH (j, holder->element)
            add(survey, holder, hr_node_splice(pool, holder->element, j, 1, NULL));
        if (!holder->children[at])
            continue;
        const hr_node *twice = hr_view_splice(pool, holder, at, 0, holder->element->items[at]);
        if (hr_net_asks(survey->net, twice)) {
            hr_add_trial(pool, &survey->trials, holder->document, twice);
            continue;
        }
        add_repeats(survey, holder, at);
        add_variants(survey, holder, at);
    }
    run(survey);
}

/* The element with the item in the first gap that is accepted, or NULL. */
static const hr_node *enriched(struct survey *survey, const hr_view *host, const hr_node *element,
                               const hr_node *item)
{
    hr_pool *pool = survey->pool;
    const hr_node *first = hr_net_add_item(survey->net, pool, host->type, element, item);
    const hr_node *before = hr_view_with(pool, host, element);
    if (!hr_net_allows(survey->net, hr_view_with(pool, host, first)))
        return NULL;
    size_t gaps = item->text ? 0 : element->count - element->attributes;
    for (size_t i = 0; i <= gaps && i <= MOST_GAPS; i++) {
        const hr_node *tried =
            i ? hr_node_splice(pool, element,
                               element->attributes +
                                   (i - 1) * gaps / (gaps < MOST_GAPS ? gaps : MOST_GAPS),
                               0, item)
              : first;
        bool accepted = hr_net_asks(survey->net, hr_view_with(pool, host, tried));
        if (accepted || !i)
            hr_add_trial(pool, &survey->trials, before, hr_view_with(pool, host, tried));
        if (accepted)
            return tried;
    }
    return NULL;
}

/* As many items as go together, and then in other orders. */
static void try_together(struct survey *survey, const hr_view *host)
{
    hr_network *net = survey->net;
    hr_pool *pool = survey->pool;
    hr_nodes items = {0};
    const hr_node *rich = host->element;
    HR_EACH (i, &host->type->slots) {
        const hr_net_slot *slot = host->type->slots.at[i];
        if (hr_slot_is_allowed(slot) && hr_view_find(host, slot) == SIZE_MAX) {
            HR_PUSH(pool, &items, hr_host_item(slot->host));
            rich = hr_net_add_item(net, pool, host->type, rich, hr_host_item(slot->host));
        }
    }
    bool fits = hr_net_asks(net, hr_view_with(pool, host, rich));
    if (!fits) {
        /* Of two items that exclude each other, the first is then tried with the rest. */
        const hr_node *ends[] = {host->element, host->element};
        for (size_t i = 0; i < 2 * items.count; i++) {
            size_t step = i / 2;
            const hr_node *richer = enriched(survey, host, ends[i % 2],
                                             items.at[i % 2 ? items.count - 1 - step : step]);
            ends[i % 2] = richer ? richer : ends[i % 2];
        }
        rich = ends[ends[1]->count > ends[0]->count];
    }
    const hr_node *document = hr_node_copy(net->pool, hr_view_with(pool, host, rich));
    host->type->hosts[HR_RICH] = (hr_net_host){document, host->position};
    hr_net_keep(net, document, false);
    hr_net_settle(net);
    const hr_node *reversed = hr_element(pool, rich->name, rich->items, rich->attributes);
    for (size_t i = rich->attributes; i < rich->count; i++)
        reversed = hr_node_splice(pool, reversed, rich->attributes, 0, rich->items[i]);
    bool ordered = !hr_net_asks(net, hr_view_with(pool, host, reversed));
    for (size_t i = rich->attributes + 1; ordered && i < rich->count; i++) {
        const hr_node *swapped =
            hr_node_splice(pool, hr_node_splice(pool, rich, i, 1, NULL), i - 1, 0, rich->items[i]);
        hr_add_trial(pool, &survey->trials, document, hr_view_with(pool, host, swapped));
    }
    hr_add_trial(pool, &survey->trials, document, hr_view_with(pool, host, reversed));
    run(survey);
}

/* Each element as the root, where the program may take any. */
static void try_roots(struct survey *survey)
{
    hr_network *net = survey->net;
    const hr_node *document = net->examples.at[0].document;
    const hr_name *unknown = hr_net_alias(net, survey->pool, document->items[0]->name);
    const hr_node *stranger = hr_renamed(survey->pool, document->items[0], unknown);
    hr_add_trial(survey->pool, &survey->trials, document,
                 hr_node_splice(survey->pool, document, 0, 1, stranger));
    for (size_t i = 1; i < net->types.count; i++)
        hr_add_trial(survey->pool, &survey->trials, document,
                     hr_node_splice(survey->pool, document, 0, 1,
                                    hr_host_item(net->types.at[i]->founder->host)));
    run(survey);
}

void hr_net_survey(hr_network *net, hr_net_type *type)
{
    static void (*const steps[])(struct survey *, const hr_view *) = {try_borrowing, try_exceptions,
                                                                      try_slots, try_together};
    struct survey survey = {net, hr_pool_new(NULL), {0}};
    if (!type->founder)
        try_roots(&survey);
    for (size_t i = 0; type->founder && i < HR_COUNT(steps); i++) {
        const hr_view *host = hr_host_view(net, survey.pool, type->founder->host);
        if (host)
            steps[i](&survey, host);
    }
    hr_pool_free(survey.pool);
}
