/* SPDX-License-Identifier: MIT */
/* The definitions of a <grammar>, gathered from its divs and included files (4.7, 4.17). */
#ifndef PLUGINS_RELAXNG_GRAMMARS_H
#define PLUGINS_RELAXNG_GRAMMARS_H

#include "reader.h"

typedef struct definition {
    LIST(xmlNode *) parts;
    bool interleaved; /* its parts combine so, and not as a choice */
    term *read;       /* for the reader of patterns */
} definition;

typedef struct scope {
    struct scope *outer;
    xmlHashTable *definitions; /* by name; the start's is "" */
} scope;

scope *relaxng_scope(reading *out, xmlNode *grammar, scope *outer);
/* The root of the file that an <include> or <externalRef> names, or with NULL of the main file. */
xmlNode *relaxng_load(reading *out, xmlNode *reference);

#endif
