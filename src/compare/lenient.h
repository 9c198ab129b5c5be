/* SPDX-License-Identifier: MIT */
/* Letters for listing differences. An item that fits none of its candidates is a difference of its
 * own, so for its parent it is left out of account, and no ancestor repeats it. */
#ifndef HR_COMPARE_LENIENT_H
#define HR_COMPARE_LENIENT_H

#include "compare/comparison.h"

typedef struct hr_leniency {
    hr_profiles profiles;
    bool descend;      /* the children's contents are still to be compared */
    bool has_outsider; /* the profiles leave out items that fit no candidate */
    hr_profile outsider;
} hr_leniency;

const hr_leniency *hr_leniency_for(hr_comparison *comparison, const hr_inclusion_query *question);
hr_profiler hr_lenient_profiles;

#endif
