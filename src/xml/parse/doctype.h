/* SPDX-License-Identifier: MIT */
/* What a document's DTD means for reading it: entities, and the types and defaults of attributes.
 * libxml2 reads the declarations. */
#ifndef HR_XML_PARSE_DOCTYPE_H
#define HR_XML_PARSE_DOCTYPE_H

#include "xml/parse/parser.h"

/* What a reference counts beyond its text, for the work of expanding it. */
#define HR_REFERENCE_COST 64

typedef struct hr_attribute_declaration {
    const char *element, *name;
    const char *value; /* the default, or NULL */
    bool is_tokenized; /* its type is not CDATA, so spaces collapse */
    bool is_id;
} hr_attribute_declaration;

typedef HR_VEC(hr_attribute_declaration) hr_attribute_declarations;

/* An internal subset, or a DTD file with its modules. */
typedef struct hr_dtd {
    hr_pool *pool;
    struct _xmlDoc *entities; /* may be NULL */
    hr_map attributes;        /* from the hash of an element's name to hr_attribute_declarations */
    const char *trouble;      /* with a module that could not be read, or NULL */
} hr_dtd;

/* A DTD, or a part of one, that the document names. */
typedef struct hr_external {
    const char *public_id, *system_id;
    bool looked_for;
    const char *path; /* NULL if it may not be read */
} hr_external;

typedef struct hr_doctype {
    hr_pool *pool;
    const char *label; /* the document's */
    bool standalone;
    hr_dtd internal;
    HR_VEC(hr_external) externals;
    const hr_dtd *whole; /* with `load_external`: all of those that could be found, or NULL */
    /* The internal parameter entities, declared again. They can switch parts of a DTD on and off.
     */
    hr_text parameters;
    hr_map entities, attribute_lists; /* that have been needed, by the address of the name */
} hr_doctype;

typedef struct hr_entity {
    const char *name;
    char *text; /* NULL if it is external */
    size_t length;
    const char *public_id, *system_id;
    const char *path; /* once found */
    bool is_open;
} hr_entity;

/* From the "[" to the end of the DOCTYPE. */
typedef struct hr_subset {
    const char *bytes;
    size_t length;
    hr_place place;
    bool has_external;
} hr_subset;

/* subset.c */
void hr_xml_read_subset(hr_xml_parser *parser, const hr_subset *subset);

/* entities.c */
/* The current document's, which is made if it has none. */
hr_doctype *hr_xml_doctype(hr_xml_parser *parser);
/* The strings must last as long as the doctype. */
void hr_doctype_name_external(hr_doctype *doctype, const char *public_id, const char *system_id);
/* Reads the externals that can be found, as one DTD. NULL if there are none. */
const hr_dtd *hr_xml_load_whole_dtd(hr_xml_parser *parser);
/* A parsed general entity. Raises, at the mark, if there is none of that name. */
hr_entity *hr_xml_entity(hr_xml_parser *parser, const hr_written_name *name);
/* An external entity's file. Raises if that may not be read. */
const char *hr_xml_entity_path(hr_xml_parser *parser, hr_entity *entity);

/* defaults.c */
/* Copies the strings. */
void hr_dtd_add_attribute(hr_dtd *declarations, const hr_attribute_declaration *attribute);
/* After the DOCTYPE: reads the DTDs that may supply attributes, and sets `lists`. */
void hr_xml_gather_attribute_lists(hr_xml_parser *parser);
/* Collapses the current tag's tokenized values, and adds its defaults. */
void hr_xml_apply_attribute_list(hr_xml_parser *parser, hr_written_name *element);

/* dtd.c */
/* The path that a URI reference names, relative to the file `base`; NULL if it is not local. */
const char *hr_xml_resolve_path(hr_pool *pool, const char *uri, const char *base);
const char *hr_xml_file_uri(hr_pool *pool, const char *path);
/* The local file for a DTD or entity, or NULL if there is none that the options let be read. */
const char *hr_xml_locate(hr_xml_parser *parser, const char *public_id, const char *system_id);
/* The DTD in that file, read after the declarations `before`. It lasts until the next document, and
 * is kept for later ones. */
const hr_dtd *hr_xml_load_dtd(hr_xml_parser *parser, const char *path, const char *before);
/* Between documents: forgets the DTDs if they are many. */
void hr_xml_trim_dtds(hr_xml_parser *parser);

#endif
