/* SPDX-License-Identifier: MIT */
#include "query.h"

#include <libxml/parserInternals.h>
#include <libxml/valid.h>
#include <string.h>

/* libxml2 2.15 deprecates the only ways that 2.9 has of building and emptying a document by hand.
 */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

typedef struct builder {
    arena *memory;
    xmlDoc *document;
    bool prefixes_matter, needs_text;
    unsigned prefixes; /* made up so far */
} builder;

static void declare(builder *build, xmlNode *element, const char *prefix, const char *uri,
                    xmlNs **made)
{
    xmlNs *space = NEW(build->memory, xmlNs), **link = &element->nsDef;
    space->type = XML_LOCAL_NAMESPACE;
    space->prefix = (const xmlChar *)prefix;
    space->href = (const xmlChar *)uri;
    while (*link)
        link = &(*link)->next;
    *link = space;
    if (made)
        *made = space;
}

/* The binding in scope for the first `length` bytes of `prefix`; with 0, the default one. */
static xmlNs *binding(const builder *build, const xmlNode *element, const char *prefix,
                      size_t length)
{
    if (length == 3 && memcmp(prefix, "xml", 3) == 0)
        return build->document->oldNs;
    for (; element->type == XML_ELEMENT_NODE; element = element->parent)
        for (xmlNs *space = element->nsDef; space; space = space->next) {
            const char *bound = space->prefix ? (const char *)space->prefix : "";
            if (strncmp(bound, prefix, length) == 0 && !bound[length])
                return space->href[0] ? space : NULL;
        }
    return NULL;
}

static xmlNs *prefixed(builder *build, xmlNode *element, const char *uri)
{
    if (strcmp(uri, (const char *)XML_XML_NAMESPACE) == 0)
        return build->document->oldNs;
    build->needs_text |= build->prefixes_matter;
    xmlNs *space;
    declare(build, element, arena_format(build->memory, "_hr%u", build->prefixes++), uri, &space);
    return space;
}

/* Splits a name as it is written. With an undeclared prefix it stays whole, as in the parser. */
static xmlNs *resolve(builder *build, const xmlNode *element, const xmlChar **name)
{
    const char *whole = (const char *)*name, *colon = strchr(whole, ':');
    if (!colon)
        return NULL;
    build->needs_text |= colon == whole || xmlValidateNCName((const xmlChar *)colon + 1, 0) != 0;
    xmlNs *space = binding(build, element, whole, (size_t)(colon - whole));
    if (space)
        *name = (const xmlChar *)colon + 1;
    return space;
}

static bool is_declaration(const hr_name *name)
{
    return name->local[0] == 'x' && !name->uri[0] && strncmp(name->local, "xmlns", 5) == 0 &&
           (name->local[5] == ':' || !name->local[5]);
}

static bool is_xsi_type(const hr_name *name)
{
    return name->uri[0] && strcmp(name->local, "type") == 0 && strcmp(name->uri, XSI_URI) == 0;
}

static void add_declaration(builder *build, xmlNode *element, const hr_node *attribute)
{
    const char *prefix = attribute->name->local[5] ? attribute->name->local + 6 : NULL;
    const char *uri = attribute->text;
    build->needs_text |= (prefix && (!uri[0] || strncmp(prefix, "xml", 3) == 0)) ||
                         strcmp(uri, (const char *)XML_XML_NAMESPACE) == 0 ||
                         strcmp(uri, "http://www.w3.org/2000/xmlns/") == 0 || strchr(uri, '&');
    declare(build, element, prefix, uri, NULL);
}

/* Declares the prefixes that the element's values use. Returns the default namespace that one of
 * them needs, or NULL. */
static const char *declare_for_values(builder *build, xmlNode *element, const hr_node *node)
{
    const char *usual = NULL;
    for (uint32_t i = 0; i < node->count; i++) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ATTRIBUTE && is_xsi_type(item->name) && item->text[0] != '{')
            usual = "";
        for (const hr_namespace *at = item->namespaces; at; at = at->next) {
            if (!at->prefix[0])
                usual = usual ? usual : at->uri;
            else
                declare(build, element, at->prefix, at->uri, NULL);
        }
    }
    return usual;
}

static void name_element(builder *build, xmlNode *element, const hr_node *node, bool literal)
{
    for (uint32_t i = 0; i < node->attributes; i++)
        if (is_declaration(node->items[i]->name))
            add_declaration(build, element, node->items[i]);
    const char *usual = declare_for_values(build, element, node);
    const char *uri = node->name->uri;
    element->name = (const xmlChar *)node->name->local;
    if (!uri[0] && strchr(node->name->local, ':')) {
        element->ns = resolve(build, element, &element->name);
        return;
    }
    element->ns = binding(build, element, "", 0);
    if (!uri[0] && literal)
        return;
    build->needs_text |= build->prefixes_matter;
    /* A name in no namespace can only be written where there is no default one. */
    usual = usual && uri[0] ? usual : uri;
    if (strcmp(element->ns ? (const char *)element->ns->href : "", usual) != 0)
        declare(build, element, NULL, usual, &element->ns);
    if (!uri[0] || strcmp(usual, uri) != 0)
        element->ns = uri[0] ? prefixed(build, element, uri) : NULL;
}

static xmlNode *new_node(const builder *build, xmlElementType type, xmlNode *parent)
{
    xmlNode *node = NEW(build->memory, xmlNode);
    node->type = type;
    node->doc = build->document;
    node->parent = parent;
    node->prev = parent->last;
    *(parent->last ? &parent->last->next : &parent->children) = node;
    return parent->last = node;
}

static const char *attribute_text(builder *build, xmlNode *element, const hr_node *node)
{
    const char *close = node->text[0] == '{' ? strrchr(node->text, '}') : NULL;
    if (!close || close == node->text + 1 || !is_xsi_type(node->name))
        return node->text;
    char *uri = arena_text(build->memory, node->text + 1, (size_t)(close - node->text) - 1);
    return arena_format(build->memory, "%s:%s", prefixed(build, element, uri)->prefix, close + 1);
}

static xmlAttr *new_attribute(builder *build, xmlNode *element, const hr_node *node)
{
    xmlAttr *attribute = NEW(build->memory, xmlAttr);
    attribute->type = XML_ATTRIBUTE_NODE;
    attribute->doc = build->document;
    attribute->parent = element;
    attribute->name = (const xmlChar *)node->name->local;
    attribute->ns = node->name->uri[0] ? prefixed(build, element, node->name->uri)
                                       : resolve(build, element, &attribute->name);
    xmlNode *text = NEW(build->memory, xmlNode);
    text->type = XML_TEXT_NODE;
    text->name = xmlStringText;
    text->doc = build->document;
    text->parent = (xmlNode *)attribute;
    text->content = (xmlChar *)attribute_text(build, element, node);
    attribute->children = attribute->last = text;
    /* The parser registers xml:id, whatever the schema says of it. */
    if (attribute->ns == build->document->oldNs && xmlStrEqual(attribute->name, BAD_CAST "id"))
        xmlAddID(NULL, build->document, text->content, attribute);
    return attribute;
}

/* Adds the run of text or CDATA nodes that starts at `at` as one node. Returns its last index. */
static uint32_t add_characters(builder *build, xmlNode *element, const hr_node *node, uint32_t at)
{
    hr_node_kind kind = node->items[at]->kind;
    const char *text = node->items[at]->text;
    buffer joined = {.memory = build->memory};
    for (; at + 1 < node->count; at++) {
        const hr_node *next = node->items[at + 1];
        if (next->kind != kind && (next->kind != HR_NODE_TEXT || next->text[0]))
            break;
        if (!joined.bytes)
            buffer_add(&joined, text);
        buffer_add(&joined, next->text);
        text = joined.bytes;
    }
    if (kind == HR_NODE_TEXT && !text[0])
        return at;
    xmlNode *made =
        new_node(build, kind == HR_NODE_TEXT ? XML_TEXT_NODE : XML_CDATA_SECTION_NODE, element);
    made->name = kind == HR_NODE_TEXT ? xmlStringText : NULL;
    made->content = (xmlChar *)text;
    return at;
}

/* `literal` says that no element above is in a namespace. The host bounds the depth. */
static void add_element(builder *build, xmlNode *parent, const hr_node *node, bool literal)
{
    xmlNode *element = new_node(build, XML_ELEMENT_NODE, parent);
    name_element(build, element, node, literal);
    xmlAttr *last = NULL;
    for (uint32_t i = 0; i < node->attributes; i++) {
        if (is_declaration(node->items[i]->name))
            continue;
        xmlAttr *attribute = new_attribute(build, element, node->items[i]);
        attribute->prev = last;
        *(last ? &last->next : &element->properties) = attribute;
        last = attribute;
    }
    for (uint32_t i = node->attributes; i < node->count; i++) {
        const hr_node *item = node->items[i];
        if (item->kind == HR_NODE_ELEMENT) {
            add_element(build, element, item, literal && !node->name->uri[0]);
        } else if (item->kind == HR_NODE_TEXT || item->kind == HR_NODE_CDATA) {
            i = add_characters(build, element, node, i);
        } else {
            bool comment = item->kind == HR_NODE_COMMENT;
            xmlNode *made = new_node(build, comment ? XML_COMMENT_NODE : XML_PI_NODE, element);
            made->name = comment ? xmlStringComment : (const xmlChar *)item->name->local;
            made->content = (xmlChar *)item->text;
        }
    }
}

bool query_build(arena *memory, xmlDoc *document, const hr_node *root, bool prefixes_matter)
{
    builder build = {memory, document, prefixes_matter, false, 0};
    xmlNs *xml = document->oldNs = NEW(memory, xmlNs);
    *xml =
        (xmlNs){.type = XML_LOCAL_NAMESPACE, .href = XML_XML_NAMESPACE, .prefix = BAD_CAST "xml"};
    add_element(&build, (xmlNode *)document, root, true);
    return !build.needs_text;
}

void query_forget(xmlDoc *document)
{
    if (document->ids)
        xmlFreeIDTable(document->ids);
    if (document->refs)
        xmlFreeRefTable(document->refs);
    document->ids = document->refs = NULL;
    document->children = document->last = NULL;
    document->oldNs = NULL;
}
