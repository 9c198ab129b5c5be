/* SPDX-License-Identifier: MIT */
/* Inclusion of value classes: by their facets, then by automata, then by trying strings. */
#include "value/regex/regex_sample.h"
#include "value/value_code.h"
#include "value/value_dfa.h"
#include "value/value_facets.h"

#include <string.h>

/* A pattern with no more matches than this is compared as the list of them. */
#define MOST_SPELLED_OUT 20000

/* `b` is relative to `a`. */
static bool facets_within(const hr_value_code *a, const hr_value_code *b)
{
    bool same_type = a->type == b->type ||
                     (a->type->family == HR_TYPE_INTEGER && hr_datatype_is_decimal(b->type));
    bool same_space =
        a->space == b->space || (hr_datatype_is_ordered(a->type) && a->space < b->space);
    return b->any ||
           (((same_type && same_space) || b->type->family == HR_TYPE_STRING) && !b->pattern &&
            !b->excluded && !b->item && !b->literals.count && !b->except.count && !b->min_length &&
            b->max_length == SIZE_MAX && b->total_digits == SIZE_MAX &&
            b->fraction_digits == SIZE_MAX && !b->min.text && !b->max.text);
}

/* Whether `b`, which is relative to `a`, gives one verdict on all the ways in which `a` lets a
 * value be written. */
static bool sees_only_values(const hr_value_code *a, const hr_value_code *b)
{
    if (b->any)
        return true;
    if (b->space < a->space || (b->excluded && a->space != HR_SPACE_KEEP))
        return false;
    if (hr_compares_as_text(a->type) && !a->any_case && !a->has_qnames)
        return true;
    return !b->pattern && !b->excluded && (!a->any_case || (b->any_case && !b->except.count)) &&
           (a->type == b->type ||
            (a->type->family == HR_TYPE_INTEGER && hr_datatype_is_decimal(b->type)));
}

/* Whether each of the texts that `a` has is in a form of `b` however it is written. */
static bool texts_within(const hr_value_code *a, const hr_strings *texts,
                         const hr_value_code *const *b, size_t count)
{
    HR_EACH (i, texts) {
        size_t length = strlen(texts->at[i]), j = 0;
        if (hr_compares_as_text(a->type) && !a->any_case && !a->has_qnames && !a->excluded &&
            !hr_form_accepts(a, texts->at[i], length))
            continue;
        while (j < count &&
               !(sees_only_values(a, b[j]) && hr_form_accepts(b[j], texts->at[i], length)))
            j++;
        if (j == count)
            return false;
    }
    return true;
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
    const hr_value_code **others = HR_ARRAY(pool, const hr_value_code *, b->count);
    HR_EACH (i, b) {
        others[i] = hr_form_relative_to(pool, &b->code[i], code);
        if (facets_within(code, others[i]))
            return HR_INCLUDED;
    }
    hr_strings texts = {0};
    hr_form_past_limits(pool, a, index, b, &texts);
    if ((*witness = first_outside(&a->forms[index].literals, a, b)) ||
        (*witness = first_outside(&texts, a, b)))
        return HR_NOT_INCLUDED;
    texts.count = 0;
    HR_EACH (i, &code->literals)
        HR_PUSH(pool, &texts, code->literals.at[i].text);
    if (texts.count && texts_within(code, &texts, others, b->count))
        return HR_INCLUDED;
    hr_inclusion result = hr_form_search(pool, a, index, others, b->count, witness);
    if (result != HR_UNDECIDED || texts.count || !code->pattern || code->any_case ||
        code->has_qnames || !hr_compares_as_text(code->type) ||
        !hr_regex_spell_out(pool, code->pattern, MOST_SPELLED_OUT, &texts))
        return result;
    if ((*witness = first_outside(&texts, a, b)))
        return HR_NOT_INCLUDED;
    return texts_within(code, &texts, others, b->count) ? HR_INCLUDED : HR_UNDECIDED;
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
