/* SPDX-License-Identifier: MIT */
#include "export/xsd/xsd.h"

#include <string.h>

enum {
    MAX_ROUNDS = 4 /* of merging rules for xsi:type and for their names in turn */
};

const hr_pattern *hr_xsd_halves(const hr_xsd *xsd, const hr_pattern *content,
                                hr_pattern_list *attributes)
{
    return hr_pattern_split(xsd->pool, xsd->tree->model->patterns, content,
                            attributes ? attributes : &(hr_pattern_list){0});
}

bool hr_xsd_is_all(const hr_xsd *xsd, const hr_pattern *children, const char *uri)
{
    if (children->kind == HR_REPEAT && children->max == 1)
        children = children->parts[0];
    hr_map seen = {0};
    for (size_t i = 0; children->kind == HR_INTERLEAVE && i < children->count; i++) {
        const hr_pattern *part = children->parts[i];
        part = part->kind == HR_REPEAT && part->max == 1 ? part->parts[0] : part;
        const hr_name *name =
            part->kind == HR_SYMBOL ? xsd->tree->model->rules.at[part->index].names.name : NULL;
        if (!name ||
            (*name->uri && strcmp(name->uri, uri) != 0 &&
             !xsd->tree->rules.at[part->index].global) ||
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
            tree, &(hr_attribute){.names.name = model->ignored.at[i]}, hr_value_any(tree->pool));
        HR_EACH (j, &model->rules)
            if (!hr_export_tree_is_typed(tree, j))
                model->rules.at[j].content = hr_pattern_pair(model->patterns, HR_SEQUENCE,
                                                             hr_repeat(model->patterns, leaf, 0, 1),
                                                             model->rules.at[j].content);
    }
    if (hints < 2)
        hr_export_tree_aside(tree, "XML Schema allows xsi:schemaLocation on every element");
}

static void note_attribute_wildcard(hr_xsd *xsd, const hr_pattern_list *attributes)
{
    const hr_model *model = xsd->tree->model;
    HR_EACH (i, attributes) {
        const hr_attribute *attribute = hr_attribute_in(model, attributes->at[i]);
        if (attribute->names.name)
            continue;
        xsd->rules.at[xsd->tree->rule].wide_attributes =
            hr_xsd_is_wider(xsd, &attribute->names, attributes);
        if (!hr_value_is_any(model->values.at[attribute->value]))
            hr_export_tree_note(xsd->tree, "the values of a wildcard's attributes are not checked");
    }
}

/* Without children, a type that has no value is an empty complex type, perhaps a mixed one. Any
 * other rule takes a simple type, unless it refuses even white space. */
static const hr_pattern *fit_text(hr_xsd *xsd, const hr_pattern *children)
{
    hr_export_tree *tree = xsd->tree;
    const hr_type *type = tree->rules.at[tree->rule].carries;
    bool *mixed = &xsd->rules.at[tree->rule].mixed;
    if (type && !hr_pattern_has(children, HR_VALUE) && !hr_pattern_has(children, HR_SYMBOL)) {
        *mixed = hr_pattern_has(children, HR_TEXT);
        if (*mixed || type->abstract || (type->refuses & HR_REFUSES_SPACE) ||
            children->kind == HR_NOTHING)
            return *mixed ? hr_empty(tree->model->patterns) : children;
    }
    children = hr_export_tree_separate_text(tree, children, mixed);
    bool nought =
        !type && children->kind == HR_VALUE &&
        tree->model->values.at[children->index]->hash == hr_export_tree_void(tree, false)->hash;
    return nought ? hr_empty(tree->model->patterns) : children;
}

static void fit_rule(hr_xsd *xsd, size_t index)
{
    hr_export_tree *tree = xsd->tree;
    hr_model *model = tree->model;
    tree->rule = index;
    hr_xsd_drop_xsi_type(tree);
    hr_export_tree_separate_attributes(tree);
    hr_pattern_list parts = {0};
    const hr_pattern *children = hr_xsd_halves(xsd, model->rules.at[index].content, &parts);
    hr_xsd_take_instance_attributes(tree, &parts, &xsd->rules.at[index]);
    note_attribute_wildcard(xsd, &parts);
    children = fit_text(xsd, children);
    if (children->kind != HR_VALUE && !hr_xsd_is_all(xsd, children, xsd->rules.at[index].uri))
        children = hr_export_tree_determinise(tree, hr_xsd_fit_wildcards(xsd, children));
    HR_PUSH(xsd->pool, &parts, children);
    xsd->rules.at[index].content =
        hr_pattern_join(model->patterns, HR_SEQUENCE, parts.at, parts.count);
}

/* Leaves one type for each name in a content model, and for each name that xsi:type may have. */
static void merge_rules(hr_export_tree *tree)
{
    allow_ignored(tree);
    for (tree->rule = 0; tree->rule < tree->rules.count; tree->rule++) {
        const hr_rule *rule = &tree->model->rules.at[tree->rule];
        hr_export_tree_aside_markup(tree, rule->refuses & ~(unsigned)HR_REFUSES_CDATA);
        if (rule->typing.type || tree->rules.at[tree->rule].carries)
            continue;
        hr_xsd_drop_xsi_type(tree);
        hr_export_tree_state_blanks(tree);
        if (rule->names.name)
            hr_xsd_fit_nil(tree);
    }
    hr_export_tree_merge_siblings(tree);
    for (int round = 0;
         round < MAX_ROUNDS && !tree->model->types.count && hr_xsd_share_aliases(tree); round++)
        hr_export_tree_merge_siblings(tree);
}

/* A type that has no name is in the file of its first element. */
static void choose_files(hr_xsd *xsd)
{
    const hr_export_tree *tree = xsd->tree;
    HR_EACH (i, &tree->rules) {
        const hr_type *type = tree->rules.at[i].carries;
        const hr_name *name = type ? type->name : tree->model->rules.at[i].names.name;
        HR_PUSH(xsd->pool, &xsd->rules,
                (hr_xsd_rule){.uri = name && (type || *name->uri) ? name->uri : xsd->uri});
        xsd->prefixes_only |= name && !*name->uri && (type || tree->rules.at[i].global);
    }
    for (size_t i = tree->first_carrier; i-- > 0;) {
        const hr_type *type = tree->model->rules.at[i].typing.type;
        if (type && !type->name)
            xsd->rules.at[hr_export_tree_carrier(tree, type)].uri = xsd->rules.at[i].uri;
    }
    HR_EACH (i, &tree->model->values)
        xsd->prefixes_only |= hr_value_has_qnames(tree->model->values.at[i]) &&
                              hr_value_is_enumeration(tree->model->values.at[i]);
    xsd->prefixes_only |= !*xsd->uri;
}

void hr_xsd_fit(hr_xsd *xsd, hr_export *job)
{
    hr_export_tree *tree = xsd->tree = hr_export_tree_new(job, HR_TO_XSD);
    hr_export_tree_use_namespaces(tree);
    xsd->uri = hr_export_tree_main_uri(tree);
    merge_rules(tree);
    hr_export_tree_fold_wildcards(tree);
    choose_files(xsd);

    hr_model *model = tree->model;
    size_t count = model->rules.count;
    /* Wildcards are judged by the rules as they were, so none changes until all are fitted. */
    for (size_t i = 0; i < count; i++)
        if (model->rules.at[i].names.name && !hr_export_tree_is_typed(tree, i))
            fit_rule(xsd, i);
    hr_id_plan ids = hr_export_tree_find_ids(tree, "NCName");
    HR_EACH (i, &model->rules)
        if (!hr_export_tree_is_typed(tree, i))
            model->rules.at[i].content =
                xsd->rules.at[i].content ? xsd->rules.at[i].content : hr_empty(model->patterns);
    hr_export_tree_convert_values(tree, HR_FOR_XSD, &ids);
    hr_xsd_plan_attributes(xsd);
    for (tree->rule = 0; tree->rule < model->rules.count; tree->rule++) {
        xsd->rules.at[tree->rule].content = model->rules.at[tree->rule].content;
        hr_xsd_fit_builtin_aliases(xsd);
        HR_EACH (i, &xsd->rules.at[tree->rule].aliases)
            xsd->prefixes_only |= !*xsd->rules.at[tree->rule].aliases.at[i]->uri;
    }
    hr_xsd_file_for(xsd, xsd->uri);
    hr_xsd_plan_keys(xsd, &ids);
    hr_xsd_plan_derivations(xsd);
    /* A wildcard that a type only inherits is written in its base, where it may well be exact. */
    for (tree->rule = 0; tree->rule < model->rules.count; tree->rule++) {
        hr_pattern_list own = {0};
        if (!xsd->rules.at[tree->rule].wide_attributes)
            continue;
        hr_xsd_halves(xsd, model->rules.at[tree->rule].content, &own);
        if (!tree->rules.at[tree->rule].adds || hr_xsd_find_attribute(xsd, &own, NULL))
            hr_xsd_note_wider(xsd);
    }
    hr_export_tree_outline(tree);
}
