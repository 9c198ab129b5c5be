/* SPDX-License-Identifier: MIT */
/* The files of a schema: the names in each, and what stands around its definitions. */
#include "export/xsd/xsd.h"

#include "base/hash.h"

#include <string.h>

/* The model's own names of types are not for others to take. */
static void reserve_types(hr_xsd *xsd, hr_xsd_file *file)
{
    const hr_model *model = xsd->tree->model;
    HR_EACH (i, &model->types) {
        const hr_name *name = model->types.at[i]->name;
        if (name && strcmp(name->uri, file->uri) == 0)
            hr_label_take(&file->types, name->local);
    }
    HR_EACH (i, &xsd->rules)
        HR_EACH (j, &xsd->rules.at[i].aliases)
            if (strcmp(xsd->rules.at[i].aliases.at[j]->uri, file->uri) == 0)
                hr_label_take(&file->types, xsd->rules.at[i].aliases.at[j]->local);
}

hr_xsd_file *hr_xsd_file_for(hr_xsd *xsd, const char *uri)
{
    hr_pool *pool = xsd->pool;
    HR_EACH (i, &xsd->files)
        if (strcmp(xsd->files.at[i]->uri, uri) == 0)
            return xsd->files.at[i];
    const char *name = xsd->tree->job->name ? xsd->tree->job->name : "schema.xsd";
    const char *dot = strrchr(name, '.');
    if (xsd->files.count)
        name = hr_format(pool, "%.*s-%s.xsd", dot ? (int)(dot - name) : (int)strlen(name), name,
                         hr_export_tree_prefix(xsd->tree, uri));
    hr_xsd_file *file = HR_NEW(pool, hr_xsd_file);
    *file = (hr_xsd_file){.uri = uri,
                          .name = name,
                          .body.pool = pool,
                          .xml = {.out = &file->body, .margin = 1},
                          .types.pool = pool,
                          .groups.pool = pool,
                          .keys.pool = pool};
    reserve_types(xsd, file);
    HR_PUSH(pool, &xsd->files, file);
    return file;
}

const char *hr_xsd_qualified(hr_xsd *xsd, hr_xsd_file *file, const char *uri, const char *local)
{
    if (!*uri)
        return local;
    if (!hr_strings_contain(&file->prefixed, uri))
        HR_PUSH(xsd->pool, &file->prefixed, uri);
    return hr_format(xsd->pool, "%s:%s", hr_export_tree_prefix(xsd->tree, uri), local);
}

const char *hr_xsd_refer(hr_xsd *xsd, hr_xsd_file *file, const char *uri, const char *local)
{
    if (strcmp(uri, file->uri) == 0)
        return xsd->prefixes_only || strcmp(uri, HR_XML_URI) == 0
                   ? hr_xsd_qualified(xsd, file, uri, local)
                   : local;
    if (strcmp(uri, HR_XSD_URI) != 0 && !hr_strings_contain(&file->imported, uri))
        HR_PUSH(xsd->pool, &file->imported, uri);
    return hr_xsd_qualified(xsd, file, uri, local);
}

const char *hr_xsd_define(hr_xsd *xsd, hr_xsd_file *from, uint64_t key, hr_xsd_task task)
{
    key = hr_hash_mix(hr_hash_mix(task.kind, key), hr_hash_string(task.file->uri));
    hr_slot *slot = hr_map_slot(xsd->pool, &xsd->named, key);
    if (!slot->constant) {
        const hr_type *type =
            task.kind == HR_XSD_TYPE ? xsd->tree->rules.at[task.index].carries : NULL;
        task.name =
            type && type->name
                ? type->name->local
                : hr_label_take(task.kind <= HR_XSD_VALUE ? &task.file->types : &task.file->groups,
                                task.name);
        slot->constant = task.name;
        HR_PUSH(xsd->pool, &xsd->tasks, task);
    }
    return hr_xsd_refer(xsd, from, task.file->uri, slot->constant);
}

void hr_xsd_document(hr_printer *xml, const char *documentation)
{
    if (!documentation)
        return;
    hr_print_open(xml, "xs:annotation");
    hr_print_leaf(xml, "xs:documentation", documentation);
    hr_print_close(xml);
}

/* A file's name as a relative address. */
static const char *address(hr_pool *pool, const char *name)
{
    hr_text text = {.pool = pool};
    for (const char *at = name; *at; at++) {
        bool letter = (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z';
        if (letter || strchr("-._0123456789", *at))
            hr_text_char(&text, *at);
        else
            hr_text_printf(&text, "%%%02X", (unsigned char)*at);
    }
    return hr_text_string(&text);
}

static void write_file(hr_xsd *xsd, const hr_xsd_file *file, hr_text *out)
{
    const hr_xsd_file *main = xsd->files.at[0];
    hr_printer xml = {.out = out};
    hr_print_declaration(&xml);
    if (file == main)
        hr_write_xml_comments(&xml, &xsd->tree->comments);
    hr_print_open(&xml, "xs:schema");
    hr_print_attribute(&xml, "xmlns:xs", HR_XSD_URI);
    hr_print_attribute(
        &xml, "xmlns",
        *file->uri && !xsd->prefixes_only && strcmp(file->uri, HR_XML_URI) != 0 ? file->uri : NULL);
    HR_EACH (i, &file->prefixed) {
        const char *uri = file->prefixed.at[i];
        if (strcmp(uri, HR_XML_URI) != 0 && strcmp(uri, HR_XSD_URI) != 0)
            hr_print_attribute(
                &xml, hr_format(xsd->pool, "xmlns:%s", hr_export_tree_prefix(xsd->tree, uri)), uri);
    }
    hr_print_attribute(&xml, "targetNamespace", *file->uri ? file->uri : NULL);
    hr_print_attribute(&xml, "elementFormDefault", "qualified");
    hr_xsd_document(&xml, file == main ? xsd->tree->model->about.documentation : NULL);
    HR_EACH (i, &xsd->files) {
        const hr_xsd_file *other = xsd->files.at[i];
        if (other == file || (file != main && !hr_strings_contain(&file->imported, other->uri)))
            continue;
        hr_print_open(&xml, "xs:import");
        hr_print_attribute(&xml, "namespace", *other->uri ? other->uri : NULL);
        hr_print_attribute(&xml, "schemaLocation", address(xsd->pool, other->name));
        hr_print_close(&xml);
    }
    hr_print_lines(&xml, &file->body);
    hr_print_close(&xml);
    hr_strings remarks = file == main ? hr_remarks_at_end(xsd->tree) : (hr_strings){0};
    hr_write_xml_comments(&xml, &remarks);
}

void hr_xsd_write_files(hr_xsd *xsd)
{
    hr_export *job = xsd->tree->job;
    write_file(xsd, xsd->files.at[0], &job->out);
    for (size_t i = 1; i < xsd->files.count; i++) {
        hr_text text = {.pool = xsd->pool};
        write_file(xsd, xsd->files.at[i], &text);
        HR_PUSH(xsd->pool, &job->others, (hr_export_file){xsd->files.at[i]->name, text.bytes});
    }
}
