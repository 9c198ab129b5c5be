/* SPDX-License-Identifier: MIT */
/* What XML Schema 1.1 adds to types: assertions, open content, and wildcards that give way to the
 * elements declared beside them. Section numbers are those of its part 1. */
#include "reader.h"

#include <stdlib.h>
#include <string.h>

#define VERSIONING_URI "http://www.w3.org/2007/XMLSchema-versioning"

static bool is_for_this_version(xsd_reader *self, xmlNode *node)
{
    for (const xmlAttr *at = node->properties; at; at = at->next) {
        if (!at->ns || !xmlStrEqual(at->ns->href, BAD_CAST VERSIONING_URI) || !at->children)
            continue;
        const char *name = (const char *)at->name, *text = (const char *)at->children->content;
        char *rest;
        long whole = strtol(text, &rest, 10);
        const char *fraction = rest + (*rest == '.');
        bool above = whole > 1 || (whole == 1 && *fraction >= '1' && *fraction <= '9' &&
                                   (*fraction > '1' || strpbrk(fraction + 1, "123456789")));
        if (!strstr(name, "Version"))
            xsd_approximate(self, &self->out->head, node,
                            arena_format(self->memory, "vc:%s is taken to hold", name));
        else if (strcmp(name, "minVersion") == 0 ? above : !above)
            return false;
    }
    return true;
}

static void release_node(void *node)
{
    xmlFreeNode(node);
}

void xsd_keep_this_version(xsd_reader *self, xmlNode *parent)
{
    bool wanted = parent->parent->type == XML_ELEMENT_NODE || is_for_this_version(self, parent);
    for (xmlNode *child = markup_first(parent), *next; child; child = next) {
        next = markup_next(child);
        if (wanted && is_for_this_version(self, child)) {
            self->inheritance |= xsd_flag(self, child, "inheritable");
            xsd_keep_this_version(self, child);
        } else {
            xmlUnlinkNode(child);
            arena_own(self->memory, child, release_node);
        }
    }
}

void xsd_note_assertion(xsd_reader *self, heading *part, xmlNode *node)
{
    arena *memory = self->memory;
    assertion made = {xsd_about(self, node), NULL, markup_value(memory, node, "test")};
    made.about.label = markup_token(memory, node, "id");
    APPEND(memory, &self->out->assertions, made);
    xsd_approximate(self, part, node,
                    arena_format(memory, "the assertion %s is left out",
                                 documentation_join(memory, NULL, made.test ? made.test : "?")));
}

/* The declarations and wildcards of one content model. */
typedef struct siblings {
    name_set names; /* in `except` */
    LIST(xmlNode *) wildcards;
    const char *id; /* under which `made` has what was seen */
} siblings;

static bool is_news(xsd_reader *self, const siblings *found, const component *part)
{
    return table_add(self->memory, self->made, arena_format(self->memory, "%p", (const void *)part),
                     found->id, NULL);
}

static void add_sibling(xsd_reader *self, siblings *found, component *element)
{
    if (!is_news(self, found, element) || !reading_enter(self->out))
        return;
    APPEND(self->memory, &found->names.except, xsd_declared_name(self, element->node));
    for (size_t i = 0; i < element->substitutes.count; i++)
        add_sibling(self, found, element->substitutes.at[i]);
    reading_leave(self->out);
}

static void add_siblings(xsd_reader *self, siblings *found, xmlNode *parent)
{
    if (!reading_enter(self->out))
        return;
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        const char *kind = (const char *)child->name;
        bool refers = markup_is(child, "element") || markup_is(child, "group");
        component *global = refers ? xsd_follow(self, child, "ref", kind) : NULL;
        if (markup_is(child, "element"))
            add_sibling(self, found, global ? global : xsd_component(self, child));
        else if (markup_is(child, "any"))
            APPEND(self->memory, &found->wildcards, child);
        else if (global && is_news(self, found, global))
            add_siblings(self, found, global->node);
        else if (strstr("sequence choice all", kind))
            add_siblings(self, found, child);
    }
    reading_leave(self->out);
}

static siblings siblings_in(xsd_reader *self, const definition *type)
{
    siblings found = {0};
    found.id = arena_format(self->memory, "siblings %u", ++self->searches);
    for (; type && type->node; type = type->method == BY_EXTENSION ? type->base : NULL)
        add_siblings(self, &found, type->derivation);
    return found;
}

void xsd_except_names(xsd_reader *self, name_set *names, xmlNode *node, const definition *within)
{
    arena *memory = self->memory;
    string_list words = markup_words(memory, markup_value(memory, node, "notQName"));
    const component_list *globals = markup_is(node, "any") ? &self->elements : &self->attributes;
    name_set listed = {0};
    if (strings_have(&words, "##definedSibling")) {
        for (xmlNode *at = node; !within && at->type == XML_ELEMENT_NODE; at = at->parent)
            within = markup_is(at, "complexType") ? xsd_definition(self, at) : NULL;
        listed = siblings_in(self, within).names;
    }
    for (size_t i = 0; strings_have(&words, "##defined") && i < globals->count; i++)
        APPEND(memory, &listed.except, globals->at[i]->name);
    for (size_t i = 0; i < words.count; i++)
        if (words.at[i][0] != '#')
            APPEND(memory, &listed.except, xsd_resolve(self, node, words.at[i]));
    for (size_t i = 0; i < listed.except.count; i++)
        if (name_set_has(names, listed.except.at[i]))
            APPEND(memory, &names->except, listed.except.at[i]);
}

/* 3.4.2.3.3, clauses 5 and 6. */
static void read_open_content(xsd_reader *self, definition *type)
{
    xmlNode *own = markup_child(type->derivation, "openContent");
    xmlNode *usual = markup_child(xsd_schema_of(type->node), "defaultOpenContent");
    if (!own && usual && (type->particle || xsd_flag(self, usual, "appliesToEmpty")))
        own = usual;
    if (type->method == BY_EXTENSION) {
        type->open = type->base->open;
        type->open_at_end = type->base->open_at_end;
    }
    xmlNode *any = markup_child(own, "any");
    if (!any || markup_has(self->memory, own, "mode", "none"))
        return;
    type->open = xsd_wildcard_union(self, xsd_wildcard(self, any, type), type->open);
    type->open_at_end = markup_has(self->memory, own, "mode", "suffix");
    type->particle = type->particle ? type->particle : self->out->empty;
}

static bool admits_any_of(const wildcard *any, const name_set *names)
{
    for (size_t i = 0; any && i < names->except.count; i++)
        if (name_set_has(&any->names, names->except.at[i]))
            return true;
    return false;
}

void xsd_read_later_type(xsd_reader *self, definition *type)
{
    for (xmlNode *child = markup_first(type->derivation); child; child = markup_next(child))
        if (markup_is(child, "assert"))
            xsd_note_assertion(self, &type->out.head, child);
    heading_inherit(self->memory, &type->out.head, &type->base->out.head);
    if (type->value)
        return;
    read_open_content(self, type);
    siblings found = siblings_in(self, type);
    bool competes =
        admits_any_of(type->open, &found.names) || (type->open && found.wildcards.count);
    for (size_t i = 0; i < found.wildcards.count; i++)
        competes |= admits_any_of(xsd_wildcard(self, found.wildcards.at[i], NULL), &found.names);
    if (competes)
        xsd_approximate(self, &type->out.head, type->node,
                        "a wildcard does not give way to the particles beside it");
}
