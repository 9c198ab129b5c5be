/* SPDX-License-Identifier: MIT */
#include "infer/equivalence/prior.h"

#include "infer/value/catalogue.h"

/* The counts that the priors are made from. */
struct census {
    hr_pool *pool;
    hr_prior *prior;
    double least;
    hr_distribution attribute_names; /* attributes with one value each */
    hr_distribution keywords, examples, plain;
    hr_distribution needs; /* children that cannot be empty */
    hr_map own_attributes; /* hr_distribution of attributes, by the hash of their element's name */
    hr_map own_elements;   /* hr_distribution of elements, by the same */
};

static void add_as(hr_pool *pool, hr_distribution *list, uint64_t key, const hr_node *item,
                   double prior)
{
    hr_slot *slot = hr_map_slot(pool, &list->index, key);
    if (!slot->number) {
        HR_PUSH(pool, list, (hr_weighted_item){item, 0});
        slot->number = list->count;
    }
    list->at[slot->number - 1].prior += prior;
}

static void add(hr_pool *pool, hr_distribution *list, const hr_node *item, double prior)
{
    add_as(pool, list, item->hash, item, prior);
}

static void add_text(hr_pool *pool, hr_distribution *list, const char *text, double prior)
{
    add(pool, list, hr_leaf(pool, HR_NODE_TEXT, NULL, text), prior);
}

static hr_distribution *list_for(hr_pool *pool, hr_map *map, const hr_name *name)
{
    hr_slot *slot = hr_map_slot(pool, map, name->hash);
    if (!slot->pointer)
        slot->pointer = HR_NEW(pool, hr_distribution);
    return slot->pointer;
}

static int compare_weights(const void *first, const void *second)
{
    const hr_weighted_item *a = first, *b = second;
    if (a->prior < b->prior || a->prior > b->prior)
        return a->prior < b->prior ? 1 : -1;
    return hr_compare_nodes((const void *)&a->item, (const void *)&b->item);
}

/* After this nothing may be added. */
static void rank(hr_distribution *list)
{
    hr_sort(list->at, list->count, sizeof *list->at, compare_weights);
}

/* Turns counts into priors. What is everywhere has been tried everywhere, so counts level off. */
static void normalise(hr_distribution *list)
{
    double sum = 0;
    HR_EACH (i, list) {
        list->at[i].prior /= list->at[i].prior + 8;
        sum += list->at[i].prior;
    }
    HR_EACH (i, list)
        list->at[i].prior /= sum;
    rank(list);
}

static void count_value(struct census *census, const hr_hypothesis_rule *rule, const hr_site *site)
{
    hr_pool *pool = census->pool;
    const hr_value *value = site->binding->value;
    const hr_name *name = site->names.name;
    bool listed = hr_value_is_enumeration(value);

    for (size_t i = 0; i < (listed ? site->letters.count : 1); i++) {
        const hr_node *item = rule->alphabet.at[site->letters.at[i]].node;
        const char *text = listed ? NULL : hr_value_example(pool, value);
        text = text ? text : item->text;
        add_text(pool, listed ? &census->keywords : &census->examples, text, 1);
        if (!name)
            continue;
        if (listed && hr_site_decides(rule, site))
            add(pool, &census->prior->switches, item, 1);
        /* A list's keywords share one count: a long list says little for each. */
        double share = listed ? 1 / (double)site->letters.count : 1;
        add_text(pool, list_for(pool, &census->prior->own_values, name), text, share);
        add_as(pool, &census->attribute_names, name->hash, item, share);
        add_as(pool, list_for(pool, &census->own_attributes, rule->name), name->hash, item, share);
    }
}

static void count_site(struct census *census, const hr_hypothesis_rule *rule, const hr_site *site)
{
    hr_pool *pool = census->pool;
    const hr_node *item = hr_site_item(rule, site);
    if (!site->binding || hr_is_unknown(item->name))
        return;
    if (rule->context)
        add(pool, list_for(pool, &census->own_elements, rule->name), site->binding->context.element,
            1);
    if (site->binding->value)
        count_value(census, rule, site);
    if (site->kind != HR_SYMBOL)
        return;
    add(pool, &census->prior->names, hr_element(pool, item->name, NULL, 0), 1);
    if (item->count)
        add(pool, &census->needs, hr_renamed(pool, item, census->prior->names.at[0].item->name), 1);
}

/* Adds the attribute, or text, with each value that it may have. */
static void add_values(const struct census *census, hr_distribution *out, const hr_node *item,
                       double prior)
{
    const hr_distribution *own =
        item->name ? hr_map_get(&census->prior->own_values, item->name->hash) : NULL;
    const hr_distribution *sources[] = {own, &census->plain, &census->keywords, &census->examples};
    static const double shares[] = {0.4, 0.25, 0.15, 0.2};
    for (size_t i = 0; i < HR_COUNT(sources); i++)
        for (size_t j = 0; sources[i] && j < sources[i]->count; j++) {
            double product = prior * shares[i] * sources[i]->at[j].prior;
            if (product < census->least)
                break;
            const hr_node *valued = hr_revalued(census->pool, item, sources[i]->at[j].item->text);
            if (valued)
                add(census->pool, out, valued, product);
        }
}

/* Adds elements that have an item of each list. */
static void add_pairs(const struct census *census, hr_distribution *out, const hr_name *name,
                      const hr_distribution *firsts, const hr_distribution *seconds, double prior)
{
    HR_EACH (i, firsts) {
        HR_EACH (j, seconds) {
            double product = prior * firsts->at[i].prior * seconds->at[j].prior;
            const hr_node *items[] = {firsts->at[i].item, seconds->at[j].item};
            if (product < census->least)
                break;
            if (!hr_name_equal(items[0]->name, items[1]->name))
                add(census->pool, out, hr_element(census->pool, name, items, 2), product);
        }
    }
}

/* Adds the element with one more item from the list. */
static void add_extended(const struct census *census, hr_distribution *out, const hr_node *element,
                         const hr_distribution *items, double prior)
{
    for (size_t i = 0; i < items->count && prior * items->at[i].prior >= census->least; i++)
        if (!hr_node_attribute(element, items->at[i].item->name))
            add(census->pool, out, hr_node_splice(census->pool, element, 0, 0, items->at[i].item),
                prior * items->at[i].prior);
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
    hr_prior *prior = census->prior;
    const hr_node *empty = prior->names.at[0].item;
    add(pool, &prior->bodies, empty, 0.15);
    add_extended(census, &prior->bodies, empty, &prior->texts, 0.1);
    add_extended(census, &prior->bodies, empty, &prior->attributes, 0.25);
    add_pairs(census, &prior->bodies, empty->name, &prior->attributes, &prior->attributes, 0.05);
    add_pairs(census, &prior->bodies, empty->name, &prior->attributes, &prior->texts, 0.02);
    HR_EACH (i, &census->needs) {
        const hr_node *body = hr_renamed(pool, census->needs.at[i].item, empty->name);
        add(pool, &prior->bodies, body, 0.05 * census->needs.at[i].prior);
        add(pool, &prior->bodies, with_plain_values(pool, body), 0.03 * census->needs.at[i].prior);
    }
    rank(&prior->bodies);
}

/* An element is likely to have in a new context some of what it has in the old ones. */
static void estimate_own_bodies(struct census *census, const hr_name *name)
{
    hr_pool *pool = census->pool;
    hr_distribution *names = list_for(pool, &census->own_attributes, name);
    hr_distribution *elements = list_for(pool, &census->own_elements, name);
    hr_distribution *bodies = list_for(pool, &census->prior->own_bodies, name), attributes = {0};
    normalise(names);
    normalise(elements);
    HR_EACH (i, names)
        add_values(census, &attributes, names->at[i].item, names->at[i].prior);
    rank(&attributes);
    HR_EACH (i, elements) {
        add(pool, bodies, elements->at[i].item, 0.1 * elements->at[i].prior);
        add_extended(census, bodies, elements->at[i].item, &census->prior->attributes,
                     0.1 * elements->at[i].prior);
    }
    add_extended(census, bodies, hr_element(pool, name, NULL, 0), &attributes, 0.15);
    add_pairs(census, bodies, name, &attributes, &attributes, 0.05);
    add_pairs(census, bodies, name, &attributes, &census->prior->attributes, 0.05);
    rank(bodies);
}

const hr_prior *hr_estimate_prior(const hr_learner *learner, hr_pool *pool, double least)
{
    static const char *const plain[] = {"1", "x", "/x", "yes", "true"};
    hr_prior *prior = HR_NEW(pool, hr_prior);
    struct census census = {.pool = pool, .prior = prior, .least = least};
    HR_EACH (i, &learner->live)
        HR_EACH (j, &learner->live.at[i]->sites)
            count_site(&census, learner->live.at[i], &learner->live.at[i]->sites.at[j]);
    hr_strings examples = hr_catalogue_built_in(pool).all.examples;

    HR_EACH (i, &examples)
        add_text(pool, &census.examples, examples.at[i], 1);
    for (size_t i = 0; i < HR_COUNT(plain); i++)
        add_text(pool, &census.plain, plain[i], 1 / (double)(i + 1));
    hr_distribution *counted[] = {&prior->switches, &prior->names,    &census.attribute_names,
                                  &census.keywords, &census.examples, &census.plain,
                                  &census.needs};
    for (size_t i = 0; i < HR_COUNT(counted); i++)
        normalise(counted[i]);

    HR_EACH (i, &census.attribute_names) {
        hr_weighted_item attribute = census.attribute_names.at[i];
        normalise(list_for(pool, &prior->own_values, attribute.item->name));
        add_values(&census, &prior->attributes, attribute.item, attribute.prior);
        HR_PUSH(pool, &prior->one_each, attribute.item);
    }
    add_values(&census, &prior->texts, census.plain.at[0].item, 1);
    rank(&prior->attributes);
    rank(&prior->texts);
    if (prior->names.count)
        estimate_bodies(&census);
    HR_EACH (i, &prior->names)
        estimate_own_bodies(&census, prior->names.at[i].item->name);
    return prior;
}
