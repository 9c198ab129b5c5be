/* SPDX-License-Identifier: MIT */
/* Rules that are written alike all the way down, by colour refinement (Kanellakis and Smolka's
 * naive method). A rule's colour is a hash of its content in which each child stands as its name
 * and its colour of the round before. Once a round splits no class, equal colours are a
 * bisimulation, so by induction on documents those rules have one language. */
#include "compare/comparison.h"

enum {
    MOST_ROUNDS = 2 * HR_MAX_TREE_DEPTH
};

struct painter {
    const hr_side *side;
    const uint64_t *colours; /* NULL to leave out what children and attributes hold */
    hr_pool *pool;
    hr_map *known;
};

static uint64_t value_colour(const struct painter *painter, size_t index)
{
    const hr_value *value = painter->side->values.at[index];
    return painter->colours ? hr_hash_mix(value->hash, hr_value_declared(value)->hash) : 0;
}

static uint64_t leaf_colour(const struct painter *painter, const hr_pattern *leaf)
{
    const hr_model *model = painter->side->model;
    if (leaf->kind == HR_SYMBOL)
        return hr_hash_mix(hr_name_class_hash(&model->rules.at[leaf->index].names),
                           painter->colours ? painter->colours[leaf->index] : 0);
    if (leaf->kind == HR_ATTRIBUTE)
        return hr_hash_mix(hr_name_class_hash(&model->attributes.at[leaf->index].names),
                           value_colour(painter, model->attributes.at[leaf->index].value));
    return leaf->kind == HR_VALUE ? value_colour(painter, leaf->index) : 0;
}

static uint64_t pattern_colour(const struct painter *painter, const hr_pattern *pattern)
{
    const hr_slot *known = hr_map_find(painter->known, pattern->id);
    if (known)
        return known->number;
    uint64_t parts = leaf_colour(painter, pattern);
    HR_EACH (i, pattern) {
        uint64_t part = pattern_colour(painter, pattern->parts[i]);
        parts = pattern->kind == HR_SEQUENCE ? hr_hash_mix(parts, part) : parts + part;
    }
    uint64_t colour =
        hr_hash_mix(hr_hash_mix(pattern->kind, (uint64_t)pattern->min << 32 | pattern->max), parts);
    hr_map_slot(painter->pool, painter->known, pattern->id)->number = colour;
    return colour;
}

static uint64_t body_colour(const struct painter *painter, hr_body body)
{
    return hr_hash_mix(pattern_colour(painter, body.pattern), body.refuses);
}

/* Adds the new colours to the set `seen`. */
static void refine(hr_side *side, hr_pool *scratch, hr_map *seen)
{
    size_t count = side->model->rules.count;
    struct painter painter = {side, hr_copy(scratch, side->colours, count, sizeof *side->colours),
                              scratch, &(hr_map){0}};
    for (size_t i = 0; i < count; i++) {
        side->colours[i] = hr_hash_mix(side->colours[i], body_colour(&painter, side->bodies[i]));
        hr_map_add(scratch, seen, side->colours[i]);
    }
}

/* An attribute that just one model ignores means something else in the same content. */
static bool ignore_the_same(const hr_comparison *comparison)
{
    HR_EACH (i, &comparison->a.refusals)
        if (!comparison->a.refusals.at[i])
            return false;
    const hr_model *a = comparison->a.model, *b = comparison->b.model;
    HR_EACH (i, &a->attributes) {
        const hr_name *name = a->attributes.at[i].names.name;
        if (name && hr_is_ignored(a, name) != hr_is_ignored(b, name))
            return false;
    }
    return true;
}

void hr_colour_rules(hr_comparison *comparison)
{
    hr_side *a = &comparison->a, *b = &comparison->b;
    if (!ignore_the_same(comparison))
        return;
    a->colours = HR_ARRAY(a->pool, uint64_t, a->model->rules.count + 1);
    b->colours = HR_ARRAY(b->pool, uint64_t, b->model->rules.count + 1);
    hr_pool *scratch = hr_pool_new(comparison->pool);
    bool stable = false;
    for (size_t round = 0, classes = 0;
         !stable && round < MOST_ROUNDS && !hr_comparison_is_stopped(comparison); round++) {
        hr_map seen = {0};
        refine(a, scratch, &seen);
        refine(b, scratch, &seen);
        stable = seen.count == classes;
        classes = seen.count;
        hr_pool_clear(scratch);
    }
    hr_pool_free(scratch);
    if (!stable)
        a->colours = b->colours = NULL;
}

static uint64_t final_colour(hr_side *side, hr_body body)
{
    return body_colour(&(struct painter){side, side->colours, side->pool, &side->pattern_colours},
                       body);
}

bool hr_are_alike(hr_comparison *comparison, hr_body own, hr_body other)
{
    return comparison->a.colours &&
           final_colour(&comparison->a, own) == final_colour(&comparison->b, other);
}

bool hr_has_twin(hr_comparison *comparison, const hr_inclusion_query *question)
{
    const uint64_t *own = comparison->a.colours, *other = comparison->b.colours;
    for (size_t i = 0; own && i < question->candidates.count; i++)
        if (own[question->subject] == other[question->candidates.at[i]])
            return true;
    return false;
}

uint64_t hr_outline_hash(hr_side *side, hr_body body)
{
    return body_colour(&(struct painter){side, NULL, side->pool, &side->outlines}, body);
}
