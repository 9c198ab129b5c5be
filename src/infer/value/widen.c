/* SPDX-License-Identifier: MIT */
/* The last resort, for a language that no forms fit. Rejecting a valid file is the worse mistake,
 * so the class is one that holds every accepted text, and as few rejected ones as can be. It is
 * then challenged with texts from outside, and each that is accepted widens it further: from a form
 * that was nearly right, by way of the texts' skeletons and their alphabet, to any text. */
#include "infer/value/chars.h"
#include "infer/value/class_tests.h"
#include "infer/value/forms.h"
#include "value/regex/char_set.h"
#include "value/regex/regex_sample.h"
#include "value/value_code.h"
#include "value/value_quirk.h"

#include <assert.h>
#include <string.h>

enum {
    MOST_ROUNDS = 4,
    MOST_SKELETONS = 4,
    LONGEST_SKELETON = 200,
    ALPHANUMERICS = 62
};

static bool holds(const hr_value *value, const hr_answer *answer)
{
    return hr_value_accepts(value, answer->text, answer->length);
}

/* Whether the text is accepted and the class lacks it, other than by a validator's quirk. */
static bool is_left_out(const hr_value *value, const hr_answer *answer)
{
    return answer->accepted && !answer->overrun && !holds(value, answer) &&
           !hr_value_quirk(value, answer->text, answer->length);
}

bool hr_value_falls_short(const hr_probe *probe, const hr_value *value)
{
    HR_EACH (i, &probe->answers)
        if (is_left_out(value, &probe->answers.at[i]))
            return true;
    return false;
}

/* The text's marks, with any run of digits, of letters, of both or of white space between them. */
static const char *skeleton_of(hr_pool *pool, const char *text)
{
    static const char *const runs[] = {"[0-9]+", "[a-zA-Z]+", "[0-9a-zA-Z]+"};
    hr_text pattern = {.pool = pool};
    for (const char *end = text + strlen(text); text < end;) {
        unsigned kinds = 0;
        for (; memchr(hr_ascii_chars, *text, ALPHANUMERICS); text++)
            kinds |= hr_char_is_digit(*text) ? 1 : 2;
        if (kinds) {
            hr_text_add(&pattern, runs[kinds - 1]);
        } else if (hr_char_is_space((unsigned char)*text)) {
            text += strspn(text, " \t\n\r");
            hr_text_add(&pattern, "\\s+");
        } else if (*text & 0x80 || pattern.length > LONGEST_SKELETON) {
            return NULL;
        } else {
            hr_regex_quote(&pattern, (char[]){*text++, 0});
        }
    }
    return hr_text_string(&pattern);
}

static void propose_skeletons(hr_probe *probe, const hr_value *found, hr_forms *out)
{
    hr_strings skeletons = {0};
    hr_text pattern = {.pool = probe->pool};
    HR_EACH (i, &probe->answers) {
        if (!is_left_out(found, &probe->answers.at[i]))
            continue;
        const char *skeleton = skeleton_of(probe->pool, probe->answers.at[i].text);
        if (skeleton && hr_strings_contain(&skeletons, skeleton))
            continue;
        if (!skeleton || skeletons.count == MOST_SKELETONS)
            return;
        hr_text_printf(&pattern, "%s%s", skeletons.count ? "|" : "", skeleton);
        HR_PUSH(probe->pool, &skeletons, skeleton);
    }
    HR_PUSH(probe->pool, out, (hr_form){.type = "string", .pattern = hr_text_string(&pattern)});
}

/* Whether the character is accepted at the start, in the middle or at the end of the text. */
static bool fits_somewhere(hr_probe *probe, const char *text, uint32_t c)
{
    size_t length = strlen(text), middle = length / 2;
    while ((text[middle] & 0xC0) == 0x80)
        middle--;
    const size_t places[] = {middle, 0, length};
    for (size_t i = 0; i < HR_COUNT(places); i++) {
        hr_text edited = {.pool = probe->pool};
        hr_text_append(&edited, text, places[i]);
        hr_char_append(&edited, c);
        hr_text_add(&edited, text + places[i]);
        if (hr_probe_ask(probe, edited.bytes) || hr_probe_spent(probe))
            return true;
    }
    return false;
}

/* Any run of the characters that accepted texts have or may be given, with all letters and digits.
 * There is none for texts with brackets or quotes, since anything may stand inside those. */
static void propose_alphabet(hr_probe *probe, hr_forms *out)
{
    hr_chars chars = {{0}};
    for (size_t i = 0; i < ALPHANUMERICS; i++)
        hr_chars_add(&chars, i);
    bool foreign = false;
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        if (answer->accepted && strpbrk(answer->text, "([{<'\""))
            return;
        for (const char *at = answer->text; answer->accepted && *at; at++) {
            foreign |= (unsigned char)*at > '~';
            hr_chars_add(&chars, (unsigned char)*at > '~' ? 0 : hr_test_char_number((uint32_t)*at));
        }
    }
    const char *text = probe->task->accepted.at[0];
    foreign = foreign || fits_somewhere(probe, text, 0xE9);
    for (size_t i = ALPHANUMERICS; i < HR_TEST_CHARS; i++)
        if (hr_test_char(i) > '~'
                ? foreign
                : hr_chars_have(chars, i) || fits_somewhere(probe, text, hr_test_char(i)))
            hr_chars_add(&chars, i);
    const char *pattern = hr_format(probe->pool, "%s%c", hr_chars_atom(probe->pool, chars),
                                    hr_probe_ask(probe, "") ? '*' : '+');
    if (hr_chars_count(chars) < HR_TEST_CHARS)
        HR_PUSH(probe->pool, out, (hr_form){.type = "string", .pattern = pattern});
}

static void propose_any_text(hr_probe *probe, hr_forms *out)
{
    if (hr_probe_refuses(probe, "") && hr_probe_refuses(probe, " "))
        HR_PUSH(probe->pool, out,
                (hr_form){.type = "token", .space = HR_SPACE_COLLAPSE, .min_length = "1"});
    HR_PUSH(probe->pool, out,
            (hr_form){.type = "string", .min_length = hr_probe_refuses(probe, "") ? "1" : NULL});
}

/* The form, less the texts that the task gives as rejected, and those of the forms found that hold
 * an accepted text which it lacks. */
static const hr_value *joined(hr_probe *probe, const hr_value *found, hr_form form)
{
    hr_pool *pool = probe->pool;
    const hr_value *wide = hr_value_new(pool, &form, 1);
    form.except = hr_strings_copy(pool, &form.except);
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        if (answer->given && !answer->accepted && holds(wide, answer))
            HR_PUSH(pool, &form.except, answer->text);
    }
    wide = hr_value_new(pool, &form, 1);
    hr_forms forms = {0};
    HR_EACH (k, found) {
        bool needed = false;
        for (size_t i = 0; i < probe->answers.count && !needed; i++) {
            const hr_answer *answer = &probe->answers.at[i];
            needed = answer->accepted && !holds(wide, answer) &&
                     hr_form_accepts(&found->code[k], answer->text, answer->length);
        }
        if (needed)
            HR_PUSH(pool, &forms, found->forms[k]);
    }
    HR_PUSH(pool, &forms, form);
    return hr_value_new(pool, forms.at, forms.count);
}

/* Of the classes that the forms give with those found, the first that holds every accepted text and
 * fewest rejected ones. NULL if none holds them all. */
static const hr_value *least_wrong(hr_probe *probe, const hr_value *found, const hr_forms *forms)
{
    const hr_value *best = NULL;
    size_t fewest = SIZE_MAX, first = 0;
    while (first < probe->answers.count && !is_left_out(found, &probe->answers.at[first]))
        first++;
    HR_EACH (k, forms) {
        if (first < probe->answers.count &&
            !holds(hr_value_new(probe->pool, &forms->at[k], 1), &probe->answers.at[first]))
            continue;
        const hr_value *value = joined(probe, found, forms->at[k]);
        if (hr_value_falls_short(probe, value))
            continue;
        size_t wrong = 0;
        HR_EACH (i, &probe->answers)
            wrong += !probe->answers.at[i].accepted && holds(value, &probe->answers.at[i]);
        if (wrong < fewest) {
            best = value;
            fewest = wrong;
        }
    }
    return best;
}

/* Gives the next step queries of its own, so that no text passes for rejected unasked. */
static void refill(hr_probe *probe)
{
    probe->limit = probe->asked + probe->effort->widening;
}

static bool withstands_challenge(hr_probe *probe, const hr_value *value)
{
    refill(probe);
    hr_test_outsiders(probe, value);
    return !hr_value_falls_short(probe, value);
}

/* Finds a rejected member if it can, for the caveat to show. */
static const hr_value *finish(hr_probe *probe, const hr_value *value)
{
    refill(probe);
    if (!hr_probe_overshoot(probe, value))
        hr_test_members(probe, value, HR_NOVEL);
    return hr_value_honour(probe, value);
}

const hr_value *hr_value_widen_fully(hr_probe *probe)
{
    hr_forms forms = {0};
    refill(probe);
    propose_any_text(probe, &forms);
    const hr_value *value = least_wrong(probe, hr_value_new(probe->pool, NULL, 0), &forms);
    assert(value);
    return finish(probe, value);
}

const hr_value *hr_value_widen(hr_probe *probe, const hr_value *found, const hr_forms *near)
{
    if (!hr_value_falls_short(probe, found) && withstands_challenge(probe, found))
        return finish(probe, found);
    for (size_t round = 0; round < MOST_ROUNDS; round++) {
        refill(probe);
        if (hr_brackets_nest(probe))
            break;
        hr_forms forms = {0};
        if (round + 1 < MOST_ROUNDS) {
            HR_EACH (i, near)
                HR_PUSH(probe->pool, &forms, near->at[i]);
            HR_PUSH(probe->pool, &forms, (hr_form){.type = "integer"});
            HR_PUSH(probe->pool, &forms, (hr_form){.type = "decimal"});
            propose_skeletons(probe, found, &forms);
        }
        const hr_value *value = least_wrong(probe, found, &forms);
        if (!value) {
            forms.count = 0;
            refill(probe);
            propose_alphabet(probe, &forms);
            value = least_wrong(probe, found, &forms);
        }
        if (!value)
            break;
        if (withstands_challenge(probe, value))
            return finish(probe, value);
    }
    return hr_value_widen_fully(probe);
}
