/* SPDX-License-Identifier: MIT */
/* Learning value classes from libxml2 and from functions like those in real programs. */
#include "pool_test.h"
#include "value/value_quirk.h"
#include "value_teacher.h"

#include <errno.h>
#include <limits.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

static const char *words_for(hr_pool *pool, const hr_value *value)
{
    hr_text text = {.pool = pool};
    hr_value_describe(&text, value);
    return text.bytes;
}

static lesson learn_type(hr_pool *pool, const char *type, hr_value_task task)
{
    value_teacher *teacher = value_teacher_new(pool, parse_type(pool, type), true);
    assert_non_null(teacher);
    lesson result = learn_from(pool, teacher, task);
    assert_non_null(result.value);
    return result;
}

static void finds_short_descriptions(hr_pool *pool)
{
    static const char *near[] = {"left", "right-top", "right", "left-top"};
    static const char *const cases[][2] = {
        {"string", "any text"},
        {"token;enumeration=up;enumeration=down", "one of \"down\", \"up\""},
        {"string;pattern=(left|right)(-top)?",
         "one of \"left\", \"left-top\", \"right\", \"right-top\""},
        {"int;minInclusive=-3;maxExclusive=1000", "an integer from -3 to 999"},
        {"decimal;totalDigits=6;fractionDigits=3",
         "a decimal number with at most 6 digits and at most 3 after the point"},
        {"date;minInclusive=1970-02-01", "a date (YYYY-MM-DD) of at least 1970-02-01"},
        {"NCName;maxLength=200", "a name without a colon of at most 200 characters"},
        {"LIST;length=2 byte", "a list of 2 items, each item an integer from -128 to 127"},
        {"string;pattern=[A-Z]{2}-[0-9]+", "text matching [A-Z]{2}-[0-9]+"},
        {"string;pattern=(0x)?[0-9a-f]{1,4}", "text matching (0x)?[0-9a-f]{1,4}"},
        {"string;pattern=[a-z]+(\\.[a-z]+)*", "text matching [a-z]+(\\.[a-z]+)*"},
        {"string;pattern=[^/\\n]+", "text matching [^/\\n]+"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        hr_value_task task = {.effort = &hr_efforts[HR_FAST_TEACHER], .seed = i};
        task.near = (hr_strings){near, HR_COUNT(near), HR_COUNT(near)};
        lesson result = learn_type(pool, cases[i][0], task);
        assert_string_equal(words_for(pool, result.value), cases[i][1]);
        assert_int_equal(result.wrong, 0);
    }
}

static void follows_libxml2_where_it_departs(hr_pool *pool)
{
    static const char *const cases[][3] = {
        {"int", "1", " 1 "},
        {"dateTime", "2001-02-03T04:05:06", " 2001-02-03T04:05:06 "},
        {"integer", " 123456789012345678901234 ", "1234567890123456789012345"},
        {"unsignedInt", "1", "+1"},
        {"double", "1e", "e"},
    };
    for (size_t i = 0; i < 2 * HR_COUNT(cases); i++) {
        const char *const *row = cases[i / 2];
        value_teacher *teacher = value_teacher_new(pool, parse_type(pool, row[0]), true);
        hr_value_task task = {.effort = &hr_efforts[HR_FAST_TEACHER]};
        if (i % 2)
            HR_PUSH(pool, &task.hinted, parse_class(pool, row[0]));
        const hr_value *value = learn_from(pool, teacher, task).value;
        /* Later releases have mended some of these. */
        assert_int_equal(has(value, row[1]), teacher_accepts(teacher, row[1]));
        assert_int_equal(has(value, row[2]), teacher_accepts(teacher, row[2]));
    }
}

static void learns_random_types(hr_pool *pool)
{
    hr_random random = {7, 0};
    for (size_t i = 0; i < 50; i++) {
        hr_pool *scratch = hr_pool_new(pool);
        const char *type = random_type(scratch, &random);
        hr_value_task task = {.effort = &hr_efforts[HR_FAST_TEACHER], .seed = i};
        if (i % 2)
            HR_PUSH(scratch, &task.hinted, parse_class(scratch, type));
        lesson result = learn_type(scratch, type, task);
        if (result.wrong > 1)
            fail_msg("%s became %s, which is wrong on \"%s\"", type,
                     words_for(scratch, result.value), result.mistake);
        hr_pool_free(scratch);
    }
}

static void learns_real_types(hr_pool *pool)
{
    static const char wanted[] = " uint8 uint16 UUID macAddr ipv4Addr absFilePath wwn "
                                 "cpuset volName pciSlot ";
    named_types types = types_of_grammar(pool, "/usr/share/libvirt/schemas/basictypes.rng");
    if (!types.count)
        skip();
    HR_EACH (i, &types) {
        if (!strstr(wanted, hr_format(pool, " %s ", types.at[i].name)))
            continue;
        lesson result = learn_from(pool, value_teacher_new(pool, types.at[i].type, false),
                                   (hr_value_task){.effort = &hr_efforts[HR_FAST_TEACHER]});
        const char *words = words_for(pool, result.value);
        if (result.wrong || strlen(words) > 160)
            fail_msg("%s became %s, wrong on %zu texts", types.at[i].name, words, result.wrong);
    }
}

/* libxml2 accepts the address with five digits in a group. */
static void honours_a_slip_without_chasing_it(hr_pool *pool)
{
    named_types types = types_of_grammar(pool, "/usr/share/libvirt/schemas/basictypes.rng");
    if (!types.count)
        skip();
    size_t index = 0;
    while (index + 1 < types.count && strcmp(types.at[index].name, "ipAddr") != 0)
        index++;
    hr_value_task task = {.effort = &hr_efforts[HR_FAST_TEACHER]};
    HR_PUSH(pool, &task.accepted, "192.0.2.7");
    HR_PUSH(pool, &task.accepted, "2Bc::B0D8D");
    lesson result = learn_from(pool, value_teacher_new(pool, types.at[index].type, false), task);
    assert_true(has(result.value, "2Bc::B0D8D") && has(result.value, "fe80::1:2"));
    assert_in_range(result.queries, 1, 10000);
    HR_PUSH(pool, &task.likely, result.value);
    HR_PUSH(pool, &task.accepted, "3Bc::B0D8D");
    result = learn_from(pool, value_teacher_new(pool, types.at[index].type, false), task);
    assert_true(has(result.value, "3Bc::B0D8D") && has(result.value, "fe80::1:2"));
    assert_in_range(result.queries, 1, 300);
}

static void returns_a_candidate_that_is_borne_out(hr_pool *pool)
{
    static const char type[] = "string;pattern=[a-z0-9_+]+";
    const hr_value *right = parse_class(pool, type);
    for (size_t kind = 0; kind < HR_TEACHER_KINDS; kind++) {
        hr_value_task task = {.effort = &hr_efforts[kind]};
        HR_PUSH(pool, &task.accepted, "abc");
        HR_PUSH(pool, &task.likely, parse_class(pool, "string;pattern=[a-z0-9_]+"));
        HR_PUSH(pool, &task.likely, right);
        lesson result = learn_type(pool, type, task);
        assert_ptr_equal(result.value, right);
        assert_in_range(result.queries, 1, kind == HR_FAST_TEACHER ? 200 : 40);
        assert_in_range(learn_type(pool, "string", task).queries, 1,
                        kind == HR_FAST_TEACHER ? 20 : 10);
    }
}

static void hints_only_propose(hr_pool *pool)
{
    static const char *const cases[][4] = {
        {"token;enumeration=a;enumeration=b;enumeration=c", "token;enumeration=z",
         "token;enumeration=a;enumeration=c", "one of \"a\", \"c\""},
        {"short", "token;enumeration=max", "short OR token;enumeration=max",
         "an integer from -32768 to 32767, or \"max\""},
        {"string", "int;minInclusive=1;maxInclusive=9", "int;minInclusive=1;maxInclusive=12",
         "an integer from 1 to 12"},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        hr_value_task task = {.effort = &hr_efforts[HR_FAST_TEACHER]};
        HR_PUSH(pool, &task.hinted, parse_class(pool, cases[i][0]));
        HR_PUSH(pool, &task.hinted, parse_class(pool, cases[i][1]));
        assert_string_equal(words_for(pool, learn_type(pool, cases[i][2], task).value),
                            cases[i][3]);
    }
}

struct program {
    bool (*accepts)(const char *text);
    hr_pool *pool;
    hr_strings answers[2]; /* the rejected texts and the accepted ones */
};

static void ask_program(void *user, const char *const *texts, size_t count, bool *accepted)
{
    struct program *program = user;
    for (size_t i = 0; i < count; i++) {
        accepted[i] = program->accepts(texts[i]);
        HR_PUSH(program->pool, &program->answers[accepted[i]], hr_strdup(program->pool, texts[i]));
    }
}

/* Also checks what holds for any teacher: the class has each accepted text, and a rejected one only
 * with a caveat that is true. */
static const hr_value *learn_program(hr_pool *pool, bool (*accepts)(const char *),
                                     hr_value_task task, const char *const *texts)
{
    struct program program = {.accepts = accepts, .pool = pool};
    hr_value_caveat own, *caveat = task.caveat = task.caveat ? task.caveat : &own;
    task.ask = ask_program;
    task.user = &program;
    for (; *texts; texts++) {
        hr_strings *side = accepts(*texts) ? &task.accepted : &task.rejected;
        HR_PUSH(pool, side, *texts);
    }
    const hr_value *value = hr_value_learn(pool, &task);
    HR_EACH (i, &task.accepted)
        assert_true(has(value, task.accepted.at[i]));
    HR_EACH (i, &task.rejected)
        assert_false(has(value, task.rejected.at[i]));
    for (int accepted = 0; accepted < 2; accepted++) {
        HR_EACH (i, &program.answers[accepted]) {
            const char *text = program.answers[accepted].at[i];
            if (has(value, text) != accepted && !hr_value_quirk(value, text, strlen(text)) &&
                (accepted || !caveat->rejected))
                fail_msg("%s is wrong on \"%s\"", words_for(pool, value), text);
        }
    }
    if (caveat->rejected)
        assert_true(accepts(caveat->accepted) && !accepts(caveat->rejected) &&
                    has(value, caveat->rejected));
    assert_in_range(program.answers[0].count + program.answers[1].count, 1,
                    3 * task.effort->value_queries + task.user_words.count);
    return value;
}

static bool is_count(const char *text)
{
    char *end;
    errno = 0;
    long long number = strtoll(text, &end, 10);
    return !errno && end != text && !*end && number > 0 && number <= INT_MAX;
}

static bool is_identifier(const char *text)
{
    return *text && !strchr("0123456789", *text) && strcmp(text, "new") != 0 &&
           !text[strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")];
}

/* A bracketed list of strings in either kind of quotes, with blanks between the tokens. */
static bool is_string_list(const char *text)
{
    static const char blanks[] = " \t\n\r";
    text += strspn(text, blanks);
    for (char mark = '['; *text == mark; mark = ',') {
        text += 1 + strspn(text + 1, blanks);
        if (*text != '"' && *text != '\'') {
            if (mark == ',')
                return false;
            return *text == ']' && !text[1 + strspn(text + 1, blanks)];
        }
        for (char quote = *text++; *text != quote; text += 1 + (*text == '\\' && text[1]))
            if (!*text)
                return false;
        text += 1 + strspn(text + 1, blanks);
        if (*text == ']')
            return !text[1 + strspn(text + 1, blanks)];
    }
    return false;
}

static bool is_code(const char *text)
{
    return *text && !text[1] && strchr("bdinqsx", *text);
}

/* Words of small letters and digits with dashes between, and a letter first. */
static bool is_dashed(const char *text)
{
    size_t length = strlen(text);
    return *text >= 'a' && *text <= 'z' && text[length - 1] != '-' && !strstr(text, "--") &&
           strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-") == length;
}

/* A code, or any number of them in brackets. */
static bool is_tuple(const char *text)
{
    return is_code(text) ||
           (*text == '(' && strcmp(text + 1 + strspn(text + 1, "bdinqsx"), ")") == 0);
}

static bool is_balanced(const char *text)
{
    int depth = 0;
    for (const char *c = text; *c && depth >= 0; c++)
        depth += *c == '(' ? 1 : *c == ')' ? -1 : *c == 'i' ? 0 : -1000;
    return *text && !depth;
}

static bool is_capricious(const char *text)
{
    return strcmp(text, "seed") == 0 || hr_hash_string(text) % 3 == 0;
}

static void learns_from_programs(hr_pool *pool)
{
    hr_value_task task = {.effort = &hr_efforts[HR_SLOW_TEACHER]};
    const hr_value *count = learn_program(pool, is_count, task, (const char *[]){"3", NULL});
    assert_string_equal(words_for(pool, count), "an integer from 1 to 2147483647");
    count = learn_program(pool, is_count, task, (const char *[]){"3", " 4", "4 ", NULL});
    assert_true(has(count, "  17") && !has(count, "17 "));
    const hr_value *name =
        learn_program(pool, is_identifier, task, (const char *[]){"get_id", "new", NULL});
    assert_string_equal(words_for(pool, name),
                        "text matching [a-zA-Z_][0-9a-zA-Z_]* other than \"new\"");
}

static void finds_lists_and_codes_in_few_queries(hr_pool *pool)
{
    hr_value_task task = {.effort = &hr_efforts[HR_SLOW_TEACHER]};
    const hr_value *list = learn_program(pool, is_string_list, task, (const char *[]){"[]", NULL});
    assert_true(has(list, "\n[ 'a,b', \"it's\",\n'' ]") && has(list, "[]"));
    assert_false(has(list, "['a' 'b']") || has(list, "['a'") || has(list, "[a]"));
    const hr_value *code = learn_program(pool, is_code, task, (const char *[]){"s", NULL});
    assert_true(hr_value_is_enumeration(code));
    assert_int_equal(code->forms->literals.count, 7);
}

static void generalises_parts_in_few_queries(hr_pool *pool)
{
    hr_value_task task = {.effort = &hr_efforts[HR_SLOW_TEACHER]};
    const hr_value *dashed =
        learn_program(pool, is_dashed, task, (const char *[]){"size", "font-name", NULL});
    assert_string_equal(words_for(pool, dashed), "text matching [a-z][0-9a-z]*(-[0-9a-z]+)*");
    const hr_value *tuple =
        learn_program(pool, is_tuple, task, (const char *[]){"s", "(bb)", NULL});
    assert_true(has(tuple, "(ss)") && has(tuple, "(ixq)"));
    assert_false(has(tuple, "(sz)"));
}

static bool matches(const char *pattern, const char *text)
{
    regex_t regex;
    assert_int_equal(regcomp(&regex, pattern, REG_EXTENDED | REG_NOSUB), 0);
    bool matched = regexec(&regex, text, 0, NULL, 0) == 0;
    regfree(&regex);
    return matched;
}

/* Sums of names, numbers and calls, with brackets. Returns the end of the sum, or NULL. */
static const char *past_sum(const char *text)
{
    for (;; text++) {
        const char *start = text;
        text += *text == '$';
        text += strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789");
        if (*text == '(' && (!(text = past_sum(text + 1)) || *text++ != ')'))
            return NULL;
        if (text == start || *text != '+')
            return text == start ? NULL : text;
    }
}

static bool is_sum(const char *text)
{
    const char *end = past_sum(text);
    return end && !*end;
}

/* Ten digits whose weighted sum is a multiple of 11. */
static bool is_checked(const char *text)
{
    size_t sum = 0;
    for (size_t i = 0; text[i]; i++)
        sum += (i + 1) * (size_t)(text[i] - '0');
    return strspn(text, "0123456789") == 10 && !text[10] && sum % 11 == 0;
}

static bool is_multiple_of_seven(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits && digits < 18 && !text[digits] && strtoll(text, NULL, 10) % 7 == 0;
}

static void allows_what_it_cannot_explain(hr_pool *pool)
{
    const struct {
        bool (*accepts)(const char *);
        const char *samples[7], *unseen[4];
    } cases[] = {
        {is_balanced, {"i", "(ii)", "((i)i)", "(((i)))", "(i", ")("}, {"i(i(ii))((((i))))"}},
        {is_sum, {"$lid", "$pan"}, {"f(g($x+1))+2", "(a)"}},
        {is_sum, {"size($pot)"}, {"a+b", "17"}},
        {is_checked, {"0306406152"}, {"0131103628", "0201896834"}},
        {is_checked, {"0306406152", "0131103628", "0201896834"}, {"0262033844"}},
        {is_multiple_of_seven, {"14", "35"}, {"7007", "864192"}},
        {is_capricious, {"seed", "a", "b c", "12", "", "\xC3\xA9"}, {"seed"}},
    };
    for (size_t i = 0; i < HR_COUNT(cases) * HR_TEACHER_KINDS; i++) {
        hr_value_caveat caveat;
        hr_value_task task = {.effort = &hr_efforts[i % HR_TEACHER_KINDS], .caveat = &caveat};
        size_t row = i / HR_TEACHER_KINDS;
        const hr_value *value = learn_program(pool, cases[row].accepts, task, cases[row].samples);
        for (const char *const *text = cases[row].unseen; *text; text++) {
            assert_true(cases[row].accepts(*text));
            if (!has(value, *text) || !caveat.rejected)
                fail_msg("case %zu became %s", i, words_for(pool, value));
        }
        if (cases[row].accepts == is_checked || cases[row].accepts == is_multiple_of_seven)
            assert_false(has(value, "word"));
    }
}

static bool is_day(const char *text)
{
    return matches("^[0-9]{4}-(0?[1-9]|1[0-2])-(0?[1-9]|[12][0-9]|3[01])(T[0-9:]{8}Z)?$", text);
}

/* Any text in which each opening brace is closed. */
static bool is_template(const char *text)
{
    return matches("^([^{]|[{][a-z]+[}])*$", text);
}

static void makes_no_rule_of_its_samples(hr_pool *pool)
{
    hr_value_task task = {.effort = &hr_efforts[HR_SLOW_TEACHER]};
    const hr_value *day = learn_program(
        pool, is_day, task, (const char *[]){"2020-03-14", "2021-7-9", "2022-6-29", NULL});
    assert_true(has(day, "2023-5-17") && has(day, "1999-12-1") && has(day, "2001-02-03T04:05:06Z"));
    assert_false(has(day, "today"));
    const hr_value *text = learn_program(pool, is_template, task, (const char *[]){"title", NULL});
    assert_true(has(text, "a plain sentence that runs to many more than forty letters"));
}

static bool is_truth(const char *text)
{
    static const char *const truths[] = {"true",  "t", "yes", "y", "1",
                                         "false", "f", "no",  "n", "0"};
    for (size_t i = 0; i < HR_COUNT(truths); i++)
        if (strcasecmp(text, truths[i]) == 0)
            return true;
    return false;
}

static bool is_fruit(const char *text)
{
    return matches("^(apple|Plum|PLUM|quince)$", text);
}

static void finds_keywords_in_any_case(hr_pool *pool)
{
    for (size_t kind = 0; kind < HR_TEACHER_KINDS; kind++) {
        hr_value_task task = {.effort = &hr_efforts[kind]};
        const hr_value *truth =
            learn_program(pool, is_truth, task, (const char *[]){"true", "False", NULL});
        assert_int_equal(truth->count, 1);
        assert_true(truth->forms->any_case && has(truth, "yEs") && has(truth, "F"));
        assert_int_equal(truth->forms->literals.count, 10);
        const hr_value *fruit =
            learn_program(pool, is_fruit, task, (const char *[]){"Plum", "PLUM", "apple", NULL});
        assert_string_equal(words_for(pool, fruit), "one of \"PLUM\", \"Plum\", \"apple\"");
    }
}

static void asks_each_of_the_users_words(hr_pool *pool)
{
    hr_value_task task = {.effort = &hr_efforts[HR_SLOW_TEACHER]};
    for (size_t i = 0; i < 2 * task.effort->value_queries; i++)
        HR_PUSH(pool, &task.user_words, hr_format(pool, "filler%zu", i));
    HR_PUSH(pool, &task.user_words, "quince");
    assert_string_equal(
        words_for(pool, learn_program(pool, is_fruit, task, (const char *[]){"apple", NULL})),
        "one of \"apple\", \"quince\"");
}

/* Two letters, but not "ek" or "jb", then a dash and a number. */
static bool is_tagged(const char *text)
{
    return matches("^[a-l][a-l]-[0-9]+$", text) && !matches("^(ek|jb)", text);
}

static void asks_each_branch_of_a_hint(hr_pool *pool)
{
    hr_text hint = {.pool = pool};
    for (int i = 0; i < 144; i++)
        hr_text_printf(&hint, "%s%c%c", i ? "|" : "string;pattern=(", 'a' + i / 12, 'a' + i % 12);
    hr_text_add(&hint, ")-[0-9]+");
    for (size_t kind = 0; kind < HR_TEACHER_KINDS; kind++) {
        hr_value_caveat caveat;
        hr_value_task task = {.effort = &hr_efforts[kind], .caveat = &caveat};
        HR_PUSH(pool, &task.hinted, parse_class(pool, hint.bytes));
        const hr_value *value =
            learn_program(pool, is_tagged, task, (const char *[]){"aa-1", NULL});
        assert_true(has(value, "ll-42") && has(value, "ej-7") && !caveat.rejected);
        assert_false(has(value, "ek-42") || has(value, "jb-7"));
    }
}

static void the_built_in_forms_compile(hr_pool *pool)
{
    hr_catalogue catalogue = hr_catalogue_built_in(pool);
    assert_in_range(catalogue.common.forms.count, 1, catalogue.all.forms.count - 1);
    HR_EACH (i, &catalogue.all.forms)
        assert_non_null(hr_value_example(pool, hr_value_new(pool, &catalogue.all.forms.at[i], 1)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(finds_short_descriptions),
        POOL_TEST(follows_libxml2_where_it_departs),
        POOL_TEST(learns_random_types),
        POOL_TEST(learns_real_types),
        POOL_TEST(honours_a_slip_without_chasing_it),
        POOL_TEST(returns_a_candidate_that_is_borne_out),
        POOL_TEST(hints_only_propose),
        POOL_TEST(learns_from_programs),
        POOL_TEST(finds_lists_and_codes_in_few_queries),
        POOL_TEST(generalises_parts_in_few_queries),
        POOL_TEST(allows_what_it_cannot_explain),
        POOL_TEST(makes_no_rule_of_its_samples),
        POOL_TEST(finds_keywords_in_any_case),
        POOL_TEST(asks_each_of_the_users_words),
        POOL_TEST(asks_each_branch_of_a_hint),
        POOL_TEST(the_built_in_forms_compile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
