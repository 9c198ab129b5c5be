/* SPDX-License-Identifier: MIT */
#include "xml/write.h"

#include <stdlib.h>
#include <string.h>

/* Elements use the default namespace. A name that needs a prefix has it declared on the root,
 * and a value has its own declared on its element. */
struct writer {
    hr_text *out;
    hr_pool *scratch; /* made when the first prefix is */
    hr_strings prefixed;
    size_t first_number; /* of the prefixes made up here, which stay clear of those in values */
    bool xsi_taken;
};

static const char *escape_for(char byte)
{
    switch (byte) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\t':
        return "&#9;";
    case '\n':
        return "&#10;";
    default:
        return "&#13;";
    }
}

void hr_xml_escape(hr_text *out, const char *text, bool in_attribute)
{
    for (;; text++) {
        size_t plain = strcspn(text, in_attribute ? "&<>\r\"\t\n" : "&<>\r");
        hr_text_append(out, text, plain);
        text += plain;
        if (!*text)
            return;
        hr_text_add(out, escape_for(*text));
    }
}

/* The closing brace of a type's "{uri}local", or NULL if the type has no namespace. */
static const char *end_of_uri(const char *type)
{
    const char *end = *type == '{' ? strrchr(type, '}') : NULL;
    return end && end > type + 1 ? end : NULL;
}

static bool needs_prefix(const hr_node *element)
{
    return *element->name->uri && strcmp(hr_node_default_uri(element), element->name->uri) != 0;
}

static bool is_uri(const char *known, const char *uri, size_t length)
{
    return strncmp(known, uri, length) == 0 && !known[length];
}

static size_t prefix_index(const struct writer *writer, const char *uri, size_t length)
{
    size_t index = 0;
    while (index < writer->prefixed.count && !is_uri(writer->prefixed.at[index], uri, length))
        index++;
    return index;
}

static hr_pool *scratch_of(struct writer *writer)
{
    return writer->scratch ? writer->scratch : (writer->scratch = hr_pool_new(NULL));
}

static void want_prefix(struct writer *writer, const char *uri, size_t length)
{
    if (!length || is_uri(HR_XML_URI, uri, length) ||
        prefix_index(writer, uri, length) < writer->prefixed.count)
        return;
    const char *copy = hr_strndup(scratch_of(writer), uri, length);
    HR_PUSH(writer->scratch, &writer->prefixed, copy);
}

static void avoid_prefixes(struct writer *writer, const hr_namespace *namespaces)
{
    for (const hr_namespace *at = namespaces; at; at = at->next) {
        writer->xsi_taken |= strcmp(at->prefix, "xsi") == 0 && strcmp(at->uri, HR_XSI_URI) != 0;
        if (strncmp(at->prefix, "ns", 2) != 0 || strlen(at->prefix) > 10)
            continue;
        size_t number = at->prefix[2] == '-' ? 0 : strtoul(at->prefix + 2, NULL, 10);
        writer->first_number = number < writer->first_number ? writer->first_number : number + 1;
    }
}

static void collect_prefixes(struct writer *writer, const hr_node *element)
{
    if (needs_prefix(element))
        want_prefix(writer, element->name->uri, strlen(element->name->uri));
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        avoid_prefixes(writer, item->namespaces);
        if (item->kind == HR_NODE_ELEMENT)
            collect_prefixes(writer, item);
        if (item->kind != HR_NODE_ATTRIBUTE)
            continue;
        want_prefix(writer, item->name->uri, strlen(item->name->uri));
        const char *end = hr_name_is_xsi(item->name, "type") ? end_of_uri(item->text) : NULL;
        if (end)
            want_prefix(writer, item->text + 1, (size_t)(end - item->text - 1));
    }
}

static void write_prefix(struct writer *writer, const char *uri, size_t length)
{
    if (is_uri(HR_XML_URI, uri, length))
        hr_text_add(writer->out, "xml");
    else if (is_uri(HR_XSI_URI, uri, length) && !writer->xsi_taken)
        hr_text_add(writer->out, "xsi");
    else
        hr_text_printf(writer->out, "ns%zu",
                       prefix_index(writer, uri, length) + writer->first_number);
}

static void write_name(struct writer *writer, const hr_name *name, bool prefixed)
{
    if (prefixed) {
        write_prefix(writer, name->uri, strlen(name->uri));
        hr_text_char(writer->out, ':');
    }
    hr_text_add(writer->out, name->local);
}

static void write_declaration(struct writer *writer, const char *uri, bool prefixed)
{
    hr_text_add(writer->out, prefixed ? " xmlns:" : " xmlns");
    if (prefixed)
        write_prefix(writer, uri, strlen(uri));
    hr_text_add(writer->out, "=\"");
    hr_xml_escape(writer->out, uri, true);
    hr_text_char(writer->out, '"');
}

static void declare_for_values(struct writer *writer, const hr_node *element, bool root)
{
    hr_strings declared = {0};
    HR_EACH (i, element) {
        for (const hr_namespace *at = element->items[i]->namespaces; at; at = at->next) {
            bool on_root = root && strcmp(at->prefix, "xsi") == 0 && !writer->xsi_taken &&
                           hr_strings_contain(&writer->prefixed, HR_XSI_URI);
            if (!*at->prefix || on_root || hr_strings_contain(&declared, at->prefix))
                continue;
            HR_PUSH(scratch_of(writer), &declared, at->prefix);
            hr_text_printf(writer->out, " xmlns:%s=\"", at->prefix);
            hr_xml_escape(writer->out, at->uri, true);
            hr_text_char(writer->out, '"');
        }
    }
}

static void write_attribute(struct writer *writer, const hr_node *attribute)
{
    const char *value = attribute->text;
    const char *end = hr_name_is_xsi(attribute->name, "type") ? end_of_uri(value) : NULL;
    hr_text_char(writer->out, ' ');
    write_name(writer, attribute->name, *attribute->name->uri != '\0');
    hr_text_add(writer->out, "=\"");
    if (end) {
        write_prefix(writer, value + 1, (size_t)(end - value - 1));
        hr_text_char(writer->out, ':');
        value = end + 1;
    }
    hr_xml_escape(writer->out, value, true);
    hr_text_char(writer->out, '"');
}

/* A section can hold neither its own end nor a carriage return, so it is cut at those. */
static void write_cdata(hr_text *out, const char *text)
{
    hr_text_add(out, "<![CDATA[");
    for (const char *at = text; *at; at++) {
        if (*at == '>' && at - text >= 2 && at[-1] == ']' && at[-2] == ']')
            hr_text_add(out, "]]><![CDATA[");
        if (*at == '\r')
            hr_text_add(out, "]]>&#13;<![CDATA[");
        else
            hr_text_char(out, *at);
    }
    hr_text_add(out, "]]>");
}

static void write_leaf(hr_text *out, const hr_node *leaf)
{
    if (leaf->kind == HR_NODE_CDATA)
        write_cdata(out, leaf->text);
    else if (leaf->kind == HR_NODE_COMMENT)
        hr_text_printf(out, "<!--%s-->", leaf->text);
    else if (leaf->kind == HR_NODE_PI)
        hr_text_printf(out, "<?%s%s%s?>", leaf->name->local, *leaf->text ? " " : "", leaf->text);
    else
        hr_xml_escape(out, leaf->text, false);
}

/* `outer` is the default namespace around the element, or NULL around the root. */
static void write_element(struct writer *writer, const hr_node *element, const char *outer)
{
    bool prefixed = needs_prefix(element);
    const char *inner = prefixed ? hr_node_default_uri(element) : element->name->uri;
    hr_text_char(writer->out, '<');
    write_name(writer, element->name, prefixed);
    if (strcmp(inner, outer ? outer : "") != 0)
        write_declaration(writer, inner, false);
    for (size_t i = 0; !outer && i < writer->prefixed.count; i++)
        write_declaration(writer, writer->prefixed.at[i], true);
    declare_for_values(writer, element, !outer);
    for (size_t i = 0; i < element->attributes; i++)
        write_attribute(writer, element->items[i]);
    if (element->count == element->attributes) {
        hr_text_add(writer->out, "/>");
        return;
    }
    hr_text_char(writer->out, '>');
    for (size_t i = element->attributes; i < element->count; i++) {
        if (element->items[i]->kind == HR_NODE_ELEMENT)
            write_element(writer, element->items[i], inner);
        else
            write_leaf(writer->out, element->items[i]);
    }
    hr_text_add(writer->out, "</");
    write_name(writer, element->name, prefixed);
    hr_text_char(writer->out, '>');
}

void hr_xml_write(hr_text *out, const hr_node *root)
{
    struct writer writer = {.out = out, .first_number = 1};
    collect_prefixes(&writer, root);
    write_element(&writer, root, NULL);
    hr_pool_free(writer.scratch);
}

const char *hr_xml_string(hr_pool *pool, const hr_node *root)
{
    hr_text text = {.pool = pool};
    hr_xml_write(&text, root);
    return text.bytes;
}
