/* SPDX-License-Identifier: MIT */
/* Reading the files of a schema language that is itself written in XML, and writing XML. */
#ifndef PLUGINS_MARKUP_H
#define PLUGINS_MARKUP_H

#include "table.h"

#include <hedgerow/plugin.h>

/* The URI of a reference, resolved against `from` unless that is NULL. NULL if it has none. */
const char *markup_locate(arena *memory, xmlNode *from, const char *reference);
/* The root element of the file there, or NULL. */
xmlNode *markup_load(arena *memory, xmlNode *from, const char *reference);
/* The element's first child, and next sibling, in its own namespace; or NULL. */
xmlNode *markup_first(xmlNode *element);
xmlNode *markup_next(xmlNode *element);
/* The first such child of that name, or NULL. */
xmlNode *markup_child(xmlNode *element, const char *name);
bool markup_is(const xmlNode *element, const char *name);
/* An attribute's value, or with a NULL `name` the element's text. NULL if there is none. */
const char *markup_value(arena *memory, xmlNode *element, const char *name);
/* The same, without white space at either end. */
const char *markup_token(arena *memory, xmlNode *element, const char *name);
bool markup_has(arena *memory, xmlNode *element, const char *name, const char *token);
string_list markup_words(arena *memory, const char *text);
/* The local part of a QName. `uri` gets its prefix's namespace, and stays if it has no prefix. */
const char *markup_resolve(arena *memory, xmlNode *element, const char *qname, const char **uri);

/* Writes text for XML, on one line. */
void buffer_add_escaped(buffer *out, const char *text);
/* Writes ` name="value"`, or nothing for a NULL value. */
void buffer_add_attribute(buffer *out, const char *name, const char *value);

#endif
