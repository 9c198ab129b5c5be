/* SPDX-License-Identifier: MIT */
/* The teachers of one run as a single source of verdicts: a document must pass them all. It asks
 * each question once, keeps the cache, shares the work among the workers, and holds the budget. */
#ifndef HR_TEACHER_ORACLE_H
#define HR_TEACHER_ORACLE_H

#include "base/context.h"
#include "base/text.h"
#include "model/model.h"
#include "value/value.h"

/* Made and configured through <hedgerow/teacher.h>. */
typedef struct hr_teacher hr_teacher;
typedef struct hr_oracle hr_oracle;

/* Starts the workers. Freeing the pool stops them. */
hr_oracle *hr_oracle_open(hr_pool *pool, hr_context *context, const hr_teacher *teacher);

/* An oracle for one of the teachers by itself. It ends when `oracle` runs out of time or is
 * stopped, but has no cache and no part in the budget of queries. */
hr_oracle *hr_oracle_alone(hr_pool *pool, const hr_oracle *oracle, size_t member);

/* Judges a batch. Any thread may call it. HR_FAILED is final: the oracle has already shrunk, saved
 * and reported the document. Raises HR_ERR_BUDGET when queries or time run out or the user stops
 * the run, and HR_ERR_TEACHER when a teacher cannot go on. */
void hr_oracle_ask(hr_oracle *oracle, const hr_node *const *documents, size_t count,
                   hr_verdict *verdicts);
bool hr_oracle_accepts(hr_oracle *oracle, const hr_node *document);
/* Raises HR_ERR_BUDGET if time has run out or the user has stopped the run. It is for long work
 * that asks nothing, and costs next to nothing. */
void hr_oracle_check(const hr_oracle *oracle);
/* Counts questions that the caller answered from the teacher's own model. If they are more than
 * the budget allows, counts none and raises as hr_oracle_ask would. */
void hr_oracle_charge(hr_oracle *oracle, size_t count, size_t accepted, double seconds);
/* What the teacher says of the document, or "". It costs a query, unless the cache has it. */
const char *hr_oracle_explain(hr_oracle *oracle, hr_pool *pool, const hr_node *document);

/* Calls task(user, 0) to task(user, count - 1) on the workers, each under a guard of its own, and
 * waits for them. If any raise, so does this, with the error of the first. Under a query budget the
 * tasks run in order, so that the budget ends at the same question for any number of workers. */
void hr_oracle_run(hr_oracle *oracle, size_t count, void (*task)(void *user, size_t index),
                   void *user);

typedef struct hr_hinted_type {
    const hr_name *element, *attribute; /* `attribute` is NULL for text */
    const hr_value *value;
} hr_hinted_type;

typedef struct hr_hints {
    hr_names elements, attributes;
    hr_strings words, user_words; /* all of them; the first, which the user gave */
    HR_VEC(hr_hinted_type) types;
    hr_strings documents; /* XML text */
    bool full;            /* some teacher has HR_PLUGIN_FULL_HINTS */
} hr_hints;

/* What the teachers propose, in `pool`. Without hints, just the user's own words. */
hr_hints hr_oracle_hints(hr_oracle *oracle, hr_pool *pool);
/* Appends the quoted names and keywords in all the teachers' complaints so far, sorted; none
 * without hints. They depend only on the set of questions asked, whether or not a cache answered.
 */
void hr_oracle_mined_words(hr_oracle *oracle, hr_pool *pool, hr_strings *words);

/* How many teachers there are. The fast ones have the lowest numbers. */
size_t hr_oracle_member_count(const hr_oracle *oracle);
/* That teacher's reading of its schema, which lasts as long as the oracle and `pool`. NULL if it
 * has none, or without hints. */
const hr_model *hr_oracle_reference(hr_oracle *oracle, hr_pool *pool, size_t member);

/* That teacher's name if it has rejected nothing, nor may have in the cache; otherwise NULL. */
const char *hr_oracle_idle_member(const hr_oracle *oracle, hr_pool *pool, size_t member);
/* Whether every teacher has HR_PLUGIN_FAST. */
bool hr_oracle_is_fast(const hr_oracle *oracle);
/* The teacher's model if it is the only teacher, and so can answer equivalence queries. */
const hr_model *hr_oracle_model(const hr_oracle *oracle);
/* The file from which that model was read, or NULL. */
const char *hr_oracle_model_file(const hr_oracle *oracle);
/* The names given as roots, each "local" or "{uri}local". The oracle does not enforce them. */
const hr_strings *hr_oracle_roots(const hr_oracle *oracle);
/* Appends a line for each teacher, as hr_origin.teachers has them. */
void hr_oracle_describe(const hr_oracle *oracle, hr_pool *pool, hr_strings *lines);

typedef struct hr_oracle_counts {
    uint64_t asked;         /* distinct documents */
    uint64_t accepted;      /* of those */
    uint64_t failed;        /* of those */
    uint64_t judged;        /* put to the teachers in this run, repeats included */
    double teacher_seconds; /* wall time in which at least one worker was in a teacher */
} hr_oracle_counts;

hr_oracle_counts hr_oracle_count(hr_oracle *oracle);

#endif
