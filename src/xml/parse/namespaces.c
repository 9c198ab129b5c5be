/* SPDX-License-Identifier: MIT */
/* Namespaces in XML 1.0. A prefix points at its namespace, and a stack holds what it pointed at
 * before, so a look-up costs the same however many are declared. A literal document has its
 * declarations as attributes, and need not keep the rules. */
#include "xml/parse/doctype.h"

#include <string.h>

#define XMLNS_URI "http://www.w3.org/2000/xmlns/"

void hr_xml_need_qualified(const hr_xml_parser *parser, const hr_written_name *name, hr_place place)
{
    if (!name->prefix && !parser->options.literal_names)
        HR_MALFORMED(
            parser, place,
            "\"%.200s\" is no qualified name, which has at most one colon, between two names",
            name->bytes);
}

void hr_xml_expand_name(hr_xml_parser *parser, hr_written_name *name, hr_place place)
{
    hr_xml_need_qualified(parser, name, place);
    const hr_written_name *uri = name->scope->bound;
    if (!uri)
        HR_MALFORMED(parser, place, "the namespace prefix %.200s of %.200s is not declared%s",
                     name->prefix->bytes, name->bytes,
                     parser->doctype && parser->doctype->externals.count &&
                             !parser->options.load_external
                         ? "; if the DTD declares it, use --load-external"
                         : "");
    name->expanded =
        hr_xml_known_name(parser, uri, parser->options.literal_names ? name : name->local);
    name->expanded_in = uri;
}

static void bind_prefix(hr_xml_parser *parser, hr_written_name *prefix, const hr_written_name *uri)
{
    HR_PUSH(parser->pool, &parser->bindings, (hr_xmlns){prefix, prefix->bound});
    prefix->bound = uri;
}

void hr_xml_unbind(hr_xml_parser *parser, size_t count)
{
    while (parser->bindings.count > count) {
        const hr_xmlns *binding = &parser->bindings.at[--parser->bindings.count];
        binding->prefix->bound = binding->outer;
    }
}

void hr_xml_hide_bindings(hr_xml_parser *parser)
{
    for (size_t i = parser->hidden_bindings, count = parser->bindings.count; i < count; i++) {
        hr_written_name *prefix = parser->bindings.at[i].prefix;
        bind_prefix(parser, prefix, prefix->length ? NULL : parser->names.no_uri);
    }
    parser->hidden_bindings = parser->bindings.count;
}

const char *hr_xml_prefix_of(const hr_xml_parser *parser, const char *uri)
{
    for (size_t i = parser->bindings.count; i-- > 0;) {
        const hr_written_name *prefix = parser->bindings.at[i].prefix;
        if (prefix->length && prefix->bound && strcmp(prefix->bound->bytes, uri) == 0)
            return prefix->bytes;
    }
    return NULL;
}

/* The prefix that an attribute of this name declares, or NULL. */
static hr_written_name *declared_prefix(const hr_xml_names *names, const hr_written_name *name)
{
    return name == names->xmlns           ? names->no_prefix
           : name->prefix == names->xmlns ? name->local
                                          : NULL;
}

/* Returns false for a declaration that binds nothing. */
static bool declare_prefix(hr_xml_parser *parser, hr_written_name *prefix,
                           const hr_xml_attribute *attribute)
{
    const hr_written_name *uri = hr_xml_written_uri(parser, attribute->value, attribute->length);
    bool xml_prefix = strcmp(prefix->bytes, "xml") == 0;
    const char *trouble =
        prefix == parser->names.xmlns || strcmp(uri->bytes, XMLNS_URI) == 0
            ? "the prefix xmlns and its namespace must not be declared"
        : xml_prefix != (strcmp(uri->bytes, HR_XML_URI) == 0)
            ? "the prefix xml and the namespace " HR_XML_URI " belong only to each other"
        : prefix->length && !uri->length ? "a prefix cannot stand for an empty namespace"
                                         : NULL;
    if (trouble && !parser->options.literal_names)
        HR_MALFORMED(parser, attribute->place, "%s", trouble);
    if (trouble || xml_prefix)
        return false;
    if (parser->bindings.count - parser->hidden_bindings == HR_MAX_NAMESPACES)
        hr_xml_fail(parser, HR_ERR_LIMIT, parser->tag.place,
                    "more namespaces are declared at once than the limit of %d", HR_MAX_NAMESPACES);
    bind_prefix(parser, prefix, uri);
    return true;
}

/* Binds the tag's prefixes, and takes the declarations out of its attributes or, in a literal
 * document, puts them first. */
static void take_declarations(hr_xml_parser *parser)
{
    hr_xml_tag *tag = &parser->tag;
    size_t count = tag->count, kept = 0;
    const hr_xml_attribute *attributes = hr_copy(parser->tag_pool, tag->at, count, sizeof *tag->at);
    hr_written_name **names = hr_copy(parser->tag_pool, parser->written, count, sizeof *names);
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < count; i++) {
            hr_written_name *prefix = declared_prefix(&parser->names, names[i]);
            if (pass == 0 ? prefix && declare_prefix(parser, prefix, &attributes[i]) &&
                                parser->options.literal_names
                          : !prefix) {
                tag->at[kept] = attributes[i];
                parser->written[kept++] = names[i];
            }
        }
    }
    tag->count = kept;
}

/* Rewrites a qualified name as "{uri}local". One with an unknown prefix stays as it is. */
static void expand_type_name(hr_xml_parser *parser, hr_xml_attribute *attribute)
{
    size_t length = attribute->length;
    const char *start = hr_trim_blanks(attribute->value, &length), *end = start + length;
    const char *colon = memchr(start, ':', length);
    const char *uri =
        hr_xml_scope(parser).uri_of(parser, start, colon ? (size_t)(colon - start) : 0);
    if (!uri)
        return;
    start = colon ? colon + 1 : start;
    attribute->value = start;
    attribute->length = (size_t)(end - start);
    if (*uri) {
        attribute->value = hr_format(parser->tag_pool, "{%s}%.*s", uri, (int)(end - start), start);
        attribute->length += strlen(uri) + 2;
    }
}

static void name_attribute(hr_xml_parser *parser, hr_written_name *name,
                           hr_xml_attribute *attribute)
{
    hr_xml_names *names = &parser->names;
    if (parser->options.literal_names || name->prefix == names->no_prefix) {
        attribute->name = &hr_xml_known_name(parser, names->no_uri, name)->public;
        name->as_attribute = declared_prefix(names, name) ? NULL : attribute->name;
        return;
    }
    if (name->expanded_in != name->scope->bound)
        hr_xml_expand_name(parser, name, attribute->place);
    hr_known_name *known = name->expanded;
    if (known->tag == parser->tags)
        HR_MALFORMED(parser, attribute->place,
                     "the attribute \"%.200s\" repeats one that has another prefix for the same "
                     "namespace",
                     name->bytes);
    known->tag = parser->tags;
    attribute->name = &known->public;
    if (known->is_xsi_type)
        expand_type_name(parser, attribute);
}

void hr_xml_complete_tag(hr_xml_parser *parser, hr_written_name *element)
{
    hr_xml_tag *tag = &parser->tag;
    if (parser->repeat)
        HR_MALFORMED(parser, tag->at[parser->repeat].place,
                     "the attribute \"%.200s\" is given twice",
                     parser->written[parser->repeat]->bytes);
    hr_pool_clear(parser->tag_pool);
    const char *rewritten = parser->values.bytes;
    parser->values_length = 0;
    HR_EACH (i, tag) {
        if (!tag->at[i].value) {
            tag->at[i].value = rewritten;
            rewritten += tag->at[i].length;
        }
    }
    if (parser->lists)
        hr_xml_apply_attribute_list(parser, element);
    HR_EACH (i, tag) {
        if (declared_prefix(&parser->names, parser->written[i])) {
            take_declarations(parser);
            break;
        }
    }
    HR_EACH (i, tag)
        if (!(tag->at[i].name = parser->written[i]->as_attribute))
            name_attribute(parser, parser->written[i], &tag->at[i]);
}
