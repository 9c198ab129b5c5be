/* SPDX-License-Identifier: MIT */
/* The tests that stand in for an equivalence query on a part of a rule's content. */
#include "infer/content/problem.h"
#include "testgen/spell.h"

struct word_tester {
    const hr_problem *problem;
    const hr_pattern *pattern;
    const hr_content_alphabet *alphabet;
    hr_pool *pool;
    hr_random random;
    hr_map tried;
    size_t faults_left;
    const hr_effort *effort;
};

/* False if the same pattern has been through this kind of tests in this context before. */
static bool start_tests(struct word_tester *tester, const hr_problem *problem,
                        const hr_unfolded *outline, char kind)
{
    const hr_content_task *task = problem->solver->task;
    uint64_t key = hr_hash_mix(hr_word_hash(&problem->before), hr_word_hash(&problem->after));
    key = hr_hash_mix(key + (uint64_t)kind, outline->hash);
    *tester =
        (struct word_tester){.problem = problem,
                             .pattern = outline->pattern,
                             .alphabet = task->alphabet,
                             .pool = problem->solver->pool,
                             .random = {hr_hash_mix(task->seed, key), 0},
                             .faults_left = task->effort->faults + task->effort->faults_per_letter *
                                                                       problem->letters.count,
                             .effort = task->effort};
    return hr_map_add(task->pool, task->tested, key);
}

static size_t nth_leaf(const hr_unfolded *outline, size_t n)
{
    return outline->leaves ? n % outline->leaves : HR_ANY_LEAF;
}

/* Tangles would hide other faults, so not every word is shuffled. */
static bool shuffles(struct word_tester *tester)
{
    return !*tester->problem->solver->task->erratic && hr_random_percent(&tester->random, 60);
}

static void try_word(struct word_tester *tester, hr_word word)
{
    if (tester->faults_left && hr_word_normalise(tester->alphabet, &word) &&
        hr_map_add(tester->pool, &tester->tried, hr_word_hash(&word)))
        tester->faults_left -= !hr_problem_check(tester->problem, tester->pattern, &word);
}

/* For a word that the pattern is known to match, which saves matching it. */
static void try_member(struct word_tester *tester, hr_word word)
{
    if (tester->faults_left && !hr_problem_ask(tester->problem, &word))
        try_word(tester, word);
}

static hr_word with_piece_twice(struct word_tester *tester, const hr_word *word, size_t from,
                                size_t to)
{
    hr_word longer = {0};
    hr_word_add_range(tester->pool, &longer, word, 0, to);
    hr_word_add_range(tester->pool, &longer, word, from, word->count);
    return longer;
}

/* Whether what a leaf's shortest word has beside the leaf is really needed, and in that order. */
static void try_surroundings(struct word_tester *tester, const hr_word *word, size_t at)
{
    enum {
        REACH = 6
    };
    size_t first = hr_word_first_gap(tester->alphabet, word);
    uint32_t letter = word->at[at];
    HR_EACH (i, word)
        if (i != at && (i < first || at < first || (i + REACH > at && i < at + REACH)))
            try_word(tester, hr_word_edit(tester->pool, word, i, 1, HR_NO_LETTER));
    if (at < first)
        return;
    /* Two counts may be tied together. */
    for (size_t other = at > first + REACH ? at - REACH : first; other < at; other++) {
        hr_word longer = hr_word_edit(tester->pool, word, at, 0, letter);
        try_word(tester, hr_word_edit(tester->pool, &longer, other, 0, word->at[other]));
    }
    size_t low = at > first + REACH ? at - REACH : first;
    size_t high = at + REACH < word->count ? at + REACH : word->count;
    for (size_t from = low; from <= at; from++)
        for (size_t to = at + 1; to <= high; to++)
            if (to - from > 1)
                try_word(tester, with_piece_twice(tester, word, from, to));
    for (size_t gap = low; tester->effort->distant_repeats && gap <= high; gap++)
        if (gap != at && gap != at + 1)
            try_word(tester, hr_word_edit(tester->pool, word, gap, 0, letter));
}

/* The word up to the gap, and then the end of another accepted word, with its attributes or not. */
static hr_word crossed(struct word_tester *tester, const hr_word *word, size_t gap)
{
    const hr_words *others = &tester->problem->yes;
    const hr_word *other = &others->at[hr_random_below(&tester->random, others->count)];
    size_t first = hr_word_first_gap(tester->alphabet, other);
    hr_word both = {0};
    hr_word_add_range(tester->pool, &both, word, 0, gap);
    hr_word_add_range(tester->pool, &both, other,
                      first + hr_random_below(&tester->random, other->count - first), other->count);
    for (size_t i = hr_random_percent(&tester->random, 50) ? first : 0; i < first; i++)
        both = hr_word_insert(tester->pool, tester->alphabet, &both, 0, other->at[i]);
    return both;
}

static hr_word random_edit(struct word_tester *tester, const hr_word *word)
{
    hr_random *random = &tester->random;
    const hr_word *letters = &tester->problem->letters;
    size_t first = hr_word_first_gap(tester->alphabet, word);
    size_t gap = first + hr_random_below(random, word->count - first + 1);
    size_t at = hr_random_below(random, word->count);
    uint32_t letter = letters->at[hr_random_below(random, letters->count)];
    size_t kind = word->count ? hr_random_below(random, 8) : 0;
    if (kind >= 6)
        return crossed(tester, word, gap);
    if (kind < 2)
        return hr_word_insert(tester->pool, tester->alphabet, word, gap, letter);
    if (kind == 2)
        return hr_word_edit(tester->pool, word, gap, 0, word->at[at]);
    if (kind == 3)
        return with_piece_twice(tester, word, gap,
                                gap + hr_random_below(random, word->count - gap + 1));
    hr_word less = hr_word_edit(tester->pool, word, at, 1, HR_NO_LETTER);
    return kind == 4 ? less : hr_word_edit(tester->pool, &less, gap - (gap > at), 0, word->at[at]);
}

/* Tries a letter of `other` on the wrong side of each leaf of `part`. */
static void try_crossing(struct word_tester *tester, const hr_unfolded *whole,
                         const hr_unfolded *part, size_t first_leaf, const hr_unfolded *other,
                         bool before)
{
    hr_pattern_list strangers = {0};
    hr_pattern_leaves(tester->pool, other->pattern, &strangers);
    for (size_t i = 0, at = 0; i < part->leaves; i++) {
        const hr_pattern *stranger =
            strangers.at[hr_random_below(&tester->random, strangers.count)];
        hr_word word = hr_spell_shortest(tester->pool, whole, first_leaf + i, &at);
        if (stranger->kind == HR_SYMBOL && tester->alphabet->at[word.at[at]].ordered)
            try_word(tester, hr_word_edit(tester->pool, &word, at + !before, 0, stranger->index));
    }
}

/* The order of two groups was read from one sample of each, and may not hold for all their letters.
 */
static void try_crossings(struct word_tester *tester, const hr_unfolded *whole,
                          const hr_unfolded *node, size_t leaf)
{
    const hr_unfolded *parts = node->parts;
    HR_EACH (i, node->pattern) {
        try_crossings(tester, whole, &parts[i], leaf);
        if (node->pattern->kind == HR_SEQUENCE && i > 0 && parts[i - 1].children &&
            parts[i].children) {
            try_crossing(tester, whole, &parts[i - 1], leaf - parts[i - 1].leaves, &parts[i], true);
            try_crossing(tester, whole, &parts[i], leaf, &parts[i - 1], false);
        }
        leaf += parts[i].leaves;
    }
}

void hr_test_product(const hr_problem *problem, const hr_pattern *pattern)
{
    hr_pool *pool = problem->solver->pool;
    const hr_unfolded *outline = hr_unfold(pool, pattern);
    struct word_tester tester;
    if (!start_tests(&tester, problem, outline, 'p'))
        return;
    for (size_t leaf = 0, at = 0; leaf < outline->leaves; leaf++) {
        hr_word word = hr_spell_shortest(pool, outline, leaf, &at);
        try_surroundings(&tester, &word, at);
    }
    try_crossings(&tester, outline, outline, 0);
    /* Each leaf among as many of the others as possible; enough words for nearly every pair of
     * attributes to meet, though a word has only six or so. */
    size_t blocks = (outline->attributes + 5) / 6;
    size_t words = tester.effort->members +
                   tester.effort->members_per_leaves * outline->leaves / 2 +
                   tester.effort->members_per_pair * blocks * blocks;
    for (size_t i = 0; i < words; i++)
        try_member(&tester,
                   hr_spell_random(pool, outline, nth_leaf(outline, i), NULL, &tester.random,
                                   i % 4 == 3 ? 50 : 95, shuffles(&tester)));
    size_t edits = tester.effort->edits_per_child * outline->children;
    for (size_t i = 0; i < edits && i < 200; i++) {
        hr_word word = hr_spell_random(pool, outline, HR_ANY_LEAF, NULL, &tester.random, 50,
                                       shuffles(&tester));
        try_word(&tester, random_edit(&tester, &word));
    }
}

/* Puts each letter into each gap of the word, and in the place of each of its letters; or a random
 * share of all that, `affordable` out of `wanted`. */
static void try_all_edits(struct word_tester *tester, const hr_word *word, size_t affordable,
                          size_t wanted)
{
    const hr_word *letters = &tester->problem->letters;
    size_t first = hr_word_first_gap(tester->alphabet, word);
    for (size_t at = 0; at <= word->count; at++) {
        if (at < word->count)
            try_word(tester, hr_word_edit(tester->pool, word, at, 1, HR_NO_LETTER));
        HR_EACH (i, letters) {
            uint32_t letter = letters->at[i];
            if (hr_random_below(&tester->random, wanted) >= affordable)
                continue;
            if (at == first || (at > first && tester->alphabet->at[letter].ordered))
                try_word(tester, hr_word_insert(tester->pool, tester->alphabet, word, at, letter));
            if (at < word->count)
                try_word(tester, hr_word_edit(tester->pool, word, at, 1, letter));
        }
    }
}

void hr_test_edits(const hr_problem *problem, const hr_pattern *pattern, const hr_pattern *frame)
{
    hr_pool *pool = problem->solver->pool;
    const hr_unfolded *outline = hr_unfold(pool, pattern), *coarse = hr_unfold(pool, frame);
    struct word_tester tester;
    if (!start_tests(&tester, problem, outline, 'e'))
        return;
    for (size_t leaf = 0; leaf < outline->leaves; leaf++)
        try_member(&tester, hr_spell_shortest(pool, outline, leaf, NULL));

    hr_words anchors = {0};
    hr_map distinct = {0};
    size_t wanted = 0;
    for (size_t leaf = 0, at = 0; leaf < coarse->leaves; leaf++) {
        hr_word word = hr_spell_shortest(pool, coarse, leaf, &at);
        try_surroundings(&tester, &word, at);
        if (hr_map_add(pool, &distinct, hr_word_hash(&word))) {
            HR_PUSH(pool, &anchors, word);
            wanted += (2 * word.count + 1) * problem->letters.count;
        }
    }
    HR_EACH (i, &anchors)
        try_all_edits(&tester, &anchors.at[i], tester.effort->all_edits, wanted);

    size_t words = tester.effort->edited + tester.effort->edited_per_leaves * outline->leaves / 2;
    for (size_t i = 0; i < words; i++) {
        hr_word word = hr_spell_random(pool, outline, nth_leaf(outline, i), NULL, &tester.random,
                                       i % 3 ? 90 : 50, shuffles(&tester));
        try_member(&tester, word);
        try_word(&tester, random_edit(&tester, &word));
    }
}

void hr_test_whole(const hr_problem *problem, const hr_pattern *pattern)
{
    enum {
        MOST_CHILDREN = 12
    };
    hr_pool *pool = problem->solver->pool;
    const hr_unfolded *outline = hr_unfold(pool, pattern);
    hr_problem children = *problem;
    children.letters = (hr_word){0};
    HR_EACH (i, &problem->letters)
        if (problem->solver->alphabet->at[problem->letters.at[i]].ordered)
            HR_PUSH(pool, &children.letters, problem->letters.at[i]);
    size_t count = children.letters.count;
    struct word_tester tester;
    if (count < 2 || count > MOST_CHILDREN || !start_tests(&tester, &children, outline, 'w'))
        return;
    for (size_t i = 0; i < tester.effort->whole_per_child * count; i++) {
        unsigned percent = i % 3 ? 20 : 60;
        size_t leaf = i % 2 ? hr_random_below(&tester.random, outline->leaves) : HR_ANY_LEAF;
        hr_word word =
            hr_spell_random(pool, outline, leaf, NULL, &tester.random, percent, shuffles(&tester));
        for (size_t edits = 1 + (i % 4 == 0);
             edits > 0 && hr_word_normalise(tester.alphabet, &word); edits--) {
            word = random_edit(&tester, &word);
            try_word(&tester, word);
        }
    }
}
