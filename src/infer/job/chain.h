/* SPDX-License-Identifier: MIT */
/* Equivalence testing as a chain of named strategies, as in LearnLib's EQOracleChain. The chain
 * knows nothing of the hypothesis: it is whatever the strategies of one table agree on. */
#ifndef HR_INFER_JOB_CHAIN_H
#define HR_INFER_JOB_CHAIN_H

#include "infer/job/job.h"

/* What a search for counterexamples has found. */
typedef struct hr_refutation {
    size_t counterexamples; /* that the hypothesis has taken in, or now holds for its learner */
    uint64_t passed;        /* tests */
    bool proved;            /* there is no counterexample */
} hr_refutation;

/* Each strategy says what its budget counts. It is never 0. */
typedef hr_refutation hr_strategy_fn(void *hypothesis, size_t budget);

typedef struct hr_strategy {
    const char *name; /* a literal; strategies of one name share their counts */
    hr_strategy_fn *run;
    size_t budgets[HR_TEACHER_KINDS]; /* with 0, it is left out */
} hr_strategy;

/* Its budget for the job's kind of teacher, or what HEDGEROW_STRATEGIES says. */
size_t hr_strategy_budget(const hr_job *job, const hr_strategy *strategy);

/* Runs the strategies in order, until one finds a counterexample or a proof, and returns what that
 * one found. What each costs goes into job->tallies, even if it raises. Pools that a strategy makes
 * without a parent end with it. HEDGEROW_STRATEGIES, as in "random=500,branches=0", overrides
 * budgets. Call it from the job's own thread. */
hr_refutation hr_chain_run(hr_job *job, const hr_strategy *chain, size_t count, void *hypothesis);

#endif
