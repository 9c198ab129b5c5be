/* SPDX-License-Identifier: MIT */
/* Giving each child site its rule: one whose context accepts the same content, or else a new one.
 * This is Nerode's congruence on contexts, sampled: two share a rule until an element tells them
 * apart, so a name has no more rules than it needs. */
#include "infer/rules/irregular.h"

enum {
    THOROUGH_CONTEXTS = 6, /* of each name */
    DEEPEST_CONTEXT = 200
};

/* The first of the elements, from `done` on, that the two contexts judge differently. With a
 * `sample` above zero, only about that many are tried. */
static const hr_node *first_conflict(const hr_learner *learner, hr_pool *pool, const hr_site *site,
                                     const hr_hypothesis_rule *other, const hr_nodes *elements,
                                     size_t done, size_t sample)
{
    const hr_tree_context *context = &site->binding->context;

    hr_random random = {context->element->hash, 0};
    for (size_t i = done; i < elements->count; i++) {
        const hr_node *element = elements->at[i];
        if (sample && i > 0 && hr_random_below(&random, elements->count) >= sample)
            continue;
        if (hr_tells_apart(learner, pool, context, other, element))
            return element;
    }
    return NULL;
}

static hr_nodes nodes_of(hr_pool *pool, const hr_hypothesis_rule *rule, const hr_word *letters)
{
    hr_nodes nodes = {0};
    HR_EACH (i, letters)
        HR_PUSH(pool, &nodes, rule->alphabet.at[letters->at[i]].node);
    return nodes;
}

/* An element that shows that the site's context is not the other rule's, or NULL. */
static const hr_node *compare(const hr_learner *learner, hr_pool *pool,
                              const hr_hypothesis_rule *rule, const hr_site *site,
                              const hr_namesakes *namesakes, const hr_hypothesis_rule *other)
{
    const hr_site_binding *binding = site->binding;
    if (other->context == &binding->context)
        return NULL;
    bool again = binding->target == other;
    hr_nodes mates =
        nodes_of(pool, rule, &hr_hypothesis_slot(rule, hr_site_item(rule, site))->letters);
    size_t sample = binding->thorough || namesakes->rules.count > 1 ? 0
                    : learner->polymorphic                          ? 24
                                                                    : 2;
    const hr_node *conflict = first_conflict(learner, pool, site, other, &mates, 0, 0);
    if (!conflict)
        conflict = first_conflict(learner, pool, site, other, &namesakes->probes,
                                  again ? binding->probes_done : 0, 0);
    if (!conflict)
        conflict = first_conflict(learner, pool, site, other, &other->suite,
                                  again ? binding->suite_done : 0, sample);
    return conflict;
}

static uint64_t namesakes_key(const hr_site *site)
{
    hr_name_class names = hr_site_rule_names(site);
    return hr_name_class_hash(&names);
}

hr_namesakes *hr_namesakes_of(const hr_learner *learner, const hr_site *site)
{
    return hr_map_get(&learner->namesakes, namesakes_key(site));
}

static bool is_current(const hr_site_binding *binding, const hr_namesakes *namesakes)
{
    return binding->forced || (binding->target && binding->probes_done == namesakes->probes.count &&
                               binding->suite_done == binding->target->suite.count);
}

static void bind_site(const hr_learner *learner, hr_pool *pool, hr_hypothesis_rule *rule,
                      const hr_site *site)
{
    hr_site_binding *binding = site->binding;
    const hr_namesakes *namesakes = hr_namesakes_of(learner, site);
    if (is_current(binding, namesakes))
        return;
    hr_hypothesis_rule *found = binding->target;
    hr_nodes conflicts = {0};
    if (found && compare(learner, pool, rule, site, namesakes, found))
        found = NULL;
    for (size_t i = 0; !found && i < namesakes->rules.count; i++) {
        const hr_node *conflict =
            compare(learner, pool, rule, site, namesakes, namesakes->rules.at[i]);
        if (conflict)
            HR_PUSH(pool, &conflicts, conflict);
        else
            found = namesakes->rules.at[i];
    }
    binding->target = found;
    binding->probes_done = namesakes->probes.count;
    binding->suite_done = found ? found->suite.count : 0;
    binding->conflicts.count = 0;
    for (size_t i = 0; !found && i < conflicts.count; i++)
        HR_PUSH(rule->pool, &binding->conflicts, conflicts.at[i]);
}

static void bind_rule(void *user, size_t index)
{
    const hr_learner *learner = user;
    hr_hypothesis_rule *rule = learner->live.at[index];
    hr_pool *pool = hr_pool_new(NULL);
    HR_EACH (i, &rule->sites) {
        if (rule->sites.at[i].kind == HR_SYMBOL)
            bind_site(learner, pool, rule, &rule->sites.at[i]);
        hr_pool_clear(pool);
    }
}

static void refresh_suite(void *user, size_t index)
{
    const hr_learner *learner = user;
    if (learner->live.at[index]->suite_stale)
        hr_extend_suite(learner, learner->live.at[index]);
}

/* Makes sure that each site's name has its namesakes. Returns whether any site needs comparing. */
static bool enrol_sites(hr_learner *learner)
{
    bool work = false;
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            const hr_site *site = &rule->sites.at[j];
            if (site->kind != HR_SYMBOL)
                continue;
            hr_slot *slot = hr_map_slot(learner->pool, &learner->namesakes, namesakes_key(site));
            if (!slot->pointer)
                slot->pointer = HR_NEW(learner->pool, hr_namesakes);
            hr_namesakes *namesakes = slot->pointer;
            if (!site->binding->target && !site->binding->thorough)
                site->binding->thorough = namesakes->contexts++ < THOROUGH_CONTEXTS;
            work |= !is_current(site->binding, namesakes);
        }
    }
    return work;
}

void hr_namesakes_add_probe(hr_pool *pool, hr_namesakes *namesakes, const hr_node *element)
{
    HR_EACH (i, &namesakes->probes)
        if (namesakes->probes.at[i]->hash == element->hash)
            return;
    HR_PUSH(pool, &namesakes->probes, hr_node_copy(pool, element));
}

/* Starts a rule for the site's context, if the name may have another. */
static void found_rule(hr_learner *learner, const hr_hypothesis_rule *rule, const hr_site *site,
                       hr_namesakes *namesakes)
{
    hr_site_binding *binding = site->binding;
    const hr_tree_context *context = &binding->context;
    const hr_node *witness = context->element->items[context->at];
    if (namesakes->rules.count &&
        (namesakes->rules.count >= learner->effort->rules_per_name ||
         context->depth > DEEPEST_CONTEXT || !hr_accepted_in(learner, context, witness))) {
        binding->forced = true;
        binding->target = namesakes->rules.at[0];
        HR_EACH (i, &namesakes->rules)
            if (hr_accepted_in(learner, namesakes->rules.at[i]->context, witness))
                binding->target = namesakes->rules.at[i];
        return;
    }
    hr_nodes seeds = {0};
    HR_PUSH(learner->pool, &seeds, witness);
    HR_EACH (i, &site->letters)
        HR_PUSH(learner->pool, &seeds, rule->alphabet.at[site->letters.at[i]].node);
    HR_EACH (i, &binding->conflicts) {
        hr_namesakes_add_probe(learner->pool, namesakes, binding->conflicts.at[i]);
        HR_PUSH(learner->pool, &seeds, binding->conflicts.at[i]);
    }
    hr_name_class names = hr_site_rule_names(site);
    binding->target =
        hr_hypothesis_start(learner->pool, learner->rules.count, &names, context, &seeds);
    HR_PUSH(learner->pool, &learner->rules, binding->target);
    HR_PUSH(learner->pool, &namesakes->rules, binding->target);
    learner->polymorphic |= namesakes->rules.count > 1;
}

bool hr_bind_elements(hr_learner *learner)
{
    hr_oracle_run(learner->job->oracle, learner->live.count, refresh_suite, learner);
    if (!enrol_sites(learner))
        return false;
    hr_oracle_run(learner->job->oracle, learner->live.count, bind_rule, learner);

    /* One new rule for each name: its other unbound contexts may turn out to share it. */
    size_t first_new = learner->rules.count;
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            const hr_site *site = &rule->sites.at[j];
            if (site->kind != HR_SYMBOL || site->binding->target)
                continue;
            hr_namesakes *namesakes = hr_namesakes_of(learner, site);
            if (!namesakes->rules.count ||
                namesakes->rules.at[namesakes->rules.count - 1]->index < first_new)
                found_rule(learner, rule, site, namesakes);
        }
    }
    return true;
}
