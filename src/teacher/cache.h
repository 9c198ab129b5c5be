/* SPDX-License-Identifier: MIT */
/* The file that keeps answers between runs. docs/teachers.md describes its format. */
#ifndef HR_TEACHER_CACHE_H
#define HR_TEACHER_CACHE_H

#include "teacher/fingerprint.h"
#include "teacher/memo.h"

typedef struct hr_cache hr_cache;

/* Opens or makes the file, locks it, and preloads `memo` with the answers that these teachers
 * gave. Freeing the pool writes what is left and closes it. */
hr_cache *hr_cache_open(hr_pool *pool, hr_context *context, const char *path,
                        const hr_fingerprint *fingerprint, hr_memo *memo);

/* Any thread may call the following. A write that fails earns one warning, and ends the writing. */

/* The blank-separated words that were kept with a preloaded answer, or NULL. */
const char *hr_cache_words(const hr_cache *cache, uint64_t key);
/* Notes an answer. `words` is NULL or as hr_mine_diagnostic returns them. */
void hr_cache_add(hr_cache *cache, uint64_t key, hr_verdict verdict, const char *words);
/* What the teacher said of a document in an earlier run, or NULL if it was not asked to explain. */
const char *hr_cache_message(const hr_cache *cache, hr_pool *pool, uint64_t key);
void hr_cache_add_message(hr_cache *cache, uint64_t key, const char *message);
/* Hands what was noted to the system, where it outlives the process. Never raises. */
void hr_cache_flush(hr_cache *cache);

#endif
