/* SPDX-License-Identifier: MIT */
/* The inside of hr_xml_parser, for the files that implement sax.h.
 *
 * libxml2's bare parse takes half as long as its whole validation, so a checker on top of it could
 * never be more than twice as fast. Hence this reader of XML 1.0 (fifth edition) with namespaces.
 * libxml2 reads the DTDs (doctype.h), and tests hold the reader to its verdicts and Expat's.
 *
 * The reader works in a window of clean text (decode.h), after which a NUL stops every scan. Its
 * functions take a position in the window and return the next. Lines are counted as they are
 * passed, so a position has a place only until the next line end is passed. */
#ifndef HR_XML_PARSE_PARSER_H
#define HR_XML_PARSE_PARSER_H

#include "base/map.h"
#include "base/text.h"
#include "xml/parse/decode.h"
#include "xml/parse/sax.h"

/* Zeros after a window, so that a block can be read at any position. */
#define HR_WINDOW_PADDING 32

/* Room that grows in place, where a pool would keep every smaller size too. */
typedef struct hr_xml_buffer {
    char *bytes;
    size_t capacity;
} hr_xml_buffer;

/* A document or an external entity that is being read. */
typedef struct hr_xml_file {
    const char *label;
    hr_decoder decoder;
    hr_xml_buffer window;
    bool is_repeat; /* the document has used it before, so it earns no allowance for entities */
} hr_xml_file;

/* The text that is being read: a file's, or an internal entity's. */
typedef struct hr_xml_source {
    char *end;
    const char *last_open; /* a tag that begins before this "<" ends before it, or is malformed */
    bool ended;            /* nothing comes after `end` */
    bool is_document;
    uint32_t line;
    uintptr_t column_zero; /* a position minus this is its column */
    size_t floor;          /* how many elements were open when it began */
    hr_xml_file *file;     /* in an internal entity, the one around it */
    const char *entity;    /* the name of the internal entity; NULL in a file */
    hr_place reference;    /* where that is used */
} hr_xml_source;

/* A name as it is written, or a namespace. Equal ones have one address. */
typedef struct hr_written_name {
    struct hr_written_name *next; /* in its bucket */
    uint32_t length, hash;
    uint32_t unused_bits; /* those of its first block that lie past its end */
    /* What came after it last time, which is likely to come again. Each is a simple name. */
    struct hr_written_name *next_attribute, *first_child, *next_sibling;
    uint32_t extra_bytes;      /* those that begin no character */
    bool is_simple;            /* a qualified name in ASCII */
    uint32_t position;         /* among the attributes of the last tag that a DTD has changed */
    uint64_t tag;              /* the last one that had an attribute of this name */
    uint64_t id_in;            /* the last one in which the DTD made such an attribute an ID */
    uint64_t unlisted;         /* the last `lists` that had nothing for such an element */
    hr_xml_name *as_attribute; /* once known, if that depends on no declaration */
    /* The expanded name holds while `scope` is bound to `expanded_in`. */
    const struct hr_written_name *scope, *expanded_in;
    struct hr_known_name *expanded;
    struct hr_written_name *prefix, *local; /* NULL unless it is a qualified name */
    const struct hr_written_name *bound;    /* as a prefix: its namespace, or NULL */
    char bytes[];                           /* with NULs to the end of a block */
} hr_written_name;

typedef struct hr_written_names {
    hr_written_name **buckets;
    size_t count, mask;
} hr_written_names;

typedef struct hr_known_name {
    hr_xml_name public;
    uint64_t tag; /* the last one that had an attribute of this name */
    bool is_xsi_type;
    struct hr_known_name *next; /* with the same key */
} hr_known_name;

/* What is kept from one document to the next, unless it has grown large. */
typedef struct hr_xml_names {
    hr_pool *pool;
    uint64_t seed;
    hr_written_names written, uris;
    hr_map known;
    size_t bytes;
    size_t written_before, known_before; /* the current document */
    hr_written_name *no_prefix;          /* is bound to the default namespace */
    hr_written_name *no_uri;             /* is bound to itself, as the scope of literal names */
    hr_written_name *xmlns;
    hr_written_name *root; /* the likely first name of a document or an entity */
} hr_xml_names;

typedef struct hr_xmlns {
    hr_written_name *prefix;
    const hr_written_name *outer; /* what it was bound to before */
} hr_xmlns;

typedef struct hr_open_tag {
    hr_written_name *name;
    uint32_t line;
    uint32_t bindings; /* how many there were before it */
} hr_open_tag;

/* Text that has come in several pieces. */
typedef struct hr_text_run {
    hr_xml_text text;
    hr_xml_buffer buffer;
    bool used;
    bool declined; /* by the handler's `long_text` */
    const hr_xml_handler *handler;
    void *user;
} hr_text_run;

/* From `first` on, the lines of places are those of this file from `line` on. */
typedef struct hr_line_span {
    uint32_t first, line;
    const char *label;
} hr_line_span;

struct hr_xml_parser {
    hr_xml_source source;
    hr_place mark; /* where the current markup begins */
    hr_xml_handler handler;
    void *user;
    hr_xml_names names;
    HR_VEC(hr_open_tag) open;
    HR_VEC(hr_xmlns) bindings;
    size_t hidden_bindings; /* those of the documents that include this one */
    hr_text_run run;

    /* The current start tag. */
    hr_xml_tag tag;
    hr_written_name **written; /* its attributes' names */
    size_t tag_capacity;
    size_t repeat;        /* the first attribute whose name an earlier one has, or 0 */
    uint64_t tags;        /* so far */
    hr_xml_buffer values; /* those that had to be rewritten, one after another */
    size_t values_length;
    hr_pool *tag_pool;

    hr_pool *pool;
    hr_read_options options;
    hr_xml_file main;
    struct hr_dtd_cache *dtds;    /* NULL until needed */
    struct hr_xinclude *xinclude; /* NULL without the option */

    /* These describe the current document. */
    hr_pool *document_pool;
    const char *document_label; /* which within an inclusion is not the main one */
    struct hr_doctype *doctype; /* NULL until it needs one */
    uint64_t lists; /* stands for its attribute lists, and for no others; 0 if it has none */
    size_t bytes_read, expanded;
    size_t nesting; /* of sources */
    hr_map files;   /* the labels of the others that it has used */
    HR_VEC(hr_line_span) spans;
    uint32_t last_line; /* of the sources that have been left or put aside */
};

/* What to go back to after an entity or an included file. */
typedef struct hr_nesting {
    hr_xml_source outer;
    hr_pool *pool; /* a file's */
    size_t spans;
} hr_nesting;

/* source.c */
/* Makes room for `size` bytes, and keeps those that are there. */
void hr_xml_reserve(hr_xml_buffer *buffer, size_t size);
/* Starts on a file whose input is open. `encoding` is as for hr_decoder_begin. */
char *hr_xml_begin_file(hr_xml_parser *parser, hr_xml_file *file, const char *encoding);
/* Adds to the window or marks it as ended, and drops what lies before `keep`, which moves. */
char *hr_xml_refill(hr_xml_parser *parser, char *keep);
/* Refills until `count` bytes from `at` on are in the window, unless the source ends first. */
char *hr_xml_look_ahead(hr_xml_parser *parser, char *at, size_t count);
/* The same for the whole tag that begins at `at`. */
char *hr_xml_need_tag(hr_xml_parser *parser, char *at);
/* Raises if that is too much for one piece of markup. */
void hr_xml_limit_markup(const hr_xml_parser *parser, size_t length);
/* Each puts the source aside for another, until hr_xml_leave. An entity's text has the padding. */
char *hr_xml_enter_file(hr_xml_parser *parser, hr_nesting *nesting, const char *path,
                        const char *encoding);
char *hr_xml_enter_text(hr_xml_parser *parser, hr_nesting *nesting, const char *entity, char *text,
                        size_t length);
void hr_xml_leave(hr_xml_parser *parser, const hr_nesting *nesting);
/* Counts bytes that the document makes out of nothing, and raises past the limit. */
void hr_xml_charge(hr_xml_parser *parser, size_t bytes);

/* malformed.c */
_Noreturn void hr_xml_fail(const hr_xml_parser *parser, hr_status status, hr_place place,
                           const char *format, ...) HR_PRINTF(4, 5);
#define HR_MALFORMED(parser, place, ...)                                                           \
    hr_xml_fail(parser, HR_ERR_SYNTAX, place, "not well-formed: " __VA_ARGS__)
/* Raises that `what` was expected at the position. */
_Noreturn void hr_xml_expected(const hr_xml_parser *parser, const char *at, const char *what);
/* Raises if the trouble is with the name of the encoding. */
void hr_xml_check_encoding(const hr_xml_parser *parser, hr_decoding_trouble trouble,
                           hr_place place);
/* If `at` is the source's end, raises unless the whole file could be read and decoded. */
void hr_xml_check_end(const hr_xml_parser *parser, const char *at);

/* text.c */
/* Passes text up to one of the three bytes or the window's end. */
char *hr_xml_scan(hr_xml_source *source, char *at, char a, char b, char c);
/* The same, and adds it to the run. */
char *hr_xml_scan_text(hr_xml_parser *parser, hr_text_run *run, char *at, char a, char b, char c);
void hr_text_run_add(hr_text_run *run, const hr_xml_text *piece);
void hr_text_run_restart(hr_text_run *run);

/* names.c */
/* Before each document. */
void hr_xml_names_begin(hr_xml_parser *parser);
/* The end of the XML name at `at`, which is `at` if none begins there. */
const char *hr_xml_name_end(const char *at);
/* The bytes must be a name. */
hr_written_name *hr_xml_written_name(hr_xml_parser *parser, const char *bytes, size_t length);
hr_written_name *hr_xml_written_uri(hr_xml_parser *parser, const char *bytes, size_t length);
/* Passes a name, or raises that `what` was expected. */
char *hr_xml_pass_name(hr_xml_parser *parser, char *at, const char *what, hr_written_name **name);
hr_known_name *hr_xml_known_name(hr_xml_parser *parser, const hr_written_name *uri,
                                 const hr_written_name *local);

/* namespaces.c */
/* Raises unless the name is a qualified one, or the document literal. */
void hr_xml_need_qualified(const hr_xml_parser *parser, const hr_written_name *name,
                           hr_place place);
/* Works out `expanded` for an element, or an attribute with a prefix, at that place. */
void hr_xml_expand_name(hr_xml_parser *parser, hr_written_name *name, hr_place place);
/* Completes a tag that has more than plain attributes with plain values. */
void hr_xml_complete_tag(hr_xml_parser *parser, hr_written_name *element);
/* Undoes declarations until `count` are left. */
void hr_xml_unbind(hr_xml_parser *parser, size_t count);
/* Declares that every prefix is unbound, for an included document. */
void hr_xml_hide_bindings(hr_xml_parser *parser);

/* content.c */
/* Reads a document's root element from its "<", or all of an entity. */
char *hr_xml_content(hr_xml_parser *parser, char *at);
/* Makes room for one more attribute. */
void hr_xml_grow_tag(hr_xml_parser *parser);

/* references.c */
/* Passes a reference in content, with all the events of its entity. */
char *hr_xml_reference(hr_xml_parser *parser, char *at);
/* Passes an attribute's value up to its closing quote, and appends it to `values`. */
char *hr_xml_rewrite_value(hr_xml_parser *parser, char *at, char quote);

/* markup.c */
/* Passes a comment, processing instruction or CDATA section from its "<". */
char *hr_xml_markup(hr_xml_parser *parser, char *at, bool in_content);

/* prolog.c */
/* Passes the XML declaration, or an external entity's text declaration, if there is one. */
char *hr_xml_declaration(hr_xml_parser *parser, char *at, bool *standalone);
/* Reads a whole document from the start of its source. */
void hr_xml_document(hr_xml_parser *parser, char *at);

/* xinclude.c */
/* Puts the processing of inclusions between the parser and its handler. */
void hr_xinclude_install(hr_xml_parser *parser);
/* Before each document. */
void hr_xinclude_begin(hr_xml_parser *parser);

#endif
