/* SPDX-License-Identifier: MIT */
#include "check/recover.h"

#include "pattern/derive.h"

/* The leaves of one kind and, unless `symbol` is NULL, one name. */
struct leaf_choice {
    hr_validator *validator;
    hr_pattern_kind kind;
    const hr_name_symbol *symbol;
};

static bool is_chosen(void *user, const hr_pattern *leaf)
{
    const struct leaf_choice *choice = user;
    return choice->symbol
               ? hr_leaf_takes(choice->validator->run->symbols, leaf, choice->kind, choice->symbol)
               : leaf->kind == choice->kind;
}

static hr_run_state *recover_by(hr_validator *validator, const hr_run_state *state,
                                hr_candidate_map *map, hr_pattern_kind kind,
                                const hr_name_symbol *symbol)
{
    return hr_state_map(validator->run->states, state, map,
                        &(struct leaf_choice){validator, kind, symbol});
}

static const hr_pattern *take_chosen(hr_states *states, const hr_candidate *candidate,
                                     const void *argument)
{
    struct leaf_choice choice = *(const struct leaf_choice *)argument;
    return (choice.kind == HR_ATTRIBUTE ? hr_derive_attribute : hr_derive_child)(
        states->store, candidate->rest, is_chosen, &choice);
}

hr_run_state *hr_recover_any_value(hr_validator *validator, const hr_run_state *state,
                                   const hr_name_symbol *symbol)
{
    return recover_by(validator, state, take_chosen, symbol ? HR_ATTRIBUTE : HR_VALUE, symbol);
}

hr_run_state *hr_recover_step(hr_validator *validator, const hr_run_state *state,
                              const hr_name_symbol *symbol)
{
    return recover_by(validator, state, take_chosen, HR_SYMBOL, symbol);
}

static const hr_pattern *loosen_leaf(void *user, const hr_pattern *leaf)
{
    const struct leaf_choice *choice = user;
    hr_patterns *store = choice->validator->run->states->store;
    return is_chosen(user, leaf)
               ? hr_repeat(store, leaf, 0, leaf->kind == HR_ATTRIBUTE ? HR_UNBOUNDED : 1)
               : leaf;
}

static const hr_pattern *loosen_chosen(hr_states *states, const hr_candidate *candidate,
                                       const void *argument)
{
    struct leaf_choice choice = *(const struct leaf_choice *)argument;
    return hr_pattern_map(states->store, candidate->rest, loosen_leaf, &choice);
}

hr_run_state *hr_recover_forgive(hr_validator *validator, const hr_run_state *state,
                                 const hr_name_symbol *symbol)
{
    return recover_by(validator, state, loosen_chosen, HR_ATTRIBUTE, symbol);
}

hr_run_state *hr_recover_spare(hr_validator *validator, const hr_run_state *state,
                               const hr_name_symbol *symbol)
{
    return recover_by(validator, state, loosen_chosen, HR_SYMBOL, symbol);
}

static const hr_pattern *either_pattern(hr_patterns *store, const hr_pattern *a,
                                        const hr_pattern *b)
{
    size_t height = hr_patterns_height(store);
    hr_patterns_push(store, a);
    hr_patterns_push(store, b);
    return hr_patterns_join_above(store, HR_CHOICE, height, true);
}

/* Readings multiply with each fault. Past this many, no more are added. */
#define MOST_READINGS 32

static bool has_many_readings(const hr_pattern *pattern)
{
    const hr_pattern *inner =
        pattern->kind == HR_REPEAT && pattern->max == 1 ? pattern->parts[0] : pattern;
    return inner->kind == HR_CHOICE && inner->count > MOST_READINGS;
}

static const hr_pattern *add_reading(hr_states *states, const hr_candidate *candidate,
                                     const void *argument)
{
    const hr_run_state *other = argument;
    for (size_t i = 0; i < other->count && !has_many_readings(candidate->rest); i++)
        if (other->at[i].rule == candidate->rule)
            return either_pattern(states->store, candidate->rest, other->at[i].rest);
    return candidate->rest;
}

hr_run_state *hr_recover_either(hr_validator *validator, const hr_run_state *state,
                                const hr_run_state *other)
{
    return hr_state_map(validator->run->states, state, add_reading, other);
}

static const hr_pattern *pass_stray(hr_states *states, const hr_candidate *candidate,
                                    const void *argument)
{
    if (has_many_readings(candidate->rest))
        return candidate->rest;
    const hr_pattern *both =
        either_pattern(states->store, candidate->rest, take_chosen(states, candidate, argument));
    return has_many_readings(both) ? candidate->rest : both;
}

hr_run_state *hr_recover_stray(hr_validator *validator, const hr_run_state *state,
                               const hr_name_symbol *symbol)
{
    return recover_by(validator, state, pass_stray, HR_SYMBOL, symbol);
}

static bool has_chosen(struct leaf_choice *choice, const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        if (has_chosen(choice, pattern->parts[i]))
            return true;
    return is_chosen(choice, pattern);
}

/* The first part that holds a chosen leaf; the pattern must have one. */
static size_t first_chosen(struct leaf_choice *choice, const hr_pattern *pattern)
{
    size_t at = 0;
    while (!has_chosen(choice, pattern->parts[at]))
        at++;
    return at;
}

void hr_recover_wanted(hr_validator *validator, const hr_pattern *pattern, hr_pattern_list *leaves)
{
    if (pattern->nullable)
        return;
    if (hr_pattern_is_leaf(pattern))
        HR_PUSH(validator->scratch, leaves, pattern);
    HR_EACH (i, pattern)
        hr_recover_wanted(validator, pattern->parts[i], leaves);
}

void hr_recover_obstacles(hr_validator *validator, const hr_pattern *pattern,
                          const hr_name_symbol *symbol, hr_pattern_list *leaves)
{
    struct leaf_choice choice = {validator, HR_SYMBOL, symbol};
    if (pattern->count == 0 || !has_chosen(&choice, pattern))
        return;
    size_t at = first_chosen(&choice, pattern);
    for (size_t i = 0; pattern->kind == HR_SEQUENCE && i < at; i++)
        hr_recover_wanted(validator, pattern->parts[i], leaves);
    for (size_t i = at; i < (pattern->kind == HR_CHOICE ? pattern->count : at + 1); i++)
        hr_recover_obstacles(validator, pattern->parts[i], symbol, leaves);
}

/* The derivative by the chosen child, as if all that precedes it in a sequence were optional. */
static const hr_pattern *leap_over(hr_patterns *store, struct leaf_choice *choice,
                                   const hr_pattern *pattern)
{
    if (!has_chosen(choice, pattern))
        return hr_nothing(store);
    if (pattern->count == 0)
        return hr_empty(store);
    if (pattern->kind == HR_REPEAT) {
        uint32_t max = pattern->max == HR_UNBOUNDED ? HR_UNBOUNDED : pattern->max - 1;
        const hr_pattern *rest = leap_over(store, choice, pattern->parts[0]);
        return hr_pattern_pair(store, HR_SEQUENCE, rest,
                               hr_repeat(store, pattern->parts[0], 0, max));
    }
    size_t at = first_chosen(choice, pattern), height = hr_patterns_height(store);
    for (size_t i = pattern->kind == HR_SEQUENCE ? at : 0; i < pattern->count; i++)
        hr_patterns_push(store, i == at || pattern->kind == HR_CHOICE
                                    ? leap_over(store, choice, pattern->parts[i])
                                    : pattern->parts[i]);
    return hr_patterns_join_above(store, pattern->kind, height, pattern->kind == HR_CHOICE);
}

static const hr_pattern *pass_early(hr_states *states, const hr_candidate *candidate,
                                    const void *argument)
{
    struct leaf_choice choice = *(const struct leaf_choice *)argument;
    const hr_pattern *leapt = leap_over(states->store, &choice, candidate->rest);
    const hr_pattern *both =
        either_pattern(states->store, leapt, loosen_chosen(states, candidate, argument));
    return has_many_readings(both) && leapt->kind != HR_NOTHING ? leapt : both;
}

hr_run_state *hr_recover_leap(hr_validator *validator, const hr_run_state *state,
                              const hr_name_symbol *symbol)
{
    return recover_by(validator, state, pass_early, HR_SYMBOL, symbol);
}
