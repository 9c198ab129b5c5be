/* SPDX-License-Identifier: MIT */
#include "model/run/run.h"

#include <string.h>

hr_run *hr_run_new(hr_pool *pool, const hr_model *model)
{
    hr_run *run = HR_NEW(pool, hr_run);
    run->pool = pool;
    run->symbols = hr_symbols_new(pool, model);
    run->states = hr_states_new(pool, run->symbols);
    run->frames = run->top = HR_ARRAY(pool, hr_frame, 16);
    run->last = run->frames + 15;
    run->cache_size = HR_STATE_CACHE_SIZE;
    return run;
}

void hr_run_begin(hr_run *run, const hr_pattern *start)
{
    if (!start && !run->start)
        run->start = hr_state_of_document(run->states, run->symbols->model->start);
    hr_run_state *state = start ? hr_state_of_document(run->states, start) : run->start;
    /* Counts that an abandoned document left behind bear serials that never come again. */
    run->counted.count = run->kept.count = 0;
    run->top = run->frames;
    *run->top = (hr_frame){state, state, ++run->serial, 0, false};
}

void hr_run_grow(hr_run *run)
{
    size_t count = (size_t)(run->last - run->frames) + 1;
    hr_frame *frames = HR_ARRAY(run->pool, hr_frame, 2 * count);
    run->frames = memcpy(frames, run->frames, count * sizeof *frames);
    run->top = frames + count - 1;
    run->last = frames + 2 * count - 1;
}

/* Copying remembers what it has done, since derivatives share most of their parts. */
struct carrying {
    hr_pool *pool;
    hr_map *patterns;
};

static const hr_pattern *carry_pattern(hr_patterns *store, const struct carrying *carrying,
                                       const hr_pattern *pattern)
{
    if (pattern->count == 0)
        return hr_pattern_leaf(store, pattern->kind, pattern->index);
    const hr_pattern *copy = hr_map_get(carrying->patterns, pattern->id);
    if (copy)
        return copy;
    if (pattern->kind == HR_REPEAT) {
        copy = hr_repeat(store, carry_pattern(store, carrying, pattern->parts[0]), pattern->min,
                         pattern->max);
    } else {
        size_t height = hr_patterns_height(store);
        HR_EACH (i, pattern)
            hr_patterns_push(store, carry_pattern(store, carrying, pattern->parts[i]));
        copy = hr_patterns_join_above(store, pattern->kind, height, false);
    }
    return hr_map_slot(carrying->pool, carrying->patterns, pattern->id)->constant = copy;
}

static const hr_pattern *carry_candidate(hr_states *states, const hr_candidate *candidate,
                                         const void *carrying)
{
    return carry_pattern(states->store, carrying, candidate->rest);
}

void hr_run_weigh(hr_run *run)
{
    hr_states *old = run->states;
    run->states_weighed = old->count;
    if (hr_pool_size(old->pool) <= run->cache_size)
        return;
    hr_states *states = run->states = hr_states_new(run->pool, run->symbols);
    run->start = NULL;
    run->generation++;
    struct carrying carrying = {old->pool, &(hr_map){0}};
    for (hr_frame *frame = run->frames; frame <= run->top; frame++) {
        frame->state = hr_state_map(states, frame->state, carry_candidate, &carrying);
        frame->first = hr_state_map(states, frame->first, carry_candidate, &carrying);
    }
    HR_EACH (i, &run->kept)
        run->kept.at[i] = hr_state_map(states, run->kept.at[i], carry_candidate, &carrying);
    hr_pool_free(old->pool);
    size_t needed = hr_pool_size(states->pool);
    if (needed > HR_MAX_STATE_SIZE)
        hr_raise(HR_ERR_LIMIT,
                 "the model is so ambiguous here that its states pass the limit of %zu MiB",
                 HR_MAX_STATE_SIZE >> 20);
    if (run->cache_size < 2 * needed)
        run->cache_size = 2 * needed;
}

void hr_run_count(hr_run *run, hr_name_symbol *symbol)
{
    if (symbol->seen_in == run->top->serial)
        return;
    HR_PUSH(run->pool, &run->counted, (hr_counted){symbol, symbol->seen_in});
    symbol->seen_in = run->top->serial;
}

hr_run_state *hr_run_first_counted(hr_run *run, hr_name_symbol *symbol, hr_run_state *first)
{
    if (symbol->seen_in != run->top->serial) {
        hr_run_count(run, symbol);
        return first;
    }
    hr_run_state *left =
        hr_edge_of(run->states, run->top->state, HR_MOVE_AGAIN, symbol->id, symbol)->outcome.target;
    first = hr_edge_of(run->states, left, HR_MOVE_OPEN, symbol->id, symbol)->outcome.target;
    if (!first->count)
        return NULL;
    run->top->state = left;
    return first;
}

hr_run_state *hr_run_complete(hr_run *run, hr_run_state *matched)
{
    hr_run_state *left = matched;
    HR_EACH (i, matched) {
        uint32_t rule = matched->at[i].rule;
        const hr_symbol_list *required = &run->states->plans[rule].required;
        size_t present = 0;
        while (present < required->count && required->at[present]->seen_in == run->top->serial)
            present++;
        if (present < required->count)
            left = hr_edge_of(run->states, left, HR_MOVE_DROP, rule, NULL)->outcome.target;
    }
    return left;
}
