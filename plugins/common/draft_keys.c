/* SPDX-License-Identifier: MIT */
#include "draft_keys.h"

#include <string.h>

static bool is_taken(const item_list *others, const char *value)
{
    for (size_t i = 0; i < others->count; i++)
        if (strcmp(others->at[i]->value, value) == 0)
            return true;
    return false;
}

void draft_set_apart(draft *self, item *value, const item_list *others)
{
    /* Starting at the count finds a free value at once in a long run of keys. */
    size_t count = others->count;
    for (size_t i = 0; value->type && i <= count && is_taken(others, value->value); i++) {
        const char *next = datatype_value(self->rules->memory, value->type, count - i);
        value->value = next ? next : value->value;
    }
}

static bool is_named(const name_path *path, size_t index, pattern_kind kind, const label *name)
{
    bool attribute = path->attribute && index + 1 == path->names.count;
    const char *wanted = path->names.at[index];
    return kind == (attribute ? PATTERN_ATTRIBUTE : PATTERN_ELEMENT) &&
           (strcmp(wanted, "*") == 0 || strcmp(wanted, name->name.local) == 0);
}

static bool leads_to(const name_path *path, const item *scope, const item *at)
{
    if (!path->names.count && at->kind != PATTERN_ELEMENT)
        return false;
    for (size_t i = path->names.count; i-- > 0; at = at->parent)
        if (at == scope || !is_named(path, i, at->kind, at->label))
            return false;
    return at == scope || path->anywhere;
}

static void select_items(arena *memory, const name_paths *paths, const item *scope, item *at,
                         item_list *found)
{
    for (size_t i = 0; i < paths->count; i++)
        if (leads_to(&paths->at[i], scope, at)) {
            APPEND(memory, found, at);
            break;
        }
    for (at = at->first; at; at = at->next)
        select_items(memory, paths, scope, at, found);
}

/* The attribute or text that holds the field's value, or NULL. */
static item *field_of(arena *memory, const name_paths *field, item *element)
{
    item_list found = {0};
    select_items(memory, field, element, element, &found);
    item *at = found.count ? found.at[0] : NULL;
    if (at && at->kind == PATTERN_ELEMENT)
        for (at = at->first; at && at->kind != PATTERN_DATA;)
            at = at->next;
    return at;
}

/* Routes on from an element to what the path may select in it, nearest first. */
static route_list routes_along(draft *self, const step *element, const name_path *path)
{
    route_list reached = {0};
    APPEND(self->memory, &reached, element);
    for (size_t n = 0; n < path->names.count; n++) {
        route_list from = reached;
        reached = (route_list){0};
        for (size_t i = 0; i < from.count && reached.count < MAX_DRAFT_DEPTH; i++) {
            route_list leaves = route_leaves(self->rules, self->memory, from.at[i],
                                             from.at[i]->at->parts.at[0], path->anywhere && !n);
            for (size_t k = 0; k < leaves.count; k++)
                if (is_named(path, n, leaves.at[k]->at->kind, leaves.at[k]->at->label))
                    APPEND(self->memory, &reached, leaves.at[k]);
        }
    }
    return reached;
}

static void ask_for(draft *self, route_list *routes, const item *from, const name_paths *paths,
                    size_t attempt)
{
    route_list all = {0};
    for (size_t i = 0; i < paths->count; i++) {
        route_list some = routes_along(self, from->route, &paths->at[i]);
        for (size_t k = 0; k < some.count; k++)
            if (draft_can_follow(self, routes->at[0], some.at[k]))
                APPEND(self->memory, &all, some.at[k]);
    }
    if (all.count)
        APPEND(self->memory, routes, all.at[attempt % all.count]);
}

/* Whether the element has every field. With `routes`, asks for those it lacks. */
static bool has_fields(draft *self, const constraint *rule, item *element, route_list *routes)
{
    bool complete = true;
    for (size_t i = 0; i < rule->fields.count; i++)
        if (!field_of(self->memory, &rule->fields.at[i], element)) {
            complete = false;
            if (routes)
                ask_for(self, routes, element, &rule->fields.at[i], 0);
        }
    return complete && rule->fields.count;
}

static item_list selected(draft *self, const constraint *rule, item *scope)
{
    item_list found = {0};
    select_items(self->memory, &rule->selector, scope, scope, &found);
    return found;
}

static void settle_key(draft *self, const constraint *rule, item *scope, route_list *routes)
{
    item_list holders = selected(self, rule, scope);
    /* An absent field may have a default, and then two that lack it are the same. */
    bool needed = rule->required || holders.count > 1;
    for (size_t f = 0; f < rule->fields.count; f++) {
        item_list values = {0};
        for (size_t i = 0; i < holders.count; i++)
            if (has_fields(self, rule, holders.at[i], needed && !f ? routes : NULL)) {
                item *value = field_of(self->memory, &rule->fields.at[f], holders.at[i]);
                draft_set_apart(self, value, &values);
                APPEND(self->memory, &values, value);
            }
    }
}

static bool holds(const pattern *element, const constraint *rule)
{
    for (size_t i = 0; i < element->constraints.count; i++)
        if (element->constraints.at[i] == rule)
            return true;
    return false;
}

static item *owner_of(const constraint *rule, item *at)
{
    item *owner = holds(at->route->at, rule) ? at : NULL;
    for (at = at->first; at && !owner; at = at->next)
        owner = owner_of(rule, at);
    return owner;
}

/* The elements that have the key. If there is none, asks for the next thing that one needs. */
static item_list targets_of(draft *self, const constraint *key, item *scope, route_list *routes,
                            size_t attempt)
{
    item_list targets = {0};
    item *owner = owner_of(key, scope);
    if (!owner) {
        route_list within = route_leaves(self->rules, self->memory, scope->route,
                                         scope->route->at->parts.at[0], true);
        for (size_t i = 0; i < within.count; i++)
            if (holds(within.at[i]->at, key))
                APPEND(self->memory, routes, within.at[i]);
        return targets;
    }
    item_list holders = selected(self, key, owner);
    for (size_t i = 0; i < holders.count; i++)
        if (has_fields(self, key, holders.at[i], NULL))
            APPEND(self->memory, &targets, holders.at[i]);
    if (!holders.count)
        ask_for(self, routes, owner, &key->selector, attempt);
    else if (!targets.count)
        has_fields(self, key, holders.at[0], routes);
    return targets;
}

static void agree(arena *memory, item *reference, item *key)
{
    if (!reference->type || datatype_accepts(memory, reference->type, key->value))
        reference->value = key->value;
    else
        key->value = reference->value;
}

static void settle_reference(draft *self, const constraint *rule, item *scope, route_list *routes,
                             size_t attempt)
{
    const constraint *key = rule->refers;
    item_list holders = selected(self, rule, scope), targets = {0};
    for (size_t i = 0; i < holders.count; i++) {
        if (!has_fields(self, rule, holders.at[i], NULL))
            continue;
        if (!targets.count && !(targets = targets_of(self, key, scope, routes, attempt)).count)
            return;
        for (size_t f = 0; f < rule->fields.count && f < key->fields.count; f++)
            agree(self->rules->memory, field_of(self->memory, &rule->fields.at[f], holders.at[i]),
                  field_of(self->memory, &key->fields.at[f], targets.at[i % targets.count]));
    }
}

void draft_settle_keys(draft *self, route_list *routes, size_t attempt)
{
    for (int references = 0; references < 2; references++)
        for (size_t i = 0; i < self->items.count; i++) {
            item *scope = self->items.at[i];
            const pattern *element = scope->route->at;
            for (size_t k = 0; k < element->constraints.count; k++) {
                const constraint *rule = element->constraints.at[k];
                if (!references && !rule->refers)
                    settle_key(self, rule, scope, routes);
                else if (references && rule->refers)
                    settle_reference(self, rule, scope, routes, attempt);
            }
        }
}
