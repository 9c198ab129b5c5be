/* SPDX-License-Identifier: MIT */
/* Speculating on attributes, texts and children that a rule has not been seen with. The search goes
 * in levels, each down to half the prior of the last. It takes the next level if that is cheap, or
 * if the last one found something. */
#include "infer/equivalence/speculate.h"

enum {

    SHALLOW = 3,      /* below this depth, each level halves the prior */
    FEW_KEYWORDS = 4, /* more than so many share their priors */
    DRAWS = 16        /* see wins_draw */
};

/* Where an item may be missing: before item `at` of `element`. */
struct opening {
    const hr_node *element;
    size_t at;
    enum {
        FOR_ATTRIBUTE,
        FOR_TEXT,
        FOR_CHILD
    } kind;
    const hr_name *name; /* that the child has, or NULL for any that is new here */
    double prior;
};

static bool speculate_item(hr_speculator *speculator, const struct opening *opening,
                           const hr_node *item)
{
    return hr_speculate_element(
        speculator, hr_node_splice(speculator->pool, opening->element, opening->at, 0, item));
}

/* An attribute that is found in one rule is then tried in all. So those whose priors fall a little
 * short are each tried in some of the rules. */
static bool wins_draw(const hr_speculator *speculator, const struct opening *opening,
                      hr_weighted_item weighted)
{
    uint64_t ticket = hr_hash_mix(opening->element->hash, weighted.item->hash) % DRAWS;
    return opening->prior * weighted.prior * DRAWS >= speculator->least * (double)(ticket + 1);
}

static void speculate_leaves(hr_speculator *speculator, const struct opening *opening,
                             const hr_distribution *leaves)
{
    hr_map found = {0};
    for (size_t i = 0; i < leaves->count && hr_speculator_goes_on(speculator); i++) {
        const hr_node *item = leaves->at[i].item;
        if (opening->prior * leaves->at[i].prior * DRAWS < speculator->least)
            break;
        if (!wins_draw(speculator, opening, leaves->at[i]) ||
            hr_map_find(&found, hr_slot_key(item)) ||
            (item->name && (hr_hypothesis_has_name(speculator->rule, item->kind, item->name) ||
                            hr_node_attribute(opening->element, item->name))))
            continue;
        if (speculate_item(speculator, opening, item))
            hr_map_add(speculator->tester->scratch, &found, hr_slot_key(item));
    }
}

static void speculate_child(hr_speculator *speculator, const struct opening *opening,
                            const hr_name *name, double prior)
{
    const hr_distribution *lists[] = {hr_map_get(&speculator->prior->own_bodies, name->hash),
                                      &speculator->prior->bodies};
    for (size_t i = 0; i < HR_COUNT(lists); i++)
        for (size_t j = 0; lists[i] && j < lists[i]->count; j++) {
            hr_weighted_item body = lists[i]->at[j];
            if (opening->prior * prior * body.prior < speculator->least)
                break;
            if (!hr_speculator_goes_on(speculator) ||
                speculate_item(speculator, opening, hr_renamed(speculator->pool, body.item, name)))
                return;
        }
}

static void speculate_children(hr_speculator *speculator, const struct opening *opening)
{
    if (opening->name) {
        speculate_child(speculator, opening, opening->name, 1);
        return;
    }
    HR_EACH (i, &speculator->prior->names) {
        hr_weighted_item name = speculator->prior->names.at[i];
        if (!hr_hypothesis_has_name(speculator->rule, HR_NODE_ELEMENT, name.item->name))
            speculate_child(speculator, opening, name.item->name, name.prior);
    }
}

/* Searches the opening, unless that has been done to the same depth. */
static void search(hr_speculator *speculator, struct opening opening)
{
    hr_hypothesis_rule *rule = speculator->rule;
    for (size_t depth = SHALLOW; depth < rule->context->depth; depth++)
        opening.prior /= 2;
    uint64_t key = hr_hash_mix(opening.element->hash, opening.at * 3 + opening.kind);
    key = hr_hash_mix(key, opening.name ? opening.name->hash : 0);
    key = hr_hash_mix(key, speculator->tester->learner->search.level);
    if (!hr_speculator_goes_on(speculator) || hr_map_find(&rule->speculated, key))
        return;
    size_t diagnoses = speculator->diagnoses;
    if (opening.kind == FOR_CHILD)
        speculate_children(speculator, &opening);
    else
        speculate_leaves(speculator, &opening,
                         opening.kind == FOR_TEXT ? &speculator->prior->texts
                                                  : &speculator->prior->attributes);
    if (speculator->diagnoses == diagnoses)
        hr_map_add(rule->pool, &rule->speculated, key);
}

/* Elements with text seldom have children; those with nothing at all are there for a reason. */
static double prior_of_children(const hr_hypothesis_rule *rule)
{
    bool text = false;
    HR_EACH (i, &rule->sites) {
        if (rule->sites.at[i].kind == HR_SYMBOL)
            return 1;
        text |= rule->sites.at[i].kind != HR_ATTRIBUTE;
    }
    return text ? 0.02 : rule->sites.count ? 0.25 : 1;
}

static void search_element(hr_speculator *speculator, const hr_node *element, double prior)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    double children = prior * prior_of_children(rule);
    search(speculator, (struct opening){element, 0, FOR_ATTRIBUTE, NULL, prior / 4});
    search(speculator, (struct opening){element, element->count, FOR_CHILD, NULL, children});
    if (element->count > element->attributes)
        search(speculator,
               (struct opening){element, element->attributes, FOR_CHILD, NULL, children / 4});
    else if (!hr_hypothesis_slot(rule, &(hr_node){.kind = HR_NODE_TEXT}))
        search(speculator, (struct opening){element, element->count, FOR_TEXT, NULL, prior / 50});
}

/* What the element needs may have an alternative: for one item, or for all of its kind. */
static void search_alternatives(hr_speculator *speculator)
{
    hr_pool *pool = speculator->tester->scratch;
    const hr_node *base = speculator->base;
    size_t attributes = base->attributes, others = base->count - attributes;
    HR_EACH (at, base) {
        const hr_node *rest = hr_node_splice(pool, base, at, 1, NULL);
        search(speculator, at < attributes ? (struct opening){rest, 0, FOR_ATTRIBUTE, NULL, 0.125}
                                           : (struct opening){rest, at, FOR_CHILD, NULL, 0.25});
    }
    if (attributes > 1)
        search(speculator, (struct opening){hr_node_splice(pool, base, 0, attributes, NULL), 0,
                                            FOR_ATTRIBUTE, NULL, 0.125});
    if (others > 1)
        search(speculator, (struct opening){hr_node_splice(pool, base, attributes, others, NULL),
                                            attributes, FOR_CHILD, NULL, 0.25});
}

/* Another keyword, or none, may want another kind of the child that the element needs. */
static void search_branch(hr_speculator *speculator, const hr_node *element,
                          const hr_node *attribute, const char *keyword, double prior)
{
    element = hr_with_keyword(speculator->tester->scratch, element, attribute, keyword);
    if (element->count == element->attributes ||
        hr_accepted_in(speculator->tester->learner, speculator->rule->context, element))
        return;
    for (size_t at = element->attributes; at < element->count; at++)
        if (element->items[at]->kind == HR_NODE_ELEMENT)
            search(speculator, (struct opening){hr_node_splice(speculator->tester->scratch, element,
                                                               at, 1, NULL),
                                                at, FOR_CHILD, element->items[at]->name, prior});
}

static double keyword_prior(size_t count)
{
    return count > FEW_KEYWORDS ? FEW_KEYWORDS / (2 * (double)count) : 0.5;
}

/* Each keyword of an attribute may open a branch of the rule. */
static void search_switch(hr_speculator *speculator, const hr_site *site)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    const hr_node *element = site->binding->context.element, *attribute = hr_site_item(rule, site);
    bool decides =
        hr_node_attribute(speculator->base, attribute->name) || hr_site_decides(rule, site);
    double prior = (decides ? 1 : 0.03) * keyword_prior(site->letters.count);
    HR_EACH (i, &site->letters) {
        const char *keyword = rule->alphabet.at[site->letters.at[i]].node->text;
        search_element(speculator,
                       hr_with_keyword(speculator->tester->scratch, element, attribute, keyword),
                       prior);
    }
    const hr_distribution *others =
        hr_map_get(&speculator->prior->own_values, attribute->name->hash);
    search_branch(speculator, element, attribute, NULL, 0.25);
    for (size_t i = 0; others && i < others->count; i++)
        search_branch(speculator, element, attribute, others->at[i].item->text,
                      (decides ? 4 : 0.4) * others->at[i].prior);
}

/* A child that shares its rule with other contexts may have more to it here. */
static void search_shared(hr_speculator *speculator, const hr_site *site)
{
    const hr_tree_context *context = &site->binding->context,
                          *home = site->binding->target->context;
    if (!speculator->tester->learner->polymorphic || home->outer == speculator->rule->context)
        return;
    const hr_node *rest =
        hr_node_splice(speculator->tester->scratch, context->element, context->at, 1, NULL);
    search(speculator, (struct opening){rest, context->at, FOR_CHILD, site->names.name, 0.02});
}

static void speculate_items(hr_speculator *speculator)
{
    const hr_hypothesis_rule *rule = speculator->rule;
    search_element(speculator, speculator->base, 1);
    search_alternatives(speculator);
    HR_EACH (i, &rule->sites) {
        const hr_site *site = &rule->sites.at[i];
        if (site->kind == HR_ATTRIBUTE && site->names.name &&
            hr_value_is_enumeration(site->binding->value))
            search_switch(speculator, site);
        if (site->kind == HR_SYMBOL && site->names.name)
            search_shared(speculator, site);
    }
    HR_EACH (i, &speculator->prior->switches) {
        hr_weighted_item other = speculator->prior->switches.at[i];
        search_branch(speculator, speculator->base, other.item, other.item->text, 2 * other.prior);
    }
    hr_nodes variants = hr_keyword_variants(speculator->tester->scratch, rule, 2);
    HR_EACH (i, &variants)
        if (hr_accepted_in(speculator->tester->learner, rule->context, variants.at[i]))
            search_element(speculator, variants.at[i], keyword_prior(variants.count));
}

static bool goes_deeper(const hr_learner *learner)
{
    /* The most speculative tests after which a level is followed by another: for each rule, and in
     * all. */
    static const size_t barren[] = {4500, 300000}, once_fruitful[] = {9000, 2000000},
                        fruitful[] = {18000, 3600000};
    const hr_speculation *search = &learner->search;
    const size_t *most = search->found_by > search->level ? fruitful
                         : search->found_by               ? once_fruitful
                                                          : barren;
    return search->tries <= most[0] * learner->live.count && search->tries <= most[1];
}

hr_refutation hr_speculate_items(void *hypothesis, size_t budget)
{
    hr_learner *learner = hypothesis;
    for (hr_speculation *search = &learner->search;; search->level++, search->tries = 0) {
        if (learner->job->hints.full)
            return (hr_refutation){0};
        hr_speculator model = {.least = 1e-4, .most_tries = SIZE_MAX};
        for (size_t level = 0; level < search->level; level++)
            model.least /= 2;
        hr_pool *pool = hr_pool_new(NULL);
        model.prior = hr_estimate_prior(learner, pool, model.least / 4);
        hr_refutation found = hr_speculate(learner, speculate_items, &model);
        hr_pool_free(pool);
        search->tries += model.tries;
        search->found_by = found.counterexamples ? search->level + 1 : search->found_by;
        if (found.counterexamples || search->level + 1 >= budget || !goes_deeper(learner))
            return found;
    }
}
