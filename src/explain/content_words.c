/* SPDX-License-Identifier: MIT */
#include "explain/explanation.h"

#include <inttypes.h>

enum {
    LONGEST = 2000 /* bytes; `hedgerow rules` has the rest */
};

static void add_pattern(hr_text *out, size_t end, const hr_model *model, const hr_pattern *pattern,
                        bool nested)
{
    if (pattern->kind == HR_ATTRIBUTE || pattern->kind == HR_SYMBOL) {
        bool child = pattern->kind == HR_SYMBOL;
        const hr_name *name = child ? model->rules.at[pattern->index].names.name
                                    : model->attributes.at[pattern->index].names.name;
        hr_text_printf(out, "%s%s", child ? "" : "@", name ? name->local : "*");
    } else if (pattern->kind == HR_VALUE) {
        hr_text_add(out, "text: ");
        hr_value_describe(out, model->values.at[pattern->index]);
    } else if (pattern->kind == HR_REPEAT) {
        bool value = pattern->parts[0]->kind == HR_VALUE || pattern->parts[0]->kind == HR_REPEAT;
        hr_text_add(out, value ? "(" : "");
        add_pattern(out, end, model, pattern->parts[0], true);
        hr_text_add(out, value ? ")" : "");
        if (pattern->max == HR_UNBOUNDED && pattern->min < 2)
            hr_text_char(out, pattern->min ? '+' : '*');
        else if (pattern->max == HR_UNBOUNDED)
            hr_text_printf(out, "{%" PRIu32 ",}", pattern->min);
        else if (pattern->max == 1)
            hr_text_char(out, '?');
        else
            hr_text_printf(out, "{%" PRIu32 ",%" PRIu32 "}", pattern->min, pattern->max);
    } else if (!pattern->count) {
        hr_text_add(out, pattern->kind == HR_TEXT    ? "text"
                         : pattern->kind == HR_EMPTY ? "empty"
                                                     : "nothing");
    } else {
        const char *joint = pattern->kind == HR_CHOICE     ? " | "
                            : pattern->kind == HR_SEQUENCE ? ", "
                                                           : " & ";
        hr_text_add(out, nested ? "(" : "");
        for (size_t i = 0, stop = 0; i < pattern->count && !stop; i++) {
            hr_text_add(out, i ? joint : "");
            if ((stop = out->length > end))
                hr_text_add(out, "...");
            else
                add_pattern(out, end, model, pattern->parts[i], true);
        }
        hr_text_add(out, nested ? ")" : "");
    }
}

void hr_word_content(hr_text *out, const hr_model *model, const hr_pattern *pattern)
{
    add_pattern(out, out->length + LONGEST, model, pattern, false);
}
