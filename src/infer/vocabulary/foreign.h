/* SPDX-License-Identifier: MIT */
/* The names in the samples that a program does not know, and lets pass as it would any other.
 *
 * Where content is open, samples bring hundreds of such names and dozens of namespaces. Taken for
 * the format's own, each would be tried in every rule, and would close the content to those not
 * seen. */
#ifndef HR_INFER_VOCABULARY_FOREIGN_H
#define HR_INFER_VOCABULARY_FOREIGN_H

#include "infer/job/job.h"

/* Sets job->abstracted: the accepted samples, with the unknown name for each that is foreign. */
void hr_find_foreign_names(hr_job *job);

#endif
