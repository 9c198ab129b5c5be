/* SPDX-License-Identifier: MIT */
/* What a learning algorithm is given, and what it hands back. */
#ifndef HR_INFER_JOB_JOB_H
#define HR_INFER_JOB_JOB_H

#include "infer/job/effort.h"

/* What one strategy of equivalence testing (chain.h) has cost and found in a run. */
typedef struct hr_strategy_tally {
    const char *name;
    uint64_t queries, microseconds, counterexamples;
} hr_strategy_tally;

typedef struct hr_strategy_tallies {
    hr_pool *pool;
    hr_strategy_tally *at;
    size_t count, capacity;
} hr_strategy_tallies;

#include <hedgerow/automaton.h>

/* The local name, and the namespace, that stand for those that the format does not know. */
#define HR_UNKNOWN_NAME "zq7"
#define HR_UNKNOWN_URI "urn:example:unknown"

typedef struct hr_job {
    hr_context *context;
    hr_pool *pool; /* lasts until the job ends; the model goes below it */
    hr_oracle *oracle;
    const hr_effort *effort;
    uint64_t seed;
    hr_variant variant; /* of the table learner */
    /* A teacher's reading of its schema, or NULL. With one, there are no hints, and no documents
     * but the user's, until hr_samples_add_hints. */
    const hr_model *reference;
    size_t reference_member;
    const hr_model *earlier; /* to bring up to date, or NULL */
    hr_hints hints;
    const struct hr_catalogue *catalogue; /* the user's forms of value */
    bool literal_names; /* how the documents below were read, and how queries must be written */
    hr_names ignored;   /* attributes that the teacher lets every element have; taken out below */
    hr_nodes accepted;  /* the user's samples that the teacher accepts, smallest first */
    hr_nodes rejected;  /* the user's other samples */
    hr_nodes proposed;  /* hinted documents that the teacher accepts, smallest first */
    hr_nodes declined;  /* the other hinted documents */
    /* For a program: see infer/vocabulary. Unless empty, `abstracted` stands in for `accepted`. */
    hr_nodes abstracted;
    hr_strings suspects; /* words that may be names, if its comparisons do not show those */
    struct hr_couplings *couplings;
    struct hr_dependencies *dependencies; /* see infer/dependency; NULL for the table learner */
    hr_strings roots; /* the names that a root may have, as --root takes them; empty for any */
    /* The algorithm calls this now and then, from the job's own thread. */
    void (*progress)(struct hr_job *job, const char *phase);

    /* Results. `model` is the best so far even if the algorithm raises HR_ERR_BUDGET. The caller
     * fills in its origin, but for `claim` and `tests`. */
    hr_model *model;
    uint64_t rounds, states;
    hr_strategy_tallies *tallies;
} hr_job;

bool hr_may_be_root(const hr_strings *roots, const hr_name *name);

/* Shows and traces the step that begins. Raises HR_ERR_BUDGET if the run is to stop. */
void hr_job_report(hr_job *job, const char *step);
/* By a steady clock. For figures only: no decision may depend on it. */
uint64_t hr_microseconds(void);

/* The factored learner. */
void hr_infer_factored(hr_job *job);
/* The table learner on whole documents, as ranked or as unordered trees. */
void hr_infer_table(hr_job *job, bool unordered);

#endif
