/* SPDX-License-Identifier: MIT */
/* Finding and loading plugins. */
#ifndef HR_TEACHER_LOAD_H
#define HR_TEACHER_LOAD_H

#include "base/pool.h"

#include <hedgerow/plugin.h>

/* Whether `name` is a file's path, and so is not searched for. */
bool hr_plugin_is_path(const char *name);
/* What the plugin's entry point returns; it lasts as long as `pool`. A name is looked for in
 * HEDGEROW_PLUGIN_PATH, then beside the library, then where it was configured to be installed. */
const hr_plugin *hr_plugin_load(hr_pool *pool, const char *name);
/* Raises unless this release can use the plugin. */
void hr_plugin_check(const hr_plugin *plugin, const char *label);

#endif
