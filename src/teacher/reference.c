/* SPDX-License-Identifier: MIT */
/* A teacher's own statement of what it accepts, and the hints that follow from one. */
#include "teacher/reference.h"

#include "model/copy.h"
#include "model/file/file.h"
#include "model/rewrite.h"
#include "model/types.h"
#include "teacher/model_teacher.h"
#include "teacher/state.h"
#include "testgen/limits.h"
#include "xml/write.h"

#include <string.h>

size_t hr_oracle_member_count(const hr_oracle *oracle)
{
    return oracle->members.count;
}

const hr_model *hr_oracle_reference(hr_oracle *oracle, hr_pool *pool, size_t member)
{
    if (!oracle->session.teacher->hints)
        return NULL;
    hr_instance *instance = hr_conjunction_instance(oracle->conjunctions.at[0], member);
    if (instance->member->plugin == hr_model_teacher())
        return hr_model_teacher_model(instance->state);
    size_t length = 0;
    const char *text = hr_instance_reference(instance, &length);
    if (!text)
        return NULL;
    const char *label =
        hr_format(pool, "the reference of '%s'", hr_member_describe(instance->member, pool));
    return hr_model_parse_reference(pool, label, text, length);
}

static bool is_built_in(const hr_type *type)
{
    return strcmp(type->name->uri, "http://www.w3.org/2001/XMLSchema") == 0;
}

hr_model *hr_without_idle_casts(hr_pool *pool, const hr_model *model, bool *changed)
{
    hr_model *copy = hr_model_copy(pool, model, &(hr_copy_options){0});
    HR_EACH (i, &copy->rules) {
        hr_typing typing = copy->rules.at[i].typing;
        if (!typing.dispatch || !hr_rule_is_typed(&copy->rules.at[i]))
            continue;
        hr_type_list cases = {0};
        HR_EACH (j, &typing.dispatch->cases) {
            const hr_type *type = typing.dispatch->cases.at[j];
            if (type != typing.type && !is_built_in(type) &&
                (typing.type->abstract || type->content->kind != HR_VALUE))
                HR_PUSH(pool, &cases, type);
        }
        *changed |= cases.count < typing.dispatch->cases.count;
        typing.dispatch = cases.count ? hr_model_add_dispatch(copy, &cases) : NULL;
        hr_model_set_typing(copy, i, &typing);
    }
    return copy;
}

static void hint_names(hr_pool *pool, hr_names *list, hr_map *seen, const hr_name_class *names)
{
    if (names->name && hr_map_add(pool, seen, names->name->hash))
        HR_PUSH(pool, list, hr_name_copy(pool, names->name));
    HR_EACH (i, &names->uris)
        if (hr_map_add(pool, seen, hr_name_hash(names->uris.at[i], "any-name")))
            HR_PUSH(pool, list, hr_name_new(pool, names->uris.at[i], "any-name"));
    HR_EACH (i, &names->except)
        if (hr_map_add(pool, seen, names->except.at[i]->hash))
            HR_PUSH(pool, list, hr_name_copy(pool, names->except.at[i]));
}

void hr_hint_types(hr_pool *pool, hr_hints *hints, const hr_model *model)
{
    static const hr_pattern_kind kinds[] = {HR_ATTRIBUTE, HR_VALUE};
    hr_pool *scratch = hr_pool_new(NULL);
    const hr_value **bare = HR_ARRAY(scratch, const hr_value *, model->values.count);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        const hr_name *element = hr_name_from_class(pool, &rule->names, 0);
        element = hr_name_copy(pool, element);
        for (size_t kind = 0; element && kind < HR_COUNT(kinds); kind++) {
            hr_pattern_list leaves = hr_pattern_distinct(scratch, rule->content, kinds[kind]);
            HR_EACH (j, &leaves) {
                const hr_attribute *attribute =
                    kind == 0 ? &model->attributes.at[leaves.at[j]->index] : NULL;
                size_t index = attribute ? attribute->value : leaves.at[j]->index;
                const hr_value *value = model->values.at[index];
                if (attribute && !attribute->names.name)
                    continue;
                bare[index] =
                    bare[index] ? bare[index] : hr_value_new(pool, value->forms, value->count);
                HR_PUSH(pool, &hints->types,
                        (hr_hinted_type){
                            element, hr_name_copy(pool, attribute ? attribute->names.name : NULL),
                            bare[index]});
            }
        }
    }
    hr_pool_free(scratch);
}

void hr_hint_from_model(hr_pool *pool, hr_hints *hints, const hr_model *model, size_t most)
{
    hr_pool *scratch = hr_pool_new(NULL);
    model = hr_without_idle_casts(scratch, model, &(bool){false});
    hr_nodes documents = {0};
    hr_generator *generator = hr_generator_new(scratch, model);
    hr_generate_covering(generator, scratch, HR_COVER_PLACES, most, &documents);
    /* These show the order of children, and their counts. */
    hr_suite *suite = hr_suite_new(scratch, generator, &(hr_suite_options){.without_values = true});
    for (size_t rule = 0; rule < model->rules.count && documents.count < most; rule++) {
        hr_limit_tests tests = {0};
        hr_suite_rule(suite, scratch, rule, &tests);
        HR_EACH (i, &tests)
            if (tests.at[i].valid)
                HR_PUSH(scratch, &documents, tests.at[i].root);
    }
    hr_nodes_sort(&documents);
    HR_EACH (i, &documents)
        HR_PUSH(pool, &hints->documents, hr_xml_string(pool, documents.at[i]));
    hr_map elements = {0}, attributes = {0};
    HR_EACH (i, &model->rules)
        hint_names(pool, &hints->elements, &elements, &model->rules.at[i].names);
    HR_EACH (i, &model->attributes)
        hint_names(pool, &hints->attributes, &attributes, &model->attributes.at[i].names);
    hr_hint_types(pool, hints, model);
    hr_pool_free(scratch);
}
