/* SPDX-License-Identifier: MIT */
/* Value classes and patterns, against the specification and against libxml2. */
#include "pool_test.h"
#include "value/regex/regex_code.h"
#include "value/regex/regex_pcre.h"
#include "value/value_code.h"
#include "value/value_schema.h"
#include "value_teacher.h"

#include <pthread.h>
#include <string.h>

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

/* `texts` are separated by bars. */
static void expect(hr_pool *pool, const char *type, const char *texts, bool accepted)
{
    const hr_value *value = parse_class(pool, type);
    assert_non_null(value);
    for (size_t length;; texts += length + 1) {
        length = strcspn(texts, "|");
        if (hr_value_accepts(value, hr_copy(pool, texts, length, 1), length) != accepted)
            fail_msg("%s %s \"%.*s\"", type, accepted ? "lacks" : "has", (int)length, texts);
        if (!texts[length])
            return;
    }
}

static void follows_the_specification(hr_pool *pool)
{
    static const char *const cases[][3] = {
        {"int", " 1 |+1|-2147483648|002147483647", "|1.0|2147483648|1 1|+|1e1"},
        {"unsignedByte", "-0|+255", "-1|256"},
        {"integer", "1234567890123456789012345678901234567890", "1."},
        {"decimal;minExclusive=-0.5;maxInclusive=90.0", "-.49|90.000|5.", "-0.50|90.0001|.|-."},
        {"decimal;totalDigits=3;fractionDigits=2", "999|0012.300|.01", "1000|.001|12.34"},
        {"double", "1e5|-INF|NaN|.5E-400", "1e|+INF|e1|inf|0x1|1,5"},
        {"float;maxInclusive=0.1", "0.100000001|1e-1", "0.1000001|NaN|INF"},
        {"double;maxInclusive=0.1", "0.1|10e-2", "0.100000001"},
        {"int;enumeration=7", "+07", "8"},
        {"boolean", "true| 0", "TRUE|yes|"},
        {"date", "2000-02-29|-0044-03-15Z|12345-01-01+14:00", "1900-02-29|0000-01-01|02001-01-01"},
        {"dateTime", "2001-01-01T24:00:00|2001-01-01T00:00:00.5-01:30",
         "2001-01-01T24:00:01|2001-01-01T00:00:00.|2001-01-01T00:00:00+14:01"},
        {"dateTime;minInclusive=2000-01-01T00:00:00Z",
         "1999-12-31T23:00:00-01:00|2000-01-02T00:00:00",
         "2000-01-01T00:30:00+01:00|2000-01-01T05:00:00"},
        {"duration;maxInclusive=P1M", "P27D|-P1Y|PT5.5S|P1M", "P30D|P32D|P|PT|P1DT|P1.5D"},
        {"gMonthDay", "--02-29", "--04-31"},
        {"hexBinary;enumeration=0aFF", "0Aff", "0a"},
        {"base64Binary;length=2", "AQI=|A Q I =", "AQ==|AQJ=|AQI"},
        {"NCName", "\xC3\xA9-1|_", "a:b|1a||a\xC3\x97"},
        {"QName", "xml:b|a|{urn:x}b", "a:b|{urn:x}|a:|:a|a:1|a:b:c"},
        {"NMTOKENS;maxLength=2", " 1\n2 ", "|a b c|a,b"},
        {"token;length=3;pattern=a.b", "  a \t b\n", "ab|a\nbb"},
        {"normalizedString;enumeration=a b", "a\tb", " a b|a  b"},
        {"string;maxLength=2;except=..", "\xE4\xB8\xAD\xC3\xA9|.", "..|abc"},
        {"LIST;minLength=2 byte OR token;enumeration=x", "1 x -128", "1|1 128"},
        {"string;pattern=^a$", "^a$", "a"},
        {"string;pattern=[a-z-[aeiou]]+\\d", "xyz\xD9\xA3", "a1|x"},
        {"string;pattern=\\p{IsGreek}\\P{Lu}\\i\\c", "\xCE\xB1\xC3\xA9:-",
         "aa:-|\xCE\xB1\xC3\x89:-"},
        {"string;pattern=a.", "a\t", "a\n|a\r|ab\n"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        expect(pool, cases[i][0], cases[i][1], true);
        expect(pool, cases[i][0], cases[i][2], false);
    }
}

static void agrees_with_libxml2_on(hr_pool *pool, const char *type, uint64_t seed)
{
    value_teacher *teacher = value_teacher_new(pool, parse_type(pool, type), true);
    const hr_value *value = parse_class(pool, type);
    assert_non_null(teacher);
    hr_strings texts = trial_texts(pool, value, seed, 150);
    HR_EACH (i, &texts) {
        const char *text = texts.at[i];
        /* Its XSD validator does not forgive white space where it should. */
        if (*text == ' ' || (*text && text[strlen(text) - 1] == ' '))
            continue;
        if (has(value, text) != teacher_accepts(teacher, text))
            fail_msg("%s on \"%s\"", type, text);
    }
}

static const char *const plain_types[] = {
    "long",     "decimal",   "date", "dateTime", "time",      "gYearMonth",
    "gYear",    "gMonthDay", "gDay", "gMonth",   "duration",  "anyURI",
    "language", "NCName",    "Name", "NMTOKEN",  "hexBinary", "boolean"};

static void agrees_with_libxml2(hr_pool *pool)
{
    hr_random random = {1, 0};
    for (size_t i = 0; i < HR_COUNT(plain_types); i++)
        agrees_with_libxml2_on(pool, plain_types[i], i);
    for (size_t i = 0; i < 100; i++)
        agrees_with_libxml2_on(pool, random_type(pool, &random), i);
}

/* The automata rest on the patterns, and checking on the native code. */
static void native_code_agrees_with_the_patterns(hr_pool *pool)
{
    for (size_t i = 0; i < HR_COUNT(plain_types); i++) {
        const hr_datatype *type = hr_datatype_find(plain_types[i]);
        hr_form form = {.type = "string", .pattern = type->lexical};
        const hr_value *pattern = hr_value_new(pool, &form, 1);
        hr_strings texts = trial_texts(pool, pattern, i, 300);
        hr_value_edges(pool, pattern, &texts);
        hr_datum datum;
        for (size_t k = 0; !hr_datatype_needs_pattern(type) && k < texts.count; k++)
            if (hr_datatype_read(type, texts.at[k], strlen(texts.at[k]), &datum) !=
                has(pattern, texts.at[k]))
                fail_msg("%s on \"%s\"", type->name, texts.at[k]);
    }
}

static void every_matcher_agrees(hr_pool *pool)
{
    hr_random random = {2, 0};
    for (size_t i = 0; i < 60; i++) {
        hr_form form = {.type = "string"};
        form.pattern = hr_format(
            pool, "(%s){0,2}|%s%s", random_pattern(pool, &random), random_pattern(pool, &random),
            (const char *[]){"", ".*", "\\w?", "[^\\p{Ll}-[\xC3\xA0-\xC3\xA8]]", "\\c\\S"}[i % 5]);
        const hr_value *value = hr_value_new(pool, &form, 1);
        const hr_regex *regex = value->code->pattern;
        hr_text source = {.pool = pool};
        hr_regex_write_pcre2(&source, regex);
        const hr_pcre *pcre = hr_pcre_new(pool, source.bytes, i % 2);
        hr_strings texts = trial_texts(pool, value, i, 200);
        HR_EACH (k, &texts) {
            size_t length = strlen(texts.at[k]);
            bool expected = hr_regex_simulate(regex, texts.at[k], length);
            assert_int_equal(hr_regex_matches(regex, texts.at[k], length), expected);
            assert_int_not_equal(hr_pcre_match(pcre, texts.at[k], length),
                                 expected ? HR_PCRE_NO_MATCH : HR_PCRE_MATCH);
        }
        assert_non_null(atomic_load(&regex->cache->fast));
    }
}

static void decides_past_the_backtracking_limit(hr_pool *pool)
{
    const hr_regex *regex = hr_regex_new(pool, "(\\p{L}*)*b\\d|\\p{L}*!");
    hr_text text = {.pool = pool}, source = {.pool = pool};
    for (size_t i = 0; i < 5000; i++)
        hr_text_add(&text, "\xC3\xA9");
    hr_text_char(&text, '!');
    hr_regex_write_pcre2(&source, regex);
    assert_int_equal(hr_pcre_match(hr_pcre_new(pool, source.bytes, true), text.bytes, text.length),
                     HR_PCRE_GAVE_UP);
    assert_true(hr_regex_matches(regex, text.bytes, text.length));
    assert_false(hr_regex_matches(regex, text.bytes, text.length - 1));
}

static void collapses_long_texts(hr_pool *pool)
{
    assert_true(has(parse_class(pool, "token;enumeration=a b"), hr_format(pool, "a%9000s", "b")));
}

static hr_status status_of(hr_form form)
{
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        hr_value_new(hr_pool_new(NULL), &form, 1);
    return hr_guard_end(&guard);
}

static void refuses_bad_forms(hr_pool *pool)
{
    static const char *const bad[] = {
        "(",   ")",  "[",   "[]",      "[b-a]",          "a{2,1}", "a{",      "*",
        "a**", "\\", "\\q", "\\p{Xx}", "\\p{IsNowhere}", "\\p{L",  "[a-\\d]", "[a-"};
    for (size_t i = 0; i < HR_COUNT(bad); i++)
        assert_int_equal(status_of((hr_form){.pattern = bad[i]}), HR_ERR_SYNTAX);
    char *deep = memset(hr_alloc(pool, 5001, 1), '(', 5000);
    const char *large[] = {deep, "(a{1000}){1000}", "((){9999}){9999}", "a{99999999999999999999}"};
    for (size_t i = 0; i < HR_COUNT(large); i++)
        assert_int_equal(status_of((hr_form){.pattern = large[i]}), HR_ERR_LIMIT);
    assert_int_equal(status_of((hr_form){.type = "number"}), HR_ERR_SYNTAX);
    assert_int_equal(status_of((hr_form){.type = "int", .min = "1.5"}), HR_ERR_SYNTAX);
    assert_int_equal(status_of((hr_form){.type = "string", .max = "z"}), HR_ERR_SYNTAX);
    assert_int_equal(status_of((hr_form){.type = "int", .max_length = "3"}), HR_ERR_SYNTAX);
    assert_int_equal(status_of((hr_form){.type = "string", .min_length = "-1"}), HR_ERR_SYNTAX);
    assert_null(parse_class(pool, "date;minInclusive=soon"));
    assert_string_equal(hr_regex_source(hr_regex_new(pool, "\\/[a-c-]}")), "/[a-c\\-]\\}");
}

static void samples_are_members_and_edges_have_both_sides(hr_pool *pool)
{
    hr_random random = {3, 0};
    for (size_t i = 0; i < 150; i++) {
        const char *type =
            i ? random_type(pool, &random) : "int;pattern=7[0-9]*;minInclusive=7123456";
        const hr_value *value = parse_class(pool, type);
        const char *example = hr_value_example(pool, value),
                   *sample = hr_value_sample(pool, value, &random);
        if (!example || !sample || !has(value, example) || !has(value, sample))
            fail_msg("no member of %s", type);
        hr_strings edges = {0};
        hr_value_edges(pool, value, &edges);
        size_t inside = 0;
        HR_EACH (k, &edges)
            inside += has(value, edges.at[k]);
        assert_in_range(inside, 1, edges.count - 1);
    }
    assert_null(hr_value_example(pool, parse_class(pool, "int;pattern=a")));
}

/* libxml2 loses count here, and accepts a group of five digits. */
static void edges_leave_out_what_validators_disagree_on(hr_pool *pool)
{
    const hr_value *value =
        parse_class(pool, "string;pattern=([0-9]{1,4}:){7}|(a{1,4}:){6}|(b{1,4}:){5}");
    hr_strings edges = {0};
    hr_value_edges(pool, value, &edges);
    bool longest = false;
    HR_EACH (i, &edges) {
        longest |= strncmp(edges.at[i], "aaaa:", 5) == 0;
        assert_int_not_equal(strncmp(edges.at[i], "aaaaa:", 6), 0);
    }
    assert_true(longest);
}

static void decides_inclusion(hr_pool *pool)
{
    static const char *const cases[][3] = {
        {"byte", "decimal;minInclusive=-128;maxExclusive=127.5", NULL},
        {"short;minInclusive=-128;maxInclusive=128", "byte", "128"},
        {"decimal;minInclusive=0", "decimal;minExclusive=0", "0"},
        {"int;minInclusive=0;maxInclusive=20", "int;maxInclusive=9 OR int;minInclusive=10", NULL},
        {"string;pattern=[0-9]{1,3}", "integer;totalDigits=3", NULL},
        {"NCName", "NMTOKEN", NULL},
        {"NMTOKEN", "Name", "1"},
        {"token;enumeration=a", "string;enumeration=a", "a "},
        {"LIST;length=1 int", "long", NULL},
        {"string;pattern=\\d", "string;pattern=[0-9]", "\xD9\xA3"},
        {"date;minInclusive=2001-01-01", "date;minExclusive=2000-01-01", NULL},
        {"double;minInclusive=1", "double;minExclusive=1", "1"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        const char *witness = NULL;
        hr_inclusion found = hr_value_within(pool, parse_class(pool, cases[i][0]),
                                             parse_class(pool, cases[i][1]), &witness);
        assert_int_equal(found, cases[i][2] ? HR_NOT_INCLUDED : HR_INCLUDED);
        if (cases[i][2])
            assert_string_equal(witness, cases[i][2]);
    }
}

static void inclusion_agrees_with_samples(hr_pool *pool)
{
    hr_random random = {4, 0};
    for (size_t i = 0; i < 80; i++) {
        const char *type = random_type(pool, &random);
        const hr_value *a = parse_class(pool, type);
        const hr_value *b =
            parse_class(pool, i % 2 ? random_type(pool, &random) : "NMTOKENS OR decimal");
        const char *witness;
        hr_inclusion found = hr_value_within(pool, a, b, &witness);
        if (found == HR_NOT_INCLUDED)
            assert_true(has(a, witness) && !has(b, witness));
        hr_strings texts = trial_texts(pool, a, i, 60);
        for (size_t k = 0; found == HR_INCLUDED && k < texts.count; k++)
            assert_true(!has(a, texts.at[k]) || has(b, texts.at[k]));
    }
}

static void rewriting_never_narrows(hr_pool *pool)
{
    static const char *const odd[] = {"NMTOKEN",
                                      "ID",
                                      "QName",
                                      "boolean",
                                      "IDREFS",
                                      "token;maxLength=3",
                                      "string;pattern=[^/]+;except=..",
                                      "int;enumeration=1",
                                      "LIST;minLength=20 int",
                                      "anyURI",
                                      "integer;pattern=[0-9]+"};
    hr_random random = {5, 0};
    for (size_t i = 0; i < 6 * HR_COUNT(odd) + 40; i++) {
        const hr_value *hinted =
            parse_class(pool, i < 6 * HR_COUNT(odd) ? odd[i / 6] : random_type(pool, &random));
        hr_form form = hinted->forms[0];
        form.space = (hr_whitespace)(i % 3);
        const hr_value *value = hr_value_new(pool, &form, 1);
        const char *widened;
        const hr_value *result =
            hr_value_for_schema(pool, value, i % 2 ? HR_FOR_XSD : HR_FOR_RELAX_NG, false, &widened);
        hr_strings texts = trial_texts(pool, value, i, 40);
        hr_value_edges(pool, value, &texts);
        HR_EACH (k, &texts)
            if (has(value, texts.at[k]) ? !has(result, texts.at[k])
                                        : !widened && has(result, texts.at[k]))
                fail_msg("case %zu, of the type %s, on \"%s\"", i, form.type, texts.at[k]);
        HR_EACH (k, result) {
            const hr_form *made = &result->forms[k];
            hr_whitespace own = strcmp(made->type, "string") == 0             ? HR_SPACE_KEEP
                                : strcmp(made->type, "normalizedString") == 0 ? HR_SPACE_REPLACE
                                                                              : HR_SPACE_COLLAPSE;
            assert_int_equal(made->space, own);
            assert_false(i % 2 && made->except.count);
        }
    }
}

static void describes_classes(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {"string", "any text"},
        {"token;enumeration=a;enumeration=b", "one of \"a\", \"b\""},
        {"int;minInclusive=1;maxInclusive=9", "an integer from 1 to 9"},
        {"decimal;minExclusive=0 OR token;enumeration=none",
         "a decimal number above 0, or \"none\""},
        {"string;maxLength=8;pattern=[a-z]+", "text of at most 8 characters matching [a-z]+"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        hr_text text = {.pool = pool};
        hr_value_describe(&text, parse_class(pool, cases[i][0]));
        assert_string_equal(text.bytes, cases[i][1]);
    }
}

static void *match_often(void *regex)
{
    for (size_t i = 0; i < 2000; i++)
        if (!hr_regex_matches(regex, "ab12", 4) || hr_regex_matches(regex, "\xC3\xA9!", 3))
            return NULL;
    return regex;
}

static void threads_share_a_pattern(hr_pool *pool)
{
    void *regex = (void *)hr_regex_new(pool, "[a-z\xC3\xA9]+[0-9]*"), *result;
    pthread_t threads[3];
    for (size_t i = 0; i < HR_COUNT(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, match_often, regex), 0);
    for (size_t i = 0; i < HR_COUNT(threads); i++) {
        pthread_join(threads[i], &result);
        assert_non_null(result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(follows_the_specification),
        POOL_TEST(agrees_with_libxml2),
        POOL_TEST(native_code_agrees_with_the_patterns),
        POOL_TEST(every_matcher_agrees),
        POOL_TEST(decides_past_the_backtracking_limit),
        POOL_TEST(collapses_long_texts),
        POOL_TEST(refuses_bad_forms),
        POOL_TEST(samples_are_members_and_edges_have_both_sides),
        POOL_TEST(edges_leave_out_what_validators_disagree_on),
        POOL_TEST(decides_inclusion),
        POOL_TEST(inclusion_agrees_with_samples),
        POOL_TEST(rewriting_never_narrows),
        POOL_TEST(describes_classes),
        POOL_TEST(threads_share_a_pattern),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
