/* SPDX-License-Identifier: MIT */
/* The boundary tests of a rule as a whole: its type, xsi:type, xsi:nil, its default, and what it
 * does not mention. */
#include "model/types.h"
#include "testgen/mutate.h"
#include "testgen/suite.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_WRONG_TYPES = 3,
    MOST_CASTS = 60, /* under a wildcard, of the types that are tested elsewhere */
    MOST_WORDS = 400 /* bytes */
};

hr_suite *hr_suite_new(hr_pool *pool, hr_generator *generator, const hr_suite_options *options)
{
    hr_suite *suite = HR_NEW(pool, hr_suite);
    suite->own = pool;
    suite->generator = generator;
    suite->options = *options;
    suite->own_types = HR_ARRAY(pool, bool, generator->model->types.count);
    HR_EACH (i, &generator->reached) {
        const hr_typing *typing = &generator->model->rules.at[generator->reached.at[i]].typing;
        if (typing->type && !typing->fixed)
            suite->own_types[typing->type->index] = true;
    }
    suite->cases = HR_ARRAY(pool, hr_value_cases *, generator->model->values.count);
    return suite;
}

bool hr_suite_is_new(hr_suite *suite, hr_subject subject, size_t number)
{
    return hr_map_add(suite->own, &suite->covered, hr_hash_mix(subject, number));
}

const char *hr_suite_words(hr_suite *suite, const char *format, ...)
{
    if (!suite->options.described)
        return NULL;
    char words[MOST_WORDS];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    /* Words that were cut short must not end inside a character. */
    for (size_t end = sizeof words - 1; length >= MOST_WORDS && end && words[end - 1] & 0x80;)
        words[--end] = '\0';
    return hr_strdup(suite->pool, words);
}

const hr_node *hr_suite_element(hr_suite *suite, const hr_pattern_list *word, size_t at,
                                const hr_node *item)
{
    hr_generator *generator = suite->generator;
    hr_nodes items = {0};
    if (suite->cast)
        HR_PUSH(suite->pool, &items, suite->cast);
    HR_EACH (i, word) {
        const hr_node *node =
            item && i == at ? item : hr_leaf_node(generator, suite->pool, word->at[i], NULL);
        if (!node)
            return NULL;
        hr_add_item(generator, suite->pool, &items, word->at[i], node);
    }
    return hr_element(suite->pool, generator->rules[suite->rule].name, items.at, items.count);
}

bool hr_suite_add_document(hr_suite *suite, const hr_node *root, hr_aim aim)
{
    bool valid = hr_matcher_accepts(suite->generator->matcher, root), met = valid == !aim.kind;
    if ((!met && !suite->options.thorough) || !hr_map_add(suite->own, &suite->made, root->hash))
        return met;
    const char *place = suite->options.described && suite->rule != HR_NO_RULE
                            ? hr_rule_path(suite->generator, suite->pool, suite->rule)
                            : NULL;
    const char *kind = valid ? NULL : aim.kind ? aim.kind : "invalid";
    HR_PUSH(suite->pool, suite->tests,
            (hr_limit_test){root, suite->rule, valid, kind, place, aim.limit, aim.what});
    return met;
}

bool hr_suite_add_element(hr_suite *suite, const hr_node *element, const char *text, hr_aim aim)
{
    if (!element)
        return false;
    hr_generator *generator = suite->generator;
    const hr_node *root = hr_test_document(generator, suite->pool, suite->rule, element, text);
    /* A document that only a key makes invalid says nothing of this element. */
    if (aim.kind && hr_matcher_accepts_shape(generator->matcher, root) && !suite->options.thorough)
        return false;
    return hr_suite_add_document(suite, root, aim);
}

static const hr_node *smallest_with(hr_suite *suite, const hr_pattern *content)
{
    hr_pattern_list word = {0};
    if (hr_cost(&suite->generator->costing, content) > HR_MOST_GENERATED_NODES)
        return NULL;
    hr_cheapest(&suite->generator->costing, suite->pool, content, NULL, &word);
    return hr_suite_element(suite, &word, 0, NULL);
}

static const hr_node *attribute(hr_suite *suite, const char *uri, const char *local,
                                const char *text)
{
    return hr_leaf(suite->pool, HR_NODE_ATTRIBUTE, hr_name_new(suite->pool, uri, local), text);
}

static void try_with(hr_suite *suite, const hr_node *element, const hr_node *item, hr_aim aim)
{
    hr_suite_add_element(suite, hr_with_item(suite->pool, element, element->count, item), NULL,
                         aim);
}

static void test_strangers(hr_suite *suite, const hr_node *element)
{
    hr_pool *pool = suite->pool;
    const hr_name *unknown = hr_name_new(pool, element->name->uri, "unknown");
    try_with(
        suite, element, attribute(suite, "", "unknown", "x"),
        (hr_aim){"unknown-attribute", "no other attributes", "has an attribute named unknown"});
    try_with(suite, element, hr_element(pool, unknown, NULL, 0),
             (hr_aim){"unknown-element", "no other elements", "holds an element <unknown>"});
    if (!*hr_node_text(pool, element))
        try_with(suite, element, hr_leaf(pool, HR_NODE_TEXT, NULL, "stray text"),
                 (hr_aim){"stray-text", "no text", "holds text"});
    if (!suite->options.thorough || suite->generator->model->literal_names)
        return;
    hr_aim foreign = {"wrong-namespace", "no foreign names", "has an item with a foreign name"};
    try_with(suite, element, attribute(suite, HR_FOREIGN_URI, "unknown", "x"), foreign);
    try_with(suite, element, attribute(suite, HR_XML_URI, "lang", "en"), foreign);
    try_with(suite, element,
             hr_element(pool, hr_name_new(pool, HR_FOREIGN_URI, "unknown"), NULL, 0), foreign);
}

static void test_content(hr_suite *suite, const hr_pattern *content)
{
    const hr_node *smallest = smallest_with(suite, content);
    if (!smallest)
        return;
    hr_suite_add_element(suite, smallest, NULL,
                         (hr_aim){NULL, "what is required", "holds no more than it must"});
    bool whole = suite->whole;
    suite->whole = !hr_map_find(&suite->weak, content->id);
    hr_suite_content(suite, content);
    if (!suite->whole)
        hr_map_add(suite->own, &suite->weak, content->id);
    suite->whole &= whole;
    if (hr_suite_is_new(suite, HR_SUBJECT_CONTENT, content->id))
        test_strangers(suite, smallest);
}

static const hr_node *cast_to(hr_suite *suite, const hr_name *type)
{
    return attribute(suite, HR_XSI_URI, "type", hr_name_string(suite->pool, type));
}

static bool is_case(const hr_dispatch *dispatch, const hr_type *type)
{
    for (size_t i = 0; dispatch && i < dispatch->cases.count; i++)
        if (dispatch->cases.at[i] == type)
            return true;
    return false;
}

static void try_cast(hr_suite *suite, const hr_type *type, const char *kind)
{
    suite->cast = cast_to(suite, type->name);
    hr_suite_add_element(suite, smallest_with(suite, type->content), NULL,
                         (hr_aim){kind, "the types that xsi:type may name",
                                  hr_suite_words(suite, "has the xsi:type %s", type->name->local)});
    suite->cast = NULL;
}

static bool derives_from(const hr_type *type, const hr_type *base)
{
    while (type != base && type->base)
        type = type->base;
    return type == base;
}

/* The nearest misses are the type's base, and those of its descendants that are blocked. */
static void test_wrong_types(hr_suite *suite, const hr_typing *typing)
{
    const hr_model *model = suite->generator->model;
    size_t tried = 0;
    for (size_t i = 0; i < model->types.count && tried < MOST_WRONG_TYPES; i++) {
        const hr_type *type = model->types.at[i];
        if (type->name && (derives_from(type, typing->type) || type == typing->type->base) &&
            !is_case(typing->dispatch, type)) {
            try_cast(suite, type, "wrong-type");
            tried++;
        }
    }
}

static void test_dispatch(hr_suite *suite, const hr_typing *typing)
{
    const hr_type_list *cases = &typing->dispatch->cases;
    bool fresh = hr_suite_is_new(suite, HR_SUBJECT_DISPATCH, typing->dispatch->index);
    /* A wildcard takes every type, and what it takes is no part of the format. */
    if (typing->undeclared && !typing->type->abstract && !suite->options.thorough)
        return;
    size_t stride = typing->undeclared ? cases->count / MOST_CASTS + 1 : 1;
    for (size_t i = 0; fresh && i < cases->count; i++) {
        const hr_type *type = cases->at[i];
        /* Nor are the built-in types that could stand in for a plain one. */
        bool built_in = strcmp(type->name->uri, "http://www.w3.org/2001/XMLSchema") == 0;
        bool elsewhere = suite->own_types[type->index];
        if ((!suite->options.thorough && (type == typing->type || built_in)) ||
            (elsewhere && i % stride))
            continue;
        try_cast(suite, type, NULL);
        if (elsewhere ||
            hr_map_find(&suite->covered, hr_hash_mix(HR_SUBJECT_CONTENT, type->content->id)))
            continue;
        suite->cast = cast_to(suite, type->name);
        test_content(suite, type->content);
        suite->cast = NULL;
    }
    if (fresh && (suite->options.thorough || cases->count > 1))
        test_wrong_types(suite, typing);
    if (!fresh && cases->count && (suite->options.thorough || typing->type->abstract))
        try_cast(suite, cases->at[suite->rule % cases->count], NULL);
}

static void test_nil(hr_suite *suite, const hr_node *smallest, bool nillable)
{
    hr_pool *pool = suite->pool;
    const hr_node *bare = hr_element(pool, smallest->name, smallest->items, smallest->attributes);
    const hr_node *nil = attribute(suite, HR_XSI_URI, "nil", "true");
    try_with(suite, bare, nil, (hr_aim){nillable ? NULL : "not-nillable", "xsi:nil", "is nil"});
    if (!nillable)
        return;
    const hr_node *filled =
        smallest->count > smallest->attributes
            ? smallest
            : hr_with_item(pool, bare, bare->count, hr_leaf(pool, HR_NODE_TEXT, NULL, "x"));
    try_with(suite, filled, nil, (hr_aim){"stray-text", "xsi:nil", "is nil, but has content"});
    try_with(suite, smallest, attribute(suite, HR_XSI_URI, "nil", "false"),
             (hr_aim){NULL, "xsi:nil", "is not nil"});
}

static void test_default(hr_suite *suite, const hr_node *smallest, const hr_typing *typing)
{
    hr_pool *pool = suite->pool;
    const hr_node *bare = hr_element(pool, smallest->name, smallest->items, smallest->attributes);
    const char *limit = typing->fixed ? "its fixed value" : "its default";
    hr_suite_add_element(suite, bare, NULL, (hr_aim){NULL, limit, "is empty"});
    try_with(suite, bare, hr_leaf(pool, HR_NODE_TEXT, NULL, typing->default_value),
             (hr_aim){NULL, limit, "holds that value"});
    if (!typing->fixed)
        return;
    hr_aim other = {"bad-text", limit, "holds another value"};
    hr_suite_add_element(suite, smallest_with(suite, typing->type->content), NULL, other);
    try_with(suite, bare,
             hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "%s1", typing->default_value)),
             other);
}

static void test_typed(hr_suite *suite, const hr_typing *typing)
{
    const hr_node *smallest = suite->generator->rules[suite->rule].smallest;
    if (typing->type->abstract)
        hr_suite_add_element(
            suite, smallest_with(suite, typing->type->content), NULL,
            (hr_aim){"wrong-type", "the types that xsi:type may name", "has no xsi:type"});
    else if (!typing->fixed)
        test_content(suite, typing->type->content);
    if (typing->dispatch && !typing->fixed)
        test_dispatch(suite, typing);
    if (typing->default_value)
        test_default(suite, smallest, typing);
    if (typing->nillable || suite->options.thorough)
        test_nil(suite, smallest, typing->nillable);
}

/* Another name is not tried: a validator may know more roots than the user has asked for. */
static void test_root(hr_suite *suite, const hr_node *root)
{
    const hr_model *model = suite->generator->model;
    const hr_name *name =
        hr_name_new(suite->pool, *root->name->uri ? "" : HR_FOREIGN_URI, root->name->local);
    if (!model->literal_names)
        hr_suite_add_element(
            suite, hr_renamed(suite->pool, root, name), NULL,
            (hr_aim){"wrong-namespace", "its namespace",
                     *name->uri ? "is in a foreign namespace" : "is in no namespace"});
    for (size_t i = 0; suite->options.thorough && i < model->ignored.count; i++)
        try_with(
            suite, root,
            hr_leaf(suite->pool, HR_NODE_ATTRIBUTE, model->ignored.at[i], HR_FOREIGN_URI " a.xsd"),
            (hr_aim){NULL, "ignored attributes", "has one"});
}

bool hr_suite_rule(hr_suite *suite, hr_pool *pool, size_t rule, hr_limit_tests *tests)
{
    const hr_rule_plan *plan = &suite->generator->rules[rule];
    const hr_rule *subject = &suite->generator->model->rules.at[rule];
    if (!plan->reached)
        return false;
    suite->pool = pool;
    suite->tests = tests;
    suite->rule = rule;
    suite->whole = true;
    suite->whole &=
        hr_suite_add_element(suite, plan->smallest, NULL,
                             (hr_aim){NULL, "what is required", "holds no more than it must"});
    /* People want the schema's limits, and a validator is tested on those that it was found to
     * have. */
    if (hr_rule_is_typed(subject) ||
        (subject->typing.type && subject->departs && !suite->options.thorough))
        test_typed(suite, &subject->typing);
    else
        test_content(suite, subject->content);
    if (plan->parent == HR_NO_RULE && hr_suite_is_new(suite, HR_SUBJECT_ROOT, 0))
        test_root(suite, plan->smallest);
    return suite->whole;
}
