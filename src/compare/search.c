/* SPDX-License-Identifier: MIT */
/* An A* search through pairs of derivatives. Attributes are settled first, one name at a time and
 * always in the same order, so that sets of them lead to few states. */
#include "base/hash.h"
#include "compare/contents.h"
#include "pattern/derive.h"

enum {
    WORK_PER_STATE = 8
};

struct state {
    const hr_pattern *a, *b;
    bool after_run, filled;
    const hr_pattern *letter; /* that led here from `previous`; NULL for none */
    size_t previous;
    uint64_t cost;
};

struct search {
    hr_contents *contents;
    hr_pool *pool;
    hr_strictness strictness;
    HR_VEC(struct state) states;
    hr_offers offers;
    hr_map done, taken; /* states, and letters from a state */
};

static uint64_t key_of(const struct state *state)
{
    return (uint64_t)state->a->id << 33 | (uint64_t)state->b->id << 2 |
           (uint64_t)state->after_run << 1 | state->filled;
}

static bool is_branch_of(const hr_pattern *a, const hr_pattern *b)
{
    bool branching = b->kind == HR_CHOICE || (b->kind == HR_REPEAT && b->min <= 1);
    for (size_t i = 0; branching && i < b->count; i++)
        if (is_branch_of(a, b->parts[i]))
            return true;
    return a == b || (a->kind == HR_EMPTY && b->nullable);
}

/* Only `b` needs to be deterministic, so each branch of `a` is a state of its own. */
static void reach(struct search *search, struct state state)
{
    const hr_pattern *a = state.a;
    if (a->kind == HR_NOTHING || is_branch_of(a, state.b))
        return;
    for (size_t i = 0; a->kind == HR_CHOICE && i < a->count; i++) {
        state.a = a->parts[i];
        reach(search, state);
    }
    if (a->kind == HR_CHOICE || hr_map_find(&search->done, key_of(&state)))
        return;
    search->contents->work += WORK_PER_STATE;
    /* Of equal offers the newest is taken, which heads straight for an end. */
    hr_offers_add(search->pool, &search->offers,
                  hr_cost_sum(state.cost, hr_cost(&search->contents->costing, a)),
                  SIZE_MAX - search->states.count);
    HR_PUSH(search->pool, &search->states, state);
}

static struct state step(struct search *search, size_t from, const hr_pattern *leaf)
{
    hr_contents *contents = search->contents;
    struct state state = search->states.at[from];
    state.previous = from;
    state.letter = leaf;
    if (!leaf)
        return state;
    state.cost = hr_cost_sum(state.cost, hr_cost(&contents->costing, leaf));
    state.a = hr_after_letter(contents, state.a, leaf);
    if (leaf->index < contents->letters.count)
        state.b = hr_after_letter(contents, state.b, leaf);
    return state;
}

static void settle_attribute(struct search *search, size_t from)
{
    hr_contents *contents = search->contents;
    const hr_letters *present = hr_facts_of(contents, search->states.at[from].a)->letters;
    size_t first = 0;
    while (!hr_letters_have(present, first) ||
           contents->letters.at[first].kind != HR_ITEM_ATTRIBUTE)
        first++;
    const hr_letters *group = hr_letters_in_group(contents, contents->letters.at[first].group);
    for (size_t letter = first; letter <= contents->letters.count; letter++) {
        bool absent = letter == contents->letters.count;
        if (!absent && !(hr_letters_have(group, letter) && hr_letters_have(present, letter)))
            continue;
        struct state state =
            step(search, from, absent ? NULL : hr_leaf_for_letter(contents, letter));
        if (absent || !contents->letters.at[first].many) {
            state.a = hr_drop_letters(contents, state.a, group);
            state.b = hr_drop_letters(contents, state.b, group);
        }
        reach(search, state);
    }
}

static void take_children(struct search *search, size_t from, hr_pattern_list *first)
{
    hr_contents *contents = search->contents;
    first->count = 0;
    hr_pattern_first(search->pool, search->states.at[from].a, first);
    for (size_t i = first->count; i-- > 0;) {
        if (!hr_map_add(search->pool, &search->taken, (uint64_t)from << 32 | first->at[i]->index))
            continue;
        struct state state = step(search, from, first->at[i]);
        if (search->strictness != HR_ANY_WORD) {
            hr_item_kind kind = contents->letters.at[state.letter->index].kind;
            if (state.after_run && kind != HR_ITEM_ELEMENT)
                continue;
            state.after_run = kind != HR_ITEM_ELEMENT;
            state.filled |= kind == HR_ITEM_ELEMENT || kind == HR_ITEM_SOLE;
        }
        reach(search, state);
    }
}

static hr_pattern_list word_to(struct search *search, size_t last)
{
    hr_pattern_list word = {0};
    for (size_t at = last; at != SIZE_MAX; at = search->states.at[at].previous)
        if (search->states.at[at].letter)
            HR_PUSH(search->pool, &word, search->states.at[at].letter);
    for (size_t i = 0; i < word.count / 2; i++) {
        const hr_pattern *moved = word.at[i];
        word.at[i] = word.at[word.count - 1 - i];
        word.at[word.count - 1 - i] = moved;
    }
    return hr_voice(search->contents, &word);
}

hr_counterword hr_search_counterword(hr_contents *contents, const hr_pattern *a,
                                     const hr_pattern *b, hr_strictness strictness)
{
    struct search search = {
        .contents = contents, .pool = hr_pool_new(contents->pool), .strictness = strictness};
    hr_counterword counterword = {0};
    hr_pattern_list first = {0};
    reach(&search,
          (struct state){
              .a = a, .b = b, .filled = strictness != HR_REAL_WITH_SOLE, .previous = SIZE_MAX});
    while (search.offers.count && !counterword.words.count) {
        if ((counterword.undecided = hr_contents_exhausted(contents)))
            break;
        size_t at = SIZE_MAX - hr_offers_take(&search.offers).thing;
        struct state *state = &search.states.at[at];
        if (!hr_map_add(search.pool, &search.done, key_of(state)))
            continue;
        if (state->a->has_attributes) {
            settle_attribute(&search, at);
            continue;
        }
        state->b = hr_derive_close(contents->store, state->b);
        if (state->a->nullable && !state->b->nullable && state->filled)
            HR_PUSH(contents->pool, &counterword.words, word_to(&search, at));
        else
            take_children(&search, at, &first);
    }
    hr_pool_free(search.pool);
    return counterword;
}
