/* SPDX-License-Identifier: MIT */
#include "model/copy.h"

#include "model/simplify.h"
#include "model/types.h"
#include "value/value.h"

#include <assert.h>

struct copier {
    const hr_model *from;
    const hr_copy_options *options;
    hr_simplifier into;
    hr_rewriter rewriter;
    const hr_value **values;        /* by old value class */
    hr_type **types;                /* by old type */
    const hr_dispatch **dispatches; /* by old dispatch */
};

static size_t new_number(const struct copier *copier, size_t rule)
{
    return copier->options->numbers ? copier->options->numbers[rule] : rule;
}

static const hr_value *new_value(const struct copier *copier, size_t index)
{
    if (copier->values[index])
        return copier->values[index];
    const hr_copy_options *options = copier->options;
    const hr_value *value = copier->from->values.at[index];
    hr_value_notes notes = options->bare ? (hr_value_notes){0} : value->notes;
    notes.declared = NULL;
    if (options->as_declared && value->notes.declared)
        value = hr_value_noted(copier->into.pool, value->notes.declared, &notes);
    else if (options->bare && value->full_hash != value->hash)
        value = hr_value_new(copier->into.pool, value->forms, value->count);
    return copier->values[index] =
               options->map_value ? options->map_value(options->user, value) : value;
}

/* A default decides what is valid only by way of a key. */
static const char *new_default(const struct copier *copier, const char *value)
{
    return copier->options->bare && !copier->from->path_keys.count ? NULL : value;
}

static size_t copy_attribute(const struct copier *copier, hr_attribute attribute)
{
    const hr_value *value = new_value(copier, attribute.value);
    attribute.documentation = copier->options->bare ? NULL : attribute.documentation;
    attribute.default_value = new_default(copier, attribute.default_value);
    return value->count ? hr_model_add_attribute_like(copier->into.model, &attribute, value)
                        : HR_DROPPED;
}

static const hr_pattern *copy_pattern(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct copier *copier = user;
    hr_model *model = copier->into.model;
    size_t index;
    if (pattern->kind == HR_SYMBOL) {
        index = new_number(copier, pattern->index);
    } else if (pattern->kind == HR_VALUE) {
        const hr_value *value = new_value(copier, pattern->index);
        index = value->count ? hr_model_add_value(model, value) : HR_DROPPED;
    } else if (pattern->kind == HR_ATTRIBUTE) {
        index = copy_attribute(copier, copier->from->attributes.at[pattern->index]);
    } else {
        return copier->options->simplify ? hr_simple_rebuild(&copier->into, pattern, parts)
                                         : hr_pattern_with(model->patterns, pattern, parts);
    }
    return index == HR_DROPPED ? hr_nothing(model->patterns)
                               : hr_pattern_leaf(model->patterns, pattern->kind, index);
}

static bool may_be_nil(const hr_model *model, const hr_type *type)
{
    HR_EACH (i, &model->rules) {
        const hr_typing *typing = &model->rules.at[i].typing;
        if (typing->nillable && typing->type == type)
            return true;
        for (size_t k = 0;
             typing->nillable && typing->dispatch && k < typing->dispatch->cases.count; k++)
            if (typing->dispatch->cases.at[k] == type)
                return true;
    }
    return false;
}

static const hr_pattern *copy_only_attribute(void *user, const hr_pattern *leaf)
{
    struct copier *copier = user;
    return leaf->kind == HR_ATTRIBUTE ? copy_pattern(copier, leaf, NULL)
                                      : hr_empty(copier->into.model->patterns);
}

/* If no children can satisfy the type, an element that is nil still needs its attributes. They then
 * stand beside text that can have no value. */
static const hr_pattern *copy_type_content(struct copier *copier, const hr_type *type)
{
    hr_model *model = copier->into.model;
    const hr_pattern *content = hr_rewrite(&copier->rewriter, type->content);
    if (content->kind != HR_NOTHING || !may_be_nil(copier->from, type))
        return content;
    size_t void_class = hr_model_add_value(model, hr_value_new(copier->into.pool, NULL, 0));
    return hr_pattern_pair(
        model->patterns, HR_SEQUENCE,
        hr_pattern_map(model->patterns, type->content, copy_only_attribute, copier),
        hr_pattern_leaf(model->patterns, HR_VALUE, void_class));
}

static const hr_type *copy_type(struct copier *copier, const hr_type *wanted)
{
    assert(wanted);
    const hr_type **link = NULL, *type = wanted;
    for (; type && !copier->types[type->index]; type = type->base) {
        hr_type *copy = hr_model_add_type(copier->into.model, type->name, &type->about);
        copier->types[type->index] = copy;
        copy->content = copy_type_content(copier, type);
        copy->refuses = type->refuses;
        copy->extends = type->extends;
        copy->abstract = type->abstract;
        if (link)
            *link = copy;
        link = &copy->base;
    }
    if (link && type)
        *link = copier->types[type->index];
    return copier->types[wanted->index];
}

static const hr_dispatch *copy_dispatch(struct copier *copier, const hr_dispatch *dispatch)
{
    if (!copier->dispatches[dispatch->index]) {
        hr_type_list cases = {0};
        HR_EACH (i, &dispatch->cases)
            HR_PUSH(copier->into.pool, &cases, copy_type(copier, dispatch->cases.at[i]));
        copier->dispatches[dispatch->index] = hr_model_add_dispatch(copier->into.model, &cases);
    }
    return copier->dispatches[dispatch->index];
}

static void copy_provenance(struct copier *copier, size_t index, const hr_rule *from)
{
    hr_model *model = copier->into.model;
    hr_rule *rule = &model->rules.at[index];
    if (from->typing.type) {
        hr_typing typing = from->typing;
        typing.type = copy_type(copier, typing.type);
        typing.dispatch = typing.dispatch ? copy_dispatch(copier, typing.dispatch) : NULL;
        hr_model_set_typing(model, index, &typing);
    } else if (from->departs) {
        rule->declared = hr_rewrite(&copier->rewriter, from->declared);
    }
    rule->about = hr_annotation_copy(model->pool, &from->about);
    rule->source = from->source;
    rule->support = from->support;
    HR_EACH (i, &from->enforces) {
        hr_enforcement enforcement = from->enforces.at[i];
        enforcement.name = hr_name_copy(model->pool, enforcement.name);
        HR_PUSH(model->pool, &rule->enforces, enforcement);
    }
}

/* The branches of a typed rule stay apart, so that xsi:type still tells which one an element has.
 */
static const hr_pattern *copy_content(struct copier *copier, const hr_rule *from)
{
    if (!from->typing.dispatch || from->content->kind != HR_CHOICE)
        return hr_rewrite(&copier->rewriter, from->content);
    hr_pattern_list branches = {0};
    HR_EACH (i, from->content)
        HR_PUSH(copier->into.pool, &branches,
                hr_rewrite(&copier->rewriter, from->content->parts[i]));
    return hr_pattern_join(copier->into.model->patterns, HR_CHOICE, branches.at, branches.count);
}

static void copy_rule(struct copier *copier, size_t index, const hr_rule *from)
{
    hr_model *model = copier->into.model;
    hr_rule *rule = &model->rules.at[index];
    bool declared = hr_rule_is_typed(from) || (from->departs && copier->options->as_declared);
    if (copier->options->bare)
        rule->typing.default_value =
            hr_strdup_or_null(model->pool, new_default(copier, from->typing.default_value));
    else
        copy_provenance(copier, index, from);
    rule->content = !declared        ? copy_content(copier, from)
                    : rule->declared ? rule->declared
                                     : hr_rewrite(&copier->rewriter, from->declared);
    rule->departs = from->departs && rule->declared && rule->content != rule->declared;
    rule->declared = rule->departs || rule->typing.type ? rule->declared : NULL;
    rule->refuses = from->refuses;
    HR_EACH (i, &from->path_keys)
        HR_PUSH(model->pool, &rule->path_keys, from->path_keys.at[i]);
}

/* A group stays if the rules still use all that it has. */
static void copy_group(struct copier *copier, const hr_group *group)
{
    hr_model *model = copier->into.model;
    static const hr_pattern_kind kinds[] = {HR_ATTRIBUTE, HR_VALUE};
    for (size_t kind = 0; kind < HR_COUNT(kinds); kind++) {
        hr_pattern_list leaves =
            hr_pattern_distinct(copier->into.pool, group->pattern, kinds[kind]);
        HR_EACH (i, &leaves)
            if (!hr_map_find(&copier->rewriter.done, leaves.at[i]->id))
                return;
    }
    const hr_pattern *pattern = hr_rewrite(&copier->rewriter, group->pattern);
    if (pattern->kind != HR_NOTHING && pattern->kind != HR_EMPTY)
        HR_PUSH(model->pool, &model->groups,
                (hr_group){hr_annotation_copy(model->pool, &group->about), pattern});
}

static void restore_references(hr_model *model)
{
    HR_EACH (i, &model->keys) {
        hr_key *key = &model->keys.at[i];
        HR_EACH (j, &key->unchecked)
            HR_PUSH(model->pool, &key->references, key->unchecked.at[j]);
        key->unchecked.count = 0;
    }
}

hr_model *hr_model_copy(hr_pool *parent, const hr_model *from, const hr_copy_options *options)
{
    hr_model *model = hr_model_new_like(parent, from);
    hr_pool *pool = hr_pool_new(model->pool);
    struct copier copier = {.from = from,
                            .options = options,
                            .into = {.pool = pool, .model = model},
                            .rewriter = {.pool = pool, .rebuild = copy_pattern, .user = &copier},
                            .values = HR_ARRAY(pool, const hr_value *, from->values.count),
                            .types = HR_ARRAY(pool, hr_type *, from->types.count),
                            .dispatches =
                                HR_ARRAY(pool, const hr_dispatch *, from->dispatches.count)};
    size_t *sources = HR_ARRAY(pool, size_t, from->rules.count), count = 0;
    for (size_t i = from->rules.count; i-- > 0;) {
        size_t number = new_number(&copier, i);
        if (number != HR_DROPPED) {
            sources[number] = i;
            count = number < count ? count : number + 1;
        }
    }
    for (size_t i = 0; i < count; i++)
        hr_model_add_rule(model, &from->rules.at[sources[i]].names);
    model->start = hr_rewrite(&copier.rewriter, from->start);
    for (size_t i = 0; i < count; i++)
        copy_rule(&copier, i, &from->rules.at[sources[i]]);
    for (size_t i = 0; !options->bare && i < from->groups.count; i++)
        copy_group(&copier, &from->groups.at[i]);
    if (options->as_declared)
        restore_references(model);
    hr_pool_free(pool);
    return model;
}

hr_model *hr_model_as_declared(hr_pool *parent, const hr_model *model)
{
    return hr_model_copy(parent, model, &(hr_copy_options){.as_declared = true});
}
