/* SPDX-License-Identifier: MIT */
/* What a program says of a document, as a set. A verdict says only that something is wrong; a
 * change in this set says that one thing has been put right, or another has been reached. */
#ifndef HR_INFER_VOCABULARY_COMPLAINTS_H
#define HR_INFER_VOCABULARY_COMPLAINTS_H

#include "teacher/vocabulary.h"

typedef struct hr_complaints {
    bool accepted;
    /* Sorted, each once, and without numbers and the document's own values, which differ where the
     * fault is the same. */
    hr_strings lines;
    uint64_t hash;
} hr_complaints;

hr_complaints hr_complaints_about(hr_oracle *oracle, hr_pool *pool, const hr_node *document);
/* Whether some line has the name as whole words. Hyphens, underscores and blanks count alike. */
bool hr_complaints_mention(const hr_complaints *complaints, const char *word);
/* Whether they have all the words of `other`, however these are broken up by a value that is
 * quoted. */
bool hr_complaints_repeat(hr_pool *pool, const hr_complaints *complaints,
                          const hr_complaints *other);
/* The lines that `other` lacks. */
hr_complaints hr_complaints_without(hr_pool *pool, const hr_complaints *complaints,
                                    const hr_complaints *other);
/* The complaints as they would be if they named `to` in place of `from`. */
hr_complaints hr_complaints_renamed(hr_pool *pool, const hr_complaints *complaints,
                                    const char *from, const char *to);
/* The values of the document's attributes and texts, in order and each once. */
hr_strings hr_values_in(hr_pool *pool, const hr_node *document);

#endif
