/* SPDX-License-Identifier: MIT */
#include "value/value_schema.h"

#include "value/value_regular.h"

#include <string.h>

enum {
    LONGEST_SPELLED_LIST = 16
};

struct schema_rewriter {
    hr_pool *pool;
    hr_dialect dialect;
    bool ids;
    const char *widened;
};

typedef HR_VEC(hr_form) schema_forms;

static void widen(struct schema_rewriter *r, const char *reason)
{
    r->widened = r->widened ? r->widened : reason;
}

static const char *text_type(hr_whitespace space)
{
    return (const char *[]){"string", "normalizedString", "token"}[space];
}

static void add_pattern(const struct schema_rewriter *r, hr_form *form, const char *pattern)
{
    if (form->pattern)
        HR_PUSH(r->pool, &form->more_patterns, pattern);
    else
        form->pattern = pattern;
}

/* The type itself, or one that is written alike and does not depend on the rest of the document. */
static const char *free_type(const struct schema_rewriter *r, const hr_datatype *type)
{
    if (type->family == HR_TYPE_NCNAME && !(r->ids && strncmp(type->name, "ID", 2) == 0))
        return "NCName";
    return type->family == HR_TYPE_QNAME ? "QName" : type->name;
}

/* A type that does not collapse white space is restated as text with a pattern, if that stays
 * legible. */
static void rewrite_space(struct schema_rewriter *r, hr_form *form, const hr_value_code *code)
{
    const hr_datatype *type = code->type;
    bool text = type->family == HR_TYPE_STRING ||
                (type->family == HR_TYPE_PATTERNED && strcmp(type->noun, "text") == 0);
    if (text && !code->lexical) {
        form->type = text_type(form->space);
        return;
    }
    if (form->space == HR_SPACE_COLLAPSE) {
        form->type = text ? "token" : free_type(r, type);
        return;
    }
    bool by_value = form->min || form->max || type->min || type->max || form->total_digits ||
                    form->fraction_digits || form->literals.count || form->except.count ||
                    type->family == HR_TYPE_HEX;
    bool legible = strlen(type->lexical) < 80 && (hr_compares_as_text(type) || !by_value);
    if (text || (legible && r->dialect != HR_FOR_READING && type->family != HR_TYPE_QNAME)) {
        add_pattern(r, form, type->lexical);
        form->type = text_type(form->space);
        return;
    }
    form->type = free_type(r, type);
    form->space = HR_SPACE_COLLAPSE;
    widen(r, hr_format(r->pool, "the type %s forgives white space around a value", form->type));
}

/* Whether the pattern alone allows the same strings as the form, as [0-9]+ does for an integer. */
static bool pattern_suffices(hr_pool *pool, const hr_form *form, hr_form *plain)
{
    *plain = (hr_form){.type = text_type(form->space), .space = form->space};
    plain->pattern = form->pattern;
    return form->pattern && !form->more_patterns.count && !form->excluded &&
           hr_value_within(pool, hr_value_new(pool, plain, 1), hr_value_new(pool, form, 1), NULL) ==
               HR_INCLUDED;
}

static const hr_value *rewrite_class(struct schema_rewriter *r, const hr_value *value, bool items);

static void rewrite_list(struct schema_rewriter *r, hr_form *form, const hr_value_code *code)
{
    bool built_in = !form->item && (strcmp(form->type, "NMTOKENS") == 0 ||
                                    (r->ids && strcmp(form->type, "IDREFS") == 0));
    if (form->except.count || form->excluded ||
        (form->pattern &&
         (form->space != HR_SPACE_COLLAPSE || (r->dialect != HR_FOR_XSD && !built_in)))) {
        widen(r, "a list cannot have this pattern or these exceptions");
        form->except = (hr_strings){0};
        form->more_patterns = (hr_strings){0};
        form->pattern = NULL;
        form->excluded = NULL;
    }
    form->space = HR_SPACE_COLLAPSE;
    if (built_in)
        return;
    if (code->lexical || (code->type->lexical && code->type->family != HR_TYPE_PATTERNED))
        widen(r, "a list cannot have a type of its own");
    form->type = "token";
    form->item = rewrite_class(r, code->item, true);
    size_t longest = r->dialect == HR_FOR_XSD ? SIZE_MAX - 1 : LONGEST_SPELLED_LIST;
    size_t min = code->min_length < longest ? code->min_length : longest;
    if (min < code->min_length || (form->max_length && code->max_length > longest))
        widen(r, "RELAX NG cannot count this many items of a list");
    form->min_length = min ? hr_format(r->pool, "%zu", min) : NULL;
    form->max_length = code->max_length > longest ? NULL : form->max_length;
}

static bool has_both_truths(const hr_value_code *code)
{
    return code->type->family == HR_TYPE_BOOLEAN && hr_form_accepts(code, "true", 4) &&
           hr_form_accepts(code, "false", 5) && hr_form_accepts(code, "1", 1) &&
           hr_form_accepts(code, "0", 1);
}

/* Keeps the literals that meet the other facets, and drops those facets. */
static hr_form rewrite_literals(struct schema_rewriter *r, const hr_form *old,
                                const hr_value_code *code)
{
    hr_form form = {.type = old->type, .space = old->space};
    bool text = hr_compares_as_text(code->type) && code->type->family != HR_TYPE_QNAME;
    if (has_both_truths(code) && form.space == HR_SPACE_COLLAPSE)
        return form;
    if (code->type->family == HR_TYPE_BOOLEAN) {
        static const char *truths[] = {"true", "false", "1", "0"};
        for (size_t i = 0; i < HR_COUNT(truths); i++)
            if (hr_form_accepts(code, truths[i], strlen(truths[i])))
                HR_PUSH(r->pool, &form.literals, truths[i]);
        text = true;
    } else {
        const hr_value *bare = hr_value_new(r->pool, &form, 1);
        HR_EACH (i, &old->literals) {
            char *literal = hr_strdup(r->pool, old->literals.at[i]);
            size_t length = hr_space_apply(text ? old->space : HR_SPACE_COLLAPSE, literal,
                                           strlen(literal), literal);
            literal[length] = '\0';
            bool by_type = !text && (old->pattern || code->type->family == HR_TYPE_QNAME);
            if (by_type ? hr_value_accepts(bare, literal, length)
                        : hr_form_accepts(code, literal, length))
                HR_PUSH(r->pool, &form.literals, literal);
        }
    }
    if (!text && (old->pattern || old->space != HR_SPACE_COLLAPSE))
        widen(r, hr_format(r->pool, "a value of the type %s may be written in any way", old->type));
    form.space = text ? form.space : HR_SPACE_COLLAPSE;
    bool own_type =
        !text || (form.space == HR_SPACE_COLLAPSE && r->dialect == HR_FOR_XSD &&
                  code->type->family > HR_TYPE_STRING && code->type->family < HR_TYPE_LIST &&
                  strcmp(form.type, "normalizedString") != 0 && !old->fifth_edition);
    form.type = !form.literals.count ? NULL
                : own_type           ? free_type(r, code->type)
                                     : text_type(form.space);
    return form;
}

/* People read the keywords, and a validator needs a pattern for them. */
static hr_form rewrite_any_case(struct schema_rewriter *r, const hr_form *old,
                                const hr_value_code *code)
{
    hr_form form = rewrite_literals(r, old, code);
    if (!form.type)
        return form;
    if (old->pattern)
        widen(r, "a keyword may be in any letter case");
    form.any_case = r->dialect == HR_FOR_READING;
    if (form.any_case)
        return form;
    hr_text pattern = {.pool = r->pool};
    HR_EACH (i, &form.literals) {
        hr_text_add(&pattern, i ? "|" : "");
        hr_quote_any_case(&pattern, form.literals.at[i]);
    }
    return (hr_form){
        .type = text_type(form.space), .space = form.space, .pattern = hr_text_string(&pattern)};
}

/* RELAX NG can exclude all but lists. It must exclude no more than the form does. */
static const hr_value *rewrite_excluded(struct schema_rewriter *r, const hr_form *form)
{
    schema_forms forms = {0};
    for (size_t i = 0; form->excluded && i < form->excluded->count; i++)
        HR_PUSH(r->pool, &forms, form->excluded->forms[i]);
    if (form->any_case && form->except.count)
        HR_PUSH(r->pool, &forms,
                (hr_form){.type = form->type,
                          .space = form->space,
                          .literals = form->except,
                          .any_case = true});
    if (!forms.count)
        return NULL;
    struct schema_rewriter inner = {r->pool, HR_FOR_RELAX_NG, false, NULL};
    const hr_value *excluded =
        rewrite_class(&inner, hr_value_new(r->pool, forms.at, forms.count), false);
    bool fits = r->dialect != HR_FOR_XSD && !inner.widened;
    HR_EACH (i, excluded)
        fits &= !excluded->forms[i].item;
    if (!fits)
        widen(r, "the values that the model excludes are allowed");
    return fits && excluded->count ? excluded : NULL;
}

static hr_form rewrite_form(struct schema_rewriter *r, hr_form form, const hr_value_code *code)
{
    hr_form plain;
    form.pattern = code->pattern ? hr_regex_source(code->pattern) : NULL;
    form.more_patterns = (hr_strings){0};
    HR_EACH (i, &code->more_patterns)
        add_pattern(r, &form, hr_regex_source(code->more_patterns.at[i]));
    if (code->any)
        return (hr_form){.type = "string"};
    if (form.literals.count)
        return form.any_case ? rewrite_any_case(r, &form, code) : rewrite_literals(r, &form, code);
    form.excluded = rewrite_excluded(r, &form);
    form.except.count = form.any_case ? 0 : form.except.count;
    form.fifth_edition = form.any_case = false;
    form.fraction_digits = code->type->family == HR_TYPE_INTEGER ? NULL : form.fraction_digits;
    if (form.except.count && r->dialect == HR_FOR_XSD) {
        widen(r, "XML Schema cannot make exceptions of single values");
        form.except = (hr_strings){0};
    }
    bool awkward = code->item ? r->dialect != HR_FOR_XSD
                              : form.space != HR_SPACE_COLLAPSE && code->type->lexical;
    if (awkward && pattern_suffices(r->pool, &form, &plain))
        form = plain;
    else if (code->item)
        rewrite_list(r, &form, code);
    else
        rewrite_space(r, &form, code);
    return form;
}

/* Items hold no white space, so it makes no difference how they would treat it. */
static void add_rewritten(struct schema_rewriter *r, const hr_value *value, bool items,
                          schema_forms *forms)
{
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        const hr_value_code *code = &value->code[i];
        if (items && code->item) {
            widen(r, "a list cannot hold lists");
            add_rewritten(r, code->item, true, forms);
            continue;
        }
        if (items) {
            form.space = HR_SPACE_COLLAPSE;
            code = hr_value_new(r->pool, &form, 1)->code;
        }
        form = rewrite_form(r, form, code);
        if (form.type)
            HR_PUSH(r->pool, forms, form);
    }
}

static const hr_value *rewrite_class(struct schema_rewriter *r, const hr_value *value, bool items)
{
    schema_forms forms = {0};
    add_rewritten(r, value, items, &forms);
    return hr_value_new(r->pool, forms.at, forms.count);
}

const hr_value *hr_value_for_schema(hr_pool *pool, const hr_value *value, hr_dialect dialect,
                                    bool ids, const char **widened)
{
    struct schema_rewriter r = {pool, dialect, ids, NULL};
    const hr_value *result =
        hr_value_is_any(value) ? hr_value_any(pool) : rewrite_class(&r, value, false);
    if (r.widened && hr_value_within(pool, result, value, NULL) == HR_INCLUDED)
        r.widened = NULL;
    if (widened)
        *widened = r.widened;
    return result;
}
