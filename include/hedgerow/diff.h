/* SPDX-License-Identifier: MIT */
/* Comparing the languages of two models in memory. For a gate, see changelog.h, which also
 * minds how far a model can be trusted. Later releases append members to the structures. */
#ifndef HEDGEROW_DIFF_H
#define HEDGEROW_DIFF_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from HR_DIFF_OPTIONS_INIT: `size` tells releases apart. */
typedef struct hr_diff_options {
    size_t size;
    bool markup;          /* comments, PIs, CDATA sections and xsi:schemaLocation count too */
    const char *names[2]; /* what descriptions call the models; NULL for "A" and "B" */
    const char *folder;   /* where to save the witnesses, or NULL */
} hr_diff_options;

#define HR_DIFF_OPTIONS_INIT                                                                       \
    {                                                                                              \
        sizeof(hr_diff_options), false, {NULL, NULL}, NULL                                         \
    }

typedef enum hr_diff_side {
    HR_DIFF_A,
    HR_DIFF_B
} hr_diff_side;

typedef enum hr_diff_verdict {
    HR_DIFF_WITHIN,   /* proved: the other model accepts every document of this one */
    HR_DIFF_BEYOND,   /* there is a witness that it does not */
    HR_DIFF_UNDECIDED /* neither */
} hr_diff_verdict;

/* Something that only one of the models accepts. */
typedef struct hr_diff_entry {
    hr_diff_side side; /* the one that accepts it */
    const char *place; /* a path of names, such as "/order/item" */
    const char *what;  /* one line, in words */
    /* A document that was checked against both models, as XML text. NULL marks a place at which the
     * comparison could not decide, or a document too large to write, which `what` then describes.
     */
    const char *witness;
    const char *path; /* where the witness was saved, or NULL */
} hr_diff_entry;

typedef struct hr_diff hr_diff;

/* As hr_model_load, but the file may also be a tree automaton in Timbuk format. */
HR_API hr_status hr_model_load_any(hr_context *context, const char *path, hr_model **model);

/* The caller frees `*diff`, which does not need the models. `options` may be NULL. */
HR_API hr_status hr_model_diff(hr_context *context, const hr_model *a, const hr_model *b,
                               const hr_diff_options *options, hr_diff **diff);
HR_API void hr_diff_free(hr_diff *diff);

/* The languages are equal if both sides are HR_DIFF_WITHIN. */
HR_API hr_diff_verdict hr_diff_verdict_for(const hr_diff *diff, hr_diff_side side);
/* The entries, A's first, and on each side the smallest witness first; NULL past the last. */
HR_API const hr_diff_entry *hr_diff_entry_at(const hr_diff *diff, size_t index);
/* A sentence on what the comparison left aside; NULL past the last. */
HR_API const char *hr_diff_note_at(const hr_diff *diff, size_t index);

#ifdef __cplusplus
}
#endif

#endif
