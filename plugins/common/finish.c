/* SPDX-License-Identifier: MIT */
/* The smallest match of every pattern, and the cheapest place for it in a document. */
#include "route.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    COST_OF_ELEMENT = 4,
    COST_OF_WILDCARD = 8,   /* a declared name says more */
    COST_OF_REFERENCE = 20, /* it needs a target */
    COST_OF_GUESS = 1000,   /* no value was found for the type */
    MAX_ROUNDS = 256,       /* each finds matches one element deeper */
    MAX_ROOTS_LISTED = 12
};

static uint64_t cost_of_value(arena *memory, datatype *type)
{
    /* Only a document's own DTD could declare an entity, and queries have none. */
    if (type->base && strncmp(type->base, "ENTIT", 5) == 0)
        return IMPOSSIBLE;
    if (!datatype_values(memory, type)->count)
        return COST_OF_GUESS;
    return type->role == ROLE_REFERENCE ? COST_OF_REFERENCE : 1;
}

static uint64_t cost_from_parts(arena *memory, const pattern *at)
{
    uint64_t cost = at->penalty + (at->label && at->label->invented ? COST_OF_WILDCARD : 0U);
    switch (at->kind) {
    case PATTERN_NOTHING:
        return IMPOSSIBLE;
    case PATTERN_DATA:
    case PATTERN_ATTRIBUTE:
        return cost + cost_of_value(memory, at->type) + (at->kind == PATTERN_ATTRIBUTE);
    case PATTERN_ELEMENT:
        return cost + COST_OF_ELEMENT + at->parts.at[0]->cost;
    case PATTERN_REPEAT:
        return (uint64_t)at->min * at->parts.at[0]->cost;
    case PATTERN_CHOICE:
        cost = IMPOSSIBLE;
        for (size_t i = 0; i < at->parts.count; i++)
            cost = at->parts.at[i]->cost < cost ? at->parts.at[i]->cost : cost;
        return cost;
    default:
        for (size_t i = 0; i < at->parts.count; i++)
            cost += at->parts.at[i]->cost;
        return cost;
    }
}

static void find_costs(grammar *rules)
{
    bool changed = true;
    for (int round = 0; changed && round < MAX_ROUNDS; round++) {
        changed = false;
        for (size_t i = 0; i < rules->patterns.count; i++) {
            pattern *at = rules->patterns.at[i];
            uint64_t cost = cost_from_parts(rules->memory, at);
            if (cost < at->cost) {
                at->cost = (unsigned)cost;
                changed = true;
            }
        }
    }
}

/* What a match of `at` needs beside one match of its part. */
static uint64_t cost_beside(const pattern *at, const pattern *part)
{
    if (at->kind == PATTERN_CHOICE || at->cost < part->cost)
        return 0;
    return at->cost - part->cost;
}

static void find_ways(grammar *rules)
{
    pattern_list pending = {0};
    rules->start->way_cost = 0;
    APPEND(rules->memory, &pending, rules->start);
    for (size_t next = 0; next < pending.count; next++) {
        pattern *at = pending.at[next];
        for (size_t i = 0; i < at->parts.count; i++) {
            pattern *part = at->parts.at[i];
            uint64_t cost = at->way_cost + cost_beside(at, part);
            if (part->cost == IMPOSSIBLE || cost >= part->way_cost)
                continue;
            part->way_cost = (unsigned)cost;
            part->way = route_into(rules->memory, at->way, at, i);
            APPEND(rules->memory, &pending, part);
        }
    }
}

static int nearer_first(const void *a, const void *b)
{
    const pattern *x = *(pattern *const *)a, *y = *(pattern *const *)b;
    if (x->way_cost != y->way_cost)
        return x->way_cost < y->way_cost ? -1 : 1;
    return x->number < y->number ? -1 : x->number > y->number;
}

static void list_elements(grammar *rules)
{
    for (size_t i = 0; i < rules->patterns.count; i++) {
        pattern *at = rules->patterns.at[i];
        if (at->kind == PATTERN_ELEMENT && at->way_cost < IMPOSSIBLE) {
            APPEND(rules->memory, &rules->elements, at);
            APPEND(rules->memory, &at->label->namesakes, at);
        }
    }
    qsort(rules->elements.at, rules->elements.count, sizeof(pattern *), nearer_first);
}

/* The element as the root named "local" or "{uri}local", or NULL if it cannot be that. */
static pattern *as_root(grammar *rules, pattern *element, const char *root)
{
    const hr_name *name = &element->label->name;
    const char *close = root[0] == '{' ? strrchr(root, '}') : NULL;
    const char *local = close ? close + 1 : root, *colon = strchr(name->local, ':');
    const char *uri =
        close ? arena_text(rules->memory, root + 1, (size_t)(close - root) - 1) : name->uri;
    if (element->label->invented) {
        pattern *named = pattern_element(rules, label_of(rules, uri, local));
        named->parts = element->parts;
        return named;
    }
    bool same = strcmp(name->local, local) == 0 || (colon && strcmp(colon + 1, local) == 0);
    return same && (rules->literal || strcmp(name->uri, uri) == 0) ? element : NULL;
}

static const char *no_such_root(grammar *rules, const route_list *starts, const char *root)
{
    buffer out = {.memory = rules->memory};
    buffer_add(&out,
               arena_format(rules->memory,
                            "no document can have the root \"%s\"; give --root one of", root));
    for (size_t i = 0; i < starts->count && i < MAX_ROOTS_LISTED; i++) {
        const label *name = starts->at[i]->at->label;
        const char *uri = name ? name->name.uri : "";
        if (name)
            buffer_add(&out, arena_format(rules->memory, "%s %s%s%s%s", i ? "," : "",
                                          *uri ? "{" : "", uri, *uri ? "}" : "", name->name.local));
    }
    buffer_add(&out, starts->count > MAX_ROOTS_LISTED ? ", ..." : "");
    return buffer_text(&out);
}

static const char *narrow_start(grammar *rules, const string_list *roots)
{
    route_list starts = route_leaves(rules, rules->memory, NULL, rules->start, false);
    pattern_list kept = {0};
    for (size_t r = 0; r < roots->count; r++) {
        size_t before = kept.count;
        for (size_t i = 0; i < starts.count; i++) {
            pattern *at = starts.at[i]->at;
            pattern *root = at->kind == PATTERN_ELEMENT ? as_root(rules, at, roots->at[r]) : NULL;
            if (root)
                APPEND(rules->memory, &kept, root);
        }
        if (kept.count == before)
            return no_such_root(rules, &starts, roots->at[r]);
    }
    rules->start = pattern_choice(rules, &kept);
    find_costs(rules);
    return NULL;
}

const char *grammar_finish(grammar *rules, const string_list *roots)
{
    find_costs(rules);
    if (rules->start->cost == IMPOSSIBLE)
        return "it allows no document: it has no root element, or none whose content can end";
    const char *trouble = roots->count ? narrow_start(rules, roots) : NULL;
    if (trouble)
        return trouble;
    find_ways(rules);
    if (rules->start->cost == 0)
        return "it allows no document: its start matches no element";
    list_elements(rules);
    return NULL;
}
