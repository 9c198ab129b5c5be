/* SPDX-License-Identifier: MIT */
/* Spelling out what model.h says about text, markup and ignored attributes. */
#include "compare/comparison.h"
#include "model/rewrite.h"

#include <string.h>

static const struct {
    const char *name; /* no attribute can have it */
    unsigned flag;
    hr_node_kind kind;
} markups[] = {{"#comment", HR_REFUSES_COMMENT, HR_NODE_COMMENT},
               {"#pi", HR_REFUSES_PI, HR_NODE_PI},
               {"#cdata", HR_REFUSES_CDATA, HR_NODE_CDATA}};

const hr_node *hr_markup_node(hr_pool *pool, const hr_name *name)
{
    for (size_t i = 0; i < HR_COUNT(markups); i++)
        if (strcmp(name->local, markups[i].name) == 0)
            return hr_leaf(pool, markups[i].kind,
                           markups[i].kind == HR_NODE_PI ? hr_name_new(pool, "", "pi") : NULL,
                           markups[i].kind == HR_NODE_CDATA ? "" : "x");
    return NULL;
}

bool hr_is_ignored(const hr_model *model, const hr_name *name)
{
    HR_EACH (i, &model->ignored)
        if (hr_name_equal(model->ignored.at[i], name))
            return true;
    return false;
}

const hr_value *hr_side_class(const hr_side *side, size_t class)
{
    return side->values.at[side->model->values.count + class];
}

static const hr_value *matching(hr_pool *pool, const char *pattern)
{
    return hr_value_new(pool, &(hr_form){.type = "string", .pattern = pattern}, 1);
}

bool hr_comparison_is_stopped(void *user)
{
    hr_comparison *comparison = user;
    const hr_compare_options *options = &comparison->options;
    if (!comparison->stopped && options->should_stop && options->should_stop(options->user)) {
        comparison->stopped = true;
        comparison->work = HR_WORK_FOR_MODELS;
    }
    return comparison->stopped;
}

hr_generator *hr_side_generator(hr_side *side)
{
    if (!side->generator)
        side->generator = hr_generator_new(side->pool, side->model);
    return side->generator;
}

void hr_file_pattern(hr_pool *pool, hr_map *index, uint64_t key, const hr_pattern *pattern)
{
    hr_slot *slot = hr_map_slot(pool, index, key);
    hr_pattern_list *list = slot->pointer =
        slot->pointer ? slot->pointer : HR_NEW(pool, hr_pattern_list);
    HR_PUSH(pool, list, pattern);
}

const hr_pattern_list *hr_side_leaves(hr_side *side, const hr_pattern *pattern)
{
    return hr_pattern_cached_leaves(side->pool, &side->leaves, pattern);
}

static const hr_pattern *copy_pattern(void *store, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    return hr_pattern_with(store, pattern, parts);
}

/* Splitting by xsi:type makes patterns, and a model's own store must not change. */
static void copy_bodies(hr_side *side)
{
    const hr_model *model = side->model;
    hr_rewriter copier = {.pool = side->pool, .rebuild = copy_pattern, .user = side->source};
    side->start.pattern = hr_rewrite(&copier, model->start);
    side->bodies = HR_ARRAY(side->pool, hr_body, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        side->bodies[i] = (hr_body){hr_rewrite(&copier, rule->content), rule->refuses};
    }
}

static void begin_side(hr_side *side, hr_pool *pool, const hr_model *model)
{
    *side = (hr_side){.pool = pool,
                      .model = model,
                      .source = hr_patterns_new(pool),
                      .store = hr_patterns_new(pool)};
    copy_bodies(side);
    HR_EACH (i, &model->values)
        HR_PUSH(pool, &side->values, model->values.at[i]);
    const char *empty = "";
    const hr_value *classes[HR_CLASSES] = {
        hr_value_any(pool),
        hr_value_enumeration(pool, &(hr_strings){&empty, 1, 1}, HR_SPACE_COLLAPSE),
        hr_value_enumeration(pool, &(hr_strings){&empty, 1, 1}, HR_SPACE_KEEP),
        matching(pool, "(\\s*\\S[\\s\\S]*)?")};
    for (size_t i = 0; i < HR_CLASSES; i++)
        HR_PUSH(pool, &side->values, classes[i]);
    HR_EACH (i, &model->attributes)
        HR_PUSH(pool, &side->attributes, model->attributes.at[i]);
}

static void make_up_attribute(hr_side *side, const hr_name *name, unsigned refusal)
{
    HR_PUSH(side->pool, &side->attributes,
            (hr_attribute){.names = {.name = name},
                           .value = (uint32_t)side->model->values.count + HR_CLASS_ANY});
    HR_PUSH(side->pool, &side->refusals, refusal);
}

/* Whether the attribute only says where a schema is, or what a prefix means. */
static bool is_markup_attribute(const hr_name *name)
{
    const char *local = strcmp(name->uri, HR_XSI_URI) == 0     ? name->local
                        : strncmp(name->local, "xsi:", 4) == 0 ? name->local + 4
                                                               : "";
    return strcmp(local, "schemaLocation") == 0 ||
           strcmp(local, "noNamespaceSchemaLocation") == 0 ||
           strncmp(name->local, "xmlns:", 6) == 0;
}

void hr_prepare_sides(hr_comparison *comparison, const hr_model *a, const hr_model *b)
{
    bool skip = comparison->options.skip_markup;
    begin_side(&comparison->a, comparison->pool, a);
    begin_side(&comparison->b, comparison->pool, b);
    HR_EACH (i, &a->ignored)
        if (!hr_is_ignored(b, a->ignored.at[i]) && !(skip && is_markup_attribute(a->ignored.at[i])))
            make_up_attribute(&comparison->a, a->ignored.at[i], 0);
    HR_EACH (i, &b->ignored)
        if (!hr_is_ignored(a, b->ignored.at[i]))
            make_up_attribute(&comparison->b, b->ignored.at[i], 0);
    unsigned refused = 0;
    HR_EACH (i, &b->rules)
        refused |= b->rules.at[i].refuses;
    for (size_t i = 0; !skip && i < HR_COUNT(markups); i++) {
        if (refused & markups[i].flag) {
            const hr_name *name = hr_name_new(comparison->pool, "", markups[i].name);
            make_up_attribute(&comparison->a, name, markups[i].flag);
            make_up_attribute(&comparison->b, name, markups[i].flag);
        }
    }
}

/* A bit for each kind of leaf in a pattern of the side's `source`. */
static unsigned kinds_in(hr_side *side, const hr_pattern *pattern)
{
    if (pattern->count == 0)
        return 1U << pattern->kind;
    const hr_slot *known = hr_map_find(&side->kinds, pattern->id);
    if (known)
        return (unsigned)known->number;
    unsigned kinds = 0;
    HR_EACH (i, pattern)
        kinds |= kinds_in(side, pattern->parts[i]);
    hr_map_slot(side->pool, &side->kinds, pattern->id)->number = kinds;
    return kinds;
}

#define CHILDREN (1U << HR_SYMBOL)
#define RUNS (1U << HR_TEXT | 1U << HR_VALUE)

hr_text_mode hr_text_mode_of(hr_side *side, hr_body body)
{
    unsigned kinds = kinds_in(side, body.pattern);
    if (body.refuses & HR_REFUSES_SPACE)
        return kinds & CHILDREN ? HR_TEXT_SPACES : HR_TEXT_SOLE;
    return kinds & 1U << HR_VALUE ? HR_TEXT_SOLE : HR_TEXT_PLAIN;
}

struct preparation {
    hr_side *side;
    hr_text_mode mode;
    bool refuses_space;
};

static const hr_pattern *run_leaf(const struct preparation *how, const hr_pattern *leaf,
                                  hr_item_kind kind)
{
    size_t value = leaf && leaf->kind == HR_VALUE ? leaf->index
                                                  : how->side->model->values.count + HR_CLASS_ANY;
    return hr_pattern_leaf(how->side->store, HR_VALUE, HR_RUN_INDEX(value, kind));
}

static const hr_pattern *leaf_beside_children(void *user, const hr_pattern *leaf)
{
    const struct preparation *how = user;
    hr_patterns *store = how->side->store;
    if (leaf->kind == HR_SYMBOL || leaf->kind == HR_ATTRIBUTE)
        return hr_pattern_leaf(store, leaf->kind, leaf->index);
    const hr_pattern *run = run_leaf(how, leaf, HR_ITEM_SOLID);
    if (how->refuses_space)
        run = hr_pattern_pair(store, HR_CHOICE, run, run_leaf(how, leaf, HR_ITEM_BLANK));
    return leaf->kind == HR_TEXT ? hr_repeat(store, run, 0, HR_UNBOUNDED) : run;
}

static const hr_pattern *leaf_without_content(void *user, const hr_pattern *leaf)
{
    hr_patterns *store = ((const struct preparation *)user)->side->store;
    if (leaf->kind == HR_ATTRIBUTE)
        return hr_pattern_leaf(store, leaf->kind, leaf->index);
    return leaf->kind == HR_TEXT ? hr_empty(store) : hr_nothing(store);
}

typedef const hr_pattern *transformation(struct preparation *how, const hr_pattern *pattern);

static const hr_pattern *no_content(struct preparation *how, const hr_pattern *pattern)
{
    return hr_pattern_map(how->side->store, pattern, leaf_without_content, how);
}

/* The pattern with `special` applied to part `at`, and `usual` to the others. */
static const hr_pattern *map_parts(struct preparation *how, const hr_pattern *pattern,
                                   transformation *usual, size_t at, transformation *special)
{
    hr_patterns *store = how->side->store;
    size_t height = hr_patterns_height(store);
    HR_EACH (i, pattern)
        hr_patterns_push(store, (i == at ? special : usual)(how, pattern->parts[i]));
    return hr_patterns_join_above(store, pattern->kind, height, false);
}

/* The words with one run and no child. */
static const hr_pattern *one_run(struct preparation *how, const hr_pattern *pattern)
{
    hr_patterns *store = how->side->store;
    if (!(kinds_in(how->side, pattern) & RUNS))
        return hr_nothing(store);
    if (pattern->count == 0)
        return run_leaf(how, pattern, HR_ITEM_SOLE);
    if (pattern->kind == HR_CHOICE)
        return map_parts(how, pattern, one_run, 0, one_run);
    if (pattern->kind == HR_REPEAT) {
        const hr_pattern *others = hr_repeat(store, no_content(how, pattern->parts[0]),
                                             pattern->min ? pattern->min - 1 : 0,
                                             pattern->max - (pattern->max != HR_UNBOUNDED));
        return hr_pattern_pair(store, HR_SEQUENCE, one_run(how, pattern->parts[0]), others);
    }
    size_t height = hr_patterns_height(store);
    HR_EACH (i, pattern)
        if (kinds_in(how->side, pattern->parts[i]) & RUNS)
            hr_patterns_push(store, map_parts(how, pattern, no_content, i, one_run));
    return hr_patterns_join_above(store, HR_CHOICE, height, false);
}

/* The one part of a sequence or interleave that has such leaves, or else the number of parts. */
static size_t only_part_with(hr_side *side, const hr_pattern *pattern, unsigned kinds)
{
    size_t found = pattern->count, count = 0;
    for (size_t i = 0;
         (pattern->kind == HR_SEQUENCE || pattern->kind == HR_INTERLEAVE) && i < pattern->count;
         i++) {
        if (kinds_in(side, pattern->parts[i]) & kinds) {
            found = i;
            count++;
        }
    }
    return count == 1 ? found : pattern->count;
}

static const hr_pattern *beside_children(struct preparation *how, const hr_pattern *pattern)
{
    return hr_pattern_map(how->side->store, pattern, leaf_beside_children, how);
}

/* The words with a child, and perhaps some without that cannot easily be left out. */
static const hr_pattern *with_children(struct preparation *how, const hr_pattern *pattern)
{
    if (!(kinds_in(how->side, pattern) & CHILDREN))
        return hr_nothing(how->side->store);
    size_t only = only_part_with(how->side, pattern, CHILDREN);
    if (only < pattern->count)
        return map_parts(how, pattern, beside_children, only, with_children);
    if (pattern->kind == HR_CHOICE)
        return map_parts(how, pattern, with_children, 0, with_children);
    if (pattern->kind == HR_REPEAT && pattern->max == 1)
        return with_children(how, pattern->parts[0]);
    if (pattern->kind == HR_REPEAT && pattern->min == 0)
        return hr_repeat(how->side->store, beside_children(how, pattern->parts[0]), 1,
                         pattern->max);
    return beside_children(how, pattern);
}

/* The two kinds of content part company as late as they can, so that attributes stay shared. */
static const hr_pattern *both_kinds(struct preparation *how, const hr_pattern *pattern)
{
    hr_side *side = how->side;
    hr_patterns *store = side->store;
    size_t only = only_part_with(side, pattern, CHILDREN | RUNS);
    if (only < pattern->count)
        return map_parts(how, pattern, no_content, only, both_kinds);
    if (pattern->kind == HR_CHOICE && pattern->has_attributes)
        return map_parts(how, pattern, both_kinds, 0, both_kinds);
    size_t dropped =
        side->model->values.count + (how->refuses_space ? HR_CLASS_EMPTY : HR_CLASS_BLANK);
    const hr_pattern *kinds[] = {
        one_run(how, pattern),
        hr_pattern_pair(store, HR_SEQUENCE, no_content(how, pattern),
                        hr_pattern_leaf(store, HR_VALUE, HR_RUN_INDEX(dropped, HR_ITEM_SOLE))),
        with_children(how, pattern)};
    if (how->mode == HR_TEXT_SPACES && !how->refuses_space)
        kinds[2] =
            hr_pattern_pair(store, HR_INTERLEAVE, kinds[2],
                            hr_repeat(store, run_leaf(how, NULL, HR_ITEM_BLANK), 0, HR_UNBOUNDED));
    return hr_pattern_join(store, HR_CHOICE, kinds, HR_COUNT(kinds));
}

const hr_pattern *hr_prepared_content(hr_side *side, hr_body body, hr_text_mode mode)
{
    uint64_t key = (uint64_t)body.pattern->id << 32 | (body.refuses * HR_TEXT_MODES + mode);
    const hr_pattern *content = hr_map_get(&side->prepared, key);
    if (content)
        return content;
    struct preparation how = {side, mode, body.refuses & HR_REFUSES_SPACE};
    content = (mode == HR_TEXT_PLAIN ? beside_children : both_kinds)(&how, body.pattern);
    HR_EACH (i, &side->refusals) {
        const hr_pattern *leaf =
            hr_pattern_leaf(side->store, HR_ATTRIBUTE, side->model->attributes.count + i);
        if (!(body.refuses & side->refusals.at[i]))
            content = hr_pattern_pair(side->store, HR_INTERLEAVE, content,
                                      hr_repeat(side->store, leaf, 0, 1));
    }
    hr_map_slot(side->pool, &side->prepared, key)->constant = content;
    return content;
}
