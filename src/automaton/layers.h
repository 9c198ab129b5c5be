/* SPDX-License-Identifier: MIT */
/* Layers, and tables that number them.
 *
 * A layer is one level of a tree: a symbol over numbered children. The numbers are trees in a
 * forest, states in an automaton, and rows in an observation table. */
#ifndef HR_AUTOMATON_LAYERS_H
#define HR_AUTOMATON_LAYERS_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

#define HR_NO_ID UINT32_MAX

typedef HR_VEC(uint32_t) hr_ids;

typedef struct hr_layer {
    uint32_t symbol, count;
    const uint32_t *children;
} hr_layer;

typedef struct hr_layer_entry {
    uint32_t symbol, count, first, hash;
} hr_layer_entry;

/* Numbers distinct layers from 0. Start one as (hr_layers){.pool = pool}. */
typedef struct hr_layers {
    hr_pool *pool;
    hr_layer_entry *at;
    size_t count, capacity;
    hr_ids children;
    uint32_t *slots; /* a layer's number plus one, or 0 */
    size_t slot_count;
} hr_layers;

/* The layer's number, which is the table's old count if it is new. */
uint32_t hr_layers_add(hr_layers *layers, hr_layer layer);
/* The layer's number, or HR_NO_ID. */
uint32_t hr_layers_find(const hr_layers *layers, hr_layer layer);
/* Forgets all but the first `count` layers. */
void hr_layers_cut(hr_layers *layers, size_t count);

/* The children stay valid while the table grows, until the layer is cut. */
static inline hr_layer hr_layers_get(const hr_layers *layers, size_t id)
{
    const hr_layer_entry *entry = &layers->at[id];
    return (hr_layer){entry->symbol, entry->count, layers->children.at + entry->first};
}

/* Appends a number; quicker than HR_PUSH in inner loops. */
static inline void hr_ids_push(hr_pool *pool, hr_ids *ids, uint32_t id)
{
    if (!ids->at || ids->count == ids->capacity)
        ids->at = hr_grow(pool, ids->at, ids->count, &ids->capacity, sizeof *ids->at);
    ids->at[ids->count++] = id;
}

/* Sorts numbers upwards. */
void hr_ids_sort(uint32_t *ids, size_t count);
void hr_ids_reverse(uint32_t *ids, size_t count);

#endif
