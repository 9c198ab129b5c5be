/* SPDX-License-Identifier: MIT */
/* Where in a grammar the assertions apply. */
#ifndef HR_INFER_ASSERTIONS_SITES_H
#define HR_INFER_ASSERTIONS_SITES_H

#include "infer/assertions/monitor.h"

/* One monitor to learn. Sites with like footprints share it. */
typedef struct hr_study {
    hr_pool *pool;
    hr_monitor_task task;
    hr_monitor monitor;
} hr_study;

typedef struct hr_site {
    size_t anchor; /* a placement */
    hr_study *study;
} hr_site;

/* An assertion, or one conjunct of it. */
typedef struct hr_clause {
    const hr_plugin_assertion *source;
    size_t member, index; /* the teacher, and its number for the clause */
    size_t assertion;     /* in the model's list */
    const hr_match *context;
    HR_VEC(const hr_match *) earlier;
    hr_reach reach;
    HR_VEC(hr_site) sites;
    const char *obstacle; /* NULL, or why it has no site at some place where it applies */
    bool applies;         /* somewhere in the grammar, unless its predicates fail */
    bool unseen;          /* it may also apply within what a wildcard admits */
} hr_clause;

typedef HR_VEC(hr_clause) hr_clauses;

/* Reads the assertions of all the teachers that have them, and lists them in the model. */
hr_clauses hr_clauses_read(hr_pool *pool, hr_oracle *oracle, hr_model *model);
/* The grammar, unfolded so far that these clauses' patterns and ancestors can be told. */
hr_unfolding hr_clauses_unfold(hr_pool *pool, const hr_clauses *clauses, const hr_model *grammar);
/* Whether it has a name in a namespace other than that of XML itself. */
bool hr_clause_names_namespace(const hr_clause *clause);
/* Fills in the sites, with studies whose tasks have just their footprints. */
void hr_clause_place(hr_clause *clause, hr_unfolding *unfolding);

#endif
