/* SPDX-License-Identifier: MIT */
/* Checks on the marks in a value, as that a name has two dots or an address a colon. A program
 * tests those by counting or searching, beside checks that no form fits, so a class that had to be
 * widened has lost them. */
#include "infer/constraints/network.h"
#include "value/regex/regex_sample.h"

enum {
    MOST_TIMES = 3,
    WITNESSES = 3
};

static size_t times_in(const char *text, char mark)
{
    size_t times = 0;
    for (; *text; text++)
        times += *text == mark;
    return times;
}

static const char *with_only(hr_pool *pool, const char *text, char mark, size_t times)
{
    hr_text out = {.pool = pool};
    for (size_t met = 0; *text; text++)
        if (*text != mark || met++ < times)
            hr_text_char(&out, *text);
    return hr_text_string(&out);
}

/* Whether accepted texts are rejected with the mark fewer times, though the class has them. */
static bool is_needed(hr_pool *pool, const hr_value *value, const hr_value_task *task,
                      const hr_strings *accepted, char mark, size_t times)
{
    size_t count = accepted->count < WITNESSES ? accepted->count : WITNESSES;
    const char *texts[WITNESSES];
    bool verdicts[WITNESSES], missed = false;
    for (size_t i = 0; i < count; i++) {
        texts[i] = with_only(pool, accepted->at[i], mark, times - 1);
        missed |= hr_value_accepts(value, texts[i], strlen(texts[i]));
    }
    if (missed)
        task->ask(task->user, texts, count, verdicts);
    for (size_t i = 0; missed && i < count; i++)
        missed = !verdicts[i];
    return missed;
}

const hr_value *hr_require_marks(hr_pool *pool, const hr_value *value, const hr_value_task *task,
                                 const hr_strings *accepted)
{
    hr_form *forms = hr_copy(pool, value->forms, value->count, sizeof *forms);
    for (const char *mark = ":@#./=,-"; *mark && accepted->count; mark++) {
        size_t times = MOST_TIMES;
        HR_EACH (i, accepted)
            times =
                times_in(accepted->at[i], *mark) < times ? times_in(accepted->at[i], *mark) : times;
        while (times && !is_needed(pool, value, task, accepted, *mark, times))
            times--;
        if (!times)
            continue;
        hr_text pattern = {.pool = pool};
        const char *others = hr_format(pool, "[^%s%c]*", *mark == '-' ? "\\" : "", *mark);
        for (size_t i = 0; i < times; i++) {
            hr_text_add(&pattern, others);
            hr_regex_quote(&pattern, (char[]){*mark, 0});
        }
        hr_text_add(&pattern, "[\\s\\S]*");
        HR_EACH (i, value) {
            forms[i].more_patterns = hr_strings_copy(pool, &forms[i].more_patterns);
            if (forms[i].pattern)
                HR_PUSH(pool, &forms[i].more_patterns, pattern.bytes);
            else if (!forms[i].literals.count)
                forms[i].pattern = pattern.bytes;
        }
        value = hr_value_new(pool, forms, value->count);
    }
    return value;
}
