/* SPDX-License-Identifier: MIT */
/* XML Schema's types in RELAX NG, where xsi:type and xsi:nil are attributes that choose a branch.
 */
#include "export/relaxng/relax.h"

#include "base/hash.h"

#include <string.h>

void hr_grammar_split_extensions(hr_grammar *grammar)
{
    hr_export_tree *tree = grammar->tree;
    hr_model *model = tree->model;
    const hr_pattern **additions = HR_ARRAY(grammar->pool, const hr_pattern *, model->types.count);
    HR_EACH (i, &model->types) {
        const hr_type *type = model->types.at[i];
        if (!type->base || !type->base->name || hr_type_is_builtin(type->base))
            continue;
        const hr_pattern *whole = model->rules.at[hr_export_tree_carrier(tree, type)].content;
        const hr_pattern *base = model->rules.at[hr_export_tree_carrier(tree, type->base)].content;
        if ((type->extends || whole == base) && base->kind != HR_EMPTY && base->kind != HR_VALUE)
            additions[i] = hr_export_tree_addition(tree, whole, base, false);
    }
    HR_EACH (i, &model->types) {
        size_t carrier = hr_export_tree_carrier(tree, model->types.at[i]);
        tree->rules.at[carrier].adds = additions[i] != NULL;
        if (additions[i])
            model->rules.at[carrier].content = additions[i];
    }
}

static const hr_rng *xsi_attribute(hr_pool *pool, const char *local, const hr_rng *value)
{
    hr_rng *attribute = hr_rng_new(pool, HR_RNG_ATTRIBUTE, value);
    hr_name_class names = {.name = hr_name_new(pool, HR_XSI_URI, local)};
    attribute->names = hr_copy(pool, &names, 1, sizeof names);
    return attribute;
}

static const hr_rng *just(hr_pool *pool, const char *type, const char *text)
{
    hr_rng value = {.kind = HR_RNG_VALUE, .type = type, .text = text};
    return hr_copy(pool, &value, 1, sizeof value);
}

/* The type's attributes, and no text at all. */
static const hr_rng *emptied(hr_grammar *grammar, const hr_type *type)
{
    hr_rng *group = hr_rng_new(grammar->pool, HR_RNG_GROUP, NULL);
    for (bool more = true; more; type = type->base) {
        const hr_export_rule *carrier =
            &grammar->tree->rules.at[hr_export_tree_carrier(grammar->tree, type)];
        hr_pieces attributes = {0};
        hr_outline_halves(grammar->pool, carrier->content, &attributes, &(hr_pieces){0});
        HR_EACH (i, &attributes)
            hr_rng_add(grammar->pool, group, hr_grammar_piece(grammar, attributes.at[i]));
        more = carrier->adds;
    }
    hr_rng_add(grammar->pool, group, just(grammar->pool, "string", ""));
    return hr_rng_done(grammar->pool, group);
}

/* Whether the default makes an empty element valid that would otherwise not be. */
static bool needs_default(const hr_grammar *grammar, const hr_type *type, const char *text)
{
    const hr_export_tree *tree = grammar->tree;
    for (bool more = text != NULL; more; type = type->base) {
        size_t carrier = hr_export_tree_carrier(tree, type);
        hr_pattern_list values =
            hr_pattern_distinct(grammar->pool, tree->model->rules.at[carrier].content, HR_VALUE);
        const hr_value *value = values.count ? tree->model->values.at[values.at[0]->index] : NULL;
        if (value)
            return hr_value_has(value, text) && !hr_value_accepts(value, "", 0);
        more = tree->rules.at[carrier].adds;
    }
    return false;
}

/* What an element of the typing holds if it has that type. */
static const hr_rng *branch(hr_grammar *grammar, const hr_typing *typing, const hr_type *type)
{
    hr_pool *pool = grammar->pool;
    size_t carrier = hr_export_tree_carrier(grammar->tree, type);
    const hr_rng *content = hr_grammar_type(grammar, carrier);
    if (grammar->tree->reading)
        return content;
    if (needs_default(grammar, type, typing->default_value))
        content = hr_rng_pair(pool, HR_RNG_CHOICE, content, emptied(grammar, type));
    if (typing->nillable) {
        const hr_rng *filled = hr_rng_new(
            pool, HR_RNG_OPTIONAL, xsi_attribute(pool, "nil", just(pool, "boolean", "false")));
        const hr_rng *nil = xsi_attribute(pool, "nil", just(pool, "boolean", "true"));
        content = hr_rng_pair(pool, HR_RNG_CHOICE, hr_rng_pair(pool, HR_RNG_GROUP, filled, content),
                              hr_rng_pair(pool, HR_RNG_GROUP, nil, emptied(grammar, type)));
    }
    return content;
}

static hr_type_list cases_of(const hr_grammar *grammar, const hr_typing *typing)
{
    if (grammar->tree->reading)
        return hr_typing_variants(grammar->pool, typing);
    return typing->dispatch ? typing->dispatch->cases : (hr_type_list){0};
}

const hr_rng *hr_grammar_branches(hr_grammar *grammar, size_t rule)
{
    hr_pool *pool = grammar->pool;
    const hr_typing *typing = &grammar->tree->model->rules.at[rule].typing;
    hr_type_list cases = cases_of(grammar, typing);
    hr_rng *choice = hr_rng_new(pool, HR_RNG_CHOICE, NULL);
    if (grammar->tree->reading && typing->undeclared && typing->type->abstract)
        return xsi_attribute(pool, "type", hr_rng_new(pool, HR_RNG_TEXT, NULL));
    bool names_own = false;
    HR_EACH (i, &cases)
        names_own |= cases.at[i] == typing->type;
    if (!typing->type->abstract && !names_own)
        hr_rng_add(pool, choice, branch(grammar, typing, typing->type));
    HR_EACH (i, &cases) {
        const hr_type *type = cases.at[i];
        const hr_rng *name = hr_rng_qname(pool, hr_name_string(pool, type->name));
        if (!name)
            continue;
        name = xsi_attribute(pool, "type", name);
        hr_rng_add(
            pool, choice,
            hr_rng_pair(pool, HR_RNG_GROUP,
                        type == typing->type ? hr_rng_new(pool, HR_RNG_OPTIONAL, name) : name,
                        branch(grammar, typing, type)));
    }
    hr_rng *whole = hr_rng_new(pool, HR_RNG_GROUP, NULL);
    hr_rng_add(pool, whole, grammar->anywhere);
    if (typing->undeclared && !grammar->tree->reading) {
        hr_rng *truth = hr_rng_new(pool, HR_RNG_DATA, NULL);
        truth->type = "boolean";
        hr_rng_add(pool, whole,
                   hr_rng_new(pool, HR_RNG_OPTIONAL, xsi_attribute(pool, "nil", truth)));
    }
    hr_rng_add(pool, whole, hr_grammar_done(grammar, choice));
    return hr_rng_done(pool, whole);
}

const hr_rng *hr_grammar_typing(hr_grammar *grammar, size_t rule)
{
    const hr_export_tree *tree = grammar->tree;
    const hr_typing *typing = &tree->model->rules.at[rule].typing;
    if (!cases_of(grammar, typing).count)
        return hr_grammar_branches(grammar, rule);
    uint64_t key = hr_hash_mix(typing->type->index, typing->dispatch->index);
    if (!tree->reading)
        key = hr_hash_mix(hr_hash_mix(key, 2U * typing->undeclared + typing->nillable),
                          hr_hash_or_zero(typing->default_value));
    const char *label = tree->rules.at[hr_export_tree_body(tree, rule)].label;
    hr_rng_define define = {.name = hr_format(grammar->pool, "%s.%s", label,
                                              typing->undeclared                   ? "undeclared"
                                              : typing->nillable && !tree->reading ? "nillable"
                                                                                   : "types"),
                            .section = HR_RNG_TYPINGS,
                            .index = rule};
    define.casts =
        hr_type_is_builtin(typing->type) && !hr_name_is(typing->type->name, HR_XSD_URI, "ID");
    return hr_grammar_refer(grammar, key, define);
}
