/* SPDX-License-Identifier: MIT */
/* A set of names: one name, or a wildcard over namespaces with exceptions. */
#ifndef HR_MODEL_NAME_CLASS_H
#define HR_MODEL_NAME_CLASS_H

#include "base/text.h"
#include "xml/tree.h"

typedef struct hr_name_class {
    const hr_name *name; /* the one name; NULL for a wildcard, which the rest describes */
    bool others;         /* any namespace but `uris`, rather than one of `uris` */
    hr_strings uris;     /* sorted; "" is no namespace */
    hr_names except;     /* sorted */
} hr_name_class;

bool hr_name_class_has(const hr_name_class *names, const char *uri, const char *local);
/* Equal for equal classes. */
uint64_t hr_name_class_hash(const hr_name_class *names);
/* A copy that shares nothing with the original, with its lists sorted. */
hr_name_class hr_name_class_copy(hr_pool *pool, const hr_name_class *names);

#endif
