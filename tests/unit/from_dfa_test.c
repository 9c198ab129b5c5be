/* SPDX-License-Identifier: MIT */
#include "base/map.h"
#include "base/random.h"
#include "base/text.h"
#include "pattern/derive.h"
#include "pattern/from_dfa.h"
#include "pool_test.h"

#include <stdlib.h>
#include <string.h>

static hr_pool *pool;
static hr_patterns *store;
static const char alphabet[] = "abcdefghijklmnopqrstuvwxyz0123456789:.,-^";
#define LETTERS (sizeof alphabet - 1)

static void begin(hr_pool *given)
{
    pool = given;
    store = hr_patterns_new(pool);
}

static const hr_pattern *letter(size_t index)
{
    return hr_pattern_leaf(store, HR_SYMBOL, index);
}

static const hr_pattern *parse_choice(const char **text);

static const hr_pattern *parse_atom(const char **text)
{
    char first = *(*text)++;
    const char *group = first == 'D'   ? "0|1|2|3|4|5|6|7|8|9"
                        : first == 'H' ? "a|b|c|d|e|f|D"
                        : first == 'G' ? "H{1,4}"
                        : first == 'O' ? "25(0|1|2|3|4|5)|2(0|1|2|3|4)D|1DD|(1|2|3|4|5|6|7|8|9)?D"
                                       : NULL;
    if (group)
        return parse_choice(&group);
    if (first != '(')
        return letter((size_t)(strchr(alphabet, first) - alphabet));
    const hr_pattern *inner = parse_choice(text);
    ++*text;
    return inner;
}

static const hr_pattern *parse_repeat(const char **text)
{
    const hr_pattern *atom = parse_atom(text);
    char mark = **text, *end;
    if (mark == '{') {
        uint32_t min = (uint32_t)strtoul(*text + 1, &end, 10);
        uint32_t max = *end == ',' ? (uint32_t)strtoul(end + 1, &end, 10) : min;
        *text = end + 1;
        return hr_repeat(store, atom, min, max);
    }
    if (mark != '?' && mark != '*' && mark != '+')
        return atom;
    ++*text;
    return hr_repeat(store, atom, mark == '+', mark == '?' ? 1 : HR_UNBOUNDED);
}

static const hr_pattern *parse_choice(const char **text)
{
    const hr_pattern *sequence = hr_empty(store);
    while (**text && **text != ')' && **text != '|')
        sequence = hr_pattern_pair(store, HR_SEQUENCE, sequence, parse_repeat(text));
    if (**text != '|')
        return sequence;
    ++*text;
    return hr_pattern_pair(store, HR_CHOICE, sequence, parse_choice(text));
}

static const hr_pattern *parse(const char *text)
{
    return parse_choice(&text);
}

static bool is_letter(void *user, const hr_pattern *leaf)
{
    return leaf->index == *(size_t *)user;
}

static hr_dfa *dfa_of(const hr_pattern *pattern, size_t letters)
{
    hr_pattern_list states = {0};
    hr_word next = {0};
    hr_map numbers = {0};
    HR_PUSH(pool, &states, pattern);
    hr_map_slot(pool, &numbers, pattern->id)->number = 1;
    HR_EACH (i, &states) {
        for (size_t a = 0; a < letters; a++) {
            const hr_pattern *rest = hr_derive_child(store, states.at[i], is_letter, &a);
            hr_slot *slot = hr_map_slot(pool, &numbers, rest->id);
            if (!slot->number) {
                HR_PUSH(pool, &states, rest);
                slot->number = states.count;
            }
            HR_PUSH(pool, &next, (uint32_t)slot->number - 1);
        }
    }
    hr_dfa *dfa = hr_dfa_new(pool, states.count, letters);
    dfa->next = next.at;
    HR_EACH (i, &states)
        dfa->accepting[i] = states.at[i]->nullable;
    return hr_dfa_minimise(pool, dfa);
}

static size_t leaves_of(const hr_pattern *pattern)
{
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(pool, pattern, &leaves);
    return leaves.count;
}

/* The pattern for the automaton, after checking that the two have one language. */
static const hr_pattern *express(const hr_dfa *dfa, bool characters)
{
    const hr_pattern *pattern =
        (characters ? hr_pattern_from_character_dfa : hr_pattern_from_dfa)(store, dfa, 100000);
    assert_non_null(pattern);
    const hr_dfa *wanted = hr_dfa_minimise(pool, dfa), *got = dfa_of(pattern, dfa->letters);
    assert_int_equal(got->states, wanted->states);
    assert_memory_equal(got->next, wanted->next, got->states * got->letters * sizeof *got->next);
    assert_memory_equal(got->accepting, wanted->accepting, got->states);
    return pattern;
}

static void usual_patterns_come_back_as_written(hr_pool *given)
{
    begin(given);
    static const char *const texts[] = {
        "",         "a",         "a*",          "(ab)+",           "a?b?c?d?",
        "a{2,5}",   "a{1,100}",  "(ab){2,7}c",  "a+(b*|c*)|b+|c+", "a?b?|c",
        "a+(,a+)*", "(a+|b+)c?", "(a(bc)?)?d*", "a{2}(:a{2}){5}",  "a{8}-(a{4}-){3}a{12}",
        "(ab*)+",   "a(,a){0,9}"};
    for (size_t i = 0; i < HR_COUNT(texts); i++)
        if (express(dfa_of(parse(texts[i]), LETTERS), false) != parse(texts[i]))
            fail_msg("%s came back changed", texts[i]);
}

static void value_patterns_stay_short(hr_pool *given)
{
    begin(given);
    static const char *const texts[] = {
        "H{8}(-H{4}){3}-H{12}|H{32}",
        "H(0|2|4|6|8|a|c|e)(:H{2}){5}",
        "O(.O){3}",
        "(D+(-D+)?|^D+)(,(D+(-D+)?|^D+))*",
        "(G:){7}G|(G:){1,7}:|(G:){1,6}:G|(G:){1,5}(:G){1,2}|(G:){1,4}(:G){1,3}|(G:){1,3}(:G){1,4}|"
        "(G:){1,2}(:G){1,5}|G:(:G){1,6}|:((:G){1,7}|:)",
        "(G:){7}G|(G:){6}O(.O){3}|(G:){1,6}:G|(G:){0,5}:O(.O){3}|::(G:){0,5}O(.O){3}|"
        "G::(G:){0,5}G|(G:){2}:(G:){0,4}G|::(G:){0,6}G|(G:){1,7}:"};
    for (size_t i = 0; i < HR_COUNT(texts); i++) {
        const hr_pattern *written = parse(texts[i]);
        assert_in_range(leaves_of(express(dfa_of(written, LETTERS), true)), 1,
                        leaves_of(written) * 3 / 2);
    }
    assert_ptr_equal(express(dfa_of(parse("(a|b)(a|b|c)*"), 3), true), parse("(a|b)(a|b|c)*"));
}

static const hr_pattern *random_pattern(hr_random *random, size_t leaves, size_t *fresh,
                                        size_t letters)
{
    const hr_pattern *pattern;
    if (leaves == 1) {
        pattern = letter(fresh ? (*fresh)++ : hr_random_below(random, letters));
    } else {
        size_t left = 1 + hr_random_below(random, leaves - 1);
        const hr_pattern *first = random_pattern(random, left, fresh, letters);
        const hr_pattern *second = random_pattern(random, leaves - left, fresh, letters);
        hr_pattern_kind kind = hr_random_percent(random, 60) ? HR_SEQUENCE : HR_CHOICE;
        pattern = hr_pattern_pair(store, kind, first, second);
    }
    static const uint32_t counts[][2] = {
        {0, 1}, {0, 1}, {0, HR_UNBOUNDED}, {1, HR_UNBOUNDED}, {2, 3}};
    size_t pick = hr_random_below(random, 10);
    if (pick >= HR_COUNT(counts) - (fresh || leaves > 2))
        return pattern;
    return hr_repeat(store, pattern, counts[pick][0], counts[pick][1]);
}

static void letters_that_occur_once_still_do(hr_pool *given)
{
    begin(given);
    hr_random random = {1, 0};
    for (size_t i = 0; i < 500; i++) {
        size_t letters = 0;
        const hr_pattern *written = random_pattern(&random, 1 + i % 14, &letters, 0);
        assert_int_equal(leaves_of(express(dfa_of(written, letters), false)), letters);
    }
    const hr_pattern *chain = hr_empty(store);
    for (size_t i = 0; i < 120; i++)
        chain = hr_pattern_pair(store, HR_SEQUENCE, chain, hr_repeat(store, letter(i), 0, 1));
    assert_ptr_equal(express(dfa_of(chain, 120), false), chain);
}

static hr_dfa *random_dfa(hr_random *random, size_t states, size_t letters)
{
    hr_dfa *dfa = hr_dfa_new(pool, states, letters);
    for (size_t i = 0; i < states * letters; i++)
        dfa->next[i] = (uint32_t)hr_random_below(random, states);
    for (size_t i = 0; i < states; i++)
        dfa->accepting[i] = hr_random_percent(random, 40);
    return dfa;
}

static void any_language_is_kept(hr_pool *given)
{
    begin(given);
    hr_random random = {2, 0};
    for (size_t i = 0; i < 300; i++) {
        express(dfa_of(random_pattern(&random, 1 + i % 7, NULL, 3), 3), i % 2);
        express(random_dfa(&random, 1 + i % 5, 1 + i % 3), i % 2);
    }
}

static void long_patterns_are_refused(hr_pool *given)
{
    begin(given);
    hr_random random = {3, 0};
    assert_null(hr_pattern_from_dfa(store, dfa_of(parse("abc"), 3), 2));
    assert_non_null(hr_pattern_from_dfa(store, dfa_of(parse("abc"), 3), 3));
    assert_null(hr_pattern_from_dfa(store, random_dfa(&random, 200, 4), 500));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(usual_patterns_come_back_as_written), POOL_TEST(value_patterns_stay_short),
        POOL_TEST(letters_that_occur_once_still_do), POOL_TEST(any_language_is_kept),
        POOL_TEST(long_patterns_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
