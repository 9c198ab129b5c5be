/* SPDX-License-Identifier: MIT */
#include "automaton/automaton.h"

/* The hash tells whether the tree's number has been given to another since the forest was cut. */
struct hr_run_memo {
    uint64_t hash;
    hr_state state;
    bool known;
};

hr_automaton *hr_ta_new(hr_pool *pool, const hr_shape *shape)
{
    hr_automaton *automaton = HR_NEW(pool, hr_automaton);
    *automaton = (hr_automaton){.pool = pool, .shape = shape, .layers = {.pool = pool}};
    return automaton;
}

hr_automaton *hr_ta_copy(hr_pool *pool, const hr_automaton *automaton)
{
    hr_automaton *copy = hr_ta_new(pool, automaton->shape);
    HR_EACH (state, &automaton->outputs)
        hr_ta_add_state(copy, automaton->outputs.at[state]);
    HR_EACH (id, &automaton->layers)
        if (automaton->targets.at[id] != HR_DEAD)
            hr_ta_set(copy, hr_layers_get(&automaton->layers, id), automaton->targets.at[id]);
    return copy;
}

hr_state hr_ta_add_state(hr_automaton *automaton, hr_output output)
{
    hr_ids_push(automaton->pool, &automaton->outputs, output);
    return (hr_state)automaton->outputs.count - 1;
}

uint32_t hr_ta_set(hr_automaton *automaton, hr_layer layer, hr_state target)
{
    /* Room first, so that running out of memory leaves no layer without a target. */
    hr_ids_push(automaton->pool, &automaton->targets, HR_DEAD);
    automaton->targets.count--;
    uint32_t id = hr_layers_add(&automaton->layers, layer);
    automaton->targets.count = automaton->layers.count;
    automaton->targets.at[id] = target;
    return id;
}

hr_state hr_ta_step(const hr_automaton *automaton, hr_layer layer)
{
    uint32_t id = hr_layers_find(&automaton->layers, layer);
    return id == HR_NO_ID ? HR_DEAD : automaton->targets.at[id];
}

size_t hr_ta_size(const hr_automaton *automaton, hr_pool *scratch)
{
    size_t stored = automaton->outputs.count;
    hr_layer_walk walk = {.shape = automaton->shape, .pool = scratch};
    for (size_t n = 0; n <= stored; n++)
        for (hr_walk_layers(&walk, n); hr_next_layer(&walk);)
            if (hr_ta_step(automaton, walk.layer) == HR_DEAD)
                return stored + 1;
    return stored;
}

hr_state *hr_ta_run_all(hr_pool *pool, const hr_automaton *automaton, const hr_subtrees *set)
{
    hr_state *states = HR_ARRAY(pool, hr_state, set->count);
    hr_ids buffer = {0};
    HR_EACH (i, set)
        states[i] = hr_ta_step(
            automaton, hr_shape_map(automaton->shape, set->layers[i], states, pool, &buffer));
    return states;
}

static bool is_remembered(const hr_runner *runner, hr_tree tree)
{
    const struct hr_run_memo *memo = &runner->memos.at[tree];
    return memo->known && memo->hash == runner->forest->facts.at[tree].hash;
}

/* Gives the tree its state if its children have theirs, and otherwise stacks those. */
static bool settle_tree(hr_runner *runner, hr_tree tree)
{
    hr_layer layer = hr_forest_layer(runner->forest, tree);
    runner->buffer.count = 0;
    HR_EACH (i, &layer) {
        hr_tree child = layer.children[i];
        if (is_remembered(runner, child))
            hr_ids_push(runner->pool, &runner->buffer, runner->memos.at[child].state);
        else
            hr_ids_push(runner->pool, &runner->stack, child);
    }
    if (runner->buffer.count < layer.count)
        return false;
    const hr_automaton *automaton = runner->automaton;
    hr_state state =
        hr_ta_step(automaton, hr_shape_layer(automaton->shape, layer.symbol, &runner->buffer));
    runner->memos.at[tree] = (struct hr_run_memo){runner->forest->facts.at[tree].hash, state, true};
    return true;
}

hr_state hr_ta_run(hr_runner *runner, hr_tree tree)
{
    while (runner->memos.count <= tree)
        HR_PUSH(runner->pool, &runner->memos, (struct hr_run_memo){0});
    runner->stack.count = 0;
    hr_ids_push(runner->pool, &runner->stack, tree);
    while (runner->stack.count > 0) {
        hr_tree top = runner->stack.at[runner->stack.count - 1];
        if (is_remembered(runner, top) || settle_tree(runner, top))
            runner->stack.count--;
    }
    return runner->memos.at[tree].state;
}

hr_automaton *hr_ta_rename(hr_pool *pool, const hr_automaton *automaton, const hr_state *renamed,
                           size_t count)
{
    hr_automaton *result = hr_ta_new(pool, automaton->shape);
    result->outputs = (hr_ids){HR_ARRAY(pool, hr_output, count), count, count};
    HR_EACH (state, &automaton->outputs)
        if (renamed[state] != HR_DEAD)
            result->outputs.at[renamed[state]] = automaton->outputs.at[state];
    hr_ids buffer = {0};
    HR_EACH (id, &automaton->layers) {
        hr_state target = automaton->targets.at[id];
        bool kept = target != HR_DEAD && renamed[target] != HR_DEAD;
        hr_layer layer = hr_layers_get(&automaton->layers, id);
        HR_EACH (i, &layer)
            kept = kept && renamed[layer.children[i]] != HR_DEAD;
        if (kept)
            hr_ta_set(result, hr_shape_map(result->shape, layer, renamed, pool, &buffer),
                      renamed[target]);
    }
    return result;
}
