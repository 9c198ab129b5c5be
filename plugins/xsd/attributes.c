/* SPDX-License-Identifier: MIT */
/* Attribute declarations, their uses, and how types and attribute groups gather them (3.4.2). */
#include "reader.h"

#include <string.h>

/* Takes the default or fixed value of a declaration, or of a reference to one. */
static void constrain(xsd_reader *self, term *attribute, xmlNode *node)
{
    const char *fixed = markup_value(self->memory, node, "fixed");
    const char *given = fixed ? fixed : markup_value(self->memory, node, "default");
    if (given)
        attribute->default_value = xsd_literal(self, attribute->value, node, given);
    if (fixed)
        attribute->value = xsd_fix(self, attribute->value, node);
}

term *xsd_attribute(xsd_reader *self, component *declaration)
{
    if (declaration->alone)
        return declaration->alone;
    xmlNode *node = declaration->node;
    definition *type = xsd_read_type(self, xsd_type_of(self, node, "type", self->any_simple_type));
    term *attribute = term_attribute(self->out, (name_set){.name = xsd_declared_name(self, node)},
                                     type->value ? type->value : self->out->any_string);
    attribute->head.about.documentation = xsd_documentation(self, node);
    constrain(self, attribute, node);
    return declaration->alone = attribute;
}

static term *read_reference(xsd_reader *self, xmlNode *node, const char *qname)
{
    component *global = xsd_find(self, node, qname, "attribute");
    term *attribute = term_attribute(self->out, (name_set){.name = xsd_resolve(self, node, qname)},
                                     self->out->any_string);
    if (global)
        *attribute = *xsd_attribute(self, global);
    const char *own = xsd_documentation(self, node);
    attribute->head.about.documentation = own ? own : attribute->head.about.documentation;
    constrain(self, attribute, node);
    return attribute;
}

/* A set under construction. Whatever is added first for a name stays. */
typedef struct gathering {
    attribute_set *set;
    term_list parts;
    const char *id; /* under which `made` has the names that are taken or prohibited */
} gathering;

static bool claim(xsd_reader *self, const gathering *into, hr_name name)
{
    return table_add(self->memory, self->made, name.local, into->id, name.uri);
}

static void add_attribute(xsd_reader *self, gathering *into, xmlNode *node)
{
    arena *memory = self->memory;
    const char *qname = markup_token(memory, node, "ref");
    term *attribute =
        qname ? read_reference(self, node, qname) : xsd_attribute(self, xsd_component(self, node));
    if (!claim(self, into, attribute->names.name))
        return;
    term *use = term_repeat(self->out, attribute, markup_has(memory, node, "use", "required"), 1);
    APPEND(memory, &into->set->uses, (attribute_use){attribute->names.name, use});
    APPEND(memory, &into->parts, use);
}

/* The other set stays in one piece, which the model then shares, if none of its names is taken. */
static void add_set(xsd_reader *self, gathering *into, const attribute_set *from)
{
    size_t before = into->set->uses.count;
    for (size_t i = 0; i < from->uses.count; i++)
        if (claim(self, into, from->uses.at[i].name))
            APPEND(self->memory, &into->set->uses, from->uses.at[i]);
    if (into->set->uses.count - before == from->uses.count)
        APPEND(self->memory, &into->parts, from->all);
    else
        for (size_t i = before; i < into->set->uses.count; i++)
            APPEND(self->memory, &into->parts, into->set->uses.at[i].use);
}

static void add_children(xsd_reader *self, gathering *into, xmlNode *parent);

static gathering start_gathering(xsd_reader *self, attribute_set *set)
{
    return (gathering){.set = set, .id = arena_format(self->memory, "%p", (void *)set)};
}

static void add_group(xsd_reader *self, gathering *into, component *group)
{
    if (!group || !reading_enter(self->out))
        return;
    if (!group->attributes) {
        group->attributes = NEW(self->memory, attribute_set);
        group->attributes->all = self->out->empty;
        gathering own = start_gathering(self, group->attributes);
        add_children(self, &own, group->node);
        own.set->all = term_group(self->out, term_join(self->out, TERM_SEQUENCE, &own.parts),
                                  xsd_about(self, group->node));
    }
    add_set(self, into, group->attributes);
    into->set->open = xsd_wildcard_intersection(self, into->set->open, group->attributes->open);
    reading_leave(self->out);
}

static bool is_prohibition(xsd_reader *self, xmlNode *node)
{
    return markup_is(node, "attribute") && markup_has(self->memory, node, "use", "prohibited");
}

static void add_children(xsd_reader *self, gathering *into, xmlNode *parent)
{
    xmlNode *any = markup_child(parent, "anyAttribute");
    into->set->open = any ? xsd_wildcard(self, any, NULL) : NULL;
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child))
        if (markup_is(child, "attributeGroup"))
            add_group(self, into, xsd_follow(self, child, "ref", "attributeGroup"));
        else if (markup_is(child, "attribute") && !is_prohibition(self, child))
            add_attribute(self, into, child);
}

/* A prohibition only keeps a restriction from inheriting the use. A wildcard may still allow it. */
static void add_prohibitions(xsd_reader *self, const gathering *into, xmlNode *parent)
{
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        if (!is_prohibition(self, child))
            continue;
        const char *qname = markup_token(self->memory, child, "ref");
        claim(self, into, qname ? xsd_resolve(self, child, qname) : xsd_declared_name(self, child));
    }
}

void xsd_read_attributes(xsd_reader *self, definition *type)
{
    gathering into = start_gathering(self, &type->attributes);
    const attribute_set *inherited = &type->base->attributes;
    if (type->method == BY_EXTENSION)
        add_set(self, &into, inherited);
    add_children(self, &into, type->derivation);
    if (!markup_value(self->memory, type->node, "defaultAttributesApply") ||
        xsd_flag(self, type->node, "defaultAttributesApply"))
        add_group(
            self, &into,
            xsd_follow(self, xsd_schema_of(type->node), "defaultAttributes", "attributeGroup"));
    if (type->method == BY_EXTENSION) {
        into.set->open = xsd_wildcard_union(self, into.set->open, inherited->open);
    } else {
        add_prohibitions(self, &into, type->derivation);
        add_set(self, &into, inherited);
    }
    into.set->all = term_join(self->out, TERM_SEQUENCE, &into.parts);
}
