/* SPDX-License-Identifier: MIT */
#include "testgen/spell.h"

#include <string.h>

enum {
    USUAL_ATTRIBUTES = 6,
    MOST_ATTRIBUTES = 8,
    USUAL_CHILDREN = 32,
    LONGEST_REPEAT = 200
};

/* While a word is spelled, these bits ride on its letters. */
#define MARKED 0x80000000U
#define UNORDERED 0x40000000U

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static void unfold(hr_pool *pool, const hr_pattern *pattern, hr_unfolded *outline)
{
    hr_unfolded *parts = HR_ARRAY(pool, hr_unfolded, pattern->count);
    bool leaf = hr_pattern_is_leaf(pattern), choice = pattern->kind == HR_CHOICE;
    *outline = (hr_unfolded){.pattern = pattern,
                             .parts = parts,
                             .leaves = leaf,
                             .shortest = leaf && !pattern->nullable,
                             .attributes = pattern->kind == HR_ATTRIBUTE,
                             .children = leaf && pattern->kind != HR_ATTRIBUTE};
    outline->hash = hr_hash_mix((uint64_t)pattern->kind << 32 | pattern->index,
                                (uint64_t)pattern->min << 32 | pattern->max);
    HR_EACH (i, pattern) {
        const hr_unfolded *part = &parts[i];
        unfold(pool, pattern->parts[i], &parts[i]);
        outline->hash = hr_hash_mix(outline->hash, part->hash);
        outline->leaves += part->leaves;
        if (choice) {
            if (i == 0 || part->shortest < outline->shortest)
                outline->shortest = part->shortest;
            outline->attributes = larger(outline->attributes, part->attributes);
            outline->children = larger(outline->children, part->children);
        } else {
            outline->shortest += part->shortest;
            outline->attributes += part->attributes;
            outline->children += part->children;
        }
    }
    if (pattern->kind == HR_REPEAT)
        outline->shortest *= pattern->min;
}

const hr_unfolded *hr_unfold(hr_pool *pool, const hr_pattern *pattern)
{
    hr_unfolded *outline = HR_NEW(pool, hr_unfolded);
    unfold(pool, pattern, outline);
    return outline;
}

struct speller {
    hr_pool *pool;
    hr_random *random; /* NULL for the shortest word */
    unsigned attribute_percent, child_percent;
    bool shuffled;
    size_t attributes;
    hr_word word;
};

static void spell(struct speller *speller, const hr_unfolded *outline, size_t through);

static bool takes_more(struct speller *speller, const hr_unfolded *part)
{
    if (!speller->random || speller->word.count > LONGEST_REPEAT)
        return false;
    if (part->attributes)
        return speller->attributes < MOST_ATTRIBUTES &&
               hr_random_percent(speller->random, speller->attribute_percent);
    return hr_random_percent(speller->random, speller->child_percent);
}

static void spell_repeat(struct speller *speller, const hr_unfolded *outline, size_t through)
{
    const hr_pattern *pattern = outline->pattern;
    size_t times = larger(pattern->min, through != HR_ANY_LEAF);
    if (times == 0 && takes_more(speller, outline->parts))
        times = 1;
    if (times > 0 && times < pattern->max && takes_more(speller, outline->parts)) {
        times += hr_random_below(speller->random, 3);
        if (times > pattern->max ||
            (pattern->max <= LONGEST_REPEAT && hr_random_percent(speller->random, 25)))
            times = pattern->max;
    }
    size_t guided = speller->random ? hr_random_below(speller->random, times) : 0;
    for (size_t i = 0; i < times; i++)
        spell(speller, outline->parts, i == guided ? through : HR_ANY_LEAF);
}

static void spell_choice(struct speller *speller, const hr_unfolded *outline, size_t through)
{
    const hr_unfolded *part = outline->parts;
    if (through != HR_ANY_LEAF) {
        for (; through >= part->leaves; part++)
            through -= part->leaves;
    } else if (speller->random) {
        part += hr_random_below(speller->random, outline->pattern->count);
    } else {
        while (part->shortest > outline->shortest)
            part++;
    }
    spell(speller, part, through);
}

/* Moves the letters from `middle` on to random places after `start`, keeping their order. */
static void shuffle_in(struct speller *speller, size_t start, size_t middle)
{
    uint32_t *letters = speller->word.at;
    for (size_t i = middle; i < speller->word.count; i++) {
        size_t to = start + hr_random_below(speller->random, i - start + 1);
        uint32_t letter = letters[i];
        memmove(letters + to + 1, letters + to, (i - to) * sizeof *letters);
        letters[to] = letter;
        start = to + 1;
    }
}

static void spell(struct speller *speller, const hr_unfolded *outline, size_t through)
{
    const hr_pattern *pattern = outline->pattern;
    if (!speller->random && through == HR_ANY_LEAF && outline->shortest == 0)
        return;
    if (hr_pattern_is_leaf(pattern)) {
        if (pattern->nullable && through == HR_ANY_LEAF && !takes_more(speller, outline))
            return;
        speller->attributes += outline->attributes;
        HR_PUSH(speller->pool, &speller->word,
                pattern->index | (through == 0 ? MARKED : 0) |
                    (outline->attributes ? UNORDERED : 0));
    } else if (pattern->kind == HR_REPEAT) {
        spell_repeat(speller, outline, through);
    } else if (pattern->kind == HR_CHOICE) {
        spell_choice(speller, outline, through);
    } else {
        size_t start = speller->word.count, first = 0;
        HR_EACH (i, pattern) {
            const hr_unfolded *part = &outline->parts[i];
            size_t middle = speller->word.count;
            bool here = through >= first && through - first < part->leaves;
            spell(speller, part, here ? through - first : HR_ANY_LEAF);
            first += part->leaves;
            if (pattern->kind == HR_INTERLEAVE && speller->shuffled)
                shuffle_in(speller, start, middle);
        }
    }
}

static hr_word spell_word(struct speller *speller, const hr_unfolded *outline, size_t through,
                          size_t *at)
{
    spell(speller, outline, through);
    size_t count = speller->word.count;
    hr_word word = {HR_ARRAY(speller->pool, uint32_t, count), count, count};
    size_t front = 0, back = speller->attributes;
    HR_EACH (i, &speller->word) {
        uint32_t letter = speller->word.at[i];
        size_t to = letter & UNORDERED ? front++ : back++;
        word.at[to] = letter & ~(MARKED | UNORDERED);
        if (letter & MARKED && at)
            *at = to;
    }
    return word;
}

hr_word hr_spell_shortest(hr_pool *pool, const hr_unfolded *outline, size_t through, size_t *at)
{
    return spell_word(&(struct speller){.pool = pool}, outline, through, at);
}

static unsigned scaled(unsigned percent, size_t usual, size_t possible)
{
    return percent * possible > 100 * usual ? (unsigned)(100 * usual / possible) + 1 : percent;
}

hr_word hr_spell_random(hr_pool *pool, const hr_unfolded *outline, size_t through, size_t *at,
                        hr_random *random, unsigned percent, bool shuffled)
{
    struct speller speller = {.pool = pool,
                              .random = random,
                              .shuffled = shuffled,
                              .attribute_percent =
                                  scaled(percent, USUAL_ATTRIBUTES, outline->attributes),
                              .child_percent = scaled(percent, USUAL_CHILDREN, outline->children)};
    return spell_word(&speller, outline, through, at);
}
