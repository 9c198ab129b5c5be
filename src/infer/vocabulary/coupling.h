/* SPDX-License-Identifier: MIT */
/* Values that a program holds against others nearby: a text that must quote one of its siblings'
 * values, or a number that a sibling bounds.
 *
 * No tree automaton can say that. Left alone it would narrow each value's class to what its partner
 * happens to be in one context. So a query that fails is asked again with the two made to agree:
 * the rules are those of the documents that some choice of values makes valid, and a caveat says
 * so. */
#ifndef HR_INFER_VOCABULARY_COUPLING_H
#define HR_INFER_VOCABULARY_COUPLING_H

#include "infer/job/job.h"

/* The text with `word` between each pair of quotes; NULL if it has none, or an escape. */
const char *hr_requoted(hr_pool *pool, const char *text, const char *word);
/* Sets job->couplings, from its proposed documents. */
void hr_find_couplings(hr_job *job);
/* The document, or if the teacher accepts it only with its coupled values made to agree, that one.
 * A value that is not of its kind is left as it is. Any thread may call it. */
const hr_node *hr_couplings_repair(const hr_job *job, hr_pool *pool, const hr_node *document);
/* Adds a caveat for each place with coupled pairs that job->dependencies does not have. It names
 * them all, and shows the documents of the first. */
void hr_couplings_export(const hr_job *job, hr_model *model);

#endif
