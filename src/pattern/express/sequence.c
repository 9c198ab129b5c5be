/* SPDX-License-Identifier: MIT */
#include "pattern/express/algebra.h"

#include <string.h>

static void append_factors(hr_pool *pool, hr_pattern_list *list, const hr_pattern *pattern)
{
    if (pattern->kind == HR_SEQUENCE) {
        HR_EACH (i, pattern)
            HR_PUSH(pool, list, pattern->parts[i]);
    } else if (pattern->kind != HR_EMPTY) {
        HR_PUSH(pool, list, pattern);
    }
}

/* What a repeat repeats, as a list of factors. */
static const hr_pattern *const *body_of(const hr_pattern *repeat, size_t *count)
{
    const hr_pattern *body = repeat->parts[0];
    *count = body->kind == HR_SEQUENCE ? body->count : 1;
    return body->kind == HR_SEQUENCE ? body->parts : repeat->parts;
}

static bool same_factors(const hr_pattern *const *a, const hr_pattern *const *b, size_t count)
{
    size_t same = 0;
    while (same < count && a[same] == b[same])
        same++;
    return same == count;
}

static const hr_pattern *repeat_more(hr_algebra *algebra, const hr_pattern *repeat, uint32_t min,
                                     uint32_t max)
{
    bool endless = max == HR_UNBOUNDED || repeat->max == HR_UNBOUNDED;
    return hr_repeat(algebra->store, repeat->parts[0], repeat->min + min,
                     endless ? HR_UNBOUNDED : repeat->max + max);
}

/* Appends one factor to a list on which no law applies, and keeps it so. */
static void add_factor(hr_algebra *algebra, hr_pattern_list *list, const hr_pattern *factor)
{
    size_t length;
    while (factor->kind == HR_REPEAT) {
        const hr_pattern *const *body = body_of(factor, &length);
        if (list->count < length || !same_factors(list->at + list->count - length, body, length))
            break;
        list->count -= length;
        factor = repeat_more(algebra, factor, 1, 1);
    }
    const hr_pattern *last = list->count ? list->at[list->count - 1] : NULL;
    if (!last || last->kind != HR_REPEAT) {
        HR_PUSH(algebra->pool, list, factor);
        return;
    }
    const hr_pattern *const *body = body_of(last, &length);
    if (factor->kind == HR_REPEAT && factor->parts[0] == last->parts[0]) {
        list->count--;
        add_factor(algebra, list, repeat_more(algebra, last, factor->min, factor->max));
    } else if (factor == body[0]) {
        const hr_pattern *rest = hr_pattern_join(algebra->store, HR_SEQUENCE, body + 1, length - 1);
        const hr_pattern *turned = hr_algebra_then(algebra, rest, factor);
        list->count--;
        add_factor(algebra, list, factor);
        add_factor(algebra, list, hr_repeat(algebra->store, turned, last->min, last->max));
    } else {
        HR_PUSH(algebra->pool, list, factor);
    }
}

const hr_pattern *hr_algebra_sequence(hr_algebra *algebra, const hr_pattern *const *parts,
                                      size_t count)
{
    hr_pattern_list factors = {0}, list = {0};
    for (size_t i = 0; i < count; i++) {
        if (!parts[i])
            return NULL;
        append_factors(algebra->pool, &factors, parts[i]);
    }
    HR_EACH (i, &factors)
        add_factor(algebra, &list, factors.at[i]);
    return hr_pattern_join(algebra->store, HR_SEQUENCE, list.at, list.count);
}

const hr_pattern *hr_algebra_then(hr_algebra *algebra, const hr_pattern *a, const hr_pattern *b)
{
    return hr_algebra_sequence(algebra, (const hr_pattern *[]){a, b}, 2);
}

const hr_pattern *hr_algebra_repeat(hr_algebra *algebra, const hr_pattern *part, uint32_t min,
                                    uint32_t max)
{
    return part ? hr_repeat(algebra->store, part, min, max) : NULL;
}

const hr_pattern *hr_algebra_reverse(hr_algebra *algebra, const hr_pattern *pattern)
{
    if (!pattern || pattern->count == 0)
        return pattern;
    const hr_pattern **parts = HR_ARRAY(algebra->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern)
        parts[pattern->count - 1 - i] = hr_algebra_reverse(algebra, pattern->parts[i]);
    if (pattern->kind == HR_REPEAT)
        return hr_repeat(algebra->store, parts[0], pattern->min, pattern->max);
    return pattern->kind == HR_CHOICE ? hr_algebra_choice(algebra, parts, pattern->count)
                                      : hr_algebra_sequence(algebra, parts, pattern->count);
}

enum {
    LONGEST_PERIOD = 48,
    LEAST_SAVING = 2,
    LEAST_SAVING_OF_A_PAIR = 8
};

struct run {
    size_t start, period, times;
    uint64_t saving;
};

/* The best run with this period. Of overlapping ones it takes the last, for x (, x){3}. */
static void find_run(hr_algebra *algebra, const hr_pattern_list *list, size_t period,
                     struct run *best)
{
    size_t matched = 0;
    for (size_t end = period; end <= list->count; end++) {
        if (end < list->count && list->at[end] == list->at[end - period]) {
            matched++;
            continue;
        }
        size_t times = matched / period + 1;
        uint64_t saving = 0;
        for (size_t i = end - period; times > 1 && i < end; i++)
            saving += (times - 1) * hr_algebra_measure(algebra, list->at[i])->cost;
        if (saving > best->saving && (period == 1 || times > 2 || saving > LEAST_SAVING_OF_A_PAIR))
            *best = (struct run){end - times * period, period, times, saving};
        matched = 0;
    }
}

static const hr_pattern *fold_runs(hr_algebra *algebra, hr_pattern_list *list)
{
    for (;;) {
        struct run run = {.saving = LEAST_SAVING - 1};
        for (size_t period = 1; period <= LONGEST_PERIOD && 2 * period <= list->count; period++) {
            find_run(algebra, list, period, &run);
            /* Runs of one factor come first, so that no longer period cuts through them. */
            if (period == 1 && run.times)
                break;
        }
        if (!run.times)
            return hr_pattern_join(algebra->store, HR_SEQUENCE, list->at, list->count);
        const hr_pattern **at = list->at + run.start;
        hr_pattern_list body = {hr_copy(algebra->pool, at, run.period, sizeof *at), run.period, 0};
        uint32_t times = (uint32_t)run.times;
        size_t length = run.period * run.times;
        at[0] = hr_repeat(algebra->store, fold_runs(algebra, &body), times, times);
        memmove(at + 1, at + length, (list->count - run.start - length) * sizeof *at);
        list->count -= length - 1;
    }
}

const hr_pattern *hr_algebra_fold(hr_algebra *algebra, const hr_pattern *pattern)
{
    if (pattern->count == 0)
        return pattern;
    const hr_pattern *folded = hr_map_get(&algebra->folded, pattern->id);
    if (folded)
        return folded;
    hr_pattern_list parts = {0};
    HR_EACH (i, pattern)
        HR_PUSH(algebra->pool, &parts, hr_algebra_fold(algebra, pattern->parts[i]));
    if (pattern->kind == HR_SEQUENCE)
        folded = fold_runs(algebra, &parts);
    else if (pattern->kind == HR_REPEAT)
        folded = hr_repeat(algebra->store, parts.at[0], pattern->min, pattern->max);
    else
        folded = hr_pattern_join(algebra->store, HR_CHOICE, parts.at, parts.count);
    hr_map_slot(algebra->pool, &algebra->folded, pattern->id)->constant = folded;
    return folded;
}
