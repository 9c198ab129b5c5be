/* SPDX-License-Identifier: MIT */
/* The user's file of words. */
#ifndef HR_TEACHER_WORD_LIST_H
#define HR_TEACHER_WORD_LIST_H

#include "base/text.h"

/* The text of a file in UTF-8, UTF-16 or UTF-32, as UTF-8 without a byte-order mark. */
const char *hr_text_file_read(hr_pool *pool, const char *path);
/* Appends the words of such a file. White space, commas and semicolons part them,
 * except within double quotes, and a line that starts with "# " is a comment. */
void hr_word_list_read(hr_pool *pool, const char *path, hr_strings *words);

#endif
