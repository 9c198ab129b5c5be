/* SPDX-License-Identifier: MIT */
/* Testing a candidate class against the teacher, with members and near misses. */
#ifndef HR_INFER_VALUE_CLASS_TESTS_H
#define HR_INFER_VALUE_CLASS_TESTS_H

#include "infer/value/probe.h"

/* How much speaks for a candidate before it is tested. */
typedef enum hr_standing {
    HR_HINTED,
    HR_LIKELY,
    HR_KNOWN,
    HR_NOVEL
} hr_standing;

/* Whether the answers so far, and those to a test that suits its standing, bear the class out. */
bool hr_test_class(hr_probe *probe, const hr_value *value, hr_standing standing);
/* Whether members of the class from all its corners are accepted. */
bool hr_test_members(hr_probe *probe, const hr_value *value, hr_standing standing);
/* Asks about texts that the class lacks, until one is accepted. */
void hr_test_outsiders(hr_probe *probe, const hr_value *value);
/* Asks about a few texts of different kinds, which rules out most candidates. */
void hr_test_common_texts(hr_probe *probe);

/* The text with one random character inserted, dropped, replaced or doubled. */
const char *hr_mutate_text(hr_probe *probe, const char *text);
/* The text in upper case, in lower case, or with only its first letter in the other case. */
const char *hr_recase(hr_pool *pool, const char *text, unsigned way);

#endif
