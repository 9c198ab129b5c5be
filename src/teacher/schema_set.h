/* SPDX-License-Identifier: MIT */
/* XML Schemas for different namespaces are parts of one format. As separate teachers, which must
 * all accept, they would leave no document valid. */
#ifndef HR_TEACHER_SCHEMA_SET_H
#define HR_TEACHER_SCHEMA_SET_H

#include "teacher/setup.h"

/* If `member` is an XML Schema, and an earlier one has no file for its target namespace, gives that
 * one the setting "import" and returns true. */
bool hr_schema_set_join(hr_teacher *teacher, const hr_member *member);

#endif
