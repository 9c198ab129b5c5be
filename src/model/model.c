/* SPDX-License-Identifier: MIT */
#include "model/model.h"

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
    hr_slot *slot = hr_map_slot(model->pool, &model->value_index, value->hash);
    if (!slot->number) {
        HR_PUSH(model->pool, &model->values, hr_value_copy(model->pool, value));
        slot->number = model->values.count;
    }
    return (size_t)slot->number - 1;
}

size_t hr_model_add_attribute(hr_model *model, const hr_name_class *names, const hr_value *value)
{
    hr_slot *slot = hr_map_slot(model->pool, &model->attribute_index,
                                hr_hash_mix(hr_name_class_hash(names), value->hash));
    if (!slot->number) {
        hr_attribute attribute = {.names = hr_name_class_copy(model->pool, names),
                                  .value = (uint32_t)hr_model_add_value(model, value)};
        HR_PUSH(model->pool, &model->attributes, attribute);
        slot->number = model->attributes.count;
    }
    return (size_t)slot->number - 1;
}

static const hr_name *copy_name(hr_pool *pool, const hr_name *name)
{
    return name ? hr_name_new(pool, name->uri, name->local) : NULL;
}

static hr_fields copy_fields(hr_pool *pool, const hr_fields *fields)
{
    hr_fields copy = {0};
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        HR_PUSH(pool, &copy,
                (hr_field){.parent = copy_name(pool, field->parent),
                           .element = copy_name(pool, field->element),
                           .attribute = copy_name(pool, field->attribute),
                           .list = field->list});
    }
    return copy;
}

void hr_model_add_key(hr_model *model, const hr_key *key)
{
    hr_key copy = *key;
    copy.within = copy_name(model->pool, key->within);
    copy.fields = copy_fields(model->pool, &key->fields);
    copy.references = copy_fields(model->pool, &key->references);
    HR_PUSH(model->pool, &model->keys, copy);
}

hr_model *hr_model_new_like(hr_pool *parent, const hr_model *model)
{
    hr_model *copy = hr_model_new(parent);
    hr_pool *pool = copy->pool;
    copy->literal_names = model->literal_names;
    HR_EACH (i, &model->ignored)
        HR_PUSH(pool, &copy->ignored, copy_name(pool, model->ignored.at[i]));
    HR_EACH (i, &model->keys)
        hr_model_add_key(copy, &model->keys.at[i]);
    HR_EACH (i, &model->caveats) {
        const hr_caveat *caveat = &model->caveats.at[i];
        HR_PUSH(pool, &copy->caveats,
                (hr_caveat){.place = hr_strdup(pool, caveat->place),
                            .accepted = hr_strdup(pool, caveat->accepted),
                            .rejected = hr_strdup(pool, caveat->rejected)});
    }
    copy->origin = model->origin;
    copy->origin.teachers = (hr_strings){0};
    HR_EACH (i, &model->origin.teachers)
        HR_PUSH(pool, &copy->origin.teachers, hr_strdup(pool, model->origin.teachers.at[i]));
    if (model->origin.algorithm)
        copy->origin.algorithm = hr_strdup(pool, model->origin.algorithm);
    return copy;
}
