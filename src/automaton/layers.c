/* SPDX-License-Identifier: MIT */
#include "automaton/layers.h"

#include "base/error.h"

static uint32_t hash_layer(hr_layer layer)
{
    const uint64_t golden = 0x9e3779b97f4a7c15U;
    uint64_t hash = ((uint64_t)layer.symbol + 1) * golden;
    HR_EACH (i, &layer)
        hash = ((hash >> 29) ^ hash ^ layer.children[i]) * golden;
    return (uint32_t)(hash >> 32);
}

static bool is_entry_of(const hr_layers *layers, const hr_layer_entry *entry, hr_layer layer)
{
    if (entry->symbol != layer.symbol || entry->count != layer.count)
        return false;
    HR_EACH (i, &layer)
        if (layers->children.at[entry->first + i] != layer.children[i])
            return false;
    return true;
}

/* The slot that holds the layer, or the free one where it belongs. */
static uint32_t *probe_layers(const hr_layers *layers, hr_layer layer, uint32_t hash)
{
    size_t mask = layers->slot_count - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
        uint32_t *slot = &layers->slots[at];
        if (!*slot)
            return slot;
        const hr_layer_entry *entry = &layers->at[*slot - 1];
        if (entry->hash == hash && is_entry_of(layers, entry, layer))
            return slot;
    }
}

/* The first slot on the path of layer `id` that holds `wanted`. */
static uint32_t *slot_holding(const hr_layers *layers, size_t id, size_t wanted)
{
    size_t mask = layers->slot_count - 1, at = layers->at[id].hash & mask;
    while (layers->slots[at] != wanted)
        at = (at + 1) & mask;
    return &layers->slots[at];
}

/* Entering the layers in their order is what lets hr_layers_cut simply clear slots. */
static void enlarge_layers(hr_layers *layers)
{
    if (layers->count > UINT32_MAX / 4 || layers->children.count > UINT32_MAX / 4)
        hr_raise(HR_ERR_LIMIT, "too many trees or transitions to number");
    /* Even a layer without children points into this array. */
    layers->children.at = hr_grow(layers->pool, layers->children.at, layers->children.count,
                                  &layers->children.capacity, sizeof *layers->children.at);
    size_t slot_count = layers->slots ? 2 * layers->slot_count : 32;
    layers->slots = HR_ARRAY(layers->pool, uint32_t, slot_count);
    layers->slot_count = slot_count;
    HR_EACH (id, layers)
        *slot_holding(layers, id, 0) = (uint32_t)id + 1;
}

uint32_t hr_layers_add(hr_layers *layers, hr_layer layer)
{
    if (2 * layers->count >= layers->slot_count)
        enlarge_layers(layers);
    uint32_t hash = hash_layer(layer), *slot = probe_layers(layers, layer, hash);
    if (!*slot) {
        hr_layer_entry entry = {layer.symbol, layer.count, (uint32_t)layers->children.count, hash};
        HR_EACH (i, &layer)
            hr_ids_push(layers->pool, &layers->children, layer.children[i]);
        HR_PUSH(layers->pool, layers, entry);
        *slot = (uint32_t)layers->count;
    }
    return *slot - 1;
}

uint32_t hr_layers_find(const hr_layers *layers, hr_layer layer)
{
    return layers->slots ? *probe_layers(layers, layer, hash_layer(layer)) - 1 : HR_NO_ID;
}

void hr_layers_cut(hr_layers *layers, size_t count)
{
    while (layers->count > count) {
        size_t id = --layers->count;
        *slot_holding(layers, id, id + 1) = 0;
        layers->children.count = layers->at[id].first;
    }
}

static int compare_numbers(const void *a, const void *b)
{
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

void hr_ids_sort(uint32_t *ids, size_t count)
{
    /* Most lists are the few children of one node, and nearly in order. */
    if (count > 24) {
        hr_sort(ids, count, sizeof *ids, compare_numbers);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint32_t id = ids[i];
        size_t at = i;
        for (; at > 0 && ids[at - 1] > id; at--)
            ids[at] = ids[at - 1];
        ids[at] = id;
    }
}

void hr_ids_reverse(uint32_t *ids, size_t count)
{
    for (size_t low = 0, high = count; low + 1 < high; low++, high--) {
        uint32_t id = ids[low];
        ids[low] = ids[high - 1];
        ids[high - 1] = id;
    }
}
