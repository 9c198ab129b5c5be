/* SPDX-License-Identifier: MIT */
/* Moore's refinement. Two states stay together while every one-level context with one hole takes
 * them to one block. Only stored transitions are looked at: after trimming, no stored state is like
 * the dead one. Sets of contexts are compared by 64-bit hashes. */
#include "automaton/automaton.h"

#include "base/hash.h"
#include "base/map.h"

/* A one-level context, and where it takes a state. */
typedef struct state_use {
    uint64_t context;
    hr_state state, target;
} state_use;

typedef struct use_list {
    hr_pool *pool;
    const hr_shape *shape;
    HR_VEC(state_use) uses;
    size_t first; /* of the current transition's uses */
    hr_ids buffer;
} use_list;

/* The layer, normalised, with `child` at the index `at`, which may be one past the end. */
static hr_layer with_child(use_list *list, hr_layer layer, size_t at, uint32_t child)
{
    list->buffer.count = 0;
    HR_EACH (i, &layer)
        hr_ids_push(list->pool, &list->buffer, i == at ? child : layer.children[i]);
    if (at == layer.count)
        hr_ids_push(list->pool, &list->buffer, child);
    return hr_shape_layer(list->shape, layer.symbol, &list->buffer);
}

static void add_use(use_list *list, hr_layer layer, size_t at, hr_state state, hr_state target)
{
    hr_layer context = with_child(list, layer, at, HR_NO_ID);
    uint64_t hash = hr_hash_mix(0, context.symbol);
    HR_EACH (i, &context)
        hash = hr_hash_mix(hash, context.children[i]);
    /* Under a shape's equations, several places can be one context. */
    for (size_t i = list->first; i < list->uses.count; i++)
        if (list->uses.at[i].context == hash && list->uses.at[i].state == state)
            return;
    HR_PUSH(list->pool, &list->uses, (state_use){hash, state, target});
}

static void add_uses(use_list *list, hr_layer layer, hr_state target)
{
    list->first = list->uses.count;
    bool grows = hr_shape_admits(list->shape, layer.symbol, (size_t)layer.count + 1);
    HR_EACH (i, &layer) {
        hr_state state = layer.children[i];
        add_use(list, layer, i, state, target);
        /* Where one more copy of a child collapses, the whole layer is a context for it too. */
        if (grows && with_child(list, layer, layer.count, state).count == layer.count)
            add_use(list, layer, layer.count, state, target);
    }
}

/* Numbers the distinct signatures in `block`, and returns how many there are. */
static size_t number_blocks(hr_pool *pool, const uint64_t *signatures, size_t count,
                            hr_state *block)
{
    hr_map numbers = {0};
    for (size_t state = 0; state < count; state++) {
        hr_slot *slot = hr_map_slot(pool, &numbers, signatures[state]);
        if (!slot->number)
            slot->number = numbers.count;
        block[state] = (hr_state)slot->number - 1;
    }
    return numbers.count;
}

hr_automaton *hr_ta_minimise(hr_pool *pool, const hr_automaton *automaton)
{
    hr_pool *scratch = hr_pool_new(pool), *round = hr_pool_new(scratch);
    const hr_automaton *trimmed = hr_ta_trim(scratch, automaton);
    use_list list = {.pool = scratch, .shape = trimmed->shape};
    HR_EACH (id, &trimmed->layers)
        add_uses(&list, hr_layers_get(&trimmed->layers, id), trimmed->targets.at[id]);

    size_t states = trimmed->outputs.count, blocks = 0, before;
    hr_state *block = hr_copy(scratch, trimmed->outputs.at, states, sizeof *block);
    uint64_t *signatures = HR_ARRAY(scratch, uint64_t, states);
    do {
        for (size_t state = 0; state < states; state++)
            signatures[state] = hr_hash_mix(1, block[state]);
        HR_EACH (i, &list.uses) {
            const state_use *use = &list.uses.at[i];
            signatures[use->state] += hr_hash_mix(use->context, block[use->target]);
        }
        before = blocks;
        hr_pool_clear(round);
        blocks = number_blocks(round, signatures, states, block);
    } while (blocks > before && blocks < states);

    hr_automaton *minimal = hr_ta_rename(pool, trimmed, block, blocks);
    hr_pool_free(scratch);
    return minimal;
}
