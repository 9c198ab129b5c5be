/* SPDX-License-Identifier: MIT */
/* The elements by which another context is compared with a rule's: if the teacher gives them all
 * the same verdicts in both, the two contexts share the rule until a test says otherwise. */
#include "infer/rules/learner.h"

struct builder {
    hr_hypothesis_rule *rule;
    hr_pool *pool;
    hr_random random;
    size_t most;
};

static void add_element(struct builder *builder, const hr_node *element)
{
    hr_hypothesis_rule *rule = builder->rule;
    if (rule->suite.count < builder->most &&
        hr_map_add(rule->pool, &rule->suite_index, element->hash))
        HR_PUSH(rule->pool, &rule->suite,
                hr_element(rule->pool, rule->name, element->items, element->count));
}

static void add_word(struct builder *builder, hr_word word)
{
    if (hr_word_normalise(&builder->rule->alphabet, &word))
        add_element(builder, hr_hypothesis_element(builder->rule, builder->pool, &word, NULL));
}

static void add_value(struct builder *builder, const hr_tree_context *context, const char *text)
{
    hr_pool *lasting = builder->rule->pool;
    const hr_node *item =
        hr_revalued(lasting, context->element->items[context->at], hr_strdup(lasting, text));
    add_element(builder, hr_node_splice(builder->pool, context->element, context->at, 1, item));
}

/* Adds up to `count` of the edges of `value`, at random: those on which `rival`, if any, differs.
 */
static void add_edges(struct builder *builder, const hr_tree_context *context,
                      const hr_value *value, const hr_value *rival, size_t count)
{
    hr_strings edges = {0};
    hr_value_edges(builder->pool, value, &edges);
    for (size_t i = 0; count > 0 && i < edges.count; i++) {
        size_t pick = i + hr_random_below(&builder->random, edges.count - i);
        const char *edge = edges.at[pick];
        edges.at[pick] = edges.at[i];
        if (!rival || hr_value_has(value, edge) != hr_value_has(rival, edge)) {
            add_value(builder, context, edge);
            count--;
        }
    }
}

/* Another context of the name may have any class that is known for this attribute or text. */
static void add_values(struct builder *builder, const hr_learner *learner,
                       const hr_site_binding *binding)
{
    const hr_tree_context *context = &binding->context;
    uint64_t key = hr_value_key(builder->rule->name, context->element->items[context->at]->name);
    const hr_values *named = hr_map_get(&learner->classes_named, key);
    hr_values rivals = hr_corpus_hinted(learner->corpus, key);
    if (!rivals.count && named)
        rivals = *named;
    size_t edges = learner->effort->suite_edges;
    if (edges)
        add_edges(builder, context, binding->value, NULL,
                  builder->rule->sites.count < 8 ? edges : 3 * edges / 8);
    for (size_t i = 0; rivals.count > 1 && i < rivals.count; i++) {
        add_edges(builder, context, rivals.at[i], binding->value, 2);
        add_edges(builder, context, binding->value, rivals.at[i], 1);
    }
}

void hr_extend_suite(const hr_learner *learner, hr_hypothesis_rule *rule)
{
    const hr_unfolded *shape = rule->shape;
    size_t most = learner->effort->suite;
    /* A full suite still takes some of what a revision has to say. */
    struct builder builder = {rule,
                              hr_pool_new(NULL),
                              {hr_hash_mix(learner->job->seed, shape->hash), 0},
                              rule->suite.count + (rule->suite.count < most ? most : most / 4)};
    hr_pool *pool = builder.pool;
    for (size_t i = 0; i < learner->effort->suite_random; i++)
        add_word(&builder, hr_spell_random(pool, shape, HR_ANY_LEAF, NULL, &builder.random, 90,
                                           !rule->erratic));
    hr_word base = hr_spell_shortest(pool, shape, HR_ANY_LEAF, NULL);
    add_word(&builder, base);
    HR_EACH (i, &base)
        add_word(&builder, hr_word_edit(pool, &base, i, 1, HR_NO_LETTER));
    for (size_t leaf = shape->leaves, at = 0; leaf-- > 0;) {
        if (hr_random_below(&builder.random, shape->leaves) >= most / 3)
            continue;
        hr_word word = hr_spell_shortest(pool, shape, leaf, &at);
        add_word(&builder, word);
        if (learner->effort->suite_repeats)
            add_word(&builder, hr_word_edit(pool, &word, at, 0, word.at[at]));
    }
    builder.most += most / 2;
    HR_EACH (i, &rule->sites) {
        const hr_site_binding *binding = rule->sites.at[i].binding;
        if (binding && binding->value)
            add_values(&builder, learner, binding);
    }
    rule->suite_stale = false;
    hr_pool_free(pool);
}
