/* SPDX-License-Identifier: MIT */
/* Whole files. Each function raises an error that names the file and the cause. */
#ifndef HR_BASE_FILE_H
#define HR_BASE_FILE_H

#include "base/text.h"

/* The file's bytes; "-" is standard input. Raises HR_ERR_LIMIT past `limit` bytes. */
hr_text hr_file_read(hr_pool *pool, const char *path, size_t limit);
/* At most the first `length` bytes of a regular file. */
hr_text hr_file_read_head(hr_pool *pool, const char *path, size_t length);
/* Equal for two names of one file, and 0 if there is no such file. */
uint64_t hr_file_identity(const char *path);
/* Replaces the file in one step, or leaves it as it was. Follows a symbolic link, and writes
 * straight to a device, a pipe, or standard output for "-". */
void hr_file_write(const char *path, const char *bytes, size_t length);
/* Makes the folder, and those above it, where they are missing. */
void hr_file_make_folder(const char *path);

#endif
