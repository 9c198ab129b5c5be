/* SPDX-License-Identifier: MIT */
/* Whom to ask, and within what budget: the teachers of one run of learning or auditing.
 *
 * A document must pass every teacher that was added. The functions copy their strings. Do not
 * change or free an hr_teacher while a run uses it; only hr_teacher_stop may be called then. */
#ifndef HEDGEROW_TEACHER_H
#define HEDGEROW_TEACHER_H

#include <hedgerow/core.h>
#include <hedgerow/plugin.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HR_MAX_JOBS 256
#define HR_MAX_VOTES 99

typedef struct hr_teacher hr_teacher;

HR_API hr_status hr_teacher_new(hr_context *context, hr_teacher **teacher);
HR_API void hr_teacher_free(hr_teacher *teacher);

/* Adds a teacher. `plugin` is "dtd", "xsd", "relaxng", "schematron" or "model" with a file as
 * `argument`, "command" with a command line, or the name or path of any other plugin. `argument`
 * may be NULL. The plugin is loaded now, and opened when a run starts. */
HR_API hr_status hr_teacher_add(hr_context *context, hr_teacher *teacher, const char *plugin,
                                const char *argument);
/* Adds a teacher that is part of the calling program. `plugin` must outlive `teacher`. */
HR_API hr_status hr_teacher_add_plugin(hr_context *context, hr_teacher *teacher,
                                       const hr_plugin *plugin, const char *argument);
/* Gives a setting, such as "file-name", to the teacher added last, or before the first to all. */
HR_API hr_status hr_teacher_set(hr_context *context, hr_teacher *teacher, const char *name,
                                const char *value);

/* Names a root element, as "local" or "{uri}local". */
HR_API hr_status hr_teacher_add_root(hr_context *context, hr_teacher *teacher, const char *name);
/* Proposes a string that may be a name or a value, even when hints are off. */
HR_API hr_status hr_teacher_add_word(hr_context *context, hr_teacher *teacher, const char *word);
/* Proposes the words of a text file: see docs/teachers.md. */
HR_API hr_status hr_teacher_read_words(hr_context *context, hr_teacher *teacher, const char *path);
/* Whether to use what schemas and error messages suggest. The default is true. */
HR_API void hr_teacher_set_hints(hr_teacher *teacher, bool hints);

/* Keeps every answer in this file, and takes answers from it. The default is NULL, for none. */
HR_API hr_status hr_teacher_set_cache(hr_context *context, hr_teacher *teacher, const char *path);
/* Saves documents on which a teacher crashes or hangs in this folder, which is made when first
 * needed. With NULL, the default, they are only logged. */
HR_API hr_status hr_teacher_set_failure_folder(hr_context *context, hr_teacher *teacher,
                                               const char *path);

/* How many instances of each teacher work at once. The default, 0, is one for each processor. */
HR_API void hr_teacher_set_jobs(hr_teacher *teacher, unsigned jobs);
/* Asks each question until one verdict has more than half of `votes`. With the default, 1, a
 * teacher that contradicts itself is an error. */
HR_API void hr_teacher_set_votes(hr_teacher *teacher, unsigned votes);
/* Budgets for each run, which then ends with HR_ERR_BUDGET. The default, 0, is no limit. Every
 * document put to the teachers counts, and no answer from the cache does. */
HR_API void hr_teacher_set_max_queries(hr_teacher *teacher, uint64_t queries);
HR_API void hr_teacher_set_max_time(hr_teacher *teacher, double seconds);
/* Ends the run, and any later one, with HR_ERR_BUDGET. Safe in a signal handler or any thread. */
HR_API void hr_teacher_stop(hr_teacher *teacher);

#ifdef __cplusplus
}
#endif

#endif
