/* SPDX-License-Identifier: MIT */
/* Finding and reading the DTDs that define entities. */
#include "xml/parse/parser.h"

#include <libxml/catalog.h>
#include <libxml/entities.h>
#include <libxml/globals.h>
#include <libxml/uri.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* libxml2 keeps one catalog for the process and loads it piecemeal. A look-up that meets another
 * thread's can miss an entry. */
static pthread_mutex_t catalog_lock = PTHREAD_MUTEX_INITIALIZER;

struct hr_loaded_dtd {
    const char *path;
    xmlDoc *document;
};

/* The first thing that went wrong in a DTD. */
struct dtd_trouble {
    char message[512];
};

static bool is_remote(const char *uri)
{
    return strstr(uri, "://") && strncasecmp(uri, "file:", 5) != 0;
}

xmlParserInputBuffer *hr_xml_open_local(const char *uri, xmlCharEncoding encoding)
{
    return uri && !is_remote(uri) ? __xmlParserInputBufferCreateFilename(uri, encoding) : NULL;
}

xmlChar *hr_xml_path_uri(const char *path)
{
    return xmlURIEscapeStr((const xmlChar *)path, (const xmlChar *)"/");
}

static void free_libxml_string(void *string)
{
    xmlFree(string);
}

static void *keep_string(hr_pool *pool, void *string)
{
    if (string)
        hr_pool_defer(pool, free_libxml_string, string);
    return string;
}

static const char *unescape_uri(hr_pool *pool, const char *uri)
{
    const char *text = keep_string(pool, xmlURIUnescapeString(uri, 0, NULL));
    return text ? text : "";
}

/* The regular file that the URI names, relative to the file `base`; or NULL. */
static const char *local_file(hr_pool *pool, const char *uri, const char *base)
{
    if (is_remote(uri))
        return NULL;
    if (strncasecmp(uri, "file://localhost/", 17) == 0)
        uri += 16;
    else if (strncasecmp(uri, "file:", 5) == 0)
        uri += strncmp(uri + 5, "//", 2) == 0 ? 7 : 5;
    const char *path = unescape_uri(pool, uri), *slash = strrchr(base, '/');
    if (*path != '/' && slash)
        path = hr_format(pool, "%.*s/%s", (int)(slash - base), base, path);
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode) ? path : NULL;
}

static void on_dtd_error(void *user, hr_libxml_error *error)
{
    struct dtd_trouble *trouble = user;
    if (*trouble->message || !error->message ||
        (error->level != XML_ERR_FATAL && error->domain != XML_FROM_IO))
        return;
    int length = (int)strcspn(error->message, "\n");
    if (error->file)
        snprintf(trouble->message, sizeof trouble->message, "%s:%d: %.*s", error->file, error->line,
                 length, error->message);
    else
        snprintf(trouble->message, sizeof trouble->message, "%.*s", length, error->message);
}

static const char *from_catalog(hr_xml_parser *parser, hr_pool *pool, const char *public_id,
                                const char *system_id)
{
    /* A catalog can map a whole prefix to a folder, which ".." would lead out of. */
    if (strstr(unescape_uri(pool, system_id), ".."))
        system_id = NULL;
    if (!public_id && !system_id)
        return NULL;
    struct dtd_trouble ignored = {""};
    xmlSetStructuredErrorFunc(&ignored, on_dtd_error);
    pthread_mutex_lock(&catalog_lock);
    xmlChar *uri = xmlCatalogResolve((const xmlChar *)public_id, (const xmlChar *)system_id);
    pthread_mutex_unlock(&catalog_lock);
    xmlSetStructuredErrorFunc(parser, hr_xml_on_error);
    return uri ? local_file(pool, keep_string(pool, uri), "") : NULL;
}

const char *hr_xml_locate(hr_xml_parser *parser, hr_pool *pool, const char *public_id,
                          const char *system_id)
{
    const char *path =
        parser->options.load_external ? local_file(pool, system_id, parser->label) : NULL;
    return path || parser->options.no_catalog ? path
                                              : from_catalog(parser, pool, public_id, system_id);
}

static void free_dtd(void *document)
{
    xmlFreeDoc(document);
}

/* libxml2's own limits on entities apply here. */
static xmlDoc *load_dtd(hr_xml_parser *parser, const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        hr_raise_errno(path, "open");
    const char *uri = keep_string(parser->pool, hr_xml_path_uri(path));
    const char *text = uri ? hr_format(parser->pool, "<!DOCTYPE d SYSTEM \"%s\"><d/>", uri) : NULL;
    xmlParserCtxt *context = text ? xmlNewParserCtxt() : NULL;
    if (!context)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    context->sax->elementDecl = NULL;
    context->sax->attributeDecl = NULL;
    context->sax->comment = NULL;
    struct dtd_trouble trouble = {""};
    xmlSetStructuredErrorFunc(&trouble, on_dtd_error);
    pthread_mutex_lock(&catalog_lock);
    xmlDoc *document = xmlCtxtReadMemory(context, text, (int)strlen(text), NULL, NULL,
                                         XML_PARSE_DTDLOAD | XML_PARSE_NONET);
    pthread_mutex_unlock(&catalog_lock);
    xmlSetStructuredErrorFunc(parser, hr_xml_on_error);
    xmlFreeParserCtxt(context);
    hr_pool_defer(parser->pool, free_dtd, document);
    if (!document || !document->extSubset)
        HR_XML_FAIL(parser, HR_ERR_IO, hr_xml_here(parser), "cannot read the entities of %s: %s",
                    path, *trouble.message ? trouble.message : "it is not a DTD");
    return document;
}

const xmlEntity *hr_xml_dtd_entity(hr_xml_parser *parser, const char *path, const xmlChar *name)
{
    HR_EACH (i, &parser->dtds)
        if (strcmp(parser->dtds.at[i].path, path) == 0)
            return xmlGetDocEntity(parser->dtds.at[i].document, name);
    struct hr_loaded_dtd dtd = {hr_strdup(parser->pool, path), load_dtd(parser, path)};
    HR_PUSH(parser->pool, &parser->dtds, dtd);
    return xmlGetDocEntity(dtd.document, name);
}
