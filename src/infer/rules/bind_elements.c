/* SPDX-License-Identifier: MIT */
/* Giving each child site its rule: one whose place accepts the same content, or else a new one. */
#include "infer/rules/irregular.h"

enum {
    THOROUGH_PLACES = 6, /* of each name */
    DEEPEST_PLACE = 200
};

/* The first of the elements, from `done` on, that the two places judge differently. With a `sample`
 * above zero, only about that many are tried. */
static const hr_node *first_conflict(const hr_learner *learner, hr_pool *pool, const hr_site *site,
                                     const hr_draft *other, const hr_nodes *elements, size_t done,
                                     size_t sample)
{
    const hr_hole *place = &site->binding->place;

    hr_random random = {place->element->hash, 0};
    for (size_t i = done; i < elements->count; i++) {
        const hr_node *element = elements->at[i];
        if (sample && i > 0 && hr_random_below(&random, elements->count) >= sample)
            continue;
        if (hr_tells_apart(learner, pool, place, other, element))
            return element;
    }
    return NULL;
}

static hr_nodes nodes_of(hr_pool *pool, const hr_draft *draft, const hr_word *letters)
{
    hr_nodes nodes = {0};
    HR_EACH (i, letters)
        HR_PUSH(pool, &nodes, draft->alphabet.at[letters->at[i]].node);
    return nodes;
}

/* An element that shows that the site's place is not the other draft's, or NULL. */
static const hr_node *compare(const hr_learner *learner, hr_pool *pool, const hr_draft *draft,
                              const hr_site *site, const hr_kin *kin, const hr_draft *other)
{
    const hr_binding *binding = site->binding;
    if (other->place == &binding->place)
        return NULL;
    bool again = binding->target == other;
    hr_nodes mates =
        nodes_of(pool, draft, &hr_draft_slot(draft, hr_site_item(draft, site))->letters);
    size_t sample = binding->thorough || kin->drafts.count > 1 ? 0 : learner->polymorphic ? 24 : 2;
    const hr_node *conflict = first_conflict(learner, pool, site, other, &mates, 0, 0);
    if (!conflict)
        conflict = first_conflict(learner, pool, site, other, &kin->probes,
                                  again ? binding->probes_done : 0, 0);
    if (!conflict)
        conflict = first_conflict(learner, pool, site, other, &other->suite,
                                  again ? binding->suite_done : 0, sample);
    return conflict;
}

static uint64_t kin_key(const hr_site *site)
{
    hr_name_class names = hr_site_kin(site);
    return hr_name_class_hash(&names);
}

hr_kin *hr_kin_of(const hr_learner *learner, const hr_site *site)
{
    return hr_map_get(&learner->kin, kin_key(site));
}

static bool is_current(const hr_binding *binding, const hr_kin *kin)
{
    return binding->forced || (binding->target && binding->probes_done == kin->probes.count &&
                               binding->suite_done == binding->target->suite.count);
}

static void bind_site(const hr_learner *learner, hr_pool *pool, hr_draft *draft,
                      const hr_site *site)
{
    hr_binding *binding = site->binding;
    const hr_kin *kin = hr_kin_of(learner, site);
    if (is_current(binding, kin))
        return;
    hr_draft *found = binding->target;
    hr_nodes conflicts = {0};
    if (found && compare(learner, pool, draft, site, kin, found))
        found = NULL;
    for (size_t i = 0; !found && i < kin->drafts.count; i++) {
        const hr_node *conflict = compare(learner, pool, draft, site, kin, kin->drafts.at[i]);
        if (conflict)
            HR_PUSH(pool, &conflicts, conflict);
        else
            found = kin->drafts.at[i];
    }
    binding->target = found;
    binding->probes_done = kin->probes.count;
    binding->suite_done = found ? found->suite.count : 0;
    binding->conflicts.count = 0;
    for (size_t i = 0; !found && i < conflicts.count; i++)
        HR_PUSH(draft->pool, &binding->conflicts, conflicts.at[i]);
}

static void bind_draft(void *user, size_t index)
{
    const hr_learner *learner = user;
    hr_draft *draft = learner->live.at[index];
    hr_pool *pool = hr_pool_new(NULL);
    HR_EACH (i, &draft->sites) {
        if (draft->sites.at[i].kind == HR_SYMBOL)
            bind_site(learner, pool, draft, &draft->sites.at[i]);
        hr_pool_clear(pool);
    }
}

static void refresh_suite(void *user, size_t index)
{
    const hr_learner *learner = user;
    if (learner->live.at[index]->suite_stale)
        hr_extend_suite(learner, learner->live.at[index]);
}

/* Makes sure that each site's name has a kin. Returns whether any site needs comparing. */
static bool enrol_sites(hr_learner *learner)
{
    bool work = false;
    HR_EACH (i, &learner->live) {
        const hr_draft *draft = learner->live.at[i];
        HR_EACH (j, &draft->sites) {
            const hr_site *site = &draft->sites.at[j];
            if (site->kind != HR_SYMBOL)
                continue;
            hr_slot *slot = hr_map_slot(learner->pool, &learner->kin, kin_key(site));
            if (!slot->pointer)
                slot->pointer = HR_NEW(learner->pool, hr_kin);
            hr_kin *kin = slot->pointer;
            if (!site->binding->target && !site->binding->thorough)
                site->binding->thorough = kin->places++ < THOROUGH_PLACES;
            work |= !is_current(site->binding, kin);
        }
    }
    return work;
}

void hr_kin_add_probe(hr_pool *pool, hr_kin *kin, const hr_node *element)
{
    HR_EACH (i, &kin->probes)
        if (kin->probes.at[i]->hash == element->hash)
            return;
    HR_PUSH(pool, &kin->probes, hr_node_copy(pool, element));
}

/* Starts a rule for the site's place, if the name may have another. */
static void found_rule(hr_learner *learner, const hr_draft *draft, const hr_site *site, hr_kin *kin)
{
    hr_binding *binding = site->binding;
    const hr_hole *place = &binding->place;
    const hr_node *witness = place->element->items[place->at];
    if (kin->drafts.count &&
        (kin->drafts.count >= learner->effort.variants || place->depth > DEEPEST_PLACE ||
         !hr_hole_accepts(learner, place, witness))) {
        binding->forced = true;
        binding->target = kin->drafts.at[0];
        HR_EACH (i, &kin->drafts)
            if (hr_hole_accepts(learner, kin->drafts.at[i]->place, witness))
                binding->target = kin->drafts.at[i];
        return;
    }
    hr_nodes seeds = {0};
    HR_PUSH(learner->pool, &seeds, witness);
    HR_EACH (i, &site->letters)
        HR_PUSH(learner->pool, &seeds, draft->alphabet.at[site->letters.at[i]].node);
    HR_EACH (i, &binding->conflicts) {
        hr_kin_add_probe(learner->pool, kin, binding->conflicts.at[i]);
        HR_PUSH(learner->pool, &seeds, binding->conflicts.at[i]);
    }
    hr_name_class names = hr_site_kin(site);
    binding->target = hr_draft_start(learner->pool, learner->drafts.count, &names, place, &seeds);
    HR_PUSH(learner->pool, &learner->drafts, binding->target);
    HR_PUSH(learner->pool, &kin->drafts, binding->target);
    learner->polymorphic |= kin->drafts.count > 1;
}

bool hr_bind_elements(hr_learner *learner)
{
    hr_oracle_run(learner->job->oracle, learner->live.count, refresh_suite, learner);
    if (!enrol_sites(learner))
        return false;
    hr_oracle_run(learner->job->oracle, learner->live.count, bind_draft, learner);

    /* One new rule for each name: its other unbound places may turn out to share it. */
    size_t first_new = learner->drafts.count;
    HR_EACH (i, &learner->live) {
        const hr_draft *draft = learner->live.at[i];
        HR_EACH (j, &draft->sites) {
            const hr_site *site = &draft->sites.at[j];
            if (site->kind != HR_SYMBOL || site->binding->target)
                continue;
            hr_kin *kin = hr_kin_of(learner, site);
            if (!kin->drafts.count || kin->drafts.at[kin->drafts.count - 1]->index < first_new)
                found_rule(learner, draft, site, kin);
        }
    }
    return true;
}
