/* SPDX-License-Identifier: MIT */
/* Namespaces for the prefixes of literal names, and prefixes for namespaces. */
#ifndef HR_MODEL_NAMESPACES_H
#define HR_MODEL_NAMESPACES_H

#include "model/model.h"

/* The prefix for the namespace. If there is none yet, a fitting one is added. */
const char *hr_prefix_for(hr_pool *pool, hr_prefixes *known, const char *uri);

/* A tidy model for the documents of one with literal names, prefixes and declarations aside. A
 * prefix means what the model fixes for it, or what is customary, such as "xml". `exact` is false
 * if some name could be in any namespace. */
hr_model *hr_model_with_namespaces(hr_pool *parent, const hr_model *literal, bool *exact);

typedef struct hr_namespacing {
    bool as_declared;          /* given: take an optional xmlns attribute as always there */
    hr_prefixes prefixes;      /* those that the model fixes */
    HR_VEC(hr_setting) doubts; /* where the result is inexact, and how */
} hr_namespacing;

/* The same, with a report. */
hr_model *hr_model_map_namespaces(hr_pool *parent, const hr_model *literal, hr_namespacing *report);

#endif
