/* SPDX-License-Identifier: MIT */
/* Readable names for the parts of a model. Each is an XML name without a colon. */
#ifndef HR_MODEL_OUTLINE_LABELS_H
#define HR_MODEL_OUTLINE_LABELS_H

#include "model/model.h"

/* The labels in use. Start one as (hr_labels){.pool = pool}. */
typedef struct hr_labels {
    hr_pool *pool;
    hr_map taken; /* by hash: the last number that was put after the label */
} hr_labels;

/* Takes `wanted`, made into a name, or if that is in use, the same with a number after it. */
const char *hr_label_take(hr_labels *labels, const char *wanted);
bool hr_label_is_free(const hr_labels *labels, const char *label);
/* The local name, or "any" or "foreign" for a wildcard. */
const char *hr_label_base(const hr_name_class *names);

/* By rule: its element's name, with its parent or what sets it apart where rules share one. */
const char **hr_label_rules(hr_labels *labels, const hr_model *model);
/* By type: its name, with its prefix where types share one, or else after its first rule. */
const char **hr_label_types(hr_pool *pool, const hr_model *model, const char *const *rule_labels);
/* The words that more than half of the names have, such as "Date" or "color"; or NULL. */
const char *hr_label_shared(hr_pool *pool, const hr_strings *names);

#endif
