/* SPDX-License-Identifier: MIT */
/* Keys as xs:unique, xs:key and xs:keyref. */
#include "export/xsd/xsd.h"

#include <assert.h>
#include <string.h>

static bool compares_alike(const hr_value *value, const hr_key *key)
{
    static const char *const tokens[] = {"token",    "NMTOKEN", "Name", "NCName",
                                         "language", "ID",      "IDREF"};
    if (hr_value_is_any(value))
        return !key->collapse;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        bool token = false;
        for (size_t j = 0; j < HR_COUNT(tokens); j++)
            token |= strcmp(form->type, tokens[j]) == 0;
        if (form->item || (key->collapse ? !token : strcmp(form->type, "string") != 0))
            return false;
    }
    return true;
}

/* A literal name whose prefix has no fixed namespace, which no path can name. */
static bool is_unresolved(const hr_name *name)
{
    return name && strchr(name->local, ':');
}

/* Whether a validator compares the field's values just as the key does: as strings, where it would
 * take 1 and 01 for the same integer. */
static bool field_fits(const hr_xsd *xsd, const hr_key *key, const hr_field *field)
{
    const hr_model *model = xsd->tree->model;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (xsd->tree->rules.at[i].carries ||
            (field->element &&
             !hr_name_class_has(&rule->names, field->element->uri, field->element->local)))
            continue;
        hr_pattern_list leaves = hr_pattern_distinct(
            xsd->pool, model->rules.at[hr_export_tree_body(xsd->tree, i)].content,
            field->attribute ? HR_ATTRIBUTE : HR_VALUE);
        if (!field->attribute &&
            (!leaves.count || xsd->rules.at[i].nillable || rule->typing.nillable))
            return false;
        HR_EACH (j, &leaves) {
            size_t value = leaves.at[j]->index;
            if (field->attribute) {
                const hr_attribute *attribute = &model->attributes.at[value];
                if (!hr_name_equal(attribute->names.name, field->attribute))
                    continue;
                value = attribute->value;
            }
            if (!compares_alike(model->values.at[value], key))
                return false;
        }
    }
    return !field->list && !field->type && !is_unresolved(field->parent) &&
           !is_unresolved(field->element) && !is_unresolved(field->attribute);
}

/* A constraint reaches into nested elements of the same name, where the key starts afresh. */
static bool nests(const hr_xsd *xsd, const hr_name *name)
{
    const hr_model *model = xsd->tree->model;
    HR_VEC(size_t) queue = {0};
    hr_map seen = {0};
    HR_EACH (i, &model->rules)
        if (hr_name_equal(model->rules.at[i].names.name, name))
            HR_PUSH(xsd->pool, &queue, i);
    HR_EACH (i, &queue) {
        hr_pattern_list leaves =
            hr_pattern_distinct(xsd->pool, model->rules.at[queue.at[i]].content, HR_SYMBOL);
        HR_EACH (j, &leaves) {
            size_t child = leaves.at[j]->index;
            if (hr_name_equal(model->rules.at[child].names.name, name))
                return true;
            if (hr_map_add(xsd->pool, &seen, child))
                HR_PUSH(xsd->pool, &queue, child);
        }
    }
    return false;
}

/* Adds a constraint for each attribute among the fields. Returns how many fields fit. */
static size_t add_constraints(hr_xsd *xsd, const hr_key *key, const hr_fields *fields, bool refers)
{
    size_t first = xsd->constraints.count, fitting = 0;
    HR_EACH (i, fields) {
        if (!field_fits(xsd, key, &fields->at[i]))
            continue;
        size_t at = first;
        while (
            at < xsd->constraints.count &&
            !hr_name_equal(xsd->constraints.at[at].fields.at[0].attribute, fields->at[i].attribute))
            at++;
        if (at == xsd->constraints.count)
            HR_PUSH(xsd->pool, &xsd->constraints,
                    (hr_xsd_constraint){.key = key, .refers = refers});
        HR_PUSH(xsd->pool, &xsd->constraints.at[at].fields, fields->at[i]);
        fitting++;
    }
    return fitting;
}

/* A keyref may be written before its key, so each has its name from the start. */
static void name_path_keys(hr_xsd *xsd)
{
    const hr_model *model = xsd->tree->model;
    xsd->key_names = HR_ARRAY(xsd->pool, hr_name, model->path_keys.count);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        for (size_t j = 0; j < rule->path_keys.count && rule->names.name; j++) {
            hr_name *name = &xsd->key_names[rule->path_keys.at[j]];
            const char *label = model->path_keys.at[rule->path_keys.at[j]].about.label;
            hr_xsd_file *file = hr_xsd_file_for(
                xsd, xsd->tree->rules.at[i].global ? rule->names.name->uri : xsd->rules.at[i].uri);
            if (!name->local)
                *name = (hr_name){.uri = file->uri,
                                  .local = hr_label_take(&file->keys, label ? label : "key")};
        }
    }
}

void hr_xsd_plan_keys(hr_xsd *xsd, const hr_id_plan *ids)
{
    name_path_keys(xsd);
    HR_EACH (i, &xsd->tree->model->keys) {
        const hr_key *key = &xsd->tree->model->keys.at[i];
        bool typed = key == ids->key, whole = false;
        size_t before = xsd->constraints.count;
        /* libxml2 lets an IDREF dangle, so references get a constraint even beside that type. */
        if (key->unique && !(typed && (ids->declared || !key->references.count)) &&
            !(key->scope == HR_SCOPE_ELEMENT && nests(xsd, key->within)) &&
            add_constraints(xsd, key, &key->fields, false) == key->fields.count &&
            xsd->constraints.count == before + 1)
            whole = add_constraints(xsd, key, &key->references, true) == key->references.count &&
                    !(key->declared_first && key->references.count);
        if (!whole && !(typed && ids->whole))
            hr_export_tree_note_key(xsd->tree, key, typed || xsd->constraints.count > before);
    }
}

static const char *step_for(hr_xsd *xsd, hr_xsd_file *file, const hr_name *name)
{
    return name ? hr_xsd_qualified(xsd, file, name->uri, name->local) : "*";
}

static bool has_child(const hr_xsd *xsd, size_t rule, const hr_name *name)
{
    const hr_model *model = xsd->tree->model;
    hr_pattern_list leaves =
        hr_pattern_distinct(xsd->pool, model->rules.at[rule].content, HR_SYMBOL);
    HR_EACH (i, &leaves)
        if (!name || hr_name_equal(model->rules.at[leaves.at[i]->index].names.name, name))
            return true;
    return false;
}

/* The path from the rule's element to those with the fields, or NULL if there are none. */
static const char *selector(hr_xsd *xsd, hr_xsd_file *file, const hr_xsd_constraint *constraint,
                            size_t rule)
{
    const hr_name *own = xsd->tree->model->rules.at[rule].names.name;
    hr_key_scope scope = constraint->key->scope;
    hr_text path = {.pool = xsd->pool};
    HR_EACH (i, &constraint->fields) {
        const hr_field *field = &constraint->fields.at[i];
        const char *step = step_for(xsd, file, field->element);
        bool below_own = !field->parent || hr_name_equal(field->parent, own);
        if (scope == HR_SCOPE_SIBLINGS ? below_own && has_child(xsd, rule, field->element)
                                       : field->parent && below_own)
            hr_text_printf(&path, "|%s", step);
        if (scope == HR_SCOPE_SIBLINGS)
            continue;
        hr_text_printf(&path, "|.//%s%s%s", field->parent ? step_for(xsd, file, field->parent) : "",
                       field->parent ? "/" : "", step);
        if (scope == HR_SCOPE_DOCUMENT && !field->parent &&
            (!field->element || hr_name_equal(field->element, own)))
            hr_text_add(&path, "|.");
    }
    return path.length ? path.bytes + 1 : NULL;
}

static const char *xpath(hr_xsd *xsd, hr_xsd_file *file, const hr_paths *paths)
{
    hr_text text = {.pool = xsd->pool};
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        hr_text_printf(&text, "%s%s%s", i ? " | " : "", path->deep ? ".//" : "",
                       path->steps.count ? "" : ".");
        HR_EACH (j, &path->steps) {
            const hr_step *step = &path->steps.at[j];
            hr_text_printf(&text, "%s%s%s", j ? "/" : "",
                           path->to_attribute && j + 1 == path->steps.count ? "@" : "",
                           hr_xsd_qualified(xsd, file, step->uri ? step->uri : "",
                                            step->local ? step->local : "*"));
        }
    }
    return hr_text_string(&text);
}

static void write_path_key(hr_xsd *xsd, hr_xsd_file *file, size_t index)
{
    static const char *const tags[] = {
        [HR_PATH_UNIQUE] = "xs:unique", [HR_PATH_KEY] = "xs:key", [HR_PATH_KEYREF] = "xs:keyref"};
    const hr_path_key *key = &xsd->tree->model->path_keys.at[index];
    assert(xsd->key_names);
    hr_name *name = &xsd->key_names[index];
    const hr_name *target = key->kind == HR_PATH_KEYREF ? &xsd->key_names[key->refers] : NULL;
    if (target && !target->local) {
        hr_export_tree_note_at(xsd->tree, name->local,
                               "the reference is not checked, since no element has its key");
        return;
    }
    /* A second declaration with the key needs a name of its own for it. */
    if (!hr_map_add(xsd->pool, &xsd->written_keys, index) || strcmp(name->uri, file->uri) != 0)
        *name = (hr_name){.uri = file->uri, .local = hr_label_take(&file->keys, name->local)};
    hr_print_open(&file->xml, tags[key->kind]);
    hr_print_attribute(&file->xml, "name", name->local);
    hr_print_attribute(&file->xml, "refer",
                       target ? hr_xsd_refer(xsd, file, target->uri, target->local) : NULL);
    hr_xsd_document(&file->xml, key->about.documentation);
    hr_print_empty(&file->xml, "xs:selector", "xpath", xpath(xsd, file, &key->selector));
    HR_EACH (i, &key->fields)
        hr_print_empty(&file->xml, "xs:field", "xpath", xpath(xsd, file, &key->fields.at[i]));
    hr_print_close(&file->xml);
}

void hr_xsd_write_keys(hr_xsd *xsd, hr_xsd_file *file, size_t rule, bool root)
{
    const hr_model *model = xsd->tree->model;
    for (int references = 0; references < 2; references++)
        HR_EACH (i, &model->rules.at[rule].path_keys)
            if ((model->path_keys.at[model->rules.at[rule].path_keys.at[i]].kind ==
                 HR_PATH_KEYREF) == references)
                write_path_key(xsd, file, model->rules.at[rule].path_keys.at[i]);
    hr_printer *xml = &file->xml;
    const hr_name *own = xsd->tree->model->rules.at[rule].names.name;
    const char *target = NULL;
    HR_EACH (i, &xsd->constraints) {
        const hr_xsd_constraint *constraint = &xsd->constraints.at[i];
        const hr_key *key = constraint->key;
        bool here = key->scope == HR_SCOPE_SIBLINGS ||
                    (key->scope == HR_SCOPE_DOCUMENT ? root : hr_name_equal(key->within, own));
        const char *path = here ? selector(xsd, file, constraint, rule) : NULL;
        target = constraint->refers ? target : NULL;
        if (!path || (constraint->refers && !target))
            continue;
        const hr_name *attribute = constraint->fields.at[0].attribute;
        const char *name =
            hr_label_take(&file->keys, hr_format(xsd->pool, "%s.%s", own->local,
                                                 attribute ? attribute->local : "text"));
        hr_print_open(xml, constraint->refers ? "xs:keyref" : "xs:unique");
        hr_print_attribute(xml, "name", name);
        hr_print_attribute(xml, "refer", target);
        hr_print_empty(xml, "xs:selector", "xpath", path);
        hr_print_empty(xml, "xs:field", "xpath",
                       attribute ? hr_format(xsd->pool, "@%s", step_for(xsd, file, attribute))
                                 : ".");
        hr_print_close(xml);
        if (!constraint->refers)
            target = hr_xsd_refer(xsd, file, file->uri, name);
    }
}
