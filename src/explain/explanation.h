/* SPDX-License-Identifier: MIT */
/* What the parts of hr_explain share. */
#ifndef HR_EXPLAIN_EXPLANATION_H
#define HR_EXPLAIN_EXPLANATION_H

#include "teacher/oracle.h"
#include "testgen/generate.h"

typedef HR_VEC(size_t) hr_rule_list;

/* What a path leads to. */
typedef struct hr_subject {
    hr_rule_list rules;
    const char *parents;   /* the local names of two steps or more, as in "/order/item"; or NULL */
    const char *attribute; /* its local name, if the path ends in one */
    bool text;             /* the path ends in text() */
} hr_subject;

typedef struct hr_explanation {
    hr_pool *pool;
    const hr_model *model;
    hr_generator *generator;
    hr_oracle *oracle; /* NULL without a teacher */
    hr_text out;
    size_t asked, differences, unanswered;
} hr_explanation;

/* Raises HR_ERR_USAGE, and says what there is instead, if the path leads nowhere. */
hr_subject hr_follow_path(hr_pool *pool, const hr_model *model, const char *path);
/* The leaves of the rule that stand for the subject's attribute or text. */
hr_pattern_list hr_subject_leaves(hr_pool *pool, const hr_model *model, const hr_subject *subject,
                                  size_t rule);

/* Appends the content on one line, in the manner of a DTD, with "@" before an attribute. */
void hr_word_content(hr_text *out, const hr_model *model, const hr_pattern *pattern);

/* Appends each limit of the rule that concerns the subject, with its documents. */
void hr_explain_limits(hr_explanation *self, const hr_subject *subject, size_t rule);
/* Appends a line with the document and its verdict, and with the teacher's if that is another. */
void hr_explain_document(hr_explanation *self, const hr_node *root, bool accepted);

#endif
