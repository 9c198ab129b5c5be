/* SPDX-License-Identifier: MIT */
/* Small changes that make a nearly right form right. */
#include "infer/value/forms.h"
#include "value/regex/char_set.h"
#include "value/value_sample.h"

#include <string.h>

enum {
    MOST_EXCEPTIONS = 4,
    LONGEST_EXCEPTION = 32,
    LONGEST_AFFIX = 8,
    LIBXML2_DIGITS = 24
};

struct repair {
    hr_probe *probe;
    const hr_value *value;
    const char *rejected;
    hr_form form;
    const char *member; /* to be stretched */
};

static bool drops_rejected(const struct repair *r)
{
    return !hr_value_has(hr_value_new(r->probe->pool, &r->form, 1), r->rejected);
}

static bool repair_space(struct repair *r)
{
    const char *normal = hr_probe_collapse(r->probe, r->rejected);
    if (r->form.space == HR_SPACE_KEEP || strcmp(normal, r->rejected) == 0 ||
        !hr_probe_ask(r->probe, normal))
        return false;
    r->form.space = HR_SPACE_KEEP;
    if (strcmp(r->form.type, "token") == 0 && (r->form.pattern || r->form.item))
        r->form.type = "string";
    /* Some validators allow only blanks between items, and perhaps not around them. */
    if (r->value->code->item && !r->form.pattern && !drops_rejected(r))
        r->form.pattern = strpbrk(r->rejected, "\t\n\r") ? "[^\\t\\n\\r]*" : "\\S+( +\\S+)*";
    return drops_rejected(r);
}

/* Limits that validators add to a numeric type. */
static bool repair_number(struct repair *r)
{
    const hr_value_code *code = r->value->code;
    hr_decimal number;
    if (!hr_datatype_is_decimal(code->type) ||
        !hr_decimal_read(r->rejected, strlen(r->rejected), false, &number))
        return false;
    if (number.whole_length + number.fraction_length > LIBXML2_DIGITS)
        r->form.total_digits = hr_format(r->probe->pool, "%d", LIBXML2_DIGITS);
    else if (!r->form.pattern && code->type->name[0] == 'u' && !hr_char_is_digit(*r->rejected))
        r->form.pattern = "[0-9]+";
    return drops_rejected(r);
}

static size_t length_in_form(const hr_value_code *code, const char *text, hr_probe *probe)
{
    if (code->space == HR_SPACE_COLLAPSE || code->item)
        text = hr_probe_collapse(probe, text);
    size_t length = hr_char_count(text, strlen(text)), blanks = 0, pads = 0;
    for (; *text; text++) {
        blanks += *text == ' ';
        pads += *text == '=';
    }
    if (code->item)
        return blanks + (length > 0);
    if (code->type->family == HR_TYPE_BASE64)
        return (length - blanks - pads) * 3 / 4;
    return code->type->family == HR_TYPE_HEX ? length / 2 : length;
}

static const char *stretched(void *user, size_t length)
{
    struct repair *r = user;
    return hr_form_stretch(r->probe->pool, r->value->code, r->member, length);
}

/* Applies if the form's rejected texts are all longer or shorter than its accepted ones. */
static bool repair_length(struct repair *r)
{
    hr_probe *probe = r->probe;
    const hr_value_code *code = r->value->code;
    if (hr_datatype_is_ordered(code->type) || code->type->family == HR_TYPE_BOOLEAN)
        return false;
    size_t shortest = SIZE_MAX, longest = 0, too_long = SIZE_MAX, too_short = SIZE_MAX;
    for (int accepted = 1; accepted >= 0; accepted--) {
        HR_EACH (i, &probe->answers) {
            const hr_answer *answer = &probe->answers.at[i];
            if (answer->accepted != accepted || !hr_value_has(r->value, answer->text))
                continue;
            size_t length = length_in_form(code, answer->text, probe);
            if (accepted) {
                r->member = r->member && *r->member ? r->member : answer->text;
                shortest = length < shortest ? length : shortest;
                longest = length > longest ? length : longest;
            } else if (length > longest) {
                too_long = length < too_long ? length : too_long;
            } else if (length < shortest) {
                too_short = too_short == SIZE_MAX || length > too_short ? length : too_short;
            } else {
                return false;
            }
        }
    }
    if (!r->member)
        return false;
    r->member = hr_probe_collapse(probe, r->member);
    /* The length is to blame only if it condemns a plain member too. */
    if ((too_long != SIZE_MAX && !hr_probe_refuses(probe, stretched(r, too_long))) ||
        (too_short != SIZE_MAX && !hr_probe_refuses(probe, stretched(r, too_short))))
        return false;
    if (too_long != SIZE_MAX)
        r->form.max_length =
            hr_format(probe->pool, "%zu", hr_probe_bisect(probe, stretched, r, longest, too_long));
    if (too_short != SIZE_MAX)
        r->form.min_length = hr_format(probe->pool, "%zu",
                                       hr_probe_bisect(probe, stretched, r, shortest, too_short));
    return true;
}

/* Applies if the form's members all around the rejected text are accepted. */
static bool repair_exception(struct repair *r)
{
    hr_pool *pool = r->probe->pool;
    const char *text = r->rejected, *rest = text, *last = text + strlen(text);
    if (!*text || last - text > LONGEST_EXCEPTION || r->form.except.count == MOST_EXCEPTIONS ||
        !hr_compares_as_text(r->value->code->type) || r->form.item)
        return false;
    hr_char_next(&rest, last);
    while ((*--last & 0xC0) == 0x80)
        continue;
    const char *around[] = {
        hr_format(pool, "%s%s%s", text, text, text), hr_format(pool, "%sa", text),
        hr_format(pool, "a%s", text), hr_format(pool, "%c%s", *text == 'b' ? 'c' : 'b', rest),
        hr_format(pool, "%.*s%c", (int)(last - text), text, *last == 'b' ? 'c' : 'b')};
    size_t members = 0;
    for (size_t i = 0; i < HR_COUNT(around); i++) {
        if (hr_value_has(r->value, around[i]) && !hr_probe_ask(r->probe, around[i]))
            return false;
        members += hr_value_has(r->value, around[i]);
    }
    hr_strings except = {0};
    HR_EACH (i, &r->form.except)
        HR_PUSH(pool, &except, r->form.except.at[i]);
    HR_PUSH(pool, &except, text);
    hr_sort(except.at, except.count, sizeof *except.at, hr_compare_strings);
    r->form.except = except;
    return members >= 4;
}

void hr_propose_repair(hr_probe *probe, const hr_value *value, const char *rejected, bool resize,
                       hr_forms *out)
{
    static bool (*const repairs[])(struct repair *) = {repair_space, repair_number,
                                                       repair_exception, repair_length};
    for (size_t i = 0; i < HR_COUNT(repairs) - !resize; i++) {
        struct repair r = {probe, value, rejected, *value->forms, NULL};
        if (repairs[i](&r)) {
            HR_PUSH(probe->pool, out, r.form);
            return;
        }
    }
}

/* libxml2 takes "1e" for a number. */
static void propose_bare_exponent(hr_probe *probe, const hr_form *form, hr_forms *out)
{
    HR_PUSH(probe->pool, out,
            (hr_form){.type = "string",
                      .space = form->space,
                      .pattern = "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)[eE][+\\-]?"});
}

void hr_propose_affix(hr_probe *probe, const hr_value *value, const char *seed, hr_forms *out)
{
    /* A short pattern is better learned anew. */
    const char *pattern = value->code->pattern ? hr_regex_source(value->code->pattern) : "";
    if (strlen(pattern) < 60 || strlen(pattern) > 200 || strcmp(value->forms->type, "string") != 0)
        return;
    size_t length = strlen(seed);
    for (size_t size = 1; size <= LONGEST_AFFIX && 2 * size < length; size++) {
        for (int before = 0; before < 2; before++) {
            size_t cut = before ? size : length - size;
            if (!strchr(":/@#%=-_.,[]", seed[cut - (size_t)before]) ||
                !hr_value_accepts(value, before ? seed + cut : seed, length - size))
                continue;
            if (!hr_probe_askf(probe, "%.*s%s%s", before ? (int)cut : 0, seed,
                               hr_value_example(probe->pool, value), before ? "" : seed + cut))
                continue;
            hr_text text = {.pool = probe->pool};
            hr_regex_quote(&text, hr_strndup(probe->pool, seed, before ? cut : 0));
            hr_text_printf(&text, "(%s)", pattern);
            hr_regex_quote(&text, before ? "" : seed + cut);
            HR_PUSH(probe->pool, out, (hr_form){.type = "string", .pattern = text.bytes});
            return;
        }
    }
}

/* White space on one side only, as strtol() skips it. */
static void propose_padding(hr_probe *probe, const hr_value *value, const char *seed, hr_forms *out)
{
    const char *pattern =
        value->forms->pattern ? value->forms->pattern : value->code->type->lexical;
    const hr_value_code *code = value->code;
    if (code->type->family == HR_TYPE_INTEGER && code->min.text && code->max.length > 1 &&
        hr_form_accepts(code, "1", 1))
        pattern = hr_format(probe->pool, "[1-9][0-9]{0,%zu}", code->max.length - 2);
    bool before = hr_char_is_space((unsigned char)*seed);
    if (pattern && hr_probe_space(probe, hr_probe_collapse(probe, seed)) == HR_SPACE_KEEP)
        HR_PUSH(probe->pool, out,
                (hr_form){.type = "string",
                          .pattern =
                              hr_format(probe->pool, before ? "\\s+(%s)" : "(%s)\\s+", pattern)});
}

void hr_propose_extension(hr_probe *probe, const hr_value *value, const char *seed, hr_forms *out)
{
    hr_form form = *value->forms;
    hr_family family = value->code->type->family;
    if (form.space != HR_SPACE_COLLAPSE && hr_value_has(value, hr_probe_collapse(probe, seed))) {
        propose_padding(probe, value, seed, out);
        form.space = HR_SPACE_COLLAPSE;
        HR_PUSH(probe->pool, out, form);
    } else if (family == HR_TYPE_FLOAT || family == HR_TYPE_DOUBLE) {
        propose_bare_exponent(probe, &form, out);
    }
}
