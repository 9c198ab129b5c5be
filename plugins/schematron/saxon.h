/* SPDX-License-Identifier: MIT */
/* Schematron with XPath 2 or 3, which Saxon-HE evaluates as an XSLT stylesheet. */
#ifndef PLUGINS_SAXON_H
#define PLUGINS_SAXON_H

#include "../engine/engine.h"
#include "schema.h"

typedef struct stylesheet {
    const char *text;
    LIST(const xmlNode *) sources; /* for each line, what in the schema it comes from */
} stylesheet;

/* Its template "violations" returns the number of each assertion that the document violates. The
 * parameter "only" is the number of the one assertion to evaluate, or -1. */
stylesheet stylesheet_make(const schematron *schema);
/* NULL if the line is not one of the stylesheet's. */
const xmlNode *stylesheet_source(const stylesheet *sheet, size_t line);

typedef struct saxon {
    const schematron *schema;
    stylesheet sheet;
    engine runner;
} saxon;

/* NULL if Saxon can be run; otherwise what to install. */
const char *saxon_lack(arena *memory);
/* As engine_start. `runner` must be closed either way. */
bool saxon_start(saxon *self, const schematron *schema, arena *scratch, const hr_setting *settings,
                 size_t count);

#endif
