/* SPDX-License-Identifier: MIT */
#include "export/dtd/dtd.h"

#include <string.h>

static const hr_name *literal_name(hr_sketch *sketch, const hr_name *name, const char *usual_uri)
{
    if (!name || !*name->uri)
        return name;
    if (strcmp(name->uri, usual_uri) == 0)
        return hr_name_new(sketch->pool, "", name->local);
    return hr_name_new(
        sketch->pool, "",
        hr_format(sketch->pool, "%s:%s", hr_sketch_prefix(sketch, name->uri), name->local));
}

static const hr_pattern *with_literal_name(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_sketch *sketch = user;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(sketch->model->patterns, pattern, parts);
    hr_attribute attribute = sketch->model->attributes.at[pattern->index];
    const hr_value *value = sketch->model->values.at[attribute.value];
    if (hr_name_is(attribute.names.name, HR_XSI_URI, "type"))
        value = hr_value_any(sketch->pool);
    hr_name_class names = {.name = literal_name(sketch, attribute.names.name, ""), .others = true};
    return hr_sketch_attribute(sketch, &names, value);
}

static void name_fields(hr_sketch *sketch, hr_fields *fields, const char *uri)
{
    HR_EACH (i, fields) {
        fields->at[i].element = literal_name(sketch, fields->at[i].element, uri);
        fields->at[i].attribute = literal_name(sketch, fields->at[i].attribute, "");
    }
}

/* Names get fixed prefixes, and their declarations are allowed everywhere. */
static void use_literal_names(hr_sketch *sketch)
{
    hr_model *model = sketch->model;
    const char *uri = hr_sketch_main_uri(sketch);
    hr_sketch_rewrite_all(sketch, with_literal_name, sketch);
    HR_EACH (i, &model->rules) {
        hr_name_class *names = &model->rules.at[i].names;
        *names = (hr_name_class){.name = literal_name(sketch, names->name, uri), .others = true};
    }
    HR_EACH (i, &model->keys) {
        name_fields(sketch, &model->keys.at[i].fields, uri);
        name_fields(sketch, &model->keys.at[i].references, uri);
    }
    HR_EACH (i, &model->ignored)
        model->ignored.at[i] = literal_name(sketch, model->ignored.at[i], "");
    bool namespaces = *uri;
    if (*uri)
        HR_PUSH(sketch->pool, &model->ignored, hr_name_new(sketch->pool, "", "xmlns"));
    HR_EACH (i, &sketch->prefixes) {
        const hr_prefix *prefix = &sketch->prefixes.at[i];
        if (strcmp(prefix->uri, HR_XML_URI) == 0)
            continue;
        namespaces |= strcmp(prefix->uri, HR_XSI_URI) != 0;
        HR_PUSH(sketch->pool, &model->ignored,
                hr_name_new(sketch->pool, "", hr_format(sketch->pool, "xmlns:%s", prefix->prefix)));
    }
    if (namespaces)
        hr_sketch_note_at(sketch, "xmlns", "a DTD does not check namespaces");
    hr_sketch_aside(sketch,
                    "a DTD allows only the prefixes and namespace declarations that it names");
    model->literal_names = true;
}

static const hr_pattern *with_fewer_counts(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_sketch *sketch = user;
    const hr_pattern *whole = hr_pattern_with(sketch->model->patterns, pattern, parts);
    return whole->kind == HR_REPEAT ? hr_sketch_fit_counts(sketch, whole) : whole;
}

static hr_dtd_content fit_text(hr_sketch *sketch, const hr_value *value, unsigned refuses)
{
    bool nought = value->hash == hr_sketch_void(sketch, false)->hash;
    if (nought && (refuses & HR_REFUSES_COMMENT) && (refuses & HR_REFUSES_PI))
        return HR_DTD_EMPTY;
    if (nought)
        hr_sketch_note(sketch, "white space is allowed, since EMPTY would refuse comments too");
    if (nought || value->hash == hr_sketch_void(sketch, true)->hash)
        return HR_DTD_BLANK;
    if (!hr_value_is_any(value))
        hr_sketch_note(sketch, "its text is not checked");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_children(hr_sketch *sketch, const hr_pattern **children, unsigned refuses)
{
    hr_model *model = sketch->model;
    bool mixed;
    const hr_pattern *elements = hr_sketch_separate_text(sketch, *children, &mixed);
    *children = hr_empty(model->patterns);
    if (elements->kind == HR_VALUE)
        return fit_text(sketch, model->values.at[elements->index], refuses);
    hr_pattern_list leaves = hr_pattern_distinct(sketch->pool, elements, HR_SYMBOL);
    HR_EACH (i, &leaves) {
        if (!model->rules.at[leaves.at[i]->index].names.name) {
            hr_sketch_note(sketch, "any declared element is allowed in place of a wildcard, and, "
                                   "narrower than the model, no other");
            return HR_DTD_ANY;
        }
    }
    if (!mixed) {
        *children = hr_sketch_determinise(sketch, elements);
        /* Laxer counts keep it deterministic, as the test for that looks at no count. */
        *children = hr_sketch_rewrite(sketch, *children, with_fewer_counts, sketch);
        return HR_DTD_CHILDREN;
    }
    *children = hr_pattern_arrange(sketch->pool, model, model->patterns, HR_CHOICE, &leaves);
    if (elements != hr_repeat(model->patterns, *children, 0, HR_UNBOUNDED))
        hr_sketch_note(sketch, "among text, the children may come in any order and number");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_rule(hr_sketch *sketch, unsigned refuses)
{
    hr_model *model = sketch->model;
    hr_pattern_list attributes = {0}, parts = {0};
    hr_sketch_separate_attributes(sketch);
    const hr_pattern *children = hr_pattern_split(
        sketch->pool, model->patterns, model->rules.at[sketch->rule].content, &attributes);
    HR_EACH (i, &attributes) {
        const hr_pattern *part = attributes.at[i];
        if (model->attributes.at[(part->count ? part->parts[0] : part)->index].names.name)
            HR_PUSH(sketch->pool, &parts, part);
        else
            hr_sketch_note(sketch, "narrower than the model: a DTD has no wildcard for attributes");
    }
    hr_dtd_content kind = fit_children(sketch, &children, refuses);
    if (kind != HR_DTD_EMPTY)
        hr_sketch_aside_markup(sketch, refuses & (HR_REFUSES_COMMENT | HR_REFUSES_PI));
    HR_PUSH(sketch->pool, &parts, children);
    model->rules.at[sketch->rule].content =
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
    hr_sketch *sketch;
    hr_ids ids;
    hr_map leaves; /* by attribute and role */
};

static const hr_value *marked_value(hr_sketch *sketch, const hr_attribute *attribute,
                                    hr_id_role role)
{
    const hr_value *value = sketch->model->values.at[attribute->value];
    const char *witness;
    if (!role)
        return hr_dtd_id_type(value)
                   ? hr_value_for_schema(sketch->pool, value, HR_FOR_READING, &witness)
                   : value;
    const hr_value *names =
        hr_word_class(sketch->pool, "Name", HR_SPACE_COLLAPSE, role == HR_IDREFS);
    if (hr_value_within(sketch->pool, names, hr_value_collapsed(sketch->pool, value), &witness) !=
        HR_INCLUDED)
        hr_sketch_note_at(
            sketch, hr_format(sketch->pool, "@%s", attribute->names.name->local),
            hr_format(sketch->pool, "its value is only checked to be %s", id_types[role]));
    return hr_value_new(sketch->pool, &(hr_form){.type = id_types[role]}, 1);
}

/* The role goes into the value's type, so that attributes share a group only if they share that. */
static const hr_pattern *with_id_type(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct marking *marking = user;
    hr_sketch *sketch = marking->sketch;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(sketch->model->patterns, pattern, parts);
    hr_attribute attribute = sketch->model->attributes.at[pattern->index];
    hr_id_role role = hr_id_role_of(&marking->ids, sketch->model->rules.at[sketch->rule].names.name,
                                    attribute.names.name);
    hr_slot *leaf =
        hr_map_slot(sketch->pool, &marking->leaves, 4 * (uint64_t)pattern->index + role);
    if (!leaf->constant)
        leaf->constant =
            hr_sketch_attribute(sketch, &attribute.names, marked_value(sketch, &attribute, role));
    return leaf->constant;
}

const hr_dtd_content *hr_sketch_fit_dtd(hr_sketch *sketch)
{
    hr_sketch_exclude_ignored(sketch);
    if (!sketch->model->literal_names)
        use_literal_names(sketch);
    hr_map refusals = {0}; /* by name: what all its rules refuse, inverted */
    HR_EACH (i, &sketch->model->rules) {
        const hr_rule *rule = &sketch->model->rules.at[i];
        hr_map_slot(sketch->pool, &refusals, hr_name_class_hash(&rule->names))->number |=
            ~rule->refuses;
        sketch->rule = i;
        hr_sketch_state_blanks(sketch);
    }
    hr_sketch_merge_namesakes(sketch);
    hr_model *model = sketch->model;
    hr_dtd_content *kinds = HR_ARRAY(sketch->pool, hr_dtd_content, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_name_class *names = &model->rules.at[i].names;
        sketch->rule = i;
        if (names->name)
            kinds[i] =
                fit_rule(sketch, ~(unsigned)hr_map_find(&refusals, names->name->hash)->number);
        else
            model->rules.at[i].content = hr_empty(model->patterns);
    }
    struct marking marking = {.sketch = sketch, .ids = hr_sketch_find_ids(sketch, "Name")};
    hr_sketch_note_keys(sketch, &marking.ids);
    hr_sketch_rewrite_all(sketch, with_id_type, &marking);
    return kinds;
}
