/* SPDX-License-Identifier: MIT */
/* Word automata as dense tables, and the learner's interface for them. */
#include "base/random.h"
#include "learn/words.h"
#include "pool_test.h"

typedef struct dfa_teacher {
    const hr_dfa *target;
    size_t queries, rounds;
    enum {
        HONEST,
        LYING,
        RAISING
    } manner;
} dfa_teacher;

static void answer(void *user, const hr_word *words, size_t count, bool *accepted)
{
    dfa_teacher *teacher = user;
    if (teacher->manner == RAISING)
        hr_raise(HR_ERR_LIMIT, "the teacher's own limit");
    teacher->queries += count;
    for (size_t i = 0; i < count; i++)
        accepted[i] = hr_dfa_accepts(teacher->target, &words[i]);
}

/* A shortest word on which the two differ, or NULL. */
static const hr_word *difference(hr_pool *pool, const hr_dfa *a, const hr_dfa *b)
{
    hr_dfa *both = hr_dfa_new(pool, a->states * b->states, a->letters);
    for (size_t pair = 0; pair < both->states; pair++) {
        size_t p = pair / b->states, q = pair % b->states;
        both->accepting[pair] = a->accepting[p] != b->accepting[q];
        for (size_t x = 0; x < a->letters; x++)
            both->next[pair * a->letters + x] =
                a->next[p * a->letters + x] * (uint32_t)b->states + b->next[q * a->letters + x];
    }
    return hr_dfa_completions(pool, both)[0];
}

static bool refute(void *user, hr_pool *pool, const hr_dfa *hypothesis, hr_word *counterexample)
{
    dfa_teacher *teacher = user;
    teacher->rounds++;
    assert_int_equal(hr_dfa_minimise(pool, hypothesis)->states, hypothesis->states);
    const hr_word *word = difference(pool, hypothesis, teacher->target);
    if (word)
        *counterexample = *word;
    return word || teacher->manner == LYING;
}

static hr_dfa *learn(hr_pool *pool, dfa_teacher *teacher, size_t max_states)
{
    return hr_learn_words(
        pool, &(hr_word_teacher){teacher->target->letters, answer, refute, teacher, max_states});
}

/* With `sparse`, most transitions lead to the last state, which is dead. */
static hr_dfa *random_dfa(hr_pool *pool, hr_random *random, bool sparse)
{
    size_t states = 1 + hr_random_below(random, 14), letters = hr_random_below(random, 6);
    hr_dfa *dfa = hr_dfa_new(pool, states, letters);
    for (size_t state = 0; state < states; state++) {
        bool dead = sparse && state == states - 1;
        dfa->accepting[state] = !dead && hr_random_percent(random, 35);
        for (size_t x = 0; x < letters; x++)
            dfa->next[state * letters + x] =
                (uint32_t)(dead || (sparse && hr_random_percent(random, 50))
                               ? states - 1
                               : hr_random_below(random, states));
    }
    return dfa;
}

/* Letter 0 exactly `length` times. */
static hr_dfa *counter(hr_pool *pool, size_t length, size_t letters)
{
    hr_dfa *dfa = hr_dfa_new(pool, length + 2, letters);
    for (size_t i = 0; i < dfa->states * letters; i++)
        dfa->next[i] =
            (uint32_t)(i % letters || i / letters > length ? length + 1 : i / letters + 1);
    dfa->accepting[length] = true;
    return dfa;
}

static void learns_random_targets(hr_pool *pool)
{
    for (uint64_t seed = 0; seed < 600; seed++) {
        hr_pool_clear(pool);
        dfa_teacher teacher = {.target = random_dfa(pool, &(hr_random){seed, 0}, seed % 2)};
        const hr_dfa *minimal = hr_dfa_minimise(pool, teacher.target);
        assert_null(difference(pool, minimal, teacher.target));
        const hr_dfa *learned = learn(pool, &teacher, minimal->states);
        assert_non_null(learned);
        assert_int_equal(learned->states, minimal->states);
        assert_null(difference(pool, learned, teacher.target));
        if (minimal->states > 1)
            assert_null(learn(pool, &teacher, minimal->states - 1));
    }
}

static void finds_shortest_words(hr_pool *pool)
{
    const hr_dfa *dfa = counter(pool, 3, 2);
    const hr_word *access = hr_dfa_access(pool, dfa);
    const hr_word **completions = hr_dfa_completions(pool, dfa);
    for (size_t state = 0; state <= 3; state++) {
        assert_int_equal(access[state].count, state);
        assert_int_equal(completions[state]->count, 3 - state);
    }
    assert_int_equal(access[4].count, 1);
    assert_int_equal(access[4].at[0], 1);
    assert_null(completions[4]);
}

static void spares_the_dead_state(hr_pool *pool)
{
    /* Two live states, whose 200 transitions are each asked two columns at most. */
    dfa_teacher teacher = {.target = counter(pool, 1, 100)};
    assert_int_equal(learn(pool, &teacher, 0)->states, 3);
    assert_in_range(teacher.queries, 200, 440);

    teacher = (dfa_teacher){.target = counter(pool, 100, 2)};
    assert_int_equal(learn(pool, &teacher, 0)->states, 102);
    assert_int_equal(teacher.rounds, 2);
}

static void stops_at_a_false_counterexample(hr_pool *pool)
{
    assert_null(learn(pool, &(dfa_teacher){.target = counter(pool, 2, 2), .manner = LYING}, 0));
}

static void lets_the_teacher_raise(hr_pool *pool)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        learn(pool, &(dfa_teacher){.target = counter(pool, 2, 2), .manner = RAISING}, 0);
    assert_int_equal(hr_guard_end(&guard), HR_ERR_LIMIT);
    assert_string_equal(error.message, "the teacher's own limit");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(learns_random_targets),  POOL_TEST(finds_shortest_words),
        POOL_TEST(spares_the_dead_state),  POOL_TEST(stops_at_a_false_counterexample),
        POOL_TEST(lets_the_teacher_raise),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
