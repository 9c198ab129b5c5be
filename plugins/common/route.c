/* SPDX-License-Identifier: MIT */
#include "route.h"

const step *route_add(arena *memory, const step *route, pattern *at, unsigned pick)
{
    step *next = NEW(memory, step);
    *next = (step){route, at, pick, route ? route->length + 1 : 1};
    return next;
}

const step *route_into(arena *memory, const step *route, pattern *at, size_t index)
{
    unsigned once = at->min ? at->min : 1;
    return route_add(memory, route, at, at->kind == PATTERN_REPEAT ? once : (unsigned)index);
}

const step *route_join(arena *memory, const step *first, const step *second)
{
    if (!second)
        return first;
    step *steps = arena_take(memory, second->length * sizeof *steps);
    for (const step *at = second; at; at = at->before) {
        step *copy = &steps[at->length - 1];
        *copy = *at;
        copy->before = at->before ? copy - 1 : first;
        copy->length += first ? first->length : 0;
    }
    return &steps[second->length - 1];
}

route_list route_leaves(grammar *rules, arena *memory, const step *route, pattern *from, bool deep)
{
    route_list pending = {0}, leaves = {0};
    unsigned search = ++rules->searches;
    APPEND(memory, &pending, route_add(memory, route, from, 0));
    for (size_t next = 0; next < pending.count; next++) {
        const step *here = pending.at[next];
        pattern *at = here->at;
        if (at->kind == PATTERN_ELEMENT || !at->parts.count)
            APPEND(memory, &leaves, here);
        for (size_t i = 0; i < at->parts.count && (deep || at->kind != PATTERN_ELEMENT); i++) {
            pattern *part = at->parts.at[i];
            if (part->visited == search || part->cost == IMPOSSIBLE)
                continue;
            part->visited = search;
            const step *into = route_into(memory, here->before, at, i);
            APPEND(memory, &pending, route_add(memory, into, part, 0));
        }
    }
    return leaves;
}
