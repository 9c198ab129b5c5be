/* SPDX-License-Identifier: MIT */
/* Making documents from a model. Later releases append members to the structures. */
#ifndef HEDGEROW_GENERATE_H
#define HEDGEROW_GENERATE_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from HR_GENERATE_OPTIONS_INIT: `size` tells releases apart. */
typedef struct hr_generate_options {
    size_t size;
    bool invalid;       /* documents with one fault each, rather than valid ones */
    size_t count;       /* 0 for as many as it takes to try each limit of the model */
    uint64_t seed;      /* the same model and options give the same documents */
    const char *folder; /* where to save the documents, or NULL */
    /* Since 0.2. One valid document with every optional part that fits; `count` and `seed` are not
     * used. */
    bool full;
} hr_generate_options;

#define HR_GENERATE_OPTIONS_INIT                                                                   \
    {                                                                                              \
        sizeof(hr_generate_options), false, 0, 1, NULL, false                                      \
    }

typedef struct hr_generated {
    const char *xml;
    const char *path; /* where it was saved, or NULL */
    /* The fault, or NULL in a valid document. */
    const char *kind;  /* a fixed word, such as "missing-attribute" */
    const char *place; /* a path of names, such as "/order/item" */
    const char *what;  /* one line, in words */
} hr_generated;

/* The document lasts until the function returns. */
typedef void hr_generated_fn(void *user, const hr_generated *document);

/* Makes distinct documents, each checked against the model. Logs a warning if the model has fewer
 * than `count`, or if so few cannot cover its rules. `options` and `receive` may be NULL. */
HR_API hr_status hr_model_generate(hr_context *context, const hr_model *model,
                                   const hr_generate_options *options, hr_generated_fn *receive,
                                   void *user);

#ifdef __cplusplus
}
#endif

#endif
