/* SPDX-License-Identifier: MIT */
/* Finding names and keywords in a validator's complaint. */
#ifndef HR_TEACHER_DIAGNOSTICS_H
#define HR_TEACHER_DIAGNOSTICS_H

#include "base/text.h"

enum {
    HR_MOST_WORD_BYTES = 8192
};

/* The words of `remark` that are quoted, bracketed or listed, or follow a cue such as "expected";
 * without paths, file names, numbers, and whatever only echoes `document`, the XML text that the
 * remark is about. They are blank-separated, in at most HR_MOST_WORD_BYTES; NULL if there are none.
 */
const char *hr_mine_diagnostic(hr_pool *pool, const char *remark, const char *document);

#endif
