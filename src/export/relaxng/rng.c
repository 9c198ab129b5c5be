/* SPDX-License-Identifier: MIT */
/* RELAX NG in XML syntax. */
#include "export/relaxng/relax.h"
#include "xml/print.h"

#include <string.h>

struct writer {
    hr_printer xml;
    const char *uri; /* that elements inherit */
    bool annotated;
};

static void write_documentation(struct writer *writer, const char *text)
{
    if (text)
        hr_print_leaf(&writer->xml, "a:documentation", text);
    writer->annotated |= text != NULL;
}

static void write_name(hr_printer *xml, const hr_name *name)
{
    hr_print_open(xml, "name");
    hr_print_attribute(xml, "ns", name->uri);
    hr_print_text(xml, name->local);
    hr_print_close(xml);
}

/* Any name in the namespace, or with a NULL `uri` in all but those listed. */
static void write_open_names(hr_printer *xml, const hr_name_class *names, const char *uri)
{
    size_t depth = xml->open.count;
    hr_print_open(xml, uri ? "nsName" : "anyName");
    hr_print_attribute(xml, "ns", uri);
    if (!uri && names->uris.count)
        hr_print_open(xml, "except");
    for (size_t i = 0; !uri && i < names->uris.count; i++)
        hr_print_empty(xml, "nsName", "ns", names->uris.at[i]);
    HR_EACH (i, &names->except) {
        if (uri && strcmp(names->except.at[i]->uri, uri) != 0)
            continue;
        if (xml->open.count == depth + 1)
            hr_print_open(xml, "except");
        write_name(xml, names->except.at[i]);
    }
    while (xml->open.count > depth)
        hr_print_close(xml);
}

static void write_names(struct writer *writer, const hr_rng *node)
{
    hr_printer *xml = &writer->xml;
    const hr_name_class *names = node->names;
    if (names->name) {
        const char *uri = names->name->uri,
                   *usual = node->kind == HR_RNG_ELEMENT ? writer->uri : "";
        hr_print_attribute(xml, "name", names->name->local);
        hr_print_attribute(xml, "ns", strcmp(uri, usual) != 0 ? uri : NULL);
    } else if (names->others || names->uris.count == 1) {
        write_open_names(xml, names, names->others ? NULL : names->uris.at[0]);
    } else {
        hr_print_open(xml, "choice");
        HR_EACH (i, &names->uris)
            write_open_names(xml, names, names->uris.at[i]);
        hr_print_close(xml);
    }
}

static void write_pattern(struct writer *writer, const hr_rng *node);

static void write_parts(struct writer *writer, const hr_rng *node)
{
    HR_EACH (i, &node->parts)
        write_pattern(writer, node->parts.at[i]);
}

/* Where several patterns in a row are a group already. */
static void write_group(struct writer *writer, const hr_rng *node)
{
    (node->kind == HR_RNG_GROUP && hr_rng_opens(node) ? write_parts : write_pattern)(writer, node);
}

static void write_data(struct writer *writer, const hr_rng *data)
{
    hr_printer *xml = &writer->xml;
    hr_print_attribute(xml, "type", data->type);
    HR_EACH (i, &data->params) {
        hr_print_open(xml, "param");
        hr_print_attribute(xml, "name", data->params.at[i].name);
        hr_print_text(xml, data->params.at[i].value);
        hr_print_close(xml);
    }
    if (data->parts.count) {
        hr_print_open(xml, "except");
        write_parts(writer, data);
        hr_print_close(xml);
    }
}

/* libxml2 compares qualified names by the prefixes in scope, and disregards `ns`. */
static void write_value(hr_printer *xml, const hr_rng *value)
{
    bool qualified = value->uri && *value->uri;
    hr_print_attribute(xml, "type", strcmp(value->type, "token") != 0 ? value->type : NULL);
    hr_print_attribute(xml, qualified ? "xmlns:t" : "ns", value->uri);
    hr_print_text(xml, qualified ? hr_format(xml->out->pool, "t:%s", value->text) : value->text);
}

static void write_pattern(struct writer *writer, const hr_rng *node)
{
    static const char *const tags[] = {"notAllowed", "empty",    "text",       "ref",
                                       "value",      "data",     "element",    "attribute",
                                       "list",       "optional", "zeroOrMore", "oneOrMore",
                                       "choice",     "group",    "interleave"};
    hr_printer *xml = &writer->xml;
    const char *outer = writer->uri;
    if (node->remark)
        hr_print_comment(xml, node->remark);
    hr_print_open(xml, tags[node->kind]);
    hr_print_attribute(xml, "a:defaultValue", node->default_value);
    writer->annotated |= node->default_value != NULL;
    if (node->names) {
        write_names(writer, node);
        write_documentation(writer, node->documentation);
        writer->uri = node->names->name && (node->kind == HR_RNG_ELEMENT || *node->names->name->uri)
                          ? node->names->name->uri
                          : outer;
    }
    if (node->kind == HR_RNG_REF)
        hr_print_attribute(xml, "name", node->text);
    else if (node->kind == HR_RNG_VALUE)
        write_value(xml, node);
    else if (node->kind == HR_RNG_DATA)
        write_data(writer, node);
    else if (node->kind >= HR_RNG_CHOICE)
        write_parts(writer, node);
    else if (node->parts.count &&
             (node->kind != HR_RNG_ATTRIBUTE || node->parts.at[0]->kind != HR_RNG_TEXT))
        write_group(writer, node->parts.at[0]);
    hr_print_close(xml);
    writer->uri = outer;
    /* A value can hold no element, so its documentation follows it. */
    if (!node->names)
        write_documentation(writer, node->documentation);
}

static void write_definitions(struct writer *writer, const hr_grammar *grammar)
{
    hr_printer *xml = &writer->xml;
    write_documentation(writer, grammar->tree->model->about.documentation);
    hr_print_open(xml, "start");
    write_pattern(writer, grammar->start);
    hr_print_close(xml);
    HR_EACH (i, &grammar->defines) {
        const hr_rng_define *define = grammar->defines.at[i];
        hr_write_xml_comments(xml, &define->comments);
        hr_print_open(xml, "define");
        hr_print_attribute(xml, "name", define->name);
        write_documentation(writer, define->documentation);
        write_group(writer, define->body);
        hr_print_close(xml);
    }
}

void hr_export_rng(hr_export *job)
{
    const hr_grammar *grammar = hr_grammar_new(job, HR_TO_RELAX_NG, NULL);
    hr_text body = {.pool = job->pool};
    struct writer writer = {
        {.out = &body, .margin = 1}, hr_export_tree_main_uri(grammar->tree), false};
    write_definitions(&writer, grammar);
    hr_printer xml = {.out = &job->out};
    hr_print_declaration(&xml);
    hr_write_xml_comments(&xml, &grammar->tree->comments);
    hr_print_open(&xml, "grammar");
    hr_print_attribute(&xml, "xmlns", "http://relaxng.org/ns/structure/1.0");
    hr_print_attribute(&xml, "xmlns:a", writer.annotated ? HR_ANNOTATIONS_URI : NULL);
    hr_print_attribute(&xml, "datatypeLibrary", "http://www.w3.org/2001/XMLSchema-datatypes");
    hr_print_attribute(&xml, "ns", *writer.uri ? writer.uri : NULL);
    hr_print_lines(&xml, &body);
    hr_print_close(&xml);
    hr_strings remarks = hr_remarks_at_end(grammar->tree);
    hr_write_xml_comments(&xml, &remarks);
}
