/* SPDX-License-Identifier: MIT */
#include "table.h"

static void release_document(void *document)
{
    xmlFreeDoc(document);
}

xmlDoc *own_document(arena *memory, xmlDoc *document)
{
    return arena_own(memory, document, release_document);
}

static void release_table(void *table)
{
    xmlHashFree(table, NULL);
}

xmlHashTable *own_table(arena *memory)
{
    return arena_own(memory, xmlHashCreate(0), release_table);
}

void table_put(arena *memory, xmlHashTable *table, const char *key, const char *second,
               const char *third, void *value)
{
    if (xmlHashAddEntry3(table, BAD_CAST key, BAD_CAST second, BAD_CAST third, value) != 0)
        arena_give_up(memory);
}

void *table_get(xmlHashTable *table, const char *key, const char *second, const char *third)
{
    return xmlHashLookup3(table, BAD_CAST key, BAD_CAST second, BAD_CAST third);
}

bool table_add(arena *memory, xmlHashTable *table, const char *key, const char *second,
               const char *third)
{
    if (table_get(table, key, second, third))
        return false;
    table_put(memory, table, key, second, third, table);
    return true;
}
