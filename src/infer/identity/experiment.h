/* SPDX-License-Identifier: MIT */
/* Experiments on one value of a small accepted document. */
#ifndef HR_INFER_IDENTITY_EXPERIMENT_H
#define HR_INFER_IDENTITY_EXPERIMENT_H

#include "infer/identity/pass.h"

/* How a value can be changed. */
typedef struct hr_id_change {
    bool tried;
    const char *text; /* NULL if no other value was accepted */
    bool tied;        /* only together with values that equal it */
    size_t mate;      /* the one such value, or HR_ID_NONE if it takes them all */
} hr_id_change;

typedef struct hr_id_probe {
    const hr_identity *identity;
    hr_pool *pool;
    const hr_flat *flat;
    size_t value;
    hr_id_change *changes; /* by value */
    hr_strings taken;      /* the document's values, and those that changes use */
} hr_id_probe;

hr_id_probe *hr_id_probe_new(const hr_identity *identity, hr_pool *pool, const hr_flat *flat,
                             size_t value);
/* A probe of the same value, in as little of the document as the teacher accepts. */
hr_id_probe *hr_id_probe_shrunk(const hr_identity *identity, hr_pool *pool, const hr_flat *flat,
                                size_t value);
/* Whether the teacher accepts the document with these texts (see hr_flat_texts). */
bool hr_id_probe_accepts(const hr_id_probe *probe, const char *const *texts);
/* Asks only the first time. */
const hr_id_change *hr_id_probe_change(hr_id_probe *probe, size_t value);
/* Sets the value in `texts`, and with it those that its change ties it to. */
void hr_id_probe_assign(hr_id_probe *probe, const char **texts, size_t value, const char *text);
/* Texts that change every value from `first` to before `end` that can be changed. */
const char **hr_id_probe_fresh(hr_id_probe *probe, size_t first, size_t end);

/* unique.c: whether two siblings may simply have the same value. */
bool hr_id_plainly_repeats(hr_id_probe *probe);
/* unique.c: fills in the path's `repeats`, `unique`, `collapse`, `reach` and `joint`. What it
 * stores is in the probe's pool. If siblings were seen to have `shared` the value, it is at most
 * joint. */
void hr_id_test_unique(hr_id_probe *probe, hr_id_path *path, bool shared);
/* reference.c: the link, without its target, or NULL if the value is not a reference. */
hr_id_link *hr_id_test_reference(hr_id_probe *probe);

#endif
