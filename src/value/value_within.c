/* SPDX-License-Identifier: MIT */
/* Inclusion of value classes: by their facets, then by automata, then by trying strings. */
#include "value/value_code.h"
#include "value/value_dfa.h"

#include <string.h>

static bool bound_within(const hr_datatype *type, const hr_literal *inner, bool inner_open,
                         const hr_literal *outer, bool outer_open, hr_order inward)
{
    if (!outer->text || !inner->text)
        return !outer->text;
    hr_order order = hr_datatype_compare(type, &inner->datum, &outer->datum);
    return order == inward || (order == HR_SAME && (inner_open || !outer_open));
}

static bool same_texts(const hr_literals *a, const hr_literals *b)
{
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (hr_literal_order(&a->at[i], &b->at[i]) != 0)
            return false;
    return a->count == b->count;
}

static bool literals_within(const hr_value_code *a, const hr_value_code *b)
{
    HR_EACH (i, &a->literals)
        if (!hr_form_accepts(b, a->literals.at[i].text, a->literals.at[i].length))
            return false;
    return a->literals.count > 0;
}

static bool has_pattern(const hr_value_code *code, const hr_regex *pattern)
{
    const char *source = hr_regex_source(pattern);
    HR_EACH (i, &code->more_patterns)
        if (strcmp(hr_regex_source(code->more_patterns.at[i]), source) == 0)
            return true;
    return code->pattern && strcmp(hr_regex_source(code->pattern), source) == 0;
}

static bool facets_within(const hr_value_code *a, const hr_value_code *b)
{
    bool ordered = hr_datatype_is_ordered(a->type);
    if (b->any)
        return true;
    if (a->type != b->type || (a->space != b->space && !(ordered && a->space < b->space)))
        return false;
    if (b->pattern && !has_pattern(a, b->pattern))
        return false;
    HR_EACH (i, &b->more_patterns)
        if (!has_pattern(a, b->more_patterns.at[i]))
            return false;
    if ((b->excluded && (!a->excluded || a->excluded->hash != b->excluded->hash)) ||
        (a->any_case != b->any_case && (a->any_case || b->except.count)))
        return false;
    if ((a->item ? a->item->hash : 0) != (b->item ? b->item->hash : 0))
        return false;
    if (literals_within(a, b))
        return true;
    return (!b->literals.count || same_texts(&a->literals, &b->literals)) &&
           (!b->except.count || same_texts(&a->except, &b->except)) &&
           a->min_length >= b->min_length && a->max_length <= b->max_length &&
           a->total_digits <= b->total_digits && a->fraction_digits <= b->fraction_digits &&
           bound_within(a->type, &a->min, a->min_open, &b->min, b->min_open, HR_MORE) &&
           bound_within(a->type, &a->max, a->max_open, &b->max, b->max_open, HR_LESS);
}

static const char *first_outside(const hr_strings *texts, const hr_value *a, const hr_value *b)
{
    HR_EACH (i, texts) {
        size_t length = strlen(texts->at[i]);
        if (hr_value_accepts(a, texts->at[i], length) && !hr_value_accepts(b, texts->at[i], length))
            return texts->at[i];
    }
    return NULL;
}

static hr_inclusion form_within(hr_pool *pool, const hr_value *a, size_t index, const hr_value *b,
                                const char **witness)
{
    const hr_value_code *code = &a->code[index];
    HR_EACH (i, b)
        if (facets_within(code, &b->code[i]))
            return HR_INCLUDED;
    if ((*witness = first_outside(&a->forms[index].literals, a, b)))
        return HR_NOT_INCLUDED;
    if (code->literals.count && code->space == HR_SPACE_KEEP && hr_compares_as_text(code->type) &&
        !code->any_case && !code->has_qnames)
        return HR_INCLUDED;
    return hr_form_search(pool, a, index, b, witness);
}

/* Shows white space, or nothing, only if the difference is about that. */
static bool is_plain_witness(const char *text)
{
    return *text && !strchr(" \t\n\r", *text) && !strchr(" \t\n\r", text[strlen(text) - 1]);
}

hr_inclusion hr_value_within(hr_pool *pool, const hr_value *a, const hr_value *b,
                             const char **witness)
{
    hr_inclusion result = HR_INCLUDED;
    const char *best = NULL, *found;
    for (size_t i = 0; a->hash != b->hash && i < a->count && !(best && is_plain_witness(best));
         i++) {
        hr_inclusion here = form_within(pool, a, i, b, &found);
        if (here == HR_NOT_INCLUDED && (!best || is_plain_witness(found)))
            best = found;
        result = here == HR_INCLUDED ? result : HR_UNDECIDED;
    }
    if (!best && result == HR_UNDECIDED) {
        hr_strings trials = {0};
        hr_value_edges(pool, a, &trials);
        hr_value_edges(pool, b, &trials);
        hr_random random = {a->hash, 0};
        for (size_t i = 0; i < 100 && (found = hr_value_sample(pool, a, &random)); i++)
            HR_PUSH(pool, &trials, found);
        best = first_outside(&trials, a, b);
    }
    if (best && witness)
        *witness = best;
    return best ? HR_NOT_INCLUDED : result;
}
