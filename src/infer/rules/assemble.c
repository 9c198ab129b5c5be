/* SPDX-License-Identifier: MIT */
/* From the rules to a model. What is not learned yet is filled in loosely, from the corpus. */
#include "infer/rules/learner.h"

#include <assert.h>

void hr_find_live(hr_learner *learner)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool *reached = HR_ARRAY(pool, bool, learner->rules.count);
    learner->live.count = 0;
    HR_PUSH(learner->pool, &learner->live, learner->rules.at[0]);
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = learner->live.at[i];
        HR_EACH (j, &rule->sites) {
            const hr_site_binding *binding = rule->sites.at[j].binding;
            if (binding && binding->target && !reached[binding->target->index]) {
                reached[binding->target->index] = true;
                HR_PUSH(learner->pool, &learner->live, binding->target);
            }
        }
    }
    hr_pool_free(pool);
}

struct assembler {
    hr_learner *learner;
    hr_model *model;
    hr_pool *pool;
    const hr_hypothesis_rule *rule;
    const hr_value *any;
    hr_map loose_rules, aliases;
};

/* The site's class, without the keywords that only got into it because its context fits other sites
 * too: those sites have them. */
static const hr_value *class_of(const struct assembler *assembler, const hr_site *site)
{
    const hr_value *value = site->binding->value;
    if (!value)
        return assembler->any;
    if (!site->extras.count || !hr_value_is_enumeration(value))
        return value;
    hr_strings extras = {0};
    HR_EACH (i, &site->extras)
        HR_PUSH(assembler->pool, &extras,
                assembler->rule->alphabet.at[site->extras.at[i]].node->text);
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        form.literals = (hr_strings){0};
        HR_EACH (j, &value->forms[i].literals)
            if (!hr_strings_contain(&extras, value->forms[i].literals.at[j]))
                HR_PUSH(assembler->pool, &form.literals, value->forms[i].literals.at[j]);
        if (form.literals.count)
            HR_PUSH(assembler->pool, &forms, form);
    }
    return forms.count ? hr_value_new(assembler->pool, forms.at, forms.count) : value;
}

static size_t rule_of(struct assembler *assembler, const hr_site *site)
{
    const hr_hypothesis_rule *target = site->binding->target;
    if (!target || !target->content)
        return hr_loose_rule(assembler->learner->corpus, assembler->model, &assembler->loose_rules,
                             hr_site_item(assembler->rule, site)->name);
    if (site->names.name)
        return target->index;
    hr_slot *slot = hr_map_slot(assembler->pool, &assembler->aliases,
                                hr_hash_mix(hr_name_class_hash(&site->names), target->index));
    if (!slot->number) {
        slot->number = hr_model_add_rule(assembler->model, &site->names);
        HR_PUSH(assembler->learner->pool, &assembler->learner->aliases,
                (hr_alias){(size_t)slot->number, target->index});
    }
    return (size_t)slot->number;
}

static const hr_pattern *model_leaf(void *user, const hr_pattern *leaf)
{
    struct assembler *assembler = user;
    hr_model *model = assembler->model;
    assert(leaf->index < assembler->rule->sites.count);
    const hr_site *site = &assembler->rule->sites.at[leaf->index];
    if (site->kind == HR_SYMBOL)
        return hr_pattern_leaf(model->patterns, HR_SYMBOL, rule_of(assembler, site));
    const hr_value *value = site->kind == HR_TEXT ? assembler->any : class_of(assembler, site);
    if (site->kind == HR_ATTRIBUTE) {
        size_t index = hr_model_add_attribute(model, &site->names, value);
        return hr_repeat(model->patterns, hr_pattern_leaf(model->patterns, HR_ATTRIBUTE, index), 1,
                         site->names.name ? 1 : HR_UNBOUNDED);
    }
    return hr_value_is_any(value)
               ? hr_pattern_leaf(model->patterns, HR_TEXT, 0)
               : hr_pattern_leaf(model->patterns, HR_VALUE, hr_model_add_value(model, value));
}

void hr_assemble(hr_learner *learner)
{
    hr_find_live(learner);
    hr_model *model = hr_model_new(learner->pool);
    struct assembler assembler = {.learner = learner, .model = model, .pool = hr_pool_new(NULL)};
    assembler.any = hr_value_any(assembler.pool);
    learner->aliases.count = 0;
    model->literal_names = learner->job->literal_names;
    model->ignored = learner->job->ignored;
    HR_EACH (i, &learner->rules)
        hr_model_add_rule(model, &learner->rules.at[i]->names);
    HR_EACH (i, &learner->live) {
        const hr_hypothesis_rule *rule = assembler.rule = learner->live.at[i];
        if (!rule->content)
            continue;
        const hr_pattern *content =
            hr_pattern_map(model->patterns, rule->content->pattern, model_leaf, &assembler);
        model->rules.at[rule->index].content = content;
        model->rules.at[rule->index].refuses = rule->refuses;
    }
    HR_EACH (i, &learner->aliases) {
        hr_rule *copy = &model->rules.at[learner->aliases.at[i].rule];
        copy->content = model->rules.at[learner->aliases.at[i].original].content;
        copy->refuses = model->rules.at[learner->aliases.at[i].original].refuses;
    }
    model->start = model->rules.at[0].content;
    hr_pool_free(assembler.pool);
    hr_model_free(learner->model);
    learner->model = model;
}
