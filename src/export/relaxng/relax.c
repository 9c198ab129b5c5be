/* SPDX-License-Identifier: MIT */
#include "export/relaxng/relax.h"

#include <string.h>

struct builder {
    hr_pool *pool;
    hr_export_tree *tree;
    hr_outline *outline;
    struct value_use {
        const hr_rng *body;
        bool named;
    } * values;
};

static const hr_rng *reference(hr_pool *pool, const char *name)
{
    hr_rng *ref = hr_rng_new(pool, HR_RNG_REF, NULL);
    ref->text = name;
    return ref;
}

/* Roughly, in characters. */
static size_t value_width(const hr_rng *node)
{
    size_t width = node->text ? strlen(node->text) + 5 : node->type ? strlen(node->type) + 4 : 4;
    HR_EACH (i, &node->params)
        width += strlen(node->params.at[i].name) + strlen(node->params.at[i].value) + 8;
    HR_EACH (i, &node->parts)
        width += value_width(node->parts.at[i]);
    return width;
}

static const hr_rng *value_of(struct builder *builder, size_t index)
{
    struct value_use *use = &builder->values[index];
    const char *label = builder->outline->value_labels[index];
    if (!use->body) {
        use->body = hr_rng_value(builder->pool, builder->tree->model->values.at[index],
                                 builder->tree->reading);
        size_t uses = builder->outline->value_uses[index], width = value_width(use->body);
        use->named = width > strlen(label) + 8 && (uses - 1) * width > 30;
    }
    return use->named ? reference(builder->pool, label) : use->body;
}

static const hr_rng *attribute_of(struct builder *builder, size_t index)
{
    const hr_model *model = builder->tree->model;
    const hr_attribute *attribute = &model->attributes.at[index];
    hr_rng *node =
        hr_rng_new(builder->pool, HR_RNG_ATTRIBUTE,
                   hr_name_is(attribute->names.name, HR_XSI_URI, "type")
                       ? hr_rng_type_names(builder->pool, model->values.at[attribute->value])
                       : value_of(builder, attribute->value));
    node->names = &attribute->names;
    return node;
}

static const hr_rng *use_of(struct builder *builder, const hr_piece *piece);

static const hr_rng *body_of(struct builder *builder, const hr_piece *piece)
{
    static const hr_rng_kind kinds[] = {
        [HR_NOTHING] = HR_RNG_NOT_ALLOWED, [HR_EMPTY] = HR_RNG_EMPTY,
        [HR_TEXT] = HR_RNG_TEXT,           [HR_CHOICE] = HR_RNG_CHOICE,
        [HR_SEQUENCE] = HR_RNG_GROUP,      [HR_INTERLEAVE] = HR_RNG_INTERLEAVE};
    const hr_pattern *pattern = piece->pattern;
    switch (pattern->kind) {
    case HR_VALUE:
        return value_of(builder, pattern->index);
    case HR_ATTRIBUTE:
        return attribute_of(builder, pattern->index);
    case HR_SYMBOL:
        return reference(builder->pool, builder->outline->rule_labels[pattern->index]);
    case HR_REPEAT:
        return hr_rng_repeat(builder->pool, use_of(builder, piece->parts.at[0]), pattern->min,
                             pattern->max);
    default:
        break;
    }
    hr_rng *node = hr_rng_new(builder->pool, kinds[pattern->kind], NULL);
    HR_EACH (i, &piece->parts)
        hr_rng_add(builder->pool, node, use_of(builder, piece->parts.at[i]));
    return node;
}

static const hr_rng *use_of(struct builder *builder, const hr_piece *piece)
{
    return piece->label ? reference(builder->pool, piece->label) : body_of(builder, piece);
}

/* The definition of the attributes that any element may have. It has no name if there are none. */
static hr_rng_define ignored_attributes(struct builder *builder)
{
    hr_pool *pool = builder->pool;
    const hr_names *ignored = &builder->tree->model->ignored;
    hr_rng *group = hr_rng_new(pool, HR_RNG_GROUP, NULL);
    bool all_xsi = true;
    HR_EACH (i, ignored) {
        hr_rng *attribute = hr_rng_new(pool, HR_RNG_ATTRIBUTE, hr_rng_new(pool, HR_RNG_TEXT, NULL));
        attribute->names =
            hr_copy(pool, &(hr_name_class){.name = ignored->at[i]}, 1, sizeof(hr_name_class));
        hr_rng_add(pool, group, hr_rng_new(pool, HR_RNG_OPTIONAL, attribute));
        all_xsi &= strcmp(ignored->at[i]->uri, HR_XSI_URI) == 0;
    }
    hr_rng_define define = {.body = hr_rng_done(pool, group)};
    if (ignored->count)
        define.name = hr_label_take(&builder->outline->labels, all_xsi ? "xsi" : "anywhere");
    return define;
}

static hr_rng_define element_of(struct builder *builder, size_t rule, const char *ignored)
{
    hr_pool *pool = builder->pool;
    hr_piece *piece = builder->outline->contents[rule];
    const hr_rng *own = use_of(builder, piece);
    if (hr_export_tree_allows_ignored(builder->tree, piece->pattern))
        ignored = NULL;
    hr_rng *content = hr_rng_new(pool, HR_RNG_GROUP, ignored ? reference(pool, ignored) : NULL);
    /* Attributes have no order, so they can join an interleave and save its brackets. */
    if (own->kind == HR_RNG_INTERLEAVE && builder->tree->reading)
        content->kind = HR_RNG_INTERLEAVE;
    hr_rng_add(pool, content, own);
    hr_rng *element = hr_rng_new(pool, HR_RNG_ELEMENT, hr_rng_done(pool, content));
    element->names = &builder->tree->model->rules.at[rule].names;
    const char *label = builder->outline->rule_labels[rule];
    return (hr_rng_define){label, hr_export_tree_report(builder->tree, rule, label), element};
}

static hr_export_tree *fitted_tree(hr_export *job, bool reading)
{
    hr_export_tree *tree = hr_export_tree_new(job, reading);
    hr_export_tree_use_namespaces(tree);
    hr_export_tree_exclude_ignored(tree);
    hr_export_tree_fit_relax(tree);
    hr_id_plan ids = hr_export_tree_find_ids(tree, reading ? "Name" : "NCName");
    hr_export_tree_note_keys(tree, &ids);
    hr_export_tree_convert_values(tree, reading ? HR_FOR_READING : HR_FOR_RELAX_NG, &ids);
    return tree;
}

hr_grammar *hr_grammar_new(hr_export *job, bool reading)
{
    hr_pool *pool = job->pool;
    hr_export_tree *tree = fitted_tree(job, reading);
    hr_outline *outline = hr_outline_new(pool, tree->model);
    struct builder builder = {pool, tree, outline,
                              HR_ARRAY(pool, struct value_use, tree->model->values.count)};
    hr_grammar *grammar = HR_NEW(pool, hr_grammar);
    *grammar = (hr_grammar){
        .tree = tree, .start = use_of(&builder, outline->start), .rules = tree->model->rules.count};
    hr_rng_define ignored = ignored_attributes(&builder);
    HR_EACH (i, &tree->model->rules)
        HR_PUSH(pool, &grammar->defines, element_of(&builder, i, ignored.name));
    if (ignored.name)
        HR_PUSH(pool, &grammar->defines, ignored);
    HR_EACH (i, &outline->groups) {
        const hr_piece *group = outline->groups.at[i];
        HR_PUSH(pool, &grammar->defines,
                (hr_rng_define){.name = group->label, .body = body_of(&builder, group)});
    }
    HR_EACH (i, &outline->values) {
        size_t index = outline->values.at[i];
        if (builder.values[index].named)
            HR_PUSH(pool, &grammar->defines,
                    (hr_rng_define){.name = outline->value_labels[index],
                                    .body = builder.values[index].body});
    }
    return grammar;
}
