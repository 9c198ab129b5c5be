/* SPDX-License-Identifier: MIT */
#include "model/model.h"

#include "base/hash.h"
#include "value/value.h"

hr_model *hr_model_new(hr_pool *parent)
{
    hr_pool *pool = hr_pool_new(parent);
    hr_model *model = HR_NEW(pool, hr_model);
    model->pool = pool;
    model->patterns = hr_patterns_new(pool);
    model->start = hr_nothing(model->patterns);
    return model;
}

void hr_model_free(hr_model *model)
{
    if (model)
        hr_pool_free(model->pool);
}

size_t hr_model_add_rule(hr_model *model, const hr_name_class *names)
{
    hr_rule rule = {.names = hr_name_class_copy(model->pool, names),
                    .content = hr_nothing(model->patterns),
                    .refuses = 0};
    HR_PUSH(model->pool, &model->rules, rule);
    return model->rules.count - 1;
}

size_t hr_model_add_value(hr_model *model, const hr_value *value)
{
    hr_slot *slot = hr_map_slot(model->pool, &model->value_index, value->full_hash);
    if (!slot->number) {
        HR_PUSH(model->pool, &model->values, hr_value_copy(model->pool, value));
        slot->number = model->values.count;
    }
    return (size_t)slot->number - 1;
}

size_t hr_model_add_attribute_like(hr_model *model, const hr_attribute *like, const hr_value *value)
{
    hr_pool *pool = model->pool;
    uint64_t notes =
        hr_hash_mix(hr_hash_or_zero(like->documentation), hr_hash_or_zero(like->default_value));
    hr_slot *slot =
        hr_map_slot(pool, &model->attribute_index,
                    hr_hash_mix(hr_name_class_hash(&like->names), value->full_hash) + notes);
    if (!slot->number) {
        hr_attribute attribute = {hr_name_class_copy(pool, &like->names),
                                  (uint32_t)hr_model_add_value(model, value),
                                  hr_strdup_or_null(pool, like->documentation),
                                  hr_strdup_or_null(pool, like->default_value)};
        HR_PUSH(pool, &model->attributes, attribute);
        slot->number = model->attributes.count;
    }
    return (size_t)slot->number - 1;
}

size_t hr_model_add_attribute(hr_model *model, const hr_name_class *names, const hr_value *value)
{
    return hr_model_add_attribute_like(model, &(hr_attribute){.names = *names}, value);
}

void hr_model_add_key(hr_model *model, const hr_key *key)
{
    HR_PUSH(model->pool, &model->keys, hr_key_copy(model->pool, key));
}

void hr_model_add_caveat(hr_model *model, hr_caveats *list, const hr_caveat *caveat)
{
    hr_caveat copy = *caveat;
    const char **strings[] = {&copy.place, &copy.accepted, &copy.rejected, &copy.what, &copy.file};
    for (size_t i = 0; i < HR_COUNT(strings); i++)
        *strings[i] = hr_strdup_or_null(model->pool, *strings[i]);
    HR_PUSH(model->pool, list, copy);
}

static void copy_notes(hr_model *copy, const hr_model *model)
{
    hr_pool *pool = copy->pool;
    copy->about = hr_annotation_copy(pool, &model->about);
    HR_EACH (i, &model->prefixes) {
        const hr_prefix *prefix = &model->prefixes.at[i];
        HR_PUSH(pool, &copy->prefixes,
                (hr_prefix){hr_strdup(pool, prefix->prefix), hr_strdup(pool, prefix->uri)});
    }
    HR_EACH (i, &model->examples) {
        const hr_example *example = &model->examples.at[i];
        HR_PUSH(pool, &copy->examples,
                (hr_example){hr_name_copy(pool, example->element),
                             hr_name_copy(pool, example->attribute),
                             hr_strdup(pool, example->text)});
    }
    HR_EACH (i, &model->assertions) {
        const hr_assertion *assertion = &model->assertions.at[i];
        HR_PUSH(pool, &copy->assertions,
                (hr_assertion){hr_annotation_copy(pool, &assertion->about),
                               hr_strdup_or_null(pool, assertion->context),
                               hr_strdup_or_null(pool, assertion->test), assertion->capture,
                               hr_strdup_or_null(pool, assertion->reason)});
    }
    HR_EACH (i, &model->caveats)
        hr_model_add_caveat(copy, &copy->caveats, &model->caveats.at[i]);
    HR_EACH (i, &model->approximations)
        hr_model_add_caveat(copy, &copy->approximations, &model->approximations.at[i]);
    HR_EACH (i, &model->departures)
        hr_model_add_caveat(copy, &copy->departures, &model->departures.at[i]);
    copy->origin = model->origin;
    copy->origin.teachers = hr_strings_copy(pool, &model->origin.teachers);
    copy->origin.algorithm = hr_strdup_or_null(pool, model->origin.algorithm);
}

hr_model *hr_model_new_like(hr_pool *parent, const hr_model *model)
{
    hr_model *copy = hr_model_new(parent);
    hr_pool *pool = copy->pool;
    copy->literal_names = model->literal_names;
    HR_EACH (i, &model->ignored)
        HR_PUSH(pool, &copy->ignored, hr_name_copy(pool, model->ignored.at[i]));
    HR_EACH (i, &model->keys)
        hr_model_add_key(copy, &model->keys.at[i]);
    HR_EACH (i, &model->path_keys)
        HR_PUSH(pool, &copy->path_keys, hr_path_key_copy(pool, &model->path_keys.at[i]));
    copy_notes(copy, model);
    return copy;
}
