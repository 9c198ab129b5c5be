/* SPDX-License-Identifier: MIT */
/* Whether a value class of A lies within those of B. */
#include "compare/comparison.h"
#include "model/simplify.h"
#include "value/value_facets.h"

#include <string.h>

enum {
    SAMPLES_TRIED = 200
};

static const hr_value *candidate(const hr_comparison *comparison,
                                 const hr_inclusion_query *question, size_t at)
{
    return comparison->b.values.at[question->candidates.at[at]];
}

/* The strings that are no items of the question's kind are given to B. */
static const hr_value *union_of(hr_comparison *comparison, const hr_inclusion_query *question,
                                bool declared)
{
    const hr_value *extra =
        question->kind == HR_ITEM_SOLE
            ? NULL
            : hr_side_class(&comparison->b,
                            question->kind == HR_ITEM_SOLID ? HR_CLASS_BLANK : HR_CLASS_NOT_SPACES);
    HR_VEC(hr_form) forms = {0};
    for (size_t i = 0; i < question->candidates.count + (extra != NULL); i++) {
        const hr_value *value =
            i < question->candidates.count ? candidate(comparison, question, i) : extra;
        value = declared ? hr_value_declared(value) : value;
        if (hr_value_is_any(value) || (question->candidates.count == 1 && !extra))
            return value;
        HR_EACH (j, value)
            HR_PUSH(comparison->pool, &forms, value->forms[j]);
    }
    return hr_value_new(comparison->pool, forms.at, forms.count);
}

const hr_value *hr_candidates_class(hr_comparison *comparison, const hr_inclusion_query *question)
{
    hr_pool *pool = comparison->pool;
    hr_values widest = {0};
    HR_EACH (i, &question->candidates) {
        const hr_value *value = candidate(comparison, question, i);
        bool needed = true;
        size_t kept = 0;
        for (size_t j = 0; j < widest.count && needed; j++)
            needed = hr_value_within(pool, value, widest.at[j], NULL) != HR_INCLUDED;
        if (!needed)
            continue;
        HR_EACH (j, &widest)
            if (hr_value_within(pool, widest.at[j], value, NULL) != HR_INCLUDED)
                widest.at[kept++] = widest.at[j];
        widest.count = kept;
        HR_PUSH(pool, &widest, value);
    }
    const hr_value *all = NULL;
    HR_EACH (i, &widest)
        all = all ? hr_values_united(pool, all, widest.at[i]) : widest.at[i];
    return all;
}

static hr_value_answer within(hr_pool *pool, const hr_value *own, const hr_value *other)
{
    hr_value_answer answer = {0};
    answer.inclusion = hr_value_within(pool, own, other, &answer.witness);
    if (answer.inclusion == HR_UNDECIDED)
        answer.described = hr_value_too_long(pool, own, other);
    return answer;
}

/* A class as the validator has it, and as the schema does. */
struct readings {
    const hr_value *actual, *declared;
};

/* A string that A's schema and validator both accept, and that B's validator rejects, as does its
 * schema if `by_both`. */
static const char *first_agreed(const hr_strings *texts, struct readings own, struct readings other,
                                bool by_both)
{
    HR_EACH (i, texts)
        if (texts->at[i] && hr_value_has(own.actual, texts->at[i]) &&
            hr_value_has(own.declared, texts->at[i]) && !hr_value_has(other.actual, texts->at[i]) &&
            !(by_both && hr_value_has(other.declared, texts->at[i])))
            return texts->at[i];
    return NULL;
}

bool hr_is_padded(const char *text)
{
    size_t length = strlen(text);
    hr_trim_blanks(text, &length);
    return length && text[length];
}

static hr_value_answer within_as_declared(hr_pool *pool, struct readings own, struct readings other)
{
    hr_value_answer answer = within(pool, own.declared, other.declared);
    hr_strings texts = {0};
    HR_PUSH(pool, &texts, answer.witness);
    if (first_agreed(&texts, own, other, true) ||
        (answer.inclusion == HR_INCLUDED && other.actual->hash == other.declared->hash))
        return answer;
    hr_value_answer actual = within(pool, own.actual, other.actual);
    if (answer.inclusion == HR_INCLUDED && actual.inclusion == HR_INCLUDED)
        return answer;
    HR_PUSH(pool, &texts, actual.witness);
    HR_PUSH(pool, &texts, within(pool, own.actual, other.declared).witness);
    HR_PUSH(pool, &texts, within(pool, own.declared, other.actual).witness);
    hr_value_edges(pool, own.declared, &texts);
    hr_value_edges(pool, other.declared, &texts);
    hr_random random = {own.declared->hash, 0};
    for (size_t i = 0; i < SAMPLES_TRIED; i++)
        HR_PUSH(pool, &texts, hr_value_sample(pool, own.declared, &random));
    const char *witness = first_agreed(&texts, own, other, true);
    const char *padded = first_agreed(&texts, own, other, false);
    HR_EACH (i, &texts)
        texts.at[i] = texts.at[i] && !hr_is_padded(texts.at[i]) ? texts.at[i] : NULL;
    witness = witness ? witness : first_agreed(&texts, own, other, false);
    if (witness)
        return (hr_value_answer){.inclusion = HR_NOT_INCLUDED, .witness = witness};
    if (answer.inclusion == HR_NOT_INCLUDED)
        return (hr_value_answer){.inclusion = HR_UNDECIDED,
                                 .only_by_schema = actual.inclusion == HR_INCLUDED};
    answer.padded = padded;
    return answer;
}

const hr_value_answer *hr_ask_values(hr_comparison *comparison, hr_inclusion_query question)
{
    hr_pool *pool = comparison->pool;
    question.name = NULL;
    question.kind = question.kind == HR_ITEM_ATTRIBUTE ? HR_ITEM_SOLE : question.kind;
    uint64_t hash = hr_question_hash(&question);
    hr_value_answer *answer = hr_map_get(&comparison->inclusions, hash);
    if (answer)
        return answer;
    answer = HR_NEW(pool, hr_value_answer);
    hr_map_slot(pool, &comparison->inclusions, hash)->pointer = answer;
    const hr_value *own = comparison->a.values.at[question.subject];
    bool departs = own != hr_value_declared(own);
    HR_EACH (i, &question.candidates) {
        const hr_value *other = candidate(comparison, &question, i);
        departs |= other != hr_value_declared(other);
        if (other->hash == own->hash &&
            hr_value_declared(other)->hash == hr_value_declared(own)->hash)
            return answer;
    }
    if (hr_comparison_is_stopped(comparison))
        answer->inclusion = HR_UNDECIDED;
    else if (departs && comparison->options.as_declared)
        *answer = within_as_declared(pool, (struct readings){own, hr_value_declared(own)},
                                     (struct readings){union_of(comparison, &question, false),
                                                       union_of(comparison, &question, true)});
    else
        *answer = within(pool, own, union_of(comparison, &question, false));
    comparison->padded = comparison->padded ? comparison->padded : answer->padded;
    return answer;
}
