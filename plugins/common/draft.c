/* SPDX-License-Identifier: MIT */
#include "draft.h"

enum {
    MAX_NESTING = 4000, /* patterns open at once */
    MAX_EFFORT = 1000000
};

/* What is left of a route, first step first. */
typedef struct cursor {
    const step *const *steps;
    size_t count;
} cursor;

typedef LIST(cursor) cursor_list;

typedef struct filler {
    draft *draft;
    item *parent;
    unsigned depth, nesting, effort;
    bool too_large;
} filler;

item *draft_add(draft *self, item *parent, pattern_kind kind, label *name, const char *value)
{
    item *made = NEW(self->memory, item);
    *made = (item){.kind = kind, .label = name, .value = value, .parent = parent};
    if (parent) {
        *(parent->last ? &parent->last->next : &parent->first) = made;
        parent->last = made;
    }
    APPEND(self->memory, &self->items, made);
    return made;
}

item *draft_attribute(const item *element, const label *name)
{
    item *at = element->first;
    while (at && (at->kind != PATTERN_ATTRIBUTE || at->label != name))
        at = at->next;
    return at;
}

/* The cursors one step on: all, or with `pick` those that take that part. */
static cursor_list advance(arena *memory, cursor_list from, const size_t *pick)
{
    cursor_list onward = {0};
    for (size_t i = 0; i < from.count; i++)
        if (from.at[i].count > 1 && (!pick || from.at[i].steps[0]->pick == *pick))
            APPEND(memory, &onward, (cursor){from.at[i].steps + 1, from.at[i].count - 1});
    return onward;
}

/* Whether one match can follow both: they part in a group, or under a repeat with room for two. */
static bool go_together(cursor a, cursor b)
{
    for (size_t i = 0; i < a.count && i < b.count; i++) {
        const pattern *at = a.steps[i]->at;
        if (at->kind == PATTERN_REPEAT && at->max > 1)
            return true;
        if (at->kind != PATTERN_REPEAT && a.steps[i]->pick != b.steps[i]->pick)
            return at->kind != PATTERN_CHOICE;
    }
    return true;
}

static cursor cursor_of(arena *memory, const step *route)
{
    const step **steps = arena_take(memory, route->length * sizeof *steps);
    for (const step *at = route; at; at = at->before)
        steps[at->length - 1] = at;
    return (cursor){steps, route->length};
}

bool draft_can_follow(const draft *self, const step *first, const step *second)
{
    return go_together(cursor_of(self->memory, first), cursor_of(self->memory, second));
}

static void fill(filler *self, pattern *at, const step *route, cursor_list cursors);

static void fill_repeat(filler *self, pattern *at, const step *route, cursor_list cursors)
{
    arena *memory = self->draft->memory;
    LIST(cursor_list) rounds = {0};
    cursor_list inner = advance(memory, cursors, NULL);
    for (size_t i = 0; i < inner.count; i++) {
        bool placed = false;
        for (size_t k = 0; k < rounds.count; k++)
            if (go_together(rounds.at[k].at[0], inner.at[i])) {
                APPEND(memory, &rounds.at[k], inner.at[i]);
                placed = true;
            }
        if (!placed && rounds.count < at->max) {
            APPEND(memory, &rounds, (cursor_list){0});
            APPEND(memory, &rounds.at[rounds.count - 1], inner.at[i]);
        }
    }
    size_t count = cursors.count ? cursors.at[0].steps[0]->pick : at->min;
    route = route_into(memory, route, at, 0);
    for (size_t i = 0; (i < count || i < rounds.count) && !self->too_large; i++)
        fill(self, at->parts.at[0], route, rounds.count ? rounds.at[i % rounds.count] : inner);
}

static void fill_part(filler *self, pattern *at, size_t index, const step *route, cursor_list all)
{
    arena *memory = self->draft->memory;
    cursor_list own = advance(memory, all, &index);
    if (own.count || at->parts.at[index]->cost)
        fill(self, at->parts.at[index], route_into(memory, route, at, index), own);
}

static size_t cheapest_part(const pattern *choice)
{
    size_t best = 0;
    for (size_t i = 1; i < choice->parts.count; i++)
        if (choice->parts.at[i]->cost < choice->parts.at[best]->cost)
            best = i;
    return best;
}

/* Values under one name differ, in case a rule that the grammar does not know wants that. */
static size_t next_use(const grammar *rules, label *name)
{
    if (name->draft != rules->drafts)
        name->uses = 0;
    name->draft = rules->drafts;
    return name->uses++;
}

static void fill_value(filler *self, pattern *at, const step *route, unsigned pick)
{
    bool attribute = at->kind == PATTERN_ATTRIBUTE;
    if (!self->parent || (attribute && draft_attribute(self->parent, at->label)))
        return;
    grammar *rules = self->draft->rules;
    const char *value = "text";
    if (at->kind != PATTERN_TEXT) {
        size_t use = next_use(rules, attribute ? at->label : self->parent->label);
        size_t number = at->type->kinds > 1 ? 0 : use;
        value = datatype_value(rules->memory, at->type, pick ? pick - 1 : number);
    }
    item *made = draft_add(self->draft, self->parent, attribute ? PATTERN_ATTRIBUTE : PATTERN_DATA,
                           at->label, value ? value : "a");
    made->type = at->type;
    made->route = route_add(self->draft->memory, route, at, pick);
}

static void fill_element(filler *self, pattern *at, const step *route, cursor_list cursors)
{
    item *element = draft_add(self->draft, self->parent, PATTERN_ELEMENT, at->label, NULL);
    element->route = route_add(self->draft->memory, route, at, 0);
    self->parent = element;
    self->depth++;
    fill(self, at->parts.at[0], element->route, advance(self->draft->memory, cursors, NULL));
    self->depth--;
    self->parent = element->parent;
}

static void fill(filler *self, pattern *at, const step *route, cursor_list cursors)
{
    self->too_large |= self->depth > MAX_DRAFT_DEPTH || self->nesting > MAX_NESTING ||
                       self->draft->items.count > MAX_DRAFT_ITEMS || ++self->effort > MAX_EFFORT;
    if (self->too_large || (!cursors.count && !at->cost))
        return;
    unsigned pick = cursors.count ? cursors.at[0].steps[0]->pick : 0;
    self->nesting++;
    if (at->kind == PATTERN_ELEMENT)
        fill_element(self, at, route, cursors);
    else if (at->kind == PATTERN_REPEAT)
        fill_repeat(self, at, route, cursors);
    else if (at->kind == PATTERN_CHOICE)
        fill_part(self, at, cursors.count ? pick : cheapest_part(at), route, cursors);
    else if (at->kind == PATTERN_GROUP)
        for (size_t i = 0; i < at->parts.count; i++)
            fill_part(self, at, i, route, cursors);
    else if (at->kind != PATTERN_EMPTY && at->kind != PATTERN_NOTHING)
        fill_value(self, at, route, pick);
    self->nesting--;
}

bool draft_build(draft *self, const route_list *routes)
{
    cursor_list cursors = {0};
    for (size_t i = 0; i < routes->count; i++)
        APPEND(self->memory, &cursors, cursor_of(self->memory, routes->at[i]));
    self->items = (item_list){0};
    self->rules->drafts++;
    filler filling = {.draft = self};
    fill(&filling, self->rules->start, NULL, cursors);
    return !filling.too_large && self->items.count;
}
