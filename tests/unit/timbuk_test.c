/* SPDX-License-Identifier: MIT */
/* Reading, determinising and writing Timbuk. */
#include "automaton/timbuk.h"
#include "base/random.h"
#include "pool_test.h"

#include <string.h>

static const char plain[] = "Ops a:0 f:2\n\nAutomaton A\nStates q0 q1\nFinal States q1\n"
                            "Transitions\na -> q0\nf(q0,q0) -> q1\nf(q1,q0) -> q1\n";

static const char *rewritten(hr_pool *pool, const char *bytes, size_t length)
{
    hr_text text = {.pool = pool};
    hr_timbuk_write(&text, hr_timbuk_parse(pool, "t", bytes, length));
    return text.bytes;
}

static void reads_every_spelling_alike(hr_pool *pool)
{
    static const char *const spellings[] = {
        plain,
        "States p\nFinal States q:1\nOps f a\nTransitions\na -> p\nf(p,p) -> q\nf(q,p) -> q\n",
        "\xef\xbb\xbfOps a:0 f:2\r\nAutomaton A\r\nStates p:0 q:0\r\nFinal States q\r\n"
        "Transitions\r\na() -> p\r\nf( p , p ) -> q\r\nf(q,p)->q",
        "# comment\rOps\rAutomaton States\rStates [1|2] é # two\rFinal  States é\rTransitions\r"
        "a->[1|2] f([1|2],[1|2])->é f(é,[1|2])->é",
        "Ops a : 0 f : 2 Automaton States Final q-1 Final States q-1 Transitions a -> Final "
        "f(Final,Final) -> q-1 f(q-1,Final) -> q-1\n\n",
    };
    for (size_t i = 0; i < HR_COUNT(spellings); i++)
        assert_string_equal(rewritten(pool, spellings[i], strlen(spellings[i])), plain);

    const char *two_arities = "Ops n:0 n:2\n\nAutomaton A\nStates q0\nFinal States q0\n"
                              "Transitions\nn -> q0\nn(q0,q0) -> q0\n";
    assert_string_equal(rewritten(pool, two_arities, strlen(two_arities)), two_arities);

    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        char wide[2 * sizeof plain] = {0};
        wide[big_endian] = '\xff';
        wide[!big_endian] = '\xfe';
        for (size_t i = 0; plain[i]; i++)
            wide[2 + 2 * i + big_endian] = plain[i];
        assert_string_equal(rewritten(pool, wide, sizeof wide), plain);
        assert_string_equal(rewritten(pool, wide + 2, sizeof wide - 2), plain);
    }
}

static void expect_refusal(hr_pool *pool, const char *text, size_t length, hr_status status,
                           const char *message)
{
    hr_error error = {0};
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        hr_nta_determinise(pool, hr_timbuk_parse(pool, "t", text, length), "t");
    assert_int_equal(hr_guard_end(&guard), status);
    assert_string_equal(error.message, message);
}

#define HEAD "Ops a:0 f:2\nAutomaton A\nStates p q\nFinal States q\nTransitions\n"

static void names_the_place_and_cause_of_a_fault(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {"", "t:1:1: expected \"Ops\", with which a Timbuk file starts, but found the end of the "
             "file"},
        {"Ops a:x", "t:1:7: expected an arity, such as 2, but found \"x\""},
        {"Ops é:0 f", "t:1:10: expected a symbol, such as f:2, or \"Transitions\", but found the "
                      "end of the file"},
        {"Ops\r\nAutomaton A\r\nStates p\r\na -> p",
         "t:4:3: expected a state or \"Transitions\", but found \"->\""},
        {HEAD "f(p,q -> q", "t:6:7: expected \",\" or \")\", but found \"->\""},
        {HEAD "f(p,q) q", "t:6:8: expected \"->\", but found \"q\""},
        {HEAD "a ->", "t:6:5: expected a state, but found the end of the file"},
        {HEAD "Automaton B", "t:6:1: a file may hold only one automaton"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++)
        expect_refusal(pool, cases[i][0], strlen(cases[i][0]), HR_ERR_SYNTAX, cases[i][1]);
    expect_refusal(pool, HEAD "\0a -> p", sizeof HEAD + 6, HR_ERR_SYNTAX,
                   "t:6:1: expected a transition, such as f(q0,q1) -> q2, but found the byte 0x00");
    expect_refusal(pool, "O\0p", 3, HR_ERR_SYNTAX,
                   "t:1: this is not text in UTF-16LE: save the file as UTF-8");
    expect_refusal(pool, "Ops f:99999999999999999999999", 29, HR_ERR_LIMIT,
                   "t:1:5: a symbol may have 255 children at most");
}

/* Words whose letter at `distance` from the end is an a, which takes 2^distance subsets. */
static hr_text far_letter(hr_pool *pool, unsigned distance)
{
    hr_text text = {.pool = pool};
    hr_text_printf(&text,
                   "Ops Automaton A States Final States q%u Transitions "
                   "e -> q0 a(q0) -> q0 b(q0) -> q0 a(q0) -> q1",
                   distance);
    for (unsigned i = 1; i < distance; i++)
        hr_text_printf(&text, " a(q%u) -> q%u b(q%u) -> q%u", i, i + 1, i, i + 1);
    return text;
}

static void determinises_within_its_limit(hr_pool *pool)
{
    hr_text text = far_letter(pool, 10);
    const hr_nta *nta = hr_timbuk_parse(pool, "t", text.bytes, text.length);
    assert_int_equal(hr_ta_size(hr_ta_minimise(pool, hr_nta_determinise(pool, nta, "t")), pool),
                     1024);
    text = far_letter(pool, 40);
    expect_refusal(
        pool, text.bytes, text.length, HR_ERR_LIMIT,
        "t: making the automaton deterministic takes more than the limit of 100000 states");
}

static hr_nta *random_nta(hr_pool *pool, hr_random *random)
{
    hr_nta *nta = HR_NEW(pool, hr_nta);
    nta->shape = hr_ranked_shape(pool, (hr_symbol[]){{"a", 0}, {"g", 1}, {"f", 2}, {"h", 3}}, 4);
    for (size_t i = 0; i < 4; i++)
        HR_PUSH(pool, &nta->final, hr_random_percent(random, 40));
    for (size_t i = 0; i < 24; i++) {
        uint32_t symbol = i < 2 ? 0 : 1 + (uint32_t)hr_random_below(random, 3);
        hr_state *states = HR_ARRAY(pool, hr_state, 4);
        for (size_t j = 0; j < 4; j++)
            states[j] = (hr_state)hr_random_below(random, 4);
        HR_PUSH(pool, &nta->transitions, (hr_nta_transition){{symbol, symbol, states}, states[3]});
    }
    return nta;
}

/* The states that a layer can reach, as bits, given those of its children. */
static unsigned reached_by(const hr_nta *nta, hr_layer layer, const unsigned *reached)
{
    unsigned bits = 0;
    HR_EACH (i, &nta->transitions) {
        const hr_nta_transition *transition = &nta->transitions.at[i];
        bool fits = transition->layer.symbol == layer.symbol;
        for (size_t j = 0; fits && j < layer.count; j++)
            fits = reached[layer.children[j]] >> transition->layer.children[j] & 1;
        bits |= (unsigned)fits << transition->target;
    }
    return bits;
}

static void determinises_and_writes_without_changing_the_language(hr_pool *pool)
{
    size_t accepted = 0;
    for (uint64_t seed = 0; seed < 100; seed++) {
        hr_pool_clear(pool);
        hr_random random = {seed, 0};
        const hr_nta *nta = random_nta(pool, &random);
        hr_text text = {.pool = pool};
        hr_timbuk_write(&text, hr_nta_from_automaton(pool, hr_nta_determinise(pool, nta, "t")));
        const hr_nta *again = hr_timbuk_parse(pool, "t", text.bytes, text.length);
        hr_forest *forest = hr_forest_make(pool, nta->shape);
        hr_runner runner = {
            .pool = pool, .automaton = hr_nta_determinise(pool, again, "t"), .forest = forest};
        unsigned reached[64] = {0};
        for (size_t i = 0; i < 60; i++) {
            uint32_t symbol = i ? (uint32_t)hr_random_below(&random, 4) : 0;
            hr_tree children[3] = {0};
            for (size_t j = 0; j < symbol; j++)
                children[j] = 1 + (hr_tree)hr_random_below(&random, forest->layers.count - 1);
            hr_layer layer = {symbol, symbol, children};
            hr_tree tree = hr_forest_add(forest, layer);
            reached[tree] = reached_by(nta, layer, reached);
            bool final = false;
            HR_EACH (state, &nta->final)
                final |= nta->final.at[state] && reached[tree] >> state & 1;
            assert_int_equal(hr_ta_output(runner.automaton, hr_ta_run(&runner, tree)), final);
            accepted += final;
        }
    }
    assert_in_range(accepted, 1000, 5000);
}

static void writes_only_what_reads_back(hr_pool *pool)
{
    const hr_shape *shapes[] = {hr_word_shape(pool, (const char *[]){"a"}, 1),
                                hr_ranked_shape(pool, (hr_symbol[]){{"a b", 0}}, 1),
                                hr_ranked_shape(pool, (hr_symbol[]){{"a", 1}, {"a", 1}}, 2)};
    hr_context *context = hr_context_new();
    for (size_t i = 0; i < HR_COUNT(shapes); i++)
        assert_int_equal(hr_automaton_save_timbuk(context, hr_ta_new(pool, shapes[i]), "/dev/null"),
                         HR_ERR_INEXACT);
    hr_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(reads_every_spelling_alike),
        POOL_TEST(names_the_place_and_cause_of_a_fault),
        POOL_TEST(determinises_within_its_limit),
        POOL_TEST(determinises_and_writes_without_changing_the_language),
        POOL_TEST(writes_only_what_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
