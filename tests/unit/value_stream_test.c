/* SPDX-License-Identifier: MIT */
/* A string in pieces, or through a tester's table, gets the verdict of its class. */
#include "pool_test.h"
#include "value/value_stream.h"
#include "value/value_tester.h"

#include <string.h>

#define STRINGS(...)                                                                               \
    {                                                                                              \
        (const char *[]){__VA_ARGS__}, HR_COUNT(((const char *[]){__VA_ARGS__})), 0                \
    }

static bool streamed_verdict(hr_pool *pool, const hr_value *value, const char *text,
                             hr_random *random)
{
    hr_pool *scratch = hr_pool_new(pool);
    hr_value_stream *stream = hr_value_stream_new(scratch, value, NULL);
    assert_non_null(stream);
    for (size_t left = strlen(text), length; left; text += length, left -= length) {
        length = 1 + hr_random_below(random, hr_random_percent(random, 20) || left < 3 ? left : 3);
        while ((text[length] & 0xc0) == 0x80)
            length++;
        hr_value_stream_add(stream, text, length);
    }
    bool verdict = hr_value_stream_end(stream);
    hr_pool_free(scratch);
    return verdict;
}

static const char *with_insertion(hr_pool *pool, const char *text, hr_random *random)
{
    static const char *const pieces[] = {" ", "  ", "\n",       "\t ", "0",
                                         "=", "a",  "\xc3\xa9", ":",   "-"};
    size_t at = hr_random_below(random, strlen(text) + 1);
    while ((text[at] & 0xc0) == 0x80)
        at++;
    return hr_format(pool, "%.*s%s%s", (int)at, text,
                     pieces[hr_random_below(random, HR_COUNT(pieces))], text + at);
}

static void pieces_and_tables_make_no_difference(hr_pool *pool)
{
    const hr_value *item = hr_value_new(pool, &(hr_form){.type = "double", .min = "0"}, 1);
    const hr_form *forms[] = {
        &(hr_form){.type = "base64Binary", .min_length = "2", .max_length = "7"},
        &(hr_form){.type = "base64Binary", .literals = STRINGS("AQID", "AQ==")},
        &(hr_form){.type = "hexBinary", .max_length = "3", .except = STRINGS("0A")},
        &(hr_form){.type = "string", .min_length = "2", .max_length = "5"},
        &(hr_form){
            .type = "string", .pattern = "\\p{L}+( \\d)?", .more_patterns = STRINGS(".{0,6}")},
        &(hr_form){.type = "token", .literals = STRINGS("a b", "Yes"), .any_case = true},
        &(hr_form){.type = "token", .excluded = hr_value_new(pool, &(hr_form){.type = "int"}, 1)},
        &(hr_form){.type = "token", .item = item, .min_length = "1", .max_length = "3"},
        &(hr_form){.type = "boolean", .literals = STRINGS("0")},
        &(hr_form){.type = "decimal",
                   .min = "-1.5",
                   .max = "120",
                   .total_digits = "4",
                   .fraction_digits = "2"},
        &(hr_form){.type = "byte", .except = STRINGS("7")},
        &(hr_form){.type = "NMTOKENS"},
        &(hr_form){.type = "NCName"},
        &(hr_form){.type = "anyURI"},
        &(hr_form){.type = "double"},
        &(hr_form){.type = "date"}};
    hr_random random = {1, 0};
    for (size_t i = 0; i < 2 * HR_COUNT(forms); i++) {
        hr_form *pair = HR_ARRAY(pool, hr_form, 2);
        pair[0] = *forms[i / 2];
        pair[1] = (hr_form){.type = "string", .literals = STRINGS("none")};
        pair[0].space = i % 2 ? HR_SPACE_COLLAPSE : i % 4 ? HR_SPACE_REPLACE : HR_SPACE_KEEP;
        const hr_value *value = hr_value_new(pool, pair, 2);
        hr_strings texts = {0};
        hr_value_edges(pool, value, &texts);
        hr_value_tester tester = {
            .value = value, .pool = pool, .budget = &(hr_tester_budget){0, i % 3 ? 1000 : 20}};
        size_t accepted = 0, rounds = 100;
        for (size_t round = 0; round < rounds; round++) {
            const char *text = round % 2 ? hr_value_sample(pool, value, &random)
                                         : texts.at[hr_random_below(&random, texts.count)];
            for (size_t edits = hr_random_below(&random, 3); edits; edits--)
                text = with_insertion(pool, text, &random);
            bool verdict = hr_value_accepts(value, text, strlen(text));
            if (streamed_verdict(pool, value, text, &random) != verdict)
                fail_msg("form %zu differs on \"%s\"", i, text);
            /* The first test makes the moves that the second takes. */
            for (int again = 0; again < 2; again++)
                if (hr_tester_accepts(&tester, text, strlen(text), NULL) != verdict)
                    fail_msg("the table of form %zu differs on \"%s\"", i, text);
            accepted += verdict;
        }
        assert_in_range(accepted, 1, rounds - 1);
        assert_true(tester.reach && (i % 3 == 0 || tester.tests < 2 * rounds));
    }
}

/* This pattern has 2^16 states, far more than are kept. */
static void forgetting_states_makes_no_difference(hr_pool *pool)
{
    const hr_value *value =
        hr_value_new(pool, &(hr_form){.type = "string", .pattern = "[ab]*a[ab]{15}"}, 1);
    hr_random random = {2, 0};
    char text[9001] = "";
    for (size_t i = 0; i + 1 < sizeof text; i++)
        text[i] = hr_random_percent(&random, 50) ? 'a' : 'b';
    for (int wanted = 0; wanted < 2; wanted++) {
        text[sizeof text - 17] = wanted ? 'a' : 'b';
        assert_int_equal(streamed_verdict(pool, value, text, &random), wanted);
    }
}

static void a_table_rounds_as_the_class_does(hr_pool *pool)
{
    const hr_form form = {.type = "float", .min = "0.1", .min_open = true, .max = "90"};
    hr_value_tester tester = {.value = hr_value_new(pool, &form, 1),
                              .pool = pool,
                              .budget = &(hr_tester_budget){0, 1000}};
    const char *const texts[] = {"0.100001", "90.0",        "90.0000001", "1e1",
                                 "0.1",      "0.100000001", "90.001"};
    for (size_t i = 0; i < 3 * HR_COUNT(texts); i++) {
        const char *text = texts[i % HR_COUNT(texts)];
        assert_int_equal(hr_tester_accepts(&tester, text, strlen(text), NULL),
                         i % HR_COUNT(texts) < 4);
    }
    size_t judged = tester.tests;
    assert_true(hr_tester_accepts(&tester, "90.0", 4, NULL) && tester.tests == judged);
}

static void what_needs_the_whole_string_is_declined(hr_pool *pool)
{
    const hr_form *forms[] = {&(hr_form){.type = "QName"},
                              &(hr_form){.type = "double", .min = "0"}};
    for (size_t i = 0; i < HR_COUNT(forms); i++)
        assert_null(hr_value_stream_new(pool, hr_value_new(pool, forms[i], 1), NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(pieces_and_tables_make_no_difference),
        POOL_TEST(forgetting_states_makes_no_difference),
        POOL_TEST(a_table_rounds_as_the_class_does),
        POOL_TEST(what_needs_the_whole_string_is_declined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
