/* SPDX-License-Identifier: MIT */
/* What a teacher shows of its vocabulary, beside its verdicts. All of it is hints, so without hints
 * there is none.
 *
 * A question about a document costs one query, unless this run or the cache has had it, and raises
 * as hr_oracle_ask does. Its answer is the same from any of the three. Any thread may ask. */
#ifndef HR_TEACHER_VOCABULARY_H
#define HR_TEACHER_VOCABULARY_H

#include "teacher/oracle.h"

/* Whether some teacher may have anything to show: it is a program, or like one. */
bool hr_oracle_shows_vocabulary(const hr_oracle *oracle);
/* The words, sorted, with which the teachers compare `marker`, a made-up name or value in the
 * document. A word that holds the marker stands for a test of a prefix or a suffix. */
hr_strings hr_oracle_compared(hr_oracle *oracle, hr_pool *pool, const hr_node *document,
                              const char *marker);
/* What the teachers print of the document, or "". */
const char *hr_oracle_complaints(hr_oracle *oracle, hr_pool *pool, const hr_node *document);
/* The words in the teachers' own files, in the order in which they stand there. It asks nothing,
 * and must not be called while others ask. */
hr_strings hr_oracle_strings(hr_oracle *oracle, hr_pool *pool);

#endif
