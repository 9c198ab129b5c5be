/* SPDX-License-Identifier: MIT */
/* Stands between libxml2 and the outside, on the calling thread alone: it takes the complaints that
 * would be printed, sees every file that is opened, and refuses the network. */
#ifndef PLUGINS_LISTENER_H
#define PLUGINS_LISTENER_H

#include <hedgerow/plugin.h>
#include <libxml/parser.h>

enum {
    MESSAGE_BYTES = 2048,
    MOST_SKIPS_TOLD = 5,
    MAX_SCHEMA_MEGABYTES = 64 /* of one file */
};

/* Each message is the first of its kind, as "FILE:LINE: cause", or "". */
typedef struct listener {
    const hr_host *host; /* if set, it gets files for its fingerprint, and warnings */
    bool deaf;           /* keep no messages */
    bool out_of_memory;
    char error[MESSAGE_BYTES];
    char objection[MESSAGE_BYTES]; /* the plugin's own reason to refuse the schema */
    char warning[MESSAGE_BYTES];   /* a fault that libxml2 goes on after */
    char missing[MESSAGE_BYTES];   /* a file that could not be had, and what to do */
    char embedding[MESSAGE_BYTES]; /* a file that holds Schematron rules; only with `host` */
    size_t missing_count;
    size_t missing_entity_sets; /* of those, files named *.ent */
    size_t skipped_count;       /* of second files for one imported namespace */

    struct listener *outer;
    xmlStructuredErrorFunc outer_structured;
    xmlGenericErrorFunc outer_generic;
    void *outer_structured_data, *outer_generic_data;
    xmlParserInputBufferCreateFilenameFunc outer_open;
} listener;

/* What libxml2 calls a local file, and the way back from any of its names. xmlFree frees each. */
char *libxml_name_of(const char *path);
char *libxml_path_of(const char *name);

/* Clears the messages and starts to listen. Calls nest. */
void listener_start(listener *self);
void listener_stop(listener *self);
/* Gives the innermost listener an objection: a cause and what to do. `line` may be 0. */
void listener_object(const char *uri, long line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
