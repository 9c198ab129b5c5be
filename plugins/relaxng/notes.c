/* SPDX-License-Identifier: MIT */
/* What a grammar's author says of a pattern. */
#include "reader.h"

static bool is_documentation(const xmlNode *node)
{
    return node->type == XML_ELEMENT_NODE && node->ns && markup_is(node, "documentation") &&
           xmlStrEqual(node->ns->href, BAD_CAST ANNOTATIONS_URI);
}

/* The a:documentation from `at` up to the next pattern. */
static const char *documentation_from(arena *memory, xmlNode *at, const char *text)
{
    for (; at; at = at->next)
        if (is_documentation(at))
            text = documentation_join(memory, text, markup_value(memory, at, NULL));
        else if (at->ns && xmlStrEqual(at->ns->href, BAD_CAST RELAXNG_URI))
            break;
    return text;
}

/* A comment that starts a line, with no empty line below it. Others speak of something else. */
static const char *comment_before(const xmlNode *node)
{
    const xmlNode *at = node->prev;
    if (at && at->type == XML_TEXT_NODE) {
        const xmlChar *first = xmlStrchr(at->content, '\n');
        at = first && xmlStrchr(first + 1, '\n') ? NULL : at->prev;
    }
    if (!at || at->type != XML_COMMENT_NODE || at->parent->type != XML_ELEMENT_NODE)
        return NULL;
    const xmlNode *before = at->prev;
    bool starts_line =
        !before || (before->type == XML_TEXT_NODE && xmlStrchr(before->content, '\n'));
    bool is_markup = xmlStrstr(at->content, BAD_CAST "/>") || xmlStrstr(at->content, BAD_CAST "</");
    return starts_line && !is_markup ? (const char *)at->content : NULL;
}

annotation relaxng_about(reading *out, xmlNode *node)
{
    arena *memory = out->memory;
    annotation about = reading_place(out, (const char *)node->doc->URL, xmlGetLineNo(node));
    /* A <value> or <name> holds only text, so its documentation follows it. */
    const char *text =
        documentation_from(memory, markup_is(node, "value") ? node->next : node->children, NULL);
    xmlNode *first = markup_first(node);
    if (first && markup_is(first, "name"))
        text = documentation_from(memory, first->next, text);
    about.documentation = text ? text : documentation_join(memory, NULL, comment_before(node));
    return about;
}
