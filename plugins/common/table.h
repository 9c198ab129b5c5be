/* SPDX-License-Identifier: MIT */
/* libxml2's documents and hash tables, to be released with an arena. */
#ifndef PLUGINS_TABLE_H
#define PLUGINS_TABLE_H

#include "arena.h"

#include <libxml/hash.h>
#include <libxml/tree.h>
#include <stdbool.h>

xmlDoc *own_document(arena *memory, xmlDoc *document);
xmlHashTable *own_table(arena *memory);
/* Adds an entry whose key must be new. The later parts of the key may be NULL. */
void table_put(arena *memory, xmlHashTable *table, const char *key, const char *second,
               const char *third, void *value);
void *table_get(xmlHashTable *table, const char *key, const char *second, const char *third);
/* Uses the table as a set. Returns whether the key is new. */
bool table_add(arena *memory, xmlHashTable *table, const char *key, const char *second,
               const char *third);

#endif
