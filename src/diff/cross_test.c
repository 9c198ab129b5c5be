/* SPDX-License-Identifier: MIT */
/* A proof about two references says nothing of a validator that departs from one of them. So it is
 * put to the test: with documents that cover the model, and with those at each limit of each rule
 * that the other version does not have word for word. */
#include "base/hash.h"
#include "diff/study.h"
#include "testgen/limits.h"

#include <string.h>

enum {
    MOST_COVERING = 3000,
    NODES_FOR_LARGE_COUNTS = 20000
};

struct cross_test {
    hr_study *study;
    hr_pool *pool;
    hr_diff_side side;
    bool noted;
    hr_map hashes[2]; /* by pattern */
};

/* Of the names, order, counts and values, and not of what the children hold. */
static uint64_t hash_of(struct cross_test *test, hr_diff_side side, const hr_pattern *pattern)
{
    const hr_model *model = test->study->operands[side].model;
    const hr_slot *known = hr_map_find(&test->hashes[side], pattern->id);
    if (known)
        return known->number;
    const hr_name_class *names = hr_names_of_leaf(model, pattern);
    uint64_t hash = hr_hash_mix(pattern->kind, (uint64_t)pattern->min << 32 | pattern->max);
    hash = hr_hash_mix(hash, names ? hr_name_class_hash(names) : 0);
    if (pattern->kind == HR_VALUE)
        hash = hr_hash_mix(hash, model->values.at[pattern->index]->hash);
    if (pattern->kind == HR_ATTRIBUTE)
        hash =
            hr_hash_mix(hash, model->values.at[model->attributes.at[pattern->index].value]->hash);
    HR_EACH (i, pattern)
        hash = hr_hash_mix(hash, hash_of(test, side, pattern->parts[i]));
    return hr_map_slot(test->pool, &test->hashes[side], pattern->id)->number = hash;
}

static uint64_t rule_hash(struct cross_test *test, hr_diff_side side, size_t rule)
{
    const hr_model *model = test->study->operands[side].model;
    return hr_hash_mix(hr_name_class_hash(&model->rules.at[rule].names),
                       hash_of(test, side, hr_holder_of(model, rule, NULL).content));
}

static bool has_xsi_type(const hr_node *node)
{
    HR_EACH (i, node)
        if (has_xsi_type(node->items[i]))
            return true;
    return node->kind == HR_NODE_ATTRIBUTE && hr_name_is_xsi(node->name, "type");
}

static bool has_markup(const hr_node *node)
{
    HR_EACH (i, node)
        if (has_markup(node->items[i]))
            return true;
    return node->kind > HR_NODE_TEXT || (node->kind == HR_NODE_ATTRIBUTE &&
                                         (hr_name_is_xsi(node->name, "schemaLocation") ||
                                          hr_name_is_xsi(node->name, "noNamespaceSchemaLocation")));
}

/* The tree without white space around its values. `padded` gets one that had some. */
static const hr_node *trimmed(hr_pool *pool, const hr_node *node, const char **padded)
{
    if (node->kind != HR_NODE_ELEMENT) {
        if (!hr_is_padded(node->text))
            return node;
        size_t length = strlen(*padded = node->text);
        const char *start = hr_trim_blanks(node->text, &length);
        return hr_leaf_in(pool, node->kind, node->name, hr_strndup(pool, start, length),
                          node->namespaces);
    }
    const hr_node **items = HR_ARRAY(pool, const hr_node *, node->count);
    HR_EACH (i, node)
        items[i] = trimmed(pool, node->items[i], padded);
    return hr_element(pool, node->name, items, node->count);
}

/* As in the comparison itself, it is no difference that a validator minds white space around a
 * value where its schema does not. */
static bool rests_on_padding(struct cross_test *test, const hr_node *root)
{
    hr_study *study = test->study;
    const char *padded = NULL;
    const hr_node *bare = trimmed(test->pool, root, &padded);
    if (!padded || !hr_matcher_accepts(study->operands[!test->side].matcher, root) ||
        hr_only_accepts(study, test->pool, test->side, bare))
        return false;
    if (!test->noted)
        hr_note_padding(study, test->side, padded);
    return test->noted = true;
}

static bool refutes(struct cross_test *test, const hr_node *root)
{
    const hr_changelog_options *options = &test->study->changelog->options;
    hr_study_check(test->study);
    if (!hr_only_accepts(test->study, test->pool, test->side, root) ||
        (options->no_type_names && has_xsi_type(root)) || (!options->markup && has_markup(root)) ||
        rests_on_padding(test, root))
        return false;
    hr_add_unexplained(test->study, test->side, root);
    return true;
}

static bool refute_at_limits(struct cross_test *test, hr_diff_side side, hr_generator *generator)
{
    const hr_operand *operands = test->study->operands;
    hr_suite_options options = {.thorough = true, .large_budget = NODES_FOR_LARGE_COUNTS};
    hr_suite *suite = hr_suite_new(test->pool, generator, &options);
    hr_pool *scratch = hr_pool_new(test->pool);
    hr_map others = {0};
    HR_EACH (i, &operands[!side].model->rules)
        hr_map_add(test->pool, &others, rule_hash(test, !side, i));
    HR_EACH (i, &operands[side].model->rules) {
        hr_limit_tests tests = {0};
        if (!hr_map_find(&others, rule_hash(test, side, i)))
            hr_suite_rule(suite, scratch, i, &tests);
        HR_EACH (j, &tests)
            if (refutes(test, tests.at[j].root))
                return true;
        hr_pool_clear(scratch);
    }
    return false;
}

static bool refute(struct cross_test *test)
{
    const hr_operand *operands = test->study->operands;
    hr_generator *generator = hr_generator_new(test->pool, operands[test->side].model);
    hr_nodes documents = {0};
    hr_generate_covering(generator, test->pool, HR_COVER_PLACES, MOST_COVERING, &documents);
    HR_EACH (i, &documents)
        if (refutes(test, documents.at[i]))
            return true;
    return refute_at_limits(test, test->side, generator) ||
           refute_at_limits(test, !test->side,
                            hr_generator_new(test->pool, operands[!test->side].model));
}

void hr_test_inclusion(hr_study *study, hr_diff_side side)
{
    const hr_operand *operands = study->operands;
    HR_EACH (i, &study->evidence)
        if (study->evidence.at[i]->side == side && study->evidence.at[i]->proved)
            return;
    /* Between literal names and namespaces, the prefixes of a test would decide its verdict. */
    if (!operands[!side].oracle || hr_operands_are_identical(&operands[0], &operands[1]) ||
        operands[0].model->literal_names != operands[1].model->literal_names)
        return;
    struct cross_test test = {.study = study, .pool = hr_pool_new(study->pool), .side = side};
    refute(&test);
    hr_pool_free(test.pool);
}
