/* SPDX-License-Identifier: MIT */
#include "read.h"

#include <libxml/entities.h>
#include <string.h>

typedef struct reader {
    grammar *rules;
    xmlHashTable *elements; /* patterns by name */
    pattern *any;           /* the content ANY */
    datatype *entity;       /* the unparsed entities' names, or NULL */
    datatype *string, *id, *reference, *references, *token, *tokens;
} reader;

static label *written_name(grammar *rules, const xmlChar *prefix, const xmlChar *local)
{
    return label_of(rules, "",
                    prefix ? arena_format(rules->memory, "%s:%s", prefix, local)
                           : (const char *)local);
}

static pattern *element_named(const reader *self, const xmlChar *prefix, const xmlChar *local)
{
    const label *name = written_name(self->rules, prefix, local);
    pattern *element = table_get(self->elements, name->name.local, NULL, NULL);
    return element ? element : self->rules->nothing;
}

/* The parser bounds the nesting of brackets. A list within them is a chain through `c2`. */
static pattern *read_particle(const reader *self, const xmlElementContent *particle)
{
    grammar *rules = self->rules;
    pattern *term;
    if (particle->type == XML_ELEMENT_CONTENT_PCDATA) {
        term = rules->text;
    } else if (particle->type == XML_ELEMENT_CONTENT_ELEMENT) {
        term = element_named(self, particle->prefix, particle->name);
    } else {
        pattern_list parts = {0};
        const xmlElementContent *rest = particle;
        do {
            pattern *part = read_particle(self, rest->c1);
            APPEND(rules->memory, &parts, part);
            rest = rest->c2;
        } while (rest->type == particle->type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
        pattern *last = read_particle(self, rest);
        APPEND(rules->memory, &parts, last);
        term = particle->type == XML_ELEMENT_CONTENT_SEQ ? pattern_group(rules, &parts)
                                                         : pattern_choice(rules, &parts);
    }
    xmlElementContentOccur often = particle->ocur;
    bool required = often == XML_ELEMENT_CONTENT_ONCE || often == XML_ELEMENT_CONTENT_PLUS;
    bool single = often == XML_ELEMENT_CONTENT_ONCE || often == XML_ELEMENT_CONTENT_OPT;
    return pattern_repeat(rules, term, required, single ? 1 : UNBOUNDED);
}

static datatype *declared_type(const reader *self, const xmlAttribute *attribute)
{
    arena *memory = self->rules->memory;
    switch (attribute->atype) {
    case XML_ATTRIBUTE_CDATA:
        return self->string;
    case XML_ATTRIBUTE_ID:
        return self->id;
    case XML_ATTRIBUTE_IDREF:
        return self->reference;
    case XML_ATTRIBUTE_IDREFS:
        return self->references;
    case XML_ATTRIBUTE_NMTOKEN:
        return self->token;
    case XML_ATTRIBUTE_NMTOKENS:
        return self->tokens;
    case XML_ATTRIBUTE_ENTITY:
        return self->entity;
    case XML_ATTRIBUTE_ENTITIES:
        return self->entity ? datatype_list_of(memory, self->entity) : NULL;
    default: {
        datatype *type = datatype_builtin(memory, "string");
        for (const xmlEnumeration *value = attribute->tree; value; value = value->next)
            datatype_add_facet(memory, type, "enumeration", (const char *)value->name);
        return type;
    }
    }
}

static void add_attribute(const reader *self, const xmlAttribute *attribute)
{
    grammar *rules = self->rules;
    pattern *element = element_named(self, NULL, attribute->elem);
    if (element == rules->nothing)
        return;
    label *name = written_name(rules, attribute->prefix, attribute->name);
    const char *given = (const char *)attribute->defaultValue;
    bool fixed = attribute->def == XML_ATTRIBUTE_FIXED && given;
    datatype *type =
        fixed ? datatype_literal(rules->memory, "string", given) : declared_type(self, attribute);
    if (type &&
        xmlStrEqual(attribute->prefix ? attribute->prefix : attribute->name, BAD_CAST "xmlns")) {
        type = datatype_derive(rules->memory, type);
        type->usual =
            given ? given : arena_format(rules->memory, "urn:example:%s", attribute->name);
        const char *uri = datatype_value(rules->memory, type, 0);
        APPEND(rules->memory, &element->declarations, (declaration){name, uri ? uri : "", fixed});
    }
    bool required = attribute->def == XML_ATTRIBUTE_REQUIRED;
    APPEND(rules->memory, &element->parts,
           pattern_repeat(rules, pattern_attribute(rules, name, type), required, 1));
}

/* Attribute values are judged as they stand: nothing trims them after parsing. */
static datatype *token_type(arena *memory, const char *base, identity_role role)
{
    datatype *type = datatype_builtin(memory, base);
    datatype_add_facet(memory, type, "whiteSpace", "preserve");
    type->role = role;
    return type;
}

static void prepare_types(reader *self, const xmlDtd *dtd)
{
    arena *memory = self->rules->memory;
    self->string = datatype_builtin(memory, "string");
    self->id = token_type(memory, "Name", ROLE_ID);
    self->reference = token_type(memory, "Name", ROLE_REFERENCE);
    self->references = datatype_list_of(memory, self->reference);
    datatype_add_facet(memory, self->references, "minLength", "1");
    self->token = token_type(memory, "NMTOKEN", ROLE_NONE);
    self->tokens = datatype_builtin(memory, "NMTOKENS");
    for (const xmlNode *at = dtd->children; at; at = at->next) {
        if (at->type != XML_ENTITY_DECL ||
            ((const xmlEntity *)at)->etype != XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
            continue;
        if (!self->entity)
            self->entity = datatype_builtin(memory, "string");
        datatype_add_facet(memory, self->entity, "enumeration", (const char *)at->name);
    }
}

static const xmlElement *as_element(const xmlNode *node)
{
    const xmlElement *element = node->type == XML_ELEMENT_DECL ? (const xmlElement *)node : NULL;
    return element && element->etype != XML_ELEMENT_TYPE_UNDEFINED ? element : NULL;
}

static void finish_element(const reader *self, const xmlElement *declared)
{
    pattern *element = element_named(self, declared->prefix, declared->name);
    element->parts.at[0] = declared->etype == XML_ELEMENT_TYPE_ANY ? self->any
                           : declared->content ? read_particle(self, declared->content)
                                               : self->rules->empty;
    element->parts.at[0] = pattern_group(self->rules, &element->parts);
    element->parts.count = 1;
}

void rough_read(grammar *into, xmlDtd *dtd)
{
    reader self = {.rules = into, .elements = own_table(into->memory)};
    prepare_types(&self, dtd);
    pattern_list all = {0};
    for (const xmlNode *at = dtd->children; at; at = at->next) {
        const xmlElement *declared = as_element(at);
        if (!declared)
            continue;
        pattern *element = pattern_element(into, written_name(into, declared->prefix, at->name));
        table_put(into->memory, self.elements, element->label->name.local, NULL, NULL, element);
        APPEND(into->memory, &all, element);
    }
    into->start = pattern_choice(into, &all);
    self.any = pattern_repeat(into, pattern_either(into, into->text, into->start), 0, UNBOUNDED);
    /* Attributes gather behind the element's first part, which is kept for its children. */
    for (const xmlNode *at = dtd->children; at; at = at->next)
        if (at->type == XML_ATTRIBUTE_DECL)
            add_attribute(&self, (const xmlAttribute *)at);
    for (const xmlNode *at = dtd->children; at; at = at->next)
        if (as_element(at))
            finish_element(&self, as_element(at));
}
