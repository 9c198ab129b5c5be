/* SPDX-License-Identifier: MIT */
/* The inside of hr_oracle, for the files that make it up. */
#ifndef HR_TEACHER_STATE_H
#define HR_TEACHER_STATE_H

#include "teacher/cache.h"
#include "teacher/oracle.h"
#include "teacher/queue.h"
#include "teacher/thread.h"
#include "teacher/transcript.h"
#include "teacher/workers.h"

/* A document on which a teacher gave no answer, shrunk. */
typedef struct hr_failure {
    const hr_node *document;
    const hr_member *judge;
    const char *cause;
} hr_failure;

struct hr_oracle {
    hr_session session;
    HR_VEC(hr_member) members; /* cheapest first */
    HR_VEC(hr_conjunction *)
    conjunctions; /* worker i uses conjunction i, unless there is a queue */
    hr_queue *queue;
    size_t batch; /* the most documents for one call of a teacher */
    bool fast;
    hr_worker_pool *workers;
    hr_pool **scratch; /* for each worker */
    hr_memo *memo;
    hr_transcript *transcript;
    hr_cache *cache; /* or NULL */
    atomic_bool recalled_rejection;

    atomic_uint early_repeats;
    atomic_bool contradiction_reported;
    _Atomic uint64_t teacher_microseconds;
    _Atomic uint64_t charged, charged_accepted; /* see hr_oracle_charge */

    struct {
        pthread_mutex_t *lock;
        hr_pool *pool;
        hr_map seen;
        hr_strings words;
    } heard;

    struct {
        pthread_mutex_t *lock;
        hr_pool *pool;
        hr_map texts;
    } shown; /* see vocabulary.c */

    struct {
        pthread_mutex_t *lock;
        hr_pool *pool;
        HR_VEC(hr_failure) reported;
        bool hiccup_reported, limit_reported;
    } failures;
};

/* Has the teachers judge at most `batch` questions, on behalf of the calling worker. */
void hr_oracle_consult(hr_oracle *oracle, hr_question *const *questions, size_t count);
/* Judges one document afresh, with a remark in `pool`. */
hr_question hr_oracle_consult_one(hr_oracle *oracle, hr_pool *pool, const hr_node *document);
/* How many more documents the query budget lets the teachers judge. */
uint64_t hr_oracle_allowance(const hr_oracle *oracle);
/* Adds blank-separated words, or NULL for none, to those mined. */
void hr_oracle_hear(hr_oracle *oracle, const char *words);

#endif
