/* SPDX-License-Identifier: MIT */
/* Thompson's construction, and the ways to run its result: as it is, determinised, and
 * determinised as far as a text reaches. */
#include "base/map.h"
#include "value/regex/regex_code.h"

#include <string.h>

struct regex_assembler {
    hr_pool *pool;
    hr_regex *regex;
    size_t visits; /* bounds repeats of nothing, which add no steps */
};

static _Noreturn void regex_too_large(const hr_regex *regex)
{
    hr_raise(HR_ERR_LIMIT, "the pattern \"%.60s\" has more than %d steps, counting its repeats",
             regex->source, HR_REGEX_MAX_STEPS);
}

static uint16_t add_regex_step(struct regex_assembler *a, hr_regex_step step)
{
    if (a->regex->steps.count == HR_REGEX_MAX_STEPS)
        regex_too_large(a->regex);
    HR_PUSH(a->pool, &a->regex->steps, step);
    return (uint16_t)(a->regex->steps.count - 1);
}

static uint16_t assemble_node(struct regex_assembler *a, const hr_regex_node *node, uint16_t next);

static uint16_t assemble_repeat(struct regex_assembler *a, const hr_regex_node *node, uint16_t next)
{
    const hr_regex_node *part = node->parts.at[0];
    uint16_t entry = next;
    uint32_t required = node->min;
    if (node->max == HR_REGEX_ENDLESS) {
        uint16_t fork = add_regex_step(a, (hr_regex_step){NULL, 0, next});
        uint16_t body = assemble_node(a, part, fork);
        a->regex->steps.at[fork].next = body;
        entry = required ? body : fork;
        required -= required > 0;
    } else {
        for (uint32_t i = node->min; i < node->max; i++)
            entry = add_regex_step(a, (hr_regex_step){NULL, assemble_node(a, part, entry), next});
    }
    for (; required; required--)
        entry = assemble_node(a, part, entry);
    return entry;
}

/* The step that matches `node` and then goes on at `next`. */
static uint16_t assemble_node(struct regex_assembler *a, const hr_regex_node *node, uint16_t next)
{
    if (++a->visits > 8 * (size_t)HR_REGEX_MAX_STEPS)
        regex_too_large(a->regex);
    if (node->kind == HR_REGEX_SET)
        return add_regex_step(a, (hr_regex_step){node->set, next, 0});
    if (node->kind == HR_REGEX_REPEAT)
        return assemble_repeat(a, node, next);
    uint16_t entry = next;
    for (size_t i = node->parts.count; i-- > 0;) {
        bool forks = node->kind == HR_REGEX_CHOICE && i + 1 < node->parts.count;
        uint16_t part = assemble_node(a, node->parts.at[i], forks ? next : entry);
        entry = forks ? add_regex_step(a, (hr_regex_step){NULL, part, entry}) : part;
    }
    return entry;
}

void hr_regex_assemble(hr_pool *pool, hr_regex *regex)
{
    struct regex_assembler a = {pool, regex, 0};
    regex->start = assemble_node(&a, regex->tree, add_regex_step(&a, (hr_regex_step){0}));
}

/* The steps that are being reached. `seen` is all false between two characters. */
struct regex_front {
    size_t count;
    uint16_t steps[HR_REGEX_MAX_STEPS];
    bool seen[HR_REGEX_MAX_STEPS];
};

static void reach_step(struct regex_front *front, uint16_t step)
{
    if (!front->seen[step])
        front->steps[front->count++] = step;
    front->seen[step] = true;
}

/* Follows the forks, and moves the steps that read or accept to `out`. Returns their number. */
static size_t settle_front(const hr_regex *regex, struct regex_front *front, uint16_t *out)
{
    size_t count = 0;
    HR_EACH (i, front) {
        const hr_regex_step *step = &regex->steps.at[front->steps[i]];
        if (step->set || front->steps[i] == 0) {
            out[count++] = front->steps[i];
        } else {
            reach_step(front, step->next);
            reach_step(front, step->other);
        }
    }
    HR_EACH (i, front)
        front->seen[front->steps[i]] = false;
    front->count = 0;
    return count;
}

static void start_front(const hr_regex *regex, struct regex_front *front)
{
    front->count = 0;
    memset(front->seen, 0, regex->steps.count);
    reach_step(front, regex->start);
}

static void advance_front(const hr_regex *regex, struct regex_front *front, const uint16_t *steps,
                          size_t count, uint32_t c)
{
    for (size_t i = 0; i < count; i++) {
        const hr_regex_step *step = &regex->steps.at[steps[i]];
        if (step->set && hr_char_set_has(step->set, c))
            reach_step(front, step->next);
    }
}

static bool has_last_step(const uint16_t *steps, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (steps[i] == 0)
            return true;
    return false;
}

bool hr_regex_simulate(const hr_regex *regex, const char *text, size_t length)
{
    struct regex_front front;
    uint16_t steps[HR_REGEX_MAX_STEPS];
    start_front(regex, &front);
    size_t count = settle_front(regex, &front, steps);
    for (const char *end = text + length; count && text < end;) {
        advance_front(regex, &front, steps, count, hr_char_next(&text, end));
        count = settle_front(regex, &front, steps);
    }
    return has_last_step(steps, count);
}

struct regex_subset {
    const uint16_t *steps;
    size_t count;
};

struct regex_subsets {
    hr_pool *pool;
    HR_VEC(struct regex_subset) all;
    hr_map numbers;
};

static int compare_steps(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

static uint32_t number_subset(struct regex_subsets *subsets, uint16_t *steps, size_t count)
{
    hr_sort(steps, count, sizeof *steps, compare_steps);
    uint64_t key = count;
    for (size_t i = 0; i < count; i++)
        key = (key ^ steps[i]) * 0x100000001b3U;
    for (;; key++) {
        hr_slot *slot = hr_map_slot(subsets->pool, &subsets->numbers, key);
        if (!slot->number) {
            struct regex_subset subset = {hr_copy(subsets->pool, steps, count, sizeof *steps),
                                          count};
            HR_PUSH(subsets->pool, &subsets->all, subset);
            slot->number = subsets->all.count;
        }
        const struct regex_subset *found = &subsets->all.at[slot->number - 1];
        if (found->count == count && memcmp(found->steps, steps, count * sizeof *steps) == 0)
            return (uint32_t)slot->number - 1;
    }
}

bool hr_regex_determinise(hr_pool *pool, const hr_regex *regex, const uint32_t *letters,
                          size_t count, size_t max_states, hr_regex_table *out)
{
    struct regex_front front;
    uint16_t steps[HR_REGEX_MAX_STEPS];
    struct regex_subsets subsets = {.pool = hr_pool_new(pool)};
    HR_VEC(uint32_t) next = {0};
    start_front(regex, &front);
    number_subset(&subsets, steps, settle_front(regex, &front, steps));
    size_t state = 0;
    for (; state < subsets.all.count && subsets.all.count <= max_states; state++) {
        struct regex_subset from = subsets.all.at[state];
        for (size_t i = 0; i < count; i++) {
            advance_front(regex, &front, from.steps, from.count, letters[i]);
            HR_PUSH(subsets.pool, &next,
                    number_subset(&subsets, steps, settle_front(regex, &front, steps)));
        }
    }
    bool complete = state == subsets.all.count;
    if (complete) {
        *out = (hr_regex_table){state, hr_copy(pool, next.at, next.count, sizeof *next.at),
                                HR_ARRAY(pool, bool, state)};
        HR_EACH (i, &subsets.all)
            out->accepting[i] = has_last_step(subsets.all.at[i].steps, subsets.all.at[i].count);
    }
    hr_pool_free(subsets.pool);
    return complete;
}

/* When the states of a stream fill this much memory, they are forgotten. */
#define REGEX_STREAM_CACHE ((size_t)1 << 20)

/* Each move is its target plus one, or 0 until it is known. */
struct hr_regex_stream {
    const hr_regex *regex;
    struct regex_subsets subsets;
    HR_VEC(uint32_t) ascii_moves; /* 128 for each state */
    hr_map other_moves;
    uint32_t state;
};

static uint32_t number_front(hr_regex_stream *stream, struct regex_front *front)
{
    uint16_t steps[HR_REGEX_MAX_STEPS];
    return number_subset(&stream->subsets, steps, settle_front(stream->regex, front, steps));
}

static void front_after(const hr_regex_stream *stream, uint32_t state, uint32_t c,
                        struct regex_front *front)
{
    front->count = 0;
    memset(front->seen, 0, stream->regex->steps.count);
    const struct regex_subset *subset = &stream->subsets.all.at[state];
    advance_front(stream->regex, front, subset->steps, subset->count, c);
}

hr_regex_stream *hr_regex_stream_new(hr_pool *pool, const hr_regex *regex)
{
    hr_regex_stream *stream = HR_NEW(pool, hr_regex_stream);
    *stream = (hr_regex_stream){.regex = regex, .subsets.pool = hr_pool_new(pool)};
    struct regex_front front;
    start_front(regex, &front);
    stream->state = number_front(stream, &front);
    return stream;
}

uint32_t hr_regex_state_after(hr_regex_stream *stream, uint32_t state, uint32_t c)
{
    struct regex_front front;
    front_after(stream, state, c, &front);
    return number_front(stream, &front);
}

bool hr_regex_state_matches(const hr_regex_stream *stream, uint32_t state)
{
    const struct regex_subset *subset = &stream->subsets.all.at[state];
    return has_last_step(subset->steps, subset->count);
}

static __attribute__((noinline)) void move_stream(hr_regex_stream *stream, uint32_t c)
{
    uint64_t from = stream->state, key = from << 21 | c;
    const hr_slot *known = c < 0x80 ? NULL : hr_map_find(&stream->other_moves, key);
    if (known) {
        stream->state = (uint32_t)known->number - 1;
        return;
    }
    struct regex_front front;
    front_after(stream, stream->state, c, &front);
    hr_pool *pool = stream->subsets.pool;
    bool full = hr_pool_size(pool) > REGEX_STREAM_CACHE;
    if (full) {
        hr_pool_clear(pool);
        *stream = (hr_regex_stream){.regex = stream->regex, .subsets.pool = pool};
    }
    stream->state = number_front(stream, &front);
    while (stream->ascii_moves.count < 0x80 * stream->subsets.all.count)
        HR_PUSH(pool, &stream->ascii_moves, 0);
    if (!full && c < 0x80)
        stream->ascii_moves.at[from * 0x80 + c] = stream->state + 1;
    else if (!full)
        hr_map_slot(pool, &stream->other_moves, key)->number = stream->state + 1;
}

void hr_regex_stream_add(hr_regex_stream *stream, const char *text, size_t length)
{
    for (const char *end = text + length; text < end;) {
        const uint32_t *moves = stream->ascii_moves.at;
        uint32_t state = stream->state, next;
        for (; moves && text < end && !(*text & 0x80) &&
               (next = moves[state * 0x80 + (unsigned char)*text]);
             text++)
            state = next - 1;
        stream->state = state;
        if (text < end)
            move_stream(stream, hr_char_next(&text, end));
    }
}

bool hr_regex_stream_matches(const hr_regex_stream *stream)
{
    return hr_regex_state_matches(stream, stream->state);
}
