/* SPDX-License-Identifier: MIT */
/* Calling libxml2 so that it prints nothing and opens only local files. */
#ifndef HR_XML_PARSE_LIBXML_H
#define HR_XML_PARSE_LIBXML_H

/* libxml2 offers no other way to its position than the members of its context. */
#define XML_DEPRECATED_MEMBER
#include <libxml/entities.h>
#include <libxml/globals.h>
#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError hr_libxml_error;
#else
typedef xmlError hr_libxml_error;
#endif

/* What the thread's hooks were. */
typedef struct hr_libxml_hooks {
    xmlStructuredErrorFunc on_error;
    void *user;
    xmlParserInputBufferCreateFilenameFunc open;
} hr_libxml_hooks;

/* Nothing may raise between the two. */
hr_libxml_hooks hr_libxml_enter(xmlStructuredErrorFunc on_error, void *user);
void hr_libxml_leave(hr_libxml_hooks outer);

/* An hr_pool_defer cleanup for a pointer to a document, which may be NULL. */
void hr_libxml_free_document(void *pointer);

#endif
