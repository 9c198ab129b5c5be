/* SPDX-License-Identifier: MIT */
/* What the files behind <hedgerow/automaton.h> share. */
#ifndef HR_AUTOMATON_PUBLIC_H
#define HR_AUTOMATON_PUBLIC_H

#include "automaton/automaton.h"
#include "base/context.h"

/* The body of a public function: runs the call under a guard, and returns the status. */
#define HR_RETURN_GUARDED(context, call)                                                           \
    hr_guard guard;                                                                                \
    if (HR_TRY(&guard, &(context)->error))                                                         \
        (call);                                                                                    \
    return hr_guard_end(&guard)

/* A copy for the caller to free, with a shape of its own. */
hr_automaton *hr_ta_publish(const hr_automaton *automaton);

/* These raise HR_ERR_USAGE unless their arguments fit. */
void hr_require_layer(const hr_shape *shape, size_t symbol, size_t count);
void hr_require_tree(const hr_forest *forest, hr_tree tree);
void hr_require_shape(const hr_shape *a, const hr_shape *b);

#endif
