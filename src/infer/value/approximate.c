/* SPDX-License-Identifier: MIT */
/* The last resort, for a language that no form fits: what its texts start with, hold and end in. */
#include "infer/value/chars.h"
#include "infer/value/forms.h"
#include "value/regex/char_set.h"

#include <string.h>

enum {
    MOST_EXCEPTIONS = 12,
    SHORT_EXCEPTION = 12
};

/* Three letters stand for all of their case, two digits for all, and many marks for everything. */
static const char *rounded_atom(hr_pool *pool, hr_chars chars, bool foreign)
{
    size_t marks = 0;
    for (size_t i = 62; i < HR_TEST_CHARS; i++)
        marks += hr_chars_have(chars, i);
    if (foreign || marks > 12)
        return "[\\s\\S]";
    for (const char *ends = "09azAZ"; *ends; ends += 2) {
        size_t count = 0;
        for (char c = ends[0]; c <= ends[1]; c++)
            count += hr_chars_have(chars, hr_test_char_number((uint32_t)c));
        if (count > (*ends == '0' ? 1U : 2U))
            hr_chars_add_range(&chars, (uint32_t)ends[0], (uint32_t)ends[1]);
    }
    return hr_chars_count(chars) ? hr_chars_atom(pool, chars) : ".";
}

static const char *outline_pattern(hr_probe *probe)
{
    hr_chars first = {{0}}, later = {{0}};
    bool foreign_first = false, foreign_later = false, empty = false;
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        empty |= answer->accepted && !answer->length;
        const char *at = answer->text, *end = answer->accepted ? at + answer->length : at;
        while (at < end) {
            bool starts = at == answer->text;
            uint32_t c = hr_char_next(&at, end);
            hr_chars_add(starts ? &first : &later, hr_test_char_number(c));
            *(starts ? &foreign_first : &foreign_later) |= c > '~';
        }
    }
    const char *head = rounded_atom(probe->pool, first, foreign_first);
    const char *tail = rounded_atom(probe->pool, later, foreign_later);
    if (strcmp(head, tail) == 0)
        return hr_format(probe->pool, "%s%c", head, empty ? '*' : '+');
    return hr_format(probe->pool, empty ? "(%s%s*)?" : "%s%s*", head, tail);
}

hr_form hr_propose_outline(hr_probe *probe)
{
    hr_form form = {.type = "string", .pattern = outline_pattern(probe)};
    const hr_value *value = hr_value_new(probe->pool, &form, 1);
    size_t found = 0;
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        bool wanted =
            answer->given || (answer->length <= SHORT_EXCEPTION && found < MOST_EXCEPTIONS);
        if (!answer->accepted && wanted && hr_value_accepts(value, answer->text, answer->length)) {
            HR_PUSH(probe->pool, &form.except, answer->text);
            found += !answer->given;
        }
    }
    return form;
}
