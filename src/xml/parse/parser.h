/* SPDX-License-Identifier: MIT */
/* The inside of hr_xml_parser, for the files that implement sax.h. */
#ifndef HR_XML_PARSE_PARSER_H
#define HR_XML_PARSE_PARSER_H

#include "base/map.h"
#include "base/text.h"
#include "xml/parse/input.h"
#include "xml/parse/sax.h"

/* libxml2 offers no other quick way to its position than the members of its context. */
#define XML_DEPRECATED_MEMBER
#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError hr_libxml_error;
#else
typedef xmlError hr_libxml_error;
#endif

/* A name under the two strings of libxml2's dictionary that make it. */
typedef struct hr_known_name {
    hr_xml_name public;
    const xmlChar *local, *qualifier;
    bool is_xsi_type;
    struct hr_known_name *next;
} hr_known_name;

typedef struct hr_xmlns {
    const xmlChar *prefix, *uri;
    size_t depth;
} hr_xmlns;

/* What one document has declared. */
typedef struct hr_entities {
    hr_pool *pool; /* NULL until the document needs one */
    xmlDoc *declared;
    HR_VEC(struct hr_external) externals; /* the DTDs that it names, none of them read so far */
    size_t expanded;
} hr_entities;

struct hr_xml_parser {
    hr_pool *pool;
    hr_read_options options;
    hr_xml_handler handler;
    void *user;
    HR_VEC(struct hr_loaded_dtd) dtds;

    /* These last as long as libxml2's context and its dictionary. */
    xmlParserCtxt *context;
    hr_pool *name_pool;
    hr_known_name **names;
    size_t name_count, name_mask;
    struct hr_quick *quick; /* NULL until needed */

    /* These describe the current document. */
    const char *label;
    hr_input input;
    hr_entities entities;
    size_t depth, bytes_read, names_before;
    uint64_t events, replayed;        /* so far, and before libxml2 took over */
    const hr_place *attribute_places; /* of the tag, while the quick reader is at work */
    size_t pending;                   /* bytes read or expanded since the last event */
    hr_place mark;                    /* where the last event ended */
    hr_xml_tag tag;
    size_t tag_capacity;
    hr_xml_text text;
    char *text_buffer;
    size_t text_capacity;
    hr_text type_name;
    HR_VEC(hr_xmlns) bindings;
    bool undecodable;

    /* libxml2 is never stopped or jumped over. After a failure it gets no more input, and what it
     * still reports is ignored. */
    bool failed;
    hr_guard guard;
    hr_error error;
};

/* In a callback: runs the statement that follows, unless the parse has failed, and records what it
 * raises. The guard is begun once for the whole parse, since events are many. */
#define HR_UNLESS_FAILED(parser)                                                                   \
    if ((parser)->failed) {                                                                        \
    } else if (setjmp((parser)->guard.jump) != 0) {                                                \
        (parser)->failed = true;                                                                   \
    } else

/* A start tag as libxml2 gives it. Names and namespaces are strings of its dictionary. */
typedef struct hr_raw_tag {
    const xmlChar *local, *qualifier; /* the prefix in a literal document, else the namespace */
    const xmlChar **namespaces;       /* prefix and URI of each */
    const xmlChar **attributes; /* local name, prefix, URI, value and its end; defaults come last */
    size_t namespace_count, attribute_count, default_count;
} hr_raw_tag;

/* events.c: each takes its place from `mark`. Only hr_xml_emit_text never raises. */
void hr_xml_emit_start(hr_xml_parser *parser, const hr_raw_tag *raw);
void hr_xml_emit_end(hr_xml_parser *parser);
void hr_xml_emit_text(hr_xml_parser *parser, const char *bytes, size_t length);
void hr_xml_emit_markup(hr_xml_parser *parser, hr_node_kind kind, const char *target,
                        const char *content, size_t length);

/* quick.c */
/* Reads the input as far as it is plain, well-formed XML, and returns whether all of it is. */
bool hr_xml_read_quickly(hr_xml_parser *parser);

/* callbacks.c */
void hr_xml_set_event_callbacks(xmlSAXHandler *callbacks);

/* entities.c */
void hr_xml_set_entity_callbacks(xmlSAXHandler *callbacks);
/* Counts bytes that the document's DTD makes out of nothing, and raises past the limit. */
void hr_xml_charge(hr_xml_parser *parser, size_t bytes);

/* dtd.c */
/* The local file for a DTD or entity, or NULL if there is none that the options let be read. */
const char *hr_xml_locate(hr_xml_parser *parser, hr_pool *pool, const char *public_id,
                          const char *system_id);
/* The entity as the DTD in that file defines it, or NULL. A parser reads each file once. */
const xmlEntity *hr_xml_dtd_entity(hr_xml_parser *parser, const char *path, const xmlChar *name);
/* The path as a URI, for xmlFree; NULL when out of memory. */
xmlChar *hr_xml_path_uri(const char *path);
/* Stands in for libxml2's way to open a file, and opens nothing but local ones. */
xmlParserInputBuffer *hr_xml_open_local(const char *uri, xmlCharEncoding encoding);

/* place.c */
/* The place that follows the bytes, if they begin at `place`. */
hr_place hr_place_after(hr_place place, const char *bytes, size_t length);
/* Where the tag that libxml2 has just read begins, found by looking back. */
hr_place hr_xml_tag_start(const hr_xml_parser *parser);
/* Where libxml2 stands. */
hr_place hr_xml_here(const hr_xml_parser *parser);

/* malformed.c */
void hr_xml_on_error(void *user, hr_libxml_error *error);
/* Raises if the input could not be read or decoded to its end. */
void hr_xml_check_input(const hr_xml_parser *parser);
#define HR_XML_FAIL(parser, status, place, ...)                                                    \
    hr_raise_at(status, (parser)->label, (place).line, (place).column, __VA_ARGS__)

#endif
