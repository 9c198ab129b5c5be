/* SPDX-License-Identifier: MIT */
/* A document's entities. libxml2 gets to see only those that it may expand, and each use is counted
 * against the limit. No DTD is read until an entity is missing. */
#include "xml/parse/parser.h"

#include <libxml/entities.h>
#include <string.h>

/* What a reference counts beyond its text, for the work of expanding it. */
#define REFERENCE_COST 64
#define EXTERNAL_REFERENCE_COST 2048

struct hr_external {
    const char *public_id, *system_id;
    const char *path; /* NULL if it may not be read */
    bool located;
};

void hr_xml_charge(hr_xml_parser *parser, size_t bytes)
{
    parser->entities.expanded += bytes;
    parser->pending += bytes;
    if (parser->entities.expanded > HR_ENTITY_ALLOWANCE + HR_ENTITY_FACTOR * parser->bytes_read ||
        parser->pending > 2 * HR_MAX_VALUE_SIZE)
        HR_XML_FAIL(parser, HR_ERR_LIMIT, hr_xml_here(parser),
                    "entities expand past the limit of %zu MiB plus %d times the document's size",
                    HR_ENTITY_ALLOWANCE >> 20, HR_ENTITY_FACTOR);
}

static void free_declarations(void *document)
{
    xmlFreeDoc(document);
}

static hr_entities *need_entities(hr_xml_parser *parser)
{
    hr_entities *entities = &parser->entities;
    if (!entities->pool)
        entities->pool = hr_pool_new(parser->pool);
    return entities;
}

static xmlEntity *declare_entity(hr_xml_parser *parser, const xmlChar *name, int type,
                                 const xmlChar *public_id, const xmlChar *system_id,
                                 const xmlChar *content)
{
    hr_entities *entities = need_entities(parser);
    if (!entities->declared) {
        entities->declared = xmlNewDoc(NULL);
        hr_pool_defer(entities->pool, free_declarations, entities->declared);
        if (!entities->declared || !xmlCreateIntSubset(entities->declared, name, NULL, NULL))
            hr_raise(HR_ERR_MEMORY, "out of memory");
    }
    return xmlAddDocEntity(entities->declared, name, type, public_id, system_id, content);
}

static void note_external(hr_xml_parser *parser, const xmlChar *public_id, const xmlChar *system_id)
{
    hr_entities *entities = need_entities(parser);
    HR_PUSH(entities->pool, &entities->externals,
            (struct hr_external){
                .public_id = public_id ? hr_strdup(entities->pool, (const char *)public_id) : NULL,
                .system_id = hr_strdup(entities->pool, (const char *)system_id)});
}

static void on_doctype_end(void *user, const xmlChar *name, const xmlChar *public_id,
                           const xmlChar *system_id)
{
    (void)name;
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser) {
        if (system_id)
            note_external(parser, public_id, system_id);
    }
}

static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content)
{
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser) {
        /* libxml2 would read an external parameter entity, so it is given an empty one. */
        if (type == XML_EXTERNAL_PARAMETER_ENTITY)
            declare_entity(parser, name, XML_INTERNAL_PARAMETER_ENTITY, public_id, system_id,
                           (const xmlChar *)" ");
        else if (!xmlGetPredefinedEntity(name))
            declare_entity(parser, name, type, public_id, system_id, content);
    }
}

static void on_unparsed_entity(void *user, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id, const xmlChar *notation)
{
    (void)notation;
    on_entity(user, name, XML_EXTERNAL_GENERAL_UNPARSED_ENTITY, public_id, system_id, NULL);
}

static xmlEntity *use_parameter_entity(hr_xml_parser *parser, const xmlChar *name)
{
    xmlEntity *entity = xmlGetParameterEntity(parser->entities.declared, name);
    if (!entity)
        return NULL;
    hr_xml_charge(parser, (size_t)entity->length + REFERENCE_COST);
    if (entity->SystemID && !entity->_private) {
        note_external(parser, entity->ExternalID, entity->SystemID);
        entity->_private = parser;
    }
    return entity;
}

static xmlEntity *on_parameter_reference(void *user, const xmlChar *name)
{
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser)
        return use_parameter_entity(parser, name);
    return NULL;
}

static _Noreturn void raise_undefined(const hr_xml_parser *parser, const xmlChar *name)
{
    HR_EACH (i, &parser->entities.externals) {
        const struct hr_external *external = &parser->entities.externals.at[i];
        if (!external->path && !parser->options.entities_dtd)
            HR_XML_FAIL(parser, HR_ERR_IO, hr_xml_here(parser),
                        "the entity &%s; is not defined, and \"%s\", which may define it, was not "
                        "read; add that to the XML catalog, or name a local copy with --entities",
                        name, external->system_id);
    }
    HR_XML_FAIL(parser, HR_ERR_SYNTAX, hr_xml_here(parser),
                "the entity &%s; is not defined; write the character itself, or name a DTD that "
                "defines it with --entities",
                name);
}

/* libxml2 writes into the entities that it expands, so the document gets a copy of its own. */
static xmlEntity *import_entity(hr_xml_parser *parser, const xmlChar *name)
{
    hr_entities *entities = need_entities(parser);
    const char *chosen = parser->options.entities_dtd;
    const xmlEntity *found = chosen ? hr_xml_dtd_entity(parser, chosen, name) : NULL;
    for (size_t i = 0; !found && i < entities->externals.count; i++) {
        struct hr_external *external = &entities->externals.at[i];
        if (!external->located)
            external->path =
                hr_xml_locate(parser, entities->pool, external->public_id, external->system_id);
        external->located = true;
        found = external->path ? hr_xml_dtd_entity(parser, external->path, name) : NULL;
    }
    if (!found)
        raise_undefined(parser, name);
    xmlEntity *copy = declare_entity(parser, name, (int)found->etype, found->ExternalID,
                                     found->URI ? found->URI : found->SystemID, found->content);
    if (!copy)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    return copy;
}

static void allow_external(hr_xml_parser *parser, xmlEntity *entity)
{
    if (!parser->options.load_external)
        HR_XML_FAIL(parser, HR_ERR_IO, hr_xml_here(parser),
                    "the external entity &%s; stands for \"%s\", which is not read without "
                    "--load-external",
                    entity->name, entity->SystemID);
    hr_xml_charge(parser, EXTERNAL_REFERENCE_COST);
    if (entity->URI)
        return;
    const char *path =
        hr_xml_locate(parser, parser->entities.pool, (const char *)entity->ExternalID,
                      (const char *)entity->SystemID);
    if (!path)
        HR_XML_FAIL(parser, HR_ERR_IO, hr_xml_here(parser),
                    "the external entity &%s; stands for \"%s\", which is not a local file",
                    entity->name, entity->SystemID);
    if (!(entity->URI = hr_xml_path_uri(path)))
        hr_raise(HR_ERR_MEMORY, "out of memory");
}

static xmlEntity *use_entity(hr_xml_parser *parser, const xmlChar *name)
{
    xmlEntity *entity = xmlGetDocEntity(parser->entities.declared, name);
    /* Inside the DOCTYPE, libxml2 also asks for each entity that it has just declared. */
    bool in_doctype = parser->context->inSubset != 0;
    if (!entity && in_doctype)
        return NULL;
    if (!entity)
        entity = import_entity(parser, name);
    if (entity->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY && !in_doctype)
        allow_external(parser, entity);
    hr_xml_charge(parser, (size_t)entity->length + REFERENCE_COST);
    return entity;
}

static xmlEntity *on_reference(void *user, const xmlChar *name)
{
    hr_xml_parser *parser = user;
    HR_UNLESS_FAILED (parser)
        return use_entity(parser, name);
    return NULL;
}

void hr_xml_set_entity_callbacks(xmlSAXHandler *callbacks)
{
    callbacks->externalSubset = on_doctype_end;
    callbacks->entityDecl = on_entity;
    callbacks->unparsedEntityDecl = on_unparsed_entity;
    callbacks->getEntity = on_reference;
    callbacks->getParameterEntity = on_parameter_reference;
}
