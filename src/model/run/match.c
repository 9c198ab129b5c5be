/* SPDX-License-Identifier: MIT */
#include "model/run/match.h"

#include "model/run/keys.h"
#include "model/run/run.h"

#include <string.h>

#define MEMO_SLOTS 2048
/* A smaller subtree is run sooner than it is looked up. */
#define SMALLEST_REMEMBERED 4

/* The rules that a subtree matched, when it began in the state `first`. */
struct memo {
    uint64_t hash;
    uint32_t first, generation;
    hr_run_state *matched;
};

struct hr_matcher {
    hr_run *run;
    hr_keys *keys;
    bool with_keys, keys_hold;
    hr_prefix_scope scope;
    hr_text joined;
    struct memo memos[MEMO_SLOTS];
};

static void note_breach(void *user, hr_key_breach breach, const hr_key *key, const hr_key_use *use,
                        uint64_t first_place)
{
    (void)breach, (void)key, (void)use, (void)first_place;
    hr_matcher *matcher = user;
    matcher->keys_hold = false;
}

hr_matcher *hr_matcher_new(hr_pool *pool, const hr_model *model)
{
    hr_matcher *matcher = HR_NEW(pool, hr_matcher);
    matcher->run = hr_run_new(pool, model);
    matcher->keys = hr_keys_new(pool, matcher->run->symbols, note_breach, matcher);
    matcher->run->symbols->scope = &matcher->scope;
    matcher->joined.pool = pool;
    return matcher;
}

/* Takes the items from `*at` up to the next child element. */
static bool match_run(hr_matcher *matcher, const hr_node *element, size_t *at)
{
    const char *text = "";
    for (; *at < element->count && element->items[*at]->kind != HR_NODE_ELEMENT; ++*at) {
        const hr_node *item = element->items[*at];
        if (item->kind != HR_NODE_TEXT && !hr_run_markup(matcher->run, item->kind))
            return false;
        if (item->kind != HR_NODE_TEXT && item->kind != HR_NODE_CDATA)
            continue;
        if (!*text) {
            text = item->text;
            continue;
        }
        if (text != matcher->joined.bytes) {
            hr_text_cut(&matcher->joined, 0);
            hr_text_add(&matcher->joined, text);
        }
        hr_text_add(&matcher->joined, item->text);
        text = matcher->joined.bytes;
    }
    size_t length = *text ? strlen(text) : 0;
    if (matcher->with_keys)
        hr_keys_text(matcher->keys, text, length);
    matcher->scope = hr_node_scope(element);
    hr_edge *edge =
        hr_run_text_edge(matcher->run, length, !length || hr_is_blank(text), *at == element->count);
    return !edge || hr_run_text(matcher->run, edge, text, length);
}

static bool match_element(hr_matcher *matcher, const hr_node *element);

/* The rules that the current element matches, or NULL for none. */
static hr_run_state *match_content(hr_matcher *matcher, const hr_node *element)
{
    hr_run *run = matcher->run;
    size_t at = 0;
    matcher->scope = hr_node_scope(element);
    if (matcher->with_keys)
        hr_keys_open(matcher->keys, hr_symbol_of(run->symbols, element->name), element->name, 0,
                     run->top->first);
    for (; at < element->attributes; at++) {
        const hr_node *item = element->items[at];
        const hr_name_symbol *symbol = hr_symbol_of(run->symbols, item->name);
        size_t length = strlen(item->text);
        if (!hr_run_attribute(run, symbol, item->text, length))
            return NULL;
        if (matcher->with_keys && symbol->in_key)
            hr_keys_attribute(matcher->keys, symbol, item->name, item->text, length, true);
    }
    if (matcher->with_keys)
        hr_keys_end_tag(matcher->keys);
    if (!hr_run_close_tag(run) || !match_run(matcher, element, &at))
        return NULL;
    while (at < element->count)
        if (!match_element(matcher, element->items[at++]) || !match_run(matcher, element, &at))
            return NULL;
    if (matcher->with_keys)
        hr_keys_close(matcher->keys, true);
    hr_run_state *matched = hr_run_matched(run);
    return matched->count ? matched : NULL;
}

static bool match_element(hr_matcher *matcher, const hr_node *element)
{
    hr_run *run = matcher->run;
    hr_run_state *first = hr_run_first(run, hr_symbol_of(run->symbols, element->name));
    if (!first)
        return false;
    /* Generations count from 1 here, so that no state matches an unused slot. */
    struct memo memo = {element->hash, first->id, run->generation + 1, NULL};
    struct memo *slot = element->size >= SMALLEST_REMEMBERED && !matcher->with_keys
                            ? &matcher->memos[(memo.hash + memo.first) % MEMO_SLOTS]
                            : NULL;
    hr_run_push(run, first);
    if (slot && slot->hash == memo.hash && slot->first == memo.first &&
        slot->generation == memo.generation) {
        memo.matched = slot->matched;
    } else {
        memo.matched = match_content(matcher, element);
        if (slot)
            *slot = memo;
    }
    hr_run_pop(run);
    return memo.matched && hr_run_child(run, memo.matched);
}

static bool match_document(hr_matcher *matcher, const hr_node *root, const hr_pattern *start,
                           bool with_keys)
{
    matcher->with_keys = with_keys && matcher->keys;
    matcher->keys_hold = true;
    hr_run_begin(matcher->run, start);
    if (matcher->with_keys)
        hr_keys_begin(matcher->keys);
    return match_element(matcher, root) && matcher->keys_hold;
}

bool hr_matcher_accepts_shape(hr_matcher *matcher, const hr_node *root)
{
    return match_document(matcher, root, NULL, false);
}

bool hr_matcher_accepts(hr_matcher *matcher, const hr_node *root)
{
    return match_document(matcher, root, NULL, true);
}

bool hr_matcher_fits(hr_matcher *matcher, const hr_node *element, size_t rule)
{
    return match_document(matcher, element,
                          &(hr_pattern){.kind = HR_SYMBOL, .index = (uint32_t)rule}, false);
}
