/* SPDX-License-Identifier: MIT */
/* How a value class changed, in words: by its keywords, by its facets, or else as a whole. */
#include "base/hash.h"
#include "diff/study.h"

#include <string.h>

/* The keywords that `other` lacks, if they are all that it lacks. */
static hr_strings keywords_only_in(hr_pool *pool, const hr_value *own, const hr_value *other)
{
    hr_strings keywords = {0};
    HR_EACH (i, own) {
        const hr_strings *literals = &own->forms[i].literals;
        hr_form rest = own->forms[i];
        rest.literals = (hr_strings){0};
        HR_EACH (j, literals) {
            const char *literal = literals->at[j];
            if (hr_value_has(other, literal))
                HR_PUSH(pool, &rest.literals, literal);
            else if (hr_value_has(own, literal))
                HR_PUSH(pool, &keywords, literal);
        }
        if ((rest.literals.count || !literals->count) &&
            hr_value_within(pool, hr_value_new(pool, &rest, 1), other, NULL) != HR_INCLUDED)
            return (hr_strings){0};
    }
    return keywords;
}

static bool same_text(const char *a, const char *b)
{
    return a == b || (a && b && strcmp(a, b) == 0);
}

static const char *bound_in_words(hr_pool *pool, const char *bound, bool upper, bool open)
{
    static const char *const words[2][2] = {{"at least", "above"}, {"at most", "below"}};
    return bound ? hr_format(pool, "%s %s", words[upper][open], bound) : NULL;
}

/* `bounds` and `open` are the old and the new. */
static void add_bound(hr_text *out, const char *noun, bool upper, const char *const *bounds,
                      const bool *open)
{
    if (same_text(bounds[0], bounds[1]) && open[0] == open[1])
        return;
    const char *old = bound_in_words(out->pool, bounds[0], upper, open[0]);
    const char *new = bound_in_words(out->pool, bounds[1], upper, open[1]);
    hr_text_printf(out, "%s%s%s, was %s", out->length ? "; " : "", noun, new ? new : "unbounded",
                   !old                       ? "unbounded"
                   : new &&open[0] == open[1] ? bounds[0]
                                              : old);
}

static const char *patterns_in_words(hr_pool *pool, const hr_form *form)
{
    hr_text out = {.pool = pool};
    hr_text_add(&out, form->pattern ? form->pattern : "");
    HR_EACH (i, &form->more_patterns)
        hr_text_printf(&out, "%s%s", out.length ? " and " : "", form->more_patterns.at[i]);
    return out.length ? out.bytes : "none";
}

/* Of all in the form but what add_facets puts into words. */
static uint64_t hash_without_facets(hr_pool *pool, hr_form form)
{
    form.min = form.max = form.min_length = form.max_length = NULL;
    form.total_digits = form.fraction_digits = form.pattern = NULL;
    form.min_open = form.max_open = false;
    form.more_patterns.count = 0;
    form.space = HR_SPACE_COLLAPSE;
    if (strcmp(form.type, "token") == 0 || strcmp(form.type, "normalizedString") == 0)
        form.type = "string";
    return hr_value_new(pool, &form, 1)->hash;
}

static void add_facets(hr_text *out, const hr_form *old, const hr_form *new)
{
    static const char *const spaces[] = {"kept", "replaced", "collapsed"};
    static const bool closed[] = {false, false};
    const char *length = old->item ? "items " : "length ";
    add_bound(out, "", false, (const char *[]){old->min, new->min},
              (bool[]){old->min_open, new->min_open});
    add_bound(out, "", true, (const char *[]){old->max, new->max},
              (bool[]){old->max_open, new->max_open});
    add_bound(out, length, false,
              (const char *[]){old->min_length ? old->min_length : "0",
                               new->min_length ? new->min_length : "0"},
              closed);
    add_bound(out, length, true, (const char *[]){old->max_length, new->max_length}, closed);
    add_bound(out, "digits ", true, (const char *[]){old->total_digits, new->total_digits}, closed);
    add_bound(out, "fraction digits ", true,
              (const char *[]){old->fraction_digits, new->fraction_digits}, closed);
    const char *before = patterns_in_words(out->pool, old),
               *after = patterns_in_words(out->pool, new);
    if (strcmp(before, after) != 0)
        hr_text_printf(out, "%spattern %s, was %s", out->length ? "; " : "", after, before);
    if (old->space != new->space)
        hr_text_printf(out, "%swhite space is %s, was %s", out->length ? "; " : "",
                       spaces[new->space], spaces[old->space]);
}

static bool has_keywords(const hr_value *value)
{
    HR_EACH (i, value)
        if (value->forms[i].literals.count)
            return true;
    return false;
}

static const char *class_in_words(hr_pool *pool, const hr_value *value)
{
    hr_text out = {.pool = pool};
    hr_value_describe(&out, value);
    return strcmp(hr_text_string(&out), "\"\"") == 0 ? "empty" : hr_text_string(&out);
}

void hr_describe_value_change(hr_pool *pool, hr_clause *clause, const hr_value *const *values,
                              const char *example)
{
    const hr_value *classes[] = {hr_value_declared(values[0]), hr_value_declared(values[1])};
    const hr_value *own = classes[clause->side], *other = classes[!clause->side];
    hr_strings keywords =
        has_keywords(other) ? keywords_only_in(pool, own, other) : (hr_strings){0};
    HR_EACH (i, &keywords) {
        HR_PUSH(pool, &clause->items, hr_quoted_briefly(pool, keywords.at[i]));
        clause->detail += hr_hash_string(keywords.at[i]);
    }
    if (keywords.count) {
        clause->phrase = clause->side == HR_DIFF_A
                             ? (hr_phrase){"value", "", " was removed", " were removed"}
                             : (hr_phrase){"value", "", " was added", " were added"};
        return;
    }
    hr_text out = {.pool = pool};
    if (own->count == 1 && other->count == 1 &&
        hash_without_facets(pool, own->forms[0]) == hash_without_facets(pool, other->forms[0]))
        add_facets(&out, classes[0]->forms, classes[1]->forms);
    const char *old = class_in_words(pool, classes[0]), *new = class_in_words(pool, classes[1]);
    bool departs = example && hr_value_has(other, example);
    if (departs || (example && !out.length && strcmp(old, new) == 0)) {
        hr_text_cut(&out, 0);
        hr_text_printf(&out, "may %s be %s%s", clause->side == HR_DIFF_A ? "no longer" : "now",
                       hr_quoted_briefly(pool, example),
                       departs ? ", where a validator departs from its schema" : "");
    } else if (strcmp(clause->side == HR_DIFF_A ? old : new, "empty") == 0) {
        hr_text_cut(&out, 0);
        hr_text_printf(&out, "may %s be %s", clause->side == HR_DIFF_A ? "no longer" : "now",
                       example && *example ? "white space" : "empty");
    } else if (!out.length) {
        hr_text_printf(&out, "now %s; was %s", new, old);
    }
    clause->phrase = (hr_phrase){.kind = "value", .lead = out.bytes};
    clause->detail = hr_hash_mix(classes[0]->hash, classes[1]->hash);
}
