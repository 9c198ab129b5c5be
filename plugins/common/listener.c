/* SPDX-License-Identifier: MIT */
#include "listener.h"

#include <libxml/catalog.h>
#include <libxml/globals.h>
#include <libxml/uri.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* libxml2 2.15 deprecates the only ways that 2.9 has of reading an input buffer. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"

#if LIBXML_VERSION >= 21200
typedef const xmlError reported_error;
#else
typedef xmlError reported_error;
#endif

/* The hook for opening files takes no argument of ours. NULL between calls into the plugin. */
static _Thread_local listener *current;

/* In libxml2 2.9 every name is a URI, in which a space or a percent sign is not itself. In later
 * versions one without a scheme is a plain path. */
static bool names_are_uris(void)
{
    xmlChar *resolved = xmlBuildURI(BAD_CAST "a%20b", BAD_CAST "c");
    bool escaped = !resolved || xmlStrchr(resolved, '%');
    xmlFree(resolved);
    return escaped;
}

char *libxml_name_of(const char *path)
{
    return (char *)(names_are_uris() ? xmlURIEscapeStr(BAD_CAST path, BAD_CAST "/")
                                     : xmlStrdup(BAD_CAST path));
}

char *libxml_path_of(const char *name)
{
    return strstr(name, "://") || names_are_uris() ? xmlURIUnescapeString(name, 0, NULL)
                                                   : (char *)xmlStrdup(BAD_CAST name);
}

static void keep_first(char *message, const char *uri, long line, const char *cause)
{
    if (message[0])
        return;
    char *path = uri ? libxml_path_of(uri) : NULL;
    if (path && line > 0)
        snprintf(message, MESSAGE_BYTES, "%.900s:%ld: %.1100s", path, line, cause);
    else
        snprintf(message, MESSAGE_BYTES, "%.900s%s%.1100s", path ? path : "", path ? ": " : "",
                 cause);
    xmlFree(path);
    for (char *end = message; (end = strchr(end, '\n'));)
        *end = end[1] ? ' ' : '\0';
}

void listener_object(const char *uri, long line, const char *format, ...)
{
    char cause[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    keep_first(current->objection, uri, line, cause);
}

static bool is_remote(const char *uri)
{
    return strstr(uri, "://") && strncasecmp(uri, "file:", 5) != 0;
}

static void note_missing(listener *self, const reported_error *error)
{
    const char *uri = error->str1 ? error->str1 : "a file";
    char *path = libxml_path_of(uri);
    char cause[MESSAGE_BYTES];
    if (is_remote(uri))
        snprintf(cause, sizeof cause,
                 "needs %s, and Hedgerow never uses the network; save a copy, and refer to that "
                 "or list it in an XML catalog named by XML_CATALOG_FILES",
                 uri);
    else
        snprintf(cause, sizeof cause, "needs %s, which cannot be read", path ? path : uri);
    xmlFree(path);
    keep_first(self->missing, error->file, error->line, cause);
    const char *suffix = strrchr(uri, '.');
    self->missing_count++;
    self->missing_entity_sets += suffix && strcmp(suffix, ".ent") == 0;
}

/* Told at once, since it may be why the schema then fails to compile. */
static void tell_of_skipping(listener *self, const reported_error *error)
{
    char message[MESSAGE_BYTES] = "";
    if (!self->host || ++self->skipped_count > MOST_SKIPS_TOLD + 1)
        return;
    keep_first(message, error->file, error->line,
               self->skipped_count > MOST_SKIPS_TOLD ? "further imports are skipped as well"
                                                     : error->message);
    self->host->warn(self->host->self, message);
}

static void hear_error(void *data, reported_error *error)
{
    listener *self = data;
    /* RELAX NG's validity errors have codes of their own, and one equals this. None is fatal. */
    bool invalid = error->domain == XML_FROM_RELAXNGV && error->level != XML_ERR_FATAL;
    self->out_of_memory |= error->code == XML_ERR_NO_MEMORY && !invalid;
    if (self->deaf || !error->message)
        return;
    /* Later versions tell of every file that the hook did not open as one that does not exist. */
    if (error->code == XML_IO_LOAD_ERROR || error->code == XML_IO_NETWORK_ATTEMPT ||
        (LIBXML_VERSION >= 21300 && error->code == XML_IO_ENOENT))
        note_missing(self, error);
    else if (error->level >= XML_ERR_ERROR && error->domain != XML_FROM_IO)
        keep_first(self->error, error->file, error->line, error->message);
    else if (error->code == XML_SCHEMAP_WARN_SKIP_SCHEMA)
        tell_of_skipping(self, error);
    else if (error->code == XML_WAR_UNDECLARED_ENTITY)
        keep_first(self->warning, error->file, error->line, error->message);
}

static void ignore_message(void *data, const char *format, ...)
{
    (void)data;
    (void)format;
}

/* libxml2 reads a catalog once for the process, so it must stay out of an instance's fingerprint.
 * The files that it leads to are in there. */
static bool is_catalog(const char *text)
{
    return strstr(text, "<catalog") && strstr(text, (const char *)XML_CATALOGS_NAMESPACE);
}

/* Whether the bytes have the ASCII text, perhaps as UTF-16. */
static bool mentions(const char *bytes, size_t length, const char *text)
{
    for (const char *at = bytes, *end = bytes + length;
         (at = memchr(at, *text, (size_t)(end - at))); at++) {
        size_t step = at + 1 < end && !at[1] ? 2 : 1, same = 1;
        while (text[same] && same * step < (size_t)(end - at) && at[same * step] == text[same])
            same++;
        if (!text[same])
            return true;
    }
    return false;
}

static bool embeds_rules(const char *bytes, size_t length)
{
    return (mentions(bytes, length, "purl.oclc.org/dsdl/schematron") ||
            mentions(bytes, length, "www.ascc.net/xml/schematron")) &&
           mentions(bytes, length, "context=");
}

static bool take_fingerprint(listener *self, const char *uri)
{
    xmlParserInputBuffer *input = self->outer_open(uri, XML_CHAR_ENCODING_NONE);
    if (!input)
        return false;
    const size_t limit = (size_t)MAX_SCHEMA_MEGABYTES << 20;
    while (xmlBufUse(input->buffer) <= limit && xmlParserInputBufferGrow(input, 1 << 16) > 0)
        continue;
    size_t length = xmlBufUse(input->buffer);
    const char *bytes = (const char *)xmlBufContent(input->buffer);
    if (length > limit)
        listener_object(uri, 0, "a schema file may have at most %d MB", MAX_SCHEMA_MEGABYTES);
    else if (bytes && !is_catalog(bytes))
        self->host->fingerprint(self->host->self, bytes, length);
    if (bytes && embeds_rules(bytes, length))
        keep_first(self->embedding, uri, 0, "it holds Schematron rules");
    xmlFreeParserInputBuffer(input);
    return length <= limit;
}

/* Every file that libxml2 opens comes through here after the catalogs had their say, and so do the
 * catalogs themselves. Unlike an entity loader, the hook is not shared with other threads. */
static xmlParserInputBuffer *open_local_file(const char *uri, xmlCharEncoding encoding)
{
    listener *self = current;
    if (is_remote(uri) || strcmp(uri, "-") == 0 || (self->host && !take_fingerprint(self, uri)))
        return NULL;
    xmlParserInputBuffer *input = self->outer_open(uri, encoding);
    /* libxml2 2.9 loses its place in a DTD that starts with UTF-8's byte-order mark. */
    if (input && encoding == XML_CHAR_ENCODING_NONE && xmlParserInputBufferGrow(input, 4) >= 3 &&
        memcmp(xmlBufContent(input->buffer), "\xef\xbb\xbf", 3) == 0)
        xmlBufShrink(input->buffer, 3);
    return input;
}

void listener_start(listener *self)
{
    self->embedding[0] = self->error[0] = self->objection[0] = self->warning[0] = self->missing[0] =
        '\0';
    self->missing_count = self->missing_entity_sets = self->skipped_count = 0;
    self->out_of_memory = false;
    self->outer = current;
    current = self;
    self->outer_structured = xmlStructuredError;
    self->outer_structured_data = xmlStructuredErrorContext;
    self->outer_generic = xmlGenericError;
    self->outer_generic_data = xmlGenericErrorContext;
    xmlSetStructuredErrorFunc(self, hear_error);
    xmlSetGenericErrorFunc(NULL, ignore_message);
    self->outer_open = self->outer ? self->outer->outer_open
                                   : xmlParserInputBufferCreateFilenameDefault(open_local_file);
}

void listener_stop(listener *self)
{
    if (!self->outer)
        xmlParserInputBufferCreateFilenameDefault(self->outer_open);
    xmlSetGenericErrorFunc(self->outer_generic_data, self->outer_generic);
    xmlSetStructuredErrorFunc(self->outer_structured_data, self->outer_structured);
    current = self->outer;
}
