/* SPDX-License-Identifier: MIT */
/* What the formats share. A format is one function, listed in the table in export.c. It appends to
 * `out`; nothing is written to disk unless it returns. */
#ifndef HR_EXPORT_EXPORT_H
#define HR_EXPORT_EXPORT_H

#include "model/model.h"

#include <hedgerow/export.h>

typedef struct hr_export_file {
    const char *name; /* in the folder of the main file */
    const char *text;
} hr_export_file;

typedef struct hr_widening {
    const char *what;
    hr_strings places;
} hr_widening;

typedef struct hr_export {
    hr_pool *pool;
    const hr_model *model;
    hr_export_options options;
    const char *name; /* the main file's, without its folder; NULL for standard output */
    hr_text out;
    HR_VEC(hr_export_file) others;
    HR_VEC(hr_widening) widenings;
    hr_map widening_index; /* by `what`, and by `what` and place */
    hr_strings asides;     /* markup that the format cannot control, in words */
} hr_export;

/* Records that the export accepts more than the model at `place`, which becomes a warning, or with
 * `exact` an error. The format also says so in a comment. */
void hr_export_widened(hr_export *job, const char *place, const char *what);

void hr_export_rules(hr_export *job);
void hr_export_rng(hr_export *job);
void hr_export_rnc(hr_export *job);
void hr_export_xsd(hr_export *job);
void hr_export_dtd(hr_export *job);
void hr_export_c(hr_export *job);
void hr_export_html(hr_export *job);
void hr_export_dot(hr_export *job);
void hr_export_timbuk(hr_export *job);

#endif
