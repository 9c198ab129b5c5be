/* SPDX-License-Identifier: MIT */
/* Namespaces that change with the version. Exchanging two namespaces is a bijection on documents,
 * so comparing the old model, so changed, with the new one loses no other difference. */
#ifndef HR_DIFF_NAMESPACE_SWAP_H
#define HR_DIFF_NAMESPACE_SWAP_H

#include "model/model.h"

/* If one of the two is "", attributes keep their names. */
typedef struct hr_swap {
    const char *uris[2];
} hr_swap;

typedef HR_VEC(hr_swap) hr_swaps;

/* Namespaces that just one model has, paired by the local names that they share. */
hr_swaps hr_find_swaps(hr_pool *pool, const hr_model *a, const hr_model *b);
const hr_model *hr_swap_model(hr_pool *pool, const hr_swaps *swaps, const hr_model *model);
const hr_node *hr_swap_document(hr_pool *pool, const hr_swaps *swaps, const hr_node *root);
/* Whether the document uses one of the two namespaces. */
bool hr_swap_changes(hr_pool *pool, const hr_swap *swap, const hr_node *root);

#endif
