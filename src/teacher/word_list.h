/* SPDX-License-Identifier: MIT */
/* The user's file of words. */
#ifndef HR_TEACHER_WORD_LIST_H
#define HR_TEACHER_WORD_LIST_H

#include "base/text.h"

/* Appends the words of a file in UTF-8 or UTF-16. White space, commas and semicolons part them,
 * except within double quotes, and a line that starts with "# " is a comment. */
void hr_word_list_read(hr_pool *pool, const char *path, hr_strings *words);

#endif
