/* SPDX-License-Identifier: MIT */
/* A limit that moves with its context is a dependency, and not a bound.
 *
 * A measure (a number, the length of a text, or how often an element stands) is taken to its limit
 * and one step past it. If a change to another number makes that acceptable, the same is done
 * again from there. One such step may be a keyword's doing, as where version 2 allows more than
 * version 1. Several in a row, with the same partner, are arithmetic. */
#include "infer/dependency/state.h"

#include <string.h>

enum {
    STEPS = 3,
    MOST_COUNTED = 8 /* kinds of element whose number may make up for a step */
};

typedef enum {
    NUMBER,
    LENGTH,
    COUNT
} measure;

/* A limit that lies further away, in steps, is taken for that of a datatype. */
static const long long reach[] = {[NUMBER] = 1000000, [LENGTH] = 64, [COUNT] = 12};

struct climb {
    hr_trial trial; /* of an accepted document */
    size_t position;
    measure kind;
    int direction;
};

/* Copies go after the element, and so does whatever is added to a text. */
static const hr_node *advanced(const struct climb *climb, long long steps)
{
    const hr_trial *trial = &climb->trial;
    const hr_preorder_entry *entry = &trial->nodes.at[climb->position];
    size_t position = climb->position;
    if (climb->kind == NUMBER)
        return hr_trial_shift(trial, &(hr_positions){&position, 1, 1},
                              climb->direction * steps * HR_UNIT);
    if (climb->kind == LENGTH) {
        hr_text text = {.pool = trial->pool};
        hr_text_add(&text, entry->node->text);
        for (; steps > 0; steps--)
            hr_text_char(&text, 'a');
        return hr_trial_set(trial, position, hr_text_string(&text));
    }
    return hr_trial_repeat(trial, position, steps);
}

/* The fewest steps that are rejected, by galloping and bisection; 0 if there is no limit. */
static long long first_rejected(const struct climb *climb)
{
    long long low = 0, high = reach[climb->kind];
    if (hr_trial_accepts(&climb->trial, advanced(climb, high)) &&
        hr_trial_accepts(&climb->trial, advanced(climb, 1)))
        return 0;
    while (high - low > 1) {
        long long middle = 4 * low + 1 < (low + high) / 2 ? 4 * low + 1 : (low + high) / 2;
        *(hr_trial_accepts(&climb->trial, advanced(climb, middle)) ? &low : &high) = middle;
    }
    return high;
}

/* The numbers that may make up for a step: at first any, and then the same as before. */
static hr_positions partners_in(const hr_trial *trial, const struct climb *climb, uint64_t key,
                                long long steps)
{
    hr_positions partners = {0};
    size_t size = climb->trial.nodes.at[climb->position].node->size;
    /* Of a run of copies, only the last can be given the next number. */
    size_t last = climb->position + (climb->kind == COUNT ? (size_t)steps * size : 0);
    HR_EACH (i, &trial->numerals) {
        size_t at = trial->numerals.at[i];
        if ((at < climb->position || at >= last) && (!key || hr_trial_key(trial, at) == key))
            HR_PUSH(trial->pool, &partners, at);
    }
    return partners;
}

/* The first value of the trial that has the same key as one of another's. */
static size_t counterpart(const hr_trial *trial, const hr_trial *other, size_t position)
{
    HR_EACH (i, &trial->numerals)
        if (hr_trial_key(trial, trial->numerals.at[i]) == hr_trial_key(other, position))
            return trial->numerals.at[i];
    return 0;
}

static void describe(const struct climb *climb, const hr_trial *past, const hr_compensation *made,
                     hr_finding *finding)
{
    const hr_trial *trial = &climb->trial;
    *finding = (hr_finding){.counted = climb->kind == COUNT ? climb->position : 0,
                            .measured = climb->kind == LENGTH ? climb->position : 0,
                            .accepted = made->root,
                            .rejected = past->nodes.at[0].node};
    if (climb->kind != COUNT)
        HR_PUSH(trial->pool, &finding->values, climb->position);
    HR_EACH (i, &made->numbers)
        HR_PUSH(trial->pool, &finding->values,
                climb->kind == COUNT ? counterpart(trial, past, made->numbers.at[i])
                                     : made->numbers.at[i]);
    finding->ordered =
        climb->kind == NUMBER &&
        hr_oracle_accepts(trial->all->oracle, hr_trial_shift(trial, &made->numbers, made->by));
}

static bool climbs(struct climb climb, hr_finding *finding)
{
    uint64_t partner = 0;
    hr_amount likely = 0;
    for (size_t step = 0; step < STEPS; step++) {
        long long steps = first_rejected(&climb);
        if (!steps)
            return false;
        hr_trial past = hr_trial_of(climb.trial.all, climb.trial.pool, advanced(&climb, steps));
        hr_positions partners = partners_in(&past, &climb, partner, steps);
        hr_compensation made =
            hr_compensate(&past, &partners, climb.kind == COUNT ? 0 : climb.position, likely);
        if (!made.root)
            return false;
        if (step == 0)
            describe(&climb, &past, &made, finding);
        partner = hr_trial_key(&past, made.numbers.at[0]);
        likely = made.by;
        if (climb.kind == COUNT)
            climb.position += (size_t)steps * climb.trial.nodes.at[climb.position].node->size;
        climb.trial = hr_trial_of(past.all, past.pool, made.root);
    }
    return true;
}

/* The same with one more of some element in place of a change to a number, as for an index. */
static bool climbs_with_count(struct climb climb, hr_finding *finding)
{
    const hr_trial start = climb.trial;
    size_t position = climb.position, counted = 0;
    for (size_t step = 0; step < STEPS; step++) {
        long long steps = first_rejected(&climb);
        if (!steps)
            return false;
        hr_trial past = hr_trial_of(start.all, start.pool, advanced(&climb, steps));
        hr_map tried = {0};
        const hr_node *root = NULL;
        for (size_t at = counted ? counted : 1;
             !root && at < (counted ? counted + 1 : past.nodes.count) && tried.count < MOST_COUNTED;
             at++) {
            if (past.nodes.at[at].node->text || hr_trial_within(&past, at, climb.position) ||
                !hr_map_add(start.pool, &tried, hr_trial_key(&past, at)))
                continue;
            root = hr_trial_repeat(&past, at, 1);
            root = hr_oracle_accepts(start.all->oracle, root) ? root : NULL;
            counted = root ? at : counted;
        }
        if (!root)
            return false;
        if (step == 0)
            *finding = (hr_finding){.counted = counted,
                                    .tight = true,
                                    .accepted = root,
                                    .rejected = past.nodes.at[0].node};
        climb.position += counted < climb.position ? past.nodes.at[counted].node->size : 0;
        climb.trial = hr_trial_of(start.all, start.pool, root);
    }
    HR_PUSH(start.pool, &finding->values, position);
    return true;
}

bool hr_find_staircase(const hr_trial *trial, size_t position, hr_finding *finding)
{
    const hr_node *node = trial->nodes.at[position].node;
    measure kind = !node->text ? COUNT : hr_numeral_read(node->text).found ? NUMBER : LENGTH;
    struct climb up = {*trial, position, kind, 1}, down = {*trial, position, kind, -1};
    if (kind != NUMBER)
        return trial->numerals.count > 0 && climbs(up, finding);
    return (trial->numerals.count > 1 && (climbs(up, finding) || climbs(down, finding))) ||
           (hr_numeral_read(node->text).amount < reach[LENGTH] * HR_UNIT &&
            climbs_with_count(up, finding));
}
