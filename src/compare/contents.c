/* SPDX-License-Identifier: MIT */
/* Letters, sets of letters, and the normal form of patterns. */
#include "compare/contents.h"

#include "base/hash.h"
#include "pattern/derive.h"

static uint64_t letter_cost(void *user, const hr_pattern *leaf)
{
    hr_contents *contents = user;
    if (leaf->index >= contents->letters.count)
        return hr_cost(&contents->costing,
                       contents->silent.at[leaf->index - contents->letters.count]);
    const hr_node *node = contents->letters.at[leaf->index].node;
    return !node                                        ? HR_COST_WITHOUT_NODE
           : node->kind == HR_NODE_TEXT && !*node->text ? 0
                                                        : node->size;
}

hr_contents *hr_contents_new(hr_pool *pool, uint64_t work_limit)
{
    hr_contents *contents = HR_NEW(pool, hr_contents);
    contents->pool = pool;
    contents->store = hr_patterns_new(pool);
    contents->costing = (hr_costing){.pool = pool, .cost = letter_cost, .user = contents};
    contents->work_limit = work_limit;
    return contents;
}

bool hr_contents_exhausted(hr_contents *contents)
{
    return contents->work > contents->work_limit ||
           (contents->should_stop && contents->should_stop(contents->user));
}

const hr_pattern *hr_add_letter(hr_contents *contents, hr_item_class letter)
{
    hr_slot *first = hr_map_slot(contents->pool, &contents->groups,
                                 hr_hash_mix(letter.kind, letter.name ? letter.name->hash : 0));
    first->number = first->number ? first->number : contents->letters.count + 1;
    letter.group = (uint32_t)first->number - 1;
    HR_PUSH(contents->pool, &contents->letters, letter);
    return hr_leaf_for_letter(contents, contents->letters.count - 1);
}

const hr_pattern *hr_leaf_for_letter(hr_contents *contents, size_t letter)
{
    bool attribute = contents->letters.at[letter].kind == HR_ITEM_ATTRIBUTE;
    return hr_pattern_leaf(contents->store, attribute ? HR_ATTRIBUTE : HR_SYMBOL, letter);
}

size_t hr_letters_size(const hr_contents *contents)
{
    return contents->letters.count / 64 + 1;
}

hr_letters *hr_letters_new(hr_contents *contents)
{
    return HR_ARRAY(contents->pool, hr_letters, hr_letters_size(contents));
}

hr_letters *hr_letters_in_group(hr_contents *contents, size_t group)
{
    hr_letters *set = hr_letters_new(contents);
    for (size_t letter = group; letter < contents->letters.count; letter++)
        if (contents->letters.at[letter].group == group)
            hr_letters_add(set, letter);
    return set;
}

hr_letters *hr_letters_with_nodes(hr_contents *contents)
{
    hr_letters *set = hr_letters_new(contents);
    HR_EACH (letter, &contents->letters)
        if (contents->letters.at[letter].node)
            hr_letters_add(set, letter);
    return set;
}

hr_letters *hr_letters_without(hr_contents *contents, const hr_letters *a, const hr_letters *b)
{
    hr_letters *set = hr_letters_new(contents);
    for (size_t i = 0; i < hr_letters_size(contents); i++)
        set[i] = a[i] & ~b[i];
    return set;
}

void hr_letters_include(const hr_contents *contents, hr_letters *set, const hr_letters *more)
{
    for (size_t i = 0; i < hr_letters_size(contents); i++)
        set[i] |= more[i];
}

bool hr_letters_meet(const hr_contents *contents, const hr_letters *a, const hr_letters *b)
{
    for (size_t i = 0; i < hr_letters_size(contents); i++)
        if (a[i] & b[i])
            return true;
    return false;
}

bool hr_letters_within(const hr_contents *contents, const hr_letters *a, const hr_letters *b)
{
    for (size_t i = 0; i < hr_letters_size(contents); i++)
        if (a[i] & ~b[i])
            return false;
    return true;
}

static bool is_large_repeat(const hr_pattern *pattern)
{
    return pattern->kind == HR_REPEAT &&
           (pattern->max == HR_UNBOUNDED ? pattern->min : pattern->max) > HR_LARGE_COUNT;
}

const hr_facts *hr_facts_of(hr_contents *contents, const hr_pattern *pattern)
{
    hr_facts *facts = hr_map_get(&contents->facts, pattern->id);
    if (facts)
        return facts;
    facts = HR_NEW(contents->pool, hr_facts);
    *facts = (hr_facts){.letters = hr_letters_new(contents),
                        .required = hr_letters_new(contents),
                        .size = 1,
                        .only_attributes = pattern->has_attributes,
                        .has_interleave = pattern->kind == HR_INTERLEAVE,
                        .has_large_count = is_large_repeat(pattern)};
    if (hr_pattern_is_leaf(pattern) && pattern->index >= contents->letters.count) {
        facts->has_silent = true;
    } else if (hr_pattern_is_leaf(pattern)) {
        hr_letters_add(facts->letters, pattern->index);
        hr_letters_add(facts->required, pattern->index);
    }
    contents->work += pattern->count;
    HR_EACH (i, pattern) {
        const hr_facts *part = hr_facts_of(contents, pattern->parts[i]);
        hr_letters_include(contents, facts->letters, part->letters);
        for (size_t j = 0; !pattern->nullable && j < hr_letters_size(contents); j++)
            facts->required[j] = pattern->kind == HR_CHOICE && i > 0
                                     ? facts->required[j] & part->required[j]
                                     : facts->required[j] | part->required[j];
        facts->size += part->size;
        facts->only_attributes &= part->only_attributes;
        facts->has_interleave |= part->has_interleave;
        facts->has_silent |= part->has_silent;
        facts->has_large_count |= part->has_large_count;
    }
    hr_map_slot(contents->pool, &contents->facts, pattern->id)->pointer = facts;
    return facts;
}

static const hr_pattern *join_sorted(hr_contents *contents, hr_pattern_kind kind,
                                     const hr_pattern *const *parts, size_t count)
{
    size_t height = hr_patterns_height(contents->store);
    for (size_t i = 0; i < count; i++)
        hr_patterns_push(contents->store, parts[i]);
    return hr_patterns_join_above(contents->store, kind, height, kind != HR_SEQUENCE);
}

/* Moves the parts that are only attributes to `loose`, and returns the rest. */
static const hr_pattern *loosen(hr_contents *contents, const hr_pattern *part,
                                hr_pattern_list *loose)
{
    if (hr_facts_of(contents, part)->only_attributes) {
        HR_PUSH(contents->pool, loose, part);
        return hr_empty(contents->store);
    }
    if (part->kind != HR_INTERLEAVE || !part->has_attributes)
        return part;
    hr_pattern_list rest = {0};
    HR_EACH (i, part)
        HR_PUSH(contents->pool, &rest, loosen(contents, part->parts[i], loose));
    return join_sorted(contents, HR_INTERLEAVE, rest.at, rest.count);
}

/* p{a,b}, p{c,d} is p{a+c,b+d}. NULL unless the two are such, and one of them is large. */
static const hr_pattern *added_up(hr_contents *contents, const hr_pattern *first,
                                  const hr_pattern *second)
{
    const hr_pattern *body = (is_large_repeat(first) ? first : second), *both[] = {first, second};
    if (!is_large_repeat(body))
        return NULL;
    body = body->parts[0];
    uint64_t min = 0, max = 0;
    bool unbounded = false;
    for (size_t i = 0; i < 2; i++) {
        bool once = both[i] == body;
        if (!once && (both[i]->kind != HR_REPEAT || both[i]->parts[0] != body))
            return NULL;
        min += once ? 1 : both[i]->min;
        max += once ? 1 : both[i]->max;
        unbounded |= !once && both[i]->max == HR_UNBOUNDED;
    }
    if ((unbounded ? min : max) >= HR_UNBOUNDED)
        return NULL;
    return hr_repeat(contents->store, body, (uint32_t)min,
                     unbounded ? HR_UNBOUNDED : (uint32_t)max);
}

static const hr_pattern *add_up_neighbours(hr_contents *contents, const hr_pattern *sequence)
{
    hr_pattern_list parts = {0};
    HR_EACH (i, sequence) {
        const hr_pattern *part = sequence->parts[i], *sum;
        for (; parts.count && (sum = added_up(contents, parts.at[parts.count - 1], part));
             parts.count--)
            part = sum;
        HR_PUSH(contents->pool, &parts, part);
    }
    return join_sorted(contents, HR_SEQUENCE, parts.at, parts.count);
}

const hr_pattern *hr_contents_join(hr_contents *contents, hr_pattern_kind kind,
                                   const hr_pattern *const *parts, size_t count)
{
    contents->work += count;
    const hr_pattern *whole = join_sorted(contents, kind, parts, count);
    if (whole->kind == HR_SEQUENCE && hr_facts_of(contents, whole)->has_large_count)
        whole = add_up_neighbours(contents, whole);
    if (whole->kind == HR_REPEAT)
        return hr_contents_repeat(contents, whole->parts[0], whole->min, whole->max);
    if (whole->kind != HR_SEQUENCE || !whole->has_attributes)
        return whole;
    hr_pattern_list loose = {0}, ordered = {0};
    HR_EACH (i, whole)
        HR_PUSH(contents->pool, &ordered, loosen(contents, whole->parts[i], &loose));
    HR_PUSH(contents->pool, &loose, join_sorted(contents, HR_SEQUENCE, ordered.at, ordered.count));
    return join_sorted(contents, HR_INTERLEAVE, loose.at, loose.count);
}

/* Under a star, these are all the same: (a | b+), (a?, b*) and (a? & b?). */
static void add_starred(hr_contents *contents, const hr_pattern *pattern, hr_pattern_list *list)
{
    bool simple = pattern->nullable;
    for (size_t i = 0; pattern->kind == HR_INTERLEAVE && i < pattern->count; i++) {
        const hr_pattern *part = pattern->parts[i];
        simple &= part->kind == HR_REPEAT && hr_pattern_is_leaf(part->parts[0]);
    }
    if (pattern->kind != HR_CHOICE && !(pattern->kind == HR_REPEAT && pattern->min <= 1) &&
        !simple) {
        HR_PUSH(contents->pool, list, pattern);
        return;
    }
    HR_EACH (i, pattern)
        add_starred(contents, pattern->parts[i], list);
}

/* An element has each name once, so (@a | @b | c)* is @a? & @b? & c*. */
static const hr_pattern *star_of(hr_contents *contents, const hr_pattern *body)
{
    hr_patterns *store = contents->store;
    hr_pattern_list all = {0}, others = {0}, parts = {0};
    add_starred(contents, body, &all);
    hr_letters *attributes = hr_letters_new(contents);
    HR_EACH (i, &all) {
        if (all.at[i]->kind == HR_ATTRIBUTE)
            hr_letters_add(attributes, all.at[i]->index);
        else
            HR_PUSH(contents->pool, &others, all.at[i]);
    }
    for (size_t group = 0; body->has_attributes && group < contents->letters.count; group++) {
        size_t height = hr_patterns_height(store);
        for (size_t letter = group; letter < contents->letters.count; letter++)
            if (contents->letters.at[letter].group == group && hr_letters_have(attributes, letter))
                hr_patterns_push(store, hr_leaf_for_letter(contents, letter));
        HR_PUSH(contents->pool, &parts,
                hr_repeat(store, hr_patterns_join_above(store, HR_CHOICE, height, true), 0,
                          contents->letters.at[group].many ? HR_UNBOUNDED : 1));
    }
    HR_PUSH(contents->pool, &parts,
            hr_repeat(store, join_sorted(contents, HR_CHOICE, others.at, others.count), 0,
                      HR_UNBOUNDED));
    return join_sorted(contents, HR_INTERLEAVE, parts.at, parts.count);
}

const hr_pattern *hr_contents_repeat(hr_contents *contents, const hr_pattern *body, uint32_t min,
                                     uint32_t max)
{
    const hr_pattern *repeat = hr_repeat(contents->store, body, min, max);
    bool star = repeat->kind == HR_REPEAT && repeat->min == 0 && repeat->max == HR_UNBOUNDED;
    return star && repeat->parts[0]->kind != HR_SYMBOL ? star_of(contents, repeat->parts[0])
                                                       : repeat;
}

const hr_pattern *hr_contents_rebuild(hr_contents *contents, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    return pattern->kind == HR_REPEAT
               ? hr_contents_repeat(contents, parts[0], pattern->min, pattern->max)
               : hr_contents_join(contents, pattern->kind, parts, pattern->count);
}

static bool is_the_leaf(void *user, const hr_pattern *leaf)
{
    return leaf == *(const hr_pattern **)user;
}

const hr_pattern *hr_after_letter(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_pattern *leaf)
{
    contents->work += hr_facts_of(contents, pattern)->size;
    return (leaf->kind == HR_ATTRIBUTE ? hr_derive_attribute : hr_derive_child)(
        contents->store, pattern, is_the_leaf, &leaf);
}

bool hr_contents_accept(hr_contents *contents, const hr_pattern *pattern,
                        const hr_pattern_list *word)
{
    HR_EACH (i, word)
        if (word->at[i]->kind == HR_ATTRIBUTE)
            pattern = hr_after_letter(contents, pattern, word->at[i]);
    pattern = hr_derive_close(contents->store, pattern);
    for (size_t i = 0; i < word->count && pattern->kind != HR_NOTHING; i++)
        if (word->at[i]->kind != HR_ATTRIBUTE)
            pattern = hr_after_letter(contents, pattern, word->at[i]);
    return pattern->nullable;
}

static void add_voiced(hr_contents *contents, const hr_pattern_list *word, hr_pattern_list *voiced)
{
    HR_EACH (i, word) {
        hr_pattern_list inner = {0};
        if (word->at[i]->index < contents->letters.count)
            HR_PUSH(contents->pool, voiced, word->at[i]);
        else
            hr_cheapest(&contents->costing, contents->pool,
                        contents->silent.at[word->at[i]->index - contents->letters.count], NULL,
                        &inner);
        add_voiced(contents, &inner, voiced);
    }
}

hr_pattern_list hr_voice(hr_contents *contents, const hr_pattern_list *word)
{
    hr_pattern_list voiced = {0};
    add_voiced(contents, word, &voiced);
    return voiced;
}

uint64_t hr_word_cost(hr_contents *contents, const hr_pattern_list *word)
{
    uint64_t cost = 0;
    HR_EACH (i, word)
        cost = hr_cost_sum(cost, letter_cost(contents, word->at[i]));
    return cost;
}
