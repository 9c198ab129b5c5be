/* SPDX-License-Identifier: MIT */
#include "export/dtd/dtd.h"

#include <string.h>

static const hr_name *literal_name(hr_export_tree *tree, const hr_name *name, const char *usual_uri)
{
    return name ? hr_name_new(tree->pool, "", hr_export_tree_name(tree, name, usual_uri)) : NULL;
}

static const hr_pattern *with_literal_name(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_export_tree *tree = user;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(tree->model->patterns, pattern, parts);
    hr_attribute attribute = tree->model->attributes.at[pattern->index];
    const hr_value *value = tree->model->values.at[attribute.value];
    if (hr_name_is(attribute.names.name, HR_XSI_URI, "type"))
        value = hr_value_any(tree->pool);
    attribute.names =
        (hr_name_class){.name = literal_name(tree, attribute.names.name, ""), .others = true};
    return hr_export_tree_attribute(tree, &attribute, value);
}

static void name_fields(hr_export_tree *tree, hr_fields *fields, const char *uri)
{
    HR_EACH (i, fields) {
        fields->at[i].element = literal_name(tree, fields->at[i].element, uri);
        fields->at[i].attribute = literal_name(tree, fields->at[i].attribute, "");
    }
}

/* Names get fixed prefixes, and their declarations are allowed everywhere. */
static void use_literal_names(hr_export_tree *tree)
{
    hr_model *model = tree->model;
    const char *uri = hr_export_tree_main_uri(tree);
    hr_export_tree_rewrite_all(tree, with_literal_name, tree);
    HR_EACH (i, &model->rules) {
        hr_name_class *names = &model->rules.at[i].names;
        *names = (hr_name_class){.name = literal_name(tree, names->name, uri), .others = true};
    }
    HR_EACH (i, &model->keys) {
        name_fields(tree, &model->keys.at[i].fields, uri);
        name_fields(tree, &model->keys.at[i].references, uri);
    }
    HR_EACH (i, &model->ignored)
        model->ignored.at[i] = literal_name(tree, model->ignored.at[i], "");
    bool namespaces = *uri;
    if (*uri)
        HR_PUSH(tree->pool, &model->ignored, hr_name_new(tree->pool, "", "xmlns"));
    HR_EACH (i, &tree->prefixes) {
        const hr_prefix *prefix = &tree->prefixes.at[i];
        if (strcmp(prefix->uri, HR_XML_URI) == 0)
            continue;
        namespaces |= strcmp(prefix->uri, HR_XSI_URI) != 0;
        HR_PUSH(tree->pool, &model->ignored,
                hr_name_new(tree->pool, "", hr_format(tree->pool, "xmlns:%s", prefix->prefix)));
    }
    if (namespaces)
        hr_export_tree_note_at(tree, "xmlns", "a DTD does not check namespaces");
    hr_export_tree_aside(tree,
                         "a DTD allows only the prefixes and namespace declarations that it names");
    model->literal_names = true;
}

static const hr_pattern *with_fewer_counts(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_export_tree *tree = user;
    const hr_pattern *whole = hr_pattern_with(tree->model->patterns, pattern, parts);
    return whole->kind == HR_REPEAT ? hr_export_tree_fit_counts(tree, whole) : whole;
}

static hr_dtd_content fit_text(hr_export_tree *tree, const hr_value *value, unsigned refuses)
{
    bool nought = value->hash == hr_export_tree_void(tree, false)->hash;
    if (nought && (refuses & HR_REFUSES_COMMENT) && (refuses & HR_REFUSES_PI))
        return HR_DTD_EMPTY;
    if (nought)
        hr_export_tree_note(tree, "white space is allowed, since EMPTY would refuse comments too");
    if (nought || value->hash == hr_export_tree_void(tree, true)->hash)
        return HR_DTD_BLANK;
    if (!hr_value_is_any(value))
        hr_export_tree_note(tree, "its text is not checked");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_children(hr_export_tree *tree, const hr_pattern **children,
                                   unsigned refuses)
{
    hr_model *model = tree->model;
    bool mixed;
    const hr_pattern *elements = hr_export_tree_separate_text(tree, *children, &mixed);
    *children = hr_empty(model->patterns);
    if (elements->kind == HR_VALUE)
        return fit_text(tree, model->values.at[elements->index], refuses);
    hr_pattern_list leaves = hr_pattern_distinct(tree->pool, elements, HR_SYMBOL);
    HR_EACH (i, &leaves) {
        if (!model->rules.at[leaves.at[i]->index].names.name) {
            hr_export_tree_note(tree,
                                "any declared element is allowed in place of a wildcard, and, "
                                "narrower than the model, no other");
            return HR_DTD_ANY;
        }
    }
    if (!mixed) {
        *children = hr_export_tree_determinise(tree, elements);
        /* Laxer counts keep it deterministic, as the test for that looks at no count. */
        *children = hr_export_tree_rewrite(tree, *children, with_fewer_counts, tree);
        return HR_DTD_CHILDREN;
    }
    *children = hr_pattern_arrange(tree->pool, model, model->patterns, HR_CHOICE, &leaves);
    if (elements != hr_repeat(model->patterns, *children, 0, HR_UNBOUNDED))
        hr_export_tree_note(tree, "among text, the children may come in any order and number");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_rule(hr_export_tree *tree, unsigned refuses)
{
    hr_model *model = tree->model;
    hr_pattern_list attributes = {0}, parts = {0};
    hr_export_tree_separate_attributes(tree);
    const hr_pattern *children = hr_pattern_split(tree->pool, model->patterns,
                                                  model->rules.at[tree->rule].content, &attributes);
    HR_EACH (i, &attributes) {
        const hr_pattern *part = attributes.at[i];
        if (hr_attribute_in(model, part)->names.name)
            HR_PUSH(tree->pool, &parts, part);
        else
            hr_export_tree_note(tree,
                                "narrower than the model: a DTD has no wildcard for attributes");
    }
    hr_dtd_content kind = fit_children(tree, &children, refuses);
    if (kind != HR_DTD_EMPTY)
        hr_export_tree_aside_markup(tree, refuses & (HR_REFUSES_COMMENT | HR_REFUSES_PI));
    HR_PUSH(tree->pool, &parts, children);
    model->rules.at[tree->rule].content =
        hr_pattern_join(model->patterns, HR_SEQUENCE, parts.at, parts.count);
    return kind;
}

static const char *const id_types[] = {
    [HR_ID] = "ID", [HR_IDREF] = "IDREF", [HR_IDREFS] = "IDREFS"};

const char *hr_dtd_id_type(const hr_value *value)
{
    for (hr_id_role role = HR_ID; role <= HR_IDREFS && value->count == 1; role++)
        if (strcmp(value->forms[0].type, id_types[role]) == 0)
            return id_types[role];
    return NULL;
}

struct marking {
    hr_export_tree *tree;
    hr_id_plan ids;
    hr_map leaves; /* by attribute and role */
};

static const hr_value *marked_value(hr_export_tree *tree, const hr_attribute *attribute,
                                    hr_id_role role)
{
    const hr_value *value = tree->model->values.at[attribute->value];
    const char *witness;
    if (!role)
        return hr_dtd_id_type(value)
                   ? hr_value_for_schema(tree->pool, value, HR_FOR_READING, false, &witness)
                   : value;
    const hr_value *names = hr_word_class(tree->pool, "Name", HR_SPACE_COLLAPSE, role == HR_IDREFS);
    if (hr_value_within(tree->pool, names, hr_value_collapsed(tree->pool, value), &witness) !=
        HR_INCLUDED)
        hr_export_tree_note_at(
            tree, hr_format(tree->pool, "@%s", attribute->names.name->local),
            hr_format(tree->pool, "its value is only checked to be %s", id_types[role]));
    return hr_value_new(tree->pool, &(hr_form){.type = id_types[role]}, 1);
}

/* The role goes into the value's type, so that attributes share a group only if they share that. */
static const hr_pattern *with_id_type(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct marking *marking = user;
    hr_export_tree *tree = marking->tree;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(tree->model->patterns, pattern, parts);
    hr_attribute attribute = tree->model->attributes.at[pattern->index];
    hr_id_role role = hr_id_role_of(&marking->ids, tree->model->rules.at[tree->rule].names.name,
                                    attribute.names.name);
    hr_slot *leaf = hr_map_slot(tree->pool, &marking->leaves, 4 * (uint64_t)pattern->index + role);
    if (!leaf->constant)
        leaf->constant =
            hr_export_tree_attribute(tree, &attribute, marked_value(tree, &attribute, role));
    return leaf->constant;
}

const hr_dtd_content *hr_export_tree_fit_dtd(hr_export_tree *tree)
{
    hr_export_tree_exclude_ignored(tree);
    if (!tree->model->literal_names)
        use_literal_names(tree);
    hr_map refusals = {0}; /* by name: what all its rules refuse, inverted */
    HR_EACH (i, &tree->model->rules) {
        const hr_rule *rule = &tree->model->rules.at[i];
        hr_map_slot(tree->pool, &refusals, hr_name_class_hash(&rule->names))->number |=
            ~rule->refuses;
        tree->rule = i;
        hr_export_tree_state_blanks(tree);
    }
    hr_export_tree_merge_namesakes(tree);
    hr_model *model = tree->model;
    hr_dtd_content *kinds = HR_ARRAY(tree->pool, hr_dtd_content, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_name_class *names = &model->rules.at[i].names;
        tree->rule = i;
        if (names->name)
            kinds[i] = fit_rule(tree, ~(unsigned)hr_map_find(&refusals, names->name->hash)->number);
        else
            model->rules.at[i].content = hr_empty(model->patterns);
    }
    struct marking marking = {.tree = tree, .ids = hr_export_tree_find_ids(tree, "Name")};
    hr_export_tree_note_keys(tree, &marking.ids);
    hr_export_tree_rewrite_all(tree, with_id_type, &marking);
    return kinds;
}
