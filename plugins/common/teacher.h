/* SPDX-License-Identifier: MIT */
/* A teacher for any schema language that libxml2 validates. Each plugin describes its language, and
 * the functions here are the members of its hr_plugin. */
#ifndef PLUGINS_TEACHER_H
#define PLUGINS_TEACHER_H

#include "reading.h"

/* Each function runs under a listener, which hears why it failed. */
typedef struct schema_language {
    const char *title;     /* to follow "is not", such as "a DTD" */
    bool literal;          /* it reads names as they are written */
    bool skips_unreadable; /* by its specification, a schema may do without a file it refers to */
    bool takes_imports;    /* the setting "import" names further main files */
    /* Compiles the main files, or returns NULL. The validator is released with `memory`. */
    void *(*compile)(arena *memory, const string_list *uris);
    hr_verdict (*validate)(void *validator, xmlDoc *document);
    /* Reads the schema, which is known to compile. The main file is that of `into`. */
    void (*read)(reading *into, void *validator);
} schema_language;

void *schema_open(const schema_language *language, const hr_host *host, const char *path,
                  const hr_setting *settings, size_t setting_count);
bool schema_judge(void *instance, hr_query *queries, size_t count);
bool schema_reference(void *instance, const char **model, size_t *length);
void schema_close(void *instance);

#endif
