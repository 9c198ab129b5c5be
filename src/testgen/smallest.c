/* SPDX-License-Identifier: MIT */
/* The smallest element of each rule, by Knuth's form of Dijkstra's algorithm, and then the smallest
 * surroundings of each, by Dijkstra's own. */
#include "testgen/generator.h"

/* People seldom write xsi:type or xsi:nil, so real content is preferred even if it is larger. */
#define COST_OF_XSI 40

static uint64_t cost_in_nodes(void *user, const hr_pattern *leaf)
{
    hr_generator *generator = user;
    if (leaf->kind == HR_SYMBOL) {
        const hr_node *smallest = generator->rules[leaf->index].smallest;
        return smallest ? smallest->size : HR_INFINITE_COST;
    }
    if (leaf->kind == HR_ATTRIBUTE && !generator->attribute_names[leaf->index])
        return HR_INFINITE_COST;
    if (!hr_generator_example(generator, hr_leaf_value(generator->model, leaf)))
        return HR_INFINITE_COST;
    return hr_leaf_is_xsi(generator->model, leaf) ? COST_OF_XSI : 1;
}

typedef HR_VEC(size_t) rule_list;

/* By rule: the rules whose content names it. */
static rule_list *find_parents(hr_pool *pool, const hr_model *model)
{
    rule_list *parents = HR_ARRAY(pool, rule_list, model->rules.count);
    hr_pattern_list leaves = {0};
    HR_EACH (rule, &model->rules) {
        leaves.count = 0;
        if (!model->rules.at[rule].content->nullable)
            hr_pattern_leaves(pool, model->rules.at[rule].content, &leaves);
        HR_EACH (i, &leaves) {
            rule_list *list =
                leaves.at[i]->kind == HR_SYMBOL ? &parents[leaves.at[i]->index] : NULL;
            if (list && (!list->count || list->at[list->count - 1] != rule))
                HR_PUSH(pool, list, rule);
        }
    }
    return parents;
}

static void forget_costs(hr_generator *generator)
{
    hr_pool_clear(generator->costing.pool);
    generator->costing.known = (hr_map){0};
}

static bool build_smallest(hr_generator *generator, hr_pool *scratch, size_t rule)
{
    hr_rule_plan *plan = &generator->rules[rule];
    hr_pattern_list word = {0};
    hr_nodes items = {0};
    hr_cheapest(&generator->costing, scratch, generator->model->rules.at[rule].content, NULL,
                &word);
    HR_EACH (i, &word) {
        const hr_pattern *leaf = word.at[i];
        if (leaf->kind == HR_SYMBOL && generator->rules[leaf->index].height >= plan->height)
            plan->height = generator->rules[leaf->index].height + 1;
        hr_add_item(generator, generator->pool, &items, leaf,
                    hr_leaf_node(generator, generator->pool, leaf, NULL));
    }
    const hr_node *element = hr_element(generator->pool, plan->name, items.at, items.count);
    if (plan->height < HR_MOST_GENERATED_DEPTH &&
        hr_matcher_fits(generator->matcher, element, rule))
        plan->smallest = element;
    return plan->smallest != NULL;
}

static void offer_rule(hr_generator *generator, hr_pool *scratch, hr_offers *offers, uint64_t *best,
                       size_t rule)
{
    uint64_t cost = hr_cost(&generator->costing, generator->model->rules.at[rule].content);
    if (generator->rules[rule].name && cost < best[rule] && cost < HR_MOST_GENERATED_NODES) {
        best[rule] = cost;
        hr_offers_add(scratch, offers, cost, rule);
    }
}

static void find_smallest(hr_generator *generator, hr_pool *scratch)
{
    const hr_model *model = generator->model;
    const rule_list *parents = find_parents(scratch, model);
    uint64_t *best = HR_ARRAY(scratch, uint64_t, model->rules.count);
    hr_offers offers = {0};
    HR_EACH (rule, &model->rules) {
        best[rule] = HR_INFINITE_COST;
        offer_rule(generator, scratch, &offers, best, rule);
    }
    while (offers.count) {
        hr_offer offer = hr_offers_take(&offers);
        if (generator->rules[offer.thing].smallest)
            continue;
        if (!build_smallest(generator, scratch, offer.thing)) {
            best[offer.thing] = HR_INFINITE_COST;
            continue;
        }
        forget_costs(generator);
        HR_EACH (i, &parents[offer.thing])
            if (best[parents[offer.thing].at[i]] > offer.cost + 1)
                offer_rule(generator, scratch, &offers, best, parents[offer.thing].at[i]);
    }
}

struct outward {
    hr_generator *generator;
    hr_pool *scratch;
    hr_offers offers;
    uint64_t *best; /* by rule: one more than the nodes around it, or 0 */
    size_t parent;
};

static void offer_surroundings(void *user, const hr_pattern *leaf, const hr_route *route,
                               uint64_t rest)
{
    struct outward *outward = user;
    hr_generator *generator = outward->generator;
    if (leaf->kind != HR_SYMBOL || !generator->rules[leaf->index].smallest)
        return;
    bool root = outward->parent == HR_NO_RULE;
    uint64_t cost = hr_cost_sum(root ? 0 : outward->best[outward->parent], hr_cost_sum(rest, 1));
    uint64_t *best = &outward->best[leaf->index];
    if ((*best && *best <= cost) || cost > HR_MOST_GENERATED_NODES)
        return;
    *best = cost;
    hr_rule_plan *plan = &generator->rules[leaf->index];
    plan->parent = outward->parent;
    plan->depth = root ? 0 : generator->rules[outward->parent].depth + 1;
    plan->route.count = 0;
    HR_EACH (i, route)
        HR_PUSH(generator->pool, &plan->route, route->at[i]);
    hr_offers_add(outward->scratch, &outward->offers, cost, leaf->index);
}

static void find_surroundings(hr_generator *generator, hr_pool *scratch)
{
    const hr_model *model = generator->model;
    struct outward outward = {.generator = generator,
                              .scratch = scratch,
                              .best = HR_ARRAY(scratch, uint64_t, model->rules.count),
                              .parent = HR_NO_RULE};
    hr_map toured = {0};
    hr_each_route(&generator->costing, model->start, offer_surroundings, &outward);
    while (outward.offers.count) {
        size_t rule = outward.parent = hr_offers_take(&outward.offers).thing;
        if (generator->rules[rule].reached ||
            generator->rules[rule].depth > HR_MOST_GENERATED_DEPTH)
            continue;
        generator->rules[rule].reached = true;
        HR_PUSH(generator->pool, &generator->reached, rule);
        /* A rule that was reached earlier offers the same children smaller surroundings. */
        if (hr_map_add(scratch, &toured, model->rules.at[rule].content->id))
            hr_each_route(&generator->costing, model->rules.at[rule].content, offer_surroundings,
                          &outward);
    }
}

hr_generator *hr_generator_new(hr_pool *pool, const hr_model *model)
{
    hr_generator *generator = HR_NEW(pool, hr_generator);
    *generator = (hr_generator){
        .pool = pool,
        .model = model,
        .matcher = hr_matcher_new(pool, model),
        .costing = {.pool = hr_pool_new(pool), .cost = cost_in_nodes, .user = generator},
        .rules = HR_ARRAY(pool, hr_rule_plan, model->rules.count),
        .values = HR_ARRAY(pool, hr_value_plan, model->values.count),
        .attribute_names = HR_ARRAY(pool, const hr_name *, model->attributes.count)};
    HR_EACH (i, &model->rules)
        generator->rules[i].name = hr_name_from_class(pool, &model->rules.at[i].names, 0);
    HR_EACH (i, &model->attributes)
        generator->attribute_names[i] = hr_name_from_class(pool, &model->attributes.at[i].names, 0);
    hr_pool *scratch = hr_pool_new(pool);
    find_smallest(generator, scratch);
    find_surroundings(generator, scratch);
    hr_pool_free(scratch);
    return generator;
}

const hr_node *hr_smallest_element(hr_generator *generator, size_t rule)
{
    return generator->rules[rule].smallest;
}

const hr_node *hr_surround(hr_generator *generator, hr_pool *pool, size_t rule,
                           const hr_node *element)
{
    if (!generator->rules[rule].reached)
        return NULL;
    for (hr_rule_plan *plan; (plan = &generator->rules[rule])->parent != HR_NO_RULE;) {
        if (!plan->holder) {
            /* A node of its own, to be told from any other child of the same rule. */
            const hr_node *mark = hr_element(generator->pool, plan->name, NULL, 0);
            plan->holder =
                hr_element_via(generator, generator->pool, plan->parent, &plan->route, mark);
            while (plan->holder->items[plan->at] != mark)
                plan->at++;
        }
        element = hr_node_splice(pool, plan->holder, plan->at, 1, element);
        rule = plan->parent;
    }
    return element;
}

const hr_node *hr_smallest_document(hr_generator *generator, hr_pool *pool, size_t rule)
{
    return hr_finish_document(generator, pool,
                              hr_surround(generator, pool, rule, generator->rules[rule].smallest));
}
