/* SPDX-License-Identifier: MIT */
/* The bends that show only where a value's spelling meets a facet. Each is probed with the
 * respelled edges whose verdict it would change. */
#include "infer/reference/bends.h"

#include "value/value_regular.h"

#include <stdlib.h>
#include <string.h>

#define EXPONENT "[eE][+\\-]?"

enum {
    LARGEST_EXPONENT = 400
};

static const hr_value_code *code_of(const struct bending *bending)
{
    return &bending->value->code[bending->index];
}

static bool is_real(const struct bending *bending)
{
    hr_family family = code_of(bending)->type->family;
    return family == HR_TYPE_FLOAT || family == HR_TYPE_DOUBLE;
}

const char *hr_bend_compares_text(struct bending *bending, struct bend *bend)
{
    const hr_value_code *code = code_of(bending);
    if (bend->form.literals.count != 1 || code->has_qnames || bending->rest ||
        (hr_compares_as_text(code->type) && !strchr(bending->member, ' ')))
        return NULL;
    bend->form = (hr_form){.type = "string", .literals = bend->form.literals};
    return hr_bending_probe_changes(bending, bend) ? "compares the spelling of a fixed value"
                                                   : NULL;
}

const char *hr_bend_trims_after_zone(struct bending *bending, struct bend *bend)
{
    if (strcmp(bend->form.type, "dateTime") != 0 || bending->rest)
        return NULL;
    hr_form_exclude(bending->pool, &bend->form,
                    (hr_form){.type = "string", .pattern = "\\s[\\s\\S]*|.*T[0-9:.]*\\s+"});
    return hr_bending_probe_changes(bending, bend) ? "refuses white space around a value" : NULL;
}

/* An exclusion sees the string as it was, so the form excludes what does not match as it was. */
static void match_raw_text(struct bending *bending, struct bend *bend)
{
    hr_form *form = &bend->form;
    hr_form raw = {
        .type = "string", .pattern = form->pattern, .more_patterns = form->more_patterns};
    hr_form_exclude(bending->pool, form,
                    (hr_form){.type = "string", .excluded = hr_value_new(bending->pool, &raw, 1)});
    /* Padding can also make a string match. */
    hr_form loose = *form;
    loose.pattern = NULL;
    loose.more_patterns = (hr_strings){0};
    const hr_value *both = hr_value_new(bending->pool, (hr_form[]){*form, loose}, 2);
    const hr_strings *texts = hr_bending_respellings(bending);
    HR_EACH (i, texts)
        if (hr_form_accepts(&both->code[1], texts->at[i], strlen(texts->at[i])) &&
            !hr_form_accepts(&both->code[0], texts->at[i], strlen(texts->at[i])))
            bend->extra = loose;
}

const char *hr_bend_measures_collapsed(struct bending *bending, struct bend *bend)
{
    hr_form *form = &bend->form;
    if (form->space != HR_SPACE_REPLACE || form->literals.count || bending->rest ||
        !(form->min_length || form->max_length))
        return NULL;
    if (form->except.count)
        hr_form_exclude(
            bending->pool, form,
            (hr_form){.type = form->type, .space = form->space, .literals = form->except});
    form->except = (hr_strings){0};
    form->space = HR_SPACE_COLLAPSE;
    if (form->pattern)
        match_raw_text(bending, bend);
    return hr_bending_probe_changes(bending, bend) ? "collapses white space to measure a value"
                                                   : NULL;
}

const char *hr_bend_matches_raw_text(struct bending *bending, struct bend *bend)
{
    hr_form *form = &bend->form;
    if (!form->pattern || form->space == HR_SPACE_KEEP || code_of(bending)->has_qnames ||
        bending->rest)
        return NULL;
    match_raw_text(bending, bend);
    return hr_bending_probe_changes(bending, bend)
               ? "lets a pattern see the white space around a value"
               : NULL;
}

const char *hr_bend_refuses_space_after_word(struct bending *bending, struct bend *bend)
{
    if (!is_real(bending) || bending->rest)
        return NULL;
    hr_form_exclude(bending->pool, &bend->form,
                    (hr_form){.type = "string", .pattern = "\\s*(-?INF|NaN)\\s+"});
    return hr_bending_probe_changes(bending, bend)
               ? "refuses white space after INF or NaN as a value"
               : NULL;
}

const char *hr_bend_orders_nan(struct bending *bending, struct bend *bend)
{
    if (!is_real(bending) || !(bend->form.min || bend->form.max))
        return NULL;
    hr_bend_add_spelling(bending, bend, "NaN");
    /* One that is refused for its bounds is not excluded yet. */
    if (hr_bending_allows(bending, "NaN") && !bending->rest && !hr_bending_allows(bending, "NaN "))
        hr_form_exclude(bending->pool, &bend->extra,
                        (hr_form){.type = "string", .pattern = "\\s*NaN\\s+"});
    return hr_bending_probe_changes(bending, bend) ? "takes NaN to be within the bounds of a value"
                                                   : NULL;
}

/* A float without its exponent, or NULL for one that is no number or too far out. */
static const char *as_decimal(hr_pool *pool, const char *text)
{
    hr_decimal number;
    size_t mark = text ? strcspn(text, "eE") : 0;
    if (!text || !hr_decimal_read(text, mark, false, &number))
        return NULL;
    long exponent = text[mark] ? strtol(text + mark + 1, NULL, 10) : 0;
    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return NULL;
    int zeros = (int)labs(exponent) + 1, point = zeros + (int)number.whole_length + (int)exponent;
    const char *digits =
        hr_format(pool, "%0*d%.*s%.*s%0*d", zeros, 0, (int)number.whole_length, number.whole,
                  (int)number.fraction_length, number.fraction, zeros, 0);
    return hr_format(pool, "%s%.*s.%s", number.negative ? "-" : "", point, digits, digits + point);
}

static hr_strings as_decimals(hr_pool *pool, const hr_strings *texts)
{
    hr_strings decimals = {0};
    HR_EACH (i, texts) {
        const char *text = as_decimal(pool, texts->at[i]);
        if (text)
            HR_PUSH(pool, &decimals, text);
    }
    return decimals;
}

/* What stands before an empty exponent is a decimal, whose bounds and literals patterns can say. */
const char *hr_bend_allows_empty_exponent(struct bending *bending, struct bend *bend)
{
    if (!is_real(bending))
        return NULL;
    hr_pool *pool = bending->pool;
    const hr_form *form = &bend->form;
    hr_form decimal = {.type = "decimal",
                       .literals = as_decimals(pool, &form->literals),
                       .except = as_decimals(pool, &form->except),
                       .min = as_decimal(pool, form->min),
                       .max = as_decimal(pool, form->max)};
    decimal.min_open = decimal.min && form->min_open;
    decimal.max_open = decimal.max && form->max_open;
    if (form->literals.count && !decimal.literals.count)
        return NULL;
    const hr_value_code *code = hr_value_new(pool, &decimal, 1)->code;
    hr_regular regular = hr_form_regular(pool, code);
    hr_bend_add_spelling(bending, bend, "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)" EXPONENT);
    for (size_t i = code->type->lexical != NULL; i < regular.required.count; i++)
        HR_PUSH(pool, &bend->extra.more_patterns,
                hr_format(pool, "(%s)" EXPONENT, regular.required.at[i]));
    HR_EACH (i, &regular.excluded)
        hr_form_exclude(
            pool, &bend->extra,
            (hr_form){.type = "string",
                      .space = form->space,
                      .pattern = hr_format(pool, "(%s)" EXPONENT, regular.excluded.at[i])});
    if (!hr_bending_probe_changes(bending, bend))
        return NULL;
    static const char *const probes[] = {"-2.5E+", ".5e-", "e", "1e+-"};
    for (size_t i = 0; i < HR_COUNT(probes); i++)
        HR_PUSH(pool, &bend->probes, probes[i]);
    return "accepts an exponent without digits in a value";
}
