/* SPDX-License-Identifier: MIT */
#include "export/xsd/xsd.h"

#include <string.h>

enum {
    MAX_ROUNDS = 4 /* of merging rules for xsi:type and for their names in turn */
};

bool hr_xsd_is_all(const hr_xsd *xsd, const hr_pattern *children)
{
    if (children->kind == HR_REPEAT && children->max == 1)
        children = children->parts[0];
    hr_map seen = {0};
    for (size_t i = 0; children->kind == HR_INTERLEAVE && i < children->count; i++) {
        const hr_pattern *part = children->parts[i];
        part = part->kind == HR_REPEAT && part->max == 1 ? part->parts[0] : part;
        const hr_name *name =
            part->kind == HR_SYMBOL ? xsd->tree->model->rules.at[part->index].names.name : NULL;
        if (!name || (*name->uri && strcmp(name->uri, xsd->uri) != 0) ||
            !hr_map_add(xsd->pool, &seen, name->hash))
            return false;
    }
    return children->kind == HR_INTERLEAVE;
}

static void allow_ignored(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    size_t hints = 0;
    hr_export_tree_exclude_ignored(tree);
    HR_EACH (i, &model->ignored) {
        if (hr_is_schema_hint(model->ignored.at[i])) {
            hints++;
            continue;
        }
        const hr_pattern *leaf = hr_export_tree_attribute(
            tree, &(hr_name_class){.name = model->ignored.at[i]}, hr_value_any(tree->pool));
        HR_EACH (j, &model->rules)
            model->rules.at[j].content =
                hr_pattern_pair(model->patterns, HR_SEQUENCE,
                                hr_repeat(model->patterns, leaf, 0, 1), model->rules.at[j].content);
    }
    if (hints < 2)
        hr_export_tree_aside(tree, "XML Schema allows xsi:schemaLocation on every element");
}

static void note_attribute_wildcard(hr_xsd *xsd, const hr_pattern_list *attributes)
{
    const hr_model *model = xsd->tree->model;
    HR_EACH (i, attributes) {
        const hr_pattern *part = attributes->at[i];
        const hr_attribute *attribute =
            &model->attributes.at[(part->count ? part->parts[0] : part)->index];
        if (attribute->names.name)
            continue;
        hr_xsd_note_wildcard(xsd, &attribute->names, attributes);
        if (!hr_value_is_any(model->values.at[attribute->value]))
            hr_export_tree_note(xsd->tree, "the values of a wildcard's attributes are not checked");
    }
}

static void fit_rule(hr_xsd *xsd, size_t index)
{
    hr_export_tree *tree = xsd->tree;
    hr_model *model = tree->model;
    tree->rule = index;
    hr_export_tree_separate_attributes(tree);
    hr_pattern_list parts = {0};
    const hr_pattern *children =
        hr_pattern_split(xsd->pool, model->patterns, model->rules.at[index].content, &parts);
    hr_xsd_take_instance_attributes(tree, &parts, &xsd->rules.at[index]);
    note_attribute_wildcard(xsd, &parts);
    children = hr_export_tree_separate_text(tree, children, &xsd->rules.at[index].mixed);
    if (children->kind != HR_VALUE && !hr_xsd_is_all(xsd, children))
        children = hr_export_tree_determinise(tree, hr_xsd_fit_wildcards(xsd, children));
    HR_PUSH(xsd->pool, &parts, children);
    xsd->rules.at[index].content =
        hr_pattern_join(model->patterns, HR_SEQUENCE, parts.at, parts.count);
}

void hr_xsd_fit(hr_xsd *xsd, hr_export *job)
{
    hr_export_tree *tree = xsd->tree = hr_export_tree_new(job, false);
    hr_export_tree_use_namespaces(tree);
    xsd->uri = hr_export_tree_main_uri(tree);
    allow_ignored(tree);
    HR_EACH (i, &tree->model->rules) {
        tree->rule = i;
        hr_export_tree_aside_markup(tree,
                                    tree->model->rules.at[i].refuses & ~(unsigned)HR_REFUSES_CDATA);
        hr_export_tree_state_blanks(tree);
        if (tree->model->rules.at[i].names.name)
            hr_xsd_fit_nil(tree);
    }
    hr_export_tree_merge_siblings(tree);
    for (int round = 0; round < MAX_ROUNDS && hr_xsd_share_aliases(tree); round++)
        hr_export_tree_merge_siblings(tree);

    hr_model *model = tree->model;
    size_t count = model->rules.count;
    for (size_t i = 0; i < count; i++)
        HR_PUSH(xsd->pool, &xsd->rules, (hr_xsd_rule){0});
    /* Wildcards are judged by the rules as they were, so none changes until all are fitted. */
    for (size_t i = 0; i < count; i++)
        if (model->rules.at[i].names.name)
            fit_rule(xsd, i);
    hr_id_plan ids = hr_export_tree_find_ids(tree, "NCName");
    HR_EACH (i, &model->rules)
        model->rules.at[i].content =
            xsd->rules.at[i].content ? xsd->rules.at[i].content : hr_empty(model->patterns);
    hr_export_tree_convert_values(tree, HR_FOR_XSD, &ids);
    for (tree->rule = 0; tree->rule < count; tree->rule++)
        hr_xsd_fit_builtin_aliases(xsd);
    hr_xsd_plan_keys(xsd, &ids);
}
