/* SPDX-License-Identifier: MIT */
/* A form's `excluded` class can say any intersection. Facets read better and export exactly, so
 * they are tried first. */
#include "infer/assertions/probes.h"

#include "model/simplify.h"
#include "value/datatype.h"

#include <stdlib.h>
#include <string.h>

static hr_family family_of(const hr_form *form)
{
    return hr_datatype_find(form->type)->family;
}

static bool is_text(const hr_form *form)
{
    return family_of(form) < HR_TYPE_QNAME && !form->item;
}

/* Whether `judge` gives one verdict on all the ways in which `list` lets a literal be written. */
static bool judges_keywords(const hr_form *judge, const hr_form *list)
{
    return list->literals.count && is_text(list) && !list->any_case &&
           (list->space == HR_SPACE_KEEP || (judge->space >= list->space && !judge->excluded));
}

static hr_strings filter(hr_pool *pool, const hr_strings *words, const hr_value *by, bool inside)
{
    hr_strings kept = {0};
    HR_EACH (i, words)
        if (hr_value_has(by, words->at[i]) == inside)
            HR_PUSH(pool, &kept, words->at[i]);
    return kept;
}

static void append(hr_pool *pool, hr_strings *list, const char *text)
{
    list->capacity = list->count; /* it is shared, so the push must copy it */
    HR_PUSH(pool, list, text);
}

/* A decimal is never NaN, so outside a bound is inside the opposite one. */
static bool take_bound(hr_form *form, const hr_form *test, bool inside)
{
    const char *text = test->min ? test->min : test->max;
    hr_decimal bound, own;
    hr_family family = family_of(form);
    if (!text || (family != HR_TYPE_INTEGER && family != HR_TYPE_DECIMAL) ||
        family_of(test) >= HR_TYPE_MOMENT ||
        !hr_decimal_read(text, strlen(text), family == HR_TYPE_INTEGER, &bound))
        return false;
    bool lower = (test->min != NULL) == inside, open = (test->min_open || test->max_open) == inside;
    const char **facet = lower ? &form->min : &form->max;
    bool *is_open = lower ? &form->min_open : &form->max_open;
    hr_order order = *facet && hr_decimal_read(*facet, strlen(*facet), false, &own)
                         ? hr_decimal_compare(&bound, &own)
                         : HR_UNORDERED;
    if (order == HR_SAME) {
        *is_open |= open;
    } else if (order != (lower ? HR_LESS : HR_MORE)) {
        *facet = text;
        *is_open = open;
    }
    return true;
}

static bool take_truth(hr_pool *pool, hr_form *form, const hr_form *test, bool inside)
{
    if (family_of(form) != HR_TYPE_BOOLEAN || family_of(test) != HR_TYPE_BOOLEAN ||
        form->literals.count || !test->literals.count)
        return false;
    append(pool, &form->literals, (*test->literals.at[0] == 't') == inside ? "true" : "false");
    return true;
}

static bool take_text_facet(hr_pool *pool, hr_form *form, const hr_form *test, bool inside)
{
    if (form->space != test->space || family_of(test) != HR_TYPE_STRING ||
        family_of(form) == HR_TYPE_QNAME)
        return false;
    if (test->pattern && inside) {
        append(pool, &form->more_patterns, test->pattern);
    } else if (test->min_length && is_text(form) && inside && !form->min_length) {
        form->min_length = test->min_length;
    } else if (test->min_length && is_text(form) && !inside && !form->max_length) {
        form->max_length = hr_format(pool, "%lu", strtoul(test->min_length, NULL, 10) - 1);
    } else if (test->literals.count && is_text(form) && !inside && !form->literals.count &&
               (form->any_case == test->any_case || !form->except.count)) {
        form->any_case = test->any_case;
        HR_EACH (i, &test->literals)
            if (i)
                HR_PUSH(pool, &form->except, test->literals.at[i]);
            else
                append(pool, &form->except, test->literals.at[i]);
    } else {
        return false;
    }
    return true;
}

/* Returns false if nothing is left. */
static bool restrict_form(hr_pool *pool, hr_form *form, const hr_value *test, bool inside)
{
    const hr_value *alone = hr_value_new(pool, form, 1);
    const hr_form *by = test->forms;
    if (hr_value_is_any(alone)) {
        *form = inside ? *by : (hr_form){.type = "string", .space = by->space};
        if (inside)
            return true;
    }
    if (judges_keywords(by, form))
        return (form->literals = filter(pool, &form->literals, test, inside)).count;
    if (inside && judges_keywords(form, by)) {
        *form = *by;
        return (form->literals = filter(pool, &by->literals, alone, true)).count;
    }
    if (take_bound(form, by, inside) || take_truth(pool, form, by, inside) ||
        take_text_facet(pool, form, by, inside))
        return true;
    const hr_value *excluded = inside ? hr_value_new(pool, &(hr_form){.excluded = test}, 1) : test;
    form->excluded = form->excluded ? hr_values_united(pool, form->excluded, excluded) : excluded;
    return true;
}

/* Returns false if it is known that nothing is left. */
static bool has_part(hr_pool *pool, hr_form *form, const hr_value *test, bool inside)
{
    if (!restrict_form(pool, form, test, inside))
        return false;
    const hr_value *part = hr_value_new(pool, form, 1);
    return hr_value_example(pool, part) ||
           hr_value_within(pool, part, hr_value_new(pool, NULL, 0), NULL) != HR_INCLUDED;
}

const hr_value *hr_value_restrict(hr_pool *pool, const hr_value *value, const hr_value *test,
                                  bool inside)
{
    hr_pool *scratch = hr_pool_new(pool);
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, value) {
        hr_form kept = value->forms[i], dropped = value->forms[i];
        if (has_part(scratch, &kept, test, inside))
            HR_PUSH(scratch, &forms,
                    has_part(scratch, &dropped, test, !inside) ? kept : value->forms[i]);
    }
    const hr_value *result = hr_value_new(pool, forms.at, forms.count);
    hr_pool_free(scratch);
    return result;
}
