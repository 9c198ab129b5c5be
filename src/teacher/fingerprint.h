/* SPDX-License-Identifier: MIT */
/* What a cache knows of the teachers, to notice that they have changed. */
#ifndef HR_TEACHER_FINGERPRINT_H
#define HR_TEACHER_FINGERPRINT_H

#include "teacher/instance.h"

#include <sys/stat.h>

/* A file that a teacher's argument names, or one that holds its code. */
typedef struct hr_named_file {
    const char *path;
    uint64_t hash; /* of its content, and its place among the arguments */
    struct stat about;
} hr_named_file;

/* Empty when zeroed. */
typedef struct hr_fingerprint {
    uint64_t teachers;
    uint64_t patience; /* of the time-outs, which bear only on failures */
    HR_VEC(hr_named_file) files;
} hr_fingerprint;

/* Adds a teacher that has judged nothing yet. */
void hr_fingerprint_add(hr_fingerprint *fingerprint, hr_pool *pool, const hr_instance *instance);
/* Whether the file is as it was when it was added. Asked after a first verdict, this tells what
 * the teacher reads from what it writes. */
bool hr_named_file_is_untouched(const hr_named_file *file);

#endif
