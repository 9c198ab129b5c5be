/* SPDX-License-Identifier: MIT */
#include "model/file/file.h"

#include "base/context.h"
#include "base/file.h"
#include "model/file/file_words.h"

#include <hedgerow/model.h>

const char *const hr_pattern_words[] = {"nothing", "empty",  "text",     "data",       "attribute",
                                        "element", "choice", "sequence", "interleave", NULL};
const char *const hr_refusal_words[] = {"space", "comment", "pi", "cdata", NULL};
const char *const hr_space_words[] = {"keep", "replace", "collapse", NULL};
const char *const hr_scope_words[] = {"document", "siblings", "element", NULL};
const char *const hr_claim_words[] = {"tested", "exact", "incomplete", NULL};
const char *const hr_reference_words[] = {"none", "equal", "approximate", NULL};
const char *const hr_source_words[] = {"verdicts", "schema", "assertion", NULL};
const char *const hr_support_words[] = {"unknown", "none", "weak", "full", NULL};
const char *const hr_capture_words[] = {"unknown", "whole", "partly", "none", "beyond", NULL};
const char *const hr_path_key_words[] = {"unique", "key", "keyref", NULL};

const hr_facet_word hr_facet_words[] = {{"min", offsetof(hr_form, min)},
                                        {"max", offsetof(hr_form, max)},
                                        {"min-length", offsetof(hr_form, min_length)},
                                        {"max-length", offsetof(hr_form, max_length)},
                                        {"total-digits", offsetof(hr_form, total_digits)},
                                        {"fraction-digits", offsetof(hr_form, fraction_digits)},
                                        {"pattern", offsetof(hr_form, pattern)},
                                        {NULL, 0}};

static hr_model *hand_over(hr_model *model)
{
    hr_pool_move(model->pool, NULL);
    return model;
}

hr_status hr_model_load(hr_context *context, const char *path, hr_model **model)
{
    hr_guard guard;
    *model = NULL;
    if (HR_TRY(&guard, &context->error))
        *model = hand_over(hr_model_read(hr_pool_new(NULL), path));
    return hr_guard_end(&guard);
}

hr_status hr_model_load_bytes(hr_context *context, const char *label, const void *bytes,
                              size_t length, hr_model **model)
{
    hr_guard guard;
    *model = NULL;
    if (HR_TRY(&guard, &context->error))
        *model = hand_over(hr_model_parse(hr_pool_new(NULL), label, bytes, length));
    return hr_guard_end(&guard);
}

static void save(hr_pool *pool, const hr_model *model, const char *path)
{
    hr_text text = {.pool = pool};
    hr_model_write(&text, model);
    /* A model past the reader's limits must not replace one that loads. */
    hr_model_parse(pool, hr_format(pool, "%s (not written)", path), text.bytes, text.length);
    hr_file_write(path, text.bytes, text.length);
}

hr_status hr_model_save(hr_context *context, const hr_model *model, const char *path)
{
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        save(hr_pool_new(NULL), model, path);
    return hr_guard_end(&guard);
}
