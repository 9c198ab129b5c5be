/* SPDX-License-Identifier: MIT */
/* A schema as it was in a git revision. */
#ifndef HR_DIFF_GIT_H
#define HR_DIFF_GIT_H

#include "diff/operand.h"

/* Copies the file, and those that it may refer to, into a folder that goes with `pool`. */
hr_checkout *hr_checkout_new(hr_pool *pool, const char *revision, const char *path);
const char *hr_checkout_file(const hr_checkout *checkout);
/* The message with "REVISION:" in place of the temporary folder. */
const char *hr_checkout_reword(const hr_checkout *checkout, hr_pool *pool, const char *message);
/* Whether the file lies in the work tree and is not as the revision has it. A catalog or an
 * absolute path can lead there from the copy. */
bool hr_checkout_is_stale(hr_checkout *checkout, const char *file);

#endif
