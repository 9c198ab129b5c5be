/* SPDX-License-Identifier: MIT */
#include "infer/value/probe.h"

#include "value/regex/regex_sample.h"
#include "value/value_code.h"
#include "value/value_quirk.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    BATCH = 256
};

/* Records the text as rejected. False if it has an answer already. */
static bool record(hr_probe *probe, const char *text)
{
    size_t length = strlen(text);
    hr_slot *slot = hr_map_slot(probe->pool, &probe->numbers, hr_hash_bytes(text, length));
    if (slot->number)
        return false;
    HR_PUSH(probe->pool, &probe->answers, (hr_answer){.text = text, .length = length});
    slot->number = probe->answers.count;
    return true;
}

static void record_given(hr_probe *probe, const hr_strings *texts, bool accepted)
{
    HR_EACH (i, texts) {
        if (record(probe, texts->at[i])) {
            probe->answers.at[probe->answers.count - 1].accepted = accepted;
            probe->answers.at[probe->answers.count - 1].given = true;
        }
    }
}

static void add_user_words(hr_probe *probe, const hr_strings *words)
{
    HR_EACH (i, words)
        HR_PUSH(probe->pool, &probe->user_words, words->at[i]);
}

/* The user's texts are kept apart, so that they push no others out of a budget. */
static void gather_catalogue(hr_probe *probe)
{
    hr_catalogue built_in = hr_catalogue_built_in(probe->pool);
    bool rare = probe->effort->rare_forms;
    const hr_catalogue *user = probe->task->catalogue;
    probe->catalogue = rare ? built_in.all : built_in.common;
    add_user_words(probe, &probe->task->user_words);
    if (!user)
        return;
    const hr_catalogue_part *own = rare ? &user->all : &user->common;
    add_user_words(probe, &own->words);
    add_user_words(probe, &own->examples);
    hr_forms forms = {0};
    HR_EACH (i, &own->forms)
        HR_PUSH(probe->pool, &forms, own->forms.at[i]);
    HR_EACH (i, &probe->catalogue.forms)
        HR_PUSH(probe->pool, &forms, probe->catalogue.forms.at[i]);
    probe->catalogue.forms = forms;
}

hr_probe *hr_probe_new(hr_pool *pool, const hr_value_task *task)
{
    hr_probe *probe = HR_NEW(pool, hr_probe);
    *probe = (hr_probe){.pool = pool, .task = task, .effort = task->effort};
    gather_catalogue(probe);
    probe->random.seed = task->seed;
    probe->limit = task->effort->value_queries;
    record_given(probe, &task->accepted, true);
    record_given(probe, &task->rejected, false);
    return probe;
}

bool hr_probe_spent(const hr_probe *probe)
{
    return probe->asked >= probe->limit;
}

const hr_answer *hr_probe_recall(const hr_probe *probe, const char *text)
{
    const hr_slot *slot = hr_map_find(&probe->numbers, hr_hash_string(text));
    return slot ? &probe->answers.at[slot->number - 1] : NULL;
}

void hr_probe_ask_all(hr_probe *probe, const char *const *texts, size_t count)
{
    for (size_t next = 0; next < count && !hr_probe_spent(probe);) {
        const char *batch[BATCH];
        bool accepted[BATCH] = {0};
        size_t size = 0, first = probe->answers.count;
        for (; next < count && size < BATCH && probe->asked + size < probe->limit; next++)
            if (texts[next] && record(probe, texts[next]))
                batch[size++] = texts[next];
        probe->asked += size;
        if (size)
            probe->task->ask(probe->task->user, batch, size, accepted);
        for (size_t i = 0; i < size; i++)
            probe->answers.at[first + i].accepted = accepted[i];
    }
}

bool hr_probe_ask(hr_probe *probe, const char *text)
{
    if (!text)
        return false;
    hr_probe_ask_all(probe, &text, 1);
    const hr_answer *answer = hr_probe_recall(probe, text);
    return answer && answer->accepted;
}

bool hr_probe_refuses(hr_probe *probe, const char *text)
{
    return text && !hr_probe_ask(probe, text) && hr_probe_recall(probe, text);
}

void hr_probe_ask_freely(hr_probe *probe, const hr_strings *texts)
{
    size_t left = hr_probe_spent(probe) ? 0 : probe->limit - probe->asked;
    probe->limit = SIZE_MAX;
    hr_probe_ask_all(probe, texts->at, texts->count);
    probe->limit = probe->asked + left;
}

void hr_probe_ask_branches(hr_probe *probe, const hr_value *value)
{
    HR_EACH (i, value) {
        hr_strings members = {0};
        if (value->code[i].pattern)
            hr_regex_branches(probe->pool, value->code[i].pattern, &members);
        hr_probe_ask_freely(probe, &value->forms[i].literals);
        hr_probe_ask_freely(probe, &members);
    }
}

bool hr_probe_askf(hr_probe *probe, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = hr_alloc(probe->pool, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return hr_probe_ask(probe, text);
}

bool hr_answer_excused(const hr_answer *answer, const hr_value *value)
{
    return answer->waived ||
           (!answer->given && hr_value_quirk(value, answer->text, answer->length));
}

static bool agrees_from(const hr_probe *probe, const hr_value *value, size_t first)
{
    for (size_t i = first; i < probe->answers.count; i++) {
        const hr_answer *answer = &probe->answers.at[i];
        if (hr_value_accepts(value, answer->text, answer->length) != answer->accepted &&
            !hr_answer_excused(answer, value))
            return false;
    }
    return true;
}

bool hr_probe_agrees(const hr_probe *probe, const hr_value *value)
{
    return agrees_from(probe, value, 0);
}

const char *hr_probe_overshoot(const hr_probe *probe, const hr_value *value)
{
    const hr_answer *found = NULL;
    HR_EACH (i, &probe->answers) {
        const hr_answer *answer = &probe->answers.at[i];
        if (!answer->accepted && (!found || answer->length < found->length) &&
            hr_value_accepts(value, answer->text, answer->length) &&
            !hr_answer_excused(answer, value))
            found = answer;
    }
    return found ? found->text : NULL;
}

bool hr_probe_test(hr_probe *probe, const hr_value *value, const hr_strings *texts)
{
    /* Batches grow, since a wrong class mostly fails early. */
    for (size_t done = 0, size; done < texts->count; done += size) {
        size_t first = probe->answers.count;
        size = probe->effort->batch_start + probe->effort->batch_growth * done / 4;
        size = size < texts->count - done ? size : texts->count - done;
        hr_probe_ask_all(probe, texts->at + done, size);
        if (!agrees_from(probe, value, first))
            return false;
    }
    return true;
}

hr_whitespace hr_probe_space(hr_probe *probe, const char *member)
{
    /* So much of it that a pattern with a bounded length cannot pass for collapsing. */
    bool collapses =
        hr_probe_askf(probe, "\n%*s%s\t ", (int)probe->effort->padding, "", member) &&
        (!probe->effort->space_kinds || hr_probe_ask(probe, "") == hr_probe_ask(probe, " "));
    return collapses ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP;
}

const char *hr_probe_collapse(hr_probe *probe, const char *text)
{
    char *normal = hr_strdup(probe->pool, text);
    normal[hr_space_apply(HR_SPACE_COLLAPSE, text, strlen(text), normal)] = '\0';
    return normal;
}

size_t hr_probe_bisect(hr_probe *probe, hr_sized_text *make, void *user, size_t accepted,
                       size_t rejected)
{
    while (accepted + 1 != rejected && rejected + 1 != accepted && accepted != rejected) {
        size_t middle = accepted / 2 + rejected / 2 + (accepted & rejected & 1);
        *(hr_probe_ask(probe, make(user, middle)) ? &accepted : &rejected) = middle;
    }
    return accepted;
}

size_t hr_probe_largest(hr_probe *probe, hr_sized_text *make, void *user, size_t accepted,
                        size_t far)
{
    if (!hr_probe_ask(probe, make(user, accepted + 1)))
        return accepted;
    if (far <= ++accepted || hr_probe_ask(probe, make(user, far)))
        return SIZE_MAX;
    for (; 2 * accepted < far && hr_probe_ask(probe, make(user, 2 * accepted)); accepted *= 2)
        continue;
    return hr_probe_bisect(probe, make, user, accepted, 2 * accepted < far ? 2 * accepted : far);
}
