/* SPDX-License-Identifier: MIT */
/* Any bytes are refused with an error, or give an automaton that survives being written. */
#include "model/file/from_timbuk.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void rewrite_automaton(hr_pool *pool, const hr_nta *nta)
{
    const hr_automaton *given = hr_nta_determinise(pool, nta, "input");
    hr_text text = {.pool = pool};
    hr_timbuk_write(&text, hr_nta_from_automaton(pool, hr_ta_minimise(pool, given)));
    const hr_automaton *again = hr_nta_determinise(
        pool, hr_timbuk_parse(pool, "output", text.bytes, text.length), "output");
    /* Comparing goes through every tuple of states. */
    HR_EACH (i, nta->shape)
        if (nta->shape->symbols[i].arity > 3 || given->outputs.count > 30)
            return;
    if (hr_ta_difference(given, again, hr_forest_make(pool, given->shape), pool) != HR_NO_TREE)
        abort();
}

static void read_automaton(hr_pool *pool, const char *bytes, size_t length)
{
    const hr_nta *nta = hr_timbuk_parse(pool, "input", bytes, length);
    rewrite_automaton(pool, nta);
    hr_model_from_nta(pool, "input", nta);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        read_automaton(hr_pool_new(NULL), (const char *)bytes, length);
    /* Only the input may be at fault, never what was written from it. */
    if (hr_guard_end(&guard) != HR_OK && error.file[0] != 'i')
        abort();
    return 0;
}
