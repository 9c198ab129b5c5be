/* SPDX-License-Identifier: MIT */
/* The boundary tests of a value or a wildcard.
 *
 * A class offers many strings near its edges (hr_value_edges). The one that tests a facet is the
 * first whose verdict changes when that facet alone is dropped, or tightened by one step. */
#include "testgen/mutate.h"
#include "testgen/suite.h"
#include "value/value_code.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_EXCEPTIONS = 4,
    MOST_QUOTED = 40,       /* bytes */
    FEW_KEYWORDS = 4,       /* so few are tried at every place */
    MOST_PATTERN_CASES = 24 /* on each side */
};

/* The search for the cases of one form. */
struct sifting {
    hr_pool *pool;
    const hr_value *value;
    hr_form form;
    hr_strings edges;
    hr_value_cases *cases;
    hr_map *taken;
};

static bool add_case(struct sifting *sifting, const char *text, bool inside, bool telling,
                     const char *limit)
{
    if (hr_value_has(sifting->value, text) != inside ||
        hr_value_has(hr_value_declared(sifting->value), text) != inside)
        return false;
    if (hr_map_add(sifting->pool, sifting->taken, hr_hash_string(text)))
        HR_PUSH(sifting->pool, sifting->cases, (hr_value_case){text, inside, telling, limit});
    return true;
}

/* Adds the first edge that is on that side of the class and on the other side of `changed`. */
static void add_first(struct sifting *sifting, const hr_form *changed, bool inside,
                      const char *limit)
{
    const hr_value *other = hr_value_new(sifting->pool, changed, 1);
    /* The empty string comes first, but is seldom the nearest. */
    for (size_t i = 1; i <= sifting->edges.count; i++) {
        const char *text = sifting->edges.at[i % sifting->edges.count];
        if (hr_value_has(other, text) != inside && add_case(sifting, text, inside, true, limit))
            return;
    }
}

static void sift_bound(struct sifting *sifting, bool upper)
{
    hr_form changed = sifting->form;
    const char **bound = upper ? &changed.max : &changed.min, *text = *bound;
    bool open = upper ? changed.max_open : changed.min_open;
    if (!text)
        return;
    const char *limit = hr_format(sifting->pool, "%s %s",
                                  open    ? upper ? "below" : "above"
                                  : upper ? "at most"
                                          : "at least",
                                  text);
    size_t at = 0;
    while (at < sifting->edges.count && strcmp(sifting->edges.at[at], text) != 0)
        at++;
    /* The bound's neighbours follow it. */
    while (at < sifting->edges.count &&
           !add_case(sifting, sifting->edges.at[at], true, true, limit))
        at++;
    if (open && add_case(sifting, text, false, true, limit))
        return;
    *bound = NULL;
    add_first(sifting, &changed, false, limit);
}

/* `facet` points into `changed`, and `inward` is 1 for a least number and -1 for a greatest. */
static void sift_count(struct sifting *sifting, hr_form *changed, const char **facet, int inward,
                       const char *unit)
{
    const char *text = *facet;
    unsigned long long count = text ? strtoull(text, NULL, 10) : 0;
    if (!text || (inward > 0 && count == 0) || count > UINT32_MAX)
        return;
    const char *limit =
        hr_format(sifting->pool, "%s %s %s", inward > 0 ? "at least" : "at most", text, unit);
    *facet = hr_format(sifting->pool, "%lld", (long long)count + inward);
    if (count > (facet == &changed->total_digits))
        add_first(sifting, changed, true, limit);
    *facet = NULL;
    add_first(sifting, changed, false, limit);
    *facet = text;
}

/* A pattern has many edges. Those of its counts differ in length. */
static void sift_pattern(struct sifting *sifting)
{
    hr_form changed = sifting->form;
    const char *limit = hr_format(sifting->pool, "the pattern %s", changed.pattern);
    changed.pattern = NULL;
    changed.more_patterns = (hr_strings){0};
    const hr_value *loose = hr_value_new(sifting->pool, &changed, 1);
    hr_map lengths = {0};
    size_t taken[2] = {0, 0};
    HR_EACH (i, &sifting->edges) {
        const char *text = sifting->edges.at[i];
        bool inside = hr_value_has(sifting->value, text);
        if (!hr_value_has(loose, text) || hr_is_blank(text) || strpbrk(text, "\t\n\r") ||
            taken[inside] >= MOST_PATTERN_CASES)
            continue;
        if (hr_map_add(sifting->pool, &lengths, strlen(text) * 2 + inside) ||
            taken[inside] < MOST_PATTERN_CASES / 3)
            taken[inside] += add_case(sifting, text, inside, taken[inside] < 2, limit);
    }
}

static void sift_keywords(struct sifting *sifting)
{
    const hr_strings *literals = &sifting->form.literals;
    HR_EACH (i, literals)
        add_case(sifting, literals->at[i], true,
                 literals->count <= FEW_KEYWORDS || i + 1 == literals->count, "its keywords");
    hr_form changed = sifting->form;
    changed.literals = (hr_strings){0};
    add_first(sifting, &changed, false, "its keywords");
}

/* The ways to write the type, and the large values that show that there is no limit. */
static void sift_type(struct sifting *sifting, const hr_value_code *code)
{
    const char *limit = code->item ? "a list" : code->type->noun;
    const hr_value *plain = hr_value_new(sifting->pool,
                                         &(hr_form){.type = sifting->form.type,
                                                    .space = HR_SPACE_COLLAPSE,
                                                    .item = sifting->form.item},
                                         1);
    bool shaped = sifting->form.pattern || sifting->form.literals.count;
    size_t taken[2] = {0, 0};
    HR_EACH (i, &sifting->edges) {
        const char *text = sifting->edges.at[i];
        bool inside = hr_value_has(plain, text);
        size_t length = strlen(text);
        if (hr_trim_blanks(text, &length) != text || text[length] || strpbrk(text, "\t\n\r") ||
            (shaped && (inside || taken[0])))
            continue;
        taken[inside] +=
            add_case(sifting, text, inside, *text && taken[inside] < 3U + inside, limit);
    }
}

static void sift_form(struct sifting *sifting, const hr_value_code *code)
{
    hr_form *form = &sifting->form;
    hr_value_edges(sifting->pool, hr_value_new(sifting->pool, form, 1), &sifting->edges);
    if (code->type->family == HR_TYPE_INTEGER) {
        form->type = "integer";
        form->min = code->min.text;
        form->max = code->max.text;
        form->min_open = code->min_open;
        form->max_open = code->max_open;
    }
    if (form->literals.count) {
        sift_keywords(sifting);
    } else {
        sift_bound(sifting, false);
        sift_bound(sifting, true);
        hr_form changed = *form;
        const char *unit =
            code->item ? "items"
            : code->type->family == HR_TYPE_HEX || code->type->family == HR_TYPE_BASE64
                ? "bytes"
                : "characters";
        sift_count(sifting, &changed, &changed.min_length, 1, unit);
        sift_count(sifting, &changed, &changed.max_length, -1, unit);
        sift_count(sifting, &changed, &changed.total_digits, -1, "digits");
        sift_count(sifting, &changed, &changed.fraction_digits, -1, "digits after the point");
    }
    if (form->pattern && !form->literals.count)
        sift_pattern(sifting);
    HR_EACH (i, &form->except)
        add_case(sifting, form->except.at[i], false, i == 0, "its exceptions");
    const char *excluded = form->excluded ? hr_value_example(sifting->pool, form->excluded) : NULL;
    if (excluded)
        add_case(sifting, excluded, false, true, "its exceptions");
    sift_type(sifting, code);
}

hr_value_cases hr_value_limits(hr_pool *pool, const hr_value *value)
{
    const hr_value *declared = hr_value_declared(value);
    hr_value_cases cases = {0};
    hr_map taken = {0};
    HR_EACH (i, declared)
        sift_form(&(struct sifting){pool, value, declared->forms[i], {0}, &cases, &taken},
                  &declared->code[i]);
    return cases;
}

static const char *quoted(hr_suite *suite, const char *text)
{
    size_t length = strlen(text);
    if (length > MOST_QUOTED || strpbrk(text, "\t\n\r"))
        return hr_suite_words(suite, "a value of %zu bytes", length);
    return hr_suite_words(suite, "\"%s\"", text);
}

static void try_text(hr_suite *suite, const hr_pattern_list *word, size_t at,
                     const hr_value_case *subject)
{
    const hr_node *item = hr_leaf_node(suite->generator, suite->pool, word->at[at], subject->text);
    const char *shown = suite->options.described ? quoted(suite, subject->text) : "";
    hr_aim aim = {
        subject->inside ? NULL
        : item->name    ? "bad-attribute-value"
                        : "bad-text",
        hr_suite_words(suite, "%s: %s", item->name ? item->name->local : "text", subject->limit),
        item->name ? hr_suite_words(suite, "has %s for %s", shown, item->name->local)
                   : hr_suite_words(suite, "holds %s", shown)};
    hr_suite_add_element(suite, hr_suite_element(suite, word, at, item), item->text, aim);
}

static void test_value(hr_suite *suite, const hr_pattern_list *word, size_t at)
{
    const hr_model *model = suite->generator->model;
    const hr_pattern *leaf = word->at[at];
    size_t value = hr_leaf_value(model, leaf);
    if (!hr_leaf_is_testable(suite->generator, leaf) ||
        (leaf->kind == HR_ATTRIBUTE && !hr_suite_is_new(suite, HR_SUBJECT_ATTRIBUTE, leaf->index)))
        return;
    bool fresh = !suite->cases[value];
    if (fresh) {
        hr_value_cases cases = hr_value_limits(suite->own, model->values.at[value]);
        suite->cases[value] = hr_copy(suite->own, &cases, 1, sizeof cases);
    }
    const hr_value_cases *cases = suite->cases[value];
    HR_EACH (i, cases)
        if (fresh || (cases->at[i].telling && !hr_value_is_any(model->values.at[value])))
            try_text(suite, word, at, &cases->at[i]);
    if (!suite->options.thorough)
        return;
    const char *padded =
        hr_format(suite->pool, " %s ", hr_generator_example(suite->generator, value));
    try_text(suite, word, at, &(hr_value_case){padded, true, false, "white space"});
}

static void try_name(hr_suite *suite, const hr_pattern_list *word, size_t at,
                     const hr_name_class *names, const hr_name *name)
{
    const hr_node *item = hr_renamed(
        suite->pool, hr_leaf_node(suite->generator, suite->pool, word->at[at], NULL), name);
    hr_aim aim = {hr_name_class_has(names, name->uri, name->local) ? NULL : "wrong-namespace",
                  "the names of a wildcard",
                  hr_suite_words(suite, "has an item named %s", hr_name_string(suite->pool, name))};
    /* Those are no attributes like the others, to most readers. */
    if (strcmp(name->uri, HR_XSI_URI) != 0 &&
        strcmp(name->uri, "http://www.w3.org/2000/xmlns/") != 0 &&
        strcmp(name->local, "xmlns") != 0)
        hr_suite_add_element(suite, hr_suite_element(suite, word, at, item), NULL, aim);
}

static void test_wildcard(hr_suite *suite, const hr_pattern_list *word, size_t at,
                          const hr_name_class *names)
{
    const char *usual[] = {"", HR_FOREIGN_URI, suite->generator->rules[suite->rule].name->uri};
    for (size_t i = 0;
         !suite->generator->model->literal_names && i < HR_COUNT(usual) + names->uris.count; i++)
        try_name(suite, word, at, names,
                 hr_name_new(suite->pool,
                             i < HR_COUNT(usual) ? usual[i] : names->uris.at[i - HR_COUNT(usual)],
                             "any-name"));
    for (size_t i = 0; i < names->except.count && i < MOST_EXCEPTIONS; i++)
        try_name(suite, word, at, names, names->except.at[i]);
}

void hr_suite_leaf(hr_suite *suite, const hr_pattern_list *word, size_t at)
{
    const hr_model *model = suite->generator->model;
    const hr_pattern *leaf = word->at[at];
    if (leaf->kind == HR_TEXT || !hr_leaf_node(suite->generator, suite->pool, leaf, NULL))
        return;
    if (leaf->kind != HR_SYMBOL && !suite->options.without_values)
        test_value(suite, word, at);
    const hr_name_class *names = leaf->kind == HR_SYMBOL ? &model->rules.at[leaf->index].names
                                 : leaf->kind == HR_ATTRIBUTE
                                     ? &model->attributes.at[leaf->index].names
                                     : NULL;
    if (names && !names->name && hr_suite_is_new(suite, HR_SUBJECT_WILDCARD, leaf->id))
        test_wildcard(suite, word, at, names);
}
