/* SPDX-License-Identifier: MIT */
/* Guessing at attributes, texts and children that a rule has not been seen with. */
#include "infer/grammar/guess.h"

enum {
    SHALLOW = 3,       /* below this depth, each level halves the odds */
    FEW_KEYWORDS = 4,  /* more than so many share their odds */
    LOTTERY = 16,      /* see wins_lottery */
    MOST_PAIRS = 30000 /* of attributes, for the members of a list */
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

static bool has_name(const hr_draft *draft, hr_node_kind kind, const hr_name *name)
{
    return hr_draft_slot(draft, &(hr_node){.kind = kind, .name = name}) ||
           hr_draft_has_wildcard(draft, kind, name->uri);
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
            (item->name && (has_name(guesser->draft, item->kind, item->name) ||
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
        if (!has_name(guesser->draft, HR_NODE_ELEMENT, name.item->name))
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

/* Each keyword of an attribute may open a branch of the rule. */
static void search_switch(hr_guesser *guesser, const hr_site *site)
{
    const hr_draft *draft = guesser->draft;
    const hr_node *element = site->binding->place.element, *attribute = hr_site_item(draft, site);
    bool decides = hr_node_attribute(guesser->base, attribute->name) ||
                   hr_draft_slot(draft, attribute)->letters.count > site->letters.count;
    size_t count = site->letters.count;
    double odds = (decides ? 1 : 0.03) * (count > FEW_KEYWORDS ? FEW_KEYWORDS / (double)count : 1);
    HR_EACH (i, &site->letters) {
        const char *keyword = draft->alphabet.at[site->letters.at[i]].node->text;
        search_element(guesser,
                       hr_with_keyword(guesser->exam->scratch, element, attribute, keyword),
                       odds / 2);
    }
    const hr_chances *others = hr_map_get(&guesser->odds->own_values, attribute->name->hash);
    search_branch(guesser, element, attribute, NULL, 0.25);
    for (size_t i = 0; others && i < others->count; i++)
        search_branch(guesser, element, attribute, others->at[i].item->text,
                      (decides ? 1 : 0.1) * others->at[i].odds);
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
    }
}

/* A list is often named after its members, whose attributes may be any one or two. */
static void guess_members(hr_guesser *guesser, const hr_name *name)
{
    const hr_nodes *attributes = &guesser->odds->one_each;
    const struct opening end = {.element = guesser->base, .at = guesser->base->count};
    size_t length = strlen(name->local), whole = strlen(guesser->draft->name->local), tried = 0;
    if (whole <= length || whole > length + 4 ||
        strncmp(guesser->draft->name->local, name->local, length) != 0)
        return;
    HR_EACH (a, attributes)
        for (size_t b = 0; b <= a; b++) {
            const hr_node *items[] = {attributes->at[a], attributes->at[b]};
            if (tried++ == MOST_PAIRS || !hr_guesser_goes_on(guesser) ||
                guess_item(guesser, &end, hr_element(guesser->pool, name, items, a == b ? 1 : 2)))
                return;
        }
}

void hr_guess_relatives(hr_guesser *guesser)
{
    const hr_draft *draft = guesser->draft;
    HR_EACH (i, &guesser->odds->names) {
        const hr_name *name = guesser->odds->names.at[i].item->name;
        if (has_name(draft, HR_NODE_ELEMENT, name))
            continue;
        guess_members(guesser, name);
        for (size_t j = 0; j < draft->sites.count && hr_guesser_goes_on(guesser); j++) {
            const hr_node *sibling = hr_site_item(draft, &draft->sites.at[j]);
            const hr_hole *place = sibling->count ? &draft->sites.at[j].binding->place : NULL;
            if (place)
                hr_guess_element(guesser,
                                 hr_node_splice(guesser->pool, place->element, place->at, 1,
                                                hr_renamed(guesser->pool, sibling, name)));
        }
    }
}
