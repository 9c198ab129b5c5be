/* SPDX-License-Identifier: MIT */
/* Any bytes are a model or an error. A model is saved the same way twice, and can be exported. */
#include "export/export.h"
#include "model/file/file.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void exercise(hr_pool *pool, const char *bytes, size_t length)
{
    static void (*const formats[])(hr_export *) = {hr_export_rules, hr_export_rng, hr_export_xsd,
                                                   hr_export_dtd, hr_export_dot};
    const hr_model *model = hr_model_parse(pool, "input", bytes, length);
    hr_text first = {.pool = pool}, second = {.pool = pool};
    hr_model_write(&first, model);
    hr_model_write(&second, hr_model_parse(pool, "saved", first.bytes, first.length));
    if (strcmp(first.bytes, second.bytes) != 0)
        abort();
    for (size_t i = 0; i < HR_COUNT(formats); i++)
        formats[i](&(hr_export){.pool = pool, .model = model, .name = "a", .out = {.pool = pool}});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        exercise(hr_pool_new(NULL), (const char *)bytes, length);
    if (hr_guard_end(&guard) == HR_ERR_SYNTAX && strcmp(error.file, "saved") == 0)
        abort();
    return 0;
}
