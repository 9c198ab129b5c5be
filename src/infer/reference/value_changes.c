/* SPDX-License-Identifier: MIT */
/* Giving sites other classes. Where all the sites of a class, or of an attribute, change alike,
 * that itself is changed, so that the schema's types and groups still share it. */
#include "infer/reference/conformance.h"

struct change {
    hr_subject_content subject;
    const hr_pattern *leaf;
    size_t class;
    const hr_value *value; /* NULL if it stays */
};

struct tour {
    hr_conformance *self;
    const hr_site_survey *survey;
    hr_pool *pool, *scratch;
    hr_subject_content subject;
    hr_map visited;
    HR_VEC(struct change) changes;
};

static void visit_leaf(void *user, const hr_pattern *leaf, const hr_route *route, uint64_t rest)
{
    struct tour *tour = user;
    hr_conformance *self = tour->self;
    if (rest > HR_MOST_GENERATED_NODES || !hr_leaf_is_testable(self->generator, leaf))
        return;
    size_t class = hr_leaf_value(self->model, leaf);
    const hr_value *value = self->model->values.at[class], *only = tour->survey->only;
    uint64_t key = hr_subject_key(tour->subject, only ? NULL : leaf);
    if ((only ? value->hash != only->hash : hr_value_is_any(value)) ||
        !hr_map_add(tour->pool, &tour->visited, hr_hash_mix(key, leaf->id)))
        return;
    hr_pool_clear(tour->scratch);
    hr_value_site site = hr_value_site_new(self, tour->scratch, tour->subject, leaf, route);
    if (!hr_value_site_member(&site))
        return;
    value = tour->survey->study(tour->survey->user, &site);
    HR_PUSH(tour->pool, &tour->changes, (struct change){tour->subject, leaf, class, value});
}

static bool visit_subject(void *user, hr_subject_content subject)
{
    struct tour *tour = user;
    tour->subject = subject;
    hr_each_route(&tour->self->generator->costing, hr_subject_pattern(tour->self, subject),
                  visit_leaf, tour);
    return true;
}

static const hr_value *departing(hr_pool *pool, const hr_value *old, const hr_value *value)
{
    hr_value_notes notes = old->notes;
    notes.declared = hr_value_declared(old);
    return hr_value_noted(pool, value, &notes);
}

/* Notes in `votes` what becomes of the key's sites: one class, or `mixed`. */
static void vote(hr_pool *pool, hr_map *votes, uint64_t key, const hr_value *value)
{
    hr_slot *slot = hr_map_slot(pool, votes, key);
    uint64_t mixed = 1, own = value ? value->hash | 2 : mixed;
    slot->number = !slot->number || slot->number == own ? own : mixed;
}

static bool is_unanimous(const hr_map *votes, uint64_t key)
{
    return hr_map_find(votes, key)->number != 1;
}

/* The class of a fixed value follows from its type's, so no change to it would last. */
static bool is_derived(const hr_model *model, const struct change *change)
{
    return change->leaf->kind == HR_VALUE && model->rules.at[change->subject.rule].typing.fixed;
}

static void replace_class(hr_model *model, size_t index, const hr_value *value)
{
    hr_map_slot(model->pool, &model->value_index, model->values.at[index]->full_hash)->number = 0;
    hr_map_slot(model->pool, &model->value_index, value->full_hash)->number = index + 1;
    model->values.at[index] = hr_value_copy(model->pool, value);
}

static size_t apply(struct tour *tour)
{
    hr_model *model = tour->self->model;
    hr_map classes = {0}, leaves = {0}, done = {0};
    HR_EACH (i, &tour->changes) {
        const struct change *change = &tour->changes.at[i];
        vote(tour->pool, &classes, change->class, is_derived(model, change) ? NULL : change->value);
        vote(tour->pool, &leaves, change->leaf->id, change->value);
    }
    size_t count = 0;
    HR_EACH (i, &tour->changes) {
        const struct change *change = &tour->changes.at[i];
        const hr_pattern *leaf = change->leaf;
        count += change->value != NULL;
        bool whole = is_unanimous(&classes, change->class);
        if (!change->value || (whole && !hr_map_add(tour->pool, &done, change->class)))
            continue;
        const hr_value *value =
            departing(tour->pool, model->values.at[change->class], change->value);
        model->attribute_index = model->typing_index = (hr_map){0};
        if (whole) {
            replace_class(model, change->class, value);
        } else if (leaf->kind == HR_ATTRIBUTE && is_unanimous(&leaves, leaf->id)) {
            model->attributes.at[leaf->index].value = (uint32_t)hr_model_add_value(model, value);
        } else {
            size_t index =
                leaf->kind == HR_VALUE
                    ? hr_model_add_value(model, value)
                    : hr_model_add_attribute_like(model, &model->attributes.at[leaf->index], value);
            hr_subject_set_leaf(tour->self, change->subject, leaf,
                                hr_pattern_leaf(model->patterns, leaf->kind, index));
        }
    }
    return count;
}

size_t hr_survey_sites(hr_conformance *self, const hr_site_survey *survey)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct tour tour = {.self = self, .survey = survey, .pool = pool, .scratch = hr_pool_new(pool)};
    hr_each_subject(self, visit_subject, &tour);
    size_t count = apply(&tour);
    hr_pool_free(pool);
    return count;
}
