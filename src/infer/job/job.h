/* SPDX-License-Identifier: MIT */
/* What a learning algorithm is given, and what it hands back. */
#ifndef HR_INFER_JOB_JOB_H
#define HR_INFER_JOB_JOB_H

#include "teacher/oracle.h"

#include <hedgerow/automaton.h>

typedef struct hr_job {
    hr_context *context;
    hr_pool *pool; /* lasts until the job ends; the model goes below it */
    hr_oracle *oracle;
    uint64_t seed;
    hr_variant variant; /* of the table learner */
    hr_hints hints;
    bool literal_names; /* how the documents below were read, and how queries must be written */
    hr_names ignored;   /* attributes that the teacher lets every element have; taken out below */
    hr_nodes accepted;  /* the user's samples that the teacher accepts, smallest first */
    hr_nodes rejected;  /* the user's other samples */
    hr_nodes proposed;  /* hinted documents that the teacher accepts, smallest first */
    hr_nodes declined;  /* the other hinted documents */
    hr_strings roots;   /* the names that a root may have, as --root takes them; empty for any */
    /* The algorithm calls this now and then, from the job's own thread. */
    void (*progress)(struct hr_job *job, const char *phase);

    /* Results. `model` is the best so far even if the algorithm raises HR_ERR_BUDGET. The caller
     * fills in its origin, but for `claim` and `tests`. */
    hr_model *model;
    uint64_t rounds, states;
} hr_job;

bool hr_may_be_root(const hr_strings *roots, const hr_name *name);

/* The factored learner. */
void hr_infer_factored(hr_job *job);
/* The table learner on whole documents, as ranked or as unordered trees. */
void hr_infer_table(hr_job *job, bool unordered);

#endif
