/* SPDX-License-Identifier: MIT */
/* Guessing at children from their relatives: the parent's name, and the siblings. */
#include "infer/equivalence/guess.h"

enum {
    MOST_PAIRS = 30000, /* of attributes, for the members of a list */
    MOST_VARIANTS = 16,
    VARIANT_DEPTH = 2
};

static hr_nodes keyword_variants(hr_pool *pool, const hr_draft *draft, size_t depth);

/* What may stand at the site, with each keyword in it. */
static hr_nodes site_variants(hr_pool *pool, const hr_draft *draft, const hr_site *site,
                              size_t depth)
{
    hr_nodes items = {0};
    if (site->kind == HR_SYMBOL)
        return site->names.name && depth > 0
                   ? keyword_variants(pool, site->binding->target, depth - 1)
                   : items;
    if (site->binding && hr_value_is_enumeration(site->binding->value))
        HR_EACH (i, &site->letters)
            HR_PUSH(pool, &items, draft->alphabet.at[site->letters.at[i]].node);
    return items;
}

static hr_nodes keyword_variants(hr_pool *pool, const hr_draft *draft, size_t depth)
{
    const hr_node *base = hr_draft_smallest(draft, pool, HR_ANY_LEAF);
    hr_nodes variants = {0};
    HR_EACH (at, base)
        HR_EACH (i, &draft->sites) {
            const hr_site *site = &draft->sites.at[i];
            if (hr_slot_key(hr_site_item(draft, site)) != hr_slot_key(base->items[at]))
                continue;
            hr_nodes items = site_variants(pool, draft, site, depth);
            for (size_t j = 0; j < items.count && variants.count < MOST_VARIANTS; j++)
                HR_PUSH(pool, &variants, hr_node_splice(pool, base, at, 1, items.at[j]));
        }
    hr_nodes_sort(&variants);
    return variants;
}

hr_nodes hr_keyword_variants(hr_pool *pool, const hr_draft *draft)
{
    return keyword_variants(pool, draft, VARIANT_DEPTH);
}

/* A keyword inside a child may decide which siblings go with it, and on which side. */
static void guess_company(hr_guesser *guesser, const hr_site *site)
{
    const hr_draft *draft = guesser->draft;
    const hr_hole *place = &site->binding->place;
    hr_pool *pool = guesser->exam->scratch;
    hr_nodes variants = hr_keyword_variants(pool, site->binding->target);
    HR_EACH (i, &variants) {
        const hr_node *element = hr_node_splice(pool, place->element, place->at, 1, variants.at[i]);
        HR_EACH (j, &draft->sites) {
            const hr_node *sibling = hr_site_item(draft, &draft->sites.at[j]);
            for (size_t side = 0; side < 2 && sibling->kind == HR_NODE_ELEMENT; side++)
                if (hr_guesser_goes_on(guesser))
                    hr_guess_element(guesser, hr_node_splice(guesser->pool, element,
                                                             place->at + side, 0, sibling));
        }
    }
}

/* A list is often named after its members, whose attributes may be any one or two. */
static void guess_members(hr_guesser *guesser, const hr_name *name)
{
    const hr_nodes *attributes = &guesser->odds->one_each;
    const hr_node *base = guesser->base;
    size_t length = strlen(name->local), whole = strlen(guesser->draft->name->local), tried = 0;
    if (whole <= length || whole > length + 4 ||
        strncmp(guesser->draft->name->local, name->local, length) != 0)
        return;
    HR_EACH (a, attributes)
        for (size_t b = 0; b <= a; b++) {
            const hr_node *items[] = {attributes->at[a], attributes->at[b]};
            const hr_node *member = hr_element(guesser->pool, name, items, a == b ? 1 : 2);
            if (tried++ == MOST_PAIRS || !hr_guesser_goes_on(guesser) ||
                hr_guess_element(guesser,
                                 hr_node_splice(guesser->pool, base, base->count, 0, member)))
                return;
        }
}

/* A child of another known name may need what one of the draft's own children needs. */
static void guess_renamed_siblings(hr_guesser *guesser, const hr_name *name)
{
    const hr_draft *draft = guesser->draft;
    for (size_t i = 0; i < draft->sites.count && hr_guesser_goes_on(guesser); i++) {
        const hr_node *sibling = hr_site_item(draft, &draft->sites.at[i]);
        const hr_hole *place = sibling->count ? &draft->sites.at[i].binding->place : NULL;
        if (place)
            hr_guess_element(guesser, hr_node_splice(guesser->pool, place->element, place->at, 1,
                                                     hr_renamed(guesser->pool, sibling, name)));
    }
}

void hr_guess_relatives(hr_guesser *guesser)
{
    const hr_draft *draft = guesser->draft;
    HR_EACH (i, &guesser->odds->names) {
        const hr_name *name = guesser->odds->names.at[i].item->name;
        if (hr_draft_has_name(draft, HR_NODE_ELEMENT, name))
            continue;
        guess_members(guesser, name);
        guess_renamed_siblings(guesser, name);
    }
    for (size_t i = 0; guesser->exam->learner->polymorphic && i < draft->sites.count; i++)
        if (draft->sites.at[i].kind == HR_SYMBOL && draft->sites.at[i].names.name)
            guess_company(guesser, &draft->sites.at[i]);
}
