/* SPDX-License-Identifier: MIT */
/* The value classes that XPath's functions of one string can tell apart. They are only candidates:
 * verdicts choose among them. */
#include "infer/assertions/probes.h"

#include "value/datatype.h"
#include "value/regex/regex.h"

#include <stdlib.h>
#include <string.h>

#define ANYTHING "[\\s\\S]*"

enum {
    LONGEST_LENGTH = 5000,
    LONGEST_START = 100 /* in bytes */
};

struct catalogue {
    hr_pool *pool;
    hr_values *tests;
    hr_whitespace space;
};

static void add_valid(const struct catalogue *into, const hr_form *form)
{
    const hr_value *test = hr_value_new(into->pool, form, 1);
    HR_EACH (i, into->tests)
        if (into->tests->at[i]->hash == test->hash)
            return;
    HR_PUSH(into->pool, into->tests, test);
}

/* Returns false if the form makes no sense, or is past a limit. */
static bool add(const struct catalogue *into, hr_form form)
{
    form.space = form.type ? HR_SPACE_COLLAPSE : into->space;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        add_valid(into, &form);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    return guard.status == HR_OK;
}

static const char *quoted(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    hr_regex_quote(&out, text);
    return hr_text_string(&out);
}

static void add_bounds(const struct catalogue *into, const char *type, const char *bound)
{
    for (int open = 0; open < 2; open++)
        add(into, (hr_form){.type = type, .min = bound, .min_open = open});
    for (int open = 0; open < 2; open++)
        add(into, (hr_form){.type = type, .max = bound, .max_open = open});
}

static void add_piece(const struct catalogue *into, const char *mark, unsigned long length)
{
    hr_text other = {.pool = into->pool};
    hr_text_add(&other, "[^");
    hr_regex_quote_in_class(&other, (unsigned char)*mark);
    hr_text_char(&other, ']');
    mark = quoted(into->pool, mark);
    add(into, (hr_form){.pattern = hr_format(into->pool, "%s*%s[\\s\\S]{%lu,}", other.bytes, mark,
                                             length)});
    add(into, (hr_form){.pattern = hr_format(into->pool, "%s{%lu,}%s" ANYTHING, other.bytes, length,
                                             mark)});
}

static bool add_lengths(const struct catalogue *into, const hr_access *access)
{
    for (size_t i = 0; i <= access->numbers.count; i++) {
        unsigned long number =
            i < access->numbers.count ? strtoul(access->numbers.at[i], NULL, 10) : 0;
        if (number > LONGEST_LENGTH)
            return false;
        for (unsigned long length = number ? number : 1; length <= number + 1; length++) {
            if ((access->reads & HR_READS_PIECE) && access->strings.count)
                add_piece(into, access->strings.at[0], length);
            else
                add(into, (hr_form){.min_length = hr_format(into->pool, "%lu", length)});
        }
    }
    return true;
}

static void add_affixes(const struct catalogue *into, const char *literal)
{
    const char *text = quoted(into->pool, literal);
    add(into, (hr_form){.pattern = hr_format(into->pool, "%s" ANYTHING, text)});
    add(into, (hr_form){.pattern = hr_format(into->pool, ANYTHING "%s", text)});
    add(into, (hr_form){.pattern = hr_format(into->pool, ANYTHING "%s" ANYTHING, text)});
}

/* An XPath regular expression in XML Schema's syntax, which has no anchors: a branch that lacks one
 * gets a wildcard there. NULL for an anchor within a branch. */
static const char *anchored(hr_pool *pool, const char *regex)
{
    hr_text out = {.pool = pool};
    int groups = 0, classes = 0;
    bool starting = true, ended = false, quantified = false;
    for (const char *at = regex;; at++) {
        bool outside = !groups && !classes, follows_quantifier = quantified;
        if (starting && *at != '^')
            hr_text_add(&out, ANYTHING);
        if (!*at || (outside && *at == '|'))
            hr_text_add(&out, ended ? "" : ANYTHING);
        if (!*at)
            return hr_text_string(&out);
        bool anchor = !classes && (*at == '^' || *at == '$');
        if (anchor && (!outside || (*at == '^' ? !starting : at[1] && at[1] != '|')))
            return NULL;
        starting = outside && *at == '|';
        ended = anchor && *at == '$';
        quantified = !classes && strchr("?*+}", *at);
        if (*at == '\\' && at[1]) {
            at++;
            hr_text_printf(&out, "%s%c", *at == '$' ? "" : "\\", *at);
            for (bool property = *at == 'p' || *at == 'P'; property && at[1] && *at != '}';)
                hr_text_char(&out, *++at);
        } else if (!anchor && !(follows_quantifier && *at == '?')) {
            hr_text_char(&out, *at);
            groups += classes ? 0 : (*at == '(') - (*at == ')');
            classes += (*at == '[') - (*at == ']' && classes);
            at += !classes && strncmp(at, "(?:", 3) == 0 ? 2 : 0;
        }
    }
}

static void add_typed(const struct catalogue *into, const hr_access *access)
{
    const hr_datatype *type = access->type ? hr_datatype_find(access->type) : NULL;
    bool numeric = type && hr_datatype_is_ordered(type) && type->family < HR_TYPE_MOMENT;
    HR_EACH (i, &access->numbers)
        add_bounds(into, "double", access->numbers.at[i]);
    if (numeric && !access->numbers.count)
        add_bounds(into, "double", "0");
    for (size_t i = 0; type && hr_datatype_is_ordered(type) && i < access->strings.count; i++)
        add_bounds(into, type->name, access->strings.at[i]);
    if (type)
        add(into, (hr_form){.type = type->name});
    if (!numeric && !access->numbers.count)
        return;
    add(into, (hr_form){.type = "double"});
    add(into, (hr_form){.type = "decimal"});
    /* XPath 1 has no plus sign. */
    add(into, (hr_form){.type = "string", .pattern = "\\+.*"});
}

const char *hr_tests_of_access(hr_pool *pool, const hr_access *access, hr_values *tests)
{
    static const char *truths[] = {"true", "false"};
    unsigned reads = access->reads;
    struct catalogue into = {pool, tests,
                             reads & HR_READS_COLLAPSED ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP};
    add(&into, (hr_form){.min_length = "1"});
    if ((reads & (HR_READS_LENGTH | HR_READS_START)) && !add_lengths(&into, access))
        return "it counts too far";
    if (!(reads & (HR_READS_LENGTH | HR_READS_START)))
        add_typed(&into, access);
    bool truth = (reads & HR_READS_TRUTH) || (access->type && strcmp(access->type, "boolean") == 0);
    for (size_t i = 0; truth && i < HR_COUNT(truths); i++)
        add(&into, (hr_form){.type = "boolean", .literals = {&truths[i], 1, 1}});
    if (access->type && !hr_datatype_find(access->type))
        return "it casts to a type that a model lacks";
    HR_EACH (i, &access->strings) {
        const char *literal = access->strings.at[i];
        if (reads & HR_READS_AFFIX)
            add_affixes(&into, literal);
        if (!(reads & HR_READS_REGEX))
            continue;
        const char *pattern = anchored(pool, literal);
        if (!pattern || !add(&into, (hr_form){.pattern = pattern}))
            return "its regular expression has no like in XML Schema";
    }
    return NULL;
}

/* The words of one length stand for all that start with them, and shorter ones for themselves. */
static const char *starting_with(hr_pool *pool, const hr_strings *words, size_t length)
{
    hr_text full = {.pool = pool}, shorter = {.pool = pool};
    HR_EACH (i, words) {
        hr_text *into = strlen(words->at[i]) == length ? &full : &shorter;
        if (strlen(words->at[i]) <= length)
            hr_text_printf(into, "|%s", quoted(pool, words->at[i]));
    }
    return full.length
               ? hr_format(pool, "(%s)" ANYTHING "%s", full.bytes + 1, hr_text_string(&shorter))
               : NULL;
}

void hr_tests_of_words(hr_pool *pool, const hr_strings *words, unsigned reads, hr_values *tests)
{
    for (int collapsed = !!(reads & HR_READS_COLLAPSED); collapsed >= 0; collapsed--) {
        struct catalogue into = {pool, tests, collapsed ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP};
        add(&into, (hr_form){.literals = *words});
        if (reads & HR_READS_ANY_CASE)
            add(&into, (hr_form){.literals = *words, .any_case = true});
        for (size_t length = 1; (reads & HR_READS_START) && length <= LONGEST_START; length++) {
            const char *pattern = starting_with(pool, words, length);
            if (pattern)
                add(&into, (hr_form){.pattern = pattern});
        }
        add(&into, (hr_form){.pattern = ANYTHING " " ANYTHING});
    }
}
