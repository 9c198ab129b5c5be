/* SPDX-License-Identifier: MIT */
#include "export/dtd.h"

#include <string.h>

static const hr_name *literal_name(hr_draft *draft, const hr_name *name, const char *usual_uri)
{
    if (!name || !*name->uri)
        return name;
    if (strcmp(name->uri, usual_uri) == 0)
        return hr_name_new(draft->pool, "", name->local);
    return hr_name_new(
        draft->pool, "",
        hr_format(draft->pool, "%s:%s", hr_draft_prefix(draft, name->uri), name->local));
}

static const hr_pattern *with_literal_name(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_draft *draft = user;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(draft->model->patterns, pattern, parts);
    hr_attribute attribute = draft->model->attributes.at[pattern->index];
    const hr_value *value = draft->model->values.at[attribute.value];
    if (hr_name_is(attribute.names.name, HR_XSI_URI, "type"))
        value = hr_value_any(draft->pool);
    hr_name_class names = {.name = literal_name(draft, attribute.names.name, ""), .others = true};
    return hr_draft_attribute(draft, &names, value);
}

static void name_fields(hr_draft *draft, hr_fields *fields, const char *uri)
{
    HR_EACH (i, fields) {
        fields->at[i].element = literal_name(draft, fields->at[i].element, uri);
        fields->at[i].attribute = literal_name(draft, fields->at[i].attribute, "");
    }
}

/* Names get fixed prefixes, and their declarations are allowed everywhere. */
static void use_literal_names(hr_draft *draft)
{
    hr_model *model = draft->model;
    const char *uri = hr_draft_main_uri(draft);
    hr_draft_rewrite_all(draft, with_literal_name, draft);
    HR_EACH (i, &model->rules) {
        hr_name_class *names = &model->rules.at[i].names;
        *names = (hr_name_class){.name = literal_name(draft, names->name, uri), .others = true};
    }
    HR_EACH (i, &model->keys) {
        name_fields(draft, &model->keys.at[i].fields, uri);
        name_fields(draft, &model->keys.at[i].references, uri);
    }
    HR_EACH (i, &model->ignored)
        model->ignored.at[i] = literal_name(draft, model->ignored.at[i], "");
    bool namespaces = *uri;
    if (*uri)
        HR_PUSH(draft->pool, &model->ignored, hr_name_new(draft->pool, "", "xmlns"));
    HR_EACH (i, &draft->prefixes) {
        const hr_prefix *prefix = &draft->prefixes.at[i];
        if (strcmp(prefix->uri, HR_XML_URI) == 0)
            continue;
        namespaces |= strcmp(prefix->uri, HR_XSI_URI) != 0;
        HR_PUSH(draft->pool, &model->ignored,
                hr_name_new(draft->pool, "", hr_format(draft->pool, "xmlns:%s", prefix->prefix)));
    }
    if (namespaces)
        hr_draft_note_at(draft, "xmlns", "a DTD does not check namespaces");
    hr_draft_aside(draft,
                   "a DTD allows only the prefixes and namespace declarations that it names");
    model->literal_names = true;
}

static const hr_pattern *with_fewer_counts(void *user, const hr_pattern *pattern,
                                           const hr_pattern *const *parts)
{
    hr_draft *draft = user;
    const hr_pattern *whole = hr_pattern_with(draft->model->patterns, pattern, parts);
    return whole->kind == HR_REPEAT ? hr_draft_fit_counts(draft, whole) : whole;
}

static hr_dtd_content fit_text(hr_draft *draft, const hr_value *value, unsigned refuses)
{
    bool nought = value->hash == hr_draft_void(draft, false)->hash;
    if (nought && (refuses & HR_REFUSES_COMMENT) && (refuses & HR_REFUSES_PI))
        return HR_DTD_EMPTY;
    if (nought)
        hr_draft_note(draft, "white space is allowed, since EMPTY would refuse comments too");
    if (nought || value->hash == hr_draft_void(draft, true)->hash)
        return HR_DTD_BLANK;
    if (!hr_value_is_any(value))
        hr_draft_note(draft, "its text is not checked");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_children(hr_draft *draft, const hr_pattern **children, unsigned refuses)
{
    hr_model *model = draft->model;
    bool mixed;
    const hr_pattern *elements = hr_draft_separate_text(draft, *children, &mixed);
    *children = hr_empty(model->patterns);
    if (elements->kind == HR_VALUE)
        return fit_text(draft, model->values.at[elements->index], refuses);
    hr_pattern_list leaves = hr_pattern_distinct(draft->pool, elements, HR_SYMBOL);
    HR_EACH (i, &leaves) {
        if (!model->rules.at[leaves.at[i]->index].names.name) {
            hr_draft_note(draft, "any declared element is allowed in place of a wildcard, and, "
                                 "narrower than the model, no other");
            return HR_DTD_ANY;
        }
    }
    if (!mixed) {
        *children = hr_draft_determinise(draft, elements);
        /* Laxer counts keep it deterministic, as the test for that looks at no count. */
        *children = hr_draft_rewrite(draft, *children, with_fewer_counts, draft);
        return HR_DTD_CHILDREN;
    }
    *children = hr_pattern_arrange(draft->pool, model, model->patterns, HR_CHOICE, &leaves);
    if (elements != hr_repeat(model->patterns, *children, 0, HR_UNBOUNDED))
        hr_draft_note(draft, "among text, the children may come in any order and number");
    return HR_DTD_MIXED;
}

static hr_dtd_content fit_rule(hr_draft *draft, unsigned refuses)
{
    hr_model *model = draft->model;
    hr_pattern_list attributes = {0}, parts = {0};
    hr_draft_separate_attributes(draft);
    const hr_pattern *children = hr_pattern_split(
        draft->pool, model->patterns, model->rules.at[draft->rule].content, &attributes);
    HR_EACH (i, &attributes) {
        const hr_pattern *part = attributes.at[i];
        if (model->attributes.at[(part->count ? part->parts[0] : part)->index].names.name)
            HR_PUSH(draft->pool, &parts, part);
        else
            hr_draft_note(draft, "narrower than the model: a DTD has no wildcard for attributes");
    }
    hr_dtd_content kind = fit_children(draft, &children, refuses);
    if (kind != HR_DTD_EMPTY)
        hr_draft_aside_markup(draft, refuses & (HR_REFUSES_COMMENT | HR_REFUSES_PI));
    HR_PUSH(draft->pool, &parts, children);
    model->rules.at[draft->rule].content =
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
    hr_draft *draft;
    hr_ids ids;
    hr_map leaves; /* by attribute and role */
};

static const hr_value *marked_value(hr_draft *draft, const hr_attribute *attribute, hr_id_role role)
{
    const hr_value *value = draft->model->values.at[attribute->value];
    const char *witness;
    if (!role)
        return hr_dtd_id_type(value)
                   ? hr_value_for_schema(draft->pool, value, HR_FOR_READING, &witness)
                   : value;
    const hr_value *names =
        hr_word_class(draft->pool, "Name", HR_SPACE_COLLAPSE, role == HR_IDREFS);
    if (hr_value_within(draft->pool, names, hr_value_collapsed(draft->pool, value), &witness) !=
        HR_INCLUDED)
        hr_draft_note_at(
            draft, hr_format(draft->pool, "@%s", attribute->names.name->local),
            hr_format(draft->pool, "its value is only checked to be %s", id_types[role]));
    return hr_value_new(draft->pool, &(hr_form){.type = id_types[role]}, 1);
}

/* The role goes into the value's type, so that attributes share a group only if they share that. */
static const hr_pattern *with_id_type(void *user, const hr_pattern *pattern,
                                      const hr_pattern *const *parts)
{
    struct marking *marking = user;
    hr_draft *draft = marking->draft;
    if (pattern->kind != HR_ATTRIBUTE)
        return hr_pattern_with(draft->model->patterns, pattern, parts);
    hr_attribute attribute = draft->model->attributes.at[pattern->index];
    hr_id_role role = hr_id_role_of(&marking->ids, draft->model->rules.at[draft->rule].names.name,
                                    attribute.names.name);
    hr_slot *leaf = hr_map_slot(draft->pool, &marking->leaves, 4 * (uint64_t)pattern->index + role);
    if (!leaf->constant)
        leaf->constant =
            hr_draft_attribute(draft, &attribute.names, marked_value(draft, &attribute, role));
    return leaf->constant;
}

const hr_dtd_content *hr_draft_fit_dtd(hr_draft *draft)
{
    hr_draft_exclude_ignored(draft);
    if (!draft->model->literal_names)
        use_literal_names(draft);
    hr_map refusals = {0}; /* by name: what all its rules refuse, inverted */
    HR_EACH (i, &draft->model->rules) {
        const hr_rule *rule = &draft->model->rules.at[i];
        hr_map_slot(draft->pool, &refusals, hr_name_class_hash(&rule->names))->number |=
            ~rule->refuses;
        draft->rule = i;
        hr_draft_state_blanks(draft);
    }
    hr_draft_merge_namesakes(draft);
    hr_model *model = draft->model;
    hr_dtd_content *kinds = HR_ARRAY(draft->pool, hr_dtd_content, model->rules.count);
    HR_EACH (i, &model->rules) {
        const hr_name_class *names = &model->rules.at[i].names;
        draft->rule = i;
        if (names->name)
            kinds[i] =
                fit_rule(draft, ~(unsigned)hr_map_find(&refusals, names->name->hash)->number);
        else
            model->rules.at[i].content = hr_empty(model->patterns);
    }
    struct marking marking = {.draft = draft, .ids = hr_draft_find_ids(draft, "Name")};
    hr_draft_note_keys(draft, &marking.ids);
    hr_draft_rewrite_all(draft, with_id_type, &marking);
    return kinds;
}
