/* SPDX-License-Identifier: MIT */
/* The way back is that of Brüggemann-Klein and Wood, "One-unambiguous regular languages". */
#include "export/machine.h"

#include "automaton/dfa.h"
#include "export/export_tree.h"
#include "pattern/derive.h"

enum {
    MAX_TRANSITIONS = 40000,
    MAX_STATE_LEAVES = 5000
};

static bool is_leaf(void *user, const hr_pattern *leaf)
{
    return leaf == user;
}

static hr_machine *blank_machine(hr_pool *pool, size_t states, hr_pattern_list letters)
{
    hr_machine *machine = HR_NEW(pool, hr_machine);
    *machine = (hr_machine){states, letters, HR_ARRAY(pool, uint32_t, states * letters.count),
                            HR_ARRAY(pool, bool, states)};
    return machine;
}

static const hr_machine *without_dead_state(hr_pool *pool, const hr_dfa *dfa,
                                            hr_pattern_list letters)
{
    const hr_word **completions = hr_dfa_completions(pool, dfa);
    uint32_t *numbers = HR_ARRAY(pool, uint32_t, dfa->states), count = 0;
    for (size_t i = 0; i < dfa->states; i++)
        numbers[i] = completions[i] ? count++ : HR_NO_STATE;
    hr_machine *machine = blank_machine(pool, count, letters);
    for (size_t i = 0; i < dfa->states; i++) {
        if (numbers[i] == HR_NO_STATE)
            continue;
        machine->accepting[numbers[i]] = dfa->accepting[i];
        HR_EACH (j, &letters)
            machine->next[numbers[i] * letters.count + j] =
                numbers[dfa->next[i * dfa->letters + j]];
    }
    return machine;
}

const hr_machine *hr_machine_new(hr_pool *pool, hr_patterns *store, const hr_pattern *pattern,
                                 size_t max_states)
{
    hr_pattern_list letters = {0}, states = {0};
    for (hr_pattern_kind kind = HR_TEXT; kind <= HR_SYMBOL; kind++) {
        hr_pattern_list leaves = hr_pattern_distinct(pool, pattern, kind);
        HR_EACH (i, &leaves)
            HR_PUSH(pool, &letters, leaves.at[i]);
    }
    hr_map numbers = {0};
    hr_word next = {0};
    HR_PUSH(pool, &states, pattern);
    hr_map_slot(pool, &numbers, pattern->id)->number = 1;
    HR_EACH (i, &states) {
        if (states.count > max_states || next.count > MAX_TRANSITIONS ||
            (i > 0 && hr_written_leaves(states.at[i], MAX_STATE_LEAVES) > MAX_STATE_LEAVES))
            return NULL;
        HR_EACH (j, &letters) {
            const hr_pattern *rest =
                hr_derive_child(store, states.at[i], is_leaf, (void *)letters.at[j]);
            hr_slot *number = hr_map_slot(pool, &numbers, rest->id);
            if (!number->number) {
                HR_PUSH(pool, &states, rest);
                number->number = states.count;
            }
            HR_PUSH(pool, &next, (uint32_t)number->number - 1);
        }
    }
    hr_dfa dfa = {states.count, letters.count, next.at, HR_ARRAY(pool, bool, states.count)};
    HR_EACH (i, &states)
        dfa.accepting[i] = states.at[i]->nullable;
    return without_dead_state(pool, hr_dfa_minimise(pool, &dfa), letters);
}

/* An orbit is a set of states that can all reach each other. Its gates are those of them that
 * accept or lead out of it. */
struct solver {
    hr_pool *pool;
    hr_patterns *store;
    size_t max_leaves;
    const hr_machine *machine;
    bool *reaches;              /* [from * states + to], in one step or more */
    const hr_pattern **answers; /* by state */
};

static uint32_t step(const hr_machine *machine, size_t state, size_t letter)
{
    return machine->next[state * machine->letters.count + letter];
}

static struct solver *new_solver(const struct solver *like, const hr_machine *machine)
{
    size_t states = machine->states;
    struct solver *solver = hr_copy(like->pool, like, 1, sizeof *like);
    solver->machine = machine;
    solver->reaches = HR_ARRAY(like->pool, bool, states *states);
    solver->answers = HR_ARRAY(like->pool, const hr_pattern *, states);
    uint32_t *queue = HR_ARRAY(like->pool, uint32_t, states + 1);
    for (uint32_t from = 0; from < states; from++) {
        bool *reached = &solver->reaches[from * states];
        queue[0] = from;
        for (size_t done = 0, queued = 1; done < queued; done++) {
            HR_EACH (letter, &machine->letters) {
                uint32_t to = step(machine, queue[done], letter);
                if (to != HR_NO_STATE && !reached[to]) {
                    reached[to] = true;
                    queue[queued++] = to;
                }
            }
        }
    }
    return solver;
}

static bool same_orbit(const struct solver *solver, size_t a, size_t b)
{
    size_t states = solver->machine->states;
    return a == b ||
           (b != HR_NO_STATE && solver->reaches[a * states + b] && solver->reaches[b * states + a]);
}

static uint32_t step_out(const struct solver *solver, size_t state, size_t letter)
{
    uint32_t to = step(solver->machine, state, letter);
    return same_orbit(solver, state, to) ? HR_NO_STATE : to;
}

static bool is_gate(const struct solver *solver, size_t state)
{
    HR_EACH (letter, &solver->machine->letters)
        if (step_out(solver, state, letter) != HR_NO_STATE)
            return true;
    return solver->machine->accepting[state];
}

/* The gates of the state's orbit, or none if they do not all behave alike. */
static hr_word find_gates(const struct solver *solver, size_t state)
{
    const hr_machine *machine = solver->machine;
    hr_word gates = {0};
    for (uint32_t other = 0; other < machine->states; other++) {
        if (!same_orbit(solver, state, other) || !is_gate(solver, other))
            continue;
        HR_PUSH(solver->pool, &gates, other);
        bool alike = machine->accepting[other] == machine->accepting[gates.at[0]];
        HR_EACH (letter, &machine->letters)
            alike &= step_out(solver, other, letter) == step_out(solver, gates.at[0], letter);
        if (!alike)
            return (hr_word){0};
    }
    return gates;
}

static const hr_pattern *solve(struct solver *solver, size_t state);

/* A letter, then the language of the state that `targets` gives for it. */
static const hr_pattern *onward(struct solver *solver, uint32_t *targets)
{
    const hr_pattern_list *letters = &solver->machine->letters;
    hr_pattern_list ways = {0};
    HR_EACH (i, letters) {
        uint32_t target = targets[i];
        if (target == HR_NO_STATE)
            continue;
        hr_pattern_list firsts = {0};
        for (size_t j = i; j < letters->count; j++) {
            if (targets[j] == target) {
                HR_PUSH(solver->pool, &firsts, letters->at[j]);
                targets[j] = HR_NO_STATE;
            }
        }
        const hr_pattern *rest = solve(solver, target);
        if (!rest)
            return NULL;
        const hr_pattern *first =
            hr_pattern_join(solver->store, HR_CHOICE, firsts.at, firsts.count);
        HR_PUSH(solver->pool, &ways, hr_pattern_pair(solver->store, HR_SEQUENCE, first, rest));
    }
    return hr_pattern_join(solver->store, HR_CHOICE, ways.at, ways.count);
}

/* From the state to a gate, within the orbit. A letter that takes every gate to the same state
 * begins another round; without those steps the orbit must fall apart. */
static const hr_pattern *within_orbit(struct solver *solver, size_t state, const hr_word *gates)
{
    const hr_machine *machine = solver->machine;
    size_t letters = machine->letters.count;
    if (!solver->reaches[state * machine->states + state])
        return hr_empty(solver->store);
    hr_machine *cut = blank_machine(solver->pool, machine->states, machine->letters);
    for (size_t i = 0; i < machine->states * letters; i++)
        cut->next[i] =
            same_orbit(solver, state, i / letters) && same_orbit(solver, state, machine->next[i])
                ? machine->next[i]
                : HR_NO_STATE;
    uint32_t *again = HR_ARRAY(solver->pool, uint32_t, letters);
    bool some = false;
    for (size_t letter = 0; letter < letters; letter++) {
        again[letter] = step(cut, gates->at[0], letter);
        HR_EACH (i, gates)
            if (step(cut, gates->at[i], letter) != again[letter])
                again[letter] = HR_NO_STATE;
        some |= again[letter] != HR_NO_STATE;
        for (size_t i = 0; i < gates->count && again[letter] != HR_NO_STATE; i++)
            cut->next[gates->at[i] * letters + letter] = HR_NO_STATE;
    }
    HR_EACH (i, gates)
        cut->accepting[gates->at[i]] = true;
    struct solver *inner = some ? new_solver(solver, cut) : NULL;
    const hr_pattern *first = inner ? solve(inner, state) : NULL;
    const hr_pattern *round = first ? onward(inner, again) : NULL;
    return round ? hr_pattern_pair(solver->store, HR_SEQUENCE, first,
                                   hr_repeat(solver->store, round, 0, HR_UNBOUNDED))
                 : NULL;
}

static const hr_pattern *solve(struct solver *solver, size_t state)
{
    if (solver->answers[state])
        return solver->answers[state];
    hr_word gates = find_gates(solver, state);
    const hr_pattern *inside = gates.count ? within_orbit(solver, state, &gates) : NULL;
    if (!inside)
        return NULL;
    uint32_t *targets = HR_ARRAY(solver->pool, uint32_t, solver->machine->letters.count);
    HR_EACH (letter, &solver->machine->letters)
        targets[letter] = step_out(solver, gates.at[0], letter);
    const hr_pattern *beyond = onward(solver, targets);
    if (!beyond)
        return NULL;
    beyond = hr_repeat(solver->store, beyond, !solver->machine->accepting[gates.at[0]], 1);
    const hr_pattern *whole = hr_pattern_pair(solver->store, HR_SEQUENCE, inside, beyond);
    if (hr_written_leaves(whole, solver->max_leaves) > solver->max_leaves)
        return NULL;
    return solver->answers[state] = whole;
}

const hr_pattern *hr_machine_pattern(hr_pool *pool, hr_patterns *store, const hr_machine *machine,
                                     size_t max_leaves)
{
    struct solver like = {.pool = pool, .store = store, .max_leaves = max_leaves};
    return solve(new_solver(&like, machine), 0);
}
