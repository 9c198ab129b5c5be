/* SPDX-License-Identifier: MIT */
/* Splitting a command line into words. */
#ifndef PLUGINS_SPLIT_H
#define PLUGINS_SPLIT_H

#include "../common/arena.h"

/* Appends the words. Quotes and backslashes work as in a POSIX shell, and nothing is expanded.
 * Returns NULL, or what is wrong with the line. */
const char *split_words(arena *memory, const char *line, string_list *words);

#endif
