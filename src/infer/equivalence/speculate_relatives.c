/* SPDX-License-Identifier: MIT */
/* Speculating on children from their relatives: the parent's name, and the siblings. */
#include "infer/equivalence/speculate.h"

enum {
    MOST_PAIRS = 30000, /* of attributes, for the members of a list */
    MOST_VARIANTS = 16
};

hr_nodes hr_keyword_variants(hr_pool *pool, const hr_hypothesis_rule *rule, size_t depth)
{
    const hr_node *base = hr_hypothesis_smallest(rule, pool, HR_ANY_LEAF);
    hr_nodes variants = {0};
    HR_EACH (at, base)
        HR_EACH (i, &rule->sites) {
            const hr_site *site = &rule->sites.at[i];
            if (!site->binding ||
                hr_slot_key(hr_site_item(rule, site)) != hr_slot_key(base->items[at]))
                continue;
            hr_nodes items = {0};
            if (site->kind == HR_SYMBOL && site->names.name && depth > 0)
                items = hr_keyword_variants(pool, site->binding->target, depth - 1);
            else if (site->kind != HR_SYMBOL && hr_value_is_enumeration(site->binding->value))
                HR_EACH (j, &site->letters)
                    HR_PUSH(pool, &items, rule->alphabet.at[site->letters.at[j]].node);
            for (size_t j = 0; j < items.count && variants.count < MOST_VARIANTS; j++)
                HR_PUSH(pool, &variants, hr_node_splice(pool, base, at, 1, items.at[j]));
        }
    hr_nodes_sort(&variants);
    return variants;
}

/* A keyword inside a child may decide which siblings go with it, and on which side. */
static void speculate_company(hr_speculator *speculator, const hr_site *site)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    const hr_tree_context *context = &site->binding->context;
    hr_pool *pool = speculator->tester->scratch;
    hr_nodes variants = hr_keyword_variants(pool, site->binding->target, 2);
    HR_EACH (i, &variants) {
        const hr_node *element =
            hr_node_splice(pool, context->element, context->at, 1, variants.at[i]);
        HR_EACH (j, &rule->sites) {
            const hr_node *sibling = hr_site_item(rule, &rule->sites.at[j]);
            for (size_t side = 0; side < 2 && sibling->kind == HR_NODE_ELEMENT; side++)
                if (hr_speculator_goes_on(speculator))
                    hr_speculate_element(
                        speculator,
                        hr_node_splice(speculator->pool, element, context->at + side, 0, sibling));
        }
    }
}

/* A list is often named after its members, whose attributes may be any one or two. */
static void speculate_members(hr_speculator *speculator, const hr_name *name)
{
    const hr_nodes *attributes = &speculator->prior->one_each;
    const hr_node *base = speculator->base;
    size_t length = strlen(name->local), whole = strlen(speculator->rule->name->local), tried = 0;
    if (whole <= length || whole > length + 4 ||
        strncmp(speculator->rule->name->local, name->local, length) != 0)
        return;
    HR_EACH (a, attributes)
        for (size_t b = 0; b <= a; b++) {
            const hr_node *items[] = {attributes->at[a], attributes->at[b]};
            const hr_node *member = hr_element(speculator->pool, name, items, a == b ? 1 : 2);
            if (tried++ == MOST_PAIRS || !hr_speculator_goes_on(speculator) ||
                hr_speculate_element(
                    speculator, hr_node_splice(speculator->pool, base, base->count, 0, member)))
                return;
        }
}

/* A child of another known name may need what one of the rule's own children needs. */
static void speculate_renamed_siblings(hr_speculator *speculator, const hr_name *name)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    for (size_t i = 0; i < rule->sites.count && hr_speculator_goes_on(speculator); i++) {
        const hr_node *sibling = hr_site_item(rule, &rule->sites.at[i]);
        const hr_tree_context *context =
            sibling->count ? &rule->sites.at[i].binding->context : NULL;
        if (context)
            hr_speculate_element(speculator,
                                 hr_node_splice(speculator->pool, context->element, context->at, 1,
                                                hr_renamed(speculator->pool, sibling, name)));
    }
}

static void speculate_relatives(hr_speculator *speculator)
{
    hr_hypothesis_rule *rule = speculator->rule;
    if (hr_map_find(&rule->speculated, rule->shape->hash))
        return;
    HR_EACH (i, &speculator->prior->names) {
        const hr_name *name = speculator->prior->names.at[i].item->name;
        if (hr_hypothesis_has_name(rule, HR_NODE_ELEMENT, name))
            continue;
        speculate_members(speculator, name);
        speculate_renamed_siblings(speculator, name);
    }
    for (size_t i = 0; speculator->tester->learner->polymorphic && i < rule->sites.count; i++)
        if (rule->sites.at[i].kind == HR_SYMBOL && rule->sites.at[i].names.name)
            speculate_company(speculator, &rule->sites.at[i]);
    if (!speculator->diagnoses)
        hr_map_add(rule->pool, &rule->speculated, rule->shape->hash);
}

hr_refutation hr_speculate_relatives(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    if (learner->job->hints.full)
        return (hr_refutation){0};
    hr_speculator model = {.prior = hr_estimate_prior(learner, hr_pool_new(NULL), 1),
                           .most_tries = budget};
    return hr_speculate(learner, speculate_relatives, &model);
}
