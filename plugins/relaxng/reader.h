/* SPDX-License-Identifier: MIT */
/* Reading RELAX NG by its specification, whose section numbers these files give. The schema has
 * been compiled, and so is correct. */
#ifndef PLUGINS_RELAXNG_READER_H
#define PLUGINS_RELAXNG_READER_H

#include "../common/markup.h"
#include "../common/reading.h"

#define RELAXNG_URI "http://relaxng.org/ns/structure/1.0"
#define ANNOTATIONS_URI "http://relaxng.org/ns/compatibility/annotations/1.0"

void relaxng_read(reading *into);

/* names.c */

typedef LIST(name_set) name_sets;

/* The `ns` in force. A document's _private holds the one that it inherits, or NULL. */
const char *relaxng_namespace(arena *memory, xmlNode *node);
/* The names of an <element> or <attribute>. `content` gets its first child after the name class. */
name_sets relaxng_names(arena *memory, xmlNode *node, xmlNode **content);

/* notes.c */

/* The node's place, and its a:documentation or else the comment before it. */
annotation relaxng_about(reading *out, xmlNode *node);

/* values.c */

/* The class of a <value>. */
value_class *relaxng_value(reading *out, xmlNode *node);
/* The class of a <data>. `except` may be NULL. */
value_class *relaxng_data(reading *out, xmlNode *node, value_class *except);
/* The strings of all these data terms. */
value_class *relaxng_union(reading *out, const term_list *data);
/* The strings that a pattern matches as an attribute's value. */
value_class *relaxng_strings_of(reading *out, term *pattern);

/* lists.c */

/* The class of a <list> with that content. */
value_class *relaxng_list(reading *out, term *content, annotation place);

#endif
