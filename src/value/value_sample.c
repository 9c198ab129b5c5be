/* SPDX-License-Identifier: MIT */
/* Members of value classes. Guesses are checked; the form's automaton is the last resort. */
#include "value/value_sample.h"

#include "value/decimal.h"
#include "value/regex/char_set.h"
#include "value/regex/regex_sample.h"
#include "value/value_dfa.h"

#include <string.h>

static bool fits_patterns(const hr_value_code *code, const char *text, size_t length)
{
    hr_datum datum;
    return hr_datatype_read(code->type, text, length, &datum) &&
           (!code->lexical || hr_regex_matches(code->lexical, text, length)) &&
           (!code->pattern || hr_regex_matches(code->pattern, text, length));
}

/* The member with the character at `place` repeated, or with those from there on dropped. */
static const char *resize_at(hr_pool *pool, const char *member, size_t place, size_t length)
{
    const char *end = member + strlen(member);
    size_t count = hr_char_count(member, strlen(member));
    hr_text text = {.pool = pool};
    for (size_t i = 0; member < end; i++) {
        uint32_t c = hr_char_next(&member, end);
        size_t times = length >= count ? 1 + (i == place ? length - count : 0)
                                       : i < place || i >= place + count - length;
        while (times--)
            hr_char_append(&text, c);
    }
    return hr_text_string(&text);
}

static const char *repeat_item(hr_pool *pool, const hr_value *item, size_t count, hr_random *random)
{
    hr_text text = {.pool = pool};
    const char *word = NULL;
    for (size_t i = 0; i < count && text.length < HR_LONGEST_SAMPLE; i++) {
        if (!word || (random && i < 16))
            word = random ? hr_value_sample(pool, item, random) : hr_value_example(pool, item);
        if (!word)
            return NULL;
        hr_text_printf(&text, "%s%s", i ? " " : "", word);
    }
    return hr_text_string(&text);
}

const char *hr_form_stretch(hr_pool *pool, const hr_value_code *code, const char *member,
                            size_t length)
{
    if (length > HR_LONGEST_SAMPLE)
        return NULL;
    if (code->item)
        return repeat_item(pool, code->item, length, NULL);
    if (code->type->family == HR_TYPE_BASE64)
        return hr_format(pool, "%s%s", resize_at(pool, "A", 0, length / 3 * 4),
                         (const char *[]){"", "AA==", "AAA="}[length % 3]);
    length *= code->type->family == HR_TYPE_HEX ? 2 : 1;
    member = *member ? member : "a";
    size_t count = hr_char_count(member, strlen(member));
    size_t last = length < count ? length : count - 1;
    for (size_t place = last + 1; place-- > 0 && last - place < 24;) {
        const char *text = resize_at(pool, member, place, length);
        if (fits_patterns(code, text, strlen(text)))
            return text;
    }
    return resize_at(pool, member, last, length);
}

static const char *guess_digits(hr_pool *pool, size_t count, hr_random *random)
{
    char *digits = hr_alloc(pool, count + 1, 1);
    for (size_t i = 0; i < count; i++)
        digits[i] = (char)('0' + hr_random_below(random, 10));
    return digits;
}

static const char *plain_bound(const hr_literal *bound)
{
    hr_decimal number;
    return bound->text && hr_decimal_read(bound->text, bound->length, false, &number) ? bound->text
                                                                                      : NULL;
}

/* A small number, one at some distance from a bound, or one between the bounds. */
static const char *guess_number(hr_pool *pool, const hr_value_code *code, hr_random *random)
{
    size_t places = code->type->family == HR_TYPE_INTEGER ? 0 : hr_random_below(random, 5);
    places = places < code->fraction_digits ? places : code->fraction_digits;
    const char *low = plain_bound(&code->min), *high = plain_bound(&code->max);
    if (low && high && hr_random_percent(random, 50)) {
        for (size_t i = 0; i < 12; i++)
            *(hr_random_percent(random, 50) ? &low : &high) =
                hr_decimal_middle(pool, low, high, places);
        return hr_random_percent(random, 50) ? low : high;
    }
    const char *whole = guess_digits(pool, 1 + hr_random_below(random, 4), random);
    const char *offset = hr_format(pool, "%s.%s", whole, guess_digits(pool, places, random));
    size_t way = hr_random_below(random, 8);
    if (way < 2 && (way ? low : high))
        return hr_decimal_add(pool, way ? low : high, way ? 1 : -1, offset);
    return hr_decimal_add(pool, "0", way == 2 ? -1 : 1, offset);
}

/* The text with some of its digits changed. */
static const char *vary_digits(hr_pool *pool, const char *text, hr_random *random)
{
    char *varied = hr_strdup(pool, text);
    size_t from = hr_random_below(random, strlen(text));
    for (char *c = varied + from; *c; c++)
        if (hr_char_is_digit(*c) && hr_random_percent(random, 40))
            *c = (char)('0' + hr_random_below(random, 10));
    return varied;
}

/* Patterns on moments mostly demand a zone, or forbid one. */
static const char *vary_zone(hr_pool *pool, const char *text, hr_random *random)
{
    return hr_format(pool, "%.*s%s", (int)strcspn(text, "Z+"), text,
                     (const char *[]){"", "Z", "Z", "+01:00"}[hr_random_below(random, 4)]);
}

static const char *guess_word(hr_pool *pool, const hr_value_code *code, hr_random *random)
{
    hr_family family = code->type->family;
    if (family == HR_TYPE_BOOLEAN)
        return (const char *[]){"true", "false", "1", "0"}[hr_random_below(random, 4)];
    if (family == HR_TYPE_HEX)
        return guess_digits(pool, 2 + 2 * hr_random_below(random, 4), random);
    char *word = hr_alloc(pool, 9, 1);
    size_t length = family == HR_TYPE_BASE64 ? 8 : 2 + hr_random_below(random, 7);
    for (size_t i = 0; i < length; i++)
        word[i] = hr_ascii_chars[hr_random_below(random, i < 2 || i + 1 < length ? 26 : 66)];
    return word;
}

static const char *guess_unsized(hr_pool *pool, const hr_value_code *code, hr_random *random)
{
    bool ordered = hr_datatype_is_ordered(code->type);
    size_t which = random && code->more_patterns.count
                       ? hr_random_below(random, code->more_patterns.count + 1)
                       : 0;
    bool typed = ordered || code->type->family == HR_TYPE_QNAME;
    if (code->pattern && (!typed || !random || hr_random_percent(random, 50)))
        return hr_regex_sample(pool, which ? code->more_patterns.at[which - 1] : code->pattern,
                               random);
    if (!random)
        return code->type->example;
    if (code->type->family == HR_TYPE_QNAME && hr_random_percent(random, 50))
        return hr_format(pool, "{" HR_EXAMPLE_URI "}%s", guess_word(pool, code, random));
    if (!ordered)
        return guess_word(pool, code, random);
    if (code->type->family < HR_TYPE_MOMENT)
        return guess_number(pool, code, random);
    const char *bound = hr_random_percent(random, 50) ? code->min.text : code->max.text;
    const char *text = vary_digits(pool, bound ? bound : code->type->example, random);
    return code->pattern && code->type->family == HR_TYPE_MOMENT ? vary_zone(pool, text, random)
                                                                 : text;
}

static const char *guess_member(hr_pool *pool, const hr_value_code *code, hr_random *random)
{
    size_t spare = code->max_length - code->min_length;
    size_t length = code->min_length + (random ? hr_random_below(random, spare < 4 ? spare + 1 : 4)
                                               : !code->min_length && spare);
    if (code->item && !(code->pattern && random && hr_random_percent(random, 50)))
        return repeat_item(pool, code->item, length, random);
    const char *text = guess_unsized(pool, code, random);
    bool sized = code->min_length || code->max_length != SIZE_MAX;
    return !sized || hr_form_accepts(code, text, strlen(text))
               ? text
               : hr_form_stretch(pool, code, text, length);
}

static bool has_form(const hr_value_code *code, const char *text)
{
    return text && hr_form_accepts(code, text, strlen(text));
}

const char *hr_form_sample(hr_pool *pool, const hr_value *value, size_t index, hr_random *random)
{
    const hr_value_code *code = &value->code[index];
    const hr_strings *literals = &value->forms[index].literals;
    size_t first = random ? hr_random_below(random, literals->count) : 0;
    HR_EACH (i, literals)
        if (has_form(code, literals->at[(first + i) % literals->count]))
            return literals->at[(first + i) % literals->count];
    if (literals->count && hr_compares_as_text(code->type))
        return NULL;
    const char *text = guess_member(pool, code, random);
    const char *plain[] = {text, code->min.text, code->max.text};
    for (size_t i = 0; i < (random ? 1 : HR_COUNT(plain)); i++)
        if (has_form(code, plain[i]))
            return plain[i];
    hr_random own = {value->hash, 0};
    for (size_t attempt = 0; attempt < (code->item && !code->pattern ? 4 : 40); attempt++)
        if (has_form(code, text = guess_member(pool, code, random ? random : &own)))
            return text;
    if (has_form(code, code->min.text) || has_form(code, code->max.text))
        return has_form(code, code->min.text) ? code->min.text : code->max.text;
    /* The automaton is too large to build for each sample. */
    text = random ? NULL : hr_form_shortest(pool, value, index);
    return has_form(code, text) ? text : NULL;
}

const char *hr_value_example(hr_pool *pool, const hr_value *value)
{
    const char *example = NULL;
    for (size_t i = 0; i < value->count && !(example && *example); i++) {
        const char *text = hr_form_sample(pool, value, i, NULL);
        example = text ? text : example;
    }
    return example;
}

const char *hr_value_sample(hr_pool *pool, const hr_value *value, hr_random *random)
{
    size_t first = hr_random_below(random, value->count);
    HR_EACH (i, value) {
        const char *text = hr_form_sample(pool, value, (first + i) % value->count, random);
        if (text)
            return text;
    }
    return NULL;
}
