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

static void gather(schematron *self, xmlNode *parent, element_list *children, unsigned depth)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        bool extends = markup_is(child, "extends");
        const char *href = markup_token(self->memory, child, "href");
        if (markup_is(child, "include") && !href)
            schematron_refuse(self, child, "include needs the attribute href");
        xmlNode *element = child;
        for (unsigned hops = depth; href && (extends || markup_is(element, "include"));) {
            if (++hops > DEEPEST_INCLUDE || ++self->includes > MOST_INCLUDES)
                schematron_refuse(self, child, "the includes form a loop, or are more than %d",
                                  MOST_INCLUDES);
            element = schematron_load(self, element, href);
            href = extends ? NULL : markup_token(self->memory, element, "href");
        }
        if (element != child && (extends || markup_is(element, "schema")))
            gather(self, element, children, depth + 1);
        else
            APPEND(self->memory, children, element);
    }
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
