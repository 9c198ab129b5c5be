/* SPDX-License-Identifier: MIT */
/* Texts that stand in for asking whether a value's automaton is right. */
#include "infer/value/class_tests.h"
#include "infer/value/value_automaton.h"
#include "value/regex/char_set.h"

struct tester {
    hr_pool *pool;
    const hr_spelling *spelling;
    const hr_dfa *dfa;
    const hr_word *access;
    const hr_word **completions;
    hr_random *random;
    hr_strings *texts;
};

static uint32_t target_of(const struct tester *t, size_t state, size_t letter)
{
    return t->dfa->next[state * t->dfa->letters + letter];
}

static const char *text_of(const struct tester *t, const hr_word *word)
{
    return hr_spelling_text(t->spelling, word, NULL);
}

static void add_test(struct tester *t, size_t state, const char *middle, const char *end)
{
    HR_PUSH(
        t->pool, t->texts,
        hr_format(t->spelling->probe->pool, "%s%s%s", text_of(t, &t->access[state]), middle, end));
}

static const char *letter_text(const struct tester *t, uint32_t letter)
{
    return text_of(t, &(hr_word){&letter, 1, 1});
}

/* A random way from a live state to acceptance. */
static const char *wander(struct tester *t, uint32_t state, size_t steps, bool any_chars)
{
    hr_word word = {0};
    for (size_t tries = 0; word.count < steps && tries < 20 * steps; tries++) {
        uint32_t letter = (uint32_t)hr_random_below(t->random, t->dfa->letters);
        if (t->completions[target_of(t, state, letter)]) {
            HR_PUSH(t->pool, &word, letter);
            state = target_of(t, state, letter);
        }
    }
    HR_EACH (i, t->completions[state])
        HR_PUSH(t->pool, &word, t->completions[state]->at[i]);
    return hr_spelling_text(t->spelling, &word, any_chars ? t->random : NULL);
}

/* A transition that seems to lead nowhere is tried as an insertion and as a replacement. */
static void test_transition(struct tester *t, uint32_t state, uint32_t letter)
{
    const hr_word *onward = t->completions[target_of(t, state, letter)],
                  *own = t->completions[state];
    const char *middle = letter_text(t, letter);
    add_test(t, state, middle, "");
    add_test(t, state, middle, text_of(t, onward ? onward : own));
    if (!onward && own->count)
        add_test(t, state, middle, text_of(t, &(hr_word){own->at + 1, own->count - 1, 0}));
    if (!onward && t->completions[0])
        add_test(t, state, middle, text_of(t, t->completions[0]));
}

/* A loop may turn out to be counted, and a target to be another state than it seems. */
static void test_onward(struct tester *t, uint32_t state, uint32_t letter)
{
    uint32_t target = target_of(t, state, letter);
    const char *middle = letter_text(t, letter);
    /* The same draws for the next hypothesis, so that most of its tests have answers already. */
    *t->random = (hr_random){
        hr_hash_mix(hr_hash_string(text_of(t, &t->access[state])), hr_hash_string(middle)), 0};
    for (size_t i = 0; i < (t->completions[target] ? 3 : 1); i++) {
        uint32_t other = (uint32_t)hr_random_below(t->random, t->dfa->states);
        other = i < 2 && t->completions[target] ? target : other;
        if (t->completions[other])
            add_test(t, state, middle, wander(t, other, 2 * i, false));
    }
    hr_text run = {.pool = t->pool};
    for (size_t count = 1; target == state && count <= 40; count++) {
        hr_text_add(&run, middle);
        if (count < 10 || count % 10 == 0)
            add_test(t, state, run.bytes, text_of(t, t->completions[state]));
    }
}

static void test_chars(struct tester *t, uint32_t state, uint32_t letter)
{
    const hr_word *onward = t->completions[target_of(t, state, letter)];
    /* A large class that leads nowhere is tried only where texts start and end. */
    if (!onward && state && !t->dfa->accepting[state])
        return;
    const char *end = text_of(t, onward ? onward : t->completions[0]);
    for (size_t i = 0; i < HR_TEST_CHARS; i++) {
        char bytes[5] = {0};
        hr_char_encode(bytes, hr_test_char(i));
        if (t->spelling->letter_of[i] != letter)
            continue;
        add_test(t, state, bytes, end);
        if (!onward && state)
            add_test(t, state, bytes, "");
    }
}

static void test_walks(struct tester *t, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *text = wander(t, 0, 1 + hr_random_below(t->random, i % 4 ? 12 : 50), i % 3);
        HR_PUSH(t->pool, t->texts, i % 2 ? hr_mutate_text(t->spelling->probe, text) : text);
    }
}

bool hr_spelling_tests(hr_pool *pool, const hr_spelling *spelling, const hr_dfa *dfa, unsigned pass,
                       hr_strings *texts)
{
    static void (*const by_pass[])(struct tester *, uint32_t, uint32_t) = {
        test_transition, NULL, test_onward, test_chars, NULL};
    struct tester t = {pool,
                       spelling,
                       dfa,
                       hr_dfa_access(pool, dfa),
                       hr_dfa_completions(pool, dfa),
                       &(hr_random){spelling->probe->task->seed + pass, 0},
                       texts};
    if (pass >= HR_COUNT(by_pass) || !t.completions[0])
        return false;
    if (!by_pass[pass])
        test_walks(&t, pass == 1 ? 100 : 1000);
    for (uint32_t state = 0; by_pass[pass] && state < dfa->states; state++)
        for (uint32_t letter = 0; t.completions[state] && letter < dfa->letters; letter++)
            by_pass[pass](&t, state, letter);
    return true;
}
