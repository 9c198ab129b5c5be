/* SPDX-License-Identifier: MIT */
/* Signs that no form of a sensible size fits a language. Forms that were fitted to it all the same
 * would hold little more than the samples. */
#include "infer/value/forms.h"
#include "infer/value/keywords.h"
#include "value/regex/char_set.h"

#include <string.h>

enum {
    LONGEST_NESTED = 200,
    FEWEST_CHECKED_DIGITS = 5,
    MOST_CHECKED_DIGITS = 64,
    ENOUGH_CODES = 3
};

static const char brackets[] = "()[]{}";

/* Whether u v^n w x^n y is accepted for n = 2 and 3, and rejected with one x too few. The pumping
 * lemma says that no finite automaton does this for every n. `v` starts at `from` and ends at
 * `open`; `x` starts at `close` and ends at `to`. */
static bool pumps(hr_probe *probe, const char *text, size_t from, size_t open, size_t close,
                  size_t to)
{
    static const size_t counts[][2] = {{2, 2}, {3, 3}, {3, 2}};
    for (size_t i = 0; i < HR_COUNT(counts); i++) {
        hr_text pumped = {.pool = probe->pool};
        hr_text_append(&pumped, text, from);
        for (size_t n = 0; n < counts[i][0]; n++)
            hr_text_append(&pumped, text + from, open - from);
        hr_text_append(&pumped, text + open, close - open);
        for (size_t n = 0; n < counts[i][1]; n++)
            hr_text_append(&pumped, text + close, to - close);
        hr_text_add(&pumped, text + to);
        if (hr_probe_ask(probe, pumped.bytes) != (counts[i][0] == counts[i][1]))
            return false;
    }
    return !hr_probe_spent(probe);
}

/* Tries the text's innermost brackets twice over, as in ((x)), and the whole text inside them, as
 * in f(f(x)). */
static bool nests_within(hr_probe *probe, const char *text)
{
    size_t close = strcspn(text, ")]}"), open = close;
    if (!text[close])
        return false;
    char opening = strchr(brackets, text[close])[-1];
    while (open && text[open - 1] != opening)
        open--;
    return open && (pumps(probe, text, open - 1, open, close, close + 1) ||
                    pumps(probe, text, 0, open, close, strlen(text)));
}

static bool nests_around(hr_probe *probe, const char *text)
{
    size_t length = strlen(text);
    for (const char *pair = brackets; *pair; pair += 2)
        if (pumps(probe, hr_format(probe->pool, "%c%s%c", pair[0], text, pair[1]), 0, 1, length + 1,
                  length + 2))
            return true;
    return false;
}

bool hr_brackets_nest(hr_probe *probe)
{
    size_t within = 0, around = 0;
    for (size_t i = 0, count = probe->answers.count; i < count; i++) {
        hr_answer answer = probe->answers.at[i];
        if (!answer.accepted || !answer.length || answer.length > LONGEST_NESTED)
            continue;
        if (strpbrk(answer.text, ")]}") && within++ < probe->effort->nested_texts &&
            nests_within(probe, answer.text))
            return true;
        if (!around++ && nests_around(probe, answer.text))
            return true;
    }
    return false;
}

/* A text that is largely digits. */
struct code {
    hr_probe *probe;
    const char *text;
    size_t digits[MOST_CHECKED_DIGITS], count; /* their offsets */
};

static bool read_code(struct code *code)
{
    size_t length = strlen(code->text);
    for (size_t i = 0; i < length && code->count < MOST_CHECKED_DIGITS; i++)
        if (hr_char_is_digit(code->text[i]))
            code->digits[code->count++] = i;
    return code->count >= FEWEST_CHECKED_DIGITS && 3 * code->count >= length;
}

static char *with_digit_raised(const struct code *code, const char *text, size_t digit, size_t by)
{
    char *copy = hr_strdup(code->probe->pool, text), *at = copy + code->digits[digit];
    *at = (char)('0' + ((size_t)(*at - '0') + by) % 10);
    return copy;
}

/* A checksum is made to notice any one wrong digit. */
static bool no_digit_may_change(const struct code *code)
{
    size_t last = code->count - 1;
    const size_t changes[][2] = {{last, 1}, {last, 9}, {last - 1, 1}, {last / 2, 1}, {1, 1}};
    for (size_t i = 0; i < HR_COUNT(changes); i++)
        if (hr_probe_ask(code->probe,
                         with_digit_raised(code, code->text, changes[i][0], changes[i][1])))
            return false;
    return true;
}

/* Whether other last digits make up for a wrong one. Two digits reach every remainder of a sum
 * whose modulus is at most 100, as those of Luhn, ISBN and IBAN are. */
static bool can_be_made_up_for(const struct code *code, size_t digit)
{
    const char *wrong = with_digit_raised(code, code->text, digit, 1);
    for (size_t by = 1; by < 100; by++) {
        const char *tens = with_digit_raised(code, wrong, code->count - 2, by / 10);
        code->probe->limit++;
        if (hr_probe_ask(code->probe, with_digit_raised(code, tens, code->count - 1, by % 10)))
            return true;
    }
    return false;
}

bool hr_digits_are_checked(hr_probe *probe)
{
    const hr_strings *given = &probe->task->accepted;
    size_t codes = 0;
    HR_EACH (i, given) {
        struct code code = {.probe = probe, .text = given->at[i]};
        if (!read_code(&code) || hr_keyword_hinted(probe, code.text))
            continue;
        if (!no_digit_may_change(&code))
            return false;
        /* A digest is never hit by chance, but several such texts are no keywords either. */
        if (++codes == ENOUGH_CODES || (codes == 1 && can_be_made_up_for(&code, code.count - 3) &&
                                        can_be_made_up_for(&code, code.count - 4)))
            return true;
    }
    return false;
}
