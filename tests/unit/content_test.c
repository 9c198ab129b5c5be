/* SPDX-License-Identifier: MIT */
/* The content learner, against patterns that serve as the teacher. */
#include "pool_test.h"

#include "infer/content/content.h"
#include "testgen/spell.h"

#include <stdlib.h>

typedef struct lesson {
    hr_pool *pool;
    hr_patterns *store;
    hr_content_alphabet alphabet;
    const hr_pattern *target;
    bool (*veto)(const hr_word *word); /* rejects some of what the target matches */
    hr_words evidence;
    hr_map tested, asked;
    bool erratic;
    const hr_word *doubt;
} lesson;

static lesson *new_lesson(hr_pool *pool, size_t children, size_t attributes, size_t values)
{
    lesson *self = HR_NEW(pool, lesson);
    self->pool = pool;
    self->store = hr_patterns_new(pool);
    for (size_t i = 0; i < children + attributes * values; i++) {
        size_t slot = i < children ? i : children + (i - children) / values;
        HR_PUSH(pool, &self->alphabet, (hr_content_letter){NULL, (uint32_t)slot, i < children});
    }
    return self;
}

static bool teach(void *user, const hr_word *word)
{
    lesson *self = user;
    hr_slot *answer = hr_map_slot(self->pool, &self->asked, hr_word_hash(word));
    if (!answer->number)
        answer->number = 1U + (hr_word_matches(self->store, &self->alphabet, self->target, word) &&
                               !(self->veto && self->veto(word)));
    return answer->number == 2;
}

/* Shows each leaf of the target once, as a schema's hints do. */
static void show_leaves(lesson *self)
{
    const hr_unfolded *target = hr_unfold(self->pool, self->target);
    for (size_t leaf = 0; leaf <= target->leaves; leaf++) {
        hr_word word =
            hr_spell_shortest(self->pool, target, leaf < target->leaves ? leaf : HR_ANY_LEAF, NULL);
        if (hr_word_normalise(&self->alphabet, &word))
            HR_PUSH(self->pool, &self->evidence, word);
    }
}

static const hr_pattern *learn(lesson *self)
{
    hr_content_task task = {.alphabet = &self->alphabet,
                            .ask = teach,
                            .user = self,
                            .pool = self->pool,
                            .evidence = &self->evidence,
                            .tested = &self->tested,
                            .erratic = &self->erratic,
                            .effort = &hr_efforts[HR_FAST_TEACHER],
                            .seed = 1};
    return hr_learn_content(self->store, &task, &self->doubt);
}

/* Looks for a difference among random words of both patterns, and those with one edit. */
static bool find_difference(lesson *self, const hr_pattern *learned, hr_random *random,
                            hr_word *found)
{
    const hr_unfolded *sources[] = {hr_unfold(self->pool, self->target),
                                    hr_unfold(self->pool, learned)};
    for (size_t i = 0; i < 600; i++) {
        *found = hr_spell_random(self->pool, sources[i % 2], HR_ANY_LEAF, NULL, random, 55, true);
        if (i % 3 && found->count)
            *found = hr_word_edit(self->pool, found, hr_random_below(random, found->count), i % 2,
                                  (uint32_t)hr_random_below(random, self->alphabet.count));
        if (hr_word_normalise(&self->alphabet, found) &&
            teach(self, found) != hr_word_matches(self->store, &self->alphabet, learned, found))
            return true;
    }
    return false;
}

/* A pattern over the letters. As RELAX NG demands, the parts of an interleave share no letter, and
 * those of a sequence no attribute. */
static const hr_pattern *random_pattern(lesson *self, hr_random *random, const hr_word *letters,
                                        int depth)
{
    static const hr_pattern_kind kinds[] = {HR_CHOICE, HR_SEQUENCE, HR_SEQUENCE, HR_INTERLEAVE};
    static const uint32_t bounds[][2] = {
        {0, 1}, {0, 1}, {0, HR_UNBOUNDED}, {1, HR_UNBOUNDED}, {2, 5}};
    const hr_pattern *pattern;
    if (letters->count == 1 || depth == 0) {
        pattern = hr_letter_leaf(self->store, &self->alphabet,
                                 letters->at[hr_random_below(random, letters->count)]);
    } else {
        hr_pattern_kind kind = kinds[hr_random_below(random, HR_COUNT(kinds))];
        hr_word halves[2] = {{0}};
        uint64_t salt = hr_random_next(random);
        HR_EACH (i, letters) {
            const hr_content_letter *letter = &self->alphabet.at[letters->at[i]];
            size_t side = hr_hash_mix(salt, letter->slot) % 2;
            HR_PUSH(self->pool, &halves[side], letters->at[i]);
            if ((kind == HR_CHOICE || (kind == HR_SEQUENCE && letter->ordered)) &&
                hr_random_percent(random, 10))
                HR_PUSH(self->pool, &halves[1 - side], letters->at[i]);
        }
        const hr_pattern *parts[2];
        for (size_t i = 0; i < 2; i++)
            parts[i] = halves[i].count ? random_pattern(self, random, &halves[i], depth - 1)
                                       : hr_empty(self->store);
        pattern = hr_pattern_join(self->store, kind, parts, 2);
    }
    size_t pick = hr_random_below(random, 10);
    bool plain = pattern->count == 0 || (pattern->kind == HR_CHOICE && depth < 3);
    if (pick >= HR_COUNT(bounds) ||
        (pick > 1 && (pattern->has_attributes || (!plain && depth > 2))) ||
        (pick == 4 && (pattern->count || depth < 3)))
        return pattern;
    return hr_repeat(self->store, pattern, bounds[pick][0], bounds[pick][1]);
}

static void random_patterns_are_learned(hr_pool *pool)
{
    const char *more = getenv("HEDGEROW_SEEDS");
    uint64_t seeds = more ? strtoull(more, NULL, 10) : 80, unaided = 0;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        hr_pool *scratch = hr_pool_new(pool);
        hr_random random = {seed, 0};
        lesson *self = new_lesson(scratch, 2 + seed % 6, seed % 4, 1 + seed % 2);
        hr_word letters = {0}, difference;
        HR_EACH (i, &self->alphabet)
            HR_PUSH(scratch, &letters, (uint32_t)i);
        self->target = random_pattern(self, &random, &letters, 5);
        show_leaves(self);
        size_t counterexamples = 0;
        for (; find_difference(self, learn(self), &random, &difference); counterexamples++) {
            if (counterexamples == 10)
                fail_msg("seed %d is not learned", (int)seed);
            HR_PUSH(scratch, &self->evidence, difference);
        }
        unaided += counterexamples == 0;
        hr_pool_free(scratch);
    }
    assert_true(unaided * 100 >= seeds * 95);
}

static size_t queries_for_any_order(hr_pool *pool, size_t children)
{
    lesson *self = new_lesson(pool, children, 0, 1);
    hr_pattern_list parts = {0};
    for (uint32_t i = 0; i < children; i++)
        HR_PUSH(pool, &parts,
                hr_repeat(self->store, hr_pattern_leaf(self->store, HR_SYMBOL, i), i == 3, 1));
    self->target = hr_pattern_join(self->store, HR_INTERLEAVE, parts.at, parts.count);
    show_leaves(self);
    const hr_pattern *learned = learn(self);
    assert_int_equal(learned->kind, HR_INTERLEAVE);
    assert_int_equal(learned->count, children);
    return self->asked.count;
}

static void children_in_any_order_cost_linearly(hr_pool *pool)
{
    assert_true(queries_for_any_order(pool, 100) <= 12 * queries_for_any_order(pool, 10));
}

static void counts_are_exact(hr_pool *pool)
{
    static const uint32_t bounds[][2] = {{2, 5}, {0, 100}, {3, HR_UNBOUNDED}, {7, 7}};
    for (size_t i = 0; i < HR_COUNT(bounds); i++) {
        lesson *self = new_lesson(pool, 1, 0, 1);
        self->target = hr_repeat(self->store, hr_pattern_leaf(self->store, HR_SYMBOL, 0),
                                 bounds[i][0], bounds[i][1]);
        show_leaves(self);
        assert_ptr_equal(learn(self), self->target);
    }
}

/* In a*, b+, (a | c)*, the letters a and b form a group, and only b must precede c. */
static void order_is_not_taken_from_one_letter(hr_pool *pool)
{
    lesson *self = new_lesson(pool, 40, 0, 1);
    hr_patterns *store = self->store;
    hr_pattern_list middle = {0}, end = {0};
    for (uint32_t i = 0; i < 40; i++) {
        hr_pattern_list *list = i > 4 ? &middle : &end;
        HR_PUSH(pool, list, hr_pattern_leaf(store, HR_SYMBOL, i));
    }
    const hr_pattern *parts[] = {
        hr_repeat(store, end.at[0], 0, HR_UNBOUNDED),
        hr_repeat(store, hr_pattern_join(store, HR_CHOICE, middle.at, middle.count), 1,
                  HR_UNBOUNDED),
        hr_repeat(store, hr_pattern_join(store, HR_CHOICE, end.at, end.count), 0, HR_UNBOUNDED)};
    self->target = hr_pattern_join(store, HR_SEQUENCE, parts, 3);
    show_leaves(self);
    const hr_pattern *learned = learn(self);
    for (uint32_t i = 0; i < 25; i++)
        assert_true(hr_word_matches(store, &self->alphabet, learned,
                                    &(hr_word){(uint32_t[]){5, i / 5, i % 5}, 3, 3}));
}

static bool unbalanced(const hr_word *word)
{
    size_t first = 0;
    HR_EACH (i, word)
        first += word->at[i] == 0;
    return 2 * first != word->count;
}

static void an_irregular_language_ends_in_doubt(hr_pool *pool)
{
    lesson *self = new_lesson(pool, 2, 0, 1);
    const hr_pattern *parts[2];
    for (size_t i = 0; i < 2; i++)
        parts[i] =
            hr_repeat(self->store, hr_pattern_leaf(self->store, HR_SYMBOL, i), 1, HR_UNBOUNDED);
    self->target = hr_pattern_join(self->store, HR_SEQUENCE, parts, 2);
    self->veto = unbalanced;
    show_leaves(self);
    HR_PUSH(pool, &self->evidence, (hr_word){(uint32_t[]){0, 0, 1, 1}, 4, 4});
    assert_ptr_equal(learn(self), self->target);
    assert_non_null(self->doubt);
    assert_true(unbalanced(self->doubt));
}

/* As libxml2 does with nested interleaves: letters 1 to 3 must stand together, and so must 4 to 6.
 */
static bool scattered(const hr_word *word)
{
    size_t runs[2] = {0};
    HR_EACH (i, word)
        if (word->at[i] >= 1 && word->at[i] <= 6)
            runs[(word->at[i] - 1) / 3] +=
                i == 0 || (word->at[i - 1] - 1) / 3 != (word->at[i] - 1) / 3;
    return runs[0] > 1 || runs[1] > 1;
}

static void tangles_do_not_blow_up_an_interleave(hr_pool *pool)
{
    lesson *self = new_lesson(pool, 20, 0, 1);
    hr_pattern_list parts = {0};
    for (uint32_t i = 0; i < 20; i++)
        HR_PUSH(pool, &parts,
                hr_repeat(self->store, hr_pattern_leaf(self->store, HR_SYMBOL, i), i == 0, 1));
    self->target = hr_pattern_join(self->store, HR_INTERLEAVE, parts.at, parts.count);
    self->veto = scattered;
    show_leaves(self);
    const hr_pattern *learned = learn(self);
    assert_int_equal(learned->kind, HR_INTERLEAVE);
    assert_int_equal(learned->count, 20);
    assert_true(self->erratic);
    assert_true(scattered(self->doubt));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(random_patterns_are_learned),
        POOL_TEST(children_in_any_order_cost_linearly),
        POOL_TEST(counts_are_exact),
        POOL_TEST(order_is_not_taken_from_one_letter),
        POOL_TEST(an_irregular_language_ends_in_doubt),
        POOL_TEST(tangles_do_not_blow_up_an_interleave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
