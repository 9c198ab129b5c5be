/* SPDX-License-Identifier: MIT */
/* Rewriting a value class for a schema language. */
#include "value/value_regular.h"

#include <string.h>

enum {
    LONGEST_SPELLED_LIST = 16,
    LIBXML2_PRECISION = 24 /* digits; no part of a format, so noise to its reader */
};

struct schema_rewriter {
    hr_pool *pool;
    hr_dialect dialect;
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

/* A type that does not collapse white space is restated as text with a pattern, if that takes no
 * second pattern and stays legible. */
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
        form->type = text ? "token" : type->family == HR_TYPE_NCNAME ? "NCName" : form->type;
        return;
    }
    bool by_value = form->min || form->max || type->min || type->max || form->total_digits ||
                    form->fraction_digits || form->literals.count || form->except.count ||
                    type->family == HR_TYPE_HEX;
    bool legible = strlen(type->lexical) < 80 && (hr_compares_as_text(type) || !by_value);
    if (text || (legible && r->dialect != HR_FOR_READING)) {
        if (!form->pattern || text) {
            if (form->pattern)
                widen(r, "a value cannot have two patterns");
            form->pattern = form->pattern ? form->pattern : type->lexical;
            form->type = text_type(form->space);
            return;
        }
    }
    form->type = type->family == HR_TYPE_NCNAME ? "NCName" : form->type;
    form->space = HR_SPACE_COLLAPSE;
    widen(r, hr_format(r->pool, "the type %s forgives white space around a value", form->type));
}

/* Whether the pattern alone allows the same strings as the form, as [0-9]+ does for an integer. */
static bool pattern_suffices(hr_pool *pool, const hr_form *form, hr_form *plain)
{
    *plain = (hr_form){.type = text_type(form->space), .space = form->space};
    plain->pattern = form->pattern;
    return form->pattern && hr_value_within(pool, hr_value_new(pool, plain, 1),
                                            hr_value_new(pool, form, 1), NULL) == HR_INCLUDED;
}

static const hr_value *rewrite_class(struct schema_rewriter *r, const hr_value *value, bool items);

static void rewrite_list(struct schema_rewriter *r, hr_form *form, const hr_value_code *code)
{
    bool built_in = !form->item && strcmp(form->type, "NMTOKENS") == 0;
    if (form->except.count || (form->pattern && (form->space != HR_SPACE_COLLAPSE ||
                                                 (r->dialect != HR_FOR_XSD && !built_in)))) {
        widen(r, "a list cannot have this pattern or these exceptions");
        form->except = (hr_strings){0};
        form->pattern = NULL;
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
    bool text = hr_compares_as_text(code->type);
    if (has_both_truths(code) && form.space == HR_SPACE_COLLAPSE)
        return form;
    if (code->type->family == HR_TYPE_BOOLEAN) {
        static const char *truths[] = {"true", "false", "1", "0"};
        for (size_t i = 0; i < HR_COUNT(truths); i++)
            if (hr_form_accepts(code, truths[i], strlen(truths[i])))
                HR_PUSH(r->pool, &form.literals, truths[i]);
        text = true;
    } else {
        HR_EACH (i, &old->literals) {
            char *literal = hr_strdup(r->pool, old->literals.at[i]);
            size_t length = hr_space_apply(text ? old->space : HR_SPACE_COLLAPSE, literal,
                                           strlen(literal), literal);
            literal[length] = '\0';
            if ((!text && old->pattern) || hr_form_accepts(code, literal, length))
                HR_PUSH(r->pool, &form.literals, literal);
        }
    }
    if (!text && (old->pattern || old->space != HR_SPACE_COLLAPSE))
        widen(r, hr_format(r->pool, "a value of the type %s may be written in any way", old->type));
    form.space = text ? form.space : HR_SPACE_COLLAPSE;
    form.type = !form.literals.count ? NULL : text ? text_type(form.space) : form.type;
    return form;
}

static hr_form rewrite_form(struct schema_rewriter *r, hr_form form, const hr_value_code *code)
{
    hr_form plain;
    form.pattern = code->pattern ? hr_regex_source(code->pattern) : NULL;
    if (code->any)
        return (hr_form){.type = "string"};
    if (form.more_patterns.count || form.excluded ||
        (form.any_case && (form.pattern || form.except.count)))
        widen(r, "a value cannot have several patterns or exclusions");
    form.more_patterns = (hr_strings){0};
    form.excluded = NULL;
    if (form.any_case && form.literals.count) {
        hr_text pattern = {.pool = r->pool};
        HR_EACH (i, &form.literals) {
            hr_text_add(&pattern, i ? "|" : "");
            hr_quote_any_case(&pattern, form.literals.at[i]);
        }
        return (hr_form){.type = text_type(form.space),
                         .space = form.space,
                         .pattern = hr_text_string(&pattern)};
    }
    form.fifth_edition = false;
    form.any_case = false;
    if (code->type->family == HR_TYPE_QNAME) {
        if (form.literals.count || form.except.count || form.space != HR_SPACE_COLLAPSE)
            widen(r, "any qualified name passes");
        return (hr_form){.type = "QName", .space = HR_SPACE_COLLAPSE, .pattern = form.pattern};
    }
    if (form.literals.count)
        return rewrite_literals(r, &form, code);
    if (r->dialect == HR_FOR_READING && code->total_digits == LIBXML2_PRECISION) {
        widen(r, "numbers of more than 24 digits are refused");
        form.total_digits = NULL;
    }
    if (form.except.count && r->dialect == HR_FOR_XSD) {
        widen(r, "XML Schema cannot make exceptions of single values");
        form.except = (hr_strings){0};
    }
    if (code->item)
        rewrite_list(r, &form, code);
    else if (form.space != HR_SPACE_COLLAPSE && code->type->lexical &&
             pattern_suffices(r->pool, &form, &plain))
        form = plain;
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
                                    const char **widened)
{
    struct schema_rewriter r = {pool, dialect, NULL};
    const hr_value *result =
        hr_value_is_any(value) ? hr_value_any(pool) : rewrite_class(&r, value, false);
    if (r.widened && hr_value_within(pool, result, value, NULL) == HR_INCLUDED)
        r.widened = NULL;
    if (widened)
        *widened = r.widened;
    return result;
}
