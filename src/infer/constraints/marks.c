/* SPDX-License-Identifier: MIT */
/* Checks on the marks in a value, as that a name has two dots, an address a colon, or a number a
 * digit. Those hold beside checks that no form fits, so a class that had to be widened has lost
 * them. */
#include "infer/constraints/network.h"

enum {
    MOST_TIMES = 3,
    WITNESSES = 3,
    TEXTS_PER_EXCEPTION = 10,
    MOST_EXCEPTIONS = 4,
    LONGEST_EXCEPTION = 2
};

struct mark {
    const char *characters, *in_pattern; /* any of which will do */
    const char *stand_in;                /* for one that is taken out */
};

static const struct mark marks[] = {{":", ":", ""},
                                    {"@", "@", ""},
                                    {"#", "#", ""},
                                    {".", ".", ""},
                                    {"/", "/", ""},
                                    {"=", "=", ""},
                                    {",", ",", ""},
                                    {"-", "\\-", ""},
                                    {"([{'\"", "(\\[{'\"", ""},
                                    {"0123456789", "0-9", "q"}};

static size_t times_in(const char *text, const struct mark *mark)
{
    size_t times = 0;
    for (; *text; text++)
        times += strchr(mark->characters, *text) != NULL;
    return times;
}

static const char *with_only(hr_pool *pool, const char *text, const struct mark *mark, size_t times)
{
    hr_text out = {.pool = pool};
    for (size_t met = 0; *text; text++)
        if (!strchr(mark->characters, *text) || met++ < times)
            hr_text_char(&out, *text);
        else
            hr_text_add(&out, mark->stand_in);
    return hr_text_string(&out);
}

/* Whether accepted texts are rejected with the mark fewer times, though the class has them. A
 * parser may let a few odd ones pass, such as a lone sign; `exceptions` gets those. */
static bool is_needed(hr_pool *pool, const hr_value *value, const hr_value_task *task,
                      const hr_strings *accepted, const struct mark *mark, size_t times,
                      hr_strings *exceptions)
{
    const char *texts[WITNESSES];
    size_t count = 0;
    bool verdicts[WITNESSES], missed = false;
    HR_EACH (i, accepted) {
        const char *text = accepted->at[i];
        if (times_in(text, mark) >= times) {
            if (count < WITNESSES)
                texts[count++] = with_only(pool, text, mark, times - 1);
        } else if (!hr_strings_contain(exceptions, text)) {
            if (!mark->characters[1] || strlen(text) > LONGEST_EXCEPTION ||
                exceptions->count == MOST_EXCEPTIONS ||
                (exceptions->count + 1) * TEXTS_PER_EXCEPTION > accepted->count)
                return false;
            HR_PUSH(pool, exceptions, text);
        }
    }
    for (size_t i = 0; i < count; i++)
        missed |= hr_value_accepts(value, texts[i], strlen(texts[i]));
    if (missed)
        task->ask(task->user, texts, count, verdicts);
    for (size_t i = 0; missed && i < count; i++)
        missed = !verdicts[i];
    return missed;
}

static const hr_value *with_mark(hr_pool *pool, const hr_value *value, const struct mark *mark,
                                 size_t times, const hr_strings *exceptions)
{
    hr_text pattern = {.pool = pool};
    for (size_t i = 0; i < times; i++)
        hr_text_printf(&pattern, "[^%s]*[%s]", mark->in_pattern, mark->in_pattern);
    hr_text_add(&pattern, "[\\s\\S]*");
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        form.more_patterns = hr_strings_copy(pool, &form.more_patterns);
        if (form.pattern)
            HR_PUSH(pool, &form.more_patterns, pattern.bytes);
        else if (!form.literals.count)
            form.pattern = pattern.bytes;
        HR_PUSH(pool, &forms, form);
    }
    if (exceptions->count)
        HR_PUSH(pool, &forms, (hr_form){.type = "string", .literals = *exceptions});
    return hr_value_new(pool, forms.at, forms.count);
}

const hr_value *hr_require_marks(hr_pool *pool, const hr_value *value, const hr_value_task *task,
                                 const hr_strings *accepted)
{
    for (size_t i = 0; i < HR_COUNT(marks); i++) {
        for (size_t times = marks[i].characters[1] ? 1 : MOST_TIMES; times > 0; times--) {
            hr_strings exceptions = {0};
            if (is_needed(pool, value, task, accepted, &marks[i], times, &exceptions)) {
                value = with_mark(pool, value, &marks[i], times, &exceptions);
                break;
            }
        }
    }
    return value;
}
