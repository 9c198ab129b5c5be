/* SPDX-License-Identifier: MIT */
#include "namesakes.h"

enum {
    MAX_RIVALS = 64,
    MAX_MARKS = 6,
    MAX_LEVELS = 3, /* how far down a difference is looked for */
    MAX_VALUES = 32,
    MAX_EFFORT = 1 << 20 /* pairs of leaves, for one element */
};

struct features {
    route_list leaves;
    route_list marks;
    bool marked;
};

typedef struct search {
    grammar *rules;
    size_t effort;
} search;

static struct features *features_of(grammar *rules, pattern *element)
{
    if (!element->features) {
        element->features = NEW(rules->memory, struct features);
        element->features->leaves =
            route_leaves(rules, rules->memory, NULL, element->parts.at[0], false);
    }
    return element->features;
}

/* Whether the rival has a place for the leaf: an attribute or text with `value`, or a child. */
static bool allows(search *self, pattern *rival, const pattern *leaf, const char *value)
{
    const route_list *leaves = &features_of(self->rules, rival)->leaves;
    self->effort += leaves->count;
    for (size_t i = 0; i < leaves->count; i++) {
        const pattern *own = leaves->at[i]->at;
        if (own->label != leaf->label || own->kind == PATTERN_EMPTY ||
            (own->kind == PATTERN_ELEMENT) != (leaf->kind == PATTERN_ELEMENT))
            continue;
        if (own == leaf || !value || own->kind == PATTERN_TEXT ||
            datatype_accepts(self->rules->memory, own->type, value))
            return true;
    }
    return false;
}

/* The rival's only child of the same name, unless that is the very same definition. */
static pattern *counterpart(search *self, pattern *rival, const pattern *child)
{
    const route_list *leaves = &features_of(self->rules, rival)->leaves;
    pattern *found = NULL;
    self->effort += leaves->count;
    for (size_t i = 0; i < leaves->count; i++) {
        pattern *own = leaves->at[i]->at;
        if (own->kind == PATTERN_ELEMENT && own->label == child->label) {
            if (found || own == child)
                return NULL;
            found = own;
        }
    }
    return found;
}

static const char *value_at(arena *memory, const step *end)
{
    const pattern *leaf = end->at;
    if (leaf->kind == PATTERN_TEXT || leaf->kind == PATTERN_ELEMENT)
        return leaf->kind == PATTERN_TEXT ? "text" : NULL;
    return datatype_value(memory, leaf->type, end->pick ? end->pick - 1 : 0);
}

/* The route to the leaf, with a value if need be, that the rival has no place for; or NULL. */
static const step *lacked_by(search *self, pattern *rival, const step *end)
{
    arena *memory = self->rules->memory;
    pattern *leaf = end->at;
    if (leaf->kind == PATTERN_EMPTY)
        return NULL;
    if (leaf->kind == PATTERN_TEXT || leaf->kind == PATTERN_ELEMENT)
        return allows(self, rival, leaf, value_at(memory, end)) ? NULL : end;
    const string_list *values = datatype_values(memory, leaf->type);
    for (unsigned i = 0; i < values->count && i < MAX_VALUES; i++)
        if (!allows(self, rival, leaf, values->at[i]))
            return route_add(memory, end->before, leaf, i + 1);
    return NULL;
}

static const step *difference(search *self, pattern *element, pattern *rival, int levels)
{
    const route_list *leaves = &features_of(self->rules, element)->leaves;
    const step *found = NULL;
    for (size_t i = 0; i < leaves->count && !found && self->effort < MAX_EFFORT; i++)
        found = lacked_by(self, rival, leaves->at[i]);
    for (size_t i = 0; i < leaves->count && !found && levels > 1 && self->effort < MAX_EFFORT;
         i++) {
        pattern *child = leaves->at[i]->at;
        pattern *other = child->kind == PATTERN_ELEMENT ? counterpart(self, rival, child) : NULL;
        const step *inner = other ? difference(self, child, other, levels - 1) : NULL;
        if (inner)
            found = route_join(self->rules->memory, leaves->at[i], inner);
    }
    return found;
}

static bool stays_in_content(const step *mark)
{
    do
        mark = mark->before;
    while (mark && mark->at->kind != PATTERN_ELEMENT);
    return !mark;
}

static bool is_told_apart(search *self, const route_list *marks, pattern *rival)
{
    for (size_t i = 0; i < marks->count; i++) {
        const step *mark = marks->at[i];
        if (stays_in_content(mark) &&
            !allows(self, rival, mark->at, value_at(self->rules->memory, mark)))
            return true;
    }
    return false;
}

const route_list *namesakes_tell_apart(grammar *rules, pattern *element)
{
    static const route_list none;
    const label *name = element->label;
    if (name->namesakes.count < 2)
        return &none;
    struct features *own = features_of(rules, element);
    search self = {rules, 0};
    for (size_t i = 0; !own->marked && i < name->namesakes.count && i < MAX_RIVALS; i++) {
        pattern *rival = name->namesakes.at[i];
        if (rival == element || own->marks.count == MAX_MARKS ||
            is_told_apart(&self, &own->marks, rival))
            continue;
        const step *mark = difference(&self, element, rival, MAX_LEVELS);
        if (mark)
            APPEND(rules->memory, &own->marks, mark);
    }
    own->marked = true;
    return &own->marks;
}
