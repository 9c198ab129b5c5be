/* SPDX-License-Identifier: MIT */
#include "infer/equivalence/odds.h"

#include "infer/value/forms.h"

/* The counts that the odds are made from. */
struct census {
    hr_pool *pool;
    hr_odds *odds;
    double least;
    hr_chances attribute_names; /* attributes with one value each */
    hr_chances keywords, examples, plain;
    hr_chances needs;      /* children that cannot be empty */
    hr_map own_attributes; /* hr_chances of attributes, by the hash of their element's name */
    hr_map own_elements;   /* hr_chances of elements, by the same */
};

static void add_as(hr_pool *pool, hr_chances *list, uint64_t key, const hr_node *item, double odds)
{
    hr_slot *slot = hr_map_slot(pool, &list->index, key);
    if (!slot->number) {
        HR_PUSH(pool, list, (hr_chance){item, 0});
        slot->number = list->count;
    }
    list->at[slot->number - 1].odds += odds;
}

static void add(hr_pool *pool, hr_chances *list, const hr_node *item, double odds)
{
    add_as(pool, list, item->hash, item, odds);
}

static void add_text(hr_pool *pool, hr_chances *list, const char *text, double odds)
{
    add(pool, list, hr_leaf(pool, HR_NODE_TEXT, NULL, text), odds);
}

static hr_chances *list_for(hr_pool *pool, hr_map *map, const hr_name *name)
{
    hr_slot *slot = hr_map_slot(pool, map, name->hash);
    if (!slot->pointer)
        slot->pointer = HR_NEW(pool, hr_chances);
    return slot->pointer;
}

static int compare_chances(const void *first, const void *second)
{
    const hr_chance *a = first, *b = second;
    if (a->odds < b->odds || a->odds > b->odds)
        return a->odds < b->odds ? 1 : -1;
    return hr_compare_nodes((const void *)&a->item, (const void *)&b->item);
}

/* After this nothing may be added. */
static void rank(hr_chances *list)
{
    hr_sort(list->at, list->count, sizeof *list->at, compare_chances);
}

/* Turns counts into odds. What is everywhere has been tried everywhere, so counts level off. */
static void normalise(hr_chances *list)
{
    double sum = 0;
    HR_EACH (i, list) {
        list->at[i].odds /= list->at[i].odds + 8;
        sum += list->at[i].odds;
    }
    HR_EACH (i, list)
        list->at[i].odds /= sum;
    rank(list);
}

static void count_value(struct census *census, const hr_draft *draft, const hr_site *site)
{
    hr_pool *pool = census->pool;
    const hr_value *value = site->binding->value;
    const hr_name *name = site->names.name;
    bool listed = hr_value_is_enumeration(value);
    if (!hr_map_find(&census->odds->class_sites, value->hash))
        hr_map_slot(pool, &census->odds->class_sites, value->hash)->constant = site;
    for (size_t i = 0; i < (listed ? site->letters.count : 1); i++) {
        const hr_node *item = draft->alphabet.at[site->letters.at[i]].node;
        const char *text = listed ? NULL : hr_value_example(pool, value);
        text = text ? text : item->text;
        add_text(pool, listed ? &census->keywords : &census->examples, text, 1);
        if (!name)
            continue;
        if (listed && hr_site_decides(draft, site))
            add(pool, &census->odds->switches, item, 1);
        /* A list's keywords share one count: a long list says little for each. */
        double share = listed ? 1 / (double)site->letters.count : 1;
        add_text(pool, list_for(pool, &census->odds->own_values, name), text, share);
        add_as(pool, &census->attribute_names, name->hash, item, share);
        add_as(pool, list_for(pool, &census->own_attributes, draft->name), name->hash, item, share);
    }
}

static void count_site(struct census *census, const hr_draft *draft, const hr_site *site)
{
    hr_pool *pool = census->pool;
    const hr_node *item = hr_site_item(draft, site);
    if (!site->binding || hr_is_unknown(item->name))
        return;
    if (draft->place)
        add(pool, list_for(pool, &census->own_elements, draft->name), site->binding->place.element,
            1);
    if (site->binding->value)
        count_value(census, draft, site);
    if (site->kind != HR_SYMBOL)
        return;
    add(pool, &census->odds->names, hr_element(pool, item->name, NULL, 0), 1);
    if (item->count)
        add(pool, &census->needs, hr_renamed(pool, item, census->odds->names.at[0].item->name), 1);
}

/* Adds the attribute, or text, with each value that it may have. */
static void add_values(const struct census *census, hr_chances *out, const hr_node *item,
                       double odds)
{
    const hr_chances *own =
        item->name ? hr_map_get(&census->odds->own_values, item->name->hash) : NULL;
    const hr_chances *sources[] = {own, &census->plain, &census->keywords, &census->examples};
    static const double shares[] = {0.4, 0.25, 0.15, 0.2};
    for (size_t i = 0; i < HR_COUNT(sources); i++)
        for (size_t j = 0; sources[i] && j < sources[i]->count; j++) {
            double product = odds * shares[i] * sources[i]->at[j].odds;
            if (product < census->least)
                break;
            const hr_node *valued = hr_revalued(census->pool, item, sources[i]->at[j].item->text);
            if (valued)
                add(census->pool, out, valued, product);
        }
}

/* Adds elements that have an item of each list. */
static void add_pairs(const struct census *census, hr_chances *out, const hr_name *name,
                      const hr_chances *firsts, const hr_chances *seconds, double odds)
{
    HR_EACH (i, firsts) {
        HR_EACH (j, seconds) {
            double product = odds * firsts->at[i].odds * seconds->at[j].odds;
            const hr_node *items[] = {firsts->at[i].item, seconds->at[j].item};
            if (product < census->least)
                break;
            if (!hr_name_equal(items[0]->name, items[1]->name))
                add(census->pool, out, hr_element(census->pool, name, items, 2), product);
        }
    }
}

/* Adds the element with one more item from the list. */
static void add_extended(const struct census *census, hr_chances *out, const hr_node *element,
                         const hr_chances *items, double odds)
{
    for (size_t i = 0; i < items->count && odds * items->at[i].odds >= census->least; i++)
        if (!hr_node_attribute(element, items->at[i].item->name))
            add(census->pool, out, hr_node_splice(census->pool, element, 0, 0, items->at[i].item),
                odds * items->at[i].odds);
}

static const hr_node *with_plain_values(hr_pool *pool, const hr_node *element)
{
    for (size_t i = 0; i < element->attributes; i++)
        element = hr_node_splice(pool, element, i, 1, hr_revalued(pool, element->items[i], "1"));
    return element;
}

static void estimate_bodies(struct census *census)
{
    hr_pool *pool = census->pool;
    hr_odds *odds = census->odds;
    const hr_node *empty = odds->names.at[0].item;
    add(pool, &odds->bodies, empty, 0.15);
    add_extended(census, &odds->bodies, empty, &odds->texts, 0.1);
    add_extended(census, &odds->bodies, empty, &odds->attributes, 0.25);
    add_pairs(census, &odds->bodies, empty->name, &odds->attributes, &odds->attributes, 0.05);
    add_pairs(census, &odds->bodies, empty->name, &odds->attributes, &odds->texts, 0.02);
    HR_EACH (i, &census->needs) {
        const hr_node *body = hr_renamed(pool, census->needs.at[i].item, empty->name);
        add(pool, &odds->bodies, body, 0.05 * census->needs.at[i].odds);
        add(pool, &odds->bodies, with_plain_values(pool, body), 0.03 * census->needs.at[i].odds);
    }
    rank(&odds->bodies);
}

/* An element is likely to have in a new place some of what it has in the old ones. */
static void estimate_own_bodies(struct census *census, const hr_name *name)
{
    hr_pool *pool = census->pool;
    hr_chances *names = list_for(pool, &census->own_attributes, name);
    hr_chances *elements = list_for(pool, &census->own_elements, name);
    hr_chances *bodies = list_for(pool, &census->odds->own_bodies, name), attributes = {0};
    normalise(names);
    normalise(elements);
    HR_EACH (i, names)
        add_values(census, &attributes, names->at[i].item, names->at[i].odds);
    rank(&attributes);
    HR_EACH (i, elements) {
        add(pool, bodies, elements->at[i].item, 0.1 * elements->at[i].odds);
        add_extended(census, bodies, elements->at[i].item, &census->odds->attributes,
                     0.1 * elements->at[i].odds);
    }
    add_extended(census, bodies, hr_element(pool, name, NULL, 0), &attributes, 0.15);
    add_pairs(census, bodies, name, &attributes, &attributes, 0.05);
    add_pairs(census, bodies, name, &attributes, &census->odds->attributes, 0.05);
    rank(bodies);
}

const hr_odds *hr_estimate_odds(const hr_learner *learner, hr_pool *pool, double least)
{
    static const char *const plain[] = {"1", "x", "/x", "yes", "true"};
    hr_odds *odds = HR_NEW(pool, hr_odds);
    struct census census = {.pool = pool, .odds = odds, .least = least};
    HR_EACH (i, &learner->live)
        HR_EACH (j, &learner->live.at[i]->sites)
            count_site(&census, learner->live.at[i], &learner->live.at[i]->sites.at[j]);
    hr_strings examples = {0};
    hr_catalogue_examples(pool, true, &examples);
    HR_EACH (i, &examples)
        add_text(pool, &census.examples, examples.at[i], 1);
    for (size_t i = 0; i < HR_COUNT(plain); i++)
        add_text(pool, &census.plain, plain[i], 1 / (double)(i + 1));
    hr_chances *counted[] = {&odds->switches,  &odds->names,     &census.attribute_names,
                             &census.keywords, &census.examples, &census.plain,
                             &census.needs};
    for (size_t i = 0; i < HR_COUNT(counted); i++)
        normalise(counted[i]);

    HR_EACH (i, &census.attribute_names) {
        hr_chance attribute = census.attribute_names.at[i];
        normalise(list_for(pool, &odds->own_values, attribute.item->name));
        add_values(&census, &odds->attributes, attribute.item, attribute.odds);
        HR_PUSH(pool, &odds->one_each, attribute.item);
    }
    add_values(&census, &odds->texts, census.plain.at[0].item, 1);
    rank(&odds->attributes);
    rank(&odds->texts);
    if (odds->names.count)
        estimate_bodies(&census);
    HR_EACH (i, &odds->names)
        estimate_own_bodies(&census, odds->names.at[i].item->name);
    return odds;
}
