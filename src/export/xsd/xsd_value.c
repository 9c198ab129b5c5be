/* SPDX-License-Identifier: MIT */
/* Value classes as simple types. */
#include "export/xsd/xsd.h"

#include <string.h>

static const char *builtin_of(hr_pool *pool, const hr_form *form)
{
    return !form->literals.count && hr_form_is_plain(form) ? hr_format(pool, "xs:%s", form->type)
                                                           : NULL;
}

const char *hr_xsd_builtin(hr_pool *pool, const hr_value *value)
{
    if (hr_value_is_any(value))
        return "xs:string";
    return value->count == 1 ? builtin_of(pool, &value->forms[0]) : NULL;
}

/* Xerces finds no simple type of a file from another that this one imports. So a class that is no
 * type of the schema's is defined in each file that uses it. */
const char *hr_xsd_value_type(hr_xsd *xsd, hr_xsd_file *file, size_t index, bool once)
{
    const hr_outline *outline = xsd->tree->outline;
    const hr_value *value = xsd->tree->model->values.at[index];
    const hr_type *type = hr_map_get(&xsd->simple_types, index);
    const char *home = hr_map_get(&xsd->value_homes, index),
               *builtin = hr_xsd_builtin(xsd->pool, value);
    const char *label = outline->value_labels[index];
    if (type)
        return hr_xsd_type_name(xsd, file, hr_export_tree_carrier(xsd->tree, type));
    if (hr_value_has_label(value))
        label = value->notes.about.label;
    else if (builtin ||
             (once && !home && (outline->value_uses[index] < 2 || hr_value_is_single(value))))
        return builtin;
    return hr_xsd_define(xsd, file, index,
                         (hr_xsd_task){HR_XSD_VALUE, home ? hr_xsd_file_for(xsd, home) : file,
                                       label ? label : "value", .index = index});
}

static const char *written(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value, const char *text)
{
    hr_name name = hr_value_has_qnames(value) ? hr_type_name(xsd->pool, text) : (hr_name){0};
    return name.local ? hr_xsd_qualified(xsd, file, name.uri, name.local) : text;
}

const char *hr_xsd_literal(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value, const char *text)
{
    bool id = value->count && strcmp(value->forms[0].type, "ID") == 0;
    return !id && hr_value_has(value, text) ? written(xsd, file, value, text) : NULL;
}

/* The form's facets that the base, which may be NULL, does not have. */
static hr_facets new_facets(hr_pool *pool, const hr_form *form, const hr_form *base)
{
    hr_facets all = hr_form_facets(pool, form),
              known = base ? hr_form_facets(pool, base) : (hr_facets){0}, facets = {0};
    if (base && form->space != base->space)
        HR_PUSH(
            pool, &facets,
            (hr_setting){"whiteSpace", form->space == HR_SPACE_COLLAPSE ? "collapse" : "replace"});
    HR_EACH (i, &all) {
        bool has = false;
        HR_EACH (j, &known)
            has |= strcmp(all.at[i].name, known.at[j].name) == 0 &&
                   strcmp(all.at[i].value, known.at[j].value) == 0;
        if (!has)
            HR_PUSH(pool, &facets, all.at[i]);
    }
    return facets;
}

static bool is_text(const hr_form *form)
{
    return strcmp(form->type, "string") == 0 || strcmp(form->type, "normalizedString") == 0 ||
           strcmp(form->type, "token") == 0;
}

bool hr_xsd_restricts(hr_pool *pool, const hr_value *value, const hr_value *base)
{
    const hr_form *form = value->forms, *first = base->forms;
    if (value->hash == base->hash)
        return true;
    if (value->count != 1 || base->count != 1)
        return value->count && hr_value_is_enumeration(value) &&
               hr_value_within(pool, value, base, NULL) == HR_INCLUDED;
    hr_facets facets = new_facets(pool, form, first);
    size_t patterns = 0;
    HR_EACH (i, &facets)
        patterns += strcmp(facets.at[i].name, "pattern") == 0;
    return patterns < 2 && form->space >= first->space &&
           (strcmp(form->type, first->type) == 0 || (is_text(form) && is_text(first))) &&
           (form->item ? first->item && form->item->hash == first->item->hash : !first->item);
}

static void write_keywords(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value,
                           const hr_form *form)
{
    HR_EACH (i, &form->literals) {
        hr_print_open(&file->xml, "xs:enumeration");
        hr_print_attribute(&file->xml, "value", written(xsd, file, value, form->literals.at[i]));
        hr_xsd_document(&file->xml, hr_keyword_documentation(value, form->literals.at[i]));
        hr_print_close(&file->xml);
    }
}

static void write_facet_list(hr_printer *xml, const hr_facets *facets)
{
    HR_EACH (i, facets)
        hr_print_empty(xml, hr_format(xml->out->pool, "xs:%s", facets->at[i].name), "value",
                       facets->at[i].value);
}

void hr_xsd_write_facets(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value,
                         const hr_value *base)
{
    if (value->hash == base->hash)
        return;
    hr_facets facets = value->count == 1 && base->count == 1
                           ? new_facets(xsd->pool, value->forms, base->forms)
                           : (hr_facets){0};
    write_facet_list(&file->xml, &facets);
    HR_EACH (i, value)
        write_keywords(xsd, file, value, &value->forms[i]);
}

static void write_list(hr_xsd *xsd, hr_xsd_file *file, const hr_value *item)
{
    const char *builtin = hr_xsd_builtin(xsd->pool, item);
    hr_print_open(&file->xml, "xs:list");
    hr_print_attribute(&file->xml, "itemType", builtin);
    if (!builtin) {
        hr_print_open(&file->xml, "xs:simpleType");
        hr_xsd_write_value(xsd, file, item);
        hr_print_close(&file->xml);
    }
    hr_print_close(&file->xml);
}

/* Patterns in one restriction are alternatives, so each takes a step of its own. */
static void write_form(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value, hr_form form)
{
    hr_printer *xml = &file->xml;
    hr_form inner = {.type = form.type, .item = form.item, .more_patterns = form.more_patterns};
    if (inner.more_patterns.count)
        inner.pattern = inner.more_patterns.at[--inner.more_patterns.count];
    form.more_patterns.count = 0;
    hr_facets facets = hr_form_facets(xsd->pool, &form);
    if (form.item && !facets.count) {
        write_list(xsd, file, form.item);
        return;
    }
    hr_print_open(xml, "xs:restriction");
    if (inner.item || inner.pattern) {
        hr_print_open(xml, "xs:simpleType");
        write_form(xsd, file, value, inner);
        hr_print_close(xml);
    } else {
        hr_print_attribute(xml, "base", hr_format(xsd->pool, "xs:%s", form.type));
    }
    write_facet_list(xml, &facets);
    write_keywords(xsd, file, value, &form);
    hr_print_close(xml);
}

/* A union's members keep their order, and those that it names come before those that it holds. */
static void write_union(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value)
{
    hr_text named = {.pool = xsd->pool};
    const hr_type_list *members = hr_map_get(&xsd->members, value->hash);
    size_t first = 0;
    for (size_t i = 0; members && i < members->count; i++) {
        hr_text_printf(
            &named, "%s%s", i ? " " : "",
            hr_xsd_type_name(xsd, file, hr_export_tree_carrier(xsd->tree, members->at[i])));
        first += hr_xsd_value_of(xsd, members->at[i])->count;
    }
    for (; first < value->count && builtin_of(xsd->pool, &value->forms[first]); first++)
        hr_text_printf(&named, "%s%s", first ? " " : "",
                       builtin_of(xsd->pool, &value->forms[first]));
    hr_print_open(&file->xml, "xs:union");
    hr_print_attribute(&file->xml, "memberTypes", named.bytes);
    for (size_t i = first; i < value->count; i++) {
        hr_print_open(&file->xml, "xs:simpleType");
        write_form(xsd, file, value, value->forms[i]);
        hr_print_close(&file->xml);
    }
    hr_print_close(&file->xml);
}

void hr_xsd_write_value(hr_xsd *xsd, hr_xsd_file *file, const hr_value *value)
{
    if (value->count > 1)
        write_union(xsd, file, value);
    else
        write_form(xsd, file, value,
                   value->count ? value->forms[0]
                                : (hr_form){.type = "string", .pattern = "[^\\s\\S]"});
}
