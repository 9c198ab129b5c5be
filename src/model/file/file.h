/* SPDX-License-Identifier: MIT */
/* The model file, which docs/model-file.md describes. Reading raises an error that names the file,
 * the place and the cause. The new model's pool is below `parent` (see hr_model_new). */
#ifndef HR_MODEL_FILE_FILE_H
#define HR_MODEL_FILE_FILE_H

#include "model/model.h"

#define HR_MODEL_VERSION 2
#define HR_MODEL_MAX_BYTES ((size_t)64 << 20)
/* Of a pattern with its shared groups written out, so code may recurse on a model's patterns. */
#define HR_MODEL_MAX_DEPTH 200
/* The nodes of all patterns with their shared groups written out, so code may walk them. */
#define HR_MODEL_MAX_NODES 10000000

hr_model *hr_model_read(hr_pool *parent, const char *path);
/* `label` names the input in errors. */
hr_model *hr_model_parse(hr_pool *parent, const char *label, const char *bytes, size_t length);
/* The same for a teacher's reference. A facet that is malformed or past a limit is left out, and
 * listed among the approximations. */
hr_model *hr_model_parse_reference(hr_pool *parent, const char *label, const char *bytes,
                                   size_t length);
/* Appends the file's text. The rules keep their numbers when it is read again. */
void hr_model_write(hr_text *out, const hr_model *model);

#endif
