/* SPDX-License-Identifier: MIT */
/* Strings for a regular expression in XML Schema's syntax. */
#ifndef PLUGINS_REGEX_SAMPLE_H
#define PLUGINS_REGEX_SAMPLE_H

#include "arena.h"

typedef struct regex_node regex_node;

const regex_node *regex_parse(arena *memory, const char *expression);
/* A string that probably matches. Variant 0 is the plainest, and later ones stray ever further from
 * it. Repeats grow until the string has `length` characters, where they can. */
const char *regex_sample(arena *memory, const regex_node *regex, unsigned variant, size_t length);

#endif
