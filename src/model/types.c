/* SPDX-License-Identifier: MIT */
#include "model/types.h"

#include "base/hash.h"
#include "model/rewrite.h"
#include "value/value.h"

#include <assert.h>
#include <string.h>

hr_type *hr_model_add_type(hr_model *model, const hr_name *name, const hr_annotation *about)
{
    hr_type *type = HR_NEW(model->pool, hr_type);
    *type = (hr_type){.name = hr_name_copy(model->pool, name),
                      .about = hr_annotation_copy(model->pool, about),
                      .content = hr_nothing(model->patterns),
                      .index = model->types.count};
    HR_PUSH(model->pool, &model->types, type);
    return type;
}

const hr_dispatch *hr_model_add_dispatch(hr_model *model, const hr_type_list *cases)
{
    uint64_t hash = 0;
    HR_EACH (i, cases) {
        assert(cases->at[i]->name && !cases->at[i]->abstract);
        hash = hr_hash_mix(hash, cases->at[i]->index);
    }
    hr_slot *slot = hr_map_slot(model->pool, &model->dispatch_index, hash);
    if (!slot->constant) {
        hr_dispatch *dispatch = HR_NEW(model->pool, hr_dispatch);
        HR_EACH (i, cases)
            HR_PUSH(model->pool, &dispatch->cases, cases->at[i]);
        dispatch->index = model->dispatches.count;
        HR_PUSH(model->pool, &model->dispatches, dispatch);
        slot->constant = dispatch;
    }
    return slot->constant;
}

unsigned hr_typing_refuses(const hr_typing *typing)
{
    size_t cases = typing->dispatch ? typing->dispatch->cases.count : 0;
    unsigned refuses = typing->type->abstract && cases ? ~0U : typing->type->refuses;
    for (size_t i = 0; i < cases; i++)
        refuses &= typing->dispatch->cases.at[i]->refuses;
    return refuses;
}

struct expansion {
    hr_pool *pool;
    hr_model *model;
    const hr_typing *typing;
    unsigned refuses;
};

static const hr_pattern *value_leaf(const struct expansion *expansion, const hr_value *value)
{
    return hr_pattern_leaf(expansion->model->patterns, HR_VALUE,
                           hr_model_add_value(expansion->model, value));
}

static const hr_value *just(const struct expansion *expansion, const char *text)
{
    return hr_value_enumeration(expansion->pool, &(hr_strings){&text, 1, 1}, HR_SPACE_KEEP);
}

/* Unlike the empty pattern, this lets no white space be dropped. */
static const hr_pattern *no_text(const struct expansion *expansion)
{
    return value_leaf(expansion, just(expansion, ""));
}

static const hr_pattern *xsi_attribute(const struct expansion *expansion, const char *local,
                                       const hr_value *value)
{
    hr_name_class names = {.name = hr_name_new(expansion->pool, HR_XSI_URI, local)};
    return hr_pattern_leaf(expansion->model->patterns, HR_ATTRIBUTE,
                           hr_model_add_attribute(expansion->model, &names, value));
}

/* Many rules have the same of these leaves, so `typing_index` keeps them too. */
static hr_slot *kept_leaf(const struct expansion *expansion, uint64_t key)
{
    hr_model *model = expansion->model;
    return hr_map_slot(model->pool, &model->typing_index, key);
}

/* A NULL `truth` allows either, and any other text too, as libxml2 does not read it then. */
static const hr_pattern *xsi_nil(const struct expansion *expansion, const char *truth)
{
    hr_slot *slot =
        kept_leaf(expansion, hr_hash_mix(hr_hash_string("nil"), hr_hash_or_zero(truth)));
    if (slot->constant)
        return slot->constant;
    hr_pool *pool = expansion->pool;
    hr_form form = {
        .type = "boolean", .space = HR_SPACE_COLLAPSE, .literals = {&truth, truth != NULL, 1}};
    const hr_value *value = hr_value_new(pool, &form, 1);
    if (!truth)
        value = hr_value_noted(pool, hr_value_any(pool), &(hr_value_notes){.declared = value});
    return slot->constant = xsi_attribute(expansion, "nil", value);
}

static const hr_pattern *xsi_type(const struct expansion *expansion, const hr_name *name)
{
    hr_slot *slot = kept_leaf(expansion, hr_hash_mix(hr_hash_string("type"), name->hash));
    if (!slot->constant)
        slot->constant = xsi_attribute(expansion, "type",
                                       just(expansion, hr_name_string(expansion->pool, name)));
    return slot->constant;
}

static const hr_pattern *keep_attribute(void *store, const hr_pattern *leaf)
{
    return leaf->kind == HR_ATTRIBUTE ? leaf : hr_empty(store);
}

/* The type's attributes, and then `text` as all the rest. */
static const hr_pattern *with_text(const struct expansion *expansion, const hr_type *type,
                                   const hr_pattern *text)
{
    hr_patterns *store = expansion->model->patterns;
    return hr_pattern_pair(store, HR_SEQUENCE,
                           hr_pattern_map(store, type->content, keep_attribute, store), text);
}

/* A default that is a QName has lost its prefix, and a pattern would need that. */
static bool form_has_default(hr_pool *pool, hr_form form, const char *text)
{
    if (hr_form_has_type(&form, "QName")) {
        form.pattern = NULL;
        form.more_patterns.count = 0;
    }
    return hr_value_has(hr_value_new(pool, &form, 1), text);
}

static bool has_default(hr_pool *pool, const hr_value *value, const char *text)
{
    bool found = hr_value_has(value, text);
    for (size_t i = 0; !found && hr_value_has_qnames(value) && i < value->count; i++)
        found = form_has_default(pool, value->forms[i], text);
    return found;
}

/* The ways in which the class can write the one value. */
static const hr_value *fix_value(hr_pool *pool, const hr_value *value, const char *text)
{
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        if (!form_has_default(pool, form, text))
            continue;
        form.literals = (hr_strings){&text, 1, 1};
        HR_PUSH(pool, &forms, form);
    }
    return hr_value_new(pool, forms.at, forms.count);
}

static const hr_pattern *apply_default(void *user, const hr_pattern *leaf)
{
    const struct expansion *expansion = user;
    if (leaf->kind != HR_VALUE)
        return leaf;
    const hr_value *value = expansion->model->values.at[leaf->index];
    const char *text = expansion->typing->default_value;
    hr_patterns *store = expansion->model->patterns;
    if (!has_default(expansion->pool, value, text))
        return expansion->typing->fixed ? hr_nothing(store) : leaf;
    if (expansion->typing->fixed) {
        hr_value_notes notes = {.declared =
                                    fix_value(expansion->pool, hr_value_declared(value), text)};
        value = hr_value_noted(expansion->pool, fix_value(expansion->pool, value, text), &notes);
    }
    leaf = value_leaf(expansion, value);
    return hr_value_accepts(value, "", 0)
               ? leaf
               : hr_pattern_pair(store, HR_CHOICE, leaf, no_text(expansion));
}

/* What an element of the type holds unless it is nil. */
static const hr_pattern *filled(const struct expansion *expansion, const hr_type *type)
{
    const hr_typing *typing = expansion->typing;
    hr_patterns *store = expansion->model->patterns;
    bool simple = hr_pattern_has(type->content, HR_VALUE),
         mixed = hr_pattern_has(type->content, HR_TEXT);
    if (typing->default_value && simple)
        return hr_pattern_map(store, type->content, apply_default, (void *)expansion);
    if (typing->default_value && typing->fixed && mixed)
        return with_text(
            expansion, type,
            hr_pattern_pair(store, HR_CHOICE,
                            value_leaf(expansion, just(expansion, typing->default_value)),
                            no_text(expansion)));
    /* A rule refuses only what all its types do, so this one's refusal goes into its pattern. */
    if ((type->refuses & ~expansion->refuses & HR_REFUSES_SPACE) && !simple && !mixed &&
        !hr_pattern_has(type->content, HR_SYMBOL))
        return with_text(expansion, type, no_text(expansion));
    return type->content;
}

static const hr_pattern *branch(const struct expansion *expansion, const hr_type *type)
{
    hr_patterns *store = expansion->model->patterns;
    const hr_pattern *content = filled(expansion, type);
    if (expansion->typing->undeclared)
        return hr_pattern_pair(store, HR_SEQUENCE, hr_repeat(store, xsi_nil(expansion, NULL), 0, 1),
                               content);
    if (!expansion->typing->nillable)
        return content;
    content = hr_pattern_pair(store, HR_SEQUENCE,
                              hr_repeat(store, xsi_nil(expansion, "false"), 0, 1), content);
    if (expansion->typing->fixed)
        return content;
    const hr_pattern *nil = hr_pattern_pair(store, HR_SEQUENCE, xsi_nil(expansion, "true"),
                                            with_text(expansion, type, no_text(expansion)));
    return hr_pattern_pair(store, HR_CHOICE, content, nil);
}

static const hr_pattern *expand(const struct expansion *expansion)
{
    const hr_typing *typing = expansion->typing;
    hr_patterns *store = expansion->model->patterns;
    hr_pattern_list branches = {0};
    HR_PUSH(expansion->pool, &branches,
            typing->type->abstract ? hr_nothing(store) : branch(expansion, typing->type));
    for (size_t i = 0; typing->dispatch && i < typing->dispatch->cases.count; i++) {
        const hr_type *type = typing->dispatch->cases.at[i];
        const hr_pattern *naming = xsi_type(expansion, type->name);
        if (type == typing->type)
            branches.at[0] = hr_pattern_pair(store, HR_SEQUENCE, hr_repeat(store, naming, 0, 1),
                                             branch(expansion, type));
        else
            HR_PUSH(expansion->pool, &branches,
                    hr_pattern_pair(store, HR_SEQUENCE, naming, branch(expansion, type)));
    }
    return hr_pattern_join(store, HR_CHOICE, branches.at, branches.count);
}

static uint64_t hash_type(uint64_t hash, const hr_type *type)
{
    return hr_hash_mix(hr_hash_mix(hash, type->index),
                       (uint64_t)type->content->id << 8 | type->refuses);
}

void hr_model_set_typing(hr_model *model, size_t rule, const hr_typing *typing)
{
    assert(typing->type && (typing->default_value || !typing->fixed));
    uint64_t hash =
        hash_type(hr_hash_or_zero(typing->default_value) + hr_typing_flags(typing), typing->type);
    for (size_t i = 0; typing->dispatch && i < typing->dispatch->cases.count; i++)
        hash = hash_type(hash, typing->dispatch->cases.at[i]);
    struct expansion expansion = {NULL, model, typing, hr_typing_refuses(typing)};
    const hr_pattern *content = hr_map_get(&model->typing_index, hash);
    if (!content) {
        expansion.pool = hr_pool_new(model->pool);
        content = expand(&expansion);
        hr_pool_free(expansion.pool);
        hr_map_slot(model->pool, &model->typing_index, hash)->constant = content;
    }
    hr_rule *own = &model->rules.at[rule];
    const char *default_value = hr_strdup_or_null(model->pool, typing->default_value);
    own->typing = *typing;
    own->typing.default_value = default_value;
    own->content = own->declared = content;
    own->refuses = expansion.refuses;
    own->departs = false;
}

bool hr_rule_is_typed(const hr_rule *rule)
{
    return rule->typing.type && rule->content == rule->declared;
}
