/* SPDX-License-Identifier: MIT */
#include "infer/value/class_tests.h"

#include "infer/value/forms.h"
#include "value/decimal.h"
#include "value/regex/char_set.h"
#include "value/regex/regex_sample.h"
#include "value/value_sample.h"

#include <assert.h>
#include <string.h>

/* How many texts of each kind a test has. */
struct test_budget {
    size_t edges, more_edges, samples, edits, common, near, hinted;
    size_t words, words_for_keywords;
};

static const struct test_budget budgets[HR_TEACHER_KINDS][HR_NOVEL + 1] = {
    [HR_SLOW_TEACHER] = {[HR_HINTED] = {10, 2, 0, 0, 3, 3, 8, 0, 0},
                         [HR_LIKELY] = {10, 2, 0, 0, 4, 4, 8, 0, 4},
                         [HR_KNOWN] = {11, 3, 1, 0, 5, 6, 8, 0, 12},
                         [HR_NOVEL] = {16, 8, 3, 4, 14, 20, 30, 6, 100}},
    [HR_FAST_TEACHER] = {[HR_HINTED] = {30, 16, 3, 0, 10, 20, 1000, 0, 0},
                         [HR_LIKELY] = {36, 30, 6, 6, 24, 200, 1000, 20, 150},
                         [HR_KNOWN] = {36, 60, 12, 20, HR_ALL, 500, 1000, 100, 2000},
                         [HR_NOVEL] = {100, 600, 200, 1000, HR_ALL, 2000, 1000, 2000, 5000}}};

/* An intricate pattern does not pass by chance, and it makes each verdict slow. */
static const struct test_budget intricate_budget = {12, 8, 4, 2, 4, 12, 1000, 0, 0};

enum {
    KIN_MEMBERS = 4,
    MOST_INITIALS = 12,
    LONGEST_CODE = 3,
    PLAIN_PATTERN = 75 /* bytes */
};

struct class_test {
    hr_probe *probe;
    const hr_value *value;
    struct test_budget budget;
    hr_strings texts;
};

static void add(struct class_test *test, const char *text)
{
    if (text)
        HR_PUSH(test->probe->pool, &test->texts, text);
}

static void add_some(struct class_test *test, const char *const *texts, size_t count, size_t most)
{
    for (size_t i = 0; i < count && i < most; i++)
        add(test, texts[i]);
}

/* The first texts, and an even selection of the others. */
static void add_spread(struct class_test *test, const hr_strings *texts, size_t first, size_t more)
{
    add_some(test, texts->at, texts->count, first);
    size_t rest = texts->count > first ? texts->count - first : 0;
    more = more < rest ? more : rest;
    for (size_t i = 0; i < more; i++)
        add(test, texts->at[first + i * rest / more]);
}

const char *hr_recase(hr_pool *pool, const char *text, unsigned way)
{
    char *copy = hr_strdup(pool, text);
    for (char *c = copy; *c; c++) {
        if ((*c | 32) < 'a' || (*c | 32) > 'z')
            continue;
        *c = (char)(way == 0 ? *c & ~32 : way == 1 ? *c | 32 : *c ^ 32);
        if (way == 2)
            break;
    }
    return copy;
}

static size_t start_of_char(const char *text, size_t offset)
{
    while (offset && (text[offset] & 0xC0) == 0x80)
        offset--;
    return offset;
}

const char *hr_mutate_text(hr_probe *probe, const char *text)
{
    hr_random *random = &probe->random;
    size_t length = strlen(text), at = start_of_char(text, hr_random_below(random, length + 1));
    const char *after = text + at;
    if (*after)
        hr_char_next(&after, text + length);
    char other[] = {
        hr_ascii_chars[hr_random_below(random, hr_random_percent(random, 50) ? 70 : 95)], 0};
    switch (hr_random_below(random, 6)) {
    case 0:
        return hr_format(probe->pool, "%.*s%s", (int)at, text, after);
    case 1:
        return hr_format(probe->pool, "%.*s%s", (int)(after - text), text, text + at);
    case 2:
        return hr_format(probe->pool, "%.*s%s%s", (int)at, text, other, text + at);
    case 3:
        return hr_format(probe->pool, "%s%s", text, text + at);
    default:
        return hr_format(probe->pool, "%.*s%s%s", (int)at, text, other, after);
    }
}

static void add_any_texts(struct class_test *test)
{
    static const char *const texts[] = {
        "Az 09!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\xC3\xA9\xE4\xB8\xAD",
        "",
        "word",
        " two\nlines ",
        "-1",
        "0",
        " ",
        ".",
        "..",
        "\r\tQ",
        "/",
        "true"};
    add_some(test, texts, HR_COUNT(texts), test->probe->effort->any_texts);
    size_t length = test->probe->effort->longest_text;
    char *text = hr_alloc(test->probe->pool, length + 1, 1);
    for (size_t i = 0; i < length; i++)
        text[i] = hr_ascii_chars[i % 62];
    add(test, text);
}

static hr_strings edges_of(struct class_test *test, bool members_only)
{
    hr_strings all = {0}, kept = {0};
    hr_value_edges(test->probe->pool, test->value, &all);
    HR_EACH (i, &all)
        if ((!members_only || hr_value_has(test->value, all.at[i])) &&
            strlen(all.at[i]) <= test->probe->effort->longest_edge)
            HR_PUSH(test->probe->pool, &kept, all.at[i]);
    return kept;
}

static void add_literals(struct class_test *test, const hr_value *value, size_t most)
{
    HR_EACH (i, value)
        add_some(test, value->forms[i].literals.at, value->forms[i].literals.count, most);
}

static void add_samples(struct class_test *test, size_t count, bool edited)
{
    hr_probe *probe = test->probe;
    for (size_t i = 0; i < count; i++) {
        const char *text = hr_value_sample(probe->pool, test->value, &probe->random);
        add(test, text && edited ? hr_mutate_text(probe, text) : text);
    }
}

/* The place may accept what several hints allow. */
static void add_hinted(struct class_test *test)
{
    const hr_values *hinted = &test->probe->task->hinted;
    size_t end = test->texts.count + test->budget.hinted;
    for (size_t i = 0; i < hinted->count && test->texts.count < end; i++) {
        const hr_value *hint = hinted->at[i];
        hr_random random = {hint->hash, 0};
        add_literals(test, hint, end - test->texts.count);
        for (size_t k = 0; hint->hash != test->value->hash && k < hint->count; k++) {
            for (size_t n = 0; n < 3 && !hint->forms[k].literals.count; n++) {
                const char *text = hr_form_sample(test->probe->pool, hint, k, n ? &random : NULL);
                if (text && !hr_value_has(test->value, text))
                    add(test, text);
            }
        }
    }
}

static void add_keyword_variants(struct class_test *test, const char *keyword)
{
    hr_pool *pool = test->probe->pool;
    for (unsigned way = 0; way < 3; way++)
        add(test, hr_recase(pool, keyword, way));
    for (size_t length = 1; length < strlen(keyword) && length < 24; length++)
        add(test, hr_strndup(pool, keyword, start_of_char(keyword, length)));
    for (const char *c = "sx012"; *c; c++)
        add(test, hr_format(pool, "%s%c", keyword, *c));
    for (const char *c = " ,|"; *c; c++)
        add(test, hr_format(pool, "%s%c%s", keyword, *c, keyword));
}

/* Each mark inside a member, and for a new class each character at its ends too. */
static void add_insertions(struct class_test *test, const char *member, bool everywhere)
{
    hr_pool *pool = test->probe->pool;
    int middle = (int)start_of_char(member, (strlen(member) + 1) / 2);
    for (const char *c = hr_ascii_chars + (everywhere ? 0 : 62); *c; c++) {
        const char *text = hr_format(pool, "%.*s%c%s", middle, member, *c, member + middle);
        if (everywhere || !hr_value_has(test->value, text))
            add(test, text);
        if (everywhere) {
            add(test, hr_format(pool, "%c%s", *c, member));
            add(test, hr_format(pool, "%s%c", member, *c));
            add(test, hr_format(pool, "%s%c%s", member, *c, member));
        }
    }
}

/* Each place of a member with a zero put in, doubled and dropped, and with the usual prefix. */
static void add_small_slips(struct class_test *test, const char *member, size_t places)
{
    hr_pool *pool = test->probe->pool;
    add(test, hr_format(pool, "0x%s", member));
    add(test, strncmp(member, "0x", 2) == 0 ? member + 2 : NULL);
    for (int i = 0; (size_t)i < places && member[i] && !(member[i] & 0x80); i++) {
        add(test, hr_format(pool, "%.*s0%s", i, member, member + i));
        add(test, hr_format(pool, "%.*s%s", i + 1, member, member + i));
        add(test, hr_format(pool, "%.*s%s", i, member, member + i + 1));
    }
}

static void add_examples(struct class_test *test)
{
    const hr_strings *examples = &test->probe->catalogue.examples;
    add_some(test, examples->at, examples->count, SIZE_MAX);
}

static void add_explorations(struct class_test *test, hr_standing standing)
{
    const hr_value *value = test->value;
    hr_probe *probe = test->probe;
    size_t inserted = 0;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        for (size_t k = 0; standing == HR_NOVEL && k < form->literals.count && k < 300; k++)
            add_keyword_variants(test, form->literals.at[k]);
        const char *member = hr_form_sample(probe->pool, value, i, &probe->random);
        if (!member)
            continue;
        add_small_slips(test, member, standing == HR_NOVEL ? 60 : 0);
        if (standing == HR_NOVEL || (form->pattern && !inserted++))
            add_insertions(test, member, standing == HR_NOVEL);
    }
    if (standing == HR_NOVEL)
        add_examples(test);
}

static bool has_keywords(const hr_value *value)
{
    HR_EACH (i, value)
        if (value->forms[i].literals.count)
            return true;
    return false;
}

static size_t pattern_bytes(const hr_value *value)
{
    size_t bytes = 0;
    HR_EACH (i, value)
        bytes += value->forms[i].pattern ? strlen(value->forms[i].pattern) : 0;
    return bytes;
}

/* A known pattern that shares a member with this place may show what else the place allows. */
static void add_kin(struct class_test *test)
{
    hr_probe *probe = test->probe;
    const hr_values *known = &probe->task->known;
    size_t end = test->texts.count + 25 * (size_t)KIN_MEMBERS;
    for (size_t i = 0; i < known->count && test->texts.count < end; i++) {
        const hr_value *kin = known->at[i];
        if (kin->hash == test->value->hash || !pattern_bytes(kin) ||
            !hr_value_has(kin, probe->task->accepted.at[0]))
            continue;
        for (size_t tries = 0, found = 0; tries < 24 && found < KIN_MEMBERS; tries++) {
            const char *text = hr_value_sample(probe->pool, kin, &probe->random);
            if (text && !hr_value_has(test->value, text)) {
                add(test, text);
                found++;
            }
        }
    }
}

/* What a slow teacher can be asked besides: the initials of keywords, each mark, and the
 * catalogue's examples that have a mark in common with a given text. */
static void add_speculations(struct class_test *test)
{
    hr_probe *probe = test->probe;
    const hr_strings *given = &probe->task->accepted, *examples = &probe->catalogue.examples;
    add_small_slips(test, given->at[0], 1);
    hr_text marks = {.pool = probe->pool};
    HR_EACH (i, given)
        for (const char *c = given->at[i]; *c; c++)
            if (strchr(hr_ascii_chars + 62, *c) && !strchr(hr_text_string(&marks), *c))
                hr_text_char(&marks, *c);
    HR_EACH (i, test->value) {
        const hr_strings *keywords = &test->value->forms[i].literals;
        for (size_t k = 0; k < keywords->count && k < MOST_INITIALS; k++)
            if (memchr(hr_ascii_chars, keywords->at[k][0], 62))
                add(test, hr_strndup(probe->pool, keywords->at[k], 1));
    }
    bool intricate = pattern_bytes(test->value) > PLAIN_PATTERN;
    /* One character has stood for its kind so far, and no mark is to be forbidden unasked. */
    if (!intricate && pattern_bytes(test->value))
        add_insertions(test, given->at[0], false);
    HR_EACH (i, examples)
        if (intricate || strpbrk(examples->at[i], hr_text_string(&marks)))
            add(test, examples->at[i]);
}

/* Members that are allowed one by one may be the first of a series: of numbers, of letters, or of
 * short codes that are put together from parts. */
static void add_extrapolations(struct class_test *test)
{
    hr_pool *pool = test->probe->pool;
    const char *before = NULL;
    hr_strings codes = {0};
    bool letter = false;
    HR_EACH (i, test->value) {
        HR_EACH (k, &test->value->forms[i].literals) {
            const char *text = test->value->forms[i].literals.at[k];
            size_t length = strlen(text);
            hr_decimal number;
            if (hr_decimal_read(text, length, true, &number)) {
                add(test, before ? hr_decimal_add(pool, text, 1, text) : NULL);
                add(test, before ? hr_decimal_add(pool, text, 1, before) : NULL);
                before = text;
            } else if (length && length <= LONGEST_CODE && !(*text & 0x80) &&
                       codes.count < test->probe->effort->crossed_codes) {
                HR_PUSH(pool, &codes, text);
            }
            letter |= length == 1 && *text >= 'a' && *text <= 'z';
        }
    }
    for (size_t i = 0; letter && i < 26; i++)
        add(test, hr_strndup(pool, hr_ascii_chars + i, 1));
    HR_EACH (i, &codes)
        HR_EACH (k, &codes)
            add(test, hr_format(pool, "%c%s", *codes.at[i], codes.at[k] + 1));
}

/* The user's words are asked in full, wherever the class lacks them. */
static bool lacks_no_user_word(hr_probe *probe, const hr_value *value)
{
    const hr_strings *words = &probe->user_words;
    hr_strings outside = {0};
    HR_EACH (i, words)
        if (!hr_value_has(value, words->at[i]))
            HR_PUSH(probe->pool, &outside, words->at[i]);
    hr_probe_ask_freely(probe, &outside);
    return !outside.count || hr_probe_agrees(probe, value);
}

static struct class_test start_test(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    return (struct class_test){probe, value, budgets[probe->effort->kind][standing], {0}};
}

/* Runs what has been added, so that a class that fails early does not pay for making the rest. */
static bool passes(struct class_test *test)
{
    bool passed = hr_probe_test(test->probe, test->value, &test->texts);
    test->texts.count = 0;
    return passed;
}

bool hr_test_class(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    const hr_value_task *task = probe->task;
    struct class_test test = start_test(probe, value, standing);
    const struct test_budget *budget = &test.budget;
    bool intricate = standing != HR_NOVEL && pattern_bytes(value) > probe->effort->plain_pattern;
    if (intricate)
        test.budget = intricate_budget;
    if (!hr_probe_agrees(probe, value))
        return false;
    if (hr_value_is_any(value)) {
        add_any_texts(&test);
        return passes(&test);
    }
    hr_strings edges = edges_of(&test, false);
    add_spread(&test, &edges, budget->edges, budget->more_edges);
    if (!passes(&test))
        return false;
    hr_probe_ask_branches(probe, value);
    if (!hr_probe_agrees(probe, value))
        return false;
    add_hinted(&test);
    add_some(&test, task->near.at, task->near.count, budget->near);
    add_some(&test, probe->catalogue.words.at, probe->catalogue.words.count, budget->common);
    add_samples(&test, hr_value_is_enumeration(value) ? 0 : budget->samples, false);
    add_some(&test, task->words.at, task->words.count,
             task->user_words.count +
                 (has_keywords(value) ? budget->words_for_keywords : budget->words));
    if (!lacks_no_user_word(probe, value) || !passes(&test))
        return false;
    if (standing == HR_NOVEL)
        add_extrapolations(&test);
    if (intricate && standing != HR_HINTED)
        add_examples(&test);
    else if (probe->effort->explorations && standing != HR_HINTED)
        add_explorations(&test, standing);
    else if (standing == HR_NOVEL)
        add_speculations(&test);
    if (probe->effort->explorations && standing != HR_HINTED && pattern_bytes(value))
        add_kin(&test);
    add_samples(&test, budget->edits / (hr_value_is_enumeration(value) ? 4 : 1), true);
    return passes(&test);
}

bool hr_test_members(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    struct class_test test = start_test(probe, value, standing);
    hr_strings edges = edges_of(&test, true);
    add_spread(&test, &edges, test.budget.edges / 3, test.budget.more_edges / 3);
    add_samples(&test, test.budget.samples / 3, false);
    return passes(&test);
}

/* Marks at both ends of the member and between two of it, and other members' heads and tails. */
static void add_variations(struct class_test *test, const char *member, const char *other)
{
    hr_pool *pool = test->probe->pool;
    add(test, hr_format(pool, "%.*s%s", (int)start_of_char(member, strlen(member) / 2), member,
                        other + start_of_char(other, strlen(other) / 2)));
    for (const char *c = " ,-_.:/+"; *c; c++) {
        add(test, hr_format(pool, "%s%c%s", member, *c, other));
        add(test, hr_format(pool, "%c%s", *c, member));
        add(test, hr_format(pool, "%s%c", member, *c));
    }
}

void hr_test_outsiders(hr_probe *probe, const hr_value *value)
{
    struct class_test test = start_test(probe, value, HR_NOVEL);
    hr_strings members = {0}, outside = {0};
    HR_EACH (i, &probe->answers)
        if (probe->answers.at[i].accepted)
            HR_PUSH(probe->pool, &members, probe->answers.at[i].text);
    assert(members.count);
    if (!lacks_no_user_word(probe, value) && hr_value_falls_short(probe, value))
        return;
    add_some(&test, probe->task->near.at, probe->task->near.count, test.budget.near);
    add_some(&test, probe->catalogue.words.at, probe->catalogue.words.count, test.budget.common);
    add_examples(&test);
    add_extrapolations(&test);
    add_variations(&test, members.at[0], members.at[members.count > 1]);
    for (size_t i = 0; i < probe->effort->widening / 3; i++)
        add(&test,
            hr_mutate_text(probe, members.at[hr_random_below(&probe->random, members.count)]));
    HR_EACH (i, &test.texts)
        if (!hr_value_has(value, test.texts.at[i]))
            HR_PUSH(probe->pool, &outside, test.texts.at[i]);
    hr_probe_test(probe, value, &outside);
}

void hr_test_common_texts(hr_probe *probe)
{
    hr_probe_ask(probe, "");
    hr_probe_ask_all(probe, probe->catalogue.words.at, probe->effort->common_texts);
}
