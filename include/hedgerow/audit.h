/* SPDX-License-Identifier: MIT */
/* Testing a model against a live teacher. Later releases append members to the structures. */
#ifndef HEDGEROW_AUDIT_H
#define HEDGEROW_AUDIT_H

#include <hedgerow/teacher.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HR_AUDIT_USUAL_COUNT SIZE_MAX

/* Start from HR_AUDIT_OPTIONS_INIT: `size` tells releases apart. */
typedef struct hr_audit_options {
    size_t size;
    const char *const *paths; /* the corpus: files and folders */
    size_t path_count;
    size_t count; /* of fresh documents; the usual one depends on how fast the teacher is */
    uint64_t seed;
    const char *folder;       /* where to save the shrunk documents, or NULL */
    const char *entities_dtd; /* a local DTD that defines the corpus's entities, or NULL */
    bool load_external;       /* read the local DTDs and external entities that a document names */
} hr_audit_options;

#define HR_AUDIT_OPTIONS_INIT                                                                      \
    {                                                                                              \
        sizeof(hr_audit_options), NULL, 0, HR_AUDIT_USUAL_COUNT, 1, NULL, NULL, false              \
    }

typedef struct hr_disagreement {
    const char *source;   /* the corpus's file, or NULL for a fresh document */
    bool teacher_accepts; /* and the model says the opposite */
    const char *xml;      /* the document, shrunk */
    const char *remark;   /* the first line of the teacher's complaint about it, or "" */
    const char *path;     /* where it was saved, or NULL */
} hr_disagreement;

typedef enum hr_audit_figure {
    HR_AUDIT_FILES,       /* of the corpus that both judged */
    HR_AUDIT_FRESH,       /* documents that both judged */
    HR_AUDIT_DISAGREEING, /* of all those */
    HR_AUDIT_REPORTED,    /* of those; fresh ones that shrink alike are reported once */
    HR_AUDIT_UNREADABLE,  /* files, each logged as a warning */
    HR_AUDIT_UNANSWERED   /* documents on which the teacher crashed or hung */
} hr_audit_figure;

/* The disagreement lasts until the function returns. */
typedef void hr_disagreement_fn(void *user, const hr_disagreement *disagreement);

/* Disagreements are no failure of the call. `figures` gets the first `figure_count` of them, also
 * when the status is HR_ERR_BUDGET. `options` may be NULL. */
HR_API hr_status hr_audit(hr_context *context, const hr_model *model, const hr_teacher *teacher,
                          const hr_audit_options *options, hr_disagreement_fn *receive, void *user,
                          uint64_t *figures, size_t figure_count);

#ifdef __cplusplus
}
#endif

#endif
