/* SPDX-License-Identifier: MIT */
/* Covering documents: each element's content is unfolded, and each path to a leaf is shown once, in
 * the cheapest place that the element has. */
#include "draft.h"
#include "hints.h"
#include "namesakes.h"

#include <xxhash.h>

enum {
    MAX_PATHS = 200000, /* past this, the elements with the most show each leaf just once */
    MAX_DOCUMENTS = 400000,
    HASH_SLOTS = 1 << 19,  /* more than that */
    MAX_COUNT_SHOWN = 1000 /* a larger upper bound is left for the learner to find */
};

typedef struct coverer {
    grammar *rules;
    const hr_hint_sink *sink;
    arena *routes;   /* rewound for each element */
    arena *scratch;  /* rewound for each document */
    uint64_t *shown; /* the documents' hashes, in open addressing */
    size_t drafts;
    bool complete;
} coverer;

static bool is_new(coverer *self, const buffer *text)
{
    uint64_t hash = XXH3_64bits(text->bytes, text->length) | 1;
    size_t slot = (hash >> 1) % HASH_SLOTS;
    for (; self->shown[slot]; slot = (slot + 1) % HASH_SLOTS)
        if (self->shown[slot] == hash)
            return false;
    self->shown[slot] = hash;
    return true;
}

/* False if the document would be too large, or one too many. */
static bool try_to_show(coverer *self, const step *route)
{
    draft document = {.rules = self->rules, .memory = self->scratch};
    bool built = self->drafts++ < MAX_DOCUMENTS && draft_build_whole(&document, route);
    if (built && (!document.dangling || self->rules->lax_references)) {
        buffer text = draft_write(&document);
        if (is_new(self, &text))
            self->sink->document(self->sink->self, text.bytes, text.length);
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
    if (at->kind == PATTERN_ELEMENT) {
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

static void cover_leaves(coverer *self, pattern *content, const step *route)
{
    route_list leaves = route_leaves(self->rules, self->routes, route, content, false);
    for (size_t i = 0; i < leaves.count; i++)
        show(self, leaves.at[i]);
    self->complete = false;
}

/* By pattern, about how many documents cover() makes. Shared patterns can unfold exponentially. */
static size_t *count_paths(const grammar *rules)
{
    size_t *paths = arena_take(rules->memory, rules->patterns.count * sizeof *paths);
    for (size_t i = 0; i < rules->patterns.count; i++) {
        const pattern *at = rules->patterns.at[i];
        bool leaf = at->kind == PATTERN_ELEMENT || !at->parts.count;
        paths[i] = at->type ? at->type->kinds : leaf;
        for (size_t k = 0; k < at->parts.count && !leaf && paths[i] <= MAX_PATHS; k++)
            paths[i] += paths[at->parts.at[k]->number];
        paths[i] = paths[i] > MAX_PATHS ? MAX_PATHS + 1 : paths[i];
    }
    return paths;
}

/* The most paths that one element may have for all such to be covered in full. */
static size_t affordable(const grammar *rules, const size_t *paths)
{
    for (size_t most = MAX_PATHS;; most = most * 3 / 4) {
        size_t total = 0;
        for (size_t i = 0; i < rules->elements.count; i++) {
            size_t own = paths[rules->elements.at[i]->parts.at[0]->number];
            total += own <= most ? own : 0;
        }
        if (total <= MAX_PATHS)
            return most;
    }
}

bool hint_documents(grammar *rules, const hr_hint_sink *sink)
{
    arena *memory = rules->memory;
    coverer self = {.rules = rules,
                    .sink = sink,
                    .routes = arena_within(memory),
                    .scratch = arena_within(memory),
                    .shown = arena_take(memory, HASH_SLOTS * sizeof *self.shown),
                    .complete = true};
    const size_t *paths = count_paths(rules), most = affordable(rules, paths);
    for (size_t i = 0; i < rules->elements.count; i++) {
        pattern *element = rules->elements.at[i], *content = element->parts.at[0];
        const step *route = route_add(self.routes, element->way, element, 0);
        show(&self, route);
        if (paths[content->number] <= most)
            cover(&self, content, route);
        else
            cover_leaves(&self, content, route);
        arena_rewind(self.routes);
    }
    return self.complete;
}
