/* SPDX-License-Identifier: MIT */
#include "automaton/automaton.h"

/* By state: the transitions that have it as a child, once for each time, or that lead to it. */
static hr_ids *transitions_by_state(hr_pool *pool, const hr_automaton *automaton, bool by_target)
{
    hr_ids *lists = HR_ARRAY(pool, hr_ids, automaton->outputs.count);
    HR_EACH (id, &automaton->layers) {
        hr_state target = automaton->targets.at[id];
        hr_layer layer = hr_layers_get(&automaton->layers, id);
        if (target != HR_DEAD && by_target)
            hr_ids_push(pool, &lists[target], (uint32_t)id);
        else if (target != HR_DEAD)
            HR_EACH (i, &layer)
                hr_ids_push(pool, &lists[layer.children[i]], (uint32_t)id);
    }
    return lists;
}

typedef struct state_queue {
    hr_pool *pool;
    hr_ids order;
    bool *seen;
} state_queue;

static void enqueue_state(state_queue *queue, hr_state state)
{
    if (state != HR_DEAD && !queue->seen[state]) {
        queue->seen[state] = true;
        hr_ids_push(queue->pool, &queue->order, state);
    }
}

/* Also leaves in `missing`, by transition, how many of its children no tree reaches. */
static state_queue reachable_states(hr_pool *pool, const hr_automaton *automaton, uint32_t *missing)
{
    state_queue queue = {.pool = pool, .seen = HR_ARRAY(pool, bool, automaton->outputs.count)};
    const hr_ids *uses = transitions_by_state(pool, automaton, false);
    HR_EACH (id, &automaton->layers) {
        missing[id] = automaton->layers.at[id].count;
        if (missing[id] == 0)
            enqueue_state(&queue, automaton->targets.at[id]);
    }
    HR_EACH (i, &queue.order) {
        const hr_ids *list = &uses[queue.order.at[i]];
        HR_EACH (j, list)
            if (--missing[list->at[j]] == 0)
                enqueue_state(&queue, automaton->targets.at[list->at[j]]);
    }
    return queue;
}

static const bool *useful_states(hr_pool *pool, const hr_automaton *automaton,
                                 const hr_ids *reachable, const uint32_t *missing)
{
    state_queue queue = {.pool = pool, .seen = HR_ARRAY(pool, bool, automaton->outputs.count)};
    const hr_ids *sources = transitions_by_state(pool, automaton, true);
    HR_EACH (i, reachable)
        if (automaton->outputs.at[reachable->at[i]] != 0)
            enqueue_state(&queue, reachable->at[i]);
    HR_EACH (i, &queue.order) {
        const hr_ids *list = &sources[queue.order.at[i]];
        HR_EACH (j, list) {
            hr_layer layer = hr_layers_get(&automaton->layers, list->at[j]);
            for (size_t k = 0; k < layer.count && missing[list->at[j]] == 0; k++)
                enqueue_state(&queue, layer.children[k]);
        }
    }
    return queue.seen;
}

hr_automaton *hr_ta_trim(hr_pool *pool, const hr_automaton *automaton)
{
    hr_pool *scratch = hr_pool_new(pool);
    uint32_t *missing = HR_ARRAY(scratch, uint32_t, automaton->layers.count);
    hr_ids reachable = reachable_states(scratch, automaton, missing).order;
    const bool *useful = useful_states(scratch, automaton, &reachable, missing);
    hr_state *renamed = HR_ARRAY(scratch, hr_state, automaton->outputs.count), count = 0;
    HR_EACH (state, &automaton->outputs)
        renamed[state] = useful[state] ? count++ : HR_DEAD;
    hr_automaton *trimmed = hr_ta_rename(pool, automaton, renamed, count);
    hr_pool_free(scratch);
    return trimmed;
}
