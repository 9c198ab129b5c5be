/* SPDX-License-Identifier: MIT */
#include "model/outline/outline.h"

#include "model/rewrite.h"

#include <string.h>

enum {
    ATTRIBUTE_WEIGHT = 3, /* a child, or a reference to a group, weighs 1 */
    GROUP_COST = 7,       /* what a group must save to be worth a reader's look-up */
    RIVAL_COST = 60       /* the same beside a schema's own names, which a reader knows */
};

struct builder {
    hr_pool *pool;
    hr_outline *outline;
    hr_rewriter canonical;
    hr_map pieces; /* by pattern */
    hr_map named;  /* the schema's groups, by pattern */
    hr_pieces choices, interleaves, attribute_sets;
    hr_pieces wholes, groups; /* the pieces of several parts, and those that the schema names */
};

static const hr_pattern *canonical(void *user, const hr_pattern *pattern,
                                   const hr_pattern *const *parts)
{
    const struct builder *builder = user;
    if (pattern->count < 2)
        return hr_pattern_with(builder->outline->store, pattern, parts);
    hr_pattern_list list = {.at = (const hr_pattern **)parts, .count = pattern->count};
    return hr_pattern_arrange(builder->pool, builder->outline->model, builder->outline->store,
                              pattern->kind, &list);
}

static bool has_twins(const hr_pattern *sorted)
{
    for (size_t i = 1; i < sorted->count; i++)
        if (sorted->parts[i] == sorted->parts[i - 1])
            return true;
    return false;
}

static hr_piece *piece_of(struct builder *builder, const hr_pattern *pattern)
{
    hr_piece *piece = hr_map_get(&builder->pieces, pattern->id);
    if (piece)
        return piece;
    hr_pool *pool = builder->pool;
    hr_patterns *store = builder->outline->store;
    piece = HR_NEW(pool, hr_piece);
    *piece = (hr_piece){.pattern = pattern, .id = builder->outline->piece_count++};
    hr_map_slot(pool, &builder->pieces, pattern->id)->pointer = piece;

    hr_pattern_list attributes = {0};
    const hr_pattern *halves[2] = {NULL, NULL};
    if (pattern->kind == HR_SEQUENCE)
        halves[1] = hr_pattern_split(pool, store, pattern, &attributes);
    bool two_halves = attributes.count && halves[1]->kind != HR_EMPTY;
    if (two_halves)
        halves[0] = hr_pattern_join(store, HR_SEQUENCE, attributes.at, attributes.count);
    for (size_t i = 0; i < (two_halves ? 2 : pattern->count); i++) {
        hr_piece *part = piece_of(builder, two_halves ? halves[i] : pattern->parts[i]);
        HR_PUSH(pool, &piece->parts, part);
    }
    if (pattern->count > 1 && !two_halves)
        HR_PUSH(pool, &builder->wholes, piece);
    if (pattern->kind == HR_CHOICE)
        HR_PUSH(pool, &builder->choices, piece);
    else if (pattern->kind == HR_INTERLEAVE && !has_twins(pattern))
        HR_PUSH(pool, &builder->interleaves, piece);
    else if (attributes.count && !two_halves && !has_twins(pattern))
        HR_PUSH(pool, &builder->attribute_sets, piece);
    return piece;
}

/* Counts one more use of the piece in `slot`. A set that has become just one group is that group.
 */
static void count_uses(hr_piece **slot)
{
    while ((*slot)->parts.count == 1 && (*slot)->pattern->kind != HR_REPEAT)
        *slot = (*slot)->parts.at[0];
    hr_piece *piece = *slot;
    if (piece->uses++ == 0)
        HR_EACH (i, &piece->parts)
            count_uses(&piece->parts.at[i]);
}

static bool deserves_label(const hr_outline *outline, const hr_piece *piece)
{
    const hr_pattern *inner =
        piece->pattern->kind == HR_REPEAT ? piece->pattern->parts[0] : piece->pattern;
    if (piece->named && inner->count && piece->uses > 1)
        return true;
    if (outline->model->types.count || outline->model->groups.count)
        return piece->weight >= 4 && (piece->uses - 1) * (piece->weight - 1) >= RIVAL_COST;
    /* One or two attributes say more than their label would, so they take many uses. */
    if (inner->kind == HR_ATTRIBUTE && outline->model->attributes.at[inner->index].names.name)
        return piece->uses >= 12;
    if (hr_pattern_only_attributes(inner) && piece->weight <= 2 * (size_t)ATTRIBUTE_WEIGHT &&
        piece->uses < 8)
        return false;
    return piece->weight >= 3 && (piece->uses - 1) * (piece->weight - 1) >= GROUP_COST;
}

/* Sharing takes the parts of a set out of their order. This puts them back, the groups last. */
static void restore_order(hr_pool *pool, const hr_outline *outline, hr_piece *set)
{
    hr_pattern_list plain = {0};
    hr_pieces groups = {0};
    hr_map by_pattern = {0};
    HR_EACH (i, &set->parts) {
        hr_piece *part = set->parts.at[i];
        if (part->pattern->kind == set->pattern->kind) {
            HR_PUSH(pool, &groups, part);
        } else {
            HR_PUSH(pool, &plain, part->pattern);
            hr_map_slot(pool, &by_pattern, part->pattern->id)->pointer = part;
        }
    }
    hr_pattern_sort(pool, outline->model, &plain, set->pattern->kind == HR_SEQUENCE);
    HR_EACH (i, &plain)
        set->parts.at[i] = hr_map_get(&by_pattern, plain.at[i]->id);
    HR_EACH (i, &groups)
        set->parts.at[plain.count + i] = groups.at[i];
}

/* Decides which pieces become groups, and opens the others into their like. */
static void settle(const struct builder *builder, hr_piece *piece)
{
    hr_pool *pool = builder->pool;
    hr_outline *outline = builder->outline;
    if (piece->settled)
        return;
    piece->settled = true;
    hr_pattern_kind kind = piece->pattern->kind;
    piece->weight = kind == HR_ATTRIBUTE ? ATTRIBUTE_WEIGHT : piece->parts.count == 0;
    hr_pieces parts = {0};
    HR_EACH (i, &piece->parts) {
        hr_piece *part = piece->parts.at[i];
        settle(builder, part);
        piece->weight += part->label ? 1 : part->weight;
        bool opens = !part->label && part->pattern->kind == kind && kind != HR_REPEAT;
        for (size_t j = 0; j < (opens ? part->parts.count : 1); j++)
            HR_PUSH(pool, &parts, opens ? part->parts.at[j] : part);
    }
    piece->parts = parts;
    if (kind == HR_CHOICE || kind == HR_INTERLEAVE || hr_pattern_only_attributes(piece->pattern))
        restore_order(pool, outline, piece);
    piece->named = hr_map_get(&builder->named, piece->pattern->id);
    if (deserves_label(outline, piece)) {
        piece->label = ""; /* until hr_outline_label */
        HR_PUSH(pool, &outline->groups, piece);
    }
}

/* By the canonical patterns, so that a saved model keeps its labels when it is read again. */
static const char **label_rules(struct builder *builder)
{
    hr_model view = *builder->outline->model;
    view.rules.at = hr_copy(builder->pool, view.rules.at, view.rules.count, sizeof *view.rules.at);
    hr_rewrite_rules(&builder->canonical, &view);
    return hr_label_rules(&builder->outline->labels, &view);
}

static size_t add_body(struct builder *builder, const hr_pattern *pattern, const char *label,
                       const char *name)
{
    hr_outline *outline = builder->outline;
    outline->contents[outline->bodies] = piece_of(
        builder, pattern ? hr_rewrite(&builder->canonical, pattern) : hr_empty(outline->store));
    outline->rule_labels[outline->bodies] = label;
    outline->body_names[outline->bodies] = name;
    return outline->bodies++;
}

static void add_types(struct builder *builder)
{
    hr_outline *outline = builder->outline;
    const hr_model *model = outline->model;
    const char **labels = hr_label_types(builder->pool, model, outline->rule_labels);
    outline->first_type = outline->bodies;
    HR_EACH (i, &model->types)
        add_body(builder, model->types.at[i]->content, labels[i], labels[i]);
    /* The values in a type are named after its first element. */
    for (size_t i = model->rules.count; i-- > 0;)
        if (model->rules.at[i].typing.type && !model->rules.at[i].typing.type->name)
            outline->body_names[outline->first_type + model->rules.at[i].typing.type->index] =
                outline->body_names[i];
}

static int compare_groups(const void *a, const void *b)
{
    const hr_group *x = *(const hr_group *const *)a, *y = *(const hr_group *const *)b;
    int order = strcmp(x->about.label, y->about.label);
    return order ? order : (x > y) - (x < y);
}

static void add_groups(struct builder *builder)
{
    hr_outline *outline = builder->outline;
    HR_VEC(const hr_group *) groups = {0};
    HR_EACH (i, &outline->model->groups)
        if (outline->model->groups.at[i].about.label)
            HR_PUSH(builder->pool, &groups, &outline->model->groups.at[i]);
    hr_sort(groups.at, groups.count, sizeof *groups.at, compare_groups);
    outline->schema_groups = groups.at;
    outline->first_group = outline->bodies;
    HR_EACH (i, &groups) {
        const hr_group *group = groups.at[i];
        const hr_pattern *pattern = hr_rewrite(&builder->canonical, group->pattern);
        if (!hr_map_get(&builder->named, pattern->id)) {
            hr_map_slot(builder->pool, &builder->named, pattern->id)->constant = group;
            hr_piece *piece = piece_of(builder, pattern);
            HR_PUSH(builder->pool, &builder->groups, piece);
        }
        add_body(builder, group->pattern, group->about.label, group->about.label);
    }
}

static void add_bodies(struct builder *builder)
{
    hr_outline *outline = builder->outline;
    const hr_model *model = outline->model;
    const char **labels = label_rules(builder);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        const hr_pattern *body = rule->typing.type ? NULL
                                 : rule->departs   ? rule->declared
                                                   : rule->content;
        add_body(builder, body, labels[i], hr_label_base(&rule->names));
    }
    add_types(builder);
    outline->overrides = HR_ARRAY(builder->pool, size_t, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (rule->departs || (rule->typing.type && rule->content != rule->declared))
            outline->overrides[i] =
                add_body(builder, rule->content, labels[i], outline->body_names[i]);
    }
    add_groups(builder);
}

hr_outline *hr_outline_new(hr_pool *pool, const hr_model *model)
{
    size_t most = 2 * model->rules.count + model->types.count + model->groups.count;
    hr_outline *outline = HR_NEW(pool, hr_outline);
    *outline = (hr_outline){.model = model,
                            .store = hr_patterns_new(pool),
                            .labels = {.pool = pool},
                            .contents = HR_ARRAY(pool, hr_piece *, most),
                            .rule_labels = HR_ARRAY(pool, const char *, most),
                            .body_names = HR_ARRAY(pool, const char *, most)};
    struct builder builder = {.pool = pool,
                              .outline = outline,
                              .canonical = {.pool = pool, .rebuild = canonical, .user = &builder}};
    add_bodies(&builder);
    outline->start = piece_of(&builder, hr_rewrite(&builder.canonical, model->start));

    hr_outline_find_groups(pool, &builder.groups, &builder.wholes);
    hr_outline_share(pool, outline, &builder.attribute_sets);
    hr_outline_share(pool, outline, &builder.choices);
    hr_outline_share(pool, outline, &builder.interleaves);
    for (size_t i = 0; i < outline->bodies; i++)
        count_uses(&outline->contents[i]);
    count_uses(&outline->start);
    for (size_t i = 0; i < outline->bodies; i++)
        settle(&builder, outline->contents[i]);
    settle(&builder, outline->start);
    hr_outline_label(pool, outline);
    return outline;
}

void hr_outline_halves(hr_pool *pool, hr_piece *content, hr_pieces *attributes, hr_pieces *children)
{
    const hr_pattern *pattern = content->pattern;
    bool only_attributes = hr_pattern_only_attributes(pattern);
    if (pattern->kind == HR_SEQUENCE &&
        (!content->label || (pattern->has_attributes && !only_attributes))) {
        HR_EACH (i, &content->parts)
            hr_outline_halves(pool, content->parts.at[i], attributes, children);
    } else if (pattern->kind != HR_EMPTY) {
        hr_pieces *list = only_attributes ? attributes : children;
        HR_PUSH(pool, list, content);
    }
}
