/* SPDX-License-Identifier: MIT */
#include "export/c/packed.h"
#include "value/value.h"

struct unpacker {
    hr_packed packed;
    hr_model *model;
    hr_pool *pool;
    hr_pattern_list patterns;
};

static uint32_t unpack_number(struct unpacker *from)
{
    return *from->packed.numbers++;
}

static const char *unpack_string(struct unpacker *from)
{
    uint32_t number = unpack_number(from);
    return number ? from->packed.strings[number - 1] : NULL;
}

static hr_strings unpack_strings(struct unpacker *from)
{
    hr_strings strings = {0};
    for (uint32_t left = unpack_number(from); left; left--)
        HR_PUSH(from->pool, &strings, unpack_string(from));
    return strings;
}

static const hr_name *unpack_name(struct unpacker *from)
{
    const char *uri = unpack_string(from);
    return uri ? hr_name_new(from->pool, uri, unpack_string(from)) : NULL;
}

static hr_names unpack_names(struct unpacker *from)
{
    hr_names names = {0};
    for (uint32_t left = unpack_number(from); left; left--)
        HR_PUSH(from->pool, &names, unpack_name(from));
    return names;
}

static hr_name_class unpack_name_class(struct unpacker *from)
{
    hr_name_class names = {.name = unpack_name(from)};
    if (!names.name) {
        names.others = unpack_number(from);
        names.uris = unpack_strings(from);
        names.except = unpack_names(from);
    }
    return names;
}

static const hr_value *unpack_value(struct unpacker *from)
{
    uint32_t count = unpack_number(from);
    if (count-- == 0)
        return NULL;
    hr_form *forms = HR_ARRAY(from->pool, hr_form, count);
    for (hr_form *form = forms; form < forms + count; form++) {
        const char **facets[] = {&form->type,
                                 &form->min,
                                 &form->max,
                                 &form->min_length,
                                 &form->max_length,
                                 &form->total_digits,
                                 &form->fraction_digits,
                                 &form->pattern};
        for (size_t i = 0; i < HR_COUNT(facets); i++)
            *facets[i] = unpack_string(from);
        form->space = (hr_whitespace)unpack_number(from);
        form->min_open = unpack_number(from);
        form->max_open = unpack_number(from);
        form->literals = unpack_strings(from);
        form->except = unpack_strings(from);
        form->more_patterns = unpack_strings(from);
        form->any_case = unpack_number(from);
        form->fifth_edition = unpack_number(from);
        form->item = unpack_value(from);
        form->excluded = unpack_value(from);
    }
    hr_value_notes notes = {.declared = unpack_value(from)};
    return hr_value_new_noted(from->pool, forms, count, &notes);
}

static const hr_pattern *unpack_part(struct unpacker *from)
{
    uint32_t number = unpack_number(from);
    return number < from->patterns.count ? from->patterns.at[number]
                                         : hr_nothing(from->model->patterns);
}

static const hr_pattern *unpack_pattern(struct unpacker *from)
{
    hr_patterns *store = from->model->patterns;
    hr_pattern_kind kind = (hr_pattern_kind)unpack_number(from);
    if (kind < HR_CHOICE)
        return hr_pattern_leaf(store, kind, unpack_number(from));
    if (kind == HR_REPEAT) {
        uint32_t min = unpack_number(from);
        uint32_t max = unpack_number(from);
        return hr_repeat(store, unpack_part(from), min, max);
    }
    size_t height = hr_patterns_height(store);
    for (uint32_t left = unpack_number(from); left; left--)
        hr_patterns_push(store, unpack_part(from));
    return hr_patterns_join_above(store, kind, height, false);
}

static hr_fields unpack_fields(struct unpacker *from)
{
    hr_fields fields = {0};
    for (uint32_t left = unpack_number(from); left; left--) {
        hr_field field = {.parent = unpack_name(from)};
        field.element = unpack_name(from);
        field.attribute = unpack_name(from);
        field.list = unpack_number(from);
        field.type = unpack_string(from);
        HR_PUSH(from->pool, &fields, field);
    }
    return fields;
}

static hr_key unpack_key(struct unpacker *from)
{
    hr_key key = {.scope = (hr_key_scope)unpack_number(from)};
    key.within = unpack_name(from);
    key.unique = unpack_number(from);
    key.collapse = unpack_number(from);
    key.declared_first = unpack_number(from);
    key.fields = unpack_fields(from);
    key.references = unpack_fields(from);
    return key;
}

static hr_paths unpack_paths(struct unpacker *from)
{
    hr_paths paths = {0};
    for (uint32_t left = unpack_number(from); left; left--) {
        hr_path path = {.deep = unpack_number(from)};
        path.to_attribute = unpack_number(from);
        for (uint32_t steps = unpack_number(from); steps; steps--) {
            const char *uri = unpack_string(from);
            HR_PUSH(from->pool, &path.steps, (hr_step){uri, unpack_string(from)});
        }
        HR_PUSH(from->pool, &paths, path);
    }
    return paths;
}

static hr_path_key unpack_path_key(struct unpacker *from)
{
    hr_path_key key = {.kind = (hr_path_key_kind)unpack_number(from)};
    key.about.label = unpack_string(from);
    key.refers = unpack_number(from);
    key.selector = unpack_paths(from);
    for (uint32_t left = unpack_number(from); left; left--)
        HR_PUSH(from->pool, &key.fields, unpack_paths(from));
    return key;
}

static hr_rule unpack_rule(struct unpacker *from)
{
    hr_rule rule = {.names = unpack_name_class(from)};
    rule.content = unpack_part(from);
    rule.refuses = unpack_number(from);
    rule.typing.default_value = unpack_string(from);
    for (uint32_t left = unpack_number(from); left; left--)
        HR_PUSH(from->pool, &rule.path_keys, unpack_number(from));
    for (uint32_t left = unpack_number(from); left; left--) {
        hr_enforcement enforcement = {.assertion = unpack_number(from)};
        enforcement.kind = (hr_node_kind)unpack_number(from);
        enforcement.name = unpack_name(from);
        HR_PUSH(from->pool, &rule.enforces, enforcement);
    }
    return rule;
}

static hr_assertion unpack_assertion(struct unpacker *from)
{
    hr_assertion assertion = {.about.label = unpack_string(from)};
    assertion.about.documentation = unpack_string(from);
    assertion.test = unpack_string(from);
    return assertion;
}

hr_model *hr_unpack_model(hr_pool *parent, hr_packed packed)
{
    hr_model *model = hr_model_new(parent);
    struct unpacker from = {.packed = packed, .model = model, .pool = model->pool};
    model->literal_names = unpack_number(&from);
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &model->values, unpack_value(&from));
    for (uint32_t left = unpack_number(&from); left; left--) {
        hr_attribute attribute = {.names = unpack_name_class(&from)};
        attribute.value = unpack_number(&from);
        attribute.default_value = unpack_string(&from);
        HR_PUSH(model->pool, &model->attributes, attribute);
    }
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &from.patterns, unpack_pattern(&from));
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &model->rules, unpack_rule(&from));
    model->start = unpack_part(&from);
    model->ignored = unpack_names(&from);
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &model->keys, unpack_key(&from));
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &model->path_keys, unpack_path_key(&from));
    for (uint32_t left = unpack_number(&from); left; left--)
        HR_PUSH(model->pool, &model->assertions, unpack_assertion(&from));
    return model;
}
