/* SPDX-License-Identifier: MIT */
/* Guessing at attributes, texts and children that a rule has not been seen with. */
#include "infer/equivalence/guess.h"

enum {
    SHALLOW = 3,      /* below this depth, each level halves the odds */
    FEW_KEYWORDS = 4, /* more than so many share their odds */
    LOTTERY = 16      /* see wins_lottery */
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
    double odds;
};

static bool guess_item(hr_guesser *guesser, const struct opening *opening, const hr_node *item)
{
    return hr_guess_element(guesser,
                            hr_node_splice(guesser->pool, opening->element, opening->at, 0, item));
}

/* An attribute that is found in one rule is then tried in all. So those whose odds fall a little
 * short are each tried in some of the rules. */
static bool wins_lottery(const hr_guesser *guesser, const struct opening *opening, hr_chance chance)
{
    uint64_t ticket = hr_hash_mix(opening->element->hash, chance.item->hash) % LOTTERY;
    return opening->odds * chance.odds * LOTTERY >= guesser->least * (double)(ticket + 1);
}

static void guess_leaves(hr_guesser *guesser, const struct opening *opening,
                         const hr_chances *leaves)
{
    hr_map found = {0};
    for (size_t i = 0; i < leaves->count && hr_guesser_goes_on(guesser); i++) {
        const hr_node *item = leaves->at[i].item;
        if (opening->odds * leaves->at[i].odds * LOTTERY < guesser->least)
            break;
        if (!wins_lottery(guesser, opening, leaves->at[i]) ||
            hr_map_find(&found, hr_slot_key(item)) ||
            (item->name && (hr_draft_has_name(guesser->draft, item->kind, item->name) ||
                            hr_node_attribute(opening->element, item->name))))
            continue;
        if (guess_item(guesser, opening, item))
            hr_map_add(guesser->exam->scratch, &found, hr_slot_key(item));
    }
}

static void guess_child(hr_guesser *guesser, const struct opening *opening, const hr_name *name,
                        double odds)
{
    const hr_chances *lists[] = {hr_map_get(&guesser->odds->own_bodies, name->hash),
                                 &guesser->odds->bodies};
    for (size_t i = 0; i < HR_COUNT(lists); i++)
        for (size_t j = 0; lists[i] && j < lists[i]->count; j++) {
            hr_chance body = lists[i]->at[j];
            if (opening->odds * odds * body.odds < guesser->least)
                break;
            if (!hr_guesser_goes_on(guesser) ||
                guess_item(guesser, opening, hr_renamed(guesser->pool, body.item, name)))
                return;
        }
}

static void guess_children(hr_guesser *guesser, const struct opening *opening)
{
    if (opening->name) {
        guess_child(guesser, opening, opening->name, 1);
        return;
    }
    HR_EACH (i, &guesser->odds->names) {
        hr_chance name = guesser->odds->names.at[i];
        if (!hr_draft_has_name(guesser->draft, HR_NODE_ELEMENT, name.item->name))
            guess_child(guesser, opening, name.item->name, name.odds);
    }
}

/* Searches the opening, unless that has been done to the same depth. */
static void search(hr_guesser *guesser, struct opening opening)
{
    hr_draft *draft = guesser->draft;
    for (size_t depth = SHALLOW; depth < draft->place->depth; depth++)
        opening.odds /= 2;
    uint64_t key = hr_hash_mix(opening.element->hash, opening.at * 3 + opening.kind);
    key = hr_hash_mix(key, opening.name ? opening.name->hash : 0);
    key = hr_hash_mix(key, guesser->exam->learner->search.level);
    if (!hr_guesser_goes_on(guesser) || hr_map_find(&draft->guessed, key))
        return;
    size_t findings = guesser->findings;
    if (opening.kind == FOR_CHILD)
        guess_children(guesser, &opening);
    else
        guess_leaves(guesser, &opening,
                     opening.kind == FOR_TEXT ? &guesser->odds->texts : &guesser->odds->attributes);
    if (guesser->findings == findings)
        hr_map_add(draft->pool, &draft->guessed, key);
}

/* Elements with text seldom have children; those with nothing at all are there for a reason. */
static double odds_of_children(const hr_draft *draft)
{
    bool text = false;
    HR_EACH (i, &draft->sites) {
        if (draft->sites.at[i].kind == HR_SYMBOL)
            return 1;
        text |= draft->sites.at[i].kind != HR_ATTRIBUTE;
    }
    return text ? 0.02 : draft->sites.count ? 0.25 : 1;
}

static void search_element(hr_guesser *guesser, const hr_node *element, double odds)
{
    const hr_draft *draft = guesser->draft;
    double children = odds * odds_of_children(draft);
    search(guesser, (struct opening){element, 0, FOR_ATTRIBUTE, NULL, odds / 4});
    search(guesser, (struct opening){element, element->count, FOR_CHILD, NULL, children});
    if (element->count > element->attributes)
        search(guesser,
               (struct opening){element, element->attributes, FOR_CHILD, NULL, children / 4});
    else if (!hr_draft_slot(draft, &(hr_node){.kind = HR_NODE_TEXT}))
        search(guesser, (struct opening){element, element->count, FOR_TEXT, NULL, odds / 50});
}

/* What the element needs may have an alternative: for one item, or for all of its kind. */
static void search_alternatives(hr_guesser *guesser)
{
    hr_pool *pool = guesser->exam->scratch;
    const hr_node *base = guesser->base;
    size_t attributes = base->attributes, others = base->count - attributes;
    HR_EACH (at, base) {
        const hr_node *rest = hr_node_splice(pool, base, at, 1, NULL);
        search(guesser, at < attributes ? (struct opening){rest, 0, FOR_ATTRIBUTE, NULL, 0.125}
                                        : (struct opening){rest, at, FOR_CHILD, NULL, 0.25});
    }
    if (attributes > 1)
        search(guesser, (struct opening){hr_node_splice(pool, base, 0, attributes, NULL), 0,
                                         FOR_ATTRIBUTE, NULL, 0.125});
    if (others > 1)
        search(guesser, (struct opening){hr_node_splice(pool, base, attributes, others, NULL),
                                         attributes, FOR_CHILD, NULL, 0.25});
}

/* Another keyword, or none, may want another kind of the child that the element needs. */
static void search_branch(hr_guesser *guesser, const hr_node *element, const hr_node *attribute,
                          const char *keyword, double odds)
{
    element = hr_with_keyword(guesser->exam->scratch, element, attribute, keyword);
    if (element->count == element->attributes ||
        hr_hole_accepts(guesser->exam->learner, guesser->draft->place, element))
        return;
    for (size_t at = element->attributes; at < element->count; at++)
        if (element->items[at]->kind == HR_NODE_ELEMENT)
            search(guesser,
                   (struct opening){hr_node_splice(guesser->exam->scratch, element, at, 1, NULL),
                                    at, FOR_CHILD, element->items[at]->name, odds});
}

static double keyword_odds(size_t count)
{
    return count > FEW_KEYWORDS ? FEW_KEYWORDS / (2 * (double)count) : 0.5;
}

/* Each keyword of an attribute may open a branch of the rule. */
static void search_switch(hr_guesser *guesser, const hr_site *site)
{
    const hr_draft *draft = guesser->draft;
    const hr_node *element = site->binding->place.element, *attribute = hr_site_item(draft, site);
    bool decides =
        hr_node_attribute(guesser->base, attribute->name) || hr_site_decides(draft, site);
    double odds = (decides ? 1 : 0.03) * keyword_odds(site->letters.count);
    HR_EACH (i, &site->letters) {
        const char *keyword = draft->alphabet.at[site->letters.at[i]].node->text;
        search_element(guesser,
                       hr_with_keyword(guesser->exam->scratch, element, attribute, keyword), odds);
    }
    const hr_chances *others = hr_map_get(&guesser->odds->own_values, attribute->name->hash);
    search_branch(guesser, element, attribute, NULL, 0.25);
    for (size_t i = 0; others && i < others->count; i++)
        search_branch(guesser, element, attribute, others->at[i].item->text,
                      (decides ? 4 : 0.4) * others->at[i].odds);
}

/* A child that shares its rule with other places may have more to it here. */
static void search_shared(hr_guesser *guesser, const hr_site *site)
{
    const hr_hole *place = &site->binding->place, *home = site->binding->target->place;
    if (!guesser->exam->learner->polymorphic || home->outer == guesser->draft->place)
        return;
    const hr_node *rest =
        hr_node_splice(guesser->exam->scratch, place->element, place->at, 1, NULL);
    search(guesser, (struct opening){rest, place->at, FOR_CHILD, site->names.name, 0.02});
}

void hr_guess_items(hr_guesser *guesser)
{
    const hr_draft *draft = guesser->draft;
    search_element(guesser, guesser->base, 1);
    search_alternatives(guesser);
    HR_EACH (i, &draft->sites) {
        const hr_site *site = &draft->sites.at[i];
        if (site->kind == HR_ATTRIBUTE && site->names.name &&
            hr_value_is_enumeration(site->binding->value))
            search_switch(guesser, site);
        if (site->kind == HR_SYMBOL && site->names.name)
            search_shared(guesser, site);
    }
    HR_EACH (i, &guesser->odds->switches) {
        hr_chance other = guesser->odds->switches.at[i];
        search_branch(guesser, guesser->base, other.item, other.item->text, 2 * other.odds);
    }
    hr_nodes variants = hr_keyword_variants(guesser->exam->scratch, draft);
    HR_EACH (i, &variants)
        if (hr_hole_accepts(guesser->exam->learner, draft->place, variants.at[i]))
            search_element(guesser, variants.at[i], keyword_odds(variants.count));
}
