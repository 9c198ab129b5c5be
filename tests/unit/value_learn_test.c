/* SPDX-License-Identifier: MIT */
/* Learning value classes from libxml2 and from functions like those in real programs. */
#include "pool_test.h"
#include "value_teacher.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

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
    static const char wanted[] = " uint8 uint16 UUID uniMacAddr ipv4Addr absFilePath unit wwn "
                                 "cpuset volName duidLL pciSlot ";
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
    size_t queries;
};

static void ask_program(void *user, const char *const *texts, size_t count, bool *accepted)
{
    struct program *program = user;
    program->queries += count;
    for (size_t i = 0; i < count; i++)
        accepted[i] = program->accepts(texts[i]);
}

static const hr_value *learn_program(hr_pool *pool, bool (*accepts)(const char *),
                                     hr_value_task task, const char *const *texts)
{
    struct program program = {accepts, 0};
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
    assert_in_range(program.queries, 1, task.effort->value_queries);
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

static void ends_on_languages_without_a_class(hr_pool *pool)
{
    for (size_t kind = 0; kind < HR_TEACHER_KINDS; kind++) {
        hr_value_task task = {.effort = &hr_efforts[kind]};
        learn_program(pool, is_balanced, task,
                      (const char *[]){"i", "(ii)", "((i)i)", "(((i)))", "(i", ")(", NULL});
        learn_program(pool, is_capricious, task,
                      (const char *[]){"seed", "a", "b c", "12", "", "\xC3\xA9", NULL});
    }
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
        POOL_TEST(ends_on_languages_without_a_class),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
