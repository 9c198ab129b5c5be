/* SPDX-License-Identifier: MIT */
/* The internal subset, which libxml2 reads as that of a document with nothing else in it. It gets
 * to see only entities that are internal, and each use is counted against the limit. */
#include "xml/parse/doctype.h"
#include "xml/parse/libxml.h"

#include <string.h>

/* NOENT delivers default values whole. HUGE lifts limits that real documents pass; Hedgerow's own
 * take their place. */
#define SUBSET_OPTIONS (XML_PARSE_NOENT | XML_PARSE_NONET | XML_PARSE_HUGE)

struct subset_reading {
    hr_xml_parser *parser;
    hr_doctype *doctype;
    const hr_subset *subset;
    xmlParserCtxt *context;
    struct {
        const char *bytes;
        size_t length;
    } parts[3]; /* what libxml2 has yet to be given; the subset begins on the second line */
    const char *odd_uri; /* of a parameter entity that libxml2 2.9 has refused to declare */
    size_t expanded;     /* since the last declaration */

    /* libxml2 is never stopped or jumped over. When the DOCTYPE has ended or failed it gets no more
     * input, and what it still reports is ignored. */
    bool done, failed;
    hr_guard guard;
    hr_error error;
};

/* In a callback: runs the statement that follows, and records what it raises. */
#define UNLESS_DONE(reading)                                                                       \
    if ((reading)->done) {                                                                         \
    } else if (setjmp((reading)->guard.jump) != 0) {                                               \
        (reading)->done = (reading)->failed = true;                                                \
    } else

static hr_place place_in_subset(const struct subset_reading *reading)
{
    hr_place place = reading->subset->place;
    const xmlParserInput *input = reading->context->inputNr ? reading->context->inputTab[0] : NULL;
    if (input && input->line == 2)
        place.column += (uint32_t)input->col - 1;
    else if (input && input->line > 2)
        place = (hr_place){place.line + (uint32_t)input->line - 2, (uint32_t)input->col};
    return place;
}

static int give_subset(struct subset_reading *reading, char *out, size_t room)
{
    if (xmlDictSize(reading->context->dict) > HR_MAX_NAMES)
        hr_xml_fail(reading->parser, HR_ERR_LIMIT, place_in_subset(reading),
                    "the DOCTYPE has more different names than the limit of %d", HR_MAX_NAMES);
    size_t given = 0;
    for (size_t i = 0; i < HR_COUNT(reading->parts); i++) {
        size_t length = reading->parts[i].length;
        length = length < room - given ? length : room - given;
        memcpy(out + given, reading->parts[i].bytes, length);
        reading->parts[i].bytes += length;
        reading->parts[i].length -= length;
        given += length;
    }
    return (int)given;
}

static int on_subset_read(void *user, char *out, int room)
{
    struct subset_reading *reading = user;
    UNLESS_DONE(reading)
    return give_subset(reading, out, (size_t)room);
    return 0;
}

static void judge_subset_error(struct subset_reading *reading, hr_libxml_error *error)
{
    hr_xml_parser *parser = reading->parser;
    /* A system identifier may have spaces and backslashes. Validity is not the reader's business.
     */
    if (error->code == XML_ERR_INVALID_URI && error->str1)
        reading->odd_uri = hr_strdup(reading->doctype->pool, error->str1);
    if (error->level == XML_ERR_WARNING || error->code == XML_ERR_INVALID_URI ||
        error->code == XML_WAR_UNDECLARED_ENTITY || error->domain == XML_FROM_VALID ||
        error->domain == XML_FROM_DTD ||
        (error->domain == XML_FROM_NAMESPACE && parser->options.literal_names))
        return;
    if (error->code == XML_ERR_NO_MEMORY)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    /* Bytes that cannot be decoded cut the subset short, and are to blame unless it fails earlier.
     */
    hr_place place = place_in_subset(reading);
    if (place.line >= parser->source.line)
        hr_xml_check_end(parser, reading->subset->bytes + reading->subset->length);
    const char *message = error->code == XML_ERR_ENTITY_LOOP
                              ? "an entity refers to itself, or entities are nested too deeply"
                          : error->message ? error->message
                                           : "";
    HR_MALFORMED(parser, place, "%.*s", (int)strcspn(message, "\n"), message);
}

/* For an error of validity, libxml2 2.9 passes its context in place of the user's data. */
static void on_subset_error(void *user, hr_libxml_error *error)
{
    (void)user;
    struct subset_reading *reading = xmlStructuredErrorContext;
    UNLESS_DONE(reading)
    judge_subset_error(reading, error);
}

static void repeat_parameter(hr_text *out, const xmlChar *name, const xmlChar *content)
{
    hr_text_printf(out, "<!ENTITY %% %s \"", name);
    for (; content && *content; content++) {
        if (strchr("\"%&\r", *content))
            hr_text_printf(out, "&#%d;", *content);
        else
            hr_text_char(out, (char)*content);
    }
    hr_text_add(out, "\">");
}

static xmlEntity *declare_entity(struct subset_reading *reading, const xmlChar *name, int type,
                                 const xmlChar *public_id, const xmlChar *system_id,
                                 const xmlChar *content)
{
    hr_doctype *doctype = reading->doctype;
    reading->odd_uri = NULL;
    reading->expanded = 0;
    if (type == XML_INTERNAL_PARAMETER_ENTITY && reading->parser->options.load_external)
        repeat_parameter(&doctype->parameters, name, content);
    /* libxml2 would read an external parameter entity, so it is given an empty one. */
    if (type == XML_EXTERNAL_PARAMETER_ENTITY) {
        type = XML_INTERNAL_PARAMETER_ENTITY;
        content = (const xmlChar *)" ";
    }
    if (type != XML_INTERNAL_PARAMETER_ENTITY && xmlGetPredefinedEntity(name))
        return NULL;
    return xmlAddDocEntity(doctype->internal.entities, name, type, public_id, system_id, content);
}

static void on_entity(void *user, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id, xmlChar *content)
{
    struct subset_reading *reading = user;
    UNLESS_DONE(reading)
    declare_entity(reading, name, type, public_id, system_id, content);
}

static void on_unparsed_entity(void *user, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id, const xmlChar *notation)
{
    (void)notation;
    on_entity(user, name, XML_EXTERNAL_GENERAL_UNPARSED_ENTITY, public_id, system_id, NULL);
}

static xmlEntity *count_use(struct subset_reading *reading, xmlEntity *entity)
{
    size_t length = entity ? (size_t)entity->length : 0;
    hr_xml_charge(reading->parser, length + HR_REFERENCE_COST);
    hr_xml_limit_markup(reading->parser, (reading->expanded += length) / 2);
    return entity;
}

static xmlEntity *use_parameter_entity(struct subset_reading *reading, const xmlChar *name)
{
    hr_doctype *doctype = reading->doctype;
    xmlEntity *entity = xmlGetParameterEntity(doctype->internal.entities, name);
    if (!entity && reading->odd_uri)
        entity = declare_entity(reading, name, XML_EXTERNAL_PARAMETER_ENTITY, NULL,
                                (const xmlChar *)reading->odd_uri, NULL);
    if (entity && entity->SystemID && !entity->_private) {
        hr_doctype_name_external(doctype, (const char *)entity->ExternalID,
                                 (const char *)entity->SystemID);
        entity->_private = doctype;
    }
    return count_use(reading, entity);
}

static xmlEntity *on_parameter_reference(void *user, const xmlChar *name)
{
    struct subset_reading *reading = user;
    UNLESS_DONE(reading)
    return use_parameter_entity(reading, name);
    return NULL;
}

static xmlEntity *on_general_reference(void *user, const xmlChar *name)
{
    struct subset_reading *reading = user;
    UNLESS_DONE(reading)
    return count_use(reading, xmlGetDocEntity(reading->doctype->internal.entities, name));
    return NULL;
}

static void on_subset_attribute(void *user, const xmlChar *element, const xmlChar *name, int type,
                                int presence, const xmlChar *value, xmlEnumeration *words)
{
    (void)presence;
    xmlFreeEnumeration(words);
    struct subset_reading *reading = user;
    reading->expanded = 0;
    UNLESS_DONE(reading)
    hr_dtd_add_attribute(
        &reading->doctype->internal,
        &(hr_attribute_declaration){(const char *)element, (const char *)name, (const char *)value,
                                    type != XML_ATTRIBUTE_CDATA, type == XML_ATTRIBUTE_ID});
}

static void on_notation(void *user, const xmlChar *name, const xmlChar *public_id,
                        const xmlChar *system_id)
{
    struct subset_reading *reading = user;
    UNLESS_DONE(reading)
    {
        if (!public_id && !system_id)
            HR_MALFORMED(reading->parser, place_in_subset(reading),
                         "the notation %.200s needs SYSTEM or PUBLIC and an identifier", name);
    }
}

static void on_subset_end(void *user, const xmlChar *name, const xmlChar *public_id,
                          const xmlChar *system_id)
{
    (void)name, (void)public_id, (void)system_id;
    ((struct subset_reading *)user)->done = true;
}

void hr_xml_read_subset(hr_xml_parser *parser, const hr_subset *subset)
{
    hr_doctype *doctype = hr_xml_doctype(parser);
    xmlDoc **entities = &doctype->internal.entities;
    hr_pool_defer(doctype->pool, hr_libxml_free_document, entities);
    const char *head = hr_format(
        doctype->pool, "<?xml version='1.0' encoding='UTF-8' standalone='%s'?><!DOCTYPE d%s\n",
        doctype->standalone ? "yes" : "no", subset->has_external ? " SYSTEM 'd'" : "");
    const char *tail = subset->bytes[subset->length - 1] == '>' ? "<d/>" : "";
    struct subset_reading reading = {
        .parser = parser,
        .doctype = doctype,
        .subset = subset,
        .parts = {{head, strlen(head)}, {subset->bytes, subset->length}, {tail, strlen(tail)}}};
    if (!(*entities = xmlNewDoc(NULL)) ||
        !xmlCreateIntSubset(*entities, (const xmlChar *)"d", NULL, NULL) ||
        !(reading.context = xmlNewParserCtxt()))
        hr_raise(HR_ERR_MEMORY, "out of memory");
    reading.context->userData = &reading;
    *reading.context->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                            .serror = on_subset_error,
                                            .entityDecl = on_entity,
                                            .unparsedEntityDecl = on_unparsed_entity,
                                            .attributeDecl = on_subset_attribute,
                                            .notationDecl = on_notation,
                                            .getEntity = on_general_reference,
                                            .getParameterEntity = on_parameter_reference,
                                            .externalSubset = on_subset_end};
    hr_guard_begin(&reading.guard, &reading.error);
    hr_libxml_hooks outer = hr_libxml_enter(on_subset_error, &reading);
    xmlFreeDoc(
        xmlCtxtReadIO(reading.context, on_subset_read, NULL, &reading, NULL, NULL, SUBSET_OPTIONS));
    hr_libxml_leave(outer);
    hr_guard_end(&reading.guard);
    xmlFreeParserCtxt(reading.context);
    if (reading.failed)
        hr_raise_again(&reading.error);
    if (!reading.done)
        HR_MALFORMED(parser, subset->place, "the DOCTYPE cannot be read to its end");
}
