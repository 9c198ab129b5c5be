/* SPDX-License-Identifier: MIT */
#include "markup.h"

#include <libxml/parser.h>
#include <libxml/uri.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t\r\n"

const char *markup_locate(arena *memory, xmlNode *from, const char *reference)
{
    if (!from || !reference)
        return reference;
    xmlChar *base = xmlNodeGetBase(from->doc, from);
    xmlChar *uri = xmlBuildURI(BAD_CAST reference, base);
    xmlFree(base);
    return uri ? arena_own(memory, uri, xmlFree) : NULL;
}

xmlNode *markup_load(arena *memory, xmlNode *from, const char *reference)
{
    const char *uri = markup_locate(memory, from, reference);
    xmlDoc *document = uri ? xmlReadFile(uri, NULL, XML_PARSE_NOENT | XML_PARSE_BIG_LINES) : NULL;
    return document ? xmlDocGetRootElement(own_document(memory, document)) : NULL;
}

static xmlNode *first_like(const xmlNode *model, xmlNode *at)
{
    while (at && (at->type != XML_ELEMENT_NODE || !at->ns || !model->ns ||
                  !xmlStrEqual(at->ns->href, model->ns->href)))
        at = at->next;
    return at;
}

xmlNode *markup_first(xmlNode *element)
{
    return element ? first_like(element, element->children) : NULL;
}

xmlNode *markup_next(xmlNode *element)
{
    return first_like(element, element->next);
}

xmlNode *markup_child(xmlNode *element, const char *name)
{
    xmlNode *child = markup_first(element);
    while (child && !markup_is(child, name))
        child = markup_next(child);
    return child;
}

bool markup_is(const xmlNode *element, const char *name)
{
    return strcmp((const char *)element->name, name) == 0;
}

const char *markup_value(arena *memory, xmlNode *element, const char *name)
{
    xmlChar *value = name ? xmlGetNoNsProp(element, BAD_CAST name) : xmlNodeGetContent(element);
    return value ? arena_own(memory, value, xmlFree) : NULL;
}

const char *markup_token(arena *memory, xmlNode *element, const char *name)
{
    const char *value = markup_value(memory, element, name);
    if (!value)
        return NULL;
    value += strspn(value, BLANKS);
    size_t length = strlen(value);
    while (length && strchr(BLANKS, value[length - 1]))
        length--;
    return value[length] ? arena_text(memory, value, length) : value;
}

bool markup_has(arena *memory, xmlNode *element, const char *name, const char *token)
{
    const char *value = markup_token(memory, element, name);
    return value && strcmp(value, token) == 0;
}

string_list markup_words(arena *memory, const char *text)
{
    string_list words = {0};
    while (text && *(text += strspn(text, BLANKS))) {
        size_t length = strcspn(text, BLANKS);
        APPEND(memory, &words, arena_text(memory, text, length));
        text += length;
    }
    return words;
}

const char *markup_resolve(arena *memory, xmlNode *element, const char *qname, const char **uri)
{
    const char *colon = strchr(qname, ':');
    if (!colon)
        return qname;
    const char *prefix = arena_text(memory, qname, (size_t)(colon - qname));
    const xmlNs *space = xmlSearchNs(element->doc, element, BAD_CAST prefix);
    *uri = space ? (const char *)space->href : "";
    return colon + 1;
}

void buffer_add_escaped(buffer *out, const char *text)
{
    for (;;) {
        size_t plain = strcspn(text, "&<>\"\t\n\r");
        buffer_put(out, text, plain);
        text += plain;
        if (!*text)
            return;
        char reference[8];
        snprintf(reference, sizeof reference, "&#%d;", *text++);
        buffer_add(out, reference);
    }
}

void buffer_add_attribute(buffer *out, const char *name, const char *value)
{
    if (!value)
        return;
    buffer_add(out, " ");
    buffer_add(out, name);
    buffer_add(out, "=\"");
    buffer_add_escaped(out, value);
    buffer_add(out, "\"");
}
