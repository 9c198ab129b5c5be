/* SPDX-License-Identifier: MIT */
/* Which rules of the two models may be tried for the same element, and the defaults that differ
 * between such rules. */
#include "compare/comparison.h"

#include <string.h>

static bool may_share_a_name(const hr_name_class *a, const hr_name_class *b)
{
    if (a->name && b->name)
        return hr_name_equal(a->name, b->name);
    if (a->name || b->name) {
        const hr_name *name = a->name ? a->name : b->name;
        return hr_name_class_has(a->name ? b : a, name->uri, name->local);
    }
    const hr_name_class *listed = a->others ? b : a, *other = a->others ? a : b;
    for (size_t i = 0; !listed->others && i < listed->uris.count; i++)
        if (hr_strings_contain(&other->uris, listed->uris.at[i]) != other->others)
            return true;
    return listed->others;
}

struct matching {
    hr_comparison *comparison;
    hr_pool *scratch;
    hr_map seen;
    hr_counterparts_list *children;
};

static uint64_t outline_of(hr_side *side, const hr_pattern *pattern)
{
    return hr_outline_hash(side, (hr_body){pattern, 0});
}

static void add_pair(const struct matching *job, const hr_pattern *own, const hr_pattern *other)
{
    HR_PUSH(job->comparison->pool, job->children,
            (hr_counterparts){{own->index, other->index}, NULL});
}

/* In contents with one outline, a child is matched at the same position in both. */
static void match_by_position(struct matching *job, const hr_pattern *own, const hr_pattern *other)
{
    hr_map index = {0};
    if (!hr_map_add(job->scratch, &job->seen, (uint64_t)own->id << 32 | other->id))
        return;
    if (own->kind == HR_SYMBOL)
        add_pair(job, own, other);
    bool ordered = own->kind == HR_SEQUENCE || own->kind == HR_REPEAT;
    for (size_t i = 0; !ordered && i < other->count; i++)
        hr_file_pattern(job->scratch, &index, outline_of(&job->comparison->b, other->parts[i]),
                        other->parts[i]);
    HR_EACH (i, own) {
        const hr_pattern_list *like =
            hr_map_get(&index, outline_of(&job->comparison->a, own->parts[i]));
        if (ordered)
            match_by_position(job, own->parts[i], other->parts[i]);
        for (size_t j = 0; like && j < like->count; j++)
            match_by_position(job, own->parts[i], like->at[j]);
    }
}

static void add_namesakes(const struct matching *job, const hr_pattern *own,
                          const hr_pattern_list *others)
{
    const hr_model *a = job->comparison->a.model, *b = job->comparison->b.model;
    for (size_t i = 0; others && i < others->count; i++)
        if (others->at[i]->kind == HR_SYMBOL &&
            may_share_a_name(&a->rules.at[own->index].names,
                             &b->rules.at[others->at[i]->index].names))
            add_pair(job, own, others->at[i]);
}

static void match_by_name(struct matching *job, const hr_pattern *own, const hr_pattern *other)
{
    hr_comparison *comparison = job->comparison;
    const hr_pattern_list *leaves = hr_side_leaves(&comparison->a, own);
    const hr_pattern_list *others = hr_side_leaves(&comparison->b, other);
    hr_map index = {0}; /* wildcards are under 0 */
    HR_EACH (i, others) {
        if (others->at[i]->kind != HR_SYMBOL)
            continue;
        const hr_name *name = comparison->b.model->rules.at[others->at[i]->index].names.name;
        hr_file_pattern(job->scratch, &index, name ? name->hash : 0, others->at[i]);
    }
    HR_EACH (i, leaves) {
        if (leaves->at[i]->kind != HR_SYMBOL)
            continue;
        const hr_name *name = comparison->a.model->rules.at[leaves->at[i]->index].names.name;
        add_namesakes(job, leaves->at[i], name ? hr_map_get(&index, name->hash) : others);
        add_namesakes(job, leaves->at[i], name ? hr_map_get(&index, 0) : NULL);
    }
}

void hr_add_child_counterparts(hr_comparison *comparison, const hr_case *one,
                               hr_counterparts_list *children)
{
    struct matching job = {
        .comparison = comparison, .scratch = hr_pool_new(comparison->pool), .children = children};
    HR_EACH (i, &one->others) {
        const hr_pattern *own = one->own.pattern, *other = one->others.at[i].pattern;
        if (outline_of(&comparison->a, own) == outline_of(&comparison->b, other))
            match_by_position(&job, own, other);
        else
            match_by_name(&job, own, other);
    }
    hr_pool_free(job.scratch);
}

const hr_cases *hr_counterpart_cases(hr_comparison *comparison, hr_counterparts pair)
{
    uint32_t candidate = (uint32_t)pair.rules[1];
    return hr_cases_of(comparison, &(hr_inclusion_query){.kind = HR_ITEM_ELEMENT,
                                                         .subject = (uint32_t)pair.rules[0],
                                                         .candidates = {&candidate, 1, 1}});
}

const hr_counterparts_list *hr_all_counterparts(hr_comparison *comparison)
{
    hr_pool *pool = comparison->pool;
    if (comparison->counterparts)
        return comparison->counterparts;
    hr_counterparts_list *all = comparison->counterparts = HR_NEW(pool, hr_counterparts_list);
    hr_counterparts_list children = {0};
    hr_map pairs = {0}, seen = {0};
    for (size_t next = 0; next <= all->count && !hr_comparison_is_stopped(comparison); next++) {
        const hr_cases *cases = next ? hr_counterpart_cases(comparison, all->at[next - 1])
                                     : hr_cases_of(comparison, NULL);
        children.count = 0;
        HR_EACH (i, cases)
            if (hr_map_add(pool, &seen, cases->at[i].hash))
                hr_add_child_counterparts(comparison, &cases->at[i], &children);
        HR_EACH (i, &children)
            if (hr_map_add(pool, &pairs,
                           (uint64_t)children.at[i].rules[0] << 32 | children.at[i].rules[1]))
                HR_PUSH(pool, all, children.at[i]);
    }
    return all;
}

static void note_default(hr_pool *pool, hr_default_changes *changes, hr_default_change change)
{
    const char *own = change.values[0], *other = change.values[1];
    if (own == other || (own && other && strcmp(own, other) == 0))
        return;
    change.where.type = change.where.type ? hr_strdup(pool, change.where.type) : NULL;
    HR_PUSH(pool, changes, change);
}

static void compare_attributes(hr_comparison *comparison, hr_counterparts where, const hr_case *one,
                               hr_default_changes *changes)
{
    const hr_pattern_list *own = hr_side_leaves(&comparison->a, one->own.pattern);
    const hr_pattern_list *other = hr_side_leaves(&comparison->b, one->others.at[0].pattern);
    where.type = one->marker ? one->marker->text : NULL;
    HR_EACH (i, own) {
        if (own->at[i]->kind != HR_ATTRIBUTE)
            continue;
        const hr_attribute *x = &comparison->a.model->attributes.at[own->at[i]->index];
        if (!x->names.name || hr_needs_attribute(&comparison->a, one->own.pattern, x->names.name) ||
            hr_needs_attribute(&comparison->b, one->others.at[0].pattern, x->names.name))
            continue;
        HR_EACH (j, other) {
            const hr_attribute *y = other->at[j]->kind == HR_ATTRIBUTE
                                        ? &comparison->b.model->attributes.at[other->at[j]->index]
                                        : NULL;
            if (y && hr_name_equal(x->names.name, y->names.name))
                note_default(comparison->result_pool, changes,
                             (hr_default_change){
                                 where, x->names.name, {x->default_value, y->default_value}});
        }
    }
}

bool hr_needs_attribute(const hr_side *side, const hr_pattern *pattern, const hr_name *name)
{
    if (pattern->kind == HR_ATTRIBUTE)
        return hr_name_equal(side->model->attributes.at[pattern->index].names.name, name);
    if (pattern->nullable || !pattern->has_attributes)
        return false;
    bool choice = pattern->kind == HR_CHOICE;
    HR_EACH (i, pattern)
        if (hr_needs_attribute(side, pattern->parts[i], name) != choice)
            return !choice;
    return choice;
}

static bool has_defaults(const hr_model *model)
{
    HR_EACH (i, &model->attributes)
        if (model->attributes.at[i].default_value)
            return true;
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].typing.default_value)
            return true;
    return false;
}

hr_default_changes hr_changed_defaults(hr_pool *pool, const hr_model *a, const hr_model *b)
{
    hr_default_changes changes = {0};
    if (!has_defaults(a) && !has_defaults(b))
        return changes;
    hr_comparison comparison = {.pool = hr_pool_new(pool), .result_pool = pool};
    hr_prepare_sides(&comparison, a, b);
    const hr_counterparts_list *pairs = hr_all_counterparts(&comparison);
    hr_map seen = {0};
    HR_EACH (i, pairs) {
        hr_counterparts pair = pairs->at[i];
        const hr_rule *x = &a->rules.at[pair.rules[0]], *y = &b->rules.at[pair.rules[1]];
        if (!x->names.name || !y->names.name)
            continue;
        note_default(
            pool, &changes,
            (hr_default_change){pair, NULL, {x->typing.default_value, y->typing.default_value}});
        const hr_cases *cases = hr_counterpart_cases(&comparison, pair);
        HR_EACH (j, cases)
            if (cases->at[j].others.count &&
                (!cases->at[j].marker || hr_map_add(comparison.pool, &seen, cases->at[j].hash)))
                compare_attributes(&comparison, pair, &cases->at[j], &changes);
    }
    hr_pool_free(comparison.pool);
    return changes;
}
