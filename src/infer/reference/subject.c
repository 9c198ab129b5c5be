/* SPDX-License-Identifier: MIT */
/* Reading and changing the content that an element has, so that what the schema states stays. */
#include "infer/reference/conformance.h"
#include "model/types.h"

#include <string.h>

static bool follows_types(const hr_conformance *self, size_t rule)
{
    const hr_typing *typing = &self->model->rules.at[rule].typing;
    return typing->type && !self->overridden[rule];
}

static bool is_called(const hr_type *type, const char *text)
{
    size_t length = strlen(type->name->uri);
    if (length && (*text != '{' || strncmp(text + 1, type->name->uri, length) != 0 ||
                   text[length + 1] != '}'))
        return false;
    return strcmp(length ? text + length + 2 : text, type->name->local) == 0;
}

hr_subject_content hr_subject_of(const hr_conformance *self, size_t rule, const hr_node *element)
{
    const hr_typing *typing = &self->model->rules.at[rule].typing;
    if (!follows_types(self, rule) || typing->fixed)
        return (hr_subject_content){rule, NULL};
    for (size_t i = 0; element && typing->dispatch && i < element->attributes; i++)
        if (hr_name_is_xsi(element->items[i]->name, "type"))
            HR_EACH (j, &typing->dispatch->cases)
                if (is_called(typing->dispatch->cases.at[j], element->items[i]->text))
                    return (hr_subject_content){rule, typing->dispatch->cases.at[j]};
    return (hr_subject_content){rule, typing->type->abstract ? NULL : typing->type};
}

const hr_pattern *hr_subject_pattern(const hr_conformance *self, hr_subject_content subject)
{
    if (!subject.type)
        return self->model->rules.at[subject.rule].content;
    const hr_pattern *departed = self->departed[subject.type->index];
    return departed ? departed : subject.type->content;
}

uint64_t hr_subject_key(hr_subject_content subject, const hr_pattern *leaf)
{
    if (leaf && leaf->kind == HR_ATTRIBUTE)
        return hr_hash_mix(0, leaf->index);
    return hr_hash_mix(hr_hash_mix(subject.type ? 1 : 2, leaf != NULL),
                       subject.type ? subject.type->index : subject.rule);
}

const hr_node *hr_subject_element(const hr_conformance *self, hr_pool *pool,
                                  hr_subject_content subject, const hr_nodes *items)
{
    const hr_node *element =
        hr_element(pool, self->generator->rules[subject.rule].name, items->at, items->count);
    if (!subject.type || subject.type == self->model->rules.at[subject.rule].typing.type)
        return element;
    return hr_node_splice(pool, element, element->attributes, 0,
                          hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, HR_XSI_URI, "type"),
                                  hr_name_string(pool, subject.type->name)));
}

const hr_node *hr_subject_smallest(const hr_conformance *self, hr_pool *pool,
                                   hr_subject_content subject, const hr_route *route)
{
    hr_generator *generator = self->generator;
    hr_pattern_list word = {0};
    hr_nodes items = {0};
    hr_cheapest(&generator->costing, pool, hr_subject_pattern(self, subject), route, &word);
    HR_EACH (i, &word)
        hr_add_item(generator, pool, &items, word.at[i],
                    hr_leaf_node(generator, pool, word.at[i], NULL));
    return hr_subject_element(self, pool, subject, &items);
}

void hr_each_subject(hr_conformance *self, bool (*visit)(void *user, hr_subject_content subject),
                     void *user)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_map done = {0};
    for (int cast = 0; cast < 2; cast++) {
        HR_EACH (i, &self->generator->reached) {
            size_t rule = self->generator->reached.at[i];
            const hr_typing *typing = &self->model->rules.at[rule].typing;
            bool typed = follows_types(self, rule) && !typing->fixed;
            size_t count = !cast                       ? !(typed && typing->type->abstract)
                           : typed && typing->dispatch ? typing->dispatch->cases.count
                                                       : 0;
            for (size_t j = 0; j < count; j++) {
                hr_subject_content subject =
                    cast ? (hr_subject_content){rule, typing->dispatch->cases.at[j]}
                         : hr_subject_of(self, rule, NULL);
                uint64_t key = hr_subject_key(subject, NULL);
                if (!hr_map_find(&done, key) && visit(user, subject))
                    hr_map_add(pool, &done, key);
            }
        }
        hr_oracle_check(self->job->oracle);
    }
    hr_pool_free(pool);
}

static const hr_pattern *swap_leaf(void *user, const hr_pattern *leaf)
{
    const hr_pattern **pair = user;
    return leaf == pair[0] ? pair[1] : leaf;
}

static void replace_leaf(hr_model *model, const hr_pattern **pattern, const hr_pattern **pair)
{
    if (*pattern)
        *pattern = hr_pattern_map(model->patterns, *pattern, swap_leaf, pair);
}

void hr_subject_set_leaf(hr_conformance *self, hr_subject_content subject, const hr_pattern *old,
                         const hr_pattern *leaf)
{
    hr_model *model = self->model;
    const hr_pattern *pair[] = {old, leaf};
    hr_rule *rule = &model->rules.at[subject.rule];
    if (subject.type) {
        replace_leaf(model, &model->types.at[subject.type->index]->content, pair);
        replace_leaf(model, &self->departed[subject.type->index], pair);
    } else if (rule->typing.type) {
        hr_subject_set_pattern(self, subject,
                               hr_pattern_map(model->patterns, rule->content, swap_leaf, pair));
    } else {
        replace_leaf(model, &rule->content, pair);
        replace_leaf(model, &rule->declared, pair);
    }
}

void hr_subject_set_pattern(hr_conformance *self, hr_subject_content subject,
                            const hr_pattern *pattern)
{
    hr_rule *rule = &self->model->rules.at[subject.rule];
    if (subject.type) {
        self->departed[subject.type->index] = pattern;
        return;
    }
    rule->declared = rule->declared ? rule->declared : rule->content;
    rule->content = pattern;
    rule->departs = self->overridden[subject.rule] = true;
}

static void swap_departed(hr_conformance *self)
{
    HR_EACH (i, &self->model->types) {
        const hr_pattern *departed = self->departed[i];
        if (departed) {
            self->departed[i] = self->model->types.at[i]->content;
            self->model->types.at[i]->content = departed;
        }
    }
}

static void retype(hr_model *model, size_t rule)
{
    hr_typing typing = model->rules.at[rule].typing;
    unsigned refuses = model->rules.at[rule].refuses;
    hr_model_set_typing(model, rule, &typing);
    model->rules.at[rule].refuses = refuses;
}

/* A typed rule is expanded twice: with the contents that count, and with those that are stated. */
void hr_conformance_refresh(hr_conformance *self)
{
    hr_model *model = self->model;
    hr_pool_clear(self->round);
    const hr_pattern **contents = HR_ARRAY(self->round, const hr_pattern *, model->rules.count);
    swap_departed(self);
    HR_EACH (i, &model->rules) {
        if (follows_types(self, i))
            retype(model, i);
        contents[i] = model->rules.at[i].content;
    }
    swap_departed(self);
    HR_EACH (i, &model->rules) {
        if (!follows_types(self, i))
            continue;
        retype(model, i);
        model->rules.at[i].content = contents[i];
        model->rules.at[i].departs = contents[i] != model->rules.at[i].declared;
    }
    self->generator = hr_generator_new(self->round, model);
    self->passed = 0;
}
