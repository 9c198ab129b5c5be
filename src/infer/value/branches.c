/* SPDX-License-Identifier: MIT */
/* Taking a branch out of a pattern's text, which otherwise stays as its author wrote it. */
#include "infer/value/forms.h"

#include <string.h>

enum {
    MOST_CHOICES = 64
};

/* The offset at which each branch of a choice starts, and 1 + the offset at which the last ends. */
typedef HR_VEC(size_t) choice;
typedef HR_VEC(choice) choices;

static size_t past_class(const char *pattern, size_t at)
{
    for (size_t depth = 0; pattern[at];) {
        depth += pattern[at] == '[';
        depth -= pattern[at] == ']';
        at += pattern[at] == '\\' && pattern[at + 1] ? 2 : 1;
        if (!depth)
            break;
    }
    return at;
}

/* Appends the choices of the group that starts at `at`, inner ones first, and returns its end. The
 * pattern has been compiled, which bounds its depth. */
static size_t find_choices(hr_pool *pool, const char *pattern, size_t at, choices *out)
{
    choice own = {0};
    HR_PUSH(pool, &own, at);
    while (pattern[at] && pattern[at] != ')') {
        if (pattern[at] == '(') {
            at = find_choices(pool, pattern, at + 1, out);
            at += pattern[at] != '\0';
        } else if (pattern[at] == '|') {
            HR_PUSH(pool, &own, ++at);
        } else {
            at = pattern[at] == ']' ? at + 1 : past_class(pattern, at);
        }
    }
    HR_PUSH(pool, &own, at + 1);
    if (own.count > 2)
        HR_PUSH(pool, out, own);
    return at;
}

/* The form without the branches from `first` up to `end`, which are not all of them. */
static hr_form without(hr_pool *pool, hr_form form, const choice *starts, size_t first, size_t end)
{
    size_t last = end + 1 == starts->count;
    form.pattern = hr_format(pool, "%.*s%s", (int)(starts->at[first] - last), form.pattern,
                             form.pattern + starts->at[end] - last);
    return form;
}

static bool form_has(hr_pool *pool, hr_form form, const char *text)
{
    hr_pool *scratch = hr_pool_new(pool);
    bool has = hr_value_accepts(hr_value_new(scratch, &form, 1), text, strlen(text));
    hr_pool_free(scratch);
    return has;
}

static bool loses_a_member(hr_probe *probe, const hr_value *value, const hr_form *narrower)
{
    const hr_value *rest = hr_value_new(probe->pool, narrower, 1);
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        if (answer->accepted && hr_value_accepts(value, answer->text, answer->length) &&
            !hr_value_accepts(rest, answer->text, answer->length))
            return true;
    }
    return false;
}

bool hr_drop_branch(hr_probe *probe, const hr_value *value, const char *rejected, hr_form *out)
{
    hr_pool *pool = probe->pool;
    hr_form form = *value->forms;
    choices all = {0};
    if (form.pattern)
        find_choices(pool, form.pattern, 0, &all);
    /* A branch goes only if every other has had its turn, or one rejection would condemn it for the
     * fault of another part. */
    if (all.count)
        hr_probe_ask_branches(probe, value);
    for (size_t i = 0; i < all.count && i < MOST_CHOICES; i++) {
        size_t first = 0, end = all.at[i].count - 1;
        while (end - first > 1) {
            size_t middle = (first + end) / 2;
            bool later = form_has(pool, without(pool, form, &all.at[i], first, middle), rejected);
            *(later ? &first : &end) = middle;
        }
        *out = without(pool, form, &all.at[i], first, end);
        if (!form_has(pool, *out, rejected) && !loses_a_member(probe, value, out))
            return true;
    }
    return false;
}
