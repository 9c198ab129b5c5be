/* SPDX-License-Identifier: MIT */
#include "value/value_regular.h"

#include <string.h>

/* Limits that keep the patterns within those of regex.h. */
enum {
    MOST_DIGITS = 60,
    MOST_LITERAL_BYTES = 9000
};

/* The patterns for magnitudes assume a valid decimal without its sign. */
static void write_same_magnitude(hr_text *out, const hr_decimal *n)
{
    hr_text_printf(out, "0*%.*s(\\.%.*s0*)%s", (int)n->whole_length, n->whole,
                   (int)n->fraction_length, n->fraction, n->fraction_length ? "" : "?");
}

static void write_larger_magnitude(hr_text *out, const hr_decimal *n)
{
    hr_text_printf(out, "0*([1-9][0-9]{%zu,}", n->whole_length);
    for (size_t i = 0; i < n->whole_length; i++)
        if (n->whole[i] != '9')
            hr_text_printf(out, "|%.*s[%c-9][0-9]{%zu}", (int)i, n->whole, n->whole[i] + 1,
                           n->whole_length - i - 1);
    hr_text_printf(out, ")(\\..*)?|0*%.*s\\.(%.*s0*[1-9]", (int)n->whole_length, n->whole,
                   (int)n->fraction_length, n->fraction);
    for (size_t i = 0; i < n->fraction_length; i++)
        if (n->fraction[i] != '9')
            hr_text_printf(out, "|%.*s[%c-9]", (int)i, n->fraction, n->fraction[i] + 1);
    hr_text_add(out, ").*");
}

/* A bound that shuts out zero requires a large magnitude; any other excludes one. */
static void restate_bound(hr_pool *pool, hr_regular *regular, const hr_literal *bound, bool upper,
                          bool open)
{
    if (!bound->text)
        return;
    const hr_decimal *n = &bound->datum.decimal;
    size_t digits = n->whole_length + n->fraction_length;
    if (digits > MOST_DIGITS) {
        regular->exact = false;
        return;
    }
    bool required = digits ? n->negative == upper : open;
    hr_text text = {.pool = pool};
    hr_text_add(&text, required == upper ? "-(" : "\\+?(");
    write_larger_magnitude(&text, n);
    if (required != open) {
        hr_text_char(&text, '|');
        write_same_magnitude(&text, n);
    }
    hr_text_char(&text, ')');
    hr_strings *patterns = required ? &regular->required : &regular->excluded;
    HR_PUSH(pool, patterns, text.bytes);
}

static void restate_digits(hr_pool *pool, hr_regular *regular, const hr_value_code *code)
{
    size_t total = code->total_digits, places = code->fraction_digits;
    if (places <= MOST_DIGITS)
        HR_PUSH(pool, &regular->excluded, hr_format(pool, ".*\\.[0-9]{%zu,}[1-9].*", places));
    if (total && total <= MOST_DIGITS)
        HR_PUSH(pool, &regular->excluded,
                hr_format(pool,
                          "[+\\-]?0*([1-9][0-9]{%zu}|[1-9](\\.?[0-9]){%zu,}\\.?[1-9]|"
                          "\\.[0-9]{%zu,}[1-9]).*",
                          total, total - 1, total));
    regular->exact &= (places <= MOST_DIGITS || places == SIZE_MAX) &&
                      ((total && total <= MOST_DIGITS) || total == SIZE_MAX);
}

void hr_quote_any_case(hr_text *out, const char *literal)
{
    for (; *literal; literal++) {
        char lower = hr_ascii_lower(*literal);
        if (lower >= 'a' && lower <= 'z')
            hr_text_printf(out, "[%c%c]", lower, lower & ~0x20);
        else if (*literal & 0x80)
            hr_text_char(out, *literal);
        else
            hr_regex_quote(out, (char[]){*literal, '\0'});
    }
}

static bool write_literal(hr_text *out, const hr_value_code *code, const hr_literal *literal)
{
    const hr_datatype *type = code->type;
    const hr_decimal *n = &literal->datum.decimal;
    if (type->family == HR_TYPE_QNAME)
        return false;
    if (code->any_case) {
        hr_quote_any_case(out, literal->text);
    } else if (hr_compares_as_text(type)) {
        hr_regex_quote(out, literal->text);
    } else if (type->family == HR_TYPE_BOOLEAN) {
        hr_text_add(out, strchr("t1", *literal->text) ? "true|1" : "false|0");
    } else if (hr_datatype_is_decimal(type)) {
        bool zero = !n->whole_length && !n->fraction_length;
        hr_text_add(out, n->negative ? "-" : zero ? "[+\\-]?" : "\\+?");
        write_same_magnitude(out, n);
    } else {
        return false;
    }
    return out->length <= MOST_LITERAL_BYTES;
}

static void restate_literals(hr_pool *pool, hr_regular *regular, const hr_value_code *code,
                             const hr_literals *literals, hr_strings *patterns)
{
    hr_text text = {.pool = pool};
    HR_EACH (i, literals) {
        hr_text_add(&text, i ? "|" : "");
        if (!write_literal(&text, code, &literals->at[i])) {
            regular->exact = false;
            return;
        }
    }
    if (literals->count)
        HR_PUSH(pool, patterns, hr_text_string(&text));
}

hr_regular hr_form_regular(hr_pool *pool, const hr_value_code *code)
{
    hr_regular regular = {.exact = true};
    if (code->type->lexical)
        HR_PUSH(pool, &regular.required, code->type->lexical);
    restate_literals(pool, &regular, code, &code->literals, &regular.required);
    restate_literals(pool, &regular, code, &code->except, &regular.excluded);
    if (hr_datatype_is_decimal(code->type)) {
        restate_bound(pool, &regular, &code->min, false, code->min_open);
        restate_bound(pool, &regular, &code->max, true, code->max_open);
        restate_digits(pool, &regular, code);
    } else if (code->min.text || code->max.text) {
        regular.exact = false;
    }
    return regular;
}
