/* SPDX-License-Identifier: MIT */
#include "model/run/states.h"

#include "base/hash.h"
#include "pattern/derive.h"

hr_states *hr_states_new(hr_pool *parent, hr_symbols *symbols)
{
    hr_pool *pool = hr_pool_new(parent);
    hr_states *states = HR_NEW(pool, hr_states);
    states->pool = pool;
    states->symbols = symbols;
    states->store = hr_patterns_new(pool);
    states->plans = HR_ARRAY(pool, hr_plan, symbols->model->rules.count + 1);
    states->verdicts = HR_ARRAY(pool, bool, symbols->model->values.count);
    return states;
}

const hr_plan *hr_states_plan(hr_states *states, uint32_t rule)
{
    const hr_model *model = states->symbols->model;
    if (!states->plans[rule].content)
        states->plans[rule] =
            hr_plan_make(states->pool, states->store, states->symbols,
                         rule < model->rules.count ? model->rules.at[rule].content : model->start);
    return &states->plans[rule];
}

static bool is_being_built(const hr_states *states, const hr_run_state *state)
{
    if (state->count != states->building.count)
        return false;
    HR_EACH (i, state)
        if (state->at[i].rule != states->building.at[i].rule ||
            state->at[i].rest != states->building.at[i].rest)
            return false;
    return true;
}

static hr_run_state *intern_state(hr_states *states)
{
    uint64_t hash = 0;
    HR_EACH (i, &states->building) {
        const hr_candidate *candidate = &states->building.at[i];
        hash = hr_hash_mix(hash, (uint64_t)candidate->rule << 32 | candidate->rest->id);
    }
    hr_slot *slot = hr_map_slot(states->pool, &states->by_hash, hash);
    for (hr_run_state *known = slot->pointer; known; known = known->same_hash)
        if (is_being_built(states, known))
            return known;

    hr_run_state *state = HR_NEW(states->pool, hr_run_state);
    state->count = (uint32_t)states->building.count;
    state->id = states->count++;
    state->at = hr_copy(states->pool, states->building.at, state->count, sizeof *state->at);
    state->edge_mask = 3;
    state->edges = HR_ARRAY(states->pool, hr_edge *, state->edge_mask + 1);
    const hr_model *model = states->symbols->model;
    HR_EACH (i, state) {
        uint32_t rule = state->at[i].rule;
        state->refuses |= rule < model->rules.count ? model->rules.at[rule].refuses : 0;
        const hr_plan *plan = hr_states_plan(states, rule);
        state->has_required |= plan->required.count > 0;
        state->attributes_decide |= plan->attributes_decide || state->count > 1;
    }
    state->same_hash = slot->pointer;
    return slot->pointer = state;
}

static void add_candidate(hr_states *states, uint32_t rule, const hr_pattern *rest)
{
    if (rest->kind != HR_NOTHING)
        HR_PUSH(states->pool, &states->building, (hr_candidate){rule, rest});
}

hr_run_state *hr_state_of_document(hr_states *states, const hr_pattern *start)
{
    states->building.count = 0;
    add_candidate(states, (uint32_t)states->symbols->model->rules.count,
                  hr_pattern_map(states->store, start, NULL, NULL));
    return intern_state(states);
}

static int compare_candidates(const void *a, const void *b)
{
    uint32_t x = ((const hr_candidate *)a)->rule, y = ((const hr_candidate *)b)->rule;
    return (x > y) - (x < y);
}

hr_run_state *hr_state_of_element(hr_states *states, const hr_pattern_list *leaves,
                                  const hr_name_symbol *symbol)
{
    states->building.count = 0;
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        if (hr_leaf_takes(states->symbols, leaf, HR_SYMBOL, symbol))
            add_candidate(states, leaf->index, hr_states_plan(states, leaf->index)->content);
    }
    hr_candidate *all = states->building.at;
    hr_sort(all, states->building.count, sizeof *all, compare_candidates);
    size_t kept = 0;
    HR_EACH (i, &states->building)
        if (kept == 0 || all[kept - 1].rule != all[i].rule)
            all[kept++] = all[i];
    states->building.count = kept;
    return intern_state(states);
}

hr_run_state *hr_state_map(hr_states *states, const hr_run_state *state, hr_candidate_map *map,
                           const void *argument)
{
    states->building.count = 0;
    HR_EACH (i, state)
        add_candidate(states, state->at[i].rule, map(states, &state->at[i], argument));
    return intern_state(states);
}

static const hr_pattern *close_candidate(hr_states *states, const hr_candidate *candidate,
                                         const void *unused)
{
    (void)unused;
    return hr_derive_close(states->store, candidate->rest);
}

hr_run_state *hr_state_close(hr_states *states, hr_run_state *state)
{
    return state->closed = hr_state_map(states, state, close_candidate, NULL);
}

static const hr_pattern *end_candidate(hr_states *states, const hr_candidate *candidate,
                                       const void *unused)
{
    (void)unused;
    return candidate->rest->nullable ? hr_empty(states->store) : hr_nothing(states->store);
}

hr_run_state *hr_state_end(hr_states *states, hr_run_state *state)
{
    return state->ended = hr_state_map(states, state, end_candidate, NULL);
}
