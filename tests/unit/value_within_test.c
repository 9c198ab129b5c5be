/* SPDX-License-Identifier: MIT */
/* Inclusion of value classes whose facets are too large for an automaton. */
#include "pool_test.h"

#include "value/value_facets.h"

#include <string.h>

static const hr_value *of(hr_pool *pool, hr_form form)
{
    return hr_value_new(pool, &form, 1);
}

/* The first lies strictly within the second. */
static void assert_narrower(hr_pool *pool, hr_form narrow, hr_form wide)
{
    const hr_value *a = of(pool, narrow), *b = of(pool, wide);
    const char *witness = NULL;
    assert_int_equal(hr_value_within(pool, a, b, NULL), HR_INCLUDED);
    assert_int_equal(hr_value_within(pool, b, a, &witness), HR_NOT_INCLUDED);
    assert_true(hr_value_accepts(b, witness, strlen(witness)));
    assert_false(hr_value_accepts(a, witness, strlen(witness)));
}

static void lengths_count(hr_pool *pool)
{
    static const char *const types[] = {"string", "token", "anyURI", "hexBinary", "base64Binary"};
    for (size_t i = 0; i < HR_COUNT(types); i++) {
        hr_form form = {.type = types[i], .space = i ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP};
        hr_form shorter = form, longer = form;
        shorter.max_length = "39999";
        longer.max_length = "40000";
        assert_narrower(pool, shorter, longer);
        assert_narrower(pool, longer, form);
    }
    assert_narrower(pool, (hr_form){.type = "string", .pattern = "[a-c]*", .max_length = "9000"},
                    (hr_form){.type = "string", .pattern = "[a-d]*", .max_length = "9000"});
    assert_narrower(pool, (hr_form){.type = "string", .min_length = "7001"},
                    (hr_form){.type = "string", .min_length = "7000"});
    hr_form list = {.type = "token", .space = HR_SPACE_COLLAPSE, .max_length = "8000"}, wide = list;
    list.item = of(pool, (hr_form){.type = "byte"});
    wide.item = of(pool, (hr_form){.type = "int"});
    assert_narrower(pool, list, wide);
}

static void what_is_too_long_is_described(hr_pool *pool)
{
    const hr_value *any = of(pool, (hr_form){.type = "string"});
    const hr_value *most = of(pool, (hr_form){.type = "string", .max_length = "2147483647"});
    const hr_value *brief = of(pool, (hr_form){.type = "string", .pattern = "a{0,9}"});
    assert_int_equal(hr_value_within(pool, any, most, NULL), HR_UNDECIDED);
    assert_string_equal(hr_value_too_long(pool, any, most), "a value of 2147483648 characters");
    assert_null(hr_value_too_long(pool, most, any));
    assert_null(hr_value_too_long(pool, brief, most));
}

static void digits_and_bounds_count(hr_pool *pool)
{
    assert_narrower(pool, (hr_form){.type = "decimal", .total_digits = "1999"},
                    (hr_form){.type = "decimal", .total_digits = "2000"});
    assert_narrower(pool, (hr_form){.type = "decimal", .fraction_digits = "1200"},
                    (hr_form){.type = "decimal", .fraction_digits = "1201"});
    assert_narrower(pool, (hr_form){.type = "integer", .total_digits = "99"},
                    (hr_form){.type = "decimal", .total_digits = "99"});
    assert_narrower(pool, (hr_form){.type = "decimal", .min = "0", .max = "1"},
                    (hr_form){.type = "double", .min = "0", .max = "1"});
}

static void long_lists_count(hr_pool *pool)
{
    hr_form all = {.type = "token", .space = HR_SPACE_COLLAPSE};
    for (int i = 0; i < 10000; i++)
        HR_PUSH(pool, &all.literals, hr_format(pool, "K%04d", i));
    hr_form most = all, pattern = {.type = "token", .space = all.space, .pattern = "K[0-9]{4}"};
    most.literals.count--;
    assert_narrower(pool, most, all);
    assert_narrower(pool, most, pattern);
    assert_narrower(pool, all, (hr_form){.type = "NCName", .space = HR_SPACE_COLLAPSE});
    assert_int_equal(hr_value_within(pool, of(pool, pattern), of(pool, all), NULL), HR_INCLUDED);
    hr_form exact = all;
    exact.type = "string";
    exact.space = HR_SPACE_KEEP;
    assert_narrower(pool, exact, all);
}

static void categories_meet_ranges(hr_pool *pool)
{
    assert_narrower(pool, (hr_form){.type = "NMTOKEN", .pattern = "\\d{3}"},
                    (hr_form){.type = "NMTOKEN", .pattern = "\\d{3,4}"});
    /* Only digits of other scripts tell these apart, and only some of them are name characters. */
    assert_narrower(pool, (hr_form){.type = "NMTOKEN", .pattern = "\\d"},
                    (hr_form){.type = "string", .pattern = "\\d"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(lengths_count), POOL_TEST(what_is_too_long_is_described),
        POOL_TEST(digits_and_bounds_count), POOL_TEST(long_lists_count),
        POOL_TEST(categories_meet_ranges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
