/* SPDX-License-Identifier: MIT */
/* What a single element of a schema document says. */
#include "reader.h"

#include <string.h>

bool xsd_flag(xsd_reader *self, xmlNode *node, const char *name)
{
    return markup_has(self->memory, node, name, "true") ||
           markup_has(self->memory, node, name, "1");
}

hr_name xsd_declared_name(xsd_reader *self, xmlNode *node)
{
    arena *memory = self->memory;
    xmlNode *schema = xsd_schema_of(node);
    const char *usual = markup_is(node, "element") ? "elementFormDefault" : "attributeFormDefault";
    const char *chosen = markup_token(memory, node, "form");
    bool global = markup_is(node->parent, "schema") || markup_is(node->parent, "override");
    bool qualified = global || (chosen ? strcmp(chosen, "qualified") == 0
                                       : markup_has(memory, schema, usual, "qualified"));
    const char *local = markup_token(memory, node, "name");
    const char *uri = markup_token(memory, node, "targetNamespace");
    return (hr_name){.uri = uri         ? uri
                            : qualified ? xsd_target(node)
                                        : "",
                     .local = local ? local : "_"};
}

unsigned xsd_blocked(xsd_reader *self, xmlNode *node)
{
    const char *words = markup_value(self->memory, node, "block");
    if (!words)
        words = markup_value(self->memory, xsd_schema_of(node), "blockDefault");
    if (!words)
        return 0;
    if (strstr(words, "#all"))
        return BY_EXTENSION | BY_RESTRICTION | BY_SUBSTITUTION;
    return (strstr(words, "extension") ? BY_EXTENSION : 0U) |
           (strstr(words, "restriction") ? BY_RESTRICTION : 0U) |
           (strstr(words, "substitution") ? BY_SUBSTITUTION : 0U);
}

static bool is_record(const xmlNode *node)
{
    bool fields = false;
    for (const xmlNode *child = node->children; child; child = child->next) {
        if (child->type == XML_TEXT_NODE && !xmlIsBlankNode(child))
            return false;
        fields |= child->type == XML_ELEMENT_NODE;
    }
    return fields;
}

static bool is_summary(const xmlNode *field)
{
    return !xmlStrcasecmp(field->name, BAD_CAST "definition") ||
           !xmlStrcasecmp(field->name, BAD_CAST "description");
}

/* Where there is only markup, each element is a paragraph. The parser bounds the depth. */
static const char *add_paragraphs(arena *memory, const char *text, xmlNode *node)
{
    if (!is_record(node))
        return documentation_join(memory, text, markup_value(memory, node, NULL));
    for (int summaries = 1; summaries >= 0; summaries--)
        for (xmlNode *field = xmlFirstElementChild(node); field;
             field = xmlNextElementSibling(field))
            if (is_summary(field) == summaries)
                text = add_paragraphs(memory, text, field);
    return text;
}

const char *xsd_documentation(xsd_reader *self, xmlNode *node)
{
    const char *text = NULL;
    xmlNode *notes = markup_child(node, "annotation");
    for (xmlNode *part = markup_first(notes); part; part = markup_next(part))
        if (markup_is(part, "documentation"))
            text = add_paragraphs(self->memory, text, part);
    return text;
}

static annotation place_of(xsd_reader *self, const xmlNode *node)
{
    return reading_place(self->out, (const char *)node->doc->URL, xmlGetLineNo(node));
}

annotation xsd_about(xsd_reader *self, xmlNode *node)
{
    annotation about = place_of(self, node);
    about.label = markup_token(self->memory, node, "name");
    about.documentation = xsd_documentation(self, node);
    return about;
}

void xsd_approximate(xsd_reader *self, heading *part, xmlNode *node, const char *what)
{
    annotation at = place_of(self, node);
    for (; !at.label && node->type == XML_ELEMENT_NODE; node = node->parent)
        at.label = markup_token(self->memory, node, "name");
    reading_approximate(self->out, part, at, what);
}

void xsd_pass_over(xsd_reader *self, heading *part, xmlNode *node)
{
    if (!markup_is(node, "annotation"))
        xsd_approximate(self, part, node,
                        arena_format(self->memory, "xs:%s is left out", (const char *)node->name));
}
