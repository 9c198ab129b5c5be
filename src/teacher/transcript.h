/* SPDX-License-Identifier: MIT */
/* Every distinct document of a run that has a verdict, whether a teacher or the cache gave it.
 *
 * One query differs little from the last, so each is stored as that difference (front and back
 * coding). The set of documents depends only on the questions asked. Their
 * order, and how they fall into parts, depend on timing. */
#ifndef HR_TEACHER_TRANSCRIPT_H
#define HR_TEACHER_TRANSCRIPT_H

#include "teacher/oracle.h"

typedef struct hr_transcript hr_transcript;

hr_transcript *hr_transcript_new(hr_pool *pool, size_t workers);
/* Any thread may call it. Failures, and questions about one assertion, are left out. */
void hr_transcript_add(hr_oracle *oracle, const hr_node *document, hr_verdict verdict);

/* The document lasts for the call. */
typedef void hr_verdict_visit(void *user, const hr_node *document, bool accepted);
/* Visits share number `share` of `shares`. No question may be under way. */
void hr_transcript_read(const hr_oracle *oracle, size_t share, size_t shares,
                        hr_verdict_visit *visit, void *user);

#endif
