/* SPDX-License-Identifier: MIT */
/* Attributes. Most are declared where they are used. Global are those that a lax wildcard checks,
 * and those of the xml namespace, for which some validators ignore any schema but their own. */
#include "export/xsd/xsd.h"

#include "base/hash.h"

#include <string.h>

static hr_attribute *find_global(const hr_xsd *xsd, const hr_name *name)
{
    const hr_slot *slot = hr_map_find(&xsd->attribute_index, name->hash);
    return slot ? &xsd->attributes.at[slot->number - 1] : NULL;
}

static void add_global(hr_xsd *xsd, const hr_attribute *attribute)
{
    HR_PUSH(xsd->pool, &xsd->attributes, *attribute);
    hr_map_slot(xsd->pool, &xsd->attribute_index, attribute->names.name->hash)->number =
        xsd->attributes.count;
}

static bool is_fixed(const hr_model *model, const hr_attribute *attribute)
{
    return attribute->default_value && hr_value_is_single(model->values.at[attribute->value]);
}

/* The wildcard among the attributes, or NULL. */
static const hr_name_class *wildcard_in(const hr_xsd *xsd, const hr_pattern_list *parts)
{
    const hr_pattern *part = hr_xsd_find_attribute(xsd, parts, NULL);
    return part ? &hr_attribute_in(xsd->tree->model, part)->names : NULL;
}

static bool covers(const hr_name_class *wildcard, const hr_name *name)
{
    return wildcard && name && *name->uri &&
           hr_strings_contain(&wildcard->uris, name->uri) != wildcard->others;
}

/* Whether a lax wildcard would do for the attribute, if its declaration were global. */
static bool is_spare(const hr_xsd *xsd, const hr_name_class *wildcard, const hr_pattern *part)
{
    const hr_attribute *attribute = hr_attribute_in(xsd->tree->model, part);
    return covers(wildcard, attribute->names.name) && part->nullable && !attribute->default_value;
}

static void find_globals(hr_xsd *xsd, size_t rule)
{
    hr_model *model = xsd->tree->model;
    hr_pattern_list parts = {0};
    hr_xsd_halves(xsd, model->rules.at[rule].content, &parts);
    const hr_name_class *wildcard =
        xsd->tree->rules.at[rule].carries ? wildcard_in(xsd, &parts) : NULL;
    HR_EACH (i, &parts) {
        const hr_attribute *attribute = hr_attribute_in(model, parts.at[i]);
        const hr_name *name = attribute->names.name;
        bool xml = name && strcmp(name->uri, HR_XML_URI) == 0;
        hr_attribute *global = name ? find_global(xsd, name) : NULL;
        if (!global && (xml || is_spare(xsd, wildcard, parts.at[i])))
            add_global(xsd, attribute);
        else if (global && xml &&
                 model->values.at[global->value]->hash != model->values.at[attribute->value]->hash)
            global->value = (uint32_t)hr_model_add_value(
                model, hr_values_united(xsd->pool, model->values.at[global->value],
                                        model->values.at[attribute->value]));
    }
}

static bool has_global_value(const hr_xsd *xsd, const hr_attribute *attribute)
{
    const hr_attribute *global = find_global(xsd, attribute->names.name);
    const hr_model *model = xsd->tree->model;
    return global &&
           model->values.at[global->value]->hash == model->values.at[attribute->value]->hash;
}

/* A wildcard is lax if it leaves out each global attribute that it could check. */
static void fold_into_wildcard(hr_xsd *xsd, size_t rule)
{
    hr_model *model = xsd->tree->model;
    hr_pattern_list parts = {0}, kept = {0};
    const hr_pattern *children = hr_xsd_halves(xsd, model->rules.at[rule].content, &parts);
    const hr_name_class *wildcard = wildcard_in(xsd, &parts);
    bool lax = false;
    HR_EACH (i, &xsd->attributes) {
        const hr_name *name = xsd->attributes.at[i].names.name;
        if (wildcard && hr_name_class_has(wildcard, name->uri, name->local))
            return;
        lax |= covers(wildcard, name);
    }
    HR_EACH (i, &parts)
        if (!is_spare(xsd, wildcard, parts.at[i]) ||
            !has_global_value(xsd, hr_attribute_in(model, parts.at[i])))
            HR_PUSH(xsd->pool, &kept, parts.at[i]);
    HR_PUSH(xsd->pool, &kept, children);
    if (lax && !xsd->rules.at[rule].attribute_checks)
        xsd->rules.at[rule].attribute_checks = "lax";
    model->rules.at[rule].content =
        hr_pattern_join(model->patterns, HR_SEQUENCE, kept.at, kept.count);
}

/* A type can declare only one ID. A second has come from a strict wildcard, which this restores. */
static void restore_strict_wildcard(hr_xsd *xsd, size_t rule)
{
    hr_model *model = xsd->tree->model;
    hr_pattern_list parts = {0};
    const hr_pattern *children = hr_xsd_halves(xsd, model->rules.at[rule].content, &parts);
    hr_attribute wildcard = {0};
    size_t ids = 0;
    HR_EACH (i, &parts) {
        const hr_attribute *attribute = hr_attribute_in(model, parts.at[i]);
        const hr_name *name = attribute->names.name;
        if (!name || strcmp(model->values.at[attribute->value]->forms[0].type, "ID") != 0)
            continue;
        ids++;
        if (*name->uri && parts.at[i]->nullable &&
            !hr_strings_contain(&wildcard.names.uris, name->uri))
            HR_PUSH(xsd->pool, &wildcard.names.uris, name->uri);
    }
    if (ids < 2 || !wildcard.names.uris.count || wildcard_in(xsd, &parts))
        return;
    HR_EACH (i, &parts)
        if (covers(&wildcard.names, hr_attribute_in(model, parts.at[i])->names.name))
            HR_PUSH(xsd->pool, &wildcard.names.except,
                    hr_attribute_in(model, parts.at[i])->names.name);
    const hr_pattern *leaf =
        hr_export_tree_attribute(xsd->tree, &wildcard, hr_value_any(xsd->pool));
    HR_PUSH(xsd->pool, &parts, hr_repeat(model->patterns, leaf, 0, HR_UNBOUNDED));
    HR_PUSH(xsd->pool, &parts, children);
    model->rules.at[rule].content =
        hr_pattern_join(model->patterns, HR_SEQUENCE, parts.at, parts.count);
    xsd->rules.at[rule].attribute_checks = "strict";
}

void hr_xsd_plan_attributes(hr_xsd *xsd)
{
    HR_EACH (i, &xsd->tree->rules)
        if (xsd->tree->rules.at[i].carries)
            restore_strict_wildcard(xsd, i);
    HR_EACH (i, &xsd->tree->rules)
        if (!hr_export_tree_is_typed(xsd->tree, i))
            find_globals(xsd, i);
    HR_EACH (i, &xsd->tree->rules)
        if (xsd->tree->rules.at[i].carries)
            fold_into_wildcard(xsd, i);
}

/* The rest of a start tag that has the name, and then the content. */
static void write_declaration(hr_xsd *xsd, hr_xsd_file *file, const hr_attribute *attribute,
                              const hr_attribute *inherited)
{
    hr_printer *xml = &file->xml;
    const hr_model *model = xsd->tree->model;
    const hr_value *value = model->values.at[attribute->value],
                   *base = inherited ? model->values.at[inherited->value] : NULL;
    bool narrows =
        base && base->hash != value->hash && !(hr_value_is_any(base) && !hr_value_has_label(base));
    const char *type = hr_xsd_value_type(
        xsd, file,
        base && (narrows || base->hash == value->hash) ? inherited->value : attribute->value,
        !base);
    /* The keyword that `fixed` gives needs no type to repeat it. */
    if (!base && is_fixed(model, attribute) && !hr_value_has_label(value) &&
        !hr_map_get(&xsd->value_homes, attribute->value) &&
        !find_global(xsd, attribute->names.name))
        type = hr_format(xsd->pool, "xs:%s", value->forms[0].type);
    hr_print_attribute(xml, "type", narrows ? NULL : type);
    hr_xsd_document(xml, attribute->documentation);
    if (type && !narrows)
        return;
    hr_print_open(xml, "xs:simpleType");
    if (narrows) {
        hr_print_open(xml, "xs:restriction");
        hr_print_attribute(xml, "base", type);
        hr_xsd_write_facets(xsd, file, value, base);
        hr_print_close(xml);
    } else {
        hr_xsd_write_value(xsd, file, value);
    }
    hr_print_close(xml);
}

void hr_xsd_write_global_attributes(hr_xsd *xsd)
{
    HR_EACH (i, &xsd->attributes) {
        const hr_attribute *attribute = &xsd->attributes.at[i];
        hr_xsd_file *file = hr_xsd_file_for(xsd, attribute->names.name->uri);
        hr_print_open(&file->xml, "xs:attribute");
        hr_print_attribute(&file->xml, "name", attribute->names.name->local);
        write_declaration(xsd, file, attribute, NULL);
        hr_print_close(&file->xml);
    }
}

static void write_use(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *part)
{
    const hr_model *model = xsd->tree->model;
    const hr_attribute *attribute = hr_attribute_in(model, part);
    bool fixed = is_fixed(model, attribute);
    hr_print_attribute(&file->xml, "use", part->nullable ? NULL : "required");
    if (attribute->default_value && (fixed || part->nullable))
        hr_print_attribute(&file->xml, fixed ? "fixed" : "default",
                           hr_xsd_literal(xsd, file, model->values.at[attribute->value],
                                          attribute->default_value));
}

void hr_xsd_write_attribute(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *part,
                            const hr_pattern *inherited)
{
    hr_printer *xml = &file->xml;
    const hr_model *model = xsd->tree->model;
    const hr_attribute *attribute = hr_attribute_in(model, part);
    const hr_name *name = attribute->names.name;
    bool global = has_global_value(xsd, attribute) || strcmp(name->uri, HR_XML_URI) == 0;
    if (!global && *name->uri && strcmp(name->uri, file->uri) != 0) {
        hr_xsd_task task = {HR_XSD_LONE_ATTRIBUTE, hr_xsd_file_for(xsd, name->uri), name->local,
                            .attribute = part};
        hr_print_empty(
            xml, "xs:attributeGroup", "ref",
            hr_xsd_define(xsd, file,
                          hr_hash_mix((uint64_t)(attribute - model->attributes.at), part->nullable),
                          task));
        return;
    }
    hr_print_open(xml, "xs:attribute");
    hr_print_attribute(xml, global ? "ref" : "name",
                       global ? hr_xsd_refer(xsd, file, name->uri, name->local) : name->local);
    hr_print_attribute(xml, "form", *name->uri && !global ? "qualified" : NULL);
    write_use(xsd, file, part);
    if (!global)
        write_declaration(xsd, file, attribute,
                          inherited ? hr_attribute_in(model, inherited) : NULL);
    else if (!has_global_value(xsd, attribute) && !is_fixed(model, attribute))
        hr_export_tree_note_at(xsd->tree, hr_format(xsd->pool, "@xml:%s", name->local),
                               "it may have any value that it has on some element");
    hr_print_close(xml);
}

void hr_xsd_write_attributes(hr_xsd *xsd, hr_xsd_file *file, const hr_piece *piece, bool open)
{
    if (piece->label && !open) {
        hr_xsd_task task = {HR_XSD_GROUP, file, piece->label, .piece = piece};
        hr_print_empty(&file->xml, "xs:attributeGroup", "ref",
                       hr_xsd_define(xsd, file, piece->id, task));
    } else if (piece->pattern->kind == HR_SEQUENCE) {
        HR_EACH (i, &piece->parts)
            hr_xsd_write_attributes(xsd, file, piece->parts.at[i], false);
    } else if (hr_attribute_in(xsd->tree->model, piece->pattern)->names.name) {
        hr_xsd_write_attribute(xsd, file, piece->pattern, NULL);
    }
}

const hr_pattern *hr_xsd_find_attribute(const hr_xsd *xsd, const hr_pattern_list *parts,
                                        const hr_name *name)
{
    HR_EACH (i, parts)
        if (hr_name_equal(hr_attribute_in(xsd->tree->model, parts->at[i])->names.name, name))
            return parts->at[i];
    return NULL;
}

void hr_xsd_restrict_attributes(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *content,
                                const hr_pattern *base)
{
    hr_pattern_list own = {0}, inherited = {0};
    hr_xsd_halves(xsd, content, &own);
    hr_xsd_halves(xsd, base, &inherited);
    HR_EACH (i, &own) {
        const hr_name *name = hr_attribute_in(xsd->tree->model, own.at[i])->names.name;
        const hr_pattern *before = hr_xsd_find_attribute(xsd, &inherited, name);
        if (name && before != own.at[i])
            hr_xsd_write_attribute(xsd, file, own.at[i], before);
    }
    HR_EACH (i, &inherited) {
        const hr_attribute *attribute = hr_attribute_in(xsd->tree->model, inherited.at[i]);
        const hr_name *name = attribute->names.name;
        if (!name || hr_xsd_find_attribute(xsd, &own, name))
            continue;
        bool foreign = *name->uri && strcmp(name->uri, file->uri) != 0;
        if (foreign && !find_global(xsd, name)) {
            hr_export_tree_note_at(xsd->tree, hr_format(xsd->pool, "@%s", name->local),
                                   "a type that restricts another still allows it");
            continue;
        }
        hr_print_open(&file->xml, "xs:attribute");
        hr_print_attribute(&file->xml, foreign ? "ref" : "name",
                           foreign ? hr_xsd_refer(xsd, file, name->uri, name->local) : name->local);
        hr_print_attribute(&file->xml, "form", *name->uri && !foreign ? "qualified" : NULL);
        hr_print_attribute(&file->xml, "use", "prohibited");
        hr_print_close(&file->xml);
    }
}
