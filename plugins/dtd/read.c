/* SPDX-License-Identifier: MIT */
/* Element types and attribute lists (XML 1.0, 3.2 and 3.3). Names are as they are written. */
#include "reader.h"

#include <libxml/entities.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>

/* libxml2 2.15 deprecates the only ways that 2.9 has of looking into a DTD's declarations. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

enum {
    DEEPEST_ENTITY = 40,
    LONGEST_DEFAULT = 1 << 20
};

typedef struct element_type {
    const xmlElement *declared;
    term *leaf;
    term_list attributes;
    string_list attribute_names;
} element_type;

typedef struct dtd_reader {
    reading *out;
    arena *memory;
    const xmlDtd *dtd;
    xmlHashTable *made; /* by a name or description, and a kind */
    entity_index entities;
    LIST(element_type *) elements;
    string_list unparsed; /* the names of the unparsed entities */
    term *anything;       /* the content ANY */
} dtd_reader;

static const char *written_name(dtd_reader *self, const xmlChar *prefix, const xmlChar *local)
{
    return prefix ? arena_format(self->memory, "%s:%s", prefix, local) : (const char *)local;
}

/* A piece of a content model, and its text without blanks and brackets. */
typedef struct particle {
    term *content;
    const char *text;
} particle;

static particle read_particle(dtd_reader *self, const xmlElementContent *node);

/* A list within brackets is a chain through `c2`. The parser bounds the nesting of brackets. */
static particle read_list(dtd_reader *self, const xmlElementContent *node)
{
    bool choice = node->type == XML_ELEMENT_CONTENT_OR;
    term_list parts = {0};
    string_list texts = {0};
    buffer text = {.memory = self->memory};
    for (const xmlElementContent *rest = node; rest;) {
        bool goes_on =
            rest == node || (rest->type == node->type && rest->ocur == XML_ELEMENT_CONTENT_ONCE);
        particle part = read_particle(self, goes_on ? rest->c1 : rest);
        buffer_add(&text, rest == node ? "" : choice ? "|" : ",");
        buffer_add(&text, part.text);
        APPEND(self->memory, &parts, part.content);
        APPEND(self->memory, &texts, part.text);
        rest = goes_on ? rest->c2 : NULL;
    }
    return (particle){choice ? dtd_join(&self->entities, TERM_CHOICE, parts, texts.at)
                             : term_join(self->out, TERM_SEQUENCE, &parts),
                      buffer_text(&text)};
}

static particle read_particle(dtd_reader *self, const xmlElementContent *node)
{
    particle read = {self->out->text, "#PCDATA"};
    if (node->type == XML_ELEMENT_CONTENT_ELEMENT) {
        read.text = written_name(self, node->prefix, node->name);
        const element_type *element = table_get(self->made, read.text, "element", NULL);
        read.content = element ? element->leaf : self->out->nothing;
    } else if (node->type != XML_ELEMENT_CONTENT_PCDATA) {
        read = read_list(self, node);
    }
    if (node->ocur == XML_ELEMENT_CONTENT_ONCE)
        return read;
    bool required = node->ocur == XML_ELEMENT_CONTENT_PLUS;
    bool single = node->ocur == XML_ELEMENT_CONTENT_OPT;
    return (particle){term_repeat(self->out, read.content, required, single ? 1 : NO_LIMIT),
                      arena_format(self->memory, "%s%s", read.text,
                                   required ? "+"
                                   : single ? "?"
                                            : "*")};
}

static term *read_children(dtd_reader *self, const xmlElement *declared)
{
    if (declared->etype == XML_ELEMENT_TYPE_ANY)
        return self->anything;
    if (!declared->content)
        return self->out->empty;
    particle read = read_particle(self, declared->content);
    const annotation *entity = dtd_entity_for(&self->entities, read.text);
    bool compound = strpbrk(read.text, "|,") && read.content->kind != TERM_GROUP;
    if (!entity || !compound)
        return read.content;
    /* Only brackets can tell two models with that text apart, so the text in full is the key. */
    char full[4096] = "";
    xmlSnprintfElementContent(full, sizeof full, declared->content, 1);
    if (strstr(full, " ..."))
        return read.content;
    term *group = table_get(self->made, full, "model", NULL);
    if (!group) {
        group = term_group(self->out, read.content, *entity);
        table_put(self->memory, self->made, full, "model", NULL, group);
    }
    return group;
}

static value_class *token_value(dtd_reader *self, const char *type, bool list)
{
    form token = form_of(type);
    token.fifth_edition = true;
    if (!list)
        return value_of(self->memory, token);
    form items = form_of("token");
    items.item = value_of(self->memory, token);
    items.min_length = "1";
    return value_of(self->memory, items);
}

static value_class *keyword_value(dtd_reader *self, string_list keywords, bool tokenised)
{
    form listed = form_of(tokenised ? "token" : "string");
    listed.literals = keywords;
    return keywords.count ? value_of(self->memory, listed) : NEW(self->memory, value_class);
}

static value_class *new_value(dtd_reader *self, xmlAttributeType type, string_list keywords)
{
    if (type == XML_ATTRIBUTE_CDATA && !keywords.count)
        return self->out->any_string;
    if (keywords.count)
        return keyword_value(self, keywords, type != XML_ATTRIBUTE_CDATA);
    if (type == XML_ATTRIBUTE_ENTITY)
        return keyword_value(self, self->unparsed, true);
    bool tokens = type == XML_ATTRIBUTE_NMTOKEN || type == XML_ATTRIBUTE_NMTOKENS;
    value_class *value =
        token_value(self, tokens ? "NMTOKEN" : "Name",
                    type == XML_ATTRIBUTE_IDREFS || type == XML_ATTRIBUTE_NMTOKENS ||
                        type == XML_ATTRIBUTE_ENTITIES);
    if (type == XML_ATTRIBUTE_ENTITIES)
        value->forms.at[0].item = keyword_value(self, self->unparsed, true);
    return value;
}

/* XML 1.0, 3.3.3. A reference that cannot be expanded stays as it is written. */
static void expand_references(const dtd_reader *self, buffer *out, const char *text, int depth)
{
    for (; *text; text++) {
        size_t length = *text == '&' ? strcspn(text, ";") : 0;
        bool follow = text[length] && depth < DEEPEST_ENTITY && out->length < LONGEST_DEFAULT;
        const char *name = length && follow ? arena_text(self->memory, text + 1, length - 1) : "";
        const xmlEntity *predefined = xmlGetPredefinedEntity(BAD_CAST name),
                        *declared = xmlHashLookup(self->dtd->entities, BAD_CAST name);
        if (*name == '#') {
            xmlChar bytes[8];
            long code = name[1] == 'x' ? strtol(name + 2, NULL, 16) : strtol(name + 1, NULL, 10);
            buffer_put(out, (const char *)bytes, (size_t)xmlCopyCharMultiByte(bytes, (int)code));
        } else if (predefined) {
            buffer_add(out, (const char *)predefined->content);
        } else if (declared && declared->etype == XML_INTERNAL_GENERAL_ENTITY) {
            expand_references(self, out, (const char *)declared->content, depth + 1);
        } else {
            buffer_put(out, depth && strchr("\t\r\n", *text) ? " " : text, 1);
            continue;
        }
        text += length;
    }
}

/* libxml2 keeps the references to entities in a default, and writes an ampersand as one too. */
static const char *default_of(const dtd_reader *self, const xmlAttribute *declared)
{
    const char *given = (const char *)declared->defaultValue;
    if (!given || !strchr(given, '&'))
        return given;
    buffer text = {.memory = self->memory};
    expand_references(self, &text, given, 0);
    return buffer_text(&text);
}

static value_class *read_value(dtd_reader *self, const xmlAttribute *declared)
{
    string_list keywords = {0};
    buffer text = {.memory = self->memory};
    if (declared->def == XML_ATTRIBUTE_FIXED && declared->defaultValue)
        APPEND(self->memory, &keywords, default_of(self, declared));
    else
        for (const xmlEnumeration *at = declared->tree; at; at = at->next)
            APPEND(self->memory, &keywords, (const char *)at->name);
    for (size_t i = 0; i < keywords.count; i++) {
        buffer_add(&text, i ? "|" : "");
        buffer_add(&text, keywords.at[i]);
    }
    const char *kind = arena_format(self->memory, "value %d %zu", declared->atype, keywords.count);
    value_class *value = table_get(self->made, buffer_text(&text), kind, NULL);
    if (value)
        return value;
    value = new_value(self, declared->atype, keywords);
    const annotation *entity = dtd_entity_for(&self->entities, buffer_text(&text));
    if (entity && keywords.count > 1)
        value->head.about = *entity;
    table_put(self->memory, self->made, buffer_text(&text), kind, NULL, value);
    return value;
}

/* Attributes that are declared alike share one term, by which their entity is recognised. */
static term *read_attribute(dtd_reader *self, const xmlAttribute *declared, const char *name)
{
    value_class *value = read_value(self, declared);
    const char *given = default_of(self, declared);
    const char *documentation = dtd_about(self->out, (const xmlNode *)declared).documentation;
    const char *key = arena_format(self->memory, "%p %d %s\n%s", (void *)value, declared->def,
                                   given ? given : "", documentation ? documentation : "");
    term *use = table_get(self->made, name, key, "attribute");
    if (use)
        return use;
    term *attribute =
        term_attribute(self->out, (name_set){.name = {.uri = "", .local = name}}, value);
    attribute->default_value = given;
    attribute->head.about.documentation = documentation;
    use = term_repeat(self->out, attribute, declared->def == XML_ATTRIBUTE_REQUIRED, 1);
    table_put(self->memory, self->made, name, key, "attribute", use);
    return use;
}

static void add_attribute(dtd_reader *self, const xmlAttribute *declared)
{
    element_type *element = table_get(self->made, (const char *)declared->elem, "element", NULL);
    const char *name = written_name(self, declared->prefix, declared->name);
    if (!element)
        return;
    term *use = read_attribute(self, declared, name);
    APPEND(self->memory, &element->attributes, use);
    APPEND(self->memory, &element->attribute_names, name);
    if (xmlStrEqual(declared->prefix, BAD_CAST "xmlns"))
        reading_add_prefix(self->out, (const char *)declared->name, default_of(self, declared));
}

static bool is_identity(xmlAttributeType type)
{
    return type == XML_ATTRIBUTE_ID || type == XML_ATTRIBUTE_IDREF || type == XML_ATTRIBUTE_IDREFS;
}

static const xmlAttribute *as_attribute(dtd_reader *self, const xmlNode *node)
{
    const xmlAttribute *declared = (const xmlAttribute *)node;
    bool counts = node->type == XML_ATTRIBUTE_DECL &&
                  table_get(self->made, (const char *)declared->elem, "element", NULL);
    return counts ? declared : NULL;
}

/* A name that has one type on all elements needs only one field. */
static void add_id_fields(dtd_reader *self, const xmlDtd *dtd)
{
    arena *memory = self->memory;
    for (const xmlNode *at = dtd->children; at; at = at->next) {
        const xmlAttribute *declared = as_attribute(self, at);
        const char *name = declared ? written_name(self, declared->prefix, declared->name) : NULL;
        const xmlAttribute *first = name ? table_get(self->made, name, "first", NULL) : NULL;
        if (name && !first)
            table_put(memory, self->made, name, "first", NULL, (void *)declared);
        else if (first && first->atype != declared->atype)
            table_add(memory, self->made, name, "varies", NULL);
    }
    for (const xmlNode *at = dtd->children; at; at = at->next) {
        const xmlAttribute *declared = as_attribute(self, at);
        if (!declared || !is_identity(declared->atype))
            continue;
        const char *name = written_name(self, declared->prefix, declared->name);
        id_field field = {.attribute = {.uri = "", .local = name},
                          .reference = declared->atype != XML_ATTRIBUTE_ID,
                          .list = declared->atype == XML_ATTRIBUTE_IDREFS};
        if (table_get(self->made, name, "varies", NULL))
            field.element = (hr_name){.uri = "", .local = (const char *)declared->elem};
        if (field.element.local || table_get(self->made, name, "first", NULL) == declared)
            APPEND(memory, &self->out->id_fields, field);
    }
}

static void declare(dtd_reader *self, const xmlNode *node)
{
    const xmlElement *declared = (const xmlElement *)node;
    if (node->type == XML_ENTITY_DECL &&
        ((const xmlEntity *)node)->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
        APPEND(self->memory, &self->unparsed, (const char *)node->name);
    if (node->type != XML_ELEMENT_DECL || declared->etype == XML_ELEMENT_TYPE_UNDEFINED)
        return;
    rule *made = NEW(self->memory, rule);
    made->names.name =
        (hr_name){.uri = "", .local = written_name(self, declared->prefix, node->name)};
    made->head.about = dtd_about(self->out, node);
    if (declared->etype == XML_ELEMENT_TYPE_EMPTY)
        made->refuses = "space comment pi cdata";
    else if (declared->etype == XML_ELEMENT_TYPE_ELEMENT)
        made->refuses = "cdata";
    element_type *element = NEW(self->memory, element_type);
    *element = (element_type){.declared = declared, .leaf = term_element(self->out, made)};
    if (table_get(self->made, made->names.name.local, "element", NULL))
        return;
    table_put(self->memory, self->made, made->names.name.local, "element", NULL, element);
    APPEND(self->memory, &self->elements, element);
}

void dtd_read(reading *into, xmlDtd *dtd)
{
    dtd_reader self = {.out = into,
                       .memory = into->memory,
                       .dtd = dtd,
                       .made = own_table(into->memory),
                       .entities = dtd_index_entities(into, dtd)};
    into->literal = true;
    into->head.about = reading_place(into, into->uri, 0);
    for (const xmlNode *at = dtd->children; at; at = at->next)
        declare(&self, at);
    term_list all = {0};
    for (size_t i = 0; i < self.elements.count; i++)
        APPEND(self.memory, &all, self.elements.at[i]->leaf);
    into->start = term_join(into, TERM_CHOICE, &all);
    self.anything =
        term_repeat(into, term_pair(into, TERM_CHOICE, into->text, into->start), 0, NO_LIMIT);
    for (const xmlNode *at = dtd->children; at; at = at->next)
        if (at->type == XML_ATTRIBUTE_DECL)
            add_attribute(&self, (const xmlAttribute *)at);
    add_id_fields(&self, dtd);
    for (size_t i = 0; i < self.elements.count; i++) {
        const element_type *element = self.elements.at[i];
        term *attributes = dtd_join(&self.entities, TERM_SEQUENCE, element->attributes,
                                    element->attribute_names.at);
        element->leaf->rule->content =
            term_pair(into, TERM_SEQUENCE, attributes, read_children(&self, element->declared));
    }
}
