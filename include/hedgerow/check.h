/* SPDX-License-Identifier: MIT */
/* Checking documents against a model. They are streamed, so their size does not matter.
 *
 * A document that is invalid or cannot be read is not a failure of the call: the status is HR_OK,
 * and the report says what was found. Later releases append members to hr_fault and hr_report. */
#ifndef HEDGEROW_CHECK_H
#define HEDGEROW_CHECK_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Start from HR_CHECK_OPTIONS_INIT: later releases append members, and `size` tells them apart. */
typedef struct hr_check_options {
    size_t size;
    size_t max_faults;        /* to report for one document; 0 for all */
    size_t jobs;              /* threads for a corpus; 0 for one on each processor */
    const char *entities_dtd; /* a local DTD that defines entities, or NULL */
    bool no_catalog;          /* do not look for a document's DTD in the XML catalog */
    bool load_external;       /* read the local DTDs and external entities that a document names */
    /* Since 0.2. */
    /* The documents are fragments, whose root has one of these names, parted by spaces: "local",
     * "prefix:local" or "{uri}local". Their references may lead to other fragments. Or NULL. */
    const char *root;
    bool xinclude; /* carry out inclusions of local files */
} hr_check_options;

#define HR_CHECK_MAX_FAULTS 50
#define HR_CHECK_OPTIONS_INIT                                                                      \
    {                                                                                              \
        sizeof(hr_check_options), HR_CHECK_MAX_FAULTS, 0, NULL, false, false, NULL, false          \
    }

/* The strings are one line of UTF-8 each. */
typedef struct hr_fault {
    unsigned long line, column; /* from 1; 0 if the fault has no place */
    const char *kind;           /* a fixed word, such as "missing-attribute" */
    const char *cause;          /* a phrase that like faults share, for grouping them */
    const char *message;
    /* Since 0.2. The file that has the place: the report's, or one that it includes. Any bytes. */
    const char *path;
    const char *assertions; /* the ids of those behind it, parted by spaces; or "" */
} hr_fault;

typedef enum hr_finding {
    HR_VALID,
    HR_INVALID,  /* also if it is not well-formed */
    HR_UNCHECKED /* it could not be read, or is past a limit; the last fault says which */
} hr_finding;

typedef struct hr_report {
    const char *path;
    hr_finding finding;
    const hr_fault *const *faults; /* in the order in which they were found */
    size_t count;
    bool truncated; /* there were more than `max_faults` */
} hr_report;

typedef struct hr_checker hr_checker;

/* The model must outlive the checker, which one thread uses at a time. `options` may be NULL. */
HR_API hr_status hr_checker_new(hr_context *context, const hr_model *model,
                                const hr_check_options *options, hr_checker **checker);
HR_API void hr_checker_free(hr_checker *checker);

/* Checks a file, which may be compressed by gzip, or standard input for "-". The report lasts until
 * the checker's next use. */
HR_API hr_status hr_check_file(hr_context *context, hr_checker *checker, const char *path,
                               const hr_report **report);
/* The same from memory. `label` becomes the report's path. */
HR_API hr_status hr_check_bytes(hr_context *context, hr_checker *checker, const char *label,
                                const void *bytes, size_t length, const hr_report **report);

/* A list of files. */
typedef struct hr_corpus hr_corpus;

HR_API hr_status hr_corpus_new(hr_context *context, hr_corpus **corpus);
HR_API void hr_corpus_free(hr_corpus *corpus);
/* Shell patterns, for the paths added afterwards. If there are any to include, they alone choose
 * among a folder's files. */
HR_API hr_status hr_corpus_include(hr_context *context, hr_corpus *corpus, const char *pattern);
HR_API hr_status hr_corpus_exclude(hr_context *context, hr_corpus *corpus, const char *pattern);
/* Appends a file, or the XML files below a folder, sorted. */
HR_API hr_status hr_corpus_add(hr_context *context, hr_corpus *corpus, const char *path);
HR_API size_t hr_corpus_count(const hr_corpus *corpus);
/* How many files in folders were passed over because they did not seem to be documents. */
HR_API size_t hr_corpus_passed_over(const hr_corpus *corpus);

/* Returns whether to go on. The report lasts until it returns. */
typedef bool hr_report_fn(void *user, const hr_report *report);
/* Checks the files on several threads. `receive` is called on the caller's thread, for each file in
 * the corpus's order. */
HR_API hr_status hr_check_corpus(hr_context *context, hr_checker *checker, const hr_corpus *corpus,
                                 hr_report_fn *receive, void *user);

/* `name` is the rule's name in the printed rules, and `element` says what it is for. */
typedef void hr_rule_use_fn(void *user, const char *name, const char *element, bool used);
/* Tells, for each of the model's rules, whether an element that the checker saw has matched it. */
HR_API hr_status hr_checker_coverage(hr_context *context, const hr_checker *checker,
                                     hr_rule_use_fn *receive, void *user);

/* An assertion of a Schematron or of XML Schema 1.1. The strings are one line each, or "". Later
 * releases append members. */
typedef struct hr_assertion_report {
    const char *id, *text;
    const char *capture; /* "whole", "partly", "none", "beyond" any tree automaton, or "unknown" */
    const char *reason;  /* why it is not captured whole */
    bool enforced;       /* every document that breaks it is found invalid */
} hr_assertion_report;

typedef void hr_assertion_fn(void *user, const hr_assertion_report *assertion);
/* Since 0.2. Tells of each assertion that the model's teachers have. */
HR_API hr_status hr_checker_assertions(hr_context *context, const hr_checker *checker,
                                       hr_assertion_fn *receive, void *user);

#ifdef __cplusplus
}
#endif

#endif
