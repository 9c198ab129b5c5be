/* SPDX-License-Identifier: MIT */
/* A document as a stream of events. Everything that Hedgerow reads as XML comes through here, so
 * encodings, entities and limits are treated alike everywhere. Strings are UTF-8. */
#ifndef HR_XML_PARSE_SAX_H
#define HR_XML_PARSE_SAX_H

#include "base/error.h"
#include "xml/tree.h"

/* The limits of docs/limits.md. */
#define HR_MAX_DEPTH 10000
#define HR_MAX_VALUE_SIZE ((size_t)16 << 20)
#define HR_MAX_ATTRIBUTES 5000
#define HR_MAX_NAMESPACES 1000
#define HR_MAX_NAMES 100000
#define HR_MAX_NESTING 256
#define HR_ENTITY_ALLOWANCE ((size_t)8 << 20)
#define HR_ENTITY_FACTOR 20

/* A text that is longer is offered to the handler in pieces. */
#define HR_LONG_TEXT ((size_t)1 << 20)

typedef struct hr_read_options {
    bool literal_names;       /* make a literal document: see hr_name */
    bool keep_markup;         /* comments, PIs and CDATA sections stay apart from the text */
    const char *entities_dtd; /* a local DTD that defines entities, or NULL */
    bool no_catalog;          /* do not look for the document's DTD in the XML catalog */
    bool load_external;       /* read the local DTDs and external entities that a document names */
    bool xinclude;            /* carry out inclusions of local files */
    size_t piece;             /* for tests: take the input so many bytes at a time */
} hr_read_options;

/* Both count from 1. What an internal entity holds has the place of the reference. In a document of
 * several files, lines are numbered as they are read: see hr_xml_locate_place. */
typedef struct hr_place {
    uint32_t line, column;
} hr_place;

/* Within a document, a name keeps its address. `data` is the handler's: NULL at first, and perhaps
 * as the handler left it in an earlier document of the same parser. */
typedef struct hr_xml_name {
    hr_name name;
    void *data;
} hr_xml_name;

typedef struct hr_xml_attribute {
    hr_xml_name *name;
    const char *value; /* does not end in a NUL */
    size_t length;
    hr_place place; /* of its name; for a default, the tag's */
} hr_xml_attribute;

typedef struct hr_xml_tag {
    hr_xml_name *name;
    hr_xml_attribute *at; /* the attributes; with `load_external`, a DTD's defaults too */
    size_t count;
    hr_place place; /* of the "<" */
} hr_xml_tag;

/* All the text since the last tag. */
typedef struct hr_xml_text {
    const char *bytes; /* ends in a NUL */
    size_t length;
    bool blank;
    bool cut;       /* there was more than HR_MAX_VALUE_SIZE, and this is its beginning */
    bool continued; /* this is its end, and `long_text` has taken the rest */
    hr_place place; /* of the first character that is not blank, if there is one */
} hr_xml_text;

/* The functions may raise, which ends the parse. Their arguments last until they return. */
typedef struct hr_xml_handler {
    void (*start)(void *user, const hr_xml_text *before, const hr_xml_tag *tag);
    void (*end)(void *user, const hr_xml_text *before);
    /* Optional: a comment, PI or CDATA section inside the root. `target` is a PI's. Only with
     * `keep_markup` does it end the text, and otherwise `before` is NULL, and a section's content
     * comes only as text. */
    void (*markup)(void *user, const hr_xml_text *before, hr_node_kind kind, const char *target,
                   const char *content, size_t length);
    /* Optional: the next piece of a long text, in whole characters. Returns whether it takes it. If
     * it does not take the first, the text is kept as far as the limit allows. */
    bool (*long_text)(void *user, const hr_xml_text *piece);
    /* Optional: a short cut for an element that is empty, or holds only a line of ASCII that begins
     * with no blank and does not end in a NUL. Returns false to get the usual events instead. */
    bool (*leaf)(void *user, const hr_xml_text *before, const hr_xml_tag *tag, const char *text,
                 size_t length);
} hr_xml_handler;

typedef struct hr_xml_parser hr_xml_parser;

/* A parser for any number of documents, for one thread at a time. `options` may be NULL. */
hr_xml_parser *hr_xml_parser_new(hr_pool *pool, const hr_read_options *options,
                                 const hr_xml_handler *handler, void *user);
/* Each raises, with file and place, HR_ERR_SYNTAX if the document is not well-formed, HR_ERR_IO if
 * it or an entity cannot be read, or HR_ERR_LIMIT. A file may be compressed, or "-". */
void hr_xml_stream_file(hr_xml_parser *parser, const char *path);
void hr_xml_stream_memory(hr_xml_parser *parser, const char *label, const char *bytes,
                          size_t length);

/* For handlers: where the current tag or other markup begins. */
hr_place hr_xml_place(const hr_xml_parser *parser);
/* For handlers: the prefixes that the open elements declare. It lasts as long as the parser. */
hr_prefix_scope hr_xml_scope(const hr_xml_parser *parser);
/* For handlers: a prefix, not the empty one, that stands for the namespace here; or NULL. */
const char *hr_xml_prefix_of(const hr_xml_parser *parser, const char *uri);
/* Returns the label of the file that has the place, and makes the line that file's own. It serves
 * until the next document. */
const char *hr_xml_locate_place(const hr_xml_parser *parser, hr_place *place);
/* For handlers: raises HR_ERR_LIMIT if the text is cut. */
void hr_xml_need_whole(const hr_xml_parser *parser, const hr_xml_text *text);

#endif
