/* SPDX-License-Identifier: MIT */
/* Finding a document's general entities. A DTD file is read for them only when one is missing. */
#include "xml/parse/doctype.h"
#include "xml/parse/libxml.h"

#include <string.h>

hr_doctype *hr_xml_doctype(hr_xml_parser *parser)
{
    if (!parser->doctype) {
        hr_pool *pool = hr_pool_new(parser->document_pool);
        hr_doctype *doctype = HR_NEW(pool, hr_doctype);
        doctype->pool = doctype->internal.pool = doctype->parameters.pool = pool;
        doctype->label = parser->document_label;
        parser->doctype = doctype;
    }
    return parser->doctype;
}

void hr_doctype_name_external(hr_doctype *doctype, const char *public_id, const char *system_id)
{
    HR_PUSH(doctype->pool, &doctype->externals,
            (hr_external){.public_id = public_id, .system_id = system_id});
}

const hr_dtd *hr_xml_load_whole_dtd(hr_xml_parser *parser)
{
    hr_doctype *doctype = parser->doctype;
    const char *last = NULL;
    HR_EACH (i, &doctype->externals) {
        hr_external *external = &doctype->externals.at[i];
        external->path = hr_xml_locate(parser, external->public_id, external->system_id);
        external->looked_for = true;
        if (external->path && last)
            hr_text_printf(&doctype->parameters, "<!ENTITY %% hr.%zu SYSTEM \"%s\">%%hr.%zu;", i,
                           hr_xml_file_uri(doctype->pool, last), i);
        last = external->path ? external->path : last;
    }
    return last ? hr_xml_load_dtd(parser, last, hr_text_string(&doctype->parameters)) : NULL;
}

/* A part from the catalog is read without the document's parameter entities, through which any file
 * could be read. */
static const hr_dtd *load_part_of_dtd(hr_xml_parser *parser, hr_external *external)
{
    if (parser->options.load_external)
        return parser->doctype->whole;
    if (!external->looked_for)
        external->path = hr_xml_locate(parser, external->public_id, external->system_id);
    external->looked_for = true;
    return external->path ? hr_xml_load_dtd(parser, external->path, "") : NULL;
}

static _Noreturn void raise_undefined(const hr_xml_parser *parser, const char *name)
{
    HR_EACH (i, &parser->doctype->externals) {
        const hr_external *external = &parser->doctype->externals.at[i];
        if (!external->path && !parser->options.entities_dtd)
            hr_xml_fail(
                parser, HR_ERR_IO, parser->mark,
                "the entity &%.200s; is not defined, and \"%s\", which may define it, was "
                "not read; add that to the XML catalog, or name a local copy with --entities",
                name, external->system_id);
    }
    hr_xml_fail(
        parser, HR_ERR_SYNTAX, parser->mark,
        "the entity &%.200s; is not defined; write the character itself, or name a DTD that "
        "defines it with --entities",
        name);
}

static const xmlEntity *entity_among(const hr_dtd *declarations, const char *name)
{
    return declarations && declarations->entities
               ? xmlGetDocEntity(declarations->entities, (const xmlChar *)name)
               : NULL;
}

static const xmlEntity *find_entity(hr_xml_parser *parser, const char *name)
{
    hr_doctype *doctype = parser->doctype;
    const xmlEntity *found = entity_among(&doctype->internal, name);
    if (!found && parser->options.entities_dtd)
        found = entity_among(hr_xml_load_dtd(parser, parser->options.entities_dtd, ""), name);
    if (!found && doctype->standalone && doctype->externals.count)
        HR_MALFORMED(parser, parser->mark,
                     "the document is declared standalone, so it must define &%.200s; itself",
                     name);
    const char *trouble = NULL;
    for (size_t i = 0; !found && i < doctype->externals.count; i++) {
        const hr_dtd *part = load_part_of_dtd(parser, &doctype->externals.at[i]);
        found = entity_among(part, name);
        trouble = part && part->trouble ? part->trouble : trouble;
    }
    if (!found && trouble)
        hr_xml_fail(parser, HR_ERR_IO, parser->mark,
                    "the entity &%.200s; is not defined, and a part of the DTD was not read: %s",
                    name, trouble);
    if (!found)
        raise_undefined(parser, name);
    if (found->etype == XML_EXTERNAL_GENERAL_UNPARSED_ENTITY)
        HR_MALFORMED(parser, parser->mark, "&%.200s; refers to an unparsed entity", name);
    return found;
}

hr_entity *hr_xml_entity(hr_xml_parser *parser, const hr_written_name *name)
{
    hr_doctype *doctype = hr_xml_doctype(parser);
    hr_entity *entity = hr_map_get(&doctype->entities, (uintptr_t)name);
    if (entity)
        return entity;
    const xmlEntity *found = find_entity(parser, name->bytes);
    entity = HR_NEW(doctype->pool, hr_entity);
    entity->name = name->bytes;
    if (found->etype == XML_EXTERNAL_GENERAL_PARSED_ENTITY) {
        entity->public_id = (const char *)found->ExternalID;
        entity->system_id = (const char *)(found->URI ? found->URI : found->SystemID);
    } else {
        const char *text = found->content ? (const char *)found->content : "";
        entity->length = strlen(text);
        entity->text = hr_alloc(doctype->pool, entity->length + HR_WINDOW_PADDING, 1);
        memcpy(entity->text, text, entity->length);
    }
    return hr_map_slot(doctype->pool, &doctype->entities, (uintptr_t)name)->pointer = entity;
}

const char *hr_xml_entity_path(hr_xml_parser *parser, hr_entity *entity)
{
    if (!parser->options.load_external)
        hr_xml_fail(parser, HR_ERR_IO, parser->mark,
                    "the external entity &%.200s; stands for \"%s\", which is not read without "
                    "--load-external",
                    entity->name, entity->system_id);
    if (!entity->path &&
        !(entity->path = hr_xml_locate(parser, entity->public_id, entity->system_id)))
        hr_xml_fail(parser, HR_ERR_IO, parser->mark,
                    "the external entity &%.200s; stands for \"%s\", which is not a local file",
                    entity->name, entity->system_id);
    return entity->path;
}
