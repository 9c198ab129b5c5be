/* SPDX-License-Identifier: MIT */
/* Model files. A model saved by one release loads in every later one. */
#ifndef HEDGEROW_MODEL_H
#define HEDGEROW_MODEL_H

#include <hedgerow/core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Reads the file, or standard input for "-". Loading runs nothing and opens no other file. On
 * success the caller frees `*model` with hr_model_free(); on failure it is NULL. */
HR_API hr_status hr_model_load(hr_context *context, const char *path, hr_model **model);
/* The same from memory. `label` names the input in errors. */
HR_API hr_status hr_model_load_bytes(hr_context *context, const char *label, const void *bytes,
                                     size_t length, hr_model **model);
/* Replaces the file in one step, or leaves it as it was; "-" is standard output. The same model
 * always gives the same bytes. */
HR_API hr_status hr_model_save(hr_context *context, const hr_model *model, const char *path);
/* Since 0.2. Fails if saving a model under this name would destroy another kind of file: XML or
 * other markup that is no model, a part of a schema, a cache or a program. A model may be replaced
 * even if it is damaged. hr_model_save() does not ask. */
HR_API hr_status hr_model_may_replace(hr_context *context, const char *path);

#ifdef __cplusplus
}
#endif

#endif
