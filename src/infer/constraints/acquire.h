/* SPDX-License-Identifier: MIT */
/* Learning a program as a list of checks, by constraint acquisition (Bessiere and others, 2013).
 *
 * The default learner starts from nothing and allows what it has seen, so where a program goes
 * beyond a tree automaton it splits rules without end and stays too narrow. This one allows every
 * item that it has seen anywhere in an element, in any number and order, and then forbids only what
 * a rejection points to and no accepted document has. It says less than the default learner can,
 * but what it does not understand it allows, and it can be stopped at any time. */
#ifndef HR_INFER_CONSTRAINTS_ACQUIRE_H
#define HR_INFER_CONSTRAINTS_ACQUIRE_H

#include "infer/identity/identity.h"
#include "infer/job/corpus_index.h"

typedef struct hr_network hr_network;

/* Asks nothing. All that it is given must outlive it. */
hr_network *hr_network_new(hr_pool *pool, hr_job *job, const hr_corpus_index *corpus,
                           const hr_identity *identity);
/* Returns how many fresh tests have passed since the last change. What it has learned stays if it
 * raises. */
uint64_t hr_network_learn(hr_network *network);

typedef struct hr_network_size {
    size_t types;      /* of element */
    size_t open_types; /* that let unknown children pass */
    size_t caveats;
} hr_network_size;

hr_network_size hr_network_measure(const hr_network *network);
/* Whether the model, whose first rule is the document's, is clearly worse on fresh tests. */
bool hr_network_beats(hr_network *network, const hr_model *model);
/* A model below `parent`, whose first rule is the document's. It asks nothing, so it may follow
 * learning that was cut short, or none; the network learns no more after it. */
hr_model *hr_network_model(hr_network *network, hr_pool *parent);

#endif
