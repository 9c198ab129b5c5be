/* SPDX-License-Identifier: MIT */
/* What stands around the definitions in each file of a schema. */
#include "export/xsd/xsd.h"

#include <string.h>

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
    for (size_t i = 0; file == main && i < xsd->tree->comments.count; i++)
        hr_print_comment(&xml, xsd->tree->comments.at[i]);
    hr_print_open(&xml, "xs:schema");
    hr_print_attribute(&xml, "xmlns:xs", HR_XSD_URI);
    hr_print_attribute(&xml, "xmlns", *xsd->uri ? xsd->uri : NULL);
    HR_EACH (i, &xsd->prefixed) {
        const char *uri = xsd->prefixed.at[i];
        if (strcmp(uri, HR_XML_URI) != 0 && strcmp(uri, HR_XSD_URI) != 0)
            hr_print_attribute(
                &xml, hr_format(xsd->pool, "xmlns:%s", hr_export_tree_prefix(xsd->tree, uri)), uri);
    }
    hr_print_attribute(&xml, "targetNamespace", *file->uri ? file->uri : NULL);
    hr_print_attribute(&xml, "elementFormDefault", "qualified");
    HR_EACH (i, &xsd->files) {
        const hr_xsd_file *other = xsd->files.at[i];
        if (other == file || (file != main && other != main))
            continue;
        hr_print_open(&xml, "xs:import");
        hr_print_attribute(&xml, "namespace", *other->uri ? other->uri : NULL);
        hr_print_attribute(&xml, "schemaLocation", address(xsd->pool, other->name));
        hr_print_close(&xml);
    }
    hr_print_lines(&xml, &file->body);
    hr_print_close(&xml);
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
