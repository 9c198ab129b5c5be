/* SPDX-License-Identifier: MIT */
/* Examples as a person would write them: indented, and with the page's prefixes. Only a root's
 * example declares those, as each other is meant to be pasted into a document that does. */
#include "export/html/html.h"

#include "xml/write.h"

#include <string.h>

enum {
    MOST_NODES = 400,
    OPEN_LINES = 24, /* a longer example is folded */
    LINE_WIDTH = 90
};

struct example {
    hr_page *page;
    hr_text out;
    hr_strings uris; /* whose prefixes are used */
    size_t lines;
};

/* XML text, as HTML. */
static const char *shown(const hr_page *page, const char *text, bool in_attribute)
{
    hr_text xml = {.pool = page->pool}, html = {.pool = page->pool};
    hr_xml_escape(&xml, hr_xml_printable(page->pool, text), in_attribute);
    hr_xml_escape(&html, hr_text_string(&xml), false);
    return hr_text_string(&html);
}

static const char *name_in(struct example *example, const hr_name *name, const char *usual_uri)
{
    hr_page *page = example->page;
    if (*name->uri && strcmp(name->uri, usual_uri) != 0 && strcmp(name->uri, HR_XML_URI) != 0 &&
        !hr_strings_contain(&example->uris, name->uri))
        HR_PUSH(page->pool, &example->uris, name->uri);
    return hr_page_escaped(page, hr_export_tree_name(page->tree, name, usual_uri));
}

static void add_attribute(const struct example *example, hr_strings *list, const char *name,
                          const char *value)
{
    hr_pool *pool = example->page->pool;
    const char *attribute =
        hr_format(pool, "%s=<i>\"%s\"</i>", name, shown(example->page, value, true));
    if (!hr_strings_contain(list, attribute))
        HR_PUSH(pool, list, attribute);
}

static hr_strings attributes_of(struct example *example, const hr_node *element,
                                const char *inherited, const char *own)
{
    hr_page *page = example->page;
    hr_strings list = {0};
    if (strcmp(own, inherited) != 0)
        add_attribute(example, &list, "xmlns", own);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        for (const hr_namespace *at = item->namespaces; at; at = at->next)
            if (*at->prefix)
                add_attribute(example, &list, hr_format(page->pool, "xmlns:%s", at->prefix),
                              at->uri);
        if (item->kind != HR_NODE_ATTRIBUTE)
            continue;
        hr_name type = hr_name_is_xsi(item->name, "type") ? hr_type_name(page->pool, item->text)
                                                          : (hr_name){0};
        add_attribute(example, &list, name_in(example, item->name, ""),
                      type.local ? name_in(example, &type, own) : item->text);
    }
    return list;
}

static void new_line(struct example *example, size_t indent)
{
    hr_text_printf(&example->out, "\n%*s", (int)indent, "");
    example->lines++;
}

/* Breaks the line where it would get too long. */
static void write_attributes(struct example *example, const hr_strings *attributes, size_t indent,
                             size_t column)
{
    HR_EACH (i, attributes) {
        size_t width = strlen(attributes->at[i]) - strlen("<i></i>") + 1;
        if (i && column + width > LINE_WIDTH)
            new_line(example, column = indent + 3);
        hr_text_printf(&example->out, " %s", attributes->at[i]);
        column += width;
    }
}

/* The namespace that the element has as its default. A value without a prefix may need one. */
static const char *default_uri(const struct example *example, const hr_node *element)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const char *needed = hr_namespaces_find(item->namespaces, "", 0);
        if (item->kind == HR_NODE_ATTRIBUTE && hr_name_is_xsi(item->name, "type") &&
            *item->text != '{')
            needed = "";
        if (needed)
            return needed;
    }
    return *element->name->uri ? example->page->uri : "";
}

static void write_element(struct example *example, const hr_node *element, const char *inherited,
                          size_t indent, const hr_strings *declared)
{
    hr_page *page = example->page;
    const char *own = default_uri(example, element), *name = name_in(example, element->name, own);
    hr_strings attributes = attributes_of(example, element, inherited, own);
    for (size_t i = 0; declared && i < declared->count; i++)
        add_attribute(
            example, &attributes,
            hr_format(page->pool, "xmlns:%s", hr_export_tree_prefix(page->tree, declared->at[i])),
            declared->at[i]);
    hr_text_printf(&example->out, "&lt;<b>%s</b>", name);
    write_attributes(example, &attributes, indent, indent + strlen(name) + 1);
    hr_text_add(&example->out, element->count == element->attributes ? "/>" : ">");
    if (element->count == element->attributes)
        return;
    bool lines = page->indents && !*hr_node_text(page->pool, element);
    for (size_t i = element->attributes; i < element->count; i++) {
        const hr_node *item = element->items[i];
        if (lines)
            new_line(example, indent + 2);
        if (item->kind == HR_NODE_ELEMENT)
            write_element(example, item, own, indent + 2, NULL);
        else
            hr_text_add(&example->out, shown(page, item->text, false));
    }
    if (lines)
        new_line(example, indent);
    hr_text_printf(&example->out, "&lt;/<b>%s</b>>", name);
}

void hr_page_document(const hr_page *page, const char *text)
{
    hr_text_add(page->out, "<pre>");
    hr_xml_escape(page->out, hr_xml_printable(page->pool, text), false);
    hr_text_add(page->out, "</pre>\n");
}

void hr_page_example(hr_page *page, size_t rule)
{
    size_t source = page->rules[rule].source;
    const hr_node *element = hr_full_element(page->generator, page->pool, source, 1);
    bool full = element && element->size <= MOST_NODES;
    element = full ? element : hr_full_element(page->generator, page->pool, source, 0);
    if (!element || element->size > MOST_NODES)
        return;
    struct example example = {.page = page, .out.pool = page->pool};
    bool root = page->rules[rule].root;
    const hr_node *document = root ? hr_mend_keys(page->generator, page->pool, element) : NULL;
    element = document ? document : element;
    write_element(&example, element, page->uri, 0, NULL);
    /* Only now is it known which prefixes a root must declare. */
    if (root) {
        hr_strings uris = example.uris;
        example = (struct example){.page = page, .out.pool = page->pool};
        write_element(&example, element, "", 0, &uris);
    }
    hr_text_printf(page->out, "<h4>%s</h4>\n", full ? "Example" : "Smallest example");
    if (example.lines >= OPEN_LINES)
        hr_text_printf(page->out, "<details><summary>%zu lines</summary>", example.lines + 1);
    hr_text_printf(page->out, "<pre class=example>%s</pre>%s\n", example.out.bytes,
                   example.lines >= OPEN_LINES ? "</details>" : "");
}
