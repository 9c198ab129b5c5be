/* SPDX-License-Identifier: MIT */
#include "testgen/generator.h"

struct coverage {
    hr_generator *generator;
    hr_pool *pool;
    hr_nodes *documents;
    size_t limit;
    bool cut_short;
    hr_map made;   /* by hash */
    hr_map leaves; /* by id: those that some document has */
    hr_coverage_level level;
    size_t rule;
};

static void keep_document(struct coverage *coverage, const hr_node *root)
{
    if (!hr_map_add(coverage->pool, &coverage->made, root->hash))
        return;
    coverage->cut_short = coverage->documents->count >= coverage->limit;
    if (!coverage->cut_short)
        HR_PUSH(coverage->pool, coverage->documents, root);
}

static bool add_document(struct coverage *coverage, const hr_node *element)
{
    hr_pool *pool = coverage->pool;
    const hr_node *root = hr_surround(coverage->generator, pool, coverage->rule, element);
    if (hr_map_find(&coverage->made, root->hash))
        return true;
    uint64_t unfinished = root->hash;
    if (!(root = hr_finish_document(coverage->generator, pool, root)))
        return false;
    keep_document(coverage, root);
    hr_map_add(pool, &coverage->made, unfinished);
    return true;
}

static bool cover_with(struct coverage *coverage, const hr_pattern *leaf, const hr_route *route,
                       const char *text)
{
    hr_generator *generator = coverage->generator;
    const hr_node *item = hr_leaf_node(generator, coverage->pool, leaf, text);
    return item && !coverage->cut_short &&
           add_document(coverage,
                        hr_element_via(generator, coverage->pool, coverage->rule, route, item));
}

static void cover_leaf(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    struct coverage *coverage = user;
    const hr_model *model = coverage->generator->model;
    if (rest > HR_MOST_GENERATED_NODES)
        return;
    if (coverage->level == HR_COVER_PLACES) {
        cover_with(coverage, leaf, route, NULL);
        return;
    }
    if (leaf->kind == HR_SYMBOL || hr_map_find(&coverage->leaves, leaf->id) ||
        !cover_with(coverage, leaf, route, NULL))
        return;
    hr_map_add(coverage->pool, &coverage->leaves, leaf->id);
    if (leaf->kind == HR_TEXT)
        return;
    const hr_value *value = model->values.at[hr_leaf_value(model, leaf)];
    HR_EACH (i, value)
        HR_EACH (j, &value->forms[i].literals)
            cover_with(coverage, leaf, route, value->forms[i].literals.at[j]);
}

static void cover_rules(struct coverage *coverage)
{
    hr_nodes roots = {0};
    hr_generate_packed(coverage->generator, coverage->pool, SIZE_MAX, &roots);
    HR_EACH (i, &roots)
        keep_document(coverage, roots.at[i]);
}

bool hr_generate_covering(hr_generator *generator, hr_pool *pool, hr_coverage_level level,
                          size_t limit, hr_nodes *documents)
{
    struct coverage coverage = {
        .generator = generator, .pool = pool, .documents = documents, .limit = limit};
    HR_EACH (i, documents)
        hr_map_add(pool, &coverage.made, documents->at[i]->hash);
    cover_rules(&coverage);
    for (coverage.level = HR_COVER_LEAVES; coverage.level <= level; coverage.level++) {
        for (size_t i = 0; i < generator->reached.count && !coverage.cut_short; i++) {
            coverage.rule = generator->reached.at[i];
            if (coverage.level == HR_COVER_PLACES)
                add_document(&coverage, generator->rules[coverage.rule].smallest);
            hr_each_route(&generator->costing, generator->model->rules.at[coverage.rule].content,
                          cover_leaf, &coverage);
        }
    }
    return !coverage.cut_short;
}
