/* SPDX-License-Identifier: MIT */
/* What the parts of `hedgerow check` share. */
#ifndef HR_CLI_CHECK_H
#define HR_CLI_CHECK_H

#include "cli/cli.h"

#include <stdio.h>

/* The faults that have one cause. */
typedef struct check_cause {
    char *cause;
    char *first; /* where the first one is */
    size_t files, faults;
    size_t last_file;
} check_cause;

typedef struct check_session {
    const struct check_format *format;
    const char *model_path;
    bool colour;
    size_t total, done;
    size_t found[HR_UNCHECKED + 1]; /* files, by hr_finding */
    size_t results;                 /* faults written so far */
    /* Output that must wait for the totals. */
    FILE *held;
    char *held_text;
    size_t held_length;
    /* For the summary. */
    check_cause *causes; /* sorted by cause */
    size_t cause_count, other_faults;
    double shown_at; /* when the progress line was last drawn */
    int write_error;
} check_session;

/* `begin` and `end` may be NULL, and return false when memory runs out. */
typedef struct check_format {
    const char *name;
    const char *remark; /* what starts a line that is not a result; NULL if there can be none */
    bool (*begin)(check_session *session);
    void (*report)(check_session *session, const hr_report *report);
    bool (*end)(check_session *session);
} check_format;

/* NULL if there is none of that name. */
const check_format *check_find_format(const char *name);
/* "PATH:LINE:COLUMN: error: MESSAGE" and a newline. */
void check_print_fault(FILE *out, const hr_fault *fault, bool colour);
/* The path, with control characters escaped. */
void check_print_path(FILE *out, const char *path);

/* Each returns an exit status. `remark` is the format's. */
int check_print_coverage(hr_context *context, const hr_checker *checker, const char *remark);
int check_list_assertions(hr_context *context, const hr_checker *checker, const char *remark);
/* Says on standard error if some assertions are not enforced. */
int check_warn_of_assertions(hr_context *context, const hr_checker *checker);

/* Counts the report's faults by cause. */
void check_summary_add(check_session *session, const hr_report *report);
void check_summary_print(check_session *session, size_t passed_over);
void check_summary_free(check_session *session);

#endif
