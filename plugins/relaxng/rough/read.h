/* SPDX-License-Identifier: MIT */
#ifndef PLUGINS_RELAXNG_READ_H
#define PLUGINS_RELAXNG_READ_H

#include "../../common/grammar.h"
#include "../../common/markup.h"

/* Reads a schema that libxml2 has compiled, and so is correct. */
void rough_read(grammar *into, const char *uri);

/* The `ns` in force. A document's _private holds the one that it inherits, or NULL. */
const char *rough_namespace(arena *memory, xmlNode *node);

typedef LIST(label *) label_list;

/* The names of an <element> or <attribute>, with an invented one for each wildcard. `content` gets
 * its first child after the name class. */
label_list rough_names(grammar *rules, xmlNode *node, xmlNode **content);

/* The strings that a pattern matches, or NULL if there are none. */
datatype *rough_type_of(grammar *rules, pattern *value);
/* The type of a <list> with that content. */
datatype *rough_list_of(grammar *rules, pattern *content);
/* The type of a <data>. `except` may be NULL. */
datatype *rough_data(arena *memory, xmlNode *node, datatype *except);

#endif
