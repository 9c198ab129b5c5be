/* SPDX-License-Identifier: MIT */
/* The XML files that a path stands for. */
#ifndef HR_BASE_WALK_H
#define HR_BASE_WALK_H

#include "base/text.h"

/* Shell patterns. One with a slash is matched against the path, whole or below the folder, and any
 * other against the last name in the path. */
typedef struct hr_walk_options {
    hr_strings include; /* if there are any, they alone choose among a folder's files */
    hr_strings exclude; /* files and folders to leave out */
} hr_walk_options;

/* Appends `path` itself unless it is a folder, and otherwise the XML files below it, sorted, as
 * docs/check.md describes them. What is missing or cannot be read is appended too, so that reading
 * it reports the cause. `options` may be NULL. Returns how many files did not seem to be XML. */
size_t hr_walk(hr_pool *pool, const char *path, const hr_walk_options *options, hr_strings *files);

#endif
