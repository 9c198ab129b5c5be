/* SPDX-License-Identifier: MIT */
/* Showing the evidence for a model's rules. Since 0.2. */
#ifndef HEDGEROW_EXPLAIN_H
#define HEDGEROW_EXPLAIN_H

#include <hedgerow/teacher.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes to `output`, a file or "-", what the model says at `path`, such as "order/item/@quantity":
 * each rule there, where it comes from, its caveats, and a smallest document on each side of each
 * limit. A `teacher`, unless NULL, is asked about those documents, and `differences`, unless NULL,
 * gets the number on which it differs from the model. A NULL `path` gives an overview of the whole.
 * Fails with HR_ERR_USAGE if the model has nothing at the path. */
HR_API hr_status hr_explain(hr_context *context, const hr_model *model, const char *path,
                            const hr_teacher *teacher, const char *output, size_t *differences);

#ifdef __cplusplus
}
#endif

#endif
