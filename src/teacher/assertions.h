/* SPDX-License-Identifier: MIT */
/* Teachers that can judge by one assertion at a time.
 *
 * A question about one assertion is a document in an envelope: an element whose name says which
 * teacher and which assertion are meant. So it is remembered, cached, counted, voted on and shrunk
 * as any other question is. */
#ifndef HR_TEACHER_ASSERTIONS_H
#define HR_TEACHER_ASSERTIONS_H

#include "teacher/instance.h"
#include "teacher/oracle.h"

/* Whether that teacher has assertions, by which it can judge one at a time. If it has a reference
 * too, hr_oracle_alone leaves them out. */
bool hr_oracle_has_assertions(const hr_oracle *oracle, size_t member);
/* Whether they are all that it has. */
bool hr_oracle_is_assertions(const hr_oracle *oracle, size_t member);
size_t hr_oracle_count_assertions(hr_oracle *oracle, size_t member);
/* They last as long as the oracle. */
const hr_plugin_assertion *hr_oracle_assertions(hr_oracle *oracle, size_t member, size_t *count);

/* The name of the envelope for questions about that assertion of that teacher. `depth` is as for
 * the plugin's judge_assertion(). */
const hr_name *hr_envelope_name(hr_pool *pool, size_t member, size_t assertion, size_t depth);
/* Whether the document is an envelope, and if so what it asks about. */
bool hr_envelope_read(const hr_node *document, size_t *member, size_t *assertion);
/* Calls the plugin's judge() or, for envelopes, its judge_assertion(), and returns its result.
 * `offset` is set to the index of the first query of each call. */
bool hr_plugin_judge(const hr_plugin *plugin, void *state, hr_query *queries, size_t count,
                     size_t *offset);

#endif
