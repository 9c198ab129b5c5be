/* SPDX-License-Identifier: MIT */
/* What a schema says of one of its parts, for people. It never changes what is valid. */
#ifndef HR_BASE_ANNOTATION_H
#define HR_BASE_ANNOTATION_H

#include "base/text.h"

/* Each member may be NULL or 0. */
typedef struct hr_annotation {
    const char *label;         /* the schema's name for the part */
    const char *documentation; /* plain text; an empty line ends a paragraph */
    const char *file;          /* where it is defined, relative to the main schema's folder */
    uint64_t line;
} hr_annotation;

hr_annotation hr_annotation_copy(hr_pool *pool, const hr_annotation *annotation);
/* Of the label and the documentation: parts that differ only in their place say the same. */
uint64_t hr_annotation_hash(const hr_annotation *annotation);

#endif
