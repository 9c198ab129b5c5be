/* SPDX-License-Identifier: MIT */
/* Reading a DTD by XML 1.0's validity constraints, from the declarations that libxml2 parsed. */
#ifndef PLUGINS_DTD_READER_H
#define PLUGINS_DTD_READER_H

#include "../common/reading.h"

/* A declaration's _private may hold its place, as "LINE URI". */
void dtd_read(reading *into, xmlDtd *dtd);

/* notes.c */

/* A declaration's place, and the comment before it. */
annotation dtd_about(reading *out, const xmlNode *declaration);

/* entities.c: libxml2 expands parameter entities without a trace, so their names are found again by
 * what they expand to. A wrong guess gives a part another name, and never another meaning. */

typedef struct entity_index {
    reading *out;
    xmlHashTable *table;
} entity_index;

entity_index dtd_index_entities(reading *out, const xmlDtd *dtd);
/* The entity whose text is `text`, blanks and brackets aside; or NULL. */
const annotation *dtd_entity_for(const entity_index *index, const char *text);
/* Joins alternatives, or with TERM_SEQUENCE attributes. Each run of them whose `names` are those of
 * an entity becomes a group. */
term *dtd_join(const entity_index *index, term_kind kind, term_list parts, const char **names);

#endif
