/* SPDX-License-Identifier: MIT */
/* A Timbuk automaton as a model: the term f(a,b) is the document <f><a/><b/></f>. */
#ifndef HR_MODEL_FILE_FROM_TIMBUK_H
#define HR_MODEL_FILE_FROM_TIMBUK_H

#include "automaton/timbuk.h"
#include "model/model.h"

/* Whether a file is meant as Timbuk rather than as XML, going by its first character. */
bool hr_is_timbuk(const char *bytes, size_t length);
/* The model of a file's bytes, below `parent`. It has a rule for each symbol
 * and target state, so a nondeterministic file stays small. `label` names the file in errors. */
hr_model *hr_model_from_timbuk(hr_pool *parent, const char *label, const char *bytes,
                               size_t length);
/* The same for an automaton that has been read. */
hr_model *hr_model_from_nta(hr_pool *parent, const char *label, const hr_nta *nta);

#endif
