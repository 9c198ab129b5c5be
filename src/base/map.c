/* SPDX-License-Identifier: MIT */
#include "base/map.h"

struct hr_map_entry {
    uint64_t key;
    hr_slot slot;
};

static struct hr_map_entry *probe_map(const hr_map *map, uint64_t key)
{
    if (key == 0)
        return &map->entries[map->capacity];
    size_t mask = map->capacity - 1;
    uint64_t spread = (key ^ (key >> 32)) * 0x9e3779b97f4a7c15U;
    size_t at = (size_t)(spread >> 32) & mask;
    while (map->entries[at].key != key && map->entries[at].key != 0)
        at = (at + 1) & mask;
    return &map->entries[at];
}

hr_slot *hr_map_find(const hr_map *map, uint64_t key)
{
    if (!map->entries)
        return NULL;
    struct hr_map_entry *entry = probe_map(map, key);
    return (key ? entry->key == key : map->has_zero) ? &entry->slot : NULL;
}

static void enlarge_map(hr_pool *pool, hr_map *map)
{
    hr_map old = *map;
    size_t capacity = old.entries ? 2 * old.capacity : 8;
    map->entries = HR_ARRAY(pool, struct hr_map_entry, capacity + 1);
    map->capacity = capacity;
    if (!old.entries)
        return;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe_map(map, old.entries[i].key) = old.entries[i];
    map->entries[capacity] = old.entries[old.capacity];
}

hr_slot *hr_map_slot(hr_pool *pool, hr_map *map, uint64_t key)
{
    if (!map->entries || 4 * map->count >= 3 * map->capacity)
        enlarge_map(pool, map);
    struct hr_map_entry *entry = probe_map(map, key);
    map->count += key ? entry->key != key : !map->has_zero;
    map->has_zero |= key == 0;
    entry->key = key;
    return &entry->slot;
}

bool hr_map_add(hr_pool *pool, hr_map *map, uint64_t key)
{
    size_t before = map->count;
    hr_map_slot(pool, map, key);
    return map->count > before;
}

void *hr_map_get(const hr_map *map, uint64_t key)
{
    const hr_slot *slot = hr_map_find(map, key);
    return slot ? slot->pointer : NULL;
}
