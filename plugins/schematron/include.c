/* SPDX-License-Identifier: MIT */
#include "../common/markup.h"
#include "schema.h"

#include <string.h>

enum {
    MOST_INCLUDES = 2000,
    DEEPEST_INCLUDE = 40
};

/* The parser bounds the depth. */
static xmlNode *find_id(arena *memory, xmlNode *element, const char *id)
{
    if (markup_has(memory, element, "id", id))
        return element;
    xmlNode *found = NULL;
    for (xmlNode *child = xmlFirstElementChild(element); child && !found;
         child = xmlNextElementSibling(child))
        found = find_id(memory, child, id);
    return found;
}

xmlNode *schematron_load(schematron *self, xmlNode *from, const char *reference)
{
    const char *fragment = from ? strchr(reference, '#') : NULL;
    const char *file =
        fragment ? arena_text(self->memory, reference, (size_t)(fragment - reference)) : reference;
    xmlNode *root = *file ? markup_load(self->memory, from, file)
                          : markup_load(self->memory, NULL, (const char *)from->doc->URL);
    const listener *heard = self->heard;
    if (!root) {
        const char *cause = heard->objection[0] ? heard->objection
                            : heard->missing[0] ? heard->missing
                                                : heard->error;
        schematron_refuse(self, from, "%s", *cause ? cause : "the file cannot be read");
    }
    xmlNode *found = fragment ? find_id(self->memory, root, fragment + 1) : root;
    if (!found)
        schematron_refuse(self, from, "no element has the id that '%s' names", reference);
    return found;
}

bool in_namespace(const xmlNode *element, const char *uri)
{
    return element->ns && xmlStrEqual(element->ns->href, BAD_CAST uri);
}

bool is_schematron(const xmlNode *element)
{
    return in_namespace(element, ISO_URI) || in_namespace(element, EARLIER_URI);
}

/* To skip an element that is not known could be to skip rules. */
static void check_known(const schematron *self, const char *parent, const xmlNode *element)
{
    static const char *const children[][2] = {
        {"schema", " title p ns let phase pattern rules diagnostics properties "},
        {"phase", " title p let active "},
        {"pattern", " title p let rule param "},
        {"rules", " title p rule "},
        {"rule", " title p let assert report extends "},
        {"assert", " name value-of emph dir span "},
        {"report", " name value-of emph dir span "}};
    const char *word = arena_format(self->memory, " %s ", element->name);
    for (size_t i = 0; i < LENGTH_OF(children); i++)
        if (strcmp(parent, children[i][0]) == 0 &&
            !(is_schematron(element) && strstr(children[i][1], word)))
            schematron_refuse(self, element,
                              "Hedgerow knows no Schematron element <%s> in <%s>; mend it, or give "
                              "a processor that knows it as --command",
                              element->name, parent);
}

static void take_xslt(schematron *self, const char *parent, xmlNode *element,
                      element_list *children)
{
    if (markup_is(element, "variable"))
        APPEND(self->memory, children, element);
    else if (strcmp(parent, "schema") == 0 || strcmp(parent, "pattern") == 0)
        APPEND(self->memory, &self->declarations, element);
    else if (strcmp(parent, "rule") == 0)
        schematron_refuse(self, element, "of XSLT, only xsl:variable may stand in a rule");
}

static void gather(schematron *self, xmlNode *parent, element_list *children, unsigned depth);

static void take(schematron *self, const char *parent, xmlNode *child, element_list *children,
                 unsigned depth)
{
    bool extends = markup_is(child, "extends");
    const char *href = markup_token(self->memory, child, "href");
    if (is_schematron(child) && markup_is(child, "include") && !href)
        schematron_refuse(self, child, "include needs the attribute href");
    xmlNode *element = child;
    for (unsigned hops = depth;
         href && is_schematron(element) && (extends || markup_is(element, "include"));) {
        if (++hops > DEEPEST_INCLUDE || ++self->includes > MOST_INCLUDES)
            schematron_refuse(self, child, "the includes form a loop, or are more than %d",
                              MOST_INCLUDES);
        element = schematron_load(self, element, href);
        href = extends ? NULL : markup_token(self->memory, element, "href");
    }
    if (in_namespace(element, XSLT_URI)) {
        take_xslt(self, parent, element, children);
    } else if (is_schematron(element) &&
               ((extends && element != child) || markup_is(element, "schema"))) {
        gather(self, element, children, depth + 1);
    } else {
        check_known(self, parent, element);
        APPEND(self->memory, children, element);
    }
}

static void gather(schematron *self, xmlNode *parent, element_list *children, unsigned depth)
{
    for (xmlNode *child = xmlFirstElementChild(parent); child; child = xmlNextElementSibling(child))
        if (is_schematron(child) || in_namespace(child, XSLT_URI))
            take(self, (const char *)parent->name, child, children, depth);
}

void schematron_take(schematron *self, const char *parent, xmlNode *child, element_list *children)
{
    take(self, parent, child, children, 0);
}

element_list schematron_children(schematron *self, xmlNode *parent)
{
    if (!parent->_private) {
        element_list *children = NEW(self->memory, element_list);
        gather(self, parent, children, 0);
        parent->_private = children;
    }
    return *(element_list *)parent->_private;
}
