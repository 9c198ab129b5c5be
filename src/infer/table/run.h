/* SPDX-License-Identifier: MIT */
/* One run of the table learner on whole documents. It is a series of *attempts*, each over a fixed
 * alphabet; a counterexample that needs a new symbol ends one. The oracle remembers its answers, so
 * the next attempt gets most of its table for free. */
#ifndef HR_INFER_TABLE_RUN_H
#define HR_INFER_TABLE_RUN_H

#include "base/random.h"
#include "infer/job/chain.h"
#include "infer/table/alphabet.h"
#include "model/run/match.h"

/* A sample, a hinted document or an earlier counterexample. */
typedef struct hr_table_known {
    const hr_node *original, *plain;
    bool accepted;
    hr_tree tree; /* in the run's own forest */
} hr_table_known;

typedef struct hr_table_run {
    hr_job *job;
    hr_pool *pool;
    const hr_table_encoding *encoding;
    hr_vocabulary *vocabulary;
    HR_VEC(hr_table_known) known;
    hr_random random;
    hr_map excused; /* documents on which the teacher does what no table can */
    HR_VEC(hr_caveat) caveats;
    hr_map symmetries; /* the changes of order and number that the teacher has ignored */
    size_t comparison_steps;

    /* The attempt. */
    hr_pool *attempt;
    const hr_table_alphabet *alphabet;
    hr_forest *forest;
    size_t encoded; /* how many of `known` have their trees */

    /* The round. */
    hr_pool *round;
    const hr_automaton *hypothesis; /* a copy, which outlasts a raise */
    hr_runner runner;
    hr_model *model;     /* the hypothesis's, once it agrees with the known trees */
    hr_matcher *matcher; /* the model's */
    const hr_node *counterexample;
    hr_model *untidy; /* the hypothesis's rules, as soon as a strategy needs them */
    hr_nodes sites;   /* small accepted documents that between them use every rule */
    bool published;   /* `model` is this round's */
    hr_map tried;     /* the tests so far */
} hr_table_run;

static inline bool hr_table_is_stale(const hr_table_run *run)
{
    return run->alphabet->version != run->vocabulary->version;
}

/* Whether the round has its result: a counterexample, or a larger vocabulary. */
static inline bool hr_table_is_refuted(const hr_table_run *run)
{
    return run->counterexample || hr_table_is_stale(run);
}

static inline hr_refutation hr_table_outcome(const hr_table_run *run, size_t passed)
{
    return (hr_refutation){.counterexamples = hr_table_is_refuted(run), .passed = passed};
}

/* Makes run->model current, and returns run->sites. */
const hr_nodes *hr_table_sites(hr_table_run *run);

/* The verdict of the model or, while there is none, of the hypothesis. */
bool hr_table_predict(hr_table_run *run, const hr_node *document);
/* Asks the teacher about the documents, and analyses those that are misjudged. Returns how many
 * were judged rightly. */
size_t hr_table_examine(hr_table_run *run, const hr_node *const *documents, size_t count);

/* Raises HR_ERR_INEXACT, showing both documents. */
_Noreturn void hr_table_refuse_pair(hr_table_run *run, const hr_node *accepted,
                                    const hr_node *rejected);
/* Refuses the teacher if it minds the order or the number of children somewhere in an accepted
 * plain document. Does nothing for ranked trees. */
void hr_table_check_symmetry(hr_table_run *run, const hr_node *document);

/* Finds out which rules of the model refuse white space, comments and the like. */
void hr_table_learn_markup(hr_table_run *run, hr_model *model, const hr_nodes *documents);

/* Strategies whose hypothesis is the run. The first warns of the wildcards that it finds. */
hr_strategy_fn hr_table_test_names, hr_table_test_children, hr_table_test_at_random;

bool hr_table_has_wildcards(const hr_model *model);

/* Learns documents through an encoding; and a Timbuk teacher's terms as they are. */
void hr_table_learn_documents(hr_job *job, const hr_table_encoding *encoding);
void hr_table_learn_terms(hr_job *job, const char *path, const hr_text *file);

#endif
