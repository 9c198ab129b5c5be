/* SPDX-License-Identifier: MIT */
/* The inside of hr_changelog, for the files that write it out. */
#ifndef HR_DIFF_CHANGELOG_H
#define HR_DIFF_CHANGELOG_H

#include "base/text.h"

#include <hedgerow/changelog.h>
#include <hedgerow/teacher.h>
#include <stdatomic.h>

struct hr_changelog {
    hr_pool *pool;
    hr_changelog_options options;
    hr_teacher *teachers[2];
    atomic_bool stopped;
    double deadline; /* by hr_now, or 0 */

    const char *names[2];
    /* Two validators need not be versions, so their entries say what one allows, not what changed.
     */
    bool plain;
    hr_diff_verdict verdicts[2]; /* by side; a gate does not ask about the second */
    hr_diff_verdict verdict;
    HR_VEC(hr_change) entries;
    hr_strings accepted_lines; /* a file of accepted changes for all that fails a gate */
    hr_strings notes;
    size_t valid_files; /* in the corpus, by the old version */
};

/* Whether the two stand under one heading of a report. */
bool hr_changes_go_together(const hr_change *a, const hr_change *b);
/* The last line of a report. */
const char *hr_changelog_conclusion(const hr_changelog *changelog, hr_pool *pool);
/* Where the change is, what uses it and which files it hits, in words; "" if none is known. */
const char *hr_change_details(const hr_changelog *changelog, hr_pool *pool,
                              const hr_change *change);

typedef void hr_changelog_writer(hr_text *out, const hr_changelog *changelog);
hr_changelog_writer hr_write_changelog_text, hr_write_changelog_markdown, hr_write_changelog_json,
    hr_write_changelog_sarif, hr_write_changelog_junit;

/* The text as UTF-8 without control characters. */
const char *hr_on_one_line(hr_pool *pool, const char *text);
/* As "a, b and c", with a count in place of those past `most`. */
const char *hr_list_words(hr_pool *pool, const char *const *words, size_t count, size_t most);

#endif
