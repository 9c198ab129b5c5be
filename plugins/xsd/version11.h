/* SPDX-License-Identifier: MIT */
/* XML Schema 1.1, which libxml2 does not know, as a teacher on Python's xmlschema. */
#ifndef PLUGINS_XSD_VERSION11_H
#define PLUGINS_XSD_VERSION11_H

#include "../common/arena.h"

#include <hedgerow/plugin.h>

typedef LIST(hr_plugin_assertion) assertion_listing;

/* Whether the schema, or a file that it refers to, has anything that version 1.0 lacks. */
bool xsd_needs_version11(const char *path);
/* Those of the main files and of all that they refer to. Call it under a listener. */
assertion_listing xsd_list_assertions(arena *memory, const string_list *paths);
/* hr_plugin.choose */
const hr_plugin *xsd_choose_version(const char *path);

#endif
