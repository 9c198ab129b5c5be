/* SPDX-License-Identifier: MIT */
/* Complex types: particles, attribute uses and derivation. */
#include "read.h"

#include <stdlib.h>

static unsigned occurrences(rough_reader *self, xmlNode *node, const char *name)
{
    const char *text = markup_token(self->memory, node, name);
    unsigned long count = text ? strtoul(text, NULL, 10) : 1;
    return (text && text[0] == 'u') || count > UNBOUNDED ? UNBOUNDED : (unsigned)count;
}

static pattern *read_particles(rough_reader *self, xmlNode *parent);

/* NULL if the node is no particle. */
static pattern *read_term(rough_reader *self, xmlNode *node)
{
    if (markup_is(node, "element"))
        return rough_element(self, node);
    if (markup_is(node, "any"))
        return rough_wildcard(self, node);
    if (markup_is(node, "sequence") || markup_is(node, "choice") || markup_is(node, "all"))
        return read_particles(self, node);
    component *group = markup_is(node, "group") ? rough_follow(self, node, "ref", "group") : NULL;
    if (group && !group->term)
        group->term = read_particles(self, group->node);
    return group ? group->term : NULL;
}

static pattern *read_particles(rough_reader *self, xmlNode *parent)
{
    if (self->depth >= MAX_PATTERN_DEPTH)
        return self->rules->nothing;
    self->depth++;
    pattern_list parts = {0};
    for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
        pattern *term = read_term(self, child);
        if (term)
            APPEND(self->memory, &parts,
                   pattern_repeat(self->rules, term, occurrences(self, child, "minOccurs"),
                                  occurrences(self, child, "maxOccurs")));
    }
    self->depth--;
    return markup_is(parent, "choice") ? pattern_choice(self->rules, &parts)
                                       : pattern_group(self->rules, &parts);
}

static void add_use(rough_reader *self, complex_type *type, xmlNode *node)
{
    component *global = rough_follow(self, node, "ref", "attribute");
    xmlNode *declared = global ? global->node : node;
    label *name = rough_declared_name(self, declared);
    datatype *value = rough_fix(self, rough_simple_type(self, declared, "type"), declared);
    pattern *use = pattern_repeat(
        self->rules,
        pattern_attribute(self->rules, name, global ? rough_fix(self, value, node) : value),
        markup_has(self->memory, node, "use", "required"),
        !markup_has(self->memory, node, "use", "prohibited"));
    for (size_t i = 0; i < type->uses.count; i++)
        if (type->uses.at[i].name == name) {
            type->uses.at[i].use = use;
            return;
        }
    APPEND(self->memory, &type->uses, (attribute_use){name, use});
}

static void add_attributes(rough_reader *self, complex_type *type, xmlNode *parent)
{
    if (++self->depth < MAX_PATTERN_DEPTH)
        for (xmlNode *child = markup_first(parent); child; child = markup_next(child)) {
            component *group = markup_is(child, "attributeGroup")
                                   ? rough_follow(self, child, "ref", "attributeGroup")
                                   : NULL;
            if (group)
                add_attributes(self, type, group->node);
            else if (markup_is(child, "attribute"))
                add_use(self, type, child);
            else if (markup_is(child, "anyAttribute"))
                APPEND(self->memory, &type->wildcards,
                       pattern_repeat(self->rules, rough_wildcard(self, child), 0, 1));
        }
    self->depth--;
}

static void inherit(rough_reader *self, complex_type *type, const complex_type *base, bool extends)
{
    for (size_t i = 0; i < base->uses.count; i++)
        APPEND(self->memory, &type->uses, base->uses.at[i]);
    type->text = base->text;
    if (!extends)
        return;
    for (size_t i = 0; i < base->wildcards.count; i++)
        APPEND(self->memory, &type->wildcards, base->wildcards.at[i]);
    type->children = base->children;
    type->mixed |= base->mixed;
}

void rough_find_base(rough_reader *self, component *type)
{
    if (type->own)
        return;
    xmlNode *content = markup_child(type->node, "complexContent");
    if (!content)
        content = markup_child(type->node, "simpleContent");
    xmlNode *how = markup_child(content, "extension");
    type->extends = how != NULL;
    if (how || (how = markup_child(content, "restriction")))
        type->base = rough_follow(self, how, "base", "type");
    type->own = how ? how : type->node;
}

static void derive(rough_reader *self, complex_type *read, const component *type)
{
    xmlNode *how = type->own;
    read->mixed |= rough_flag(self, how->parent, "mixed");
    if (type->base && markup_is(type->base->node, "complexType"))
        inherit(self, read, rough_complex_type(self, type->base), type->extends);
    if (markup_is(how->parent, "complexContent"))
        return;
    if (markup_child(how, "simpleType"))
        read->text = rough_simple_type(self, how, "type");
    else if (!read->text)
        read->text = rough_simple_type(self, how, "base");
    if (!type->extends)
        read->text = rough_restrict(self, read->text, how);
}

const complex_type *rough_complex_type(rough_reader *self, component *type)
{
    if (type->complex)
        return type->complex;
    complex_type *read = type->complex = NEW(self->memory, complex_type);
    read->attributes = read->children = self->rules->empty;
    if (self->depth >= MAX_PATTERN_DEPTH)
        return read;
    self->depth++;
    read->mixed = rough_flag(self, type->node, "mixed");
    rough_find_base(self, type);
    xmlNode *own = type->own;
    if (own != type->node)
        derive(self, read, type);
    read->children = pattern_both(self->rules, read->children, read_particles(self, own));
    add_attributes(self, read, own);
    pattern_list all = {0};
    for (size_t i = 0; i < read->uses.count; i++)
        APPEND(self->memory, &all, read->uses.at[i].use);
    for (size_t i = 0; i < read->wildcards.count; i++)
        APPEND(self->memory, &all, read->wildcards.at[i]);
    read->attributes = pattern_group(self->rules, &all);
    self->depth--;
    return read;
}
