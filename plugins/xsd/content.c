/* SPDX-License-Identifier: MIT */
/* The content of types: particles, model groups, and what a complex type inherits (3.4.2). */
#include "reader.h"

#include <stdlib.h>
#include <string.h>

static uint32_t read_count(xsd_reader *self, xmlNode *node, const char *name)
{
    const char *text = markup_token(self->memory, node, name);
    if (!text || strcmp(text, "unbounded") == 0)
        return text ? NO_LIMIT : 1;
    unsigned long long count = strtoull(text, NULL, 10);
    if (count < NO_LIMIT)
        return (uint32_t)count;
    xsd_approximate(self, &self->out->head, node,
                    arena_format(self->memory, "%s is more than a model can count", name));
    return strcmp(name, "maxOccurs") == 0 ? NO_LIMIT : NO_LIMIT - 1;
}

static bool is_model_group(const xmlNode *node)
{
    return markup_is(node, "sequence") || markup_is(node, "choice") || markup_is(node, "all") ||
           markup_is(node, "group");
}

static xmlNode *model_group_of(xmlNode *parent)
{
    xmlNode *child = markup_first(parent);
    while (child && !is_model_group(child))
        child = markup_next(child);
    return child;
}

static term *read_particle(xsd_reader *self, xmlNode *node);

static term *read_model_group(xsd_reader *self, xmlNode *node)
{
    term_list parts = {0};
    for (xmlNode *child = markup_first(node); child; child = markup_next(child)) {
        term *part = read_particle(self, child);
        if (part)
            APPEND(self->memory, &parts, part);
    }
    term_kind kind = markup_is(node, "choice") ? TERM_CHOICE
                     : markup_is(node, "all")  ? TERM_INTERLEAVE
                                               : TERM_SEQUENCE;
    return term_join(self->out, kind, &parts);
}

static term *read_named_group(xsd_reader *self, xmlNode *reference)
{
    component *group = xsd_follow(self, reference, "ref", "group");
    xmlNode *body = group ? model_group_of(group->node) : NULL;
    if (!body)
        return xsd_read_type(self, self->any_type)->particle;
    if (!group->alone) {
        term *content = read_model_group(self, body);
        group->alone = term_group(self->out, content, xsd_about(self, group->node));
    }
    return group->alone;
}

/* NULL if the node stands for no particle, which in a choice is not the same as an empty one. */
static term *read_particle(xsd_reader *self, xmlNode *node)
{
    uint32_t min = read_count(self, node, "minOccurs"), max = read_count(self, node, "maxOccurs");
    if (max == 0 || !reading_enter(self->out))
        return NULL;
    term *body = NULL;
    if (markup_is(node, "element"))
        body = xsd_element(self, node);
    else if (markup_is(node, "any"))
        body = xsd_any_element(self, xsd_wildcard(self, node, NULL));
    else if (markup_is(node, "group"))
        body = read_named_group(self, node);
    else if (is_model_group(node))
        body = read_model_group(self, node);
    else
        xsd_pass_over(self, &self->out->head, node);
    reading_leave(self->out);
    return body ? term_repeat(self->out, body, min, max) : NULL;
}

/* The type's own particle, or NULL if its explicit content is empty. */
static term *explicit_content(xsd_reader *self, xmlNode *parent)
{
    xmlNode *group = model_group_of(parent), *first = markup_first(group);
    if (!group)
        return NULL;
    bool childless = !first || (markup_is(first, "annotation") && !markup_next(first));
    if (childless && !markup_is(group, "group") &&
        (!markup_is(group, "choice") || read_count(self, group, "minOccurs") == 0))
        return NULL;
    return read_particle(self, group);
}

static bool is_all(xsd_reader *self, xmlNode *parent)
{
    xmlNode *group = model_group_of(parent);
    const component *named = group ? xsd_follow(self, group, "ref", "group") : NULL;
    group = named ? model_group_of(named->node) : group;
    return group && markup_is(group, "all");
}

static void read_complex_content(xsd_reader *self, definition *type)
{
    const definition *base = type->base;
    xmlNode *holder = type->derivation->parent;
    bool says = type->derivation != type->node && markup_value(self->memory, holder, "mixed");
    type->mixed = xsd_flag(self, says ? holder : type->node, "mixed");
    type->particle = explicit_content(self, type->derivation);
    if (!type->particle && type->mixed)
        type->particle = self->out->empty;
    if (type->method != BY_EXTENSION)
        return;
    if (!type->particle || (base->value && type->particle == self->out->empty)) {
        type->particle = base->particle;
        type->mixed = base->mixed;
        type->value = base->value;
    } else if (base->particle) {
        /* Version 1.1 lets one xs:all extend another. */
        term_kind kind = is_all(self, type->derivation) ? TERM_INTERLEAVE : TERM_SEQUENCE;
        type->particle = term_pair(self->out, kind, base->particle, type->particle);
    }
}

static void read_simple_content(xsd_reader *self, definition *type)
{
    xmlNode *own = markup_child(type->derivation, "simpleType");
    value_class *value = (own ? xsd_read_type(self, xsd_definition(self, own)) : type->base)->value;
    type->value = value ? value : self->out->any_string;
    if (type->method == BY_RESTRICTION)
        type->value = xsd_restrict(self, type->value, type->derivation);
}

static void read_any_type(xsd_reader *self, definition *type)
{
    static const wildcard any = {.names.others = true, .process = "lax"};
    type->mixed = true;
    type->attributes = (attribute_set){.all = self->out->empty, .open = &any};
    type->particle = term_repeat(self->out, xsd_any_element(self, &any), 0, NO_LIMIT);
}

/* Text with a type of its own comes last, where the writer looks for IDs. */
void xsd_assemble(xsd_reader *self, definition *type)
{
    reading *out = self->out;
    term *inside = type->value ? term_data(out, type->value) : type->particle;
    if (inside && type->open)
        inside = term_pair(out, type->open_at_end ? TERM_SEQUENCE : TERM_INTERLEAVE, inside,
                           term_repeat(out, xsd_any_element(self, type->open), 0, NO_LIMIT));
    /* Nothing would swallow the attributes, which an element that is nil still has. */
    if (inside == out->nothing)
        inside = term_data(out, NEW(self->memory, value_class));
    else if (!inside)
        type->out.refuses = "space";
    else if (type->mixed && !type->value)
        inside = term_pair(out, TERM_INTERLEAVE, out->text, inside);
    term *parts[] = {type->attributes.all, xsd_any_attributes(self, &type->attributes),
                     inside ? inside : out->empty};
    type->out.content = term_join(out, TERM_SEQUENCE, &(term_list){parts, LENGTH_OF(parts)});
}

static void read_complex_type(xsd_reader *self, definition *type)
{
    xsd_read_type(self, type->base);
    if (markup_is(type->derivation->parent, "simpleContent"))
        read_simple_content(self, type);
    else
        read_complex_content(self, type);
    xsd_read_attributes(self, type);
    if (self->version == XSD_1_1)
        xsd_read_later_type(self, type);
}

definition *xsd_read_type(xsd_reader *self, definition *type)
{
    if (type->read)
        return type;
    type->read = true;
    type->out.content = self->out->nothing;
    type->attributes.all = self->out->empty;
    if (!reading_enter(self->out))
        return type;
    if (type == self->any_type)
        read_any_type(self, type);
    else if (!type->node)
        type->value = xsd_built_in_value(self, type->out.name.local);
    else if (type->simple)
        type->value = xsd_simple_value(self, type);
    else
        read_complex_type(self, type);
    xsd_assemble(self, type);
    reading_leave(self->out);
    return type;
}
