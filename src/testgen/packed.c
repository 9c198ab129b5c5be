/* SPDX-License-Identifier: MIT */
/* Covering the rules with few documents, by grafting their smallest documents together. */
#include "testgen/generator.h"

enum {
    MOST_GRAFTS = 300,
    LARGEST_STOCK = 5000
};

/* The document with the rule's smallest element added, and as much of its surroundings as it takes.
 * The model decides where it may go. */
static const hr_node *graft_rule(hr_generator *generator, hr_pool *pool, const hr_node *root,
                                 size_t rule)
{
    hr_preorder preorder = hr_preorder_of(pool, root);
    const hr_node *scion = generator->rules[rule].smallest;
    size_t tries = 0;
    for (const hr_rule_plan *plan; (plan = &generator->rules[rule])->parent != HR_NO_RULE;
         rule = plan->parent) {
        HR_EACH (position, &preorder) {
            const hr_node *stock = preorder.at[position].node;
            if (stock->kind != HR_NODE_ELEMENT ||
                !hr_name_equal(stock->name, generator->rules[plan->parent].name))
                continue;
            for (size_t at = stock->count + 1; at-- > stock->attributes && tries++ < MOST_GRAFTS;) {
                const hr_node *grown = hr_node_splice(pool, stock, at, 0, scion);
                if (!hr_matcher_fits(generator->matcher, grown, plan->parent))
                    continue;
                grown = hr_finish_document(generator, pool,
                                           hr_preorder_replace(pool, &preorder, position, grown));
                if (grown)
                    return grown;
            }
        }
        scion = hr_element_via(generator, pool, plan->parent, &plan->route, scion);
    }
    return NULL;
}

static bool graft_somewhere(hr_generator *generator, hr_pool *pool, hr_nodes *documents,
                            size_t turn, size_t rule)
{
    hr_pool *scratch = hr_pool_new(pool);
    const hr_node *grown = NULL;
    for (size_t i = 0; i < documents->count && !grown; i++) {
        const hr_node **stock = &documents->at[(turn + i) % documents->count];
        hr_pool_clear(scratch);
        if ((*stock)->size < LARGEST_STOCK &&
            (grown = graft_rule(generator, scratch, *stock, rule)))
            *stock = hr_node_copy(pool, grown);
    }
    hr_pool_free(scratch);
    return grown != NULL;
}

size_t hr_generate_packed(hr_generator *generator, hr_pool *pool, size_t limit, hr_nodes *documents)
{
    bool *covered = HR_ARRAY(pool, bool, generator->model->rules.count);
    size_t left = generator->reached.count;
    /* The deepest first, since a document covers the rules above its own. */
    for (size_t i = generator->reached.count; i-- > 0;) {
        size_t rule = generator->reached.at[i];
        if (covered[rule])
            continue;
        const hr_node *root =
            documents->count < limit ? hr_smallest_document(generator, pool, rule) : NULL;
        if (root)
            HR_PUSH(pool, documents, root);
        else if (documents->count < limit || !graft_somewhere(generator, pool, documents, i, rule))
            continue;
        for (; rule != HR_NO_RULE && !covered[rule]; rule = generator->rules[rule].parent, left--)
            covered[rule] = true;
    }
    return left;
}
