/* SPDX-License-Identifier: MIT */
/* The subset construction, driven by the transitions: a tuple of subsets is looked at only if it
 * leads somewhere, so the work does not grow with the arity of sparse symbols. */
#include "automaton/timbuk.h"

/* A transition, and a place in it. */
typedef struct child_place {
    uint32_t transition, at;
} child_place;

typedef HR_VEC(child_place) child_places;

typedef struct subset_builder {
    hr_pool *pool;
    const hr_nta *nta;
    const char *label;
    hr_automaton *result;
    hr_layers subsets;    /* each as a layer of sorted states */
    child_places *places; /* by state */
    hr_ids *holders;      /* by state: the subsets that hold it, up to the newest being combined */
    size_t steps;
    /* The tuples that have the newest subset, and the states that each leads to. */
    hr_pool *round;
    hr_layers tuples;
    HR_VEC(hr_ids) targets;
} subset_builder;

static void check_growth(const subset_builder *builder, size_t count, size_t limit,
                         const char *what)
{
    if (count > limit)
        hr_raise_at(HR_ERR_LIMIT, builder->label, 0, 0,
                    "making the automaton deterministic takes more than the limit of %zu %s", limit,
                    what);
}

static void start_round(subset_builder *builder)
{
    hr_pool_clear(builder->round);
    builder->tuples = (hr_layers){.pool = builder->round};
    builder->targets.count = 0;
}

static void note_target(subset_builder *builder, hr_layer tuple, hr_state target)
{
    builder->steps += tuple.count;
    check_growth(builder, builder->steps, HR_MAX_SUBSET_STEPS, "steps");
    uint32_t id = hr_layers_add(&builder->tuples, tuple);
    if (id == builder->targets.count) {
        check_growth(builder, builder->result->layers.count + id + 1, HR_MAX_TRANSITIONS,
                     "transitions");
        HR_PUSH(builder->pool, &builder->targets, (hr_ids){0});
    }
    hr_ids_push(builder->round, &builder->targets.at[id], target);
}

static hr_state number_subset(subset_builder *builder, hr_ids *states)
{
    hr_ids_sort(states->at, states->count);
    uint32_t count = 0;
    bool final = false;
    HR_EACH (i, states) {
        final |= builder->nta->final.at[states->at[i]];
        if (count == 0 || states->at[count - 1] != states->at[i])
            states->at[count++] = states->at[i];
    }
    hr_state subset = hr_layers_add(&builder->subsets, (hr_layer){0, count, states->at});
    check_growth(builder, builder->subsets.count, HR_MAX_SUBSETS, "states");
    if (subset == builder->result->outputs.count)
        hr_ta_add_state(builder->result, final);
    return subset;
}

static void finish_round(subset_builder *builder)
{
    HR_EACH (id, &builder->tuples)
        hr_ta_set(builder->result, hr_layers_get(&builder->tuples, id),
                  number_subset(builder, &builder->targets.at[id]));
}

/* Notes the tuples that fit the transition and have the newest subset first at `place`. */
static void combine_at(subset_builder *builder, child_place place, hr_state newest)
{
    const hr_nta_transition *transition = &builder->nta->transitions.at[place.transition];
    const hr_layer *layer = &transition->layer;
    size_t from[HR_MAX_ARITY], to[HR_MAX_ARITY], digit[HR_MAX_ARITY];
    HR_EACH (i, layer) {
        const hr_ids *holders = &builder->holders[layer->children[i]];
        check_growth(builder, ++builder->steps, HR_MAX_SUBSET_STEPS, "steps");
        to[i] = holders->count;
        if (i < place.at && to[i] > 0 && holders->at[to[i] - 1] == newest)
            to[i]--;
        if (to[i] == 0)
            return;
        digit[i] = from[i] = i == place.at ? to[i] - 1 : 0;
    }
    hr_state tuple[HR_MAX_ARITY];
    for (size_t turned = 0; turned < layer->count;) {
        HR_EACH (i, layer)
            tuple[i] = builder->holders[layer->children[i]].at[digit[i]];
        note_target(builder, (hr_layer){layer->symbol, layer->count, tuple}, transition->target);
        for (turned = 0; turned < layer->count && ++digit[turned] == to[turned]; turned++)
            digit[turned] = from[turned];
    }
}

static void combine_subset(subset_builder *builder, hr_state newest)
{
    hr_layer subset = hr_layers_get(&builder->subsets, newest);
    HR_EACH (i, &subset)
        hr_ids_push(builder->pool, &builder->holders[subset.children[i]], newest);
    start_round(builder);
    HR_EACH (i, &subset) {
        const child_places *places = &builder->places[subset.children[i]];
        HR_EACH (j, places)
            combine_at(builder, places->at[j], newest);
    }
    finish_round(builder);
}

hr_automaton *hr_nta_determinise(hr_pool *pool, const hr_nta *nta, const char *label)
{
    hr_pool *scratch = hr_pool_new(pool);
    subset_builder builder = {.pool = scratch,
                              .nta = nta,
                              .label = label,
                              .result = hr_ta_new(pool, nta->shape),
                              .subsets = {.pool = scratch},
                              .places = HR_ARRAY(scratch, child_places, nta->final.count),
                              .holders = HR_ARRAY(scratch, hr_ids, nta->final.count),
                              .round = hr_pool_new(scratch)};
    start_round(&builder);
    HR_EACH (i, &nta->transitions) {
        const hr_nta_transition *transition = &nta->transitions.at[i];
        if (transition->layer.count == 0)
            note_target(&builder, transition->layer, transition->target);
        HR_EACH (at, &transition->layer)
            HR_PUSH(scratch, &builder.places[transition->layer.children[at]],
                    (child_place){(uint32_t)i, (uint32_t)at});
    }
    finish_round(&builder);
    HR_EACH (subset, &builder.subsets)
        combine_subset(&builder, (hr_state)subset);
    hr_pool_free(scratch);
    return builder.result;
}
