/* SPDX-License-Identifier: MIT */
/* The verdicts of one run, by the hash of the document, in 11 to 22 bytes each. Any thread may use
 * it. Documents are told apart by their 64-bit hashes alone: among ten million, two are confused
 * in about one run in 400,000. */
#ifndef HR_TEACHER_MEMO_H
#define HR_TEACHER_MEMO_H

#include "base/pool.h"

#include <hedgerow/plugin.h>

typedef struct hr_memo hr_memo;

typedef enum hr_memo_state {
    HR_MEMO_KNOWN,    /* it was asked before */
    HR_MEMO_RECALLED, /* it was preloaded, and is now asked for the first time */
    HR_MEMO_CLAIMED,  /* it is new, and the caller must settle or release it */
    HR_MEMO_PENDING,  /* someone holds the claim */
    HR_MEMO_ABSENT    /* it is new, and the caller did not want to claim it */
} hr_memo_state;

hr_memo *hr_memo_new(hr_pool *pool);
/* Stores a verdict from an earlier run. It counts once it is looked up. */
void hr_memo_preload(hr_memo *memo, uint64_t key, hr_verdict verdict);
/* Sets `verdict` if the result is known or recalled. */
hr_memo_state hr_memo_look_up(hr_memo *memo, uint64_t key, bool claim, hr_verdict *verdict);

/* These never raise. */
void hr_memo_settle(hr_memo *memo, uint64_t key, hr_verdict verdict);
void hr_memo_release(hr_memo *memo, uint64_t key);
/* Waits until no one holds the claim. To rule out deadlock, the caller must hold no claims. */
void hr_memo_await(hr_memo *memo, uint64_t key);
/* How many of the documents that were asked have this verdict. */
uint64_t hr_memo_count(const hr_memo *memo, hr_verdict verdict);

#endif
