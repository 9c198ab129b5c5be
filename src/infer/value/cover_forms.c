/* SPDX-License-Identifier: MIT */
#include "infer/value/class_tests.h"
#include "infer/value/cover.h"
#include "value/value_code.h"

#include <string.h>

enum {
    MOST_ROUNDS = 3000,
    MOST_OFFERS = 300, /* besides hints and stock */
    MOST_UNEXPLAINED = 8,
    MANY_ROWS = 3
};

/* Single values of one numeric type become one form. */
static void add_joined(hr_pool *pool, hr_forms *forms, hr_form form)
{
    for (size_t i = 0; form.literals.count && i < forms->count; i++) {
        hr_form *old = &forms->at[i];
        if (!old->literals.count || strcmp(old->type, form.type) != 0 || old->space != form.space ||
            old->pattern || form.pattern || old->any_case != form.any_case)
            continue;
        hr_strings joined = {0};
        HR_EACH (k, &old->literals)
            HR_PUSH(pool, &joined, old->literals.at[k]);
        HR_EACH (k, &form.literals)
            if (!hr_strings_contain(&joined, form.literals.at[k]))
                HR_PUSH(pool, &joined, form.literals.at[k]);
        old->literals = joined;
        return;
    }
    HR_PUSH(pool, forms, form);
}

static const hr_value *assemble(struct cover *c)
{
    hr_pool *pool = c->probe->pool;
    hr_forms forms = {0};
    HR_EACH (i, &c->offers)
        HR_EACH (k, &c->chosen)
            if (c->chosen.at[k] == c->offers.at[i])
                add_joined(pool, &forms, *c->offers.at[i]->value->forms);
    hr_keywords_forms(c->probe, &c->keywords, hr_value_new(pool, forms.at, forms.count), &forms);
    return hr_value_new(pool, forms.at, forms.count);
}

/* A pattern that has a few numbers may hide a range of them. Tried once. */
static bool offer_numbers(struct cover *c)
{
    hr_probe *probe = c->probe;
    hr_decimal number;
    for (size_t i = 0; !c->counted && c->chosen.count && i < probe->answers.count; i++) {
        hr_answer answer = probe->answers.at[i];
        if (answer.accepted && hr_decimal_read(answer.text, answer.length, true, &number)) {
            hr_forms forms = {0};
            hr_propose_number(probe, answer.text, &forms);
            hr_cover_offer(c, &forms, FROM_STOCK, 0);
            return c->counted = true;
        }
    }
    return false;
}

/* Whether the cover passes its test and needs no tidying. */
static bool is_finished(struct cover *c)
{
    hr_probe *probe = c->probe;
    size_t before = probe->answers.count;
    bool hinted = !c->unhinted_keywords && hr_cover_count(c, FROM_HINT) == c->chosen.count;
    if (!hinted && probe->effort->number_forms && offer_numbers(c))
        return false;
    if (!hr_test_class(probe, assemble(c), hinted ? HR_HINTED : HR_NOVEL))
        return probe->answers.count == before;
    return !hr_cover_shorten(c) && hr_probe_agrees(probe, assemble(c));
}

/* Literals that also let in a rejected text are taken as they are written. */
const hr_value *hr_value_honour(hr_probe *probe, const hr_value *value)
{
    const hr_value_task *task = probe->task;
    hr_forms forms = {0};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        HR_EACH (k, &task->rejected)
            if (form.literals.count && hr_form_accepts(&value->code[i], task->rejected.at[k],
                                                       strlen(task->rejected.at[k])))
                form = (hr_form){.type = "string", .literals = form.literals};
        add_joined(probe->pool, &forms, form);
    }
    value = hr_value_new(probe->pool, forms.at, forms.count);
    hr_form missing = {.type = "string"};
    HR_EACH (i, &task->accepted)
        if (!hr_value_accepts(value, task->accepted.at[i], strlen(task->accepted.at[i])) &&
            !hr_strings_contain(&missing.literals, task->accepted.at[i]))
            HR_PUSH(probe->pool, &missing.literals, task->accepted.at[i]);
    if (missing.literals.count)
        add_joined(probe->pool, &forms, missing);
    return hr_value_new(probe->pool, forms.at, forms.count);
}

/* The offers that may stand for a language that they do not quite fit. A type of names would
 * suggest more than is known. */
static hr_forms near_forms(struct cover *c)
{
    hr_forms forms = {0};
    if (!c->stocked)
        hr_cover_offer_stock(c);
    HR_EACH (i, &c->offers) {
        const hr_value *value = c->offers.at[i]->value;
        if (c->offers.at[i]->origin != FROM_STOCK || value->forms->pattern ||
            hr_datatype_is_ordered(value->code->type))
            HR_PUSH(c->probe->pool, &forms, *value->forms);
    }
    return forms;
}

/* Makes do with the forms that no answer contradicts, and widens them unless they have passed their
 * test and hold every accepted text. */
static const hr_value *settle(struct cover *c, bool tested)
{
    hr_probe *probe = c->probe;
    HR_EACH (i, &c->stages)
        c->stages.at[i] = GIVEN_UP;
    /* A search that was still adding rows when it ended has not found the last. */
    bool endless = !tested && hr_cover_count(c, FROM_ROW) >= MANY_ROWS;
    HR_EACH (i, &c->offers)
        c->offers.at[i]->withdrawn |= endless && c->offers.at[i]->origin == FROM_ROW;
    for (struct offer *offer; (offer = hr_cover_choose(c));) {
        offer->withdrawn = offer->conflict != NULL;
        offer->tested = true;
    }
    const hr_value *value = assemble(c);
    if (tested && !hr_value_falls_short(probe, value))
        return hr_value_honour(probe, value);
    probe->limit = SIZE_MAX;
    hr_forms near = near_forms(c);
    return hr_value_widen(probe, value, &near);
}

const hr_value *hr_value_cover(hr_probe *probe)
{
    struct cover c = {.probe = probe};
    hr_cover_offer_hints(&c);
    hr_test_common_texts(probe);
    if (hr_brackets_nest(probe))
        return hr_value_widen_fully(probe);
    if (hr_digits_are_checked(probe))
        return settle(&c, false);
    for (size_t round = 0; round < MOST_ROUNDS && !hr_probe_spent(probe); round++) {
        struct offer *offer = hr_cover_choose(&c);
        size_t seed = offer ? SIZE_MAX : hr_cover_next_seed(&c);
        if (offer)
            hr_cover_examine(&c, offer);
        else if (seed != SIZE_MAX && c.unexplained < MOST_UNEXPLAINED && c.made < MOST_OFFERS)
            hr_cover_work_on_seed(&c, seed);
        else if (seed != SIZE_MAX || is_finished(&c))
            return settle(&c, seed == SIZE_MAX && !hr_probe_spent(probe));
    }
    return settle(&c, false);
}
