/* SPDX-License-Identifier: MIT */
/* Value classes in words. */
#include "value/value_code.h"

enum {
    LITERALS_DESCRIBED = 16
};

static void describe_literal(hr_text *out, const char *text)
{
    hr_text_char(out, '"');
    for (; *text; text++) {
        if (*text == '\n' || *text == '\r' || *text == '\t')
            hr_text_add(out, *text == '\n' ? "\\n" : *text == '\r' ? "\\r" : "\\t");
        else
            hr_text_char(out, *text);
    }
    hr_text_char(out, '"');
}

static void describe_literals(hr_text *out, const hr_strings *literals)
{
    size_t shown = literals->count > LITERALS_DESCRIBED + 1 ? LITERALS_DESCRIBED : literals->count;
    for (size_t i = 0; i < shown; i++) {
        hr_text_add(out, i ? ", " : "");
        describe_literal(out, literals->at[i]);
    }
    if (shown < literals->count)
        hr_text_printf(out, " and %zu more", literals->count - shown);
}

static void describe_bounds(hr_text *out, const hr_value_code *code)
{
    const char *min = code->min.text, *max = code->max.text;
    if (min && max && !code->min_open && !code->max_open) {
        hr_text_printf(out, " from %s to %s", min, max);
        return;
    }
    if (min)
        hr_text_printf(out, code->min_open ? " above %s" : " of at least %s", min);
    hr_text_add(out, min && max ? " and" : "");
    if (max)
        hr_text_printf(out,
                       code->max_open ? " below %s"
                       : min          ? " at most %s"
                                      : " of at most %s",
                       max);
}

static void describe_length(hr_text *out, const hr_value_code *code)
{
    size_t min = code->min_length, max = code->max_length;
    if (!min && max == SIZE_MAX)
        return;
    if (min == max)
        hr_text_printf(out, " of %zu", min);
    else if (max == SIZE_MAX)
        hr_text_printf(out, " of at least %zu", min);
    else if (!min)
        hr_text_printf(out, " of at most %zu", max);
    else
        hr_text_printf(out, " of %zu to %zu", min, max);
    const char *unit = code->item ? "item" : hr_compares_as_text(code->type) ? "character" : "byte";
    hr_text_printf(out, " %s%s", unit, (max == SIZE_MAX ? min : max) == 1 ? "" : "s");
}

static void describe_form(hr_text *out, const hr_form *form, const hr_value_code *code)
{
    if (form->literals.count) {
        hr_text_add(out, form->literals.count > 1 ? "one of " : "");
        describe_literals(out, &form->literals);
        hr_text_add(out, form->any_case ? " in any letter case" : "");
        return;
    }
    hr_text_add(out, code->item ? "a list" : code->type->noun);
    describe_bounds(out, code);
    describe_length(out, code);
    if (form->total_digits)
        hr_text_printf(out, " with at most %zu digits", code->total_digits);
    if (form->fraction_digits)
        hr_text_printf(out, " %s at most %zu after the point", form->total_digits ? "and" : "with",
                       code->fraction_digits);
    if (code->pattern)
        hr_text_printf(out, " matching %s", hr_regex_source(code->pattern));
    HR_EACH (i, &code->more_patterns)
        hr_text_printf(out, " and %s", hr_regex_source(code->more_patterns.at[i]));
    if (code->excluded) {
        hr_text_add(out, " but not ");
        hr_value_describe(out, code->excluded);
    }
    if (form->except.count) {
        hr_text_add(out, " other than ");
        describe_literals(out, &form->except);
    }
    if (code->item) {
        hr_text_add(out, ", each item ");
        hr_value_describe(out, code->item);
    }
}

void hr_value_describe(hr_text *out, const hr_value *value)
{
    if (!value->count || hr_value_is_any(value)) {
        hr_text_add(out, value->count ? "any text" : "no value at all");
        return;
    }
    HR_EACH (i, value) {
        hr_text_add(out, i ? ", or " : "");
        describe_form(out, &value->forms[i], &value->code[i]);
    }
}
