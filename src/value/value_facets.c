/* SPDX-License-Identifier: MIT */
#include "value/value_facets.h"

#include "value/value_sample.h"

#include <string.h>

/* Longer than any pattern with its repeats written out, so a match of this length can be pumped. */
#define PUMPABLE (HR_REGEX_MAX_STEPS + 1)

static const char *unit_of(const hr_value_code *code)
{
    hr_family family = code->type->family;
    return code->item                 ? "items"
           : family == HR_TYPE_HEX    ? "bytes in hexadecimal"
           : family == HR_TYPE_BASE64 ? "bytes in Base64"
           : family == HR_TYPE_QNAME  ? ""
                                      : "characters";
}

static bool count_alike(const hr_value_code *a, const hr_value_code *b)
{
    return *unit_of(a) && strcmp(unit_of(a), unit_of(b)) == 0;
}

/* Collapsing white space can only shorten a text, and replacing it keeps the length. */
static void drop_lengths(hr_value_code *b, const hr_value_code *a)
{
    bool in_characters = *unit_of(a) == 'c';
    bool a_collapses = a->space == HR_SPACE_COLLAPSE, b_collapses = b->space == HR_SPACE_COLLAPSE;
    if (!count_alike(a, b))
        return;
    if (a->max_length <= b->max_length && (!in_characters || b_collapses || !a_collapses))
        b->max_length = SIZE_MAX;
    if (a->min_length >= b->min_length && (!in_characters || a_collapses || !b_collapses))
        b->min_length = 0;
}

/* Rounding a decimal to a float keeps the order, but may make two numbers the same. */
static bool implies_bound(const hr_value_code *a, const hr_value_code *b, bool upper)
{
    const hr_literal *inner = upper ? &a->max : &a->min, *outer = upper ? &b->max : &b->min;
    bool exact =
        a->type == b->type || (hr_datatype_is_decimal(a->type) && hr_datatype_is_decimal(b->type));
    bool real = b->type->family == HR_TYPE_FLOAT || b->type->family == HR_TYPE_DOUBLE;
    hr_datum datum = inner->datum;
    if (!inner->text || !outer->text ||
        !(exact || (real && hr_datatype_is_decimal(a->type) &&
                    hr_datatype_read(b->type, inner->text, inner->length, &datum))))
        return false;
    hr_order order = hr_datatype_compare(b->type, &datum, &outer->datum);
    return order == (upper ? HR_LESS : HR_MORE) ||
           (order == HR_SAME && (!(upper ? b->max_open : b->min_open) ||
                                 (exact && (upper ? a->max_open : a->min_open))));
}

static void drop_digits(hr_value_code *b, const hr_value_code *a)
{
    if (!hr_datatype_is_decimal(a->type))
        return;
    if (a->total_digits <= b->total_digits)
        b->total_digits = SIZE_MAX;
    if (a->fraction_digits <= b->fraction_digits || a->total_digits <= b->fraction_digits ||
        a->type->family == HR_TYPE_INTEGER)
        b->fraction_digits = SIZE_MAX;
}

static bool has_pattern(const hr_value_code *code, const hr_regex *pattern)
{
    const char *source = hr_regex_source(pattern);
    HR_EACH (i, &code->more_patterns)
        if (strcmp(hr_regex_source(code->more_patterns.at[i]), source) == 0)
            return true;
    return code->pattern && strcmp(hr_regex_source(code->pattern), source) == 0;
}

static void drop_patterns(hr_pool *pool, hr_value_code *b, const hr_value_code *a)
{
    const hr_value_code whole = *b;
    b->pattern = NULL;
    b->more_patterns.at = NULL;
    b->more_patterns.count = b->more_patterns.capacity = 0;
    for (size_t i = 0; whole.pattern && i <= whole.more_patterns.count; i++) {
        const hr_regex *pattern = i ? whole.more_patterns.at[i - 1] : whole.pattern;
        if (has_pattern(a, pattern))
            continue;
        if (b->pattern)
            HR_PUSH(pool, &b->more_patterns, pattern);
        else
            b->pattern = pattern;
    }
}

static bool same_texts(const hr_literals *a, const hr_literals *b)
{
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (hr_literal_order(&a->at[i], &b->at[i]) != 0)
            return false;
    return a->count == b->count;
}

const hr_value_code *hr_form_relative_to(hr_pool *pool, const hr_value_code *b,
                                         const hr_value_code *a)
{
    hr_value_code *rest = hr_copy(pool, b, 1, sizeof *b);
    drop_lengths(rest, a);
    drop_digits(rest, a);
    if (implies_bound(a, b, false))
        rest->min.text = NULL;
    if (implies_bound(a, b, true))
        rest->max.text = NULL;
    if (a->excluded && b->excluded && a->excluded->hash == b->excluded->hash)
        rest->excluded = NULL;
    /* A number or a date has no white space, so a stronger rule for that leaves it as it is. */
    if (a->space != b->space && !(hr_datatype_is_ordered(a->type) && a->space < b->space))
        return rest;
    drop_patterns(pool, rest, a);
    if (a->type == b->type && a->any_case == b->any_case) {
        rest->literals.count *= !same_texts(&a->literals, &b->literals);
        rest->except.count *= !same_texts(&a->except, &b->except);
    }
    if (a->item && b->item && !rest->min_length && rest->max_length == SIZE_MAX &&
        hr_value_within(pool, a->item, b->item, NULL) == HR_INCLUDED)
        rest->item = NULL;
    return rest;
}

/* The lengths that `a` allows and that lie just outside those of `b`; 0 where there is none. */
static size_t length_past(const hr_value_code *a, const hr_value_code *b, bool upper)
{
    if (!count_alike(a, b) || a->literals.count)
        return 0;
    if (upper)
        return a->max_length <= b->max_length  ? 0
               : a->min_length > b->max_length ? a->min_length
                                               : b->max_length + 1;
    return a->min_length < b->min_length ? a->min_length : 0;
}

static const char *digits(hr_pool *pool, const char *before, size_t count)
{
    hr_text text = {.pool = pool};
    hr_text_add(&text, before);
    for (size_t i = 0; i < count; i++)
        hr_text_char(&text, '1');
    return hr_text_string(&text);
}

void hr_form_past_limits(hr_pool *pool, const hr_value *a, size_t index, const hr_value *b,
                         hr_strings *out)
{
    const hr_value_code *own = &a->code[index];
    const char *member = NULL;
    HR_EACH (i, b) {
        const hr_value_code *other = &b->code[i];
        for (int upper = 0; upper < 2; upper++) {
            size_t length = length_past(own, other, upper);
            if (length && !member)
                member = hr_form_sample(pool, a, index, NULL);
            const char *text = length && member ? hr_form_stretch(pool, own, member, length) : NULL;
            if (text)
                HR_PUSH(pool, out, text);
        }
        if (other->total_digits < own->total_digits && other->total_digits < HR_LONGEST_SAMPLE) {
            HR_PUSH(pool, out, digits(pool, "", other->total_digits + 1));
            HR_PUSH(pool, out, digits(pool, "1.", other->total_digits));
        }
        if (other->fraction_digits < own->fraction_digits &&
            other->fraction_digits < HR_LONGEST_SAMPLE)
            HR_PUSH(pool, out, digits(pool, "0.", other->fraction_digits + 1));
    }
}

/* Whether the form, lengths aside, has strings of every great length. */
static bool can_be_pumped(hr_pool *pool, const hr_value *value, size_t index)
{
    hr_form form = value->forms[index];
    form.min_length = form.max_length = NULL;
    const hr_value *free = hr_value_new(pool, &form, 1);
    const char *member = hr_value_example(pool, free);
    for (size_t length = PUMPABLE; member && length <= PUMPABLE + 1; length++) {
        const char *text = hr_form_stretch(pool, free->code, member, length);
        if (!text || !hr_value_accepts(free, text, strlen(text)))
            return false;
    }
    return member != NULL;
}

static bool refuses_length(const hr_value *value, const hr_value_code *like, size_t length)
{
    HR_EACH (i, value) {
        const hr_value_code *code = &value->code[i];
        bool short_texts = code->literals.count && hr_compares_as_text(code->type) &&
                           code->literals.at[code->literals.count - 1].length < length;
        if (!short_texts &&
            !(count_alike(code, like) && (length < code->min_length || length > code->max_length)))
            return false;
    }
    return true;
}

const char *hr_value_too_long(hr_pool *pool, const hr_value *a, const hr_value *b)
{
    HR_EACH (i, a) {
        for (size_t j = 0; j < 2 * b->count; j++) {
            size_t length = length_past(&a->code[i], &b->code[j / 2], j % 2);
            if (length >= PUMPABLE && refuses_length(b, &a->code[i], length) &&
                can_be_pumped(pool, a, i))
                return hr_format(pool, "a value of %zu %s", length, unit_of(&a->code[i]));
        }
    }
    return NULL;
}
