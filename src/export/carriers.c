/* SPDX-License-Identifier: MIT */
/* Types in an export tree: the rules that carry them, and how they stand to each other. */
#include "export/export_tree.h"
#include "model/types.h"

#include <string.h>

static const hr_pattern *without_xsi_type(void *user, const hr_pattern *pattern,
                                          const hr_pattern *const *parts)
{
    hr_model *model = user;
    if (pattern->kind == HR_ATTRIBUTE &&
        hr_name_is(hr_attribute_in(model, pattern)->names.name, HR_XSI_URI, "type"))
        return hr_nothing(model->patterns);
    return hr_pattern_with(model->patterns, pattern, parts);
}

const hr_pattern *hr_without_xsi_type(hr_pool *pool, hr_model *model, const hr_pattern *content)
{
    return hr_rewrite(&(hr_rewriter){.pool = pool, .rebuild = without_xsi_type, .user = model},
                      content);
}

static bool keeps_typing(const hr_rule *rule, hr_export_target target)
{
    if (!hr_rule_is_typed(rule) || target == HR_TO_DTD)
        return false;
    return target == HR_TO_XSD ? rule->names.name || rule->typing.undeclared
                               : target == HR_TO_PEOPLE || !rule->typing.fixed;
}

void hr_untype_rules(hr_pool *pool, hr_model *model, hr_export_target target)
{
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        const hr_type *type = rule->typing.type;
        rule->departs = false;
        if (!type || keeps_typing(rule, target))
            continue;
        /* A narrowed copy of each type that xsi:type could name would bury the rule. */
        if (target == HR_TO_PEOPLE && !type->abstract)
            rule->content = hr_without_xsi_type(pool, model, rule->content);
        if (!rule->about.documentation)
            rule->about.documentation = type->about.documentation;
        rule->typing = (hr_typing){0};
        rule->declared = NULL;
    }
}

void hr_export_tree_add_carriers(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    tree->first_carrier = model->rules.count;
    const char **users = HR_ARRAY(tree->pool, const char *, model->types.count);
    for (size_t i = model->rules.count; i-- > 0;)
        if (model->rules.at[i].typing.type)
            users[model->rules.at[i].typing.type->index] = hr_label_base(&model->rules.at[i].names);
    HR_EACH (i, &model->types) {
        const hr_type *type = model->types.at[i];
        const char *label = type->name ? type->name->local : users[i];
        hr_name_class names = {.name = hr_name_new(tree->pool, "", label ? label : "type")};
        size_t carrier = hr_export_tree_add_rule(tree, &names);
        tree->rules.at[carrier].carries = type;
        model->rules.at[carrier].content = type->content;
        model->rules.at[carrier].refuses = type->refuses;
        model->rules.at[carrier].about = type->about;
    }
}

size_t hr_export_tree_carrier(const hr_export_tree *tree, const hr_type *type)
{
    return tree->first_carrier + type->index;
}

bool hr_export_tree_is_typed(const hr_export_tree *tree, size_t rule)
{
    return tree->model->rules.at[rule].typing.type != NULL;
}

size_t hr_export_tree_body(const hr_export_tree *tree, size_t rule)
{
    const hr_type *type = tree->model->rules.at[rule].typing.type;
    return type ? hr_export_tree_carrier(tree, type) : rule;
}

bool hr_type_is_builtin(const hr_type *type)
{
    return type->name && strcmp(type->name->uri, HR_XSD_URI) == 0;
}

bool hr_type_derives(const hr_type *type, const hr_type *base, bool *extended, bool *restricted)
{
    *extended = *restricted = false;
    for (; type && type != base; type = type->base)
        *(type->extends ? extended : restricted) = true;
    return type || hr_name_is(base->name, HR_XSD_URI, "anyType");
}

hr_type_list hr_typing_variants(hr_pool *pool, const hr_typing *typing)
{
    hr_type_list variants = {0};
    if (!typing->dispatch || typing->undeclared || hr_type_is_builtin(typing->type))
        return variants;
    HR_EACH (i, &typing->dispatch->cases) {
        const hr_type *type = typing->dispatch->cases.at[i];
        bool extended, restricted;
        bool derived = hr_type_derives(type, typing->type, &extended, &restricted);
        bool differs =
            derived ? extended
                    : type->content->has_attributes || hr_pattern_has(type->content, HR_SYMBOL);
        if (typing->type->abstract || (differs && type->content != typing->type->content))
            HR_PUSH(pool, &variants, type);
    }
    return variants;
}

/* What follows the parts of `base` in the sequence `whole`. Where the two met in the same child,
 * simplifying has added up their counts. */
static bool take_suffix(hr_export_tree *tree, const hr_pattern *whole, const hr_pattern *base,
                        hr_pattern_list *suffix)
{
    hr_pattern_list all = {0}, front = {0};
    hr_pattern_parts(tree->pool, whole, HR_SEQUENCE, &all);
    hr_pattern_parts(tree->pool, base, HR_SEQUENCE, &front);
    if (front.count > all.count)
        return false;
    HR_EACH (i, &front) {
        const hr_pattern *part = all.at[i], *own = front.at[i];
        if (part == own)
            continue;
        if (i + 1 < front.count || part->kind != HR_REPEAT || part->parts[0] != own || !part->min)
            return false;
        HR_PUSH(tree->pool, suffix,
                hr_repeat(tree->model->patterns, own, part->min - 1,
                          part->max == HR_UNBOUNDED ? HR_UNBOUNDED : part->max - 1));
    }
    for (size_t i = front.count; i < all.count; i++)
        HR_PUSH(tree->pool, suffix, all.at[i]);
    return true;
}

const hr_pattern *hr_export_tree_addition(hr_export_tree *tree, const hr_pattern *whole,
                                          const hr_pattern *base, bool any_wildcard)
{
    hr_patterns *store = tree->model->patterns;
    hr_pattern_list attributes = {0}, inherited = {0}, own = {0};
    const hr_pattern *children = hr_pattern_split(tree->pool, store, whole, &attributes);
    const hr_pattern *first = hr_pattern_split(tree->pool, store, base, &inherited);
    hr_map has = {0}, had = {0};
    HR_EACH (i, &attributes)
        hr_map_add(tree->pool, &has, attributes.at[i]->id);
    HR_EACH (i, &inherited) {
        hr_map_add(tree->pool, &had, inherited.at[i]->id);
        if (!hr_map_find(&has, inherited.at[i]->id) &&
            (!any_wildcard || hr_attribute_in(tree->model, inherited.at[i])->names.name))
            return NULL;
    }
    HR_EACH (i, &attributes)
        if (!hr_map_find(&had, attributes.at[i]->id))
            HR_PUSH(tree->pool, &own, attributes.at[i]);
    return take_suffix(tree, children, first, &own)
               ? hr_pattern_join(store, HR_SEQUENCE, own.at, own.count)
               : NULL;
}
