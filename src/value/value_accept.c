/* SPDX-License-Identifier: MIT */
/* Whether a string is in a value class. */
#include "value/regex/char_set.h"
#include "value/value_code.h"

#include <string.h>

size_t hr_space_apply(hr_whitespace space, const char *text, size_t length, char *out)
{
    size_t used = 0;
    bool collapse = space == HR_SPACE_COLLAPSE;
    for (size_t i = 0; i < length; i++) {
        if (space == HR_SPACE_KEEP || !hr_char_is_space((unsigned char)text[i]))
            out[used++] = text[i];
        else if (!collapse || (used && out[used - 1] != ' '))
            out[used++] = ' ';
    }
    return used - (collapse && used && out[used - 1] == ' ');
}

static inline int order_of_text(const char *text, size_t length, const hr_literal *literal,
                                bool any_case)
{
    if (length != literal->length)
        return length < literal->length ? -1 : 1;
    for (size_t i = 0; i < length; i++) {
        int order = (unsigned char)(any_case ? hr_ascii_lower(text[i]) : text[i]) -
                    (unsigned char)literal->text[i];
        if (order)
            return order;
    }
    return 0;
}

int hr_literal_order(const void *a, const void *b)
{
    const hr_literal *first = a;
    return order_of_text(first->text, first->length, b, false);
}

bool hr_compares_as_text(const hr_datatype *type)
{
    return type->family < HR_TYPE_BOOLEAN;
}

/* Whether two encodings of bytes differ at most in blanks or, for hexadecimal, in case. */
static bool same_bytes(const char *text, size_t length, const char *literal, bool hex)
{
    for (size_t i = 0; i < length; i++) {
        literal += *literal == ' ';
        if (text[i] == ' ')
            continue;
        if (!*literal || (hex ? (text[i] | 32) != (*literal | 32) : text[i] != *literal))
            return false;
        literal++;
    }
    return !*literal;
}

static bool same_typed_value(const hr_datatype *type, const hr_literal *a, const hr_literal *b)
{
    if (hr_datatype_is_ordered(type))
        return hr_datatype_compare(type, &a->datum, &b->datum) == HR_SAME;
    if (type->family == HR_TYPE_BOOLEAN)
        return (*a->text == 't' || *a->text == '1') == (*b->text == 't' || *b->text == '1');
    return same_bytes(a->text, a->length, b->text, type->family == HR_TYPE_HEX);
}

static bool among_literals(const hr_value_code *code, const hr_literals *literals,
                           const hr_literal *value)
{
    const hr_datatype *type = code->type;
    if (!hr_compares_as_text(type)) {
        HR_EACH (i, literals)
            if (same_typed_value(type, value, &literals->at[i]))
                return true;
        return false;
    }
    for (size_t low = 0, high = literals->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order =
            order_of_text(value->text, value->length, &literals->at[middle], code->any_case);
        if (order == 0)
            return true;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return false;
}

static inline bool inside_bound(const hr_datatype *type, const hr_datum *datum,
                                const hr_literal *bound, hr_order inward, bool open)
{
    if (!bound->text)
        return true;
    hr_order order = hr_datatype_compare(type, datum, &bound->datum);
    return order == inward || (order == HR_SAME && !open);
}

static inline bool read_in_range(const hr_value_code *code, const char *text, size_t length,
                                 hr_datum *datum)
{
    if (hr_datatype_is_decimal(code->type)) {
        hr_decimal *number = &datum->decimal;
        if (!hr_decimal_read(text, length, code->type->family == HR_TYPE_INTEGER, number) ||
            number->fraction_length > code->fraction_digits ||
            number->whole_length + number->fraction_length > code->total_digits)
            return false;
    } else if (!hr_datatype_read(code->type, text, length, datum)) {
        return false;
    }
    return inside_bound(code->type, datum, &code->min, HR_MORE, code->min_open) &&
           inside_bound(code->type, datum, &code->max, HR_LESS, code->max_open);
}

static bool accepts_items(const hr_value_code *code, const char *text, size_t length,
                          const hr_prefix_scope *scope)
{
    size_t items = 0;
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && !hr_char_is_space((unsigned char)text[end]))
            end++;
        if (end > start && !hr_value_accepts_in(code->item, text + start, end - start, scope))
            return false;
        items += end > start;
    }
    return items >= code->min_length && items <= code->max_length;
}

static bool accepts_length(const hr_value_code *code, const char *text, size_t length)
{
    /* A character has at most four bytes. */
    size_t least = hr_compares_as_text(code->type) ? (length + 3) / 4 : 0;
    if (code->min_length <= least && code->max_length >= length)
        return true;
    size_t count = 0;
    if (code->type->family == HR_TYPE_BASE64) {
        for (size_t i = 0; i < length; i++)
            count += text[i] != ' ' && text[i] != '=';
        count = count * 3 / 4;
    } else {
        count = code->type->family == HR_TYPE_HEX ? length / 2 : hr_char_count(text, length);
    }
    return count >= code->min_length && count <= code->max_length;
}

static bool matches_patterns(const hr_value_code *code, const char *text, size_t length)
{
    HR_EACH (i, &code->more_patterns)
        if (!hr_regex_matches(code->more_patterns.at[i], text, length))
            return false;
    return hr_regex_matches(code->pattern, text, length);
}

static bool among_qnames(const hr_literals *literals, const hr_qname *name)
{
    HR_EACH (i, literals) {
        hr_qname other;
        if (hr_qname_read(literals->at[i].text, literals->at[i].length, NULL, &other) &&
            other.uri_length == name->uri_length && other.local_length == name->local_length &&
            memcmp(other.uri, name->uri, name->uri_length) == 0 &&
            memcmp(other.local, name->local, name->local_length) == 0)
            return true;
    }
    return false;
}

/* A pattern sees the prefix, so an expanded name is judged as a document will spell it. */
static bool qname_matches(const hr_value_code *code, const hr_qname *name, const char *text,
                          size_t length)
{
    char spelled[256];
    if (*text != '{')
        return matches_patterns(code, text, length);
    length = hr_qname_spell(name, spelled, sizeof spelled);
    return length < sizeof spelled && matches_patterns(code, spelled, length);
}

static bool accepts_qname(const hr_value_code *code, const char *text, size_t length,
                          const hr_prefix_scope *scope)
{
    hr_qname name;
    return hr_qname_read(text, length, scope, &name) &&
           (!code->literals.count || among_qnames(&code->literals, &name)) &&
           !among_qnames(&code->except, &name) &&
           (!code->pattern || qname_matches(code, &name, text, length));
}

static bool accepts_normal(const hr_value_code *code, const char *text, size_t length,
                           const hr_prefix_scope *scope)
{
    if (code->type->family == HR_TYPE_QNAME)
        return accepts_qname(code, text, length, scope);
    hr_literal value;
    value.text = text;
    value.length = length;
    return read_in_range(code, text, length, &value.datum) &&
           (!code->lexical || hr_regex_matches(code->lexical, text, length)) &&
           (!code->literals.count || among_literals(code, &code->literals, &value)) &&
           (!code->except.count || !among_literals(code, &code->except, &value)) &&
           (code->item ? accepts_items(code, text, length, scope)
                       : accepts_length(code, text, length)) &&
           (!code->pattern || matches_patterns(code, text, length));
}

/* For a text that has no white space at its ends if the rule is to collapse. */
static bool is_normal(hr_whitespace space, const char *text, size_t length)
{
    for (size_t i = 0; space != HR_SPACE_KEEP && i < length; i++)
        if (hr_char_is_space((unsigned char)text[i]) &&
            (text[i] != ' ' || (space == HR_SPACE_COLLAPSE && text[i + 1] == ' ')))
            return false;
    return true;
}

static __attribute__((noinline)) bool accepts_copy(const hr_value_code *code, const char *text,
                                                   size_t length, const hr_prefix_scope *scope)
{
    char room[4096];
    hr_pool *pool = length > sizeof room ? hr_pool_new(NULL) : NULL;
    char *copy = pool ? hr_alloc(pool, length, 1) : room;
    bool accepted =
        accepts_normal(code, copy, hr_space_apply(code->space, text, length, copy), scope);
    hr_pool_free(pool);
    return accepted;
}

static inline bool accepts_form(const hr_value_code *code, const char *text, size_t length,
                                const hr_prefix_scope *scope)
{
    if (code->any)
        return true;
    if (code->excluded && hr_value_accepts_in(code->excluded, text, length, scope))
        return false;
    if (code->space == HR_SPACE_COLLAPSE) {
        while (length && hr_char_is_space((unsigned char)text[length - 1]))
            length--;
        for (; length && hr_char_is_space((unsigned char)*text); text++)
            length--;
    }
    hr_datum datum;
    if (code->simple)
        return read_in_range(code, text, length, &datum);
    return is_normal(code->space, text, length) ? accepts_normal(code, text, length, scope)
                                                : accepts_copy(code, text, length, scope);
}

bool hr_form_accepts_in(const hr_value_code *code, const char *text, size_t length,
                        const hr_prefix_scope *scope)
{
    return accepts_form(code, text, length, scope);
}

bool hr_form_accepts(const hr_value_code *code, const char *text, size_t length)
{
    return hr_form_accepts_in(code, text, length, NULL);
}

bool hr_value_accepts_in(const hr_value *value, const char *text, size_t length,
                         const hr_prefix_scope *scope)
{
    HR_EACH (i, value)
        if (accepts_form(&value->code[i], text, length, scope))
            return true;
    return false;
}

bool hr_value_accepts(const hr_value *value, const char *text, size_t length)
{
    return hr_value_accepts_in(value, text, length, NULL);
}
