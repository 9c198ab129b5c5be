/* SPDX-License-Identifier: MIT */
/* Reading a document by the network's types, and judging it. */
#include "infer/constraints/network.h"

hr_net_slot *hr_own_slot(const hr_net_type *type, hr_node_kind kind, const hr_name *name)
{
    return hr_map_get(&type->by_name, hr_hash_mix(kind, name ? name->hash : 0));
}

static const char *wildcard_uri(const hr_network *net, const hr_name *name)
{
    return hr_strings_contain(&net->uris, name->uri) ? name->uri : HR_UNKNOWN_URI;
}

hr_net_slot *hr_slot_for(const hr_network *net, const hr_net_type *type, hr_node_kind kind,
                         const hr_name *name)
{
    hr_net_slot *own = hr_own_slot(type, kind, name);
    if (own || !name)
        return own;
    return hr_map_get(&type->by_name,
                      hr_hash_mix(kind, hr_name_hash(wildcard_uri(net, name), HR_UNKNOWN_NAME)));
}

const hr_name *hr_net_alias(const hr_network *net, hr_pool *pool, const hr_name *name)
{
    return hr_name_new(pool, wildcard_uri(net, name), HR_UNKNOWN_NAME);
}

static const hr_view *add_view(const hr_network *net, hr_pool *pool, hr_views *views, hr_view like)
{
    hr_view *view = hr_copy(pool, &like, 1, sizeof like);
    const hr_node *element = view->element;
    view->slots = HR_ARRAY(pool, hr_net_slot *, element->count);
    view->children = HR_ARRAY(pool, const hr_view *, element->count);
    HR_PUSH(pool, views, view);
    size_t position = view->position + 1;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_net_slot *slot = view->slots[i] =
            hr_slot_for(net, view->type, item->kind, item->name);
        if (hr_slot_is_allowed(slot) && slot->type)
            view->children[i] = add_view(
                net, pool, views,
                (hr_view){item, view->document, slot->type, view, i, position, NULL, NULL});
        position += item->size;
    }
    return view;
}

hr_views hr_views_of(const hr_network *net, hr_pool *pool, const hr_node *document)
{
    hr_views views = {0};
    add_view(net, pool, &views,
             (hr_view){.element = document, .document = document, .type = net->types.at[0]});
    return views;
}

const hr_view *hr_host_holder(const hr_network *net, hr_pool *pool, hr_net_host host, size_t *at)
{
    const hr_view *view = hr_views_of(net, pool, host.document).at[0];
    while (view) {
        size_t left = host.position - view->position - 1;
        for (*at = 0; left >= view->element->items[*at]->size; ++*at)
            left -= view->element->items[*at]->size;
        if (!left)
            break;
        view = view->children[*at];
    }
    return view;
}

const hr_view *hr_host_view(const hr_network *net, hr_pool *pool, hr_net_host host)
{
    size_t at = 0;
    const hr_view *holder = hr_host_holder(net, pool, host, &at);
    return holder ? holder->children[at] : NULL;
}

hr_net_host hr_view_host(const hr_view *view, size_t at)
{
    hr_net_host host = {view->document, view->position + 1};
    for (size_t i = 0; i < at; i++)
        host.position += view->element->items[i]->size;
    return host;
}

const hr_node *hr_view_with(hr_pool *pool, const hr_view *view, const hr_node *element)
{
    for (; view->parent; view = view->parent)
        element = hr_node_splice(pool, view->parent->element, view->at, 1, element);
    return element;
}

const hr_node *hr_view_splice(hr_pool *pool, const hr_view *view, size_t at, size_t removed,
                              const hr_node *item)
{
    return hr_view_with(pool, view, hr_node_splice(pool, view->element, at, removed, item));
}

const hr_node *hr_net_add_item(const hr_network *net, hr_pool *pool, const hr_net_type *type,
                               const hr_node *element, const hr_node *item)
{
    const hr_net_slot *slot = hr_slot_for(net, type, item->kind, item->name);
    size_t gap = element->count;
    for (size_t i = element->count; slot && i-- > element->attributes;) {
        const hr_node *child = element->items[i];
        const hr_net_slot *other = hr_slot_for(net, type, child->kind, child->name);
        gap = other && hr_must_follow(other, slot) ? i : gap;
    }
    return hr_with_item(pool, element, gap, item);
}

const hr_view *hr_view_nearest(const hr_view *view, const hr_net_type *type)
{
    while (view && view->type != type)
        view = view->parent;
    return view;
}

size_t hr_view_find(const hr_view *view, const hr_net_slot *slot)
{
    HR_EACH (i, view->element)
        if (view->slots[i] == slot)
            return i;
    return SIZE_MAX;
}

unsigned hr_state_of_text(const hr_net_slot *attribute, const char *text)
{
    HR_EACH (i, &attribute->keywords)
        if (strcmp(attribute->keywords.at[i], text) == 0)
            return HR_FIRST_KEYWORD + (unsigned)i;
    return HR_NO_KEYWORD;
}

unsigned hr_state_of(const hr_view *view, const hr_net_slot *attribute)
{
    view = hr_view_nearest(view, attribute->owner);
    for (size_t i = 0; view && i < view->element->attributes; i++)
        if (view->slots[i] == attribute)
            return hr_state_of_text(attribute, view->element->items[i]->text);
    return HR_ABSENT;
}

const hr_node *hr_with_state(hr_pool *pool, const hr_view *view, const hr_net_slot *attribute,
                             unsigned state)
{
    view = hr_view_nearest(view, attribute->owner);
    if (!view)
        return NULL;
    size_t at = hr_view_find(view, attribute);
    const hr_node *item = state == HR_ABSENT ? NULL : hr_host_item(attribute->host);
    if (state >= HR_FIRST_KEYWORD)
        item = hr_revalued(pool, item, attribute->keywords.at[state - HR_FIRST_KEYWORD]);
    if (item && hr_state_of_text(attribute, item->text) != state)
        return NULL;
    return hr_view_splice(pool, view, at == SIZE_MAX ? 0 : at, at != SIZE_MAX, item);
}

unsigned hr_case_of(const hr_view *view, size_t at)
{
    const hr_net_slot *slot = view->slots[at];
    if (slot->kind == HR_NODE_ELEMENT ||
        (slot->kind == HR_NODE_TEXT && hr_node_has_elements(view->element)))
        return HR_NO_KEYWORD;
    return slot->decider ? hr_state_of(view, slot->decider) : HR_ABSENT;
}

static bool allows_element(const hr_view *view)
{
    HR_EACH (i, view->element) {
        if (!hr_slot_is_allowed(view->slots[i]))
            return false;
        const hr_net_case *values = view->slots[i]->cases[hr_case_of(view, i)];
        const char *text = view->element->items[i]->text;
        if (values && values->value && !hr_value_accepts(values->value, text, strlen(text)))
            return false;
    }
    HR_EACH (i, &view->type->nogoods)
        if (hr_nogood_is_violated(&view->type->nogoods.at[i].literals, view))
            return false;
    return true;
}

bool hr_net_allows(const hr_network *net, const hr_node *document)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_views views = hr_views_of(net, pool, document);
    bool allowed = document->count == 1;
    for (size_t i = 0; allowed && i < views.count; i++)
        allowed = allows_element(views.at[i]);
    hr_pool_free(pool);
    return allowed;
}
