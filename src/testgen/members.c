/* SPDX-License-Identifier: MIT */
/* The strings that documents get. They come from the class that the schema states, and are kept if
 * the validator takes them too. */
#include "model/rewrite.h"
#include "testgen/generator.h"

#include <string.h>

static bool is_agreed(const hr_value *value, const char *text)
{
    return text && hr_value_accepts(value, text, strlen(text)) &&
           (!value->notes.declared || hr_value_accepts(value->notes.declared, text, strlen(text)));
}

static bool is_padded(const char *text)
{
    size_t length = strlen(text);
    return hr_trim_blanks(text, &length) != text || text[length] || strpbrk(text, "\t\n\r");
}

const hr_strings *hr_generator_members(hr_generator *generator, size_t value)
{
    hr_value_plan *plan = &generator->values[value];
    const hr_value *class = generator->model->values.at[value];
    const hr_value *declared = hr_value_declared(class);
    if (plan->has_members)
        return &plan->members;
    plan->has_members = true;
    hr_strings edges = {0};
    HR_EACH (i, declared)
        HR_EACH (j, &declared->forms[i].literals)
            HR_PUSH(generator->pool, &edges, declared->forms[i].literals.at[j]);
    if (!hr_value_is_enumeration(declared) && !hr_value_is_any(declared))
        hr_value_edges(generator->pool, declared, &edges);
    HR_EACH (i, &edges)
        if (is_agreed(class, edges.at[i]) &&
            (!is_padded(edges.at[i]) || hr_value_is_enumeration(declared)))
            HR_PUSH(generator->pool, &plan->members, edges.at[i]);
    return &plan->members;
}

const char *hr_generator_example(hr_generator *generator, size_t value)
{
    hr_value_plan *plan = &generator->values[value];
    if (plan->has_example)
        return plan->example;
    plan->has_example = true;
    const hr_value *class = generator->model->values.at[value];
    const char *example = hr_value_example(generator->pool, hr_value_declared(class));
    if (class->notes.declared && !is_agreed(class, example)) {
        const hr_strings *members = hr_generator_members(generator, value);
        example = members->count ? members->at[0] : hr_value_example(generator->pool, class);
    }
    if (example) {
        plan->example = hr_strdup(generator->pool, example);
        hr_map_slot(generator->pool, &generator->example_classes, (uintptr_t)plan->example)
            ->number = value;
    }
    return plan->example;
}

const char *hr_generator_sample(hr_generator *generator, hr_pool *pool, size_t value,
                                hr_random *random)
{
    const hr_value *class = generator->model->values.at[value];
    const char *text = hr_value_sample(pool, hr_value_declared(class), random);
    return is_agreed(class, text) ? text : hr_generator_example(generator, value);
}

const hr_values *hr_classes_at(hr_generator *generator, const hr_name *element,
                               const hr_name *attribute)
{
    const hr_model *model = generator->model;
    uint64_t key = hr_hash_mix(element->hash, attribute ? attribute->hash : 0);
    hr_values *classes = hr_map_get(&generator->classes, key);
    if (classes)
        return classes;
    classes = HR_NEW(generator->pool, hr_values);
    hr_pool *scratch = hr_pool_new(generator->pool);
    hr_map seen = {0};
    /* A wildcard can have any type, and seldom stands for an element that has a rule. */
    bool named = false;
    HR_EACH (i, &model->rules)
        named |= hr_name_equal(model->rules.at[i].names.name, element);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if ((named && !rule->names.name) ||
            !hr_name_class_has(&rule->names, element->uri, element->local))
            continue;
        hr_pattern_list leaves =
            hr_pattern_distinct(scratch, rule->content, attribute ? HR_ATTRIBUTE : HR_VALUE);
        HR_EACH (j, &leaves) {
            size_t value = hr_leaf_value(model, leaves.at[j]);
            if ((!attribute || hr_name_class_has(&model->attributes.at[leaves.at[j]->index].names,
                                                 attribute->uri, attribute->local)) &&
                hr_map_add(scratch, &seen, value))
                HR_PUSH(generator->pool, classes, model->values.at[value]);
        }
    }
    hr_pool_free(scratch);
    hr_map_slot(generator->pool, &generator->classes, key)->pointer = classes;
    return classes;
}
