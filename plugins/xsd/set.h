/* SPDX-License-Identifier: MIT */
/* Several main files, each for a namespace of its own, as one schema. */
#ifndef PLUGINS_XSD_SET_H
#define PLUGINS_XSD_SET_H

#include "../common/markup.h"

typedef LIST(hr_setting) xsd_set; /* each file's namespace, if there are several, and URI */

/* The files in the order in which to load them. The first location given for a namespace is the
 * one that counts, so each file comes before those that import its namespace from anywhere. */
xsd_set xsd_order_set(arena *memory, const string_list *uris);
/* A schema that does nothing but import them. */
xmlDoc *xsd_wrap_set(arena *memory, const xsd_set *files);

#endif
