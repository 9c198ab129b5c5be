/* SPDX-License-Identifier: MIT */
/* Value classes and white space, as RELAX NG and XML Schema can state them. */
#include "export/export_tree.h"

#include <string.h>

hr_facets hr_form_facets(hr_pool *pool, const hr_form *form)
{
    bool fixed =
        form->min_length && form->max_length && strcmp(form->min_length, form->max_length) == 0;
    const hr_setting all[] = {{form->min_open ? "minExclusive" : "minInclusive", form->min},
                              {form->max_open ? "maxExclusive" : "maxInclusive", form->max},
                              {fixed ? "length" : "minLength", form->min_length},
                              {"maxLength", fixed ? NULL : form->max_length},
                              {"totalDigits", form->total_digits},
                              {"fractionDigits", form->fraction_digits},
                              {"pattern", form->pattern}};
    hr_facets facets = {0};
    for (size_t i = 0; i < HR_COUNT(all); i++)
        if (all[i].value)
            HR_PUSH(pool, &facets, all[i]);
    HR_EACH (i, &form->more_patterns)
        HR_PUSH(pool, &facets, (hr_setting){"pattern", form->more_patterns.at[i]});
    return facets;
}

bool hr_value_has_label(const hr_value *value)
{
    const char *label = value->notes.about.label;
    return label && !(value->count == 1 && hr_form_is_plain(value->forms) &&
                      !value->forms[0].literals.count && strcmp(label, value->forms[0].type) == 0);
}

/* Whether the class is Base64 with any other characters strewn in, as lenient decoders read it. */
static bool is_lenient_base64(hr_pool *pool, const hr_value *value, const hr_value *strict)
{
    static const char *const members[] = {"QQ==", "Q_Q=_=", "_"}, *const strangers[] = {
                                                                      "Q", "QQ", "QUJDQ",
                                                                      "Q===", "QR=="};
    bool fits = value->count == 1 && value->forms[0].pattern;
    for (size_t i = 0; fits && i < HR_COUNT(members); i++)
        fits = hr_value_has(value, members[i]);
    for (size_t i = 0; fits && i < HR_COUNT(strangers); i++)
        fits = !hr_value_has(value, strangers[i]);
    return fits && hr_value_within(pool, strict, value, NULL) == HR_INCLUDED;
}

const hr_value *hr_without_quirks(void *user, const hr_value *value)
{
    hr_export_tree *tree = user;
    hr_form base64 = {.type = "base64Binary", .space = HR_SPACE_COLLAPSE};
    if (tree->target != HR_TO_DTD &&
        is_lenient_base64(tree->pool, value, hr_value_new(tree->pool, &base64, 1))) {
        tree->hides_leniency = true;
        return hr_value_new_noted(tree->pool, &base64, 1, &value->notes);
    }
    hr_form *forms = hr_copy(tree->pool, value->forms, value->count, sizeof *forms);
    bool changed = false, learned = !tree->job->model->origin.reference;
    for (size_t i = 0; i < value->count && tree->reading && learned; i++) {
        if (forms[i].total_digits && strcmp(forms[i].total_digits, "24") == 0) {
            forms[i].total_digits = NULL;
            changed = tree->hides_precision = true;
        }
    }
    return changed ? hr_value_new_noted(tree->pool, forms, value->count, &value->notes) : value;
}

const char *hr_keyword_documentation(const hr_value *value, const char *literal)
{
    HR_EACH (i, &value->notes.keywords)
        if (strcmp(value->notes.keywords.at[i].name, literal) == 0)
            return value->notes.keywords.at[i].value;
    return NULL;
}

bool hr_value_is_single(const hr_value *value)
{
    return value->count == 1 && value->forms[0].literals.count == 1 && !value->forms[0].any_case;
}

struct conversion {
    hr_export_tree *tree;
    hr_dialect dialect;
    const hr_id_plan *ids;
    hr_map done; /* by value and role */
};

struct converted {
    const hr_value *value;
    const char *widened;
};

static const hr_value *as_id(hr_export_tree *tree, const hr_value *value, hr_id_role role,
                             const char **widened)
{
    static const char *const types[] = {
        [HR_ID] = "ID", [HR_IDREF] = "IDREF", [HR_IDREFS] = "IDREFS"};
    hr_form form = value->forms[0];
    if (role == HR_IDREFS || form.item)
        form = (hr_form){0};
    form.type = types[role];
    form.space = HR_SPACE_COLLAPSE;
    form.except = (hr_strings){0};
    const hr_value *id = hr_value_new(tree->pool, &form, 1);
    const char *witness = NULL;
    if (!tree->reading && hr_value_within(tree->pool, id, value, &witness) == HR_NOT_INCLUDED)
        *widened = hr_format(tree->pool, "the type %s also allows \"%s\"", form.type, witness);
    return id;
}

static const struct converted *convert(struct conversion *conversion, size_t value, hr_id_role role)
{
    hr_export_tree *tree = conversion->tree;
    struct converted *result = hr_map_get(&conversion->done, 4 * value + role);
    if (result)
        return result;
    result = HR_NEW(tree->pool, struct converted);
    const hr_value *given = tree->model->values.at[value];
    const hr_value *stated = role
                                 ? as_id(tree, given, role, &result->widened)
                                 : hr_value_for_schema(tree->pool, given, conversion->dialect,
                                                       conversion->ids->declared, &result->widened);
    result->value = hr_value_noted(tree->pool, stated, &given->notes);
    hr_map_slot(tree->pool, &conversion->done, 4 * value + role)->pointer = result;
    return result;
}

static const hr_pattern *convert_leaf(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct conversion *conversion = user;
    hr_export_tree *tree = conversion->tree;
    hr_model *model = tree->model;
    if (pattern->kind == HR_VALUE) {
        const struct converted *result = convert(conversion, pattern->index, HR_NO_ID);
        if (result->widened && !tree->reading)
            hr_export_tree_note(tree, result->widened);
        return hr_export_tree_value(tree, result->value);
    }
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(model->patterns, pattern, parts);
    hr_attribute attribute = model->attributes.at[pattern->index];
    if (hr_name_is(attribute.names.name, HR_XSI_URI, "type"))
        return pattern;
    const struct converted *result =
        convert(conversion, attribute.value,
                hr_id_role_of(conversion->ids, model->rules.at[tree->rule].names.name,
                              attribute.names.name));
    if (result->widened && !tree->reading)
        hr_export_tree_note_at(tree, hr_format(tree->pool, "@%s", hr_label_base(&attribute.names)),
                               result->widened);
    return hr_export_tree_attribute(tree, &attribute, result->value);
}

void hr_export_tree_convert_values(hr_export_tree *tree, hr_dialect dialect, const hr_id_plan *ids)
{
    struct conversion conversion = {.tree = tree, .dialect = dialect, .ids = ids};
    hr_export_tree_rewrite_all(tree, convert_leaf, &conversion);
}

void hr_export_tree_state_blanks(hr_export_tree *tree)
{
    if (hr_export_tree_is_typed(tree, tree->rule))
        return;
    hr_rule *rule = &tree->model->rules.at[tree->rule];
    hr_patterns *store = tree->model->patterns;
    bool refuses_space = rule->refuses & HR_REFUSES_SPACE;
    rule->refuses = 0;
    if (!refuses_space || tree->reading)
        return;
    hr_pattern_list parts = {0};
    const hr_pattern *children = hr_pattern_split(tree->pool, store, rule->content, &parts);
    if (children->kind == HR_TEXT)
        return;
    if (children->has_attributes || hr_pattern_has(children, HR_SYMBOL)) {
        hr_export_tree_note(tree, "white space is allowed where the model refuses it");
    } else if (children->kind == HR_EMPTY || (children->kind == HR_REPEAT && children->min == 0)) {
        const hr_pattern *nought = hr_export_tree_value(tree, hr_export_tree_void(tree, false));
        HR_PUSH(tree->pool, &parts,
                children->count ? hr_pattern_pair(store, HR_CHOICE, children->parts[0], nought)
                                : nought);
        rule->content = hr_pattern_join(store, HR_SEQUENCE, parts.at, parts.count);
    }
}

hr_name hr_type_name(hr_pool *pool, const char *value)
{
    const char *end = *value == '{' ? strrchr(value, '}') : NULL;
    hr_name name = {.uri = end ? hr_strndup(pool, value + 1, (size_t)(end - value - 1)) : "",
                    .local = end ? end + 1 : value};
    const hr_value *names = hr_value_new(pool, &(hr_form){.type = "NCName"}, 1);
    if (!hr_value_has(names, name.local))
        name.local = NULL;
    return name;
}

/* Whether text is allowed at every place among the children. */
static bool mixes_freely(const hr_pattern *children)
{
    bool star = children->kind == HR_REPEAT && children->max == HR_UNBOUNDED &&
                children->parts[0]->kind == HR_CHOICE;
    const hr_pattern *set = star ? children->parts[0] : children;
    bool text = false;
    for (size_t i = 0; i < set->count && (star || set->kind == HR_INTERLEAVE); i++) {
        const hr_pattern *part = set->parts[i];
        if (star && part->count)
            return false;
        text |= part->kind == HR_TEXT || mixes_freely(part);
    }
    return text;
}

static bool is_one_value(const hr_pattern *pattern)
{
    HR_EACH (i, pattern)
        if (!is_one_value(pattern->parts[i]))
            return false;
    return pattern->count < 2 ? pattern->min <= 1 : pattern->kind == HR_CHOICE;
}

const hr_pattern *hr_export_tree_separate_text(hr_export_tree *tree, const hr_pattern *children,
                                               bool *mixed)
{
    hr_patterns *store = tree->model->patterns;
    hr_pattern_list values = hr_pattern_distinct(tree->pool, children, HR_VALUE);
    bool text = hr_pattern_has(children, HR_TEXT), elements = hr_pattern_has(children, HR_SYMBOL);
    *mixed = elements && (text || values.count);
    if (*mixed ? !mixes_freely(children) : values.count && !is_one_value(children))
        hr_export_tree_note(tree, "text is allowed at more places than in the model");
    if (elements)
        return hr_export_tree_replace(
            tree, hr_export_tree_replace(tree, children, HR_TEXT, hr_empty(store)), HR_VALUE,
            hr_empty(store));
    const hr_value *all = text ? hr_value_any(tree->pool) : NULL;
    HR_EACH (i, &values) {
        const hr_value *value = tree->model->values.at[values.at[i]->index];
        all = all ? hr_values_united(tree->pool, all, value) : value;
    }
    if (!all || children->nullable) {
        const hr_value *blank = hr_export_tree_void(tree, true);
        all = all ? hr_values_united(tree->pool, all, blank) : blank;
    }
    return hr_export_tree_value(tree, all);
}

const hr_value *hr_word_class(hr_pool *pool, const char *type, hr_whitespace space, bool list)
{
    hr_form form = {.type = type, .space = space, .fifth_edition = strcmp(type, "NCName") != 0};
    if (list)
        form = (hr_form){.type = "token",
                         .space = HR_SPACE_COLLAPSE,
                         .min_length = "1",
                         .item = hr_value_new(pool, &form, 1)};
    return hr_value_new(pool, &form, 1);
}

const hr_value *hr_value_collapsed(hr_pool *pool, const hr_value *value)
{
    hr_form *forms = hr_copy(pool, value->forms, value->count, sizeof *forms);
    HR_EACH (i, value)
        forms[i].space = HR_SPACE_COLLAPSE;
    return hr_value_new(pool, forms, value->count);
}
