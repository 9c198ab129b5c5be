/* SPDX-License-Identifier: MIT */
/* Covering documents: each element's content is unfolded, and each path to a leaf is shown once, in
 * the cheapest place that the element has. */
#include "draft.h"
#include "hints.h"
#include "namesakes.h"

enum {
    MAX_PATHS = 1000000,   /* an element may take an eighth of those left */
    LEAST_SHARE = 200,     /* or this many */
    MAX_COUNT_SHOWN = 1000 /* a larger upper bound is left for the learner to find */
};

typedef struct coverer {
    grammar *rules;
    const hr_hint_sink *sink;
    arena *routes;  /* rewound for each element */
    arena *scratch; /* rewound for each document */
    xmlHashTable *shown;
    size_t share; /* the paths that this element has left */
    bool complete;
} coverer;

/* False if the document would be too large. */
static bool try_to_show(coverer *self, const step *route)
{
    draft document = {.rules = self->rules, .memory = self->scratch};
    self->share -= self->share > 0;
    bool built = draft_build_whole(&document, route);
    if (built) {
        buffer text = draft_write(&document);
        if (!table_get(self->shown, text.bytes, NULL, NULL)) {
            table_put(self->routes, self->shown, text.bytes, NULL, NULL, self);
            self->sink->document(self->sink->self, text.bytes, text.length);
        }
    }
    arena_rewind(self->scratch);
    return built;
}

static void show(coverer *self, const step *route)
{
    self->complete &= try_to_show(self, route);
}

static void cover_child(coverer *self, pattern *child, const step *route)
{
    route = route_add(self->routes, route, child, 0);
    show(self, route);
    const route_list *marks = namesakes_tell_apart(self->rules, child);
    for (size_t i = 0; i < marks->count; i++)
        show(self, route_join(self->routes, route, marks->at[i]));
}

/* A route into the body that adds a child, or NULL if there is none to add. */
static const step *one_child(coverer *self, pattern *body)
{
    route_list leaves = route_leaves(self->rules, self->routes, NULL, body, false);
    const step *best = NULL;
    for (size_t i = 0; i < leaves.count; i++) {
        const pattern *leaf = leaves.at[i]->at;
        if (leaf->kind == PATTERN_ELEMENT && (!best || leaf->cost < best->at->cost))
            best = leaves.at[i];
    }
    return best;
}

static void cover_counts(coverer *self, pattern *repeat, const step *route)
{
    const step *child = repeat->max > 1 ? one_child(self, repeat->parts.at[0]) : NULL;
    unsigned counts[] = {repeat->min < 2 ? 2 : repeat->min + 1, repeat->max};
    for (size_t i = 0; i < LENGTH_OF(counts) && child; i++)
        if (counts[i] <= repeat->max && counts[i] <= MAX_COUNT_SHOWN)
            try_to_show(self, route_join(self->routes,
                                         route_add(self->routes, route, repeat, counts[i]), child));
}

static void cover(coverer *self, pattern *at, const step *route)
{
    if (at->cost == IMPOSSIBLE)
        return;
    if (!self->share) {
        self->complete = false;
    } else if (at->kind == PATTERN_ELEMENT) {
        cover_child(self, at, route);
    } else if (at->kind == PATTERN_ATTRIBUTE || at->kind == PATTERN_DATA) {
        show(self, route_add(self->routes, route, at, 0));
        for (unsigned kind = 2; kind <= at->type->kinds; kind++)
            show(self, route_add(self->routes, route, at, kind));
    } else if (!at->parts.count) {
        show(self, route_add(self->routes, route, at, 0));
    } else {
        for (size_t i = 0; i < at->parts.count; i++) {
            pattern *part = at->parts.at[i];
            const step *into = route_into(self->routes, route, at, i);
            /* A branch is also shown with none of its options. */
            if (at->kind == PATTERN_CHOICE && part->cost != IMPOSSIBLE && !part->label &&
                part->parts.count && part->kind != PATTERN_CHOICE)
                show(self, into);
            cover(self, part, into);
        }
        if (at->kind == PATTERN_REPEAT && at->parts.at[0]->cost != IMPOSSIBLE)
            cover_counts(self, at, route);
    }
}

/* Shared patterns can unfold to more paths than there is time for. One to each leaf remains. */
static void cover_leaves(coverer *self, pattern *content, const step *route)
{
    route_list leaves = route_leaves(self->rules, self->routes, route, content, false);
    for (size_t i = 0; i < leaves.count; i++)
        show(self, leaves.at[i]);
}

bool hint_documents(grammar *rules, const hr_hint_sink *sink)
{
    arena *memory = rules->memory;
    coverer self = {rules, sink, arena_within(memory), arena_within(memory), own_table(memory),
                    0,     true};
    size_t left = MAX_PATHS;
    for (size_t i = 0; i < rules->elements.count; i++) {
        pattern *element = rules->elements.at[i];
        size_t share = left / 8 > LEAST_SHARE ? left / 8 : LEAST_SHARE;
        const step *route = route_add(self.routes, element->way, element, 0);
        self.share = share;
        show(&self, route);
        cover(&self, element->parts.at[0], route);
        left -= share - self.share < left ? share - self.share : left;
        if (!self.share)
            cover_leaves(&self, element->parts.at[0], route);
        arena_rewind(self.routes);
    }
    return self.complete;
}
