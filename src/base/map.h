/* SPDX-License-Identifier: MIT */
/* A hash table from 64-bit keys to numbers or pointers, empty when zeroed. Where the key is itself
 * a hash, callers that must not confuse two things chain them behind one entry. */
#ifndef HR_BASE_MAP_H
#define HR_BASE_MAP_H

#include "base/pool.h"

#include <stdbool.h>
#include <stdint.h>

typedef union hr_slot {
    uint64_t number;
    void *pointer;
    const void *constant;
} hr_slot;

typedef struct hr_map {
    struct hr_map_entry *entries;
    size_t count, capacity;
    bool has_zero; /* 0 marks a free entry, so that key lives apart, after the last one */
} hr_map;

/* The key's slot, or NULL. */
hr_slot *hr_map_find(const hr_map *map, uint64_t key);
/* The key's slot, zeroed if new. It is valid until the next insertion. */
hr_slot *hr_map_slot(hr_pool *pool, hr_map *map, uint64_t key);
/* For a map used as a set: true if the key is new. */
bool hr_map_add(hr_pool *pool, hr_map *map, uint64_t key);
/* The pointer stored under the key, or NULL. */
void *hr_map_get(const hr_map *map, uint64_t key);

#endif
