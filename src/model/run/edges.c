/* SPDX-License-Identifier: MIT */
/* The edges of states.h: each is a derivative, taken once. */
#include "model/run/states.h"
#include "pattern/derive.h"
#include "value/value.h"

struct step {
    hr_states *states;
    hr_move move;
    uint32_t number;
    const void *subject;
};

static bool has_rule(const hr_run_state *state, uint32_t rule)
{
    size_t low = 0, high = state->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (state->at[middle].rule < rule)
            low = middle + 1;
        else
            high = middle;
    }
    return low < state->count && state->at[low].rule == rule;
}

static bool passed_test(const hr_states *states, const hr_pattern *leaf)
{
    const hr_model *model = states->symbols->model;
    uint32_t value = hr_leaf_class_index(model, leaf);
    return states->verdicts[value] || hr_value_is_any(model->values.at[value]);
}

static bool step_fits(void *user, const hr_pattern *leaf)
{
    const struct step *step = user;
    if (step->move == HR_MOVE_CHILD)
        return leaf->kind == HR_SYMBOL && has_rule(step->subject, leaf->index);
    if (step->move == HR_MOVE_TEXT)
        return leaf->kind == HR_TEXT || (leaf->kind == HR_VALUE && passed_test(step->states, leaf));
    return hr_leaf_takes(step->states->symbols, leaf, HR_ATTRIBUTE, step->subject) &&
           passed_test(step->states, leaf);
}

static unsigned refusals_of(const hr_states *states, uint32_t rule)
{
    const hr_model *model = states->symbols->model;
    return rule < model->rules.count ? model->rules.at[rule].refuses : 0;
}

static const hr_pattern *step_over_text(struct step *step, const hr_candidate *candidate)
{
    hr_patterns *store = step->states->store;
    bool droppable = step->number == HR_RUN_EMPTY ||
                     (step->number != HR_RUN_SOLID &&
                      !(refusals_of(step->states, candidate->rule) & HR_REFUSES_SPACE));
    if (droppable && step->number == HR_RUN_BESIDE)
        return candidate->rest;
    const hr_pattern *matched = hr_derive_child(store, candidate->rest, step_fits, step);
    /* A run that is all the element holds is the last step, so only the end matters. */
    return droppable && !matched->nullable ? candidate->rest : matched;
}

static const hr_pattern *step_candidate(hr_states *states, const hr_candidate *candidate,
                                        const void *argument)
{
    struct step step = *(const struct step *)argument;
    bool dies;
    switch (step.move) {
    case HR_MOVE_CHILD:
        return hr_derive_child(states->store, candidate->rest, step_fits, &step);
    case HR_MOVE_ATTRIBUTE:
        return hr_derive_attribute(states->store, candidate->rest, step_fits, &step);
    case HR_MOVE_TEXT:
        return step_over_text(&step, candidate);
    case HR_MOVE_AGAIN:
        dies = hr_symbol_list_has(&hr_states_plan(states, candidate->rule)->once, step.subject);
        break;
    case HR_MOVE_MARKUP:
        dies = refusals_of(states, candidate->rule) & step.number;
        break;
    default:
        dies = candidate->rule == step.number;
    }
    return dies ? hr_nothing(states->store) : candidate->rest;
}

static void gather_first(hr_states *states, const hr_run_state *state)
{
    states->leaves.count = 0;
    HR_EACH (i, state)
        hr_pattern_first(states->pool, state->at[i].rest, &states->leaves);
}

static void add_test(hr_states *states, hr_edge *edge, const hr_pattern *leaf)
{
    const hr_model *model = states->symbols->model;
    uint32_t value = hr_leaf_class_index(model, leaf);
    HR_EACH (i, &edge->tests)
        if (edge->tests.at[i] == value)
            return;
    if (!hr_value_is_any(model->values.at[value]))
        HR_PUSH(states->pool, &edge->tests, value);
}

static void add_attribute_tests(hr_states *states, hr_edge *edge, const hr_pattern *pattern,
                                const hr_name_symbol *symbol)
{
    if (hr_leaf_takes(states->symbols, pattern, HR_ATTRIBUTE, symbol))
        add_test(states, edge, pattern);
    HR_EACH (i, pattern)
        if (pattern->parts[i]->has_attributes)
            add_attribute_tests(states, edge, pattern->parts[i], symbol);
}

static void plan_edge(hr_run_state *state, hr_edge *edge, const struct step *step)
{
    hr_states *states = step->states;
    if (step->move == HR_MOVE_OPEN) {
        gather_first(states, state);
        edge->outcome.target = hr_state_of_element(states, &states->leaves, step->subject);
        HR_EACH (i, state) {
            const hr_plan *plan = hr_states_plan(states, state->at[i].rule);
            edge->counted |= hr_symbol_list_has(&plan->once, step->subject) ||
                             hr_symbol_list_has(&plan->required, step->subject);
        }
    } else if (step->move == HR_MOVE_ATTRIBUTE) {
        HR_EACH (i, state)
            add_attribute_tests(states, edge, state->at[i].rest, step->subject);
    } else if (step->move == HR_MOVE_TEXT) {
        gather_first(states, state);
        HR_EACH (i, &states->leaves)
            if (states->leaves.at[i]->kind == HR_VALUE)
                add_test(states, edge, states->leaves.at[i]);
    }
    if (step->move != HR_MOVE_OPEN && edge->tests.count == 0)
        edge->outcome.target = hr_state_map(states, state, step_candidate, step);
}

static void enlarge_edges(hr_states *states, hr_run_state *state)
{
    hr_edge **old = state->edges;
    size_t size = (size_t)state->edge_mask + 1;
    state->edges = HR_ARRAY(states->pool, hr_edge *, 4 * size);
    state->edge_mask = (uint32_t)(4 * size - 1);
    for (size_t i = 0; i < size; i++)
        if (old[i])
            *hr_edge_slot(state, old[i]->key) = old[i];
}

hr_edge *hr_edge_add(hr_states *states, hr_run_state *state, hr_move move, uint32_t number,
                     const void *subject)
{
    hr_edge *edge = HR_NEW(states->pool, hr_edge);
    edge->key = hr_edge_key(move, number);
    plan_edge(state, edge, &(struct step){states, move, number, subject});
    if (2 * state->edge_count > state->edge_mask)
        enlarge_edges(states, state);
    state->edge_count++;
    if (move == HR_MOVE_TEXT && number == HR_RUN_SOLID)
        state->solid = edge;
    return *hr_edge_slot(state, edge->key) = edge;
}

hr_run_state *hr_edge_follow_verdicts(hr_states *states, const hr_run_state *state, hr_edge *edge,
                                      const hr_name_symbol *symbol)
{
    hr_answer_tree *outcome = &edge->outcome;
    HR_EACH (i, &edge->tests) {
        bool verdict = states->verdicts[edge->tests.at[i]];
        if (!outcome->after[verdict])
            outcome->after[verdict] = HR_NEW(states->pool, hr_answer_tree);
        outcome = outcome->after[verdict];
    }
    if (!outcome->target)
        outcome->target = hr_state_map(
            states, state, step_candidate,
            &(struct step){states, (hr_move)(edge->key & 7), (uint32_t)(edge->key >> 3), symbol});
    if (edge->tests.count == 1 && outcome == edge->outcome.after[true]) {
        edge->sole_test = hr_tester_of(states->symbols, edge->tests.at[0]);
        edge->sole_target = outcome->target;
    }
    return outcome->target;
}

hr_run_state *hr_edge_follow(hr_states *states, const hr_run_state *state, hr_edge *edge,
                             const hr_name_symbol *symbol, const char *value, size_t length)
{
    HR_EACH (i, &edge->tests) {
        uint32_t test = edge->tests.at[i];
        states->verdicts[test] = hr_tester_accepts(hr_tester_of(states->symbols, test), value,
                                                   length, states->symbols->scope);
    }
    return hr_edge_follow_verdicts(states, state, edge, symbol);
}
