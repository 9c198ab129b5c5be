/* SPDX-License-Identifier: MIT */
/* Within a repeat the tuples form a word automaton, whose letters are restrictions of the repeated
 * part. It is minimised by Moore's refinement. XPath counts only up to a constant, so as a rule no
 * cycle is left but loops, and the expression can be read off from the start. */
#include "infer/assertions/product.h"

#include "base/hash.h"

#include <assert.h>

enum {
    MOST_STATES = 256,
    MOST_UNROLLED = 6
};

#define DEAD SIZE_MAX

struct edge {
    size_t target;
    const hr_pattern *letter;
};

struct block {
    hr_tuples members;
    HR_VEC(struct edge) edges;
    const hr_pattern *loop; /* the letter of the edge to itself, or NULL */
    bool accepting, visiting;
};

struct loop {
    hr_product *product;
    const hr_spot *spot;
    const hr_pattern *part;
    const hr_tuples *goal;
    hr_tuples states; /* in the order in which they were found */
    hr_map numbers;   /* by tuple: one more than its index there */
    size_t *block_of;
    HR_VEC(struct block) blocks;
    hr_map expressions;
};

static const hr_tuples *successors(const struct loop *loop, uint64_t tuple)
{
    return hr_product_reach(loop->product, loop->spot, loop->part, tuple);
}

static size_t block_of(const struct loop *loop, uint64_t tuple)
{
    const hr_slot *slot = hr_map_find(&loop->numbers, tuple);
    return slot ? loop->block_of[slot->number - 1] : DEAD;
}

static void add_state(struct loop *loop, uint64_t tuple)
{
    hr_slot *slot = hr_map_slot(loop->product->pool, &loop->numbers, tuple);
    if (!slot->number) {
        HR_PUSH(loop->product->pool, &loop->states, tuple);
        slot->number = loop->states.count;
    }
}

/* Puts the states from which the goal can be reached in block 0. */
static void explore(struct loop *loop, uint64_t from)
{
    add_state(loop, from);
    for (size_t i = 0; i < loop->states.count && i < MOST_STATES; i++) {
        const hr_tuples *next = successors(loop, loop->states.at[i]);
        HR_EACH (k, next)
            add_state(loop, next->at[k]);
    }
    if (loop->states.count > MOST_STATES)
        hr_product_note(loop->product, HR_NARROWED_TOO_LARGE);
    loop->block_of = HR_ARRAY(loop->product->pool, size_t, loop->states.count);
    HR_EACH (i, &loop->states)
        loop->block_of[i] = hr_tuples_have(loop->goal, loop->states.at[i]) ? 0 : DEAD;
    for (bool changed = true; changed && !hr_product_failed(loop->product);) {
        changed = false;
        for (size_t i = loop->states.count; i-- > 0;) {
            const hr_tuples *next = successors(loop, loop->states.at[i]);
            for (size_t k = 0; k < next->count && loop->block_of[i] == DEAD; k++)
                changed |= (loop->block_of[i] = block_of(loop, next->at[k])) != DEAD;
        }
    }
}

static struct block describe(const struct loop *loop, size_t state)
{
    uint64_t tuple = loop->states.at[state];
    struct block block = {.accepting = hr_tuples_have(loop->goal, tuple)};
    HR_EACH (b, &loop->blocks) {
        const hr_pattern *letter = hr_product_restrict(loop->product, loop->spot, loop->part, tuple,
                                                       &loop->blocks.at[b].members);
        if (letter->kind != HR_NOTHING && b == loop->block_of[state])
            block.loop = letter;
        else if (letter->kind != HR_NOTHING)
            HR_PUSH(loop->product->pool, &block.edges, (struct edge){b, letter});
    }
    return block;
}

/* Returns whether a block was split. If not, the blocks' edges are right. */
static bool refine(struct loop *loop)
{
    hr_pool *pool = loop->product->pool;
    struct loop next = {.block_of = HR_ARRAY(pool, size_t, loop->states.count)};
    hr_map known = {0};
    HR_EACH (i, &loop->states) {
        if ((next.block_of[i] = loop->block_of[i]) == DEAD)
            continue;
        struct block block = describe(loop, i);
        uint64_t key =
            hr_hash_mix(2 * loop->block_of[i] + block.accepting, block.loop ? block.loop->id : 0);
        HR_EACH (e, &block.edges)
            key = hr_hash_mix(hr_hash_mix(key, block.edges.at[e].target),
                              block.edges.at[e].letter->id);
        hr_slot *slot = hr_map_slot(pool, &known, key);
        if (!slot->number) {
            HR_PUSH(pool, &next.blocks, block);
            slot->number = next.blocks.count;
        }
        next.block_of[i] = slot->number - 1;
        hr_tuples_add(pool, &next.blocks.at[slot->number - 1].members, loop->states.at[i]);
    }
    bool split = next.blocks.count != loop->blocks.count;
    loop->blocks = next.blocks;
    loop->block_of = next.block_of;
    return split;
}

/* The one letter of an automaton that only counts, or NULL. */
static const hr_pattern *counted_letter(const struct loop *loop)
{
    const hr_pattern *letter = NULL;
    HR_EACH (b, &loop->blocks) {
        const struct block *block = &loop->blocks.at[b];
        const hr_pattern *own = block->edges.count ? block->edges.at[0].letter : block->loop;
        if (block->edges.count + (block->loop != NULL) > 1 ||
            (block->edges.count && block->edges.at[0].target != b + 1) ||
            (own && letter && own != letter))
            return NULL;
        letter = own ? own : letter;
    }
    return letter;
}

/* Block n is reached by n letters. */
static const hr_pattern *express_counts(const struct loop *loop, const hr_pattern *letter,
                                        const hr_pattern *repeat)
{
    hr_patterns *store = loop->product->model->patterns;
    const hr_pattern *all = hr_nothing(store);
    for (size_t first = 0, end; first < loop->blocks.count; first = end + 1) {
        for (end = first; end < loop->blocks.count && loop->blocks.at[end].accepting;)
            end++;
        if (end == first)
            continue;
        size_t most = loop->blocks.at[end - 1].loop ? HR_UNBOUNDED : end - 1;
        uint32_t min = first > repeat->min ? (uint32_t)first : repeat->min,
                 max = most < repeat->max ? (uint32_t)most : repeat->max;
        if (min <= max)
            all = hr_pattern_pair(store, HR_CHOICE, all, hr_repeat(store, letter, min, max));
    }
    return all;
}

static const hr_pattern *express(struct loop *loop, size_t from, uint32_t min, uint32_t max);

/* The words that are empty, or start with a letter to another block. */
static const hr_pattern *express_exits(struct loop *loop, const struct block *block, uint32_t min,
                                       uint32_t max)
{
    hr_patterns *store = loop->product->model->patterns;
    const hr_pattern *all = block->accepting && !min ? hr_empty(store) : hr_nothing(store);
    for (size_t e = 0; max && e < block->edges.count; e++) {
        const hr_pattern *rest =
            express(loop, block->edges.at[e].target, min - (min > 0), max - (max != HR_UNBOUNDED));
        all = hr_pattern_pair(store, HR_CHOICE, all,
                              hr_pattern_pair(store, HR_SEQUENCE, block->edges.at[e].letter, rest));
    }
    return all;
}

static const hr_pattern *express(struct loop *loop, size_t from, uint32_t min, uint32_t max)
{
    hr_patterns *store = loop->product->model->patterns;
    assert(loop->blocks.at);
    struct block *block = &loop->blocks.at[from];
    const hr_pattern *again = block->loop ? block->loop : hr_nothing(store);
    if (!block->edges.count)
        return hr_repeat(store, again, min, max);
    uint64_t key = hr_hash_mix((uint64_t)min << 32 | max, from);
    const hr_pattern *result = hr_map_get(&loop->expressions, key);
    bool is_star = max == HR_UNBOUNDED && min <= !block->accepting;
    if (is_star ? block->visiting : (max == HR_UNBOUNDED ? min : max) > MOST_UNROLLED)
        hr_product_note(loop->product, HR_NARROWED_TOO_LARGE);
    if (result || hr_product_failed(loop->product))
        return result ? result : hr_nothing(store);
    block->visiting = is_star;
    result = express_exits(loop, block, min, max);
    block->visiting = false;
    if (is_star)
        result =
            hr_pattern_pair(store, HR_SEQUENCE, hr_repeat(store, again, 0, HR_UNBOUNDED), result);
    else if (max && block->loop)
        result = hr_pattern_pair(
            store, HR_CHOICE, result,
            hr_pattern_pair(store, HR_SEQUENCE, again,
                            express(loop, from, min - (min > 0), max - (max != HR_UNBOUNDED))));
    return hr_map_slot(loop->product->pool, &loop->expressions, key)->constant = result;
}

const hr_pattern *hr_product_restrict_repeat(hr_product *product, const hr_spot *spot,
                                             const hr_pattern *repeat, uint64_t from,
                                             const hr_tuples *goal)
{
    hr_patterns *store = product->model->patterns;
    if (repeat->max == 1)
        return hr_repeat(store, hr_product_restrict(product, spot, repeat->parts[0], from, goal),
                         !hr_tuples_have(goal, from), 1);
    struct loop loop = {.product = product, .spot = spot, .part = repeat->parts[0], .goal = goal};
    explore(&loop, from);
    while (!hr_product_failed(product) && refine(&loop))
        continue;
    if (hr_product_failed(product))
        return hr_nothing(store);
    const hr_pattern *letter = counted_letter(&loop);
    if (letter)
        return express_counts(&loop, letter, repeat);
    if (loop.blocks.count > 1)
        hr_product_branch(product);
    return express(&loop, 0, repeat->min, repeat->max);
}
