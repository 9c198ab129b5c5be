/* SPDX-License-Identifier: MIT */
/* Testing a narrowed model on whole documents. Monitors are learned on footprints, and this finds
 * out if a footprint has missed something. */
#ifndef HR_INFER_ASSERTIONS_DOCUMENT_TESTS_H
#define HR_INFER_ASSERTIONS_DOCUMENT_TESTS_H

#include "infer/assertions/sites.h"
#include "infer/job/job.h"

/* Returns a document, in `pool`, that the grammar and the teachers accept and the model does not.
 * If none is found, returns NULL, having taken back each claim of a whole capture that a document
 * refutes, and added the tests that passed to the model's origin. */
const hr_node *hr_test_on_documents(hr_job *job, hr_pool *pool, const hr_clauses *clauses,
                                    const hr_model *grammar, hr_model *model);

#endif
