/* SPDX-License-Identifier: MIT */
/* Finding and reading DTD files. */
#include "xml/parse/doctype.h"
#include "xml/parse/libxml.h"

#include <libxml/catalog.h>
#include <libxml/uri.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DTDS_WORTH_KEEPING 32

/* libxml2 keeps one catalog for the process and loads it piecemeal. A look-up that meets another
 * thread's can miss an entry. */
static pthread_mutex_t catalog_lock = PTHREAD_MUTEX_INITIALIZER;

struct hr_loaded_dtd {
    const char *path, *before;
    hr_dtd declarations;
};

struct hr_dtd_cache {
    hr_pool *pool;
    HR_VEC(const struct hr_loaded_dtd *) loaded;
};

struct dtd_reading {
    hr_dtd *declarations;
    char message[512]; /* the first thing that went wrong */
    bool out_of_memory;
};

/* The rest of the URI if it begins with the small letters and signs of `start`, in either case. */
static const char *after_uri_start(const char *uri, const char *start)
{
    for (; *start; uri++, start++)
        if ((*uri >= 'A' && *uri <= 'Z' ? *uri | 0x20 : *uri) != *start)
            return NULL;
    return uri;
}

static bool is_remote(const char *uri)
{
    return strstr(uri, "://") && !after_uri_start(uri, "file:");
}

static xmlParserInputBuffer *open_local_uri(const char *uri, xmlCharEncoding encoding)
{
    return uri && !is_remote(uri) ? __xmlParserInputBufferCreateFilename(uri, encoding) : NULL;
}

hr_libxml_hooks hr_libxml_enter(xmlStructuredErrorFunc on_error, void *user)
{
    hr_libxml_hooks outer = {xmlStructuredError, xmlStructuredErrorContext,
                             xmlParserInputBufferCreateFilenameDefault(open_local_uri)};
    xmlSetStructuredErrorFunc(user, on_error);
    return outer;
}

void hr_libxml_leave(hr_libxml_hooks outer)
{
    xmlParserInputBufferCreateFilenameDefault(outer.open);
    xmlSetStructuredErrorFunc(outer.user, outer.on_error);
}

void hr_libxml_free_document(void *pointer)
{
    xmlFreeDoc(*(xmlDoc **)pointer);
}

static void free_libxml_string(void *string)
{
    xmlFree(string);
}

static const char *keep_string(hr_pool *pool, void *string)
{
    if (string)
        hr_pool_defer(pool, free_libxml_string, string);
    return string ? string : "";
}

const char *hr_xml_resolve_path(hr_pool *pool, const char *uri, const char *base)
{
    static const char *const starts[] = {"file://localhost", "file://", "file:", ""};
    if (is_remote(uri))
        return NULL;
    const char *rest = NULL;
    for (size_t i = 0; !rest; i++)
        rest = after_uri_start(uri, starts[i]);
    const char *path = keep_string(pool, xmlURIUnescapeString(rest, 0, NULL));
    const char *slash = strrchr(base, '/');
    int folder = *path != '/' && slash ? (int)(slash + 1 - base) : 0;
    /* As in any URI, ".." takes back a name, whether or not there is such a folder. */
    char *joined = hr_format(pool, "%.*s%s", folder, base, path);
    xmlNormalizeURIPath(joined);
    return joined;
}

static const char *regular_file(const char *path)
{
    struct stat about;
    return path && stat(path, &about) == 0 && S_ISREG(about.st_mode) ? path : NULL;
}

static void on_dtd_error(void *user, hr_libxml_error *error)
{
    struct dtd_reading *reading = user;
    if (*reading->message || !error->message ||
        (error->level != XML_ERR_FATAL && error->domain != XML_FROM_IO))
        return;
    int length = (int)strcspn(error->message, "\n");
    if (error->file)
        snprintf(reading->message, sizeof reading->message, "%s:%d: %.*s", error->file, error->line,
                 length, error->message);
    else
        snprintf(reading->message, sizeof reading->message, "%.*s", length, error->message);
}

static const char *from_catalog(hr_pool *pool, const char *public_id, const char *system_id)
{
    /* A catalog can map a whole prefix to a folder, which ".." would lead out of. */
    if (strstr(keep_string(pool, xmlURIUnescapeString(system_id, 0, NULL)), ".."))
        system_id = NULL;
    if (!public_id && !system_id)
        return NULL;
    hr_libxml_hooks outer = hr_libxml_enter(on_dtd_error, &(struct dtd_reading){0});
    pthread_mutex_lock(&catalog_lock);
    xmlChar *uri = xmlCatalogResolve((const xmlChar *)public_id, (const xmlChar *)system_id);
    pthread_mutex_unlock(&catalog_lock);
    hr_libxml_leave(outer);
    return uri ? regular_file(hr_xml_resolve_path(pool, keep_string(pool, uri), "")) : NULL;
}

const char *hr_xml_locate(hr_xml_parser *parser, const char *public_id, const char *system_id)
{
    const hr_doctype *doctype = parser->doctype;
    const char *path =
        parser->options.load_external
            ? regular_file(hr_xml_resolve_path(doctype->pool, system_id, doctype->label))
            : NULL;
    return path || parser->options.no_catalog ? path
                                              : from_catalog(doctype->pool, public_id, system_id);
}

/* Only in a "file:" URI does every version of libxml2 undo escapes. */
const char *hr_xml_file_uri(hr_pool *pool, const char *path)
{
    char folder[4096];
    if (*path != '/' && !getcwd(folder, sizeof folder))
        hr_raise_errno(path, "find");
    path = *path == '/' ? path : hr_format(pool, "%s/%s", folder, path);
    return hr_format(
        pool, "file://%s",
        keep_string(pool, xmlURIEscapeStr((const xmlChar *)path, (const xmlChar *)"/")));
}

static void on_dtd_attribute(void *user, const xmlChar *element, const xmlChar *name, int type,
                             int presence, const xmlChar *value, xmlEnumeration *words)
{
    (void)presence;
    xmlFreeEnumeration(words);
    struct dtd_reading *reading = ((xmlParserCtxt *)user)->_private;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        hr_dtd_add_attribute(reading->declarations,
                             &(hr_attribute_declaration){
                                 (const char *)element, (const char *)name, (const char *)value,
                                 type != XML_ATTRIBUTE_CDATA, type == XML_ATTRIBUTE_ID});
    reading->out_of_memory |= hr_guard_end(&guard) != HR_OK;
}

/* libxml2's own limits on entities apply here. */
static void read_dtd(hr_xml_parser *parser, struct hr_loaded_dtd *dtd)
{
    hr_dtd *declarations = &dtd->declarations;
    hr_pool *pool = declarations->pool;
    if (access(dtd->path, R_OK) != 0)
        hr_raise_errno(dtd->path, "open");
    const char *text = hr_format(pool, "<!DOCTYPE d SYSTEM \"%s\" [%s]><d/>",
                                 hr_xml_file_uri(pool, dtd->path), dtd->before);
    hr_pool_defer(pool, hr_libxml_free_document, &declarations->entities);
    xmlParserCtxt *context = xmlNewParserCtxt();
    if (!context)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    struct dtd_reading reading = {.declarations = declarations};
    context->_private = &reading;
    context->sax->elementDecl = NULL;
    context->sax->attributeDecl = on_dtd_attribute;
    context->sax->comment = NULL;
    hr_libxml_hooks outer = hr_libxml_enter(on_dtd_error, &reading);
    pthread_mutex_lock(&catalog_lock);
    declarations->entities =
        xmlCtxtReadMemory(context, text, (int)strlen(text), NULL, NULL,
                          XML_PARSE_DTDLOAD | XML_PARSE_NOENT | XML_PARSE_NONET);
    pthread_mutex_unlock(&catalog_lock);
    hr_libxml_leave(outer);
    xmlFreeParserCtxt(context);
    if (reading.out_of_memory)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    if (!declarations->entities || !declarations->entities->extSubset)
        hr_xml_fail(parser, HR_ERR_IO, parser->mark, "cannot read the declarations of %s: %s",
                    dtd->path, *reading.message ? reading.message : "it is not a DTD");
    declarations->trouble = *reading.message ? hr_strdup(pool, reading.message) : NULL;
}

const hr_dtd *hr_xml_load_dtd(hr_xml_parser *parser, const char *path, const char *before)
{
    if (!parser->dtds) {
        hr_pool *pool = hr_pool_new(parser->pool);
        parser->dtds = HR_NEW(pool, struct hr_dtd_cache);
        parser->dtds->pool = pool;
    }
    struct hr_dtd_cache *cache = parser->dtds;
    HR_EACH (i, &cache->loaded)
        if (strcmp(cache->loaded.at[i]->path, path) == 0 &&
            strcmp(cache->loaded.at[i]->before, before) == 0)
            return &cache->loaded.at[i]->declarations;
    /* It goes with the document unless it can be read. */
    hr_pool *pool = hr_pool_new(parser->document_pool);
    struct hr_loaded_dtd *dtd = HR_NEW(pool, struct hr_loaded_dtd);
    *dtd = (struct hr_loaded_dtd){hr_strdup(pool, path), hr_strdup(pool, before), {.pool = pool}};
    read_dtd(parser, dtd);
    HR_PUSH(cache->pool, &cache->loaded, dtd);
    hr_pool_move(pool, cache->pool);
    return &dtd->declarations;
}

void hr_xml_trim_dtds(hr_xml_parser *parser)
{
    if (parser->dtds && parser->dtds->loaded.count > DTDS_WORTH_KEEPING) {
        hr_pool_free(parser->dtds->pool);
        parser->dtds = NULL;
    }
}
