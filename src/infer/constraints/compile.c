/* SPDX-License-Identifier: MIT */
/* A rule for each type, and for each state of those attributes above it that it depends on. */
#include "infer/constraints/compile.h"

hr_states hr_facts_about(const hr_net_facts *facts, const hr_net_slot *attribute,
                         hr_states otherwise)
{
    for (size_t i = facts->count; i-- > 0;)
        if (facts->at[i].attribute == attribute)
            return facts->at[i].states;
    return otherwise;
}

static bool is_among(const hr_net_slots *slots, const hr_net_slot *slot)
{
    HR_EACH (i, slots)
        if (slots->at[i] == slot)
            return true;
    return false;
}

bool hr_slot_needs(const hr_net_compiler *compiler, const hr_net_slot *slot,
                   const hr_net_slot *attribute)
{
    return slot->type ? is_among(&compiler->needs[slot->type->index], attribute)
                      : slot->decider == attribute;
}

static bool add_need(hr_net_compiler *compiler, const hr_net_type *type,
                     const hr_net_slot *attribute)
{
    hr_net_slots *needs = &compiler->needs[type->index];
    if (!attribute || attribute->owner == type || is_among(needs, attribute))
        return false;
    HR_PUSH(compiler->pool, needs, attribute->owner->slots.at[attribute->index]);
    return true;
}

static bool find_needs(hr_net_compiler *compiler, const hr_net_type *type)
{
    bool found = false;
    HR_EACH (i, &type->nogoods)
        HR_EACH (j, &type->nogoods.at[i].literals)
            found |= add_need(compiler, type, type->nogoods.at[i].literals.at[j].slot);
    HR_EACH (i, &type->slots) {
        const hr_net_slot *slot = type->slots.at[i];
        found |= add_need(compiler, type, slot->decider);
        for (size_t j = 0; slot->type && j < compiler->needs[slot->type->index].count; j++)
            found |= add_need(compiler, type, compiler->needs[slot->type->index].at[j]);
    }
    return found;
}

static bool is_singled_out(const hr_net_slot *slot)
{
    const hr_net_case *values = slot->cases[HR_ABSENT];
    HR_EACH (i, &slot->owner->nogoods)
        HR_EACH (j, &slot->owner->nogoods.at[i].literals) {
            const hr_literal *literal = &slot->owner->nogoods.at[i].literals.at[j];
            if ((literal->slot == slot && (!literal->negated || literal->other)) ||
                literal->other == slot)
                return true;
        }
    return slot->decider || (values && values->value && !hr_value_is_any(values->value));
}

const hr_net_slot *hr_universal_wildcard(const hr_network *net, const hr_net_type *type,
                                         hr_node_kind kind)
{
    const hr_net_slot *first = NULL;
    size_t alike = 0;
    HR_EACH (i, &type->slots) {
        const hr_net_slot *slot = type->slots.at[i];
        if (slot->kind != kind || !hr_slot_is_wildcard(slot))
            continue;
        first = first ? first : slot;
        alike += slot->type == first->type && !is_singled_out(slot);
    }
    return type->founder && alike == net->uris.count + 1 ? first : NULL;
}

static hr_name_class names_of(const hr_net_compiler *compiler, const hr_net_slot *slot)
{
    if (!hr_slot_is_wildcard(slot))
        return (hr_name_class){.name = slot->name};
    hr_name_class names = {.others = strcmp(slot->name->uri, HR_UNKNOWN_URI) == 0,
                           .uris = compiler->net->uris};
    if (hr_universal_wildcard(compiler->net, slot->owner, slot->kind)) {
        names = (hr_name_class){.others = true};
    } else if (!names.others) {
        names.uris = (hr_strings){0};
        HR_PUSH(compiler->pool, &names.uris, slot->name->uri);
    }
    HR_EACH (i, &slot->owner->slots) {
        const hr_net_slot *other = slot->owner->slots.at[i];
        if (other->kind == slot->kind && !hr_slot_is_wildcard(other) &&
            hr_name_class_has(&names, other->name->uri, other->name->local))
            HR_PUSH(compiler->pool, &names.except, other->name);
    }
    return hr_name_class_copy(compiler->pool, &names);
}

const hr_pattern *hr_child_pattern(hr_net_compiler *compiler, const hr_net_slot *slot,
                                   const hr_net_facts *own, const hr_net_facts *around)
{
    const hr_net_slots *needs = &compiler->needs[slot->type->index];
    hr_name_class names = names_of(compiler, slot);
    hr_net_request request = {.type = slot->type};
    HR_EACH (i, own)
        HR_PUSH(compiler->pool, &request.facts, own->at[i]);
    HR_EACH (i, needs)
        HR_PUSH(
            compiler->pool, &request.facts,
            (hr_net_fact){needs->at[i], hr_facts_about(around, needs->at[i], HR_STATE(HR_ABSENT))});
    uint64_t key = hr_hash_mix(hr_name_class_hash(&names), slot->type->index);
    HR_EACH (i, &request.facts) {
        const hr_net_fact *fact = &request.facts.at[i];
        key = hr_hash_mix(hr_hash_mix(key, fact->attribute->owner->index), fact->attribute->index);
        key = hr_hash_mix(key, fact->states);
    }
    hr_slot *known = hr_map_slot(compiler->pool, &compiler->rules, key);
    if (!known->number) {
        known->number = request.rule = hr_model_add_rule(compiler->model, &names);
        HR_PUSH(compiler->pool, &compiler->requests, request);
    }
    return hr_pattern_leaf(compiler->model->patterns, HR_SYMBOL, (size_t)known->number);
}

static bool is_in(const hr_net_slot *slot, hr_states states, const char *text)
{
    return (states >> hr_state_of_text(slot, text)) & 1;
}

/* The members of the class that are in one of the states. */
static const hr_value *narrowed(hr_pool *pool, const hr_value *value, const hr_net_slot *slot,
                                hr_states states)
{
    HR_VEC(hr_form) forms = {0};
    hr_form listed = {.type = "string"};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        const hr_value *alone = hr_value_new(pool, &form, 1);
        form.literals = (hr_strings){0};
        form.except = hr_strings_copy(pool, &form.except);
        HR_EACH (j, &value->forms[i].literals)
            if (is_in(slot, states, value->forms[i].literals.at[j]))
                HR_PUSH(pool, &form.literals, value->forms[i].literals.at[j]);
        bool open = !value->forms[i].literals.count, others = states & HR_STATE(HR_NO_KEYWORD);
        HR_EACH (j, &slot->keywords) {
            const char *word = slot->keywords.at[j];
            if (!hr_value_accepts(alone, word, strlen(word)))
                continue;
            if (!is_in(slot, states, word) && open && !form.item)
                HR_PUSH(pool, &form.except, word);
            else if (is_in(slot, states, word) && !(open && others) &&
                     !hr_strings_contain(&form.literals, word) &&
                     !hr_strings_contain(&listed.literals, word))
                HR_PUSH(pool, &listed.literals, word);
        }
        if (open ? others : form.literals.count > 0)
            HR_PUSH(pool, &forms, form);
    }
    if (listed.literals.count)
        HR_PUSH(pool, &forms, listed);
    return hr_value_new(pool, forms.at, forms.count);
}

/* A class that is stale may lack a value that has been accepted. */
static const hr_value *class_of(hr_pool *pool, const hr_net_slot *slot, const hr_net_facts *around)
{
    hr_states states = hr_facts_about(around, slot->decider, HR_STATE(HR_ABSENT));
    unsigned state = 0;
    while (!((states >> state) & 1))
        state++;
    const hr_net_case *values = slot->cases[state];
    return values && values->value && !values->stale ? values->value : hr_value_any(pool);
}

const hr_pattern *hr_leaf_pattern(hr_net_compiler *compiler, const hr_net_slot *slot,
                                  hr_states states, const hr_net_facts *around)
{
    hr_model *model = compiler->model;
    hr_patterns *store = model->patterns;
    const hr_value *value = class_of(compiler->pool, slot, around);
    if (slot->kind == HR_NODE_TEXT) {
        hr_form filled = {.type = "token", .space = HR_SPACE_COLLAPSE, .min_length = "1"};
        value = hr_value_is_any(value) ? hr_value_new(compiler->pool, &filled, 1) : value;
        return hr_pattern_leaf(store, HR_VALUE, hr_model_add_value(model, value));
    }
    hr_states all = HR_STATE(HR_FIRST_KEYWORD + slot->keywords.count) - 1;
    if ((states & all) != (all & HR_PRESENT))
        value = narrowed(compiler->pool, value, slot, states);
    if (!value->count)
        return hr_nothing(store);
    hr_name_class names = names_of(compiler, slot);
    size_t attribute = hr_model_add_attribute(model, &names, value);
    return hr_repeat(store, hr_pattern_leaf(store, HR_ATTRIBUTE, attribute), 1,
                     names.name ? 1 : HR_UNBOUNDED);
}

/* Children that must differ in an attribute have a key, whose scope is each element of the rule. */
static void add_keys(const hr_net_compiler *compiler, const hr_net_request *request, hr_map *made)
{
    hr_model *model = compiler->model;
    HR_EACH (i, &request->type->nogoods) {
        const hr_literal *literal = request->type->nogoods.at[i].literals.at;
        if (literal->test != HR_SAME)
            continue;
        const hr_name *child = literal->slot->name, *attribute = literal->other->name;
        hr_slot *number = hr_map_slot(compiler->pool, made, hr_value_key(child, attribute));
        if (!number->number) {
            hr_path selector = {.steps = {&(hr_step){child->uri, child->local}, 1, 1}};
            hr_path field = {.steps = {&(hr_step){attribute->uri, attribute->local}, 1, 1},
                             .to_attribute = true};
            hr_path_key key = {.kind = HR_PATH_UNIQUE,
                               .selector = {&selector, 1, 1},
                               .fields = {&(hr_paths){&field, 1, 1}, 1, 1}};
            HR_PUSH(model->pool, &model->path_keys, hr_path_key_copy(model->pool, &key));
            number->number = model->path_keys.count;
        }
        HR_PUSH(model->pool, &model->rules.at[request->rule].path_keys, (size_t)number->number - 1);
    }
}

static hr_support support_of(const hr_net_type *type)
{
    bool full = type->surveyed == 1 + type->slots.count && !type->doubted;
    HR_EACH (i, &type->slots)
        for (size_t state = 0; state < HR_NET_STATES; state++) {
            const hr_net_case *values = type->slots.at[i]->cases[state];
            full &= !values || !(values->stale || values->too_wide);
        }
    return full ? HR_SUPPORT_FULL : HR_SUPPORT_WEAK;
}

hr_model *hr_net_compile(const hr_network *net, hr_pool *parent)
{
    hr_model *model = hr_model_new(parent);
    hr_pool *pool = hr_pool_new(NULL);
    hr_net_compiler compiler = {net, pool, model, HR_ARRAY(pool, hr_net_slots, net->types.count),
                                {0}, {0}};
    model->literal_names = net->job->literal_names;
    model->ignored = net->job->ignored;
    for (bool found = true; found;) {
        found = false;
        HR_EACH (i, &net->types)
            found |= find_needs(&compiler, net->types.at[i]);
    }
    hr_model_add_rule(model, &(hr_name_class){.name = net->corpus->top});
    hr_pattern_list roots = {0};
    HR_EACH (i, &net->types.at[0]->slots) {
        const hr_net_slot *slot = net->types.at[0]->slots.at[i];
        if (hr_slot_is_allowed(slot))
            HR_PUSH(pool, &roots,
                    hr_child_pattern(&compiler, slot, &(hr_net_facts){0}, &(hr_net_facts){0}));
    }
    model->start = hr_pattern_join(model->patterns, HR_CHOICE, roots.at, roots.count);
    model->rules.at[0].content = model->start;
    HR_EACH (i, &compiler.requests) {
        hr_net_request request = compiler.requests.at[i];
        const hr_pattern *content = hr_content_pattern(&compiler, &request);
        model->rules.at[request.rule].content = content;
        model->rules.at[request.rule].support = support_of(request.type);
    }
    hr_map keys = {0};
    HR_EACH (i, &compiler.requests)
        add_keys(&compiler, &compiler.requests.at[i], &keys);
    HR_EACH (i, &net->caveats)
        hr_model_add_caveat(model, &model->caveats, &net->caveats.at[i]);
    hr_pool_free(pool);
    return model;
}
