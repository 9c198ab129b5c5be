/* SPDX-License-Identifier: MIT */
/* From a teacher's candidate datatype to a value class. */
#include "value/value_code.h"

#include <string.h>

enum {
    DEEPEST_HINT = 32,
    MOST_HINTED_FORMS = 4096
};

typedef HR_VEC(hr_form) hinted_forms;

static hr_whitespace space_of_type(const char *type)
{
    if (strcmp(type, "string") == 0 || strcmp(type, "anySimpleType") == 0)
        return HR_SPACE_KEEP;
    return strcmp(type, "normalizedString") == 0 ? HR_SPACE_REPLACE : HR_SPACE_COLLAPSE;
}

static void apply_limit(hr_form *form, const char *name, const char *value)
{
    bool exact = strcmp(name, "length") == 0;
    if (strcmp(name, "minInclusive") == 0 || strcmp(name, "minExclusive") == 0) {
        form->min = value;
        form->min_open = name[3] == 'E';
    } else if (strcmp(name, "maxInclusive") == 0 || strcmp(name, "maxExclusive") == 0) {
        form->max = value;
        form->max_open = name[3] == 'E';
    } else if (strcmp(name, "totalDigits") == 0) {
        form->total_digits = value;
    } else if (strcmp(name, "fractionDigits") == 0) {
        form->fraction_digits = value;
    }
    if (exact || strcmp(name, "minLength") == 0)
        form->min_length = value;
    if (exact || strcmp(name, "maxLength") == 0)
        form->max_length = value;
}

/* Several patterns are alternatives, as in one restriction of XML Schema. */
static void apply_facets(hr_pool *pool, hr_form *form, const hr_hint_type *hint)
{
    const hr_datatype *type = hr_datatype_find(form->type);
    hr_strings literals = {0};
    const char *pattern = NULL;
    bool listed = false;
    for (size_t i = 0; i < hint->facet_count; i++) {
        const char *name = hint->facets[i].name, *value = hint->facets[i].value;
        if (!name || !value)
            continue;
        hr_datum datum;
        bool fits =
            !hint->member_count || !type || hr_datatype_read(type, value, strlen(value), &datum);
        bool literal = strcmp(name, "enumeration") == 0;
        listed |= literal;
        if (literal && fits && !hr_strings_contain(&literals, value))
            HR_PUSH(pool, &literals, value);
        else if (strcmp(name, "except") == 0 && fits)
            HR_PUSH(pool, &form->except, value);
        else if (strcmp(name, "pattern") == 0)
            pattern = pattern ? hr_format(pool, "%s|%s", pattern, value) : value;
        else if (strcmp(name, "whiteSpace") == 0)
            form->space = *value == 'c'   ? HR_SPACE_COLLAPSE
                          : *value == 'r' ? HR_SPACE_REPLACE
                                          : HR_SPACE_KEEP;
        else
            apply_limit(form, name, value);
    }
    form->pattern = pattern ? pattern : form->pattern;
    form->literals = listed ? literals : form->literals;
    if (listed && !literals.count)
        form->type = NULL;
}

static const hr_value *class_of_hint(hr_pool *pool, const hr_hint_type *hint, unsigned depth);

static void add_hinted_forms(hr_pool *pool, const hr_hint_type *hint, unsigned depth,
                             hinted_forms *forms)
{
    if (!hint || depth > DEEPEST_HINT || forms->count > MOST_HINTED_FORMS)
        hr_raise(HR_ERR_LIMIT, "a hinted type is incomplete or too large");
    size_t first = forms->count;
    for (size_t i = 0; i < hint->member_count; i++)
        add_hinted_forms(pool, hint->members[i], depth + 1, forms);
    if (!hint->member_count) {
        const char *type = hint->item ? "token" : hint->base ? hint->base : "string";
        const hr_value *item = hint->item ? class_of_hint(pool, hint->item, depth + 1) : NULL;
        HR_PUSH(pool, forms, (hr_form){.type = type, .space = space_of_type(type), .item = item});
    }
    for (size_t i = first; i < forms->count; i++)
        if (forms->at[i].type)
            apply_facets(pool, &forms->at[i], hint);
}

static bool is_bare_enumeration(const hr_form *form)
{
    return form->literals.count && !form->except.count && !form->min && !form->max &&
           !form->min_length && !form->max_length && !form->total_digits &&
           !form->fraction_digits && !form->pattern && !form->item;
}

/* Gives enumerations the shape that hr_value_enumeration does, and joins those of one kind. */
static void add_merged_form(hr_pool *pool, hinted_forms *forms, hr_form form)
{
    static const char *truths[] = {"true", "false", "1", "0"};
    const hr_datatype *type = hr_datatype_find(form.type);
    if (type && type->family == HR_TYPE_BOOLEAN && !form.literals.count && !form.pattern)
        form.literals = (hr_strings){truths, HR_COUNT(truths), HR_COUNT(truths)};
    if (type && hr_compares_as_text(type) && is_bare_enumeration(&form))
        form.type = "string";
    for (size_t i = 0; is_bare_enumeration(&form) && i < forms->count; i++) {
        hr_form *old = &forms->at[i];
        if (!is_bare_enumeration(old) || old->space != form.space ||
            strcmp(old->type, form.type) != 0)
            continue;
        HR_EACH (k, &form.literals)
            if (!hr_strings_contain(&old->literals, form.literals.at[k]))
                HR_PUSH(pool, &old->literals, form.literals.at[k]);
        return;
    }
    HR_PUSH(pool, forms, form);
}

static const hr_value *class_of_hint(hr_pool *pool, const hr_hint_type *hint, unsigned depth)
{
    hinted_forms forms = {0}, merged = {0};
    add_hinted_forms(pool, hint, depth, &forms);
    HR_EACH (i, &forms)
        if (forms.at[i].type)
            add_merged_form(pool, &merged, forms.at[i]);
    const hr_value *value = hr_value_new(pool, merged.at, merged.count);
    return hr_value_is_any(value) ? hr_value_any(pool) : value;
}

const hr_value *hr_value_from_hint(hr_pool *pool, const hr_hint_type *type)
{
    const hr_value *volatile value = NULL;
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        value = hr_value_copy(pool, class_of_hint(hr_pool_new(NULL), type, 0));
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    return value && value->count ? value : NULL;
}
