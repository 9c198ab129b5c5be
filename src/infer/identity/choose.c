/* SPDX-License-Identifier: MIT */
/* Which places are worth their queries. */
#include "infer/identity/study.h"

enum {
    /* Every attribute of every element is examined under one parent at least, and under more
     * while this many places are not exceeded. */
    PLACES_FAST = 12000,
    /* In all, for a teacher whose every answer is dear. */
    PLACES_SLOW = 48
};

const hr_node *hr_id_embed(const hr_identity *identity, hr_pool *pool, const hr_id_edge *edge,
                           const hr_node *root)
{
    const hr_flat *host = hr_flat_new(pool, edge->child.root);
    const hr_node *larger = hr_flat_replace(pool, host, edge->child.index, root);
    if (hr_oracle_accepts(identity->oracle, larger))
        return larger;

    /* The two documents may happen to use the same key value. */
    const hr_flat *guest = hr_flat_new(pool, root);
    hr_strings used = {0};
    HR_EACH (v, &guest->values)
        HR_PUSH(pool, &used, guest->values.at[v].text);
    const char **texts = hr_flat_texts(pool, host);
    HR_EACH (v, &host->values) {
        const char *text = host->values.at[v].text;
        if (!*text || !hr_strings_contain(&used, text))
            continue;
        for (hr_id_style style = 0; !texts[v] && style < HR_ID_STYLES; style++)
            texts[v] = hr_id_unused_variant(pool, text, style, &used);
    }
    host = hr_flat_new(pool, hr_flat_rewrite(pool, host, 0, texts));
    larger = hr_flat_replace(pool, host, edge->child.index, root);
    return hr_oracle_accepts(identity->oracle, larger) ? larger : NULL;
}

/* A root cannot be copied, and under some parents neither can other elements. So an element that
 * was seen with a value is tried under the other parents that it is known to have. */
static void show_inside(hr_id_study *study, const hr_id_place *place, size_t wanted)
{
    const hr_id_edge *first = hr_map_get(&study->parents, place->field.element->hash);
    if (!first || (place->field.parent && !first->next))
        return;
    const hr_flat *source = hr_flat_new(study->pool, place->shown.root);
    const hr_node *leaf = source->values.at[place->shown.index].leaf;
    const hr_node *root = source->elements.at[source->values.at[place->shown.index].element].node;
    for (const hr_id_edge *edge = first; edge && leaf && wanted > 0; edge = edge->next) {
        uint64_t hash = hr_id_field_hash(edge->parent, root->name, place->field.attribute);
        if (hr_map_find(&study->identity->place_index, hash))
            continue;
        wanted--;
        const hr_node *larger = hr_id_embed(study->identity, study->pool, edge, root);
        if (!larger)
            continue;
        const hr_flat *flat = hr_flat_new(study->pool, larger);
        size_t value = hr_flat_find(flat, leaf);
        hr_id_place *inner = hr_id_place_of(study->identity, flat, value);
        inner->shown = (hr_id_site){larger, value};
        inner->lone = place->lone;
    }
}

static void show_under_more_parents(hr_id_study *study, size_t allowance)
{
    hr_identity *identity = study->identity;
    size_t share = identity->spots.count ? allowance / identity->spots.count : 0;
    size_t wanted = identity->fast && share > 1 ? share : 1;
    for (size_t i = 0, count = identity->places.count; i < count; i++) {
        const hr_id_place *place = identity->places.at[i];
        size_t inside = place->spot->places.count - !place->field.parent;
        if (place->shown.root && !place->examined && !place->repeats && inside < wanted)
            show_inside(study, place, wanted - inside);
    }
}

/* The spot's next place to examine. One at the root comes last, as it cannot be copied. */
static hr_id_place *next_place(const hr_id_spot *spot, const hr_map *chosen)
{
    hr_id_place *best = NULL;
    HR_EACH (i, &spot->places) {
        hr_id_place *place = spot->places.at[i];
        if (place->examined || !place->shown.root || (place->repeats && place->lone) ||
            hr_map_find(chosen, (uintptr_t)place))
            continue;
        if (!best || (place->field.parent &&
                      (!best->field.parent || place->shown.root->size < best->shown.root->size)))
            best = place;
    }
    return best;
}

/* Attributes are likelier keys than text, and so are places with many different values. */
static size_t promise(const hr_id_place *place)
{
    return place->spot->seen.count + (place->field.attribute ? 100 : 0) + (place->lone ? 0 : 10);
}

static int compare_promise(const void *a, const void *b)
{
    const hr_id_place *first = *(hr_id_place *const *)a, *second = *(hr_id_place *const *)b;
    if (promise(first) != promise(second))
        return promise(first) > promise(second) ? -1 : 1;
    int order = hr_name_compare(first->field.element, second->field.element);
    return order || !first->field.attribute
               ? order
               : hr_name_compare(first->field.attribute, second->field.attribute);
}

/* Takes one place of each spot, then a second, and so on while the allowance lasts. */
hr_id_places hr_id_choose(hr_id_study *study)
{
    hr_identity *identity = study->identity;
    size_t allowance = identity->fast ? PLACES_FAST : PLACES_SLOW;
    show_under_more_parents(study, allowance);
    hr_id_places places = {0}, round = {0};
    hr_map chosen = {0};
    size_t turn = 0;
    for (bool more = true; more && (turn == 0 || identity->examined < allowance); turn++) {
        more = false;
        round.count = 0;
        HR_EACH (i, &identity->spots) {
            hr_id_place *place = next_place(identity->spots.at[i], &chosen);
            more |= place != NULL;
            if (place && place->spot->examined <= turn)
                HR_PUSH(study->pool, &round, place);
        }
        hr_sort(round.at, round.count, sizeof *round.at, compare_promise);
        HR_EACH (i, &round) {
            if (identity->examined >= allowance && (turn > 0 || !identity->fast))
                break;
            HR_PUSH(study->pool, &places, round.at[i]);
            hr_map_add(study->pool, &chosen, (uintptr_t)round.at[i]);
            round.at[i]->spot->examined++;
            identity->examined++;
        }
    }
    return places;
}
