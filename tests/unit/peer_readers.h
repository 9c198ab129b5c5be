/* SPDX-License-Identifier: MIT */
/* Reading a document with Hedgerow, Expat and libxml2, and comparing what they make of it. */
#ifndef HR_TESTS_PEER_READERS_H
#define HR_TESTS_PEER_READERS_H

#include "base/text.h"
#include "xml/parse/libxml.h"
#include "xml/parse/sax.h"

#include <expat.h>
#include <libxml/SAX2.h>
#include <string.h>
#include <strings.h>

/* What one reader has made of a document. */
typedef struct reading {
    hr_pool *pool;
    enum {
        WELL_FORMED,
        MALFORMED,
        NO_OPINION /* it lacks an entity, or has met a limit */
    } verdict;
    unsigned long error_line;
    const char *message;
    hr_text events;
    hr_text places; /* of the tags; libxml2 knows only where they end */
    hr_text detail; /* the other places, which only Hedgerow has */
    hr_strings attributes;
    size_t depth;
    void *parser;
} reading;

static reading *new_reading(hr_pool *pool)
{
    reading *self = HR_NEW(pool, reading);
    self->pool = self->events.pool = self->places.pool = self->detail.pool = pool;
    self->message = "";
    return self;
}

static void note_attribute(reading *self, const char *name, const char *value, size_t length)
{
    HR_PUSH(self->pool, &self->attributes,
            hr_format(self->pool, "\1%s=%.*s", name, (int)length, value));
}

static void note_start(reading *self, const char *name)
{
    hr_text_printf(&self->events, "\2%s", name);
    hr_sort(self->attributes.at, self->attributes.count, sizeof(char *), hr_compare_strings);
    HR_EACH (i, &self->attributes)
        hr_text_add(&self->events, self->attributes.at[i]);
    hr_text_char(&self->events, '\3');
    self->attributes.count = 0;
    self->depth++;
}

static void note_end(reading *self)
{
    hr_text_char(&self->events, '\4');
    self->depth--;
}

static void note_markup(reading *self, const char *target, const char *content, size_t length)
{
    if (self->depth)
        hr_text_printf(&self->events, "\5%s %.*s\6", target ? target : "", (int)length, content);
}

/* Expat counts a byte-order mark as a column. */
static void note_place(reading *self, unsigned long line, unsigned long column)
{
    hr_text_printf(&self->places, "%lu:%lu ", line, line > 1 ? column : 0);
}

/* As Expat writes names. */
static const char *joined_name(const reading *self, const char *uri, const char *local)
{
    return uri && *uri ? hr_format(self->pool, "%s\7%s", uri, local) : local;
}

static void own_text(reading *self, const hr_xml_text *text)
{
    hr_text_add(&self->events, text->bytes);
    if (text->blank != hr_is_blank(text->bytes) || text->length != strlen(text->bytes))
        hr_text_add(&self->events, "(wrongly described)");
    if (!text->blank)
        hr_text_printf(&self->detail, "%u:%u ", text->place.line, text->place.column);
}

static void own_start(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    reading *self = user;
    own_text(self, before);
    HR_EACH (i, tag) {
        const hr_xml_attribute *attribute = &tag->at[i];
        const hr_name *name = &attribute->name->name;
        note_attribute(self, joined_name(self, name->uri, name->local), attribute->value,
                       attribute->length);
        hr_text_printf(&self->detail, "%u:%u ", attribute->place.line, attribute->place.column);
    }
    note_start(self, joined_name(self, tag->name->name.uri, tag->name->name.local));
    note_place(self, tag->place.line, tag->place.column);
}

static void own_end(void *user, const hr_xml_text *before)
{
    own_text(user, before);
    note_end(user);
}

static void own_markup(void *user, const hr_xml_text *before, hr_node_kind kind, const char *target,
                       const char *content, size_t length)
{
    reading *self = user;
    if (before)
        own_text(self, before);
    if (kind == HR_NODE_CDATA)
        hr_text_append(&self->events, content, length);
    else if (before)
        note_markup(self, target, content, length);
}

/* Takes every other leaf, so that a refusal is tried too. */
static bool own_leaf(void *user, const hr_xml_text *before, const hr_xml_tag *tag, const char *text,
                     size_t length)
{
    reading *self = user;
    if (self->events.length % 2)
        return false;
    own_start(user, before, tag);
    hr_text_append(&self->events, text, length);
    note_end(self);
    return true;
}

static reading *read_with_hedgerow(hr_pool *pool, const char *bytes, size_t length, size_t piece,
                                   bool keep_markup, bool leaves)
{
    const hr_xml_handler handler = {own_start, own_end, own_markup, NULL, leaves ? own_leaf : NULL};
    reading *self = new_reading(pool);
    hr_read_options options = {.keep_markup = keep_markup, .no_catalog = true, .piece = piece};
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        hr_xml_stream_memory(hr_xml_parser_new(hr_pool_new(NULL), &options, &handler, self), "doc",
                             bytes, length);
    if (hr_guard_end(&guard) != HR_OK) {
        self->verdict = error.status == HR_ERR_SYNTAX ? MALFORMED : NO_OPINION;
        self->error_line = error.line;
        self->message = hr_strdup(pool, error.message);
    }
    return self;
}

static void expat_start(void *user, const char *name, const char **attributes)
{
    reading *self = user;
    for (int i = 0; i < XML_GetSpecifiedAttributeCount(self->parser); i += 2)
        note_attribute(self, attributes[i], attributes[i + 1], strlen(attributes[i + 1]));
    note_start(self, name);
    note_place(self, XML_GetCurrentLineNumber(self->parser),
               XML_GetCurrentColumnNumber(self->parser) + 1);
}

static void expat_end(void *user, const char *name)
{
    (void)name;
    note_end(user);
}

static void expat_text(void *user, const char *bytes, int length)
{
    hr_text_append(&((reading *)user)->events, bytes, (size_t)length);
}

static void expat_instruction(void *user, const char *target, const char *content)
{
    note_markup(user, target, content, strlen(content));
}

static void expat_comment(void *user, const char *content)
{
    expat_instruction(user, NULL, content);
}

static void expat_skipped(void *user, const char *name, int is_parameter)
{
    (void)name, (void)is_parameter;
    ((reading *)user)->verdict = NO_OPINION;
}

/* The peers need the prefix of a default attribute, which Hedgerow does not supply unasked. */
static void expat_declaration(void *user, const char *element, const char *name, const char *type,
                              const char *value, int required)
{
    (void)element, (void)type, (void)required;
    if (value && strchr(name, ':') && strncmp(name, "xmlns:", 6) != 0)
        ((reading *)user)->verdict = NO_OPINION;
}

static reading *read_with_expat(hr_pool *pool, const char *bytes, size_t length, bool keep_markup)
{
    reading *self = new_reading(pool);
    XML_Parser parser = self->parser = XML_ParserCreateNS(NULL, '\7');
    XML_SetUserData(parser, self);
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetElementHandler(parser, expat_start, expat_end);
    XML_SetCharacterDataHandler(parser, expat_text);
    XML_SetCommentHandler(parser, keep_markup ? expat_comment : NULL);
    XML_SetProcessingInstructionHandler(parser, keep_markup ? expat_instruction : NULL);
    XML_SetAttlistDeclHandler(parser, expat_declaration);
    XML_SetSkippedEntityHandler(parser, expat_skipped);
    if (XML_Parse(parser, bytes, (int)length, 1) != XML_STATUS_OK && !self->verdict) {
        /* Expat knows few encodings, and lets no byte-order mark overrule a declaration. */
        enum XML_Error code = XML_GetErrorCode(parser);
        self->verdict = code == XML_ERROR_UNKNOWN_ENCODING || code == XML_ERROR_INCORRECT_ENCODING
                            ? NO_OPINION
                            : MALFORMED;
        self->error_line = XML_GetCurrentLineNumber(parser);
        self->message = XML_ErrorString(code);
    }
    XML_ParserFree(parser);
    return self;
}

static void libxml_error(void *user, hr_libxml_error *error)
{
    reading *self = user;
    bool lacks_entity = error->code == XML_WAR_UNDECLARED_ENTITY || error->domain == XML_FROM_IO;
    bool harmless = error->level == XML_ERR_WARNING || error->domain == XML_FROM_VALID ||
                    error->domain == XML_FROM_DTD || error->code == XML_WAR_NS_URI ||
                    error->code == XML_ERR_INVALID_URI;
    if (self->verdict || (harmless && !lacks_entity))
        return;
    self->verdict = lacks_entity && error->code != XML_IO_ENCODER ? NO_OPINION : MALFORMED;
    self->error_line = (unsigned long)error->line;
    self->message = hr_strdup(self->pool, error->message ? error->message : "");
}

static void note_libxml_node(reading *self, const xmlNode *node, bool keep_markup)
{
    const char *content = node->content ? (const char *)node->content : "";
    if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
        hr_text_add(&self->events, content);
    else if (keep_markup && (node->type == XML_COMMENT_NODE || node->type == XML_PI_NODE))
        note_markup(self, node->type == XML_PI_NODE ? (const char *)node->name : NULL, content,
                    strlen(content));
    if (node->type != XML_ELEMENT_NODE)
        return;
    for (const xmlAttr *at = node->properties; at; at = at->next) {
        const char *value = at->children ? (const char *)at->children->content : "";
        const char *uri = at->ns ? (const char *)at->ns->href : NULL;
        note_attribute(self, joined_name(self, uri, (const char *)at->name), value, strlen(value));
    }
    note_start(self, joined_name(self, node->ns ? (const char *)node->ns->href : NULL,
                                 (const char *)node->name));
    for (const xmlNode *child = node->children; child; child = child->next)
        note_libxml_node(self, child, keep_markup);
    note_end(self);
}

static xmlParserInput *load_no_entity(const char *url, const char *id, xmlParserCtxt *context)
{
    (void)url, (void)id, (void)context;
    ((reading *)xmlStructuredErrorContext)->verdict = NO_OPINION;
    return NULL;
}

static bool has_lone_return(const char *bytes, size_t length)
{
    bool little = length >= 2 && (*bytes == '\xff' || !bytes[1]),
         big = length >= 2 && (*bytes == '\xfe' || !*bytes);
    const char *pair = big ? "\0\r\0\n" : little ? "\r\0\n\0" : "\r\n";
    for (size_t i = 0, unit = big || little ? 2 : 1; i + unit <= length; i += unit)
        if (memcmp(bytes + i, pair, unit) == 0 &&
            (i + 2 * unit > length || memcmp(bytes + i, pair, 2 * unit) != 0))
            return true;
    return false;
}

static reading *read_with_libxml2(hr_pool *pool, const char *bytes, size_t length, bool keep_markup)
{
    reading *self = new_reading(pool);
    xmlSetExternalEntityLoader(load_no_entity);
    hr_libxml_hooks outer = hr_libxml_enter(libxml_error, self);
    xmlDoc *document =
        xmlReadMemory(bytes, (int)length, NULL, NULL, XML_PARSE_NOENT | XML_PARSE_NONET);
    hr_libxml_leave(outer);
    /* It does not count the lines that end so. */
    if (has_lone_return(bytes, length))
        self->error_line = 0;
    if (!self->verdict && !document)
        self->verdict = MALFORMED;
    if (!self->verdict)
        note_libxml_node(self, xmlDocGetRootElement(document), keep_markup);
    xmlFreeDoc(document);
    return self;
}

static bool same_text(const hr_text *a, const hr_text *b)
{
    return strcmp(hr_text_string(a), hr_text_string(b)) == 0;
}

static bool same_reading(const reading *a, const reading *b)
{
    return strcmp(a->message, b->message) == 0 && same_text(&a->events, &b->events) &&
           same_text(&a->places, &b->places);
}

/* Where the two peers agree, Hedgerow must agree with them. Where they do not, as on names of the
 * fifth edition, it may side with either. */
static const char *compare_with_peers(const reading *own, const reading *expat,
                                      const reading *libxml)
{
    if (own->verdict == NO_OPINION || expat->verdict == NO_OPINION ||
        libxml->verdict == NO_OPINION || expat->verdict != libxml->verdict)
        return NULL;
    if (own->verdict != expat->verdict)
        return "the verdict";
    /* libxml2 puts a namespace error at the tag's end, where Expat may have met another mistake. */
    if (own->verdict == MALFORMED && strstr(libxml->message, "Namespace") &&
        strstr(expat->message, "invalid token"))
        return NULL;
    if (own->verdict == MALFORMED)
        return expat->error_line == libxml->error_line && own->error_line != expat->error_line
                   ? "the line of the error"
                   : NULL;
    if (!same_text(&own->events, &expat->events) && !same_text(&own->events, &libxml->events))
        return "the events";
    return same_text(&own->places, &expat->places) ? NULL : "the places";
}

static void describe_reading(hr_text *out, const char *reader, const reading *self)
{
    hr_text_printf(out, "%s: verdict %d, line %lu, %s\n  %.500s\n  %.200s\n", reader, self->verdict,
                   self->error_line, self->message, hr_text_string(&self->events),
                   hr_text_string(&self->places));
}

/* Hedgerow lets a byte-order mark overrule the declaration, with Expat knows UTF-16 that has
 * neither, and with libxml2 needs no space after "<!DOCTYPE". If the peers then fail on one line,
 * that is by chance. */
static bool departs_on_purpose(const char *bytes, size_t length)
{
    bool marked = length > 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0;
    if (length >= 4 && (!bytes[0] || !bytes[1]) && memcmp(bytes, "<\0?\0", 4) != 0 &&
        memcmp(bytes, "\0<\0?", 4) != 0)
        return true;
    for (size_t i = 0; i + 16 < length; i++) {
        if (memcmp(bytes + i, "<!DOCTYPE", 9) == 0 && !hr_is_blank_byte(bytes[i + 9]))
            return true;
        if (marked && memcmp(bytes + i, "encoding", 8) == 0 &&
            strncasecmp(bytes + i + 10, "utf-8", 5) != 0)
            return true;
    }
    return false;
}

/* NULL if all is well, and otherwise an account. Hedgerow reads the document whole, and again
 * `piece` bytes at a time. `well_formed` gets its verdict. */
static const char *disagreement(hr_pool *pool, const char *bytes, size_t length, size_t piece,
                                bool keep_markup, bool *well_formed)
{
    const reading *own = read_with_hedgerow(pool, bytes, length, 0, keep_markup, false);
    const reading *quick =
        read_with_hedgerow(pool, bytes, length, piece % 2 * piece, keep_markup, true);
    const reading *again = read_with_hedgerow(pool, bytes, length, piece, keep_markup, false);
    const reading *expat = read_with_expat(pool, bytes, length, keep_markup);
    const reading *libxml = read_with_libxml2(pool, bytes, length, keep_markup);
    *well_formed = own->verdict == WELL_FORMED;
    const char *what = !same_reading(own, again) || !same_text(&own->detail, &again->detail)
                           ? "what small pieces give"
                       : !same_reading(own, quick)         ? "what the short cut for leaves gives"
                       : departs_on_purpose(bytes, length) ? NULL
                                                           : compare_with_peers(own, expat, libxml);
    if (!what)
        return NULL;
    hr_text account = {.pool = pool};
    hr_text_printf(&account, "a difference in %s of:\n", what);
    for (size_t i = 0; i < length && i < 1000; i++)
        hr_text_append(&account, bytes + i, bytes[i] != '\0');
    hr_text_char(&account, '\n');
    describe_reading(&account, "Hedgerow", own);
    describe_reading(&account, hr_format(pool, "in pieces of %zu", piece), again);
    describe_reading(&account, "Expat", expat);
    describe_reading(&account, "libxml2", libxml);
    return account.bytes;
}

#endif
