/* SPDX-License-Identifier: MIT */
/* The lines of a cache file, and reading them. */
#ifndef HR_TEACHER_CACHE_READ_H
#define HR_TEACHER_CACHE_READ_H

#include "base/map.h"
#include "teacher/fingerprint.h"
#include "teacher/memo.h"

#define HR_CACHE_MAGIC "hedgerow cache "
#define HR_CACHE_HEADER HR_CACHE_MAGIC "1\n"
/* A line's first letter, by verdict. */
#define HR_CACHE_LETTERS "RAF"
/* Stands for a newline within a message. */
#define HR_CACHE_NEWLINE '\v'

enum {
    HR_CACHE_LONGEST_LINE = 16384
};

typedef struct hr_cache_contents {
    hr_map words, messages;          /* by key */
    uint64_t ours, foreign, damaged; /* lines */
    off_t end;                       /* of the last whole line */
} hr_cache_contents;

/* The hash of a line without its check, whose low half is the check. `section` is this hash of the
 * teacher's line above it, or 0 for a teacher's line: so no answer can pass for another's. */
uint64_t hr_cache_line_hash(uint64_t section, const char *line, size_t length);

/* Reads from the start of the file. Raises unless it is a cache, or the beginning of one. */
hr_cache_contents hr_cache_read(hr_pool *pool, int descriptor, const char *path,
                                const hr_fingerprint *fingerprint, hr_memo *memo);

#endif
