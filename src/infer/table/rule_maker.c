/* SPDX-License-Identifier: MIT */
#include "infer/table/rule_maker.h"

typedef HR_VEC(hr_form) form_list;

hr_child_states hr_rule_maker_children(hr_rule_maker *maker, const hr_table_element *element)
{
    hr_child_states children = {0};
    HR_EACH (i, &element->children) {
        const hr_ids *states = &maker->states[element->children.at[i]];
        HR_EACH (j, states) {
            size_t at = 0;
            while (at < children.count && children.at[at].state != states->at[j])
                at++;
            if (at == children.count)
                HR_PUSH(maker->pool, &children,
                        (hr_child_state){states->at[j], hr_nothing(maker->store)});
            const hr_pattern *rule = hr_pattern_leaf(maker->store, HR_SYMBOL,
                                                     maker->rules[element->children.at[i]].at[j]);
            children.at[at].rules =
                hr_pattern_pair(maker->store, HR_CHOICE, children.at[at].rules, rule);
        }
    }
    return children;
}

/* Of the classes in `among`, the newest that has the most letters outside the classes `taken`. */
static size_t widest_class(const hr_table_field *field, uint64_t among, uint64_t taken)
{
    size_t best = field->classes.count, most = 1;
    HR_EACH (class, &field->classes) {
        size_t gained = 0;
        HR_EACH (i, &field->letters) {
            uint64_t classes = field->letters.at[i].classes;
            gained += ((classes & among) >> class & 1) && !(classes & taken);
        }
        if (gained >= most) {
            best = class;
            most = gained;
        }
    }
    return best;
}

/* A union of whole classes. A letter that none of those has is known only by its example, until a
 * counterexample has a class made for it. */
const hr_value *hr_rule_maker_class(hr_rule_maker *maker, const hr_table_field *field,
                                    const bool *chosen)
{
    uint64_t usable = UINT64_MAX, taken = 0;
    HR_EACH (i, &field->letters)
        if (!chosen[i])
            usable &= ~field->letters.at[i].classes;
    form_list forms = {0};
    for (size_t class; (class = widest_class(field, usable, taken)) < field->classes.count;) {
        taken |= (uint64_t)1 << class;
        HR_EACH (i, field->classes.at[class])
            HR_PUSH(maker->pool, &forms, field->classes.at[class]->forms[i]);
    }
    hr_strings examples = {0};
    HR_EACH (i, &field->letters)
        if (chosen[i] && !(field->letters.at[i].classes & taken))
            HR_PUSH(maker->pool, &examples, field->letters.at[i].example);
    if (examples.count > 0)
        HR_PUSH(maker->pool, &forms,
                hr_value_enumeration(maker->pool, &examples, HR_SPACE_KEEP)->forms[0]);
    return hr_value_new(maker->pool, forms.at, forms.count);
}

static const hr_pattern *value_leaf(hr_rule_maker *maker, const hr_table_field *field,
                                    const bool *chosen, bool optional, bool mixed)
{
    const hr_value *value = hr_rule_maker_class(maker, field, chosen);
    hr_model *model = maker->model;
    if (field->attribute) {
        size_t index =
            hr_model_add_attribute(model, &(hr_name_class){.name = field->attribute}, value);
        return hr_repeat(maker->store, hr_pattern_leaf(maker->store, HR_ATTRIBUTE, index),
                         !optional, 1);
    }
    if (optional && hr_value_is_any(value))
        return hr_pattern_leaf(maker->store, HR_TEXT, 0);
    /* An element without children has a run of text even if it is empty. */
    optional = optional && (mixed || !hr_value_accepts(value, "", 0));
    return hr_repeat(maker->store,
                     hr_pattern_leaf(maker->store, HR_VALUE, hr_model_add_value(model, value)),
                     !optional, mixed ? HR_UNBOUNDED : 1);
}

const hr_pattern *hr_rule_maker_value(hr_rule_maker *maker, const hr_table_field *field,
                                      hr_pattern_kind kind, const hr_pattern *const *rests,
                                      const hr_pattern *absent, bool mixed)
{
    size_t count = field->letters.count, height = hr_patterns_height(maker->store);
    bool *done = HR_ARRAY(maker->pool, bool, count), *chosen = HR_ARRAY(maker->pool, bool, count);
    bool absence_covered = false;
    for (size_t letter = 0; letter < count; letter++) {
        const hr_pattern *rest = rests[letter];
        if (done[letter] || rest->kind == HR_NOTHING)
            continue;
        for (size_t i = 0; i < count; i++) {
            chosen[i] = rests[i] == rest;
            done[i] |= chosen[i];
        }
        absence_covered |= rest == absent;
        const hr_pattern *leaf = value_leaf(maker, field, chosen, rest == absent, mixed);
        hr_patterns_push(maker->store, hr_pattern_pair(maker->store, kind, leaf, rest));
    }
    if (!absence_covered)
        hr_patterns_push(maker->store, absent);
    return hr_patterns_join_above(maker->store, HR_CHOICE, height, false);
}

static uint64_t weight_of(hr_rule_maker *maker, const hr_pattern *pattern)
{
    const hr_slot *known = hr_map_find(&maker->weights, pattern->id);
    if (known)
        return known->number;
    uint64_t weight = pattern->count == 0;
    HR_EACH (i, pattern)
        weight += weight_of(maker, pattern->parts[i]);
    hr_map_slot(maker->pool, &maker->weights, pattern->id)->number = weight;
    return weight;
}

const hr_pattern *hr_rule_maker_weigh(hr_rule_maker *maker, const hr_table_element *element,
                                      const hr_pattern *pattern)
{
    if (!pattern || weight_of(maker, pattern) > HR_TABLE_MAX_LEAVES)
        hr_raise(HR_ERR_LIMIT, "the rule for <%s> would outgrow its limit of %d names",
                 element->name->local, HR_TABLE_MAX_LEAVES);
    return pattern;
}

static void declare_element(hr_rule_maker *maker, const hr_table_element *element)
{
    hr_ids states = {0};
    hr_map seen = {0};
    maker->alphabet->encoding->states(maker, element, &states);
    HR_EACH (i, &states) {
        hr_state state = states.at[i];
        if (state == HR_DEAD || !hr_map_add(maker->pool, &seen, state))
            continue;
        size_t rule = hr_model_add_rule(maker->model, &(hr_name_class){.name = element->name});
        hr_ids_push(maker->pool, &maker->states[element->index], state);
        hr_ids_push(maker->pool, &maker->rules[element->index], (uint32_t)rule);
        if (element->may_be_root && hr_ta_output(maker->automaton, state))
            maker->model->start = hr_pattern_pair(maker->store, HR_CHOICE, maker->model->start,
                                                  hr_pattern_leaf(maker->store, HR_SYMBOL, rule));
    }
}

hr_model *hr_table_model(hr_pool *parent, const hr_table_alphabet *alphabet,
                         const hr_automaton *automaton)
{
    const hr_vocabulary *vocabulary = alphabet->vocabulary;
    hr_model *model = hr_model_new(parent);
    hr_pool *pool = hr_pool_new(model->pool);
    hr_rule_maker maker = {.pool = pool,
                           .alphabet = alphabet,
                           .automaton = hr_ta_trim(pool, automaton),
                           .model = model,
                           .store = model->patterns,
                           .states = HR_ARRAY(pool, hr_ids, vocabulary->elements.count),
                           .rules = HR_ARRAY(pool, hr_ids, vocabulary->elements.count)};
    HR_EACH (i, &vocabulary->elements)
        declare_element(&maker, vocabulary->elements.at[i]);
    HR_EACH (i, &vocabulary->elements)
        HR_EACH (j, &maker.states[i])
            model->rules.at[maker.rules[i].at[j]].content = alphabet->encoding->content(
                &maker, vocabulary->elements.at[i], maker.states[i].at[j]);
    hr_pool_free(pool);
    return model;
}
