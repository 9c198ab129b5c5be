/* SPDX-License-Identifier: MIT */
/* Adding a key value to a document, for a reference that names none. Both functions return the
 * larger document, or NULL if they know no way. */
#ifndef HR_INFER_IDENTITY_DECLARE_H
#define HR_INFER_IDENTITY_DECLARE_H

#include "infer/identity/pass.h"

/* Gives an element in the reference's scope its optional key attribute. */
const hr_node *hr_id_declare_on_element(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                        const hr_id_use *reference, const char *text);
/* Grafts an element with the value into the reference's scope. */
const hr_node *hr_id_declare_by_graft(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                      const hr_id_use *reference, const char *text);

#endif
