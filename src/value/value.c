/* SPDX-License-Identifier: MIT */
/* Making value classes. */
#include "base/hash.h"
#include "value/regex/char_set.h"
#include "value/value_code.h"

#include <string.h>

static hr_form copy_form(hr_pool *pool, hr_form form)
{
    const char *name = form.type ? form.type : "string";
    const hr_datatype *type = hr_datatype_find(name);
    if (!type)
        hr_raise(HR_ERR_SYNTAX, "\"%.80s\" is not a built-in type of XML Schema", name);
    form.type = type->name;
    form.literals = hr_strings_copy(pool, &form.literals);
    form.except = hr_strings_copy(pool, &form.except);
    const char **facets[] = {&form.min,        &form.max,          &form.min_length,
                             &form.max_length, &form.total_digits, &form.fraction_digits,
                             &form.pattern};
    for (size_t i = 0; i < HR_COUNT(facets); i++)
        *facets[i] = hr_strdup_or_null(pool, *facets[i]);
    form.min_open &= form.min != NULL;
    form.max_open &= form.max != NULL;
    form.item = form.item ? hr_value_copy(pool, form.item) : NULL;
    form.excluded = form.excluded ? hr_value_copy(pool, form.excluded) : NULL;
    form.more_patterns = hr_strings_copy(pool, &form.more_patterns);
    if (!form.pattern && form.more_patterns.count) {
        form.pattern = *form.more_patterns.at++;
        form.more_patterns.capacity = --form.more_patterns.count;
    }
    form.fifth_edition &= type->family == HR_TYPE_LIST || hr_datatype_fifth_edition(type) != type;
    form.any_case &= hr_compares_as_text(type) && type->family != HR_TYPE_QNAME &&
                     (form.literals.count || form.except.count);
    return form;
}

static hr_literal compile_literal(hr_pool *pool, const hr_datatype *type, hr_whitespace space,
                                  const char *text)
{
    char *normal = hr_strdup(pool, text);
    hr_literal literal = {.text = normal};
    literal.length = hr_space_apply(space, text, strlen(text), normal);
    normal[literal.length] = '\0';
    if (!hr_compares_as_text(type) &&
        !hr_datatype_read(type, normal, literal.length, &literal.datum))
        hr_raise(HR_ERR_SYNTAX, "\"%.80s\" is not a value of the type %s", text, type->name);
    return literal;
}

static const char *lower_case(hr_pool *pool, const char *text)
{
    char *lower = hr_strdup(pool, text);
    for (char *at = lower; *at; at++)
        *at = hr_ascii_lower(*at);
    return lower;
}

static hr_literals compile_literals(hr_pool *pool, const hr_value_code *code,
                                    const hr_strings *texts)
{
    hr_literal *literals = HR_ARRAY(pool, hr_literal, texts->count);
    hr_whitespace space = hr_compares_as_text(code->type) ? code->space : HR_SPACE_COLLAPSE;
    HR_EACH (i, texts)
        literals[i] =
            compile_literal(pool, code->type, space,
                            code->any_case ? lower_case(pool, texts->at[i]) : texts->at[i]);
    hr_sort(literals, texts->count, sizeof *literals, hr_literal_order);
    return (hr_literals){literals, texts->count};
}

/* The tighter of two bounds; `inward` is the order of a tighter one to a wider one. */
static hr_literal compile_bound(hr_pool *pool, const hr_datatype *type, const char *given,
                                const char *own, hr_order inward, bool *open)
{
    if (given && !hr_datatype_is_ordered(type))
        hr_raise(HR_ERR_SYNTAX, "the type %s cannot have bounds", type->name);
    hr_literal bound = {0};
    if (given)
        bound = compile_literal(pool, type, HR_SPACE_COLLAPSE, given);
    if (!own)
        return bound;
    hr_literal limit = compile_literal(pool, type, HR_SPACE_KEEP, own);
    if (given && hr_datatype_compare(type, &limit.datum, &bound.datum) != inward)
        return bound;
    *open = false;
    return limit;
}

static size_t compile_count(const char *text, size_t absent, bool applies, const hr_form *form)
{
    if (!text)
        return absent;
    hr_decimal number;
    if (!hr_decimal_read(text, strlen(text), true, &number) || number.negative)
        hr_raise(HR_ERR_SYNTAX, "\"%.80s\" is not a length or a number of digits", text);
    if (!applies)
        hr_raise(HR_ERR_SYNTAX, "the type %s cannot have such a limit on its length or digits",
                 form->type);
    size_t count = 0;
    for (size_t i = 0; i < number.whole_length; i++)
        count = count >= SIZE_MAX / 10 ? SIZE_MAX : count * 10 + (size_t)(number.whole[i] - '0');
    return count;
}

/* Takes account of a class that lies inside the form. */
static void count_inner(hr_value_code *code, const hr_value *inner)
{
    for (size_t i = 0; inner && i < inner->count; i++) {
        code->has_qnames |= inner->code[i].has_qnames;
        if (inner->code[i].depth >= code->depth)
            code->depth = inner->code[i].depth + 1;
    }
    if (code->depth > HR_VALUE_MAX_DEPTH)
        hr_raise(HR_ERR_LIMIT, "lists and exclusions are nested more than %d deep",
                 HR_VALUE_MAX_DEPTH);
}

static void compile_item(hr_pool *pool, const hr_form *form, hr_value_code *code)
{
    code->item = form->item;
    if (form->item && !hr_compares_as_text(code->type))
        hr_raise(HR_ERR_SYNTAX, "a list cannot be of the type %s; its items can", form->type);
    if (code->type->family == HR_TYPE_LIST) {
        code->min_length += code->min_length == 0;
        if (!code->item)
            code->item = hr_value_new(
                pool, &(hr_form){.type = code->type->detail, .fifth_edition = form->fifth_edition},
                1);
    }
    count_inner(code, code->item);
}

/* Whether the white space rule alone ensures that a string is written as the type demands. */
static bool space_ensures_type(const hr_form *form)
{
    return (strcmp(form->type, "token") == 0 && form->space == HR_SPACE_COLLAPSE) ||
           (strcmp(form->type, "normalizedString") == 0 && form->space != HR_SPACE_KEEP);
}

static hr_value_code compile_form(hr_pool *pool, const hr_form *form)
{
    const hr_datatype *type = hr_datatype_find(form->type);
    type = form->fifth_edition ? hr_datatype_fifth_edition(type) : type;
    hr_value_code code = {.type = type,
                          .space = form->space,
                          .min_open = form->min_open,
                          .max_open = form->max_open,
                          .any_case = form->any_case,
                          .has_qnames = type->family == HR_TYPE_QNAME,
                          .excluded = form->excluded};
    code.min = compile_bound(pool, type, form->min, type->min, HR_MORE, &code.min_open);
    code.max = compile_bound(pool, type, form->max, type->max, HR_LESS, &code.max_open);
    bool ordered = hr_datatype_is_ordered(type), decimal = hr_datatype_is_decimal(type);
    bool measured = !ordered && type->family != HR_TYPE_BOOLEAN;
    code.min_length = compile_count(form->min_length, 0, measured, form);
    code.max_length = compile_count(form->max_length, SIZE_MAX, measured, form);
    /* A QName's length is not defined, and every one meets the facets (XML Schema 2, 4.3.1.3). */
    if (type->family == HR_TYPE_QNAME) {
        code.min_length = 0;
        code.max_length = SIZE_MAX;
    }
    code.total_digits = compile_count(form->total_digits, SIZE_MAX, decimal, form);
    code.fraction_digits = compile_count(form->fraction_digits, SIZE_MAX, decimal, form);
    code.literals = compile_literals(pool, &code, &form->literals);
    code.except = compile_literals(pool, &code, &form->except);
    compile_item(pool, form, &code);
    bool textual = type->family == HR_TYPE_STRING || space_ensures_type(form);
    if (!textual && hr_datatype_needs_pattern(type))
        code.lexical = hr_regex_new(pool, type->lexical);
    if (form->pattern)
        code.pattern = hr_regex_new(pool, form->pattern);
    HR_EACH (i, &form->more_patterns)
        HR_PUSH(pool, &code.more_patterns, hr_regex_new(pool, form->more_patterns.at[i]));
    count_inner(&code, code.excluded);
    bool bare =
        !code.literals.count && !code.except.count && !code.pattern && !code.item && !code.excluded;
    code.simple = bare && ordered;
    code.any = bare && textual && !code.min_length && code.max_length == SIZE_MAX;
    return code;
}

static uint64_t hash_facet(uint64_t hash, const char *text)
{
    uint64_t bytes = text != NULL;
    for (; text && *text; text++)
        bytes = (bytes ^ (unsigned char)*text) * 0x100000001b3U;
    return hr_hash_mix(hash, bytes);
}

/* The order of literals does not count. */
static uint64_t hash_literals(uint64_t hash, const hr_strings *literals)
{
    uint64_t sum = 0;
    HR_EACH (i, literals)
        sum += hash_facet(0, literals->at[i]);
    return hr_hash_mix(hash, sum);
}

static uint64_t hash_form(const hr_form *form)
{
    const char *facets[] = {
        form->type,       form->min,     form->max,          form->min_length,
        form->max_length, form->pattern, form->total_digits, form->fraction_digits};
    uint64_t hash =
        16U * form->fifth_edition + 4U * form->space + 2U * form->min_open + form->max_open;
    for (size_t i = 0; i < HR_COUNT(facets); i++)
        hash = hash_facet(hash, facets[i]);
    hash = hash_literals(hash_literals(hash, &form->literals), &form->except);
    if (form->more_patterns.count || form->excluded || form->any_case)
        hash = hr_hash_mix(hash_literals(hash + form->any_case, &form->more_patterns),
                           form->excluded ? form->excluded->hash + 1 : 0);
    return hr_hash_mix(hash, form->item ? form->item->hash : 0);
}

static hr_value *compile_value(hr_pool *pool, const hr_form *forms, size_t count)
{
    hr_form *copies = HR_ARRAY(pool, hr_form, count);
    hr_value_code *code = HR_ARRAY(pool, hr_value_code, count);
    hr_value *value = HR_NEW(pool, hr_value);
    *value = (hr_value){.forms = copies, .count = count, .code = code};
    for (size_t i = 0; i < count; i++) {
        copies[i] = copy_form(pool, forms[i]);
        code[i] = compile_form(pool, &copies[i]);
        value->hash += hash_form(&copies[i]);
    }
    value->full_hash = value->hash;
    return value;
}

const hr_value *hr_value_new(hr_pool *pool, const hr_form *forms, size_t count)
{
    return compile_value(pool, forms, count);
}

const hr_value *hr_value_new_noted(hr_pool *pool, const hr_form *forms, size_t count,
                                   const hr_value_notes *notes)
{
    hr_value *copy = compile_value(pool, forms, count);
    const hr_value *declared = notes->declared;
    copy->notes.about = hr_annotation_copy(pool, &notes->about);
    uint64_t hash =
        notes->about.label || notes->about.documentation ? hr_annotation_hash(&notes->about) : 0;
    if (declared && declared->hash != copy->hash) {
        copy->notes.declared = hr_value_new(pool, declared->forms, declared->count);
        hash = hr_hash_mix(hash, declared->hash);
    }
    HR_EACH (i, &notes->keywords) {
        const hr_setting *keyword = &notes->keywords.at[i];
        HR_PUSH(pool, &copy->notes.keywords,
                (hr_setting){hr_strdup(pool, keyword->name), hr_strdup(pool, keyword->value)});
        hash = hr_hash_mix(hash, hr_name_hash(keyword->name, keyword->value));
    }
    copy->full_hash += hash;
    return copy;
}

const hr_value *hr_value_noted(hr_pool *pool, const hr_value *value, const hr_value_notes *notes)
{
    return hr_value_new_noted(pool, value->forms, value->count, notes);
}

const hr_value *hr_value_copy(hr_pool *pool, const hr_value *value)
{
    return hr_value_noted(pool, value, &value->notes);
}

const hr_value *hr_value_declared(const hr_value *value)
{
    return value->notes.declared ? value->notes.declared : value;
}

const hr_value *hr_value_any(hr_pool *pool)
{
    return hr_value_new(pool, &(hr_form){.type = "string"}, 1);
}

const hr_value *hr_value_enumeration(hr_pool *pool, const hr_strings *literals, hr_whitespace space)
{
    hr_form form = {.type = "string", .space = space, .literals = *literals};
    return hr_value_new(pool, &form, literals->count ? 1 : 0);
}

bool hr_value_is_any(const hr_value *value)
{
    HR_EACH (i, value)
        if (value->code[i].any)
            return true;
    return false;
}

bool hr_value_is_enumeration(const hr_value *value)
{
    HR_EACH (i, value)
        if (!value->forms[i].literals.count)
            return false;
    return true;
}

bool hr_value_has_qnames(const hr_value *value)
{
    HR_EACH (i, value)
        if (value->code[i].has_qnames)
            return true;
    return false;
}

bool hr_form_is_plain(const hr_form *form)
{
    return !form->except.count && !form->min && !form->max && !form->min_length &&
           !form->max_length && !form->total_digits && !form->fraction_digits && !form->pattern &&
           !form->item && !form->excluded && !form->any_case;
}
