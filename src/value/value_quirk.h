/* SPDX-License-Identifier: MIT */
/* Validators read the corners of a datatype each in their own way. Chasing that would turn a
 * type's name into a long pattern, so such texts make poor tests. */
#ifndef HR_VALUE_VALUE_QUIRK_H
#define HR_VALUE_VALUE_QUIRK_H

#include "value/value.h"

/* Whether the text lies in such a corner of one of the class's types. */
bool hr_value_quirk(const hr_value *value, const char *text, size_t length);

/* Whether it would match one of the class's patterns but for a run that libxml2 miscounts. */
bool hr_value_overrun(const hr_value *value, const char *text, size_t length);

#endif
