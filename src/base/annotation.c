/* SPDX-License-Identifier: MIT */
#include "base/annotation.h"

#include "base/hash.h"

hr_annotation hr_annotation_copy(hr_pool *pool, const hr_annotation *annotation)
{
    return (hr_annotation){hr_strdup_or_null(pool, annotation->label),
                           hr_strdup_or_null(pool, annotation->documentation),
                           hr_strdup_or_null(pool, annotation->file), annotation->line};
}

uint64_t hr_annotation_hash(const hr_annotation *annotation)
{
    return hr_hash_mix(hr_hash_or_zero(annotation->label),
                       hr_hash_or_zero(annotation->documentation));
}
