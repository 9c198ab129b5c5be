/* SPDX-License-Identifier: MIT */
/* Derivation. A model has each type's whole content, and the name of its base. A type is written as
 * derived where its content bears that out; only then can xsi:type put it in place of its base. */
#include "export/xsd/xsd.h"

#include "base/hash.h"
#include "export/words.h"

static hr_xsd_rule *rule_of(const hr_xsd *xsd, const hr_type *type)
{
    return &xsd->rules.at[hr_export_tree_carrier(xsd->tree, type)];
}

bool hr_xsd_is_simple(const hr_xsd *xsd, const hr_type *type)
{
    for (; type; type = type->base)
        if (type->extends || rule_of(xsd, type)->content->kind != HR_VALUE)
            return false;
    return true;
}

static const hr_value *value_of(const hr_xsd *xsd, const hr_pattern *children)
{
    return children->kind == HR_VALUE ? xsd->tree->model->values.at[children->index] : NULL;
}

const hr_value *hr_xsd_value_of(const hr_xsd *xsd, const hr_type *type)
{
    return value_of(xsd, hr_xsd_halves(xsd, rule_of(xsd, type)->content, NULL));
}

/* What the type adds to the base, or NULL if it is no extension of it. */
static const hr_pattern *as_extension(hr_xsd *xsd, const hr_xsd_rule *rule, const hr_xsd_rule *base)
{
    hr_pattern_list parts = {0};
    const hr_pattern *children = hr_xsd_halves(xsd, rule->content, &parts),
                     *first = hr_xsd_halves(xsd, base->content, NULL);
    const hr_value *value = value_of(xsd, children), *inherited = value_of(xsd, first);
    if (value || inherited ? !value || !inherited || value->hash != inherited->hash
                           : rule->mixed != base->mixed && (base->mixed || first->kind != HR_EMPTY))
        return NULL;
    HR_PUSH(xsd->pool, &parts, value ? first : children);
    const hr_pattern *whole =
        hr_pattern_join(xsd->tree->model->patterns, HR_SEQUENCE, parts.at, parts.count);
    return hr_export_tree_addition(xsd->tree, whole, base->content, true);
}

/* A validator checks a restriction's particles by their shape, which simplifying may have changed.
 * So children that differ are risked only where xsi:type `needs` the derivation. */
static bool is_restriction(hr_xsd *xsd, const hr_xsd_rule *rule, const hr_xsd_rule *base,
                           bool needs)
{
    const hr_model *model = xsd->tree->model;
    hr_pattern_list own = {0}, inherited = {0};
    const hr_pattern *children = hr_xsd_halves(xsd, rule->content, &own),
                     *first = hr_xsd_halves(xsd, base->content, &inherited);
    HR_EACH (i, &own) {
        const hr_attribute *attribute = hr_attribute_in(model, own.at[i]);
        const hr_pattern *before = hr_xsd_find_attribute(xsd, &inherited, attribute->names.name);
        if (!before && !hr_xsd_find_attribute(xsd, &inherited, NULL))
            return false;
        const hr_value *value =
            before ? model->values.at[hr_attribute_in(model, before)->value] : NULL;
        if (value && !hr_value_is_any(value) &&
            !hr_xsd_restricts(xsd->pool, model->values.at[attribute->value], value))
            return false;
    }
    const hr_value *value = value_of(xsd, children), *before = value_of(xsd, first);
    if (value || before)
        return value && before && hr_xsd_restricts(xsd->pool, value, before);
    return (base->mixed || !rule->mixed) &&
           (needs || (children == first && children->kind == HR_EMPTY));
}

/* An attribute's type must derive from the very type that it has in the base. */
static void fix_value_homes(hr_xsd *xsd, const hr_type *base)
{
    for (; base; base = base->base) {
        hr_pattern_list leaves =
            hr_pattern_distinct(xsd->pool, rule_of(xsd, base)->content, HR_ATTRIBUTE);
        HR_EACH (i, &leaves)
            hr_map_slot(xsd->pool, &xsd->value_homes,
                        hr_attribute_in(xsd->tree->model, leaves.at[i])->value)
                ->constant = rule_of(xsd, base)->uri;
    }
}

static void plan_type(hr_xsd *xsd, const hr_type *type, bool needs)
{
    hr_export_tree *tree = xsd->tree;
    size_t carrier = hr_export_tree_carrier(tree, type);
    hr_xsd_rule *rule = &xsd->rules.at[carrier];
    const hr_type *base = type->base;
    while (base && !base->name)
        base = base->base;
    bool simple = hr_xsd_is_simple(xsd, type);
    if (!base || hr_type_is_builtin(type) || (simple && hr_type_is_builtin(base)))
        return;
    const hr_pattern *addition = type->extends ? as_extension(xsd, rule, rule_of(xsd, base)) : NULL;
    if (addition) {
        tree->model->rules.at[carrier].content = addition;
        tree->rules.at[carrier].adds = true;
        rule->base = base;
    } else if (!type->extends && simple == hr_xsd_is_simple(xsd, base) &&
               is_restriction(xsd, rule, rule_of(xsd, base), needs)) {
        tree->model->rules.at[carrier].content = hr_xsd_halves(xsd, rule->content, NULL);
        rule->base = base;
        fix_value_homes(xsd, base);
    }
}

/* Whether the schema as it is written lets xsi:type put `type` in place of `declared`. A simple
 * type without a base of its own restricts the built-in type that it did before. */
static bool can_stand_in(const hr_xsd *xsd, const hr_type *type, const hr_type *declared)
{
    if (hr_name_is(declared->name, HR_XSD_URI, "anyType") ||
        hr_name_is(declared->name, HR_XSD_URI, "anySimpleType"))
        return true;
    const hr_value *value = hr_xsd_is_simple(xsd, declared) ? hr_xsd_value_of(xsd, declared) : NULL;
    const hr_type_list *members = value ? hr_map_get(&xsd->members, value->hash) : NULL;
    for (size_t i = 0; members && i < members->count; i++)
        if (can_stand_in(xsd, type, members->at[i]))
            return true;
    while (type && type != declared) {
        const hr_type *base = rule_of(xsd, type)->base;
        bool built_in = hr_type_is_builtin(declared) &&
                        value_of(xsd, hr_xsd_halves(xsd, rule_of(xsd, type)->content, NULL));
        type = base || !built_in ? base : type->base;
    }
    return type != NULL;
}

/* What an element of some typing blocks, and where that is not the model's choice of types. */
struct blocking {
    const char *block;
    hr_strings extra, missing;
};

/* All that derive from the type. `derived` has, by type, those whose base it is. */
static hr_type_list descendants(const hr_xsd *xsd, const hr_type_list *derived, const hr_type *type)
{
    const hr_model *model = xsd->tree->model;
    if (hr_name_is(type->name, HR_XSD_URI, "anyType"))
        return (hr_type_list){(const hr_type **)model->types.at, model->types.count, 0};
    hr_type_list all = {0};
    HR_PUSH(xsd->pool, &all, type);
    HR_EACH (i, &all) {
        const hr_type_list *next = &derived[all.at[i]->index];
        HR_EACH (j, next)
            HR_PUSH(xsd->pool, &all, next->at[j]);
    }
    return all;
}

static struct blocking plan_blocking(hr_xsd *xsd, const hr_typing *typing,
                                     const hr_type_list *derived)
{
    static const char *const words[2][2] = {{NULL, "restriction"},
                                            {"extension", "extension restriction"}};
    struct blocking plan = {0};
    hr_map cases = {0};
    bool extended, restricted, extends = false, restricts = false, no_extension = false,
                               no_restriction = false;
    for (size_t i = 0; typing->dispatch && i < typing->dispatch->cases.count; i++) {
        const hr_type *type = typing->dispatch->cases.at[i];
        hr_map_add(xsd->pool, &cases, type->index);
        hr_type_derives(type, typing->type, &extended, &restricted);
        extends |= extended;
        restricts |= restricted;
        if (!can_stand_in(xsd, type, typing->type))
            HR_PUSH(xsd->pool, &plan.missing, type->name->local);
    }
    hr_type_list rivals = descendants(xsd, derived, typing->type);
    HR_EACH (i, &rivals) {
        const hr_type *type = rivals.at[i];
        if (!type->name || type->abstract || type == typing->type || hr_type_is_builtin(type) ||
            hr_map_find(&cases, type->index) ||
            !hr_type_derives(type, typing->type, &extended, &restricted) ||
            !can_stand_in(xsd, type, typing->type))
            continue;
        if (extended && !extends)
            no_extension = true;
        else if (restricted && !restricts)
            no_restriction = true;
        else
            HR_PUSH(xsd->pool, &plan.extra, type->name->local);
    }
    plan.block = words[no_extension][no_restriction];
    return plan;
}

static uint64_t hash_typing(const hr_typing *typing)
{
    return hr_hash_mix(typing->type->index, typing->dispatch ? typing->dispatch->index + 1 : 0);
}

/* Of the types that xsi:type may name, the one with most of the union's forms from `at` on. */
static const hr_type *member_at(const hr_xsd *xsd, const hr_value *whole, size_t at,
                                const hr_type_list *cases)
{
    const hr_type *best = NULL;
    size_t most = 0;
    bool extended, restricted;
    HR_EACH (i, cases) {
        const hr_value *value =
            hr_xsd_is_simple(xsd, cases->at[i]) ? hr_xsd_value_of(xsd, cases->at[i]) : NULL;
        if (!value || !value->count || value->count == whole->count ||
            at + value->count > whole->count ||
            value->hash != hr_value_new(xsd->pool, whole->forms + at, value->count)->hash)
            continue;
        if (value->count > most ||
            (value->count == most && hr_type_derives(best, cases->at[i], &extended, &restricted))) {
            best = cases->at[i];
            most = value->count;
        }
    }
    return best;
}

/* A class keeps only the forms of a union's members, but xsi:type can name those. */
static void find_members(hr_xsd *xsd, const hr_typing *typing)
{
    const hr_value *whole =
        hr_xsd_is_simple(xsd, typing->type) ? hr_xsd_value_of(xsd, typing->type) : NULL;
    if (!whole || whole->count < 2 || hr_map_find(&xsd->members, whole->hash))
        return;
    hr_type_list *members = HR_NEW(xsd->pool, hr_type_list);
    const hr_type *member;
    for (size_t at = 0;
         at < whole->count && (member = member_at(xsd, whole, at, &typing->dispatch->cases));
         at += hr_xsd_value_of(xsd, member)->count)
        HR_PUSH(xsd->pool, members, member);
    hr_map_slot(xsd->pool, &xsd->members, whole->hash)->pointer = members;
}

static void plan_elements(hr_xsd *xsd)
{
    hr_export_tree *tree = xsd->tree;
    hr_map plans = {0};
    hr_type_list *derived = HR_ARRAY(xsd->pool, hr_type_list, tree->model->types.count);
    HR_EACH (i, &tree->model->types) {
        const hr_type *type = tree->model->types.at[i];
        if (type->base)
            HR_PUSH(xsd->pool, &derived[type->base->index], type);
    }
    for (tree->rule = 0; tree->rule < tree->first_carrier; tree->rule++) {
        const hr_typing *typing = &tree->model->rules.at[tree->rule].typing;
        if (!typing->type || typing->undeclared)
            continue;
        struct blocking *plan = hr_map_get(&plans, hash_typing(typing));
        if (!plan) {
            struct blocking made = plan_blocking(xsd, typing, derived);
            plan = hr_copy(xsd->pool, &made, 1, sizeof made);
            hr_map_slot(xsd->pool, &plans, hash_typing(typing))->pointer = plan;
        }
        xsd->rules.at[tree->rule].block = plan->block;
        if (plan->extra.count)
            hr_export_tree_note(tree, hr_format(xsd->pool, "xsi:type may also name %s",
                                                hr_words_list(xsd->pool, &plan->extra, 4)));
        if (plan->missing.count)
            hr_export_tree_note(tree, hr_format(xsd->pool,
                                                "narrower than the model: xsi:type cannot name %s",
                                                hr_words_list(xsd->pool, &plan->missing, 4)));
    }
}

void hr_xsd_plan_derivations(hr_xsd *xsd)
{
    const hr_model *model = xsd->tree->model;
    bool *needed = HR_ARRAY(xsd->pool, bool, model->types.count), extended, restricted;
    hr_map seen = {0};
    HR_EACH (i, &model->rules) {
        const hr_typing *typing = &model->rules.at[i].typing;
        if (!typing->dispatch || hr_type_is_builtin(typing->type) ||
            !hr_map_add(xsd->pool, &seen, hash_typing(typing)))
            continue;
        find_members(xsd, typing);
        HR_EACH (j, &typing->dispatch->cases)
            for (const hr_type *type = typing->dispatch->cases.at[j];
                 type != typing->type &&
                 hr_type_derives(type, typing->type, &extended, &restricted);
                 type = type->base)
                needed[type->index] = true;
    }
    HR_EACH (i, &model->types) {
        const hr_type *type = model->types.at[i];
        plan_type(xsd, type, needed[i]);
        const hr_pattern *content = rule_of(xsd, type)->content;
        const char *label =
            hr_xsd_is_simple(xsd, type) ? value_of(xsd, content)->notes.about.label : NULL;
        if (label && type->name && !hr_type_is_builtin(type) &&
            hr_name_is(type->name, type->name->uri, label))
            hr_map_slot(xsd->pool, &xsd->simple_types, content->index)->constant = type;
    }
    plan_elements(xsd);
}
