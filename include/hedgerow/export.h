/* SPDX-License-Identifier: MIT */
/* Writing a model as rules, a schema, a validator or a page to read. */
#ifndef HEDGEROW_EXPORT_H
#define HEDGEROW_EXPORT_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from HR_EXPORT_OPTIONS_INIT: later releases append members, and `size` tells them apart. */
typedef struct hr_export_options {
    size_t size;
    bool exact;         /* fail with HR_ERR_INEXACT where the format would have to accept more */
    const char *prefix; /* for "c": what the public names start with; NULL for the default */
    const char *rule;   /* for "dot": draw this rule's automaton; NULL to draw all the rules */
} hr_export_options;

#define HR_EXPORT_OPTIONS_INIT                                                                     \
    {                                                                                              \
        sizeof(hr_export_options), false, NULL, NULL                                               \
    }

/* The name of format number `index`, such as "rng", or NULL past the last. */
HR_API const char *hr_export_format(size_t index);

/* Writes the model to `path`, or to standard output for "-". A format that needs more files puts
 * them beside it. Where the format cannot express a rule it accepts more, never less, and each
 * such place is logged as a warning. `options` may be NULL. */
HR_API hr_status hr_model_export(hr_context *context, const hr_model *model, const char *format,
                                 const char *path, const hr_export_options *options);

/* Writes the rules for a person to read, in RELAX NG compact syntax. What that syntax cannot say
 * stands in comments, and nothing is logged. */
HR_API hr_status hr_model_rules(hr_context *context, const hr_model *model, const char *path);
/* The same for the elements or the definition called `name`, with all that they need; for NULL, all
 * the rules. Fails with HR_ERR_USAGE if nothing is called so. Since 0.2. */
HR_API hr_status hr_model_rules_for(hr_context *context, const hr_model *model, const char *name,
                                    const char *path);

#ifdef __cplusplus
}
#endif

#endif
